"""Build a static site of the executed notebooks, their figures, the scorecard and the manual.

Usage: python scripts/build_site.py [FOLDER]. It replaces the pages in FOLDER (build/site).
"""

import json
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd
from sphinx.cmd.build import build_main

from paper_lib import catalog, claims
from paper_lib.command import course

ROOT = Path(__file__).resolve().parent.parent
Book = dict[str, Any]
HEADINGS = {"says": "finding", "control": "a wrong model that its tests reject"}


def with_folded_solutions(book: Book) -> Book:
    """Widgets lose their output too, since they need a running kernel."""
    for cell in book["cells"]:
        tags, source = cell["metadata"].get("tags", []), "".join(cell["source"])
        if course.SOLUTION in tags and cell["cell_type"] == "code":
            tags.append("hide-cell")
        elif course.SOLUTION in tags:
            opening = '<details class="solution"><summary>Solution</summary>'
            cell["source"] = f"{opening}\n\n{source.removeprefix('**Solution.** ')}\n\n</details>"
        elif source.startswith(("study.widgets.", "exercises.")) or "\nexercises.check(" in source:
            cell["outputs"] = []  # A check's verdict is on the solution, not on the stub shown.
    return book


def figures(book: Book) -> Iterator[tuple[str, str]]:
    """The name that `Run.figure` gave each figure, and the heading that it stands under."""
    heading = ""
    for cell in book["cells"]:
        if cell["cell_type"] == "markdown":
            headings = [line for line in cell["source"] if line.startswith("#")]
            heading = headings[-1].lstrip("#0123456789. ").strip() if headings else heading
        for output in cell.get("outputs", []):
            if alt := output.get("metadata", {}).get("image/png", {}).get("alt"):
                yield alt.partition(": ")[2], heading


def gallery(notebooks: list[catalog.Notebook]) -> str:
    parts = ["# Gallery", "Every figure of the course, in order. Click on one to enlarge it."]
    for notebook in notebooks:
        parts += [
            f"## {notebook.title}",
            f"From [{notebook.name}](notebooks/{notebook.path.name}).",
        ]
        parts.append("````{container} gallery\n%")
        for name, heading in figures(json.loads(notebook.path.read_bytes())):
            path = f"figures/{catalog.short_name(notebook.name)}/{name}"
            still = (ROOT / f"{path}.pdf").exists()  # An animation has no PDF.
            caption = f"{heading} ([{name}.pdf]({path}.pdf))" if still else heading
            parts.append(f"```{{figure}} {path}.png\n:alt: {name}\n:width: 100%\n\n{caption}\n```")
        parts.append("````")
    return "\n\n".join(parts)


def scorecard(notebooks: list[catalog.Notebook]) -> str:
    def html(table: pd.DataFrame, index: bool = False) -> str:
        return f"```{{raw}} html\n{table.to_html(index=index, classes='claims', border=0)}\n```"

    committed = claims.read_all(ROOT / "figures")
    names = {n.title: catalog.short_name(n.name) for n in notebooks}
    tables = {title: committed[name] for title, name in names.items() if len(committed[name])}
    parts = [
        "# Findings and scorecard",
        "Whether each paper's findings stand, and then the claims behind them. The "
        "[manual](docs/scorecard.md) defines the verdicts and the columns.",
    ]
    for title, table in tables.items():
        verdicts = claims.verdicts(names[title], table)
        if len(verdicts):
            parts += [f"## {title}", html(verdicts.rename(columns=HEADINGS))]
    parts += [
        "## The claims",
        "These counts are of independent results alone. The tables below have every row.",
        html(claims.independent(tables).drop(columns="not_comparable"), index=True),
    ]
    for title, table in tables.items():
        parts.append(f"### {title}")
        for status in reversed(claims.STATUSES):
            rows = table[table.status == status].drop(columns=["id", "status"])
            if len(rows):
                parts += [f"#### {status} ({len(rows)})", html(rows.loc[:, rows.ne("").any()])]
    return "\n\n".join(parts)


def contents(caption: str, pages: str) -> str:
    return f"\n```{{toctree}}\n:caption: {caption}\n:hidden:\n:glob:\n\n{pages}\n```\n"


def gather(source: Path) -> None:
    """Lay the pages out as in the checkout, so that the links between them hold."""
    for folder in ("docs", "data", "figures"):
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("*.ipynb"))
    for file in ROOT.iterdir():
        if file.is_file() and file.suffix not in (".md", ".ipynb"):
            shutil.copy(file, source)
    (source / "notebooks").mkdir()
    notebooks = catalog.notebooks()
    pages = {
        "index.md": (ROOT / "README.md").read_text(encoding="utf-8")
        + contents("Course", "notebooks/*")
        + contents("Results", "scorecard\ngallery")
        + contents("Manual", "docs/usage\ndocs/*\ndata/README"),
        "gallery.md": gallery(notebooks),
        "scorecard.md": scorecard(notebooks),
    }
    for notebook in notebooks:
        book = with_folded_solutions(json.loads(notebook.path.read_bytes()))
        pages[f"notebooks/{notebook.path.name}"] = json.dumps(book)
    for name, text in pages.items():
        (source / name).write_text(text, encoding="utf-8")


def main(folder: Path) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        source, built = Path(scratch, "source"), Path(scratch, "html")
        gather(source)
        options = ["--quiet", "--fail-on-warning", "--conf-dir", ROOT / "docs" / "site"]
        options += ["--doctree-dir", Path(scratch, "doctrees")]
        print("Building the site", flush=True)
        if status := build_main([*map(str, options), str(source), str(built)]):
            return status
        shutil.copytree(built, folder, dirs_exist_ok=True)
    print(f"Open {(folder / 'index.html').absolute().as_uri()}")
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "build" / "site"))
