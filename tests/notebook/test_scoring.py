"""A run scores what it has kept, whenever it is asked."""

import pandas as pd
import pytest

from paper_lib import catalog, notebook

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
    assert "means little" in capsys.readouterr().out
    assert statuses(run, tmp_path) == {"second": "not_comparable"}


def test_a_users_own_claim_stands_beside_ours(run, tmp_path):
    run.card.same("mine", "Text", "Mine", 1, 2)
    run.table("first", pd.DataFrame({"x": [0.1234]}))
    assert statuses(run, tmp_path) == {"first": "reproduced", "mine": "differs"}


def test_a_fault_in_a_scorer_is_not_taken_for_a_skipped_cell(run):
    run.table("first", pd.DataFrame({"x": []}))
    with pytest.raises(KeyError):
        run.finish()
