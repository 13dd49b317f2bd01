import os
import re

import nbformat
import pytest
from conftest import each_notebook, printed

from paper_lib import catalog, exercises
from paper_lib.command import cli, course

FILES = ["glossary.md", *(n.path.name for n in catalog.notebooks())]


def is_solution(cell):
    return course.SOLUTION in cell.metadata.get("tags", [])


def without_glossary_links(text):
    return re.sub(r"\[(\$[^$]*\$|[^[\]]*)\]\(glossary\.md#[^)]*\)", r"\1", text)


@each_notebook
def test_each_solution_passes_its_check_and_is_kept_from_students(notebook):
    cells = nbformat.read(notebook.path, 4).cells
    checks = [c for c in cells if c.cell_type == "code" and "exercises.check(" in c.source]
    assert checks
    for cell in checks:
        assert (printed(cell), is_solution(cell)) == (exercises.CORRECT + "\n", False)
    for cell in cells:
        assert is_solution(cell) or not cell.source.startswith("**Solution.**")


@each_notebook
def test_the_student_edition_is_the_master_less_solutions_and_outputs(notebook):
    text = course.student_edition(notebook.path).decode()
    student, master = nbformat.reads(text, 4), nbformat.read(notebook.path, 4)
    nbformat.validate(student)
    assert [without_glossary_links(c.source) for c in student.cells] == [
        c.source for c in master.cells if not is_solution(c)
    ]
    assert not any(cell.get("outputs") for cell in student.cells)
    assert "jupytext" not in student.metadata
    prose = " ".join(cell.source for cell in student.cells if cell.cell_type == "markdown")
    for target in re.findall(r"\]\((?!https:)([^)#]+)", prose):
        assert target in FILES, "a student has no such file"


@pytest.fixture
def write(tmp_path, capsys):
    def command():
        assert cli.main(["course", str(tmp_path)]) == 0
        return capsys.readouterr().out

    return command


@pytest.mark.parametrize("links", [True, False])
def test_a_second_run_keeps_edits_and_restores_what_is_missing(write, links, tmp_path, monkeypatch):
    def unsupported(*_):
        raise PermissionError

    if not links:
        monkeypatch.setattr(os, "link", unsupported)
    write()
    first = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    assert len(first) == len(FILES) + len(list(course.TEMPLATES.iterdir()))
    assert "Kept" not in write()

    edited, deleted, *_ = sorted(tmp_path.glob("*.ipynb"))
    template = next((tmp_path / "templates").iterdir())
    edits = {edited: b"my answers", template: b"my data"}
    for path, content in edits.items():
        path.write_bytes(content)
    deleted.unlink()
    report = write()
    assert report.startswith("Wrote 1 of")
    assert re.findall("Kept (.+), which differs", report) == list(map(str, edits))
    assert {p: p.read_bytes() for p in tmp_path.rglob("*") if p.is_file()} == first | edits


def test_a_file_saved_during_the_write_is_kept(write, tmp_path, monkeypatch):
    link = os.link

    def save_first(source, target):
        target.write_text("mine")
        link(source, target)

    monkeypatch.setattr(os, "link", save_first)
    assert write().startswith("Wrote 0 of")
    assert {path.read_text() for path in tmp_path.glob("*.ipynb")} == {"mine"}


def test_a_full_disk_leaves_no_half_file(tmp_path, monkeypatch, capsys):
    def half(path, content):
        path.write_text("{")
        raise OSError("No space left on device")

    monkeypatch.setattr(type(tmp_path), "write_bytes", half)
    assert cli.main(["course", str(tmp_path)]) == 1
    assert capsys.readouterr().err == "paper-lib: No space left on device\n"
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("attempt", "verdict", "hint"),
    [
        (lambda: [1, 2.0000001], "Correct.", None),
        (lambda: None, "Not written yet.", "general"),
        (lambda: [None, None], "Not written yet.", "general"),
        (lambda: [1, 3], "Not yet.", "general"),
        (lambda: [2, 1], "Not yet.", "swapped"),
        (lambda: 1, "Not yet. It has the shape (), and should have (2,).", "general"),
        (lambda: "one", "Return numbers", "general"),
        (lambda: 1 / 0, "Your code raised ZeroDivisionError", "general"),
    ],
)
def test_a_check_gives_the_hint_that_fits(attempt, verdict, hint, capsys):
    exercises.check(attempt, [1, 2], "general", mistakes={"swapped": [2, 1]})
    first, *rest = capsys.readouterr().out.splitlines()
    assert first.startswith(verdict)
    assert rest == ([f"Hint: {hint}"] if hint else [])
