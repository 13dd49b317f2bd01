import numpy as np
import pandas as pd
import pytest

from paper_lib import iwasaki2004
from paper_lib.checks import InputError
from paper_lib.iwasaki2004 import criteria, exact, noise, partition, results, setting, touch

EDGES = pd.DataFrame(
    [
        ("AVAL", "AS1", "chemical", 2),
        ("AVAR", "AS10", "chemical", 3),
        ("AVAL", "AVAR", "chemical", 1),
        ("AVAL", "AVAR", "gap", 4),
        ("AS1", "AVAR", "gap", 6),
        ("ASEL", "AVAL", "chemical", 1),
        ("ASEL", "AVAR", "chemical", 2),
        ("ASER", "AVAR", "chemical", 4),
        ("AVAL", "ASER", "chemical", 9),
        ("AS10", "ASER", "gap", 2),
        ("ASEL", "AS1", "gap", 1),
    ],
    columns=["pre", "post", "kind", "count"],
)


def split(nodes, pooled=False):
    return partition.split(partition.tally(EDGES, nodes, pooled), nodes)


@pytest.mark.parametrize("pooled", [False, True])
def test_counts_are_summed_over_members_and_squared_by_outside_cell(pooled):
    inside, outside = split(["AVA", "AS"], pooled)
    assert inside.synapses.tolist() == [[1, 0], [5, 0]]
    assert inside.gaps.tolist() == [[0, 6], [6, 0]]
    variance = [(3**2 + 4**2) / 2, 10**2 * (2**2 + 1**2) / 2]
    np.testing.assert_allclose(noise.gaussian(outside, g=10).sd ** 2, variance)


def test_a_tallied_node_that_is_left_out_rejoins_the_noise():
    _, direct = partition.split(partition.tally(touch.varshney(), touch.NODES), touch.NODES)
    _, through_tally = partition.split(touch.tally("varshney"), touch.NODES)
    a, b = (noise.gaussian(outside, 3, 0.7, 0.2, 0.4) for outside in (direct, through_tally))
    np.testing.assert_allclose([a.mean, a.sd], [b.mean, b.sd])


@pytest.mark.parametrize(
    ("nodes", "message"), [(["AVX"], "no cell of class 'AVX'"), (["AVA", "AVAL"], "in both")]
)
def test_a_bad_node_is_refused(nodes, message):
    with pytest.raises(InputError, match=message):
        split(nodes)


@pytest.mark.parametrize("refined", [False, True])
def test_the_gaussian_has_the_moments_of_the_coins_for_any_p_q_and_r(refined):
    rng, (_, outside), g, n = np.random.default_rng(0), split(["AVA", "AS"]), 2.5, 400_000
    p, q, r = rng.random((2, 2)), rng.random(2), rng.random(2)
    signs, sending, coupled, own = (rng.random((n, 2, 2)) < x for x in (p, q, q, r[:, None]))
    total = np.where(signs, 1, -1) * sending * outside.synapses.to_numpy()
    total = (total + g * (1.0 * coupled - own * (not refined)) * outside.gaps.to_numpy()).sum(
        axis=2
    )
    found = noise.gaussian(outside, g, p, q, r, refined)
    np.testing.assert_allclose([found.mean, found.sd], [total.mean(0), total.std(0)], atol=0.02)
    assert found.leak.tolist() == [0, 3 * g * refined]


def test_one_state_for_each_cell_widens_the_true_input():
    (_, outside), odds = split(["AVA", "AS"]), {"p": 0.5, "q": 0.5, "r": 0.5}
    separate, shared = (
        noise.true_inputs(outside, "AS", 1, odds, 200_000, np.random.default_rng(0), one).var()
        for one in (False, True)
    )
    assert separate == pytest.approx((1 + 4) / 2, rel=0.02)
    assert shared == pytest.approx((1 + 4) / 4 + 3**2 / 4, rel=0.02)


def test_the_papers_main_result():
    ratios = iwasaki2004.functional_counts(g=5 / 0.6) / [30886, 14171, 1544]
    assert (abs(np.log(ratios)) < np.log(1.5)).all()
    this = setting.checked({"g": "5/0.6"})
    outcome = exact.integrate(this.model(), this.criteria)
    assert np.count_nonzero(outcome.probability[:, -1]) == 8
    signs = results.averages(outcome).sign
    assert signs[signs.abs() == 1].to_dict() == {"ALM+AVM": -1, "PVC": 1, "AVB": -1, "AVD": 1}


def test_nothing_functional_gives_empty_results_and_no_error():
    this = setting.checked({"wiring": "varshney"})
    outcome = exact.integrate(this.model(), this.criteria)
    assert (results.counts(outcome)["count"] < 0.01).all()
    assert results.averages(outcome).isna().all(axis=None)
    assert results.activity(outcome, {"none": criteria.trial("none")}).isna().all(axis=None)
    assert [len(part) for part in results.example(outcome)] == [7, 7]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"g": -1}, "nearest valid value is 0"),
        ({"g": "5/x"}, "bottom of g must be a number"),
        ({"q_active": 2}, "from 0 to 1"),
        ({"gap_term": "refind"}, "did you mean 'refined'"),
        ({"lesion": "assumed"}, "did you mean 'lesions'"),
        ({"lesions": None}, "or a CSV file"),
    ],
)
def test_bad_keywords(keywords, message):
    with pytest.raises(ValueError, match=message):
        iwasaki2004.functional_counts(**keywords)


HEADER = "removed,touch,response\n"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HEADER + "PVC,anterior,kept\nALM+AVM+LUA,none,lost\n", "utf-8-sig"),
        (
            "Mine\n\nTouch;Removed;Response;why\nAnterior; pvc ;Kept;é\n;;;\nnone;lua avm alm;lost",
            "cp1252",
        ),
        (
            'removed\ttouch\tresponse\r\nPVC\tanterior\tkept\r\n"LUA, ALM, AVM"\tnone\tlost\r\n',
            "utf-16",
        ),
    ],
)
def test_a_lesion_file_as_people_save_it(text, encoding, tmp_path):
    (tmp_path / "mine.csv").write_bytes(text.encode(encoding))
    assert list(map(criteria.describe, criteria.read_lesions(tmp_path / "mine.csv"))) == [
        "without PVC, anterior kept",
        "without ALM+AVM+LUA, free movement lost",
    ]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("PCV,anterior,kept", "line 2: unknown neuron 'PCV'; did you mean 'PVC'"),
        ("PVC,head,kept", "line 2: unknown touch 'head'"),
        ("PVC,anterior,", "line 2: unknown response ''"),
        ("ALM,anterior,kept", "remove both, or neither"),
        (",anterior,kept", "no neuron is removed"),
        ("PVC,anterior,kept\n\nPVC,anterior,lost", "line 4: it contradicts line 2"),
        ("PVC,LUA,anterior,kept", "line 2: found 4 fields"),
        ('"PVC,anterior,kept', "mend its quotes"),
    ],
)
def test_a_bad_lesion_file_names_the_line_and_the_cause(rows, message, tmp_path):
    (tmp_path / "mine.csv").write_text(HEADER + rows)
    with pytest.raises(InputError, match=message) as error:
        criteria.read_lesions(tmp_path / "mine.csv")
    assert "mine.csv" in str(error.value)


def test_lesions_from_a_dataframe():
    given = setting.checked({"lesions": pd.read_csv(criteria.LESIONS)})
    assert given.identity() == setting.checked({}).identity()


def test_a_lesion_file_without_rows_gets_a_warning(tmp_path):
    (tmp_path / "mine.csv").write_text(HEADER)
    with pytest.warns(UserWarning, match="mine.csv has no rows under its header"):
        assert criteria.read_lesions(tmp_path / "mine.csv") == ()


@pytest.mark.filterwarnings("ignore:.*no rows under its header")
def test_a_users_lesions_count_by_their_content(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    header, *rows = criteria.LESIONS.read_text().splitlines()
    (tmp_path / "same.csv").write_text("\n".join([header, *reversed(rows)]))
    (tmp_path / "empty.csv").write_text(header)
    assert setting.CHECKS["lesions"]("same.csv") == str(tmp_path / "same.csv")
    same, empty = (setting.checked({"lesions": name}) for name in ("same.csv", "empty.csv"))
    assert same.identity() == setting.checked({}).identity() != empty.identity()
    first, second, third = iwasaki2004.functional_counts(lesions="empty.csv")
    assert first == second > third > iwasaki2004.functional_counts()[2]
