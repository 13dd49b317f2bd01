import pytest

from paper_lib import claims
from paper_lib.checks import InputError
from paper_lib.files import outputs


def status(card):
    return card.table().status.item()


@pytest.mark.parametrize(
    ("paper", "ours", "bands", "expected"),
    [
        ("0.938", 0.9375, {}, "reproduced"),
        ("0.938", 0.9374, {}, "differs"),
        ("0.30", 0.31, {}, "differs"),
        ("0.3", 0.31, {}, "reproduced"),
        ("2.0", 2.13, {"close": 0.2}, "close"),
        ("2.0", 2.21, {"close": 0.2}, "differs"),
        ("10", 12.6, {"tolerance": 3}, "reproduced"),
        ("1", float("nan"), {"close": 9}, "differs"),
    ],
)
def test_status_of_a_number(paper, ours, bands, expected):
    card = claims.Scorecard()
    card.number("id", "Table 1", "claim", paper, ours, **bands)
    assert status(card) == expected


def test_a_reason_is_shown_only_for_a_miss_and_an_id_is_kept_once():
    card = claims.Scorecard()
    card.same("id", "Table 1", "claim", 1, 2, why="misprint")
    assert (status(card), card.table().note.item()) == ("differs", "misprint")
    card.same("id", "Table 1", "claim", 1, 1, why="misprint")
    assert (status(card), card.table().note.item()) == ("reproduced", "")


@pytest.mark.parametrize("holds", [True, False])
def test_other_parameters_are_never_scored(holds):
    card = claims.Scorecard()
    card.given(False).given(True).statement("id", "text", "claim", "ours", "test", holds)
    assert status(card) == "not_comparable"


@pytest.fixture
def table():
    card = claims.Scorecard()
    card.statement("a", "Fig. 1", "r², with a comma", "0.50", "test", holds=False)
    return card.table().assign(
        **dict(zip(claims.LABELS, ["signs", "used", "after", ""], strict=True))
    )


@pytest.mark.parametrize(
    ("encoding", "sep"), [("utf-8-sig", ";"), ("utf-16", "\t"), ("utf-8", ",")]
)
def test_a_scorecard_saved_by_a_spreadsheet_reads_the_same(tmp_path, table, encoding, sep):
    rearranged = table.assign(comment="mine").iloc[:, ::-1]
    rearranged.to_csv(tmp_path / "claims.csv", sep=sep, encoding=encoding, index=False)
    assert claims.read(tmp_path / "claims.csv").equals(table)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda content: b"", "first row"),
        (lambda content: content.replace(b"differs", b"fine"), "line 2 has the unknown status"),
        (lambda content: content.replace(b"used", b"Used."), "line 2 has the unknown evidence"),
        (lambda content: content + b"a,b\n", "line 3 has 2 fields"),
        (lambda content: content.decode().encode("cp1252"), "UTF-8"),
    ],
)
def test_a_damaged_scorecard_is_named(tmp_path, table, damage, message):
    (tmp_path / "claims.csv").write_bytes(damage(outputs.csv_bytes(table)))
    with pytest.raises(InputError, match=f"claims.csv.*{message}"):
        claims.read(tmp_path / "claims.csv")
