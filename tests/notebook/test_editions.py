"""Which histories count as a run as shipped."""

import json
import runpy

import kernel
import numpy as np
import pytest
from conftest import each_notebook, each_release, unpack

from paper_lib import catalog
from paper_lib.command import course
from paper_lib.files.resources import EDITIONS
from paper_lib.notebook import editions, history
from paper_lib.notebook.history import Cell

NAME = "03_rakowski2013_preprint"
CELLS = catalog.find(NAME).code
PARAMETERS, SET_UP, *BODY, FINISH = CELLS
PATCH = "rakowski2013.model.X0 = 3"


def judged(*cells, name=NAME):
    return editions.judge(name, [c if isinstance(c, Cell) else Cell(c) for c in cells])


@each_notebook
def test_the_master_and_the_student_edition_are_as_shipped(notebook, tmp_path):
    assert judged(*notebook.code, name=notebook.name).edition == "current master"
    (path := tmp_path / "student.ipynb").write_bytes(course.student_edition(notebook.path))
    assert judged(*kernel.code(path), name=notebook.name).edition == "current student"


@each_release
def test_so_is_an_unchanged_copy_of_any_release(release, tmp_path):
    unpack(release, tmp_path)
    copies = [*tmp_path.glob("notebooks/*.ipynb"), *tmp_path.glob("teaching/lessons/*.ipynb")]
    assert len(copies) >= 8
    for path in copies:
        assert judged(*kernel.code(path), name=path.stem).edit == "", path


def test_the_list_is_up_to_date(root):
    listed = runpy.run_path(str(root / "scripts/list_editions.py"))["listing"]()
    assert listed == json.loads(EDITIONS.read_bytes()), "run `make notebooks`"


AS_SHIPPED = {
    "other values": [PARAMETERS.replace("sigma = 8.0", "sigma = 12 / 2"), *CELLS[1:]],
    "papermill": [PARAMETERS, '# Parameters\nq_e = 0\nPAPERMILL_INPUT_PATH = "a"\n', *CELLS[1:]],
    "parameters in between": [PARAMETERS, SET_UP, "sigma = 6", *BODY, FINISH],
    "an install": ["%pip install ./paper-lib.zip", *CELLS],
    "Run All twice": [*CELLS, *CELLS],
    "after a false start": [Cell(SET_UP, history.FAILED), BODY[3], *CELLS],
    "a second try": [PARAMETERS, SET_UP, Cell(BODY[0], history.INTERRUPTED), *BODY, FINISH],
    "Windows": [cell.replace("\n", "\r\n") + "\r\n" for cell in CELLS],
}
EDITED = {
    "a cell of one's own": [PARAMETERS, SET_UP, *BODY, "ranked = ranked.head()", FINISH],
    "one that failed": [PARAMETERS, SET_UP, Cell(f"{PATCH}\n1 / 0", history.FAILED), *BODY, FINISH],
    "one before Run All": [PATCH, *CELLS],
    "more in the parameters cell": [f"{PARAMETERS}\n{PATCH}", *CELLS[1:]],
    "a call in the parameters cell": [f"{PARAMETERS}\nseed = exec({PATCH!r}) or 0", *CELLS[1:]],
    "more after an install": [f"%pip install ./paper-lib.zip\n{PATCH}", *CELLS],
    "interrupted": [PARAMETERS, SET_UP, Cell(BODY[0], history.INTERRUPTED), *BODY[1:], FINISH],
    "failed": [PARAMETERS, SET_UP, Cell(BODY[0], history.FAILED), *BODY[1:], FINISH],
    "a cell again after the end": [*CELLS, BODY[0], FINISH],
    "no set-up after new values": [*CELLS, "sigma = 6", *BODY, FINISH],
    "nothing": [],
}


@pytest.mark.parametrize("case", AS_SHIPPED)
def test_a_run_as_shipped(case):
    assert judged(*AS_SHIPPED[case]) == editions.Verdict(edition="current master")


@pytest.mark.parametrize("case", EDITED)
def test_an_edited_run(case):
    verdict = judged(*EDITED[case])
    assert verdict.edit
    assert not verdict.edition


@pytest.mark.parametrize("seed", range(10))
def test_any_cell_that_is_changed_dropped_or_moved_is_noticed(seed):
    work = [cell for cell in BODY if not cell.startswith("# Your code here")]
    one, other = np.random.default_rng(seed).choice(len(work), 2, replace=False)
    changed, dropped, swapped = list(work), list(work), list(work)
    changed[one] += "\nq = 1"
    del dropped[one]
    swapped[one], swapped[other] = work[other], work[one]
    assert judged(SET_UP, *work, FINISH).edition
    assert work[one].splitlines()[0][:20] in judged(SET_UP, *changed, FINISH).edit
    assert judged(SET_UP, *dropped, FINISH).edit
    assert judged(SET_UP, *swapped, FINISH).edit


def test_the_kept_code_reads_back_as_the_cells_that_ran(tmp_path):
    ran = [*CELLS, "%%time\nx = 'µ'", "!ls", "# %time is a comment here\ny = 1"]
    cells = [*map(Cell, ran), Cell("while True: pass", history.INTERRUPTED)]
    (path := tmp_path / "history.py").write_bytes(history.as_script(cells))
    assert [c["source"] for c in catalog.book(path)["cells"] if c["cell_type"] == "code"] == ran
    assert b"while True" in path.read_bytes()
