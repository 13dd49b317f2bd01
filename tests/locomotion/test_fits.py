"""Both Rakowski methods on a reader's own results, held to circuits with planted parameters."""

import warnings

import numpy as np
import pandas as pd
import pytest

from paper_lib import ablations, locomotion, rakowski2013, rakowski2017
from paper_lib.checks import InputError
from paper_lib.files.resources import PUBLISHED, RESULTS
from paper_lib.inference.evolution import Effort
from paper_lib.rakowski2017 import fitting

both_models = pytest.mark.parametrize("study", [rakowski2013, rakowski2017], ids=["2013", "2017"])
MINE = pd.DataFrame(
    {
        "ablation": ["wild type", "ave", "PVC + AVB", "DVA"],
        "forward %": [80, 70, 35, 60],
        "sem %": [2, 3, 4, 5],
    }
)
ONE_POINT = {"sigma": 8, "kappa": 0.6, "q_s": 0.1, "q_e": 0.1}


def as_data(prediction, error, rng=None):
    noise = 0 if rng is None else rng.normal(0, error, len(prediction))
    measured = (prediction.theory + noise).clip(0.001, 0.999)
    return pd.DataFrame({"forward_fraction": measured, "error": error})


@pytest.fixture
def little_effort(monkeypatch):
    monkeypatch.setitem(fitting.EFFORTS, "quick", Effort(2, most_migrations=1, flip_rounds=1))


@both_models
def test_predict_stands_beside_ones_own_results(study, tmp_path):
    found = study.predict(data=MINE)
    assert found.index.tolist() == ["WT", "AVE", "AVB+PVC", "DVA"]
    assert found.data.tolist() == pytest.approx([0.8, 0.7, 0.35, 0.6])
    assert found.error.tolist() == pytest.approx([0.02, 0.03, 0.04, 0.05])
    assert found.theory.equals(study.predict(ablations=found.index).theory)
    MINE.to_csv(tmp_path / "mine.csv", index=False)
    for same in (tmp_path / "mine.csv", ablations.read(MINE, locomotion.NEURONS)):
        pd.testing.assert_frame_equal(study.predict(data=same), found)
    assert np.isnan(study.predict(data=MINE, ablations=["AVA"]).data["AVA"]), "not the paper's"


@both_models
def test_the_papers_table_as_data_is_the_corrected_variant(study):
    found = study.predict(data=PUBLISHED / "rakowski2013_ablations.csv", variant="corrected")
    pd.testing.assert_frame_equal(found, study.predict(variant="corrected"))


def test_each_distance_is_to_ones_own_results():
    mine = {"data": MINE, "contacts": {"AVB->AVA": 13.5}}
    for table in (rakowski2013.rank_polarities(**mine), rakowski2013.sweep(**mine)):
        row = table.iloc[40]
        inputs = row.get("strong_input", "AVB+PVC")
        found = rakowski2013.predict(row.signs, strong_input=inputs, **mine)
        assert row.ed == pytest.approx(np.linalg.norm(found.theory - found.data))
    found = rakowski2017.predict(**mine)
    in_error_bars = (found.theory - found.data) / found.error
    assert rakowski2017.sed(**mine) == pytest.approx(np.linalg.norm(in_error_bars), abs=1e-5)


def test_what_the_reader_assumed_is_passed_on():
    animals = pd.DataFrame({"ablation": ["WT", "WT", "AVA", "AVA"], "forward %": [70, 80, 50, 60]})
    with pytest.warns(UserWarning, match="each row is one animal"):
        assert rakowski2013.predict(data=animals).data.tolist() == pytest.approx([0.75, 0.55])


@pytest.mark.parametrize("seed", range(3))
def test_the_grid_search_finds_a_planted_circuit(seed):
    rng = np.random.default_rng(seed)
    grid = {"sigma": [4, 12], "kappa": [0.4, 0.75], "q_s": [0.03, 0.1], "q_e": [0.3]}
    planted = {name: rng.choice(values) for name, values in grid.items()}
    planted |= {"eta": 1.5, "strong_input": "AVB+DVA"}
    combination = rng.integers(1, 129)
    data = as_data(rakowski2013.predict(combination, **planted), 0.02)
    table = rakowski2013.fit(data=data, **grid)
    assert table.loc[0, ["combination", *planted]].tolist() == [combination, *planted.values()]
    assert table.ed[0] < 1e-6 < table.ed[1]
    assert table.constant_ed[0] == pytest.approx(data.forward_fraction.std(ddof=0) * np.sqrt(18))


@pytest.mark.slow
def test_the_default_grid_search_ends_on_the_stored_best_of_the_papers_grid():
    stored = pd.read_csv(RESULTS / "rakowski2013_search_as_run.csv").nsmallest(1, "ed").iloc[0]
    best = rakowski2013.fit().iloc[0]
    names = ["combination", "strong_input", "sigma", "kappa", "q_s", "q_e", "eta"]
    assert best[names].tolist() == stored[names].tolist()
    assert best.ed == pytest.approx(stored.ed, abs=1e-5)


def test_a_grid_of_one_point_is_the_ranking_and_held_signs_hold():
    held = ONE_POINT | {"eta": 1.05, "strong_input": "AVB+PVC", "data": MINE}
    ranked = rakowski2013.rank_polarities(**held).query("AVA == 1 and ASH == -1")
    table = rakowski2013.fit(signs={"AVA": 1, "ASH": -1}, **held)
    pd.testing.assert_frame_equal(table[ranked.columns], ranked.reset_index(drop=True))
    assert rakowski2013.fit(signs="excitatory", **held).signs.tolist() == ["+++++++"]


@pytest.mark.slow
@pytest.mark.parametrize("free", [False, True], ids=["held", "free"])
def test_the_evolution_finds_a_planted_circuit(free):
    numbers = {"q_s": 0.03, "q_e": 0.05, "x0": 2.5, "c_ash": 0.8, "f_ash": -0.5, "eta": 2.5}
    signs = {"excitatory": ["PVC->Ef", "AVA->Eb"]}
    planted = rakowski2017.predict(**numbers, **signs, inhibited_inputs=["AVA", "AVD"])
    data = as_data(planted, 0.01)
    best = rakowski2017.fit(data=data, seed=1, **{} if free else signs).iloc[0]
    if free:
        # Eighteen results cannot fix so many signs, so the test is of the fit alone.
        assert best.sed < np.sqrt(len(data)) < best.constant_sed / 5
    else:
        assert best.sed < 1, "all 18 together miss by less than one error bar"
        assert best.inhibited_inputs == "AVA+AVD"
        assert best[list(numbers)].tolist() == pytest.approx(list(numbers.values()), rel=0.05)


@pytest.mark.usefixtures("little_effort")
def test_the_evolution_holds_what_it_is_given_and_follows_its_seed():
    held = {"data": MINE, "eta": 3, "inhibited_inputs": "AVE", "signs": {"AVA->Eb": 1}}
    table = rakowski2017.fit(seed=1, workers=1, **held)
    assert (table.eta == 3).all()
    assert (table.inhibited_inputs == "AVE").all()
    assert table.excitatory.str.contains("AVA->Eb").all()
    assert table.equals(rakowski2017.fit(seed=1, workers=2, **held))
    assert not table.equals(rakowski2017.fit(seed=2, **held))
    assert (rakowski2017.fit(data=MINE, signs="inhibitory").n_excitatory == 0).all()
    with pytest.raises(InputError, match="one of the two"):
        rakowski2017.fit(excitatory="AVA->Eb", signs="inhibitory")


@both_models
@pytest.mark.usefixtures("little_effort")
def test_a_row_goes_back_to_predict(study, capsys, tmp_path):
    mine = {"data": MINE, "dataset": "cook2019", "contacts": {"Ef--Eb": 2}}
    small = ONE_POINT if study is rakowski2013 else {"cutoff": 2}
    table = study.fit(variant="corrected", **mine, **small)
    distance = "ed" if study is rakowski2013 else "sed"
    assert table[distance].is_monotonic_increasing
    shown = capsys.readouterr()
    assert f"{table[f'constant_{distance}'][0]:.3f}" in shown.out
    assert "rank_signs" in shown.out
    assert shown.err, "progress"

    table.to_csv(tmp_path / "fits.csv", index=False)
    saved = pd.read_csv(tmp_path / "fits.csv")
    for row in (table.iloc[-1], table.tail(1), [*table.itertuples()][-1], saved.iloc[-1]):
        found = study.predict(row, **mine)
        misses = (found.theory - found.data) / (found.error if distance == "sed" else 1)
        assert np.linalg.norm(misses) == pytest.approx(table[distance].iloc[-1], abs=1e-5)

    best = table.iloc[0]
    assert not study.predict(best, eta=50, **mine).equals(study.predict(best, **mine))
    with pytest.warns(UserWarning, match="your own data"):
        study.predict(best, dataset="cook2019", contacts=mine["contacts"])
    wiring = {"dataset": "cook2019", "contacts": mine["contacts"], "duration": 1}
    with warnings.catch_warnings(action="error"):
        named = "combination" if study is rakowski2013 else "row"
        assert not study.time_course(**{named: best}, **wiring).equals(study.time_course(**wiring))
    with pytest.raises(InputError, match=r"without \*\*"):
        study.predict(**best)
    with pytest.raises(InputError, match="not one row"):
        study.predict(pd.concat([table, table]))


def test_a_row_that_does_not_say_how_it_was_made_is_refused():
    with pytest.raises(InputError, match="lacks variant"):
        rakowski2013.predict(rakowski2013.rank_polarities(q_e=0.3).iloc[0])


@both_models
@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"data": MINE.head(2)}, "at least 3"),
        ({"signs": "mixed"}, "unknown signs"),
        ({"signs": {"AVX": 1}}, "AVX"),
        ({"scale": "full"}, "unknown scale"),
        ({"inject": {"AVB": 1}}, "unknown keyword"),
        ({"q_s": [0.1, 5]}, "q_s"),
    ],
)
def test_a_bad_search_is_refused_before_it_starts(study, keywords, cause):
    with pytest.raises(InputError, match=cause):
        study.fit(**keywords)
