"""A course folder that a release made is graded, and added to, by today's package."""

import csv
import json
import sys

import nbformat
import pytest
import worked
from conftest import releases_with, run, snapshot, unpack

from paper_lib.command import cli
from paper_lib.mysteries import NAMES, gradebook, key

pytest.importorskip("nbgrader", reason="the grading extra is not installed")
pytestmark = pytest.mark.slow

WITH_A_COURSE = releases_with("teaching/seed.txt")
MARKED = releases_with("teaching/marked/course.json")


@pytest.fixture(params=WITH_A_COURSE, ids=lambda path: path.stem)
def home(request, tmp_path):
    return unpack(request.param, tmp_path) / "teaching"


def test_a_course_is_on_record():
    assert WITH_A_COURSE
    assert MARKED


def test_its_handouts_can_be_solved_and_earn_their_marks(home):
    course = key.Folder(home / "graded")
    for mystery in NAMES:
        handout = course.handout(mystery, "001")
        (folder := course.root / "submitted/001" / mystery).mkdir(parents=True)
        book = worked.filled_in(handout, **worked.solve(handout))
        nbformat.write(book, folder / f"{mystery}.ipynb")
    for words in (["autograde", "*"], ["export"]):
        run(sys.executable, "-m", "nbgrader", *words, cwd=course.root)
    with (course.root / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        marks = {row["assignment"]: float(row["score"]) for row in csv.DictReader(file)}
    assert marks == dict.fromkeys(NAMES, 8)


def test_a_late_student_is_added_and_no_file_changes(home):
    before = snapshot(home / "graded")
    (home / "late.csv").write_text("id,name\n001,Student One\n002,Student Two\n", encoding="utf-8")
    words = ["assign", home / "late.csv", home / "graded", "--seed", home / "seed.txt"]
    assert cli.main([*map(str, words), "--only", "signs"]) == 0
    after = snapshot(home / "graded")
    assert before.items() < after.items()
    assert {path.stem for path in after.keys() - before.keys()} == {"002", "signs-002"}


@pytest.mark.parametrize("release", MARKED, ids=lambda path: path.stem)
def test_what_it_marked_keeps_its_reading(release, tmp_path):
    course = key.Folder(unpack(release, tmp_path) / "teaching/marked")
    recorded = json.loads(course.reading("signs", "001").read_bytes())
    assert gradebook.doubts(course, "signs", "001") == recorded["doubts"]
    assert not gradebook.handed_in_again(course, "signs", "001")
    with course.submitted("signs", "001").open("ab") as file:
        file.write(b"\n")
    assert gradebook.handed_in_again(course, "signs", "001")
