"""A student installs the package, writes the course, and runs each notebook from top to bottom.

That one run also checks the committed tables and the widgets, since a second would take too long.
"""

import browser
import nbformat
import pytest
from conftest import assert_same_tables, printed

from paper_lib import catalog, exercises
from paper_lib.files import outputs


@pytest.fixture(scope="module")
def course(installed):
    installed.command("course", "course")
    return installed.home / "course"


@pytest.fixture(scope="module")
def lab(installed, course, tmp_path_factory):
    if not browser.CHROMIUM:
        yield None
        return
    scratch = tmp_path_factory.mktemp("jupyter")
    with (
        browser.jupyterlab(course, scratch, installed.env) as url,
        browser.chromium() as chromium,
        browser.offline_page(chromium) as (page, problems),
    ):
        page.goto(url)
        yield page
    assert problems == []


@pytest.fixture(scope="module", params=catalog.notebooks(), ids=lambda notebook: notebook.name)
def lesson(request, installed, course, lab):
    """A notebook after Run All, its output folder, and its page if there is a browser."""
    name = request.param.path.name
    folder = course / "runs" / catalog.short_name(request.param.name)
    if lab is None:
        installed.module("papermill", "--cwd", course, course / name, name)
        yield nbformat.read(installed.home / name, 4), folder, None
        return
    page = lab
    browser.open_notebook(page, name)
    browser.run_all(page)
    yield browser.contents(page), folder, page
    browser.close_notebook(page)


def errors(book):
    shown = (output for cell in book.cells for output in cell.get("outputs", []))
    return [f"{o.ename}: {o.evalue}" for o in shown if o.output_type == "error"]


def test_run_all_reaches_the_end_and_no_check_passes_unearned(lesson):
    book, folder, _ = lesson
    assert errors(book) == []
    last_code = [cell for cell in book.cells if cell.cell_type == "code"][-1]
    assert printed(last_code).startswith("Wrote ")
    assert outputs.read_record(folder / outputs.RECORD)["edition"] == "current student"
    verdicts = [printed(cell) for cell in book.cells if "exercises.check(" in cell.source]
    assert verdicts
    for verdict in verdicts:
        assert "Hint: " in verdict
        assert exercises.CORRECT not in verdict
        assert "NameError" not in verdict, "the check needs something from a solution"


def test_it_rebuilds_the_committed_tables(lesson):
    assert_same_tables(lesson[1])


@pytest.mark.skipif(not browser.CHROMIUM, reason=browser.NO_CHROMIUM)
def test_moving_a_control_changes_the_picture(lesson):
    book, _, page = lesson
    shown = [i for i, cell in enumerate(book.cells) if "widget-view" in str(cell.get("outputs"))]
    assert shown == [
        i for i, cell in enumerate(book.cells) if cell.source.startswith("study.widgets.")
    ]
    if not shown:
        pytest.skip("this notebook has no widget")
    for cell in shown:
        browser.assert_answers(browser.show_panel(page, cell))
    assert errors(browser.contents(page)) == []
