"""The study's results, against the printed ones and against closed forms."""

import inspect

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from paper_lib import locomotion, rakowski2013
from paper_lib.files import stored
from paper_lib.jobs.executor import Executor
from paper_lib.rakowski2013 import (
    dynamics,
    experiments,
    forensics,
    model,
    published,
    results,
    three_states,
)
from paper_lib.rakowski2013.scoring import shared
from paper_lib.wiring import Wiring


@pytest.mark.parametrize("table", published.TABLES)
def test_as_run_meets_every_printed_value_within_a_thousandth(table):
    ranked = rakowski2013.rank_polarities("as_run", **published.setting(table))
    gaps = published.gaps({table: ranked})
    assert gaps.shape == (8, 2)
    assert gaps.abs().max(axis=None) < 0.001


@pytest.mark.parametrize(
    ("variant", "ed"), [("as_run", 0.3625), ("as_printed", 0.4262), ("corrected", 0.4372)]
)
def test_all_inhibitory_wins_in_each_variant(variant, ed):
    best = rakowski2013.rank_polarities(variant).iloc[0]
    assert (best.combination, best.signs) == (1, "-------")
    assert best.ed == pytest.approx(ed, abs=5e-5)


def test_ranking_is_complete_and_numbered_as_in_the_paper():
    ranked = rakowski2013.rank_polarities()
    assert list(ranked) == ["combination", "ed", "corr", "signs", *locomotion.NEURONS, "unsettled"]
    assert sorted(ranked.combination) == list(range(1, 129))
    assert ranked.ed.is_monotonic_increasing
    eleven = ranked.set_index("combination").loc[11]
    assert eleven.signs == "---+-+-"
    assert [name for name in locomotion.NEURONS if eleven[name] == 1] == ["AVD", "DVA"]


def test_released_signature_is_kept():
    parameters = inspect.signature(rakowski2013.rank_polarities).parameters.values()
    assert [(p.name, p.default) for p in parameters][:8] == [
        ("variant", "as_run"),
        ("sigma", 8.0),
        ("kappa", 0.6),
        ("q_s", 0.1),
        ("q_e", 0.1),
        ("eta", 1.05),
        ("strong_input", ("AVB", "PVC")),
        ("theta", 45.0),
    ]


@pytest.mark.parametrize("setting", [{}, {"sigma": 5, "strong_input": "none"}])
def test_the_three_public_functions_agree(setting):
    ranked = rakowski2013.rank_polarities(**setting).set_index("combination")
    swept = rakowski2013.sweep(**setting).set_index(["strong_input", "combination"])
    prediction = rakowski2013.predict(27, **setting)
    same_input = swept.loc[setting.get("strong_input", "AVB+PVC")]
    assert len(swept) == 8192
    pd.testing.assert_series_equal(same_input.ed, ranked.ed, check_like=True)
    assert np.linalg.norm(prediction.theory - prediction.data) == pytest.approx(ranked.ed[27])
    assert prediction.theory.corr(prediction.data) == pytest.approx(ranked["corr"][27])


def test_significance_is_the_t_test_and_nan_for_a_prediction_that_does_not_vary():
    prediction = rakowski2013.predict(65)
    r = prediction.theory.corr(prediction.data)
    p = 2 * stats.t.sf(abs(r) * np.sqrt(16 / (1 - r**2)), 16)
    assert results.significance(prediction) == pytest.approx((r, p))
    flat = prediction.assign(theory=0.5 + 1e-15 * np.arange(18))
    assert np.isnan(results.significance(flat)).all()


def test_a_grid_search_finds_what_plain_sweeps_find(monkeypatch):
    monkeypatch.setattr(experiments, "ETAS", np.array([0.8, 1.7]))
    grid = {"sigma": [8.0], "kappa": [0.75, 0.2], "q_s": [0.2, 0.1]}
    found = experiments.grid_search(grid, "corrected", 45.0)
    assert list(found.kappa) == [0.75] * 4 + [0.2] * 4
    assert list(found.q_s) == [0.2, 0.2, 0.1, 0.1] * 2
    assert found.unsettled.any()
    for point, rows in found.groupby(list(grid)):
        setting = dict(zip(grid, point, strict=True), variant="corrected")
        low, high = (rakowski2013.sweep(eta=e, **setting).assign(eta=e) for e in experiments.ETAS)
        better = min(low, high, key=lambda swept: swept.ed[0])
        for row, swept in zip(rows.itertuples(), (low, better), strict=True):
            best = swept.iloc[0]
            assert (row.eta, row.combination) == (best.eta, best.combination)
            assert (row.strong_input, row.unsettled) == (best.strong_input, swept.unsettled.sum())
            assert row.ed == pytest.approx(best.ed, abs=1e-12)


def test_unsettled_circuits_are_reported():
    assert rakowski2013.rank_polarities(q_s=0.3).set_index("combination").unsettled[107] == 1
    assert not rakowski2013.predict(107, q_s=0.3).settled.WT


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"variant": "corected"}, "did you mean 'corrected'"),
        ({"sigam": 6}, "did you mean 'sigma'"),
        ({"eta": 0}, "nearest valid value is 0.001"),
        ({"q_s": float("nan")}, "must be a number"),
        ({"strong_input": ["ASH"]}, "choices: AVA"),
        ({"combination": 129}, "nearest valid value is 128"),
    ],
)
def test_bad_keywords_are_explained(keywords, message):
    with pytest.raises(ValueError, match=message):
        rakowski2013.predict(**keywords)


def test_wiring_matches_the_preprints_equations_only_with_the_missing_synapse():
    wiring = locomotion.wiring()
    assert shared.missing_terms(wiring).empty
    assert len(published.preprint_terms()) == np.count_nonzero([wiring.synapses, wiring.gaps])
    missing = shared.missing_terms(locomotion.wiring(as_printed=True))
    assert missing[["pre", "post"]].to_numpy().tolist() == [["PVC", "Ef"]]


def test_wiring_survives_a_trip_through_an_edge_list():
    wiring = locomotion.wiring()
    again = Wiring.from_edges(wiring.edges(), wiring.names)
    assert np.array_equal([again.synapses, again.gaps], [wiring.synapses, wiring.gaps])


def test_error_bars_follow_the_rule_of_the_authors_program():
    # These rows have Table 2's values in the program, and stand in their proper place there.
    rows = ["AVA", "AVB", "DVA", "ASH+AVA", "ASH+AVB"]
    theirs = locomotion.program_targets().error_as_ordered_in_code[rows]
    np.testing.assert_allclose(locomotion.ablations().error[rows], theirs, atol=1e-6)


def test_runge_kutta_is_second_order_against_an_exact_solution():
    def error(dt):  # With no coupling, a weakly driven cell relaxes to x0.
        course = dynamics.time_course(duration=1, dt=dt, q_s=0, q_e=0)
        return abs(course.AVD.iloc[-1] - model.X0 * (1 - np.exp(-1)))

    assert error(1 / 32) / error(1 / 64) == pytest.approx(4, rel=0.05)


@pytest.mark.parametrize("ablation", ["WT", "ASH+AVB"])
def test_time_course_ends_at_the_steady_state(ablation):
    end = dynamics.time_course(11, ablation, duration=20).iloc[-1]
    np.testing.assert_allclose(end, dynamics.steady_voltages(11).loc[ablation].dropna(), atol=1e-4)


def test_shunting_keeps_voltages_near_the_reversal_potential():
    peak = {s: dynamics.time_course(128, shunting=s, q_s=0.3).max(axis=None) for s in (False, True)}
    assert peak[True] < model.DRIVING_FORCE < 1000 < peak[False]


@pytest.mark.parametrize("seed", range(5))
def test_three_states_reduce_to_the_logistic_curve(seed):
    rng = np.random.default_rng(seed)
    drive, (eta, delta, weight) = rng.normal(0, 3, 50), rng.uniform(0.2, 5, 3)
    p = three_states.probabilities(drive, eta, delta, weight)
    np.testing.assert_allclose(p.sum(axis=1), 1)
    np.testing.assert_allclose(
        p.forward / (p.forward + p.backward), model.forward_fraction(drive, eta)
    )


def test_freeing_two_elements_recovers_the_inferred_term():
    best = forensics.free_one_more(["leak AVA"]).iloc[0]
    assert best.name == "coupling Ef->AVA"
    assert (best.fitted, best["leak AVA"]) == pytest.approx((0, 3.5), abs=0.05)
    assert best.rms_gap < 0.0005


@pytest.mark.parametrize("variant", ["as_run", "corrected"])
def test_a_stored_search_equals_a_fresh_one_at_a_sample_point(variant):
    point = {"sigma": [6.0], "kappa": [0.4], "q_s": [0.1], "q_e": [0.2]}
    fresh = experiments.grid_search(point, variant, 45.0, Executor())
    kept = stored.load(f"rakowski2013_search_{variant}", experiments.identity(variant, 45.0))
    kept = kept.astype(fresh.dtypes).merge(pd.DataFrame(point))
    pd.testing.assert_frame_equal(fresh, kept, atol=1e-6)
    np.testing.assert_allclose(experiments.reevaluate(fresh, variant, 45.0), fresh.ed)


def test_the_narrow_ranges_pick_the_published_optimum():
    found = stored.load("rakowski2013_search_as_run", experiments.identity("as_run", 45.0))
    best = found.query("q_s >= 0.1 and q_e >= 0.1 and eta_limit == 1.1").nsmallest(1, "ed").iloc[0]
    assert experiments.setting_of(best) == published.setting(3) | {"strong_input": "AVB+PVC"}


def test_refining_lowers_ed_and_reports_it_truly():
    refined = experiments.refine(1, variant="corrected")
    assert refined.ed < results.ed(1, variant="corrected") - 0.01
    assert results.ed(1, variant="corrected", **refined.drop("ed")) == pytest.approx(refined.ed)
