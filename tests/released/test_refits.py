"""The refits and the rule that notebook 06 of release 575aae8 uses."""

from dataclasses import asdict, replace

import numpy as np
import pandas as pd
import pytest

from paper_lib import locomotion, rakowski2013, rakowski2017
from paper_lib.consensus import wirings
from paper_lib.files import stored
from paper_lib.jobs.executor import Executor
from paper_lib.rakowski2017.setting import PUBLISHED
from paper_lib.released import cases, refit2013, refit2017, refits, verdicts

DATA = locomotion.ablations()
MODELS = {"2013": (refit2013, False), "2017": (refit2017, True)}


def test_resamples_scatter_as_the_standard_errors_imply():
    rng = np.random.default_rng(0)
    draws = np.array([cases.resample(DATA, rng) for _ in range(600)])
    sd = np.hypot(DATA.t_b * DATA.t_f_sem, DATA.t_f * DATA.t_b_sem) / (DATA.t_f + DATA.t_b) ** 2
    assert draws.mean(axis=0) == pytest.approx(DATA.forward_fraction.to_numpy(), abs=0.03)
    assert draws.std(axis=0) == pytest.approx(sd.to_numpy(), rel=0.15)


def test_both_models_get_the_same_draws_and_another_seed_does_not():
    def first(seed, count):
        drawn = {(case.test, case.label): case for case in cases.draw(seed, count, count)}
        resampled, shuffled = drawn["resampled", "0"], drawn["shuffled", "0"]
        return resampled.data.forward_fraction.tolist(), shuffled.wiring.synapses.tolist()

    assert first(0, 1) == first(0, 3)
    assert all(a != b for a, b in zip(first(0, 1), first(1, 1), strict=True))


def test_predictions_are_those_of_the_corrected_studies():
    fit = {"sigma": 6, "kappa": 0.4, "q_s": 0.2, "q_e": 0.1, "eta": 0.9, "strong_input": "AVB+DVA"}
    ours = refit2013.predict(locomotion.wiring(), fit | {"combination": 18})
    theirs = rakowski2013.predict(18, variant="corrected", **fit).theory
    assert ours.to_dict() == pytest.approx(theirs.to_dict(), abs=1e-6)
    fit = PUBLISHED | {"variant": "corrected", "excitatory": "PVC->Ef+ASH->AVA"}
    ours = refit2017.predict(locomotion.wiring(), fit)
    assert ours.to_dict() == pytest.approx(rakowski2017.predict(**fit).theory.to_dict())


def test_the_2013_refit_recovers_planted_signs():
    wiring, numbers = locomotion.wiring(), {"sigma": 9, "kappa": 0.6, "q_s": 0.1, "q_e": 0.1}
    planted = numbers | {"eta": 1, "combination": 66, "strong_input": "AVB+PVC"}
    data = DATA.assign(forward_fraction=refit2013.predict(wiring, planted))
    plan = replace(refit2013.PAPER, points=3)
    (found,) = refit2013.best_fits([cases.Case("connectome", "planted", wiring, data)], plan)
    assert found["score"] < 0.1
    assert refit2013.signs(wiring, found)[["ASH", "PVC"]].tolist() == [1, 1]


def test_a_left_out_ablation_cannot_reach_its_fit(monkeypatch):
    def fits():
        drawn = cases.draw(0, 0, 0)
        pair = [drawn[0], next(case for case in drawn if case.label == "AVB")]
        rng, effort = np.random.default_rng(0), refit2017.SMALL.effort
        return [
            *refit2013.best_fits(pair, refit2013.SMALL),
            refit2017.best_fit(pair[1], "free", effort, rng),
        ]

    seen, *blind = fits()
    spoilt = DATA.copy()
    spoilt.loc["AVB", ["forward_fraction", "error"]] = 0.99, 0.001
    monkeypatch.setattr(locomotion, "ablations", lambda: spoilt)
    seen_again, *blind_again = fits()
    assert blind_again == blind
    assert seen_again["score"] > seen["score"] + 0.05


def test_every_search_of_a_kind_gets_the_same_effort(monkeypatch):
    def record(case, kind, effort, rng):
        return {"test": case.test, "islands": effort.islands, "draw": rng.random()}

    monkeypatch.setattr(refit2017, "best_fit", record)
    table = refit2017.refit(refit2017.PAPER, 0, Executor(1))
    assert (table.groupby("signs").islands.nunique() == 1).all()
    assert table.query("signs == 'free'").draw.is_unique
    assert table.query("signs == 'free'").test.nunique() == 4


@pytest.mark.parametrize("year", MODELS)
def test_stored_refits_hold_and_a_wrong_score_is_caught(year):
    model, weighted = MODELS[year]
    table = stored.load(f"consensus_{year}", {"seed": 0, "plan": asdict(model.PAPER)})
    some = table.groupby("test").head(2)
    spoilt = some.assign(score=some.score + (some.test == "shuffled"))
    mended, changed = refits.rescored(spoilt, model.PAPER.draw(0), model.predict, weighted)
    assert changed == 2
    assert mended.score.tolist() == pytest.approx(some.score.tolist(), abs=0.005)


def test_constants_are_the_best_and_blind_to_what_they_predict():
    for weighted in (False, True):
        best = refits.constant(DATA, weighted)
        scores = [cases.distance(best + step, DATA, weighted) for step in (0, -0.001, 0.001)]
        assert np.argmin(scores) == 0
    assert refits.held_out_constant(False)["WT"] == pytest.approx(DATA.forward_fraction[1:].mean())


def test_the_real_wiring_has_one_search_against_the_shuffles():
    table = pd.DataFrame(
        {
            "test": ["connectome"] * 2 + ["shuffled"] * 3,
            "label": ["varshney2011"] * 2 + ["0", "1", "2"],
            "score": [5, 1, 4, 6, 7],
        }
    )
    assert refits.against_shuffles(table)[["real", "as_good", "p"]].tolist() == [5, 1, 0.5]


def test_a_sign_is_stable_only_if_it_passes_every_test():
    index = [("connectome", name) for name in wirings.WHOLE_ANIMAL]
    index += [(test, str(k)) for test in ("resampled", "left out") for k in range(10)]
    columns = ["once", "twice", "cook", "absent", "left", "elsewhere"]
    signs = pd.DataFrame(-1.0, pd.MultiIndex.from_tuples(index), columns)
    signs.iloc[3, 0] = signs.iloc[3:5, 1] = signs.iloc[2, 2] = signs.iloc[-2:, 4] = 1
    signs.iloc[2, 3] = signs.iloc[0, 5] = np.nan
    stable = verdicts.stability(signs).stable
    assert stable.to_dict() == {"once": -1, "twice": 0, "cook": 0, "absent": -1, "left": 0}
    assert verdicts.stability(signs, needed=0.8).stable.twice == -1


@pytest.mark.parametrize(
    ("signs", "expected"),
    [
        ((np.nan, -1, -1), verdicts.ROBUST),
        ((0, 1, 1), verdicts.ROBUST),
        ((1, -1, -1), verdicts.CONFLICT),
        ((0, -1, 1), verdicts.CONFLICT),
        ((-1, 0, -1), verdicts.PARTLY),
        ((-1, np.nan, np.nan), verdicts.PARTLY),
        ((np.nan, 0, 0), verdicts.OPEN),
    ],
)
def test_verdict(signs, expected):
    assert verdicts.verdict(*signs) == expected
