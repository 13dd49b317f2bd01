import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import nbformat
import pytest

ROOT = Path(__file__).resolve().parent.parent


@dataclass
class Checkout:
    """A scratch copy of the project, which a test may edit and run."""

    root: Path

    def start(self, *arguments):
        return subprocess.Popen(
            [sys.executable, "-m", *map(str, arguments)],
            cwd=self.root,
            env=os.environ | {"PYTHONPATH": str(self.root)},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def run(self, *arguments):
        process = self.start(*arguments)
        output, _ = process.communicate(timeout=600)
        return process.returncode, output

    def shorten(self, name, *sources):
        """Keep a notebook's title and parameters, and run `sources` in place of the rest."""
        path = self.root / "notebooks" / f"{name}.ipynb"
        book = nbformat.read(path, 4)
        parameters = next(c for c in book.cells if "parameters" in c.metadata.get("tags", []))
        start = f"from paper_lib import notebook\nrun = notebook.Run({name!r}, globals())"
        cells = map(nbformat.v4.new_code_cell, [start, *sources])
        book.cells = [book.cells[0], parameters, *cells]
        nbformat.write(book, path)
        return path


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def checkout(tmp_path):
    copy = tmp_path / "checkout"
    for folder in ("paper_lib", "notebooks", "data", "figures"):
        # Numba's cache comes along, which saves compiling again.
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("runs"))
    for name in (
        "pyproject.toml",
        "README.md",
        "LICENSE",
        ".gitignore",
        "tests/nbval_sanitize.cfg",
    ):
        (copy / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / name, copy / name)
    return Checkout(copy)
