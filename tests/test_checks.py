import numpy as np
import pytest

from paper_lib import checks
from paper_lib.jobs import parallel

CELLS = ("AVA", "AVB", "PVC")


@pytest.mark.parametrize(
    "typed",
    ["AVB+PVC", "pvc, avb", "['AVB', 'PVC']", "(AVB PVC AVB)", ["PVC", "AVB"], np.array(CELLS[1:])],
)
def test_names_as_people_and_papermill_give_them(typed):
    assert checks.names("neuron", typed, CELLS) == ("AVB", "PVC")


@pytest.mark.parametrize("typed", ["AVB+PCV", 3, [None]])
def test_unknown_names_are_refused(typed):
    with pytest.raises(checks.InputError, match="unknown neuron"):
        checks.names("neuron", typed, CELLS)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("-1", "nearest valid value is 0$"),
        ("inf", "nearest valid value is 9$"),
        ("0,5", "did you mean 0.5"),
        ("2.6", "nearest valid value is 3$"),
        (True, "must be a number"),
        (None, "must be a number"),
        (10**400, "must be a number"),
    ],
)
def test_bad_numbers_get_a_fix(typed, message):
    with pytest.raises(checks.InputError, match=message):
        checks.integer("n", typed, 0, 9)


def test_an_error_in_one_unit_of_work_reaches_the_caller():
    assert parallel.map_units(abs, [-3, 2, -1], workers=2) == [3, 2, 1]
    with pytest.raises(ZeroDivisionError):
        parallel.map_units(lambda n: 1 / n, [1, 0, 2], workers=2)


def test_the_default_thread_count_keeps_to_a_hubs_share(monkeypatch):
    monkeypatch.setenv("CPU_LIMIT", "0.5")
    assert (parallel.thread_count(0), parallel.thread_count(3)) == (1, 3)
