"""A notebook as a page: solutions folded, figures described, terms linked and controls working."""

import json
import re
from typing import Any

from paper_lib import catalog
from paper_lib.command import course, glossary
from paper_lib.files.resources import GLOSSARY
from website import alt_text

Cell = dict[str, Any]
STUDENTS, MASTERS = "downloads/students", "downloads/solutions"


def page(notebook: catalog.Notebook, prompt: str, controls: str) -> str:
    """`controls` is HTML, and `prompt` says what to try with it."""
    book = json.loads(notebook.path.read_bytes())
    # Nothing here runs, so the advice on installing gives way to the downloads.
    cells = [cell for cell in book["cells"] if not _text(cell).startswith("**On Colab")]
    _add_controls(cells, f"**Try it.** {prompt}", controls)
    glossary.link_first_uses([cell for cell in cells if not _is_solution(cell)], sphinx_anchor)
    for cell in cells:
        _fold(cell)
    cells = [part for cell in cells for part in _described(cell, notebook.name)]
    file = notebook.path.name
    downloads = (
        f"Download this lesson's {{download}}`notebook <../{STUDENTS}/{file}>`, or the one "
        f"{{download}}`with solutions <../{MASTERS}/{file}>`. To run it, "
        "[install the package](../docs/install.md). Keep "
        f"{{download}}`the glossary <{GLOSSARY.name}>` in the same folder."
    )
    cells.insert(1, _markdown("downloads", downloads))
    return json.dumps(book | {"cells": cells})


def sphinx_anchor(heading: str) -> str:
    return re.sub(r"[^\w-]", "", glossary.jupyter_anchor(heading).lower())


def figure_name(output: dict[str, Any]) -> str:
    """The name that `Run` gave a figure. Empty for any other output."""
    data = output.get("data", {})
    return "".join(data["text/plain"]).strip("<>").split(": ")[-1] if "image/png" in data else ""


def _add_controls(cells: list[Cell], prompt: str, controls: str) -> None:
    """In place of the lesson's widget and its invitation, or else where the story ends."""
    new = [_markdown("prompt", prompt), _markdown("controls", f"```{{raw}} html\n{controls}\n```")]
    texts = [_text(cell) for cell in cells]
    widget = next((i for i, text in enumerate(texts) if text.startswith("study.widgets.")), None)
    if widget is None:
        end = next(i for i, text in enumerate(texts) if re.match("## (Appendix|What we f)", text))
        cells[end:end] = new
    else:
        cells[widget - 1]["source"] = texts[widget - 1].partition("**Try it**")[0]
        cells[widget : widget + 1] = new


def _described(cell: Cell, notebook: str) -> list[Cell]:
    """MyST-NB takes one alternative text from a cell, so each further figure gets its own cell."""
    if not cell.get("outputs"):
        return [cell]
    parts = [cell | {"outputs": []}]
    for output in cell["outputs"]:
        if name := figure_name(output):
            if "mystnb" in parts[-1]["metadata"]:
                metadata = {"tags": [*cell["metadata"].get("tags", []), "remove-input"]}
                own = {"id": f"{cell['id']}-{len(parts)}", "metadata": metadata, "outputs": []}
                parts.append(cell | own)
            parts[-1]["metadata"]["mystnb"] = {"image": {"alt": alt_text.of(notebook, name)}}
        parts[-1]["outputs"].append(output)
    return parts


def _fold(cell: Cell) -> None:
    source = _text(cell)
    if _is_solution(cell) and cell["cell_type"] == "code":
        cell["metadata"]["tags"].append("hide-cell")
    elif _is_solution(cell):
        opening = '<details class="solution"><summary>Solution</summary>'
        cell["source"] = f"{opening}\n\n{source.removeprefix('**Solution.** ')}\n\n</details>"
    elif source.startswith(("study.widgets.", "exercises.")) or "\nexercises.check(" in source:
        cell["outputs"] = []  # A check's verdict is on the solution, not on the stub shown.


def _is_solution(cell: Cell) -> bool:
    return course.SOLUTION in cell["metadata"].get("tags", [])


def _text(cell: Cell) -> str:
    return "".join(cell["source"])


def _markdown(id: str, source: str) -> Cell:
    return {"cell_type": "markdown", "id": id, "metadata": {}, "source": source}
