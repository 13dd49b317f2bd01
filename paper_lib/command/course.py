"""The editions for students, made from the master notebooks: the whole lessons, or their core."""

import json
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from paper_lib import catalog
from paper_lib.checks import InputError
from paper_lib.command import glossary
from paper_lib.files import outputs
from paper_lib.files.resources import GLOSSARY, TEMPLATES

Cell = dict[str, Any]
# The tags of a master's cells.
SOLUTION = "solution"  # left out for students
PICTURE = "picture"  # code that only draws, and is folded away
NOT_CORE = "not-core"  # left out of the core edition, as is all of Part 2
PART_2 = "## Part 2"  # how its heading begins
_SET_UP, _CORE_SET_UP = "globals())", "globals(), core=True)"


def student_edition(master: Path, core: bool = False) -> bytes:
    """A notebook without solutions or outputs. Its `core` is the science alone."""
    book = json.loads(master.read_bytes())
    cells = [cell for cell in book["cells"] if not has_tag(cell, SOLUTION)]
    if core:
        cells = core_of(cells, master.stem)
    glossary.link_first_uses(cells, master.stem)
    for cell in cells:
        if cell["cell_type"] == "code":
            cell.update(outputs=[], execution_count=None)
        if has_tag(cell, PICTURE) or is_a_check(cell):  # A check's hints give the answer away.
            fold(cell)
    book["cells"] = cells
    book["metadata"].pop("jupytext", None)  # The student gets no .py twin to pair with.
    return (json.dumps(book, indent=1, ensure_ascii=False) + "\n").encode()


def has_tag(cell: Cell, tag: str) -> bool:
    return tag in cell["metadata"].get("tags", ())


def is_a_check(cell: Cell) -> bool:
    return cell["cell_type"] == "code" and "exercises.check(" in _text(cell)


def fold(cell: Cell) -> None:
    """Jupyter then shows only its first line, until a reader clicks on it."""
    cell["metadata"]["jupyter"] = {"source_hidden": True}


def core_of(cells: list[Cell], name: str) -> list[Cell]:
    """Part 1 of the notebook called `name`, with only the model's own parameters."""
    kept = []
    for cell in cells:
        text = _text(cell)
        if text.startswith(PART_2):
            break
        if has_tag(cell, "parameters"):
            own = catalog.own_parameters(name)
            text = "\n".join(line for line in text.splitlines() if line.partition(" ")[0] in own)
        elif cell["cell_type"] == "code" and "notebook.Run(" in text:
            text = text.replace(_SET_UP, _CORE_SET_UP)
        if text and not has_tag(cell, NOT_CORE):
            kept.append(cell | {"source": text.splitlines(keepends=True)})
    return kept


def write(folder: Path, core: bool = False) -> str:
    """Add the files that `folder` lacks, change none that it has, and say what was done."""
    notebooks = catalog.notebooks()
    files = {folder / n.path.name: student_edition(n.path, core) for n in notebooks}
    files[folder / GLOSSARY.name] = GLOSSARY.read_bytes()
    for template in sorted(TEMPLATES.glob("*.*")):
        files[folder / TEMPLATES.name / template.name] = template.read_bytes()
    for parent in sorted({path.parent for path in files}):
        try:
            outputs.check_folder(parent)
        except InputError as error:
            raise InputError(str(error).removesuffix(" with --out")) from error

    there = [path for path, content in files.items() if not outputs.create(path, content)]
    edited = [path for path in there if not path.is_file() or path.read_bytes() != files[path]]
    lines = [f"Wrote {len(files) - len(there)} of the course's {len(files)} files to {folder}"]
    if same := len(there) - len(edited):
        lines.append(f"Already up to date: {same}")
    lines += [f"Kept {path}, which differs from ours; move it to get a new copy" for path in edited]
    lines.append(f"The course starts with {notebooks[0].path.name}")
    if not find_spec("jupyterlab"):
        lines.append('Open them in your notebook program, or get JupyterLab: pip install ".[lab]"')
    return "\n".join(lines)


def _text(cell: Cell) -> str:
    return "".join(cell["source"])
