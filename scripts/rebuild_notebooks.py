"""Rebuild each notebook from its .py twin and execute it, with no timings or widget state.

Usage: python scripts/rebuild_notebooks.py [NAME...]. No edit of an .ipynb file is lost.
"""

import hashlib
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import jupytext
import nbformat
from jupytext.combine import combine_inputs_with_outputs
from nbclient import NotebookClient

from paper_lib import catalog, checks
from paper_lib.checks import InputError
from paper_lib.command import course, runner
from paper_lib.files import outputs
from paper_lib.files.resources import NOTEBOOKS

REPLACED = NOTEBOOKS.parent / "build" / "replaced"


def cells(book: nbformat.NotebookNode) -> list[tuple[str, str, list[str]]]:
    return [(c.cell_type, c.source, c.metadata.get("tags", [])) for c in book.cells]


def differs(twin: Path) -> bool:
    path = twin.with_suffix(".ipynb")
    return path.exists() and cells(nbformat.read(path, 4)) != cells(jupytext.read(twin))


def refuse_edits(twin: Path) -> None:
    path = twin.with_suffix(".ipynb")
    if differs(twin) and path.stat().st_mtime >= twin.stat().st_mtime:
        raise InputError(
            f"{path.name} has edits that are newer than {twin.name}; keep them with "
            f"`jupytext --to py:percent {os.path.relpath(path)}`, or drop them by deleting it"
        )


def rebuild(twin: Path) -> None:
    refuse_edits(twin)
    path, book = twin.with_suffix(".ipynb"), jupytext.read(twin)
    if not path.exists():  # A run looks up its own notebook.
        outputs.replace(path, nbformat.writes(book).encode())
    before = path.read_bytes()
    if differs(twin):  # Both may have been edited.
        copy = REPLACED / f"{path.stem}-{hashlib.sha256(before).hexdigest()[:8]}.ipynb"
        outputs.replace(copy, before)
        print(f"  its earlier cells are in {os.path.relpath(copy)}", flush=True)
    book = combine_inputs_with_outputs(book, nbformat.reads(before.decode(), 4))  # for the cell ids
    book.metadata.pop("jupytext", None)  # pyproject.toml pairs the twins.
    for cell in book.cells:
        if course.has_tag(cell, course.PICTURE):
            course.fold(cell)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        NotebookClient(
            book,
            kernel_manager_class=runner.this_python(Path(scratch), Path(scratch, "written")),
            resources={"metadata": {"path": scratch}},
            record_timing=False,
            store_widget_state=False,
            coalesce_streams=True,
        ).execute()
    if path.exists() and path.read_bytes() != before:
        raise InputError(f"{path.name} was saved while it was being rebuilt, and stays as saved")
    outputs.replace(path, (nbformat.writes(book) + "\n").encode())


def main(names: Sequence[str]) -> None:
    twins = sorted([*NOTEBOOKS.glob("primer_*.py"), *NOTEBOOKS.glob("[0-9]*.py")])
    known = {
        name: twin
        for twin in twins
        for name in (twin.stem, catalog.short_name(twin.stem), catalog.number(twin.stem))
    }
    twins = [known[checks.choice("notebook", name, known)] for name in names] or twins
    for twin in twins:
        refuse_edits(twin)
    subprocess.run([sys.executable, Path(__file__).with_name("list_editions.py")], check=True)
    for twin in twins:
        print(f"Rebuilding {twin.stem}", flush=True)
        rebuild(twin)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except InputError as error:
        sys.exit(str(error))
