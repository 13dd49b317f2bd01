"""The committed notebooks are whole, and nbval, which pytest runs on them, can fail."""

import re

import jupytext
import nbformat
import papermill
from conftest import each_notebook

from paper_lib import catalog
from paper_lib.files.resources import NOTEBOOKS


def code_cells(notebook):
    return [cell for cell in nbformat.read(notebook.path, 4).cells if cell.cell_type == "code"]


def test_every_notebook_is_in_the_catalog():
    assert {path.stem for path in NOTEBOOKS.glob("*.py")} == {n.name for n in catalog.notebooks()}


@each_notebook
def test_matches_its_jupytext_twin(notebook):
    def essence(book):
        cells = [(c.cell_type, c.source, c.metadata.get("tags")) for c in book.cells]
        return book.metadata.kernelspec.name, cells

    twin = jupytext.read(notebook.path.with_suffix(".py"))
    assert essence(nbformat.read(notebook.path, 4)) == essence(twin), "run `make notebooks`"


@each_notebook
def test_was_executed_in_order_and_cleanly(notebook):
    cells = code_cells(notebook)
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    for output in (output for cell in cells for output in cell.outputs):
        assert output.output_type != "error"
        assert "Warning" not in output.get("text", "")
    assert not any({"execution", "papermill"} & set(cell.metadata) for cell in cells), "timings"
    assert "widgets" not in nbformat.read(notebook.path, 4).metadata


@each_notebook
def test_only_widget_cells_escape_comparison(notebook):
    for cell in code_cells(notebook):
        assert "NBVAL" not in cell.source
        if any(tag.startswith("nbval") for tag in cell.metadata.get("tags", [])):
            assert cell.source.startswith("study.widgets.")


@each_notebook
def test_every_parameter_is_described_and_checked(notebook):
    assert list(catalog.checked(notebook.name, notebook.defaults)) == list(
        catalog.rules(notebook.name)
    )
    assert all(notebook.descriptions.values())
    # papermill passes over a line whose comment has an equals sign.
    assert list(papermill.inspect_notebook(notebook.path)) == list(notebook.defaults)


CONSTANTS = {
    "iwasaki2004": ("THRESHOLD = 0.0 ", "THRESHOLD = 0.5 "),
    "dunn2007": ("RUN_SPEED = 0.015", "RUN_SPEED = 0.03"),
    "rakowski2013": ("X0 = 2.0 ", "X0 = 2.05 "),
    "rakowski2017": ("V_CL = -50.0", "V_CL = -51.0"),
}


def test_nbval_fails_when_a_model_constant_changes(checkout):
    """Each study's notebook runs as far as its first use of the model, and must fail just there."""
    paths, expected = [], []
    for study, (right, wrong) in CONSTANTS.items():
        model = checkout.root / f"paper_lib/{study}/model.py"
        source = model.read_text(encoding="utf-8")
        assert source.count(right) == 1
        model.write_text(source.replace(right, wrong), encoding="utf-8")

        notebook = catalog.find(study)
        book, cells = nbformat.read(notebook.path, 4), code_cells(notebook)
        last = next(i for i, cell in enumerate(cells) if "fast solver" in str(cell.outputs))
        book.cells = cells[: last + 1]
        paths.append(f"notebooks/{notebook.path.name}")
        nbformat.write(book, checkout.root / paths[-1])
        expected.append(f"{paths[-1]}::Cell {last}")
    status, output = checkout.run("pytest", *paths)
    assert status == 1
    assert re.findall(r"^FAILED (\S+ \d+)", output, re.MULTILINE) == expected, output
    assert output.count("Cell outputs differ") >= len(expected)
    assert "Cell execution caused an exception" not in output
