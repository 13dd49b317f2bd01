"""The notebooks tell the science, and leave the books to their last cells."""

import ast
import importlib
import re

import nbformat
import pytest
from conftest import each_notebook

from paper_lib import catalog

BOOKS = re.compile(
    r"run\.(card|kept|keep|stand_ins|long_search|executor|findings|misses|finish)|scor(ecard|ing)|CLAIMS"
)


def study_of(notebook):
    return re.search(r"from (paper_lib\.\w+) import study", notebook.code[1])[1] + ".study"


@each_notebook
def test_one_short_cell_imports_all_that_it_needs(notebook):
    set_up, *rest = notebook.code[1:]
    assert len(set_up.splitlines()) <= 15
    assert re.findall(r"from paper_lib\S* import (.*)", set_up) == ["exercises, notebook", "study"]
    assert not any("paper_lib" in cell for cell in rest)


@each_notebook
def test_the_story_keeps_no_books(notebook):
    cells = nbformat.read(notebook.path, 4).cells
    end = next(i for i, c in enumerate(cells) if re.match("## (Appendix|What we found)", c.source))
    story = [cell.source for cell in cells[:end] if cell.cell_type == "code"][2:]
    assert [cell for cell in story if BOOKS.search(cell)] == []


def test_at_most_one_cell_in_ten_keeps_books():
    code = [cell for notebook in catalog.notebooks() for cell in notebook.code]
    assert 0 < sum(bool(BOOKS.search(cell)) for cell in code) <= len(code) / 10


@each_notebook
def test_opens_with_a_question_asks_for_a_prediction_and_closes_with_the_answer(notebook):
    prose = [c for c in nbformat.read(notebook.path, 4).cells if c.cell_type == "markdown"]
    assert "?**" in prose[0].source
    assert any("**Predict" in cell.source for cell in prose)
    last = [cell for cell in prose if cell.source.startswith("#")][-1]
    assert last.source.startswith("## What we found")
    assert last.metadata.tags == ["conclusion"]


@pytest.mark.parametrize("study", sorted({*map(study_of, catalog.notebooks())}))
def test_a_study_promises_just_what_its_notebooks_use(study):
    code = "\n".join(c for n in catalog.notebooks() if study_of(n) == study for c in n.code)
    dotted = (node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Attribute))
    used = {node.attr for node in dotted if ast.unparse(node.value) == "study"}
    assert used == {*importlib.import_module(study).__all__}
