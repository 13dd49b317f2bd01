import fnmatch

import pandas as pd
import pytest
from conftest import each_release, unpack

from paper_lib import claims
from paper_lib.claims import findings
from paper_lib.command import cli
from paper_lib.files.resources import FIGURES

COMMITTED = {name: table for name, table in claims.read_all(FIGURES).items() if len(table)}
each_scorecard = pytest.mark.parametrize("name", COMMITTED)


def verdict(comparable=True, **holds):
    """On the 2007 paper's three motifs. Of these claims, only `named` is not independent."""
    card = claims.Scorecard().given(comparable)
    ids = {"clusters": "clusters", "equal": "habits.equal", "named": "hill_climbing.named"}
    for name, outcome in holds.items():
        card.statement(ids[name], "text", f"claim {name}", "ours", "test", outcome)
    return claims.verdicts("dunn2007", claims.labelled("dunn2007", card.table())).loc["motifs"]


@pytest.mark.parametrize(
    ("holds", "expected", "why"),
    [
        ({"clusters": True, "equal": True}, "stands", "2 of 2 tests pass"),
        ({"clusters": True, "equal": False}, "stands in part", "1 of 2 tests fail: claim equal"),
        ({"clusters": False, "equal": False}, "does not stand", "such as: claim clusters"),
        ({"clusters": False, "named": True}, "does not stand", "1 of 1 tests fail"),
        ({"clusters": True, "named": False}, "stands in part", "claim named"),
        ({"named": True}, "not testable", "no test"),
        ({"clusters": True, "comparable": False}, "not testable", "the paper's parameters"),
    ],
)
def test_a_verdict_follows_its_claims(holds, expected, why):
    found = verdict(**holds)
    assert found.verdict == expected
    assert why in found.why


@each_scorecard
def test_every_committed_claim_is_labelled_as_the_judgements_say(name):
    table = COMMITTED[name]
    assert table.id.is_unique
    assert {*table.evidence} <= {*claims.EVIDENCE}
    assert {*table.fixed} <= {"before", "after"}
    pd.testing.assert_frame_equal(claims.labelled(name, table), table)


@each_scorecard
def test_every_miss_has_a_note_and_says_how_well_we_know_its_cause(name):
    """An unknown cause is allowed, and the README counts them."""
    misses = COMMITTED[name][COMMITTED[name].status.isin(claims.MISSES)]
    assert {*misses.cause} <= {"shown", "inferred", "unknown"}
    assert misses.note.str.strip().ne("").all()
    unexplained = misses[misses.note.str.contains("not known")]
    assert {*unexplained.cause} <= {"unknown"}


@each_scorecard
def test_every_claim_that_a_finding_names_exists(name):
    if "borrows" in findings.judgements()[name]:
        ours, journal = (claims.verdicts(n, COMMITTED[n]).verdict for n in (name, "rakowski2013"))
        assert ours.equals(journal[ours.index]), "the two versions of one paper must agree"
        return
    for finding, about in findings.of(name).items():
        ids = COMMITTED[name].id[COMMITTED[name].finding == finding]
        for pattern in about.get("claims", "").split():
            assert fnmatch.filter(ids, pattern), pattern


def test_the_command_leads_with_the_findings(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert cli.main(["claims", "--brief"]) == 0
    brief = capsys.readouterr().out
    assert brief.startswith("Findings of ")
    assert "does not stand  The best fit has every connection inhibitory" in brief
    assert cli.main(["claims"]) == 0
    whole = capsys.readouterr().out
    assert whole.startswith(brief)
    assert whole.count("[paper: ") == sum(map(len, COMMITTED.values()))


@each_release
def test_a_released_scorecard_is_printed_whole(release, tmp_path, capsys):
    runs = unpack(release, tmp_path) / "runs"
    assert cli.main(["claims", "--out", str(runs)]) == 0
    rows = sum(len(pd.read_csv(path)) for path in runs.glob("*/claims.csv"))
    assert capsys.readouterr().out.count("[paper: ") == rows
