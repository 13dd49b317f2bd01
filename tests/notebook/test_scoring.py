"""A run scores what it has kept, whenever it is asked."""

import json
from functools import partial

import pandas as pd
import pytest
from matplotlib.figure import Figure

from paper_lib import catalog, notebook
from paper_lib.notebook import editions, history

NAME = "00_connectome"


def first(card, run):
    card.number("first", "Table 1", "The first value", "0.1234", run.kept["first"].x[0])


def second(card, run):
    card.given("search" not in run.stand_ins).same(
        "second", "Text", "Rows", 1, len(run.kept["search"])
    )


@pytest.fixture
def run(tmp_path):
    return notebook.Run(NAME, catalog.find(NAME).defaults | {"out": tmp_path}, [second, first])


def statuses(run, folder):
    run.finish()
    return pd.read_csv(folder / "connectome/claims.csv").set_index("id").status.to_dict()


def test_the_score_sees_the_latest_table_unrounded_and_as_it_was_kept(run, tmp_path):
    assert statuses(run, tmp_path) == {}
    run.table("first", pd.DataFrame({"x": [9.0]}))
    assert list(run.misses().index) == ["first"]
    table = pd.DataFrame({"x": [0.1234]})
    assert run.table("first", table, digits=1).x[0] == 0.1
    table.loc[0, "x"] = 9
    assert statuses(run, tmp_path) == {"first": "reproduced"}


def test_a_stand_in_is_kept_and_marked(run, tmp_path, capsys):
    run.long_search("search", {}, pytest.fail, lambda: pd.DataFrame({"x": [1]}))
    assert "do not rely on its results" in capsys.readouterr().out
    assert statuses(run, tmp_path) == {"second": "not_comparable"}


def test_a_users_own_claim_stands_beside_ours(run, tmp_path):
    run.card.same("mine", "Text", "Mine", 1, 2)
    run.table("first", pd.DataFrame({"x": [0.1234]}))
    assert statuses(run, tmp_path) == {"first": "reproduced", "mine": "differs"}


def test_a_fault_in_a_scorer_is_not_taken_for_a_skipped_cell(run):
    run.table("first", pd.DataFrame({"x": []}))
    with pytest.raises(KeyError):
        run.finish()


CELLS = ["run = notebook.Run(...)", "run.table('first', first)", "other = 1", "run.finish()"]
FIRST = pd.DataFrame({"x": [0.1234]})


def mistyped(card, run):
    card.same("mistyped", "Text", "Rows", 1, len(run.kept["frist"]))


@pytest.fixture
def start(monkeypatch, tmp_path):
    """Starts a run in a kernel that has run `cells`. Today's notebook is `CELLS`."""
    released = [*CELLS[:2], CELLS[-1]]
    listed = {
        "current master": editions.checksums(NAME, CELLS),
        "254ffcd master": editions.checksums(NAME, released),
    }
    path = tmp_path / "editions.json"
    path.write_bytes(json.dumps({NAME: listed}).encode())
    monkeypatch.setattr(editions, "EDITIONS", path)

    def started(scorers, cells=CELLS):
        monkeypatch.setattr(history, "of", lambda _: history.History(cells))
        run = notebook.Run(NAME, catalog.find(NAME).defaults | {"out": tmp_path}, scorers)
        run.table("first", FIRST)
        return run

    return started


@pytest.mark.parametrize("scorer", [mistyped, partial(mistyped), lambda c, r: mistyped(c, r)])
def test_a_mistyped_name_stops_a_whole_run_before_it_writes(scorer, start, tmp_path):
    run = start([first, scorer])
    with pytest.raises(LookupError) as error:
        run.finish()
    for part in ("function mistyped", "test_scoring.py, line", "['frist']", "mean 'first'?"):
        assert part in str(error.value)
    assert not (tmp_path / "connectome").exists()


def test_so_does_a_figure_that_was_kept_without_the_data_to_score(start):
    run = start([second])
    run.figure("search", Figure())
    with pytest.raises(LookupError, match=r"run\.keep\('search', result\)"):
        run.finish()


NO_RESULT = {
    "table": lambda run: run.table("search", None),
    "figure": lambda run: run.figure("search", None, FIRST),
    "keep": lambda run: run.keep("search", None),
    "long search": lambda run: run.long_search("search", {}, pytest.fail),
}


@pytest.mark.parametrize("way", NO_RESULT)
def test_a_whole_run_may_lack_a_result_that_its_parameters_do_not_have(way, start, tmp_path):
    run = start([second, first])
    run.misses()  # The score is cached before the cell says that there is no result.
    NO_RESULT[way](run)
    assert statuses(run, tmp_path) == {"first": "reproduced"}


def test_a_score_midway_lacks_what_later_cells_keep(start, tmp_path):
    """A script's history lists all its cells from the start, so it looks whole already."""
    run = start([second, first])
    run.findings()
    assert run.misses().empty
    run.keep("search", FIRST)
    assert statuses(run, tmp_path) == {"first": "reproduced", "second": "reproduced"}


MAY_LACK_A_CELL = {
    "a skipped cell": ([CELLS[0], *CELLS[2:]], None),
    "an edited copy": ([*CELLS[:2], "other = 2", CELLS[-1]], None),
    "a release's copy": ([*CELLS[:2], CELLS[-1]], "254ffcd master"),
    "no notebook": ([], None),
}


@pytest.mark.parametrize("case", MAY_LACK_A_CELL)
def test_any_other_run_scores_what_it_has(case, start, tmp_path):
    cells, edition = MAY_LACK_A_CELL[case]
    assert statuses(start([second, first], cells), tmp_path) == {"first": "reproduced"}
    assert json.loads((tmp_path / "connectome/run.json").read_bytes())["edition"] == edition
