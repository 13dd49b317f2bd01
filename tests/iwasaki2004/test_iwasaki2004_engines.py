"""The exact engines against plain sampling and enumeration, on circuits of several sizes."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.stats import binomtest, norm

from paper_lib.iwasaki2004 import exact, per_connection, results, sampling, setting
from paper_lib.iwasaki2004.model import BACKWARD, FORWARD, Model, Scoring, Trial, passes
from paper_lib.iwasaki2004.noise import Noise
from paper_lib.jobs.executor import Executor
from paper_lib.wiring import Wiring


def random_problem(seed, inner, density=0.7):
    rng, names = np.random.default_rng(seed), ("a", "b", *"cdefgh"[:inner], "F", "B")
    n = len(names)
    synapses = rng.integers(1, 9, (n, n)) * (rng.random((n, n)) < density)
    gaps = np.triu(rng.random((n, n)) < 0.25, 1) * rng.integers(1, 3, (n, n))
    noise = Noise(rng.normal(0, 1, n), rng.uniform(2, 6, n), rng.integers(0, 2, n) * 0.5)
    scoring = [Scoring(), Scoring(6, 4), Scoring(5, 4, skipped=2)][seed % 3]
    model = Model(
        Wiring(names, synapses, gaps + gaps.T), 2, rng.choice([0.5, 5 / 3]), noise, scoring
    )
    criteria = [
        [Trial(("a",), (), BACKWARD)],
        [Trial(("b",), ("c",), BACKWARD, lost=True), Trial(("a",), ("c",), FORWARD, lost=True)],
        [Trial(("a", "b"), ("a",), FORWARD, lost=bool(seed % 2))],
    ]
    return model, criteria


def assert_within_sampling_error(sample, probability):
    n = sample.draws * len(sample.hits)
    for hits, chance in zip(sample.hits.sum(axis=0), probability.mean(axis=0), strict=True):
        assert binomtest(hits, n, chance).pvalue > 1e-4


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "inner"), [*enumerate([1, 2, 3, 4, 2, 3]), (7, 5)])
def test_exact_agrees_with_sampling_on_random_circuits(seed, inner):
    model, criteria = random_problem(seed, inner)
    patterns = np.random.default_rng(seed).permutation(model.patterns())[:8]
    outcome = exact.integrate(model, criteria, patterns)
    sample = sampling.sample(model, criteria, 20_000, seed, Executor(), patterns)
    assert len(sample.functional) > 100
    assert_within_sampling_error(sample, outcome.probability)

    thresholds, drawn = results.averages(outcome).iloc[2:], -sample.functional
    error = 4.5 * drawn.std(axis=0) / len(drawn) ** 0.5
    assert (abs(thresholds.threshold - drawn.mean(axis=0)) < error).all()
    assert (abs(thresholds.threshold_sd - drawn.std(axis=0)) < error).all()


@pytest.mark.parametrize("seed", range(4))
def test_kept_and_lost_add_up_and_every_box_passes(seed):
    model, criteria = random_problem(seed, inner=3)
    (first,), (trial, _), _ = criteria
    kept, lost = (
        exact.integrate(model, [[first], [replace(trial, lost=lost)]]) for lost in (False, True)
    )
    both = kept.probability[:, 1] + lost.probability[:, 1]
    np.testing.assert_allclose(both, kept.probability[:, 0], atol=1e-12)

    boxes = lost.functional
    assert boxes.probability().sum() == pytest.approx(lost.probability[:, 1].sum())
    inputs = boxes.inputs(model)[0]
    for pattern, signs in enumerate(lost.patterns):
        outside = inputs[boxes.pattern == pattern].T
        assert passes(model, signs, outside, first).all()
        assert passes(model, signs, outside, trial).all()


def test_a_chance_that_can_be_worked_out_by_hand():
    synapses = np.zeros((3, 3))
    synapses[1, 0] = 3
    noise = Noise(np.array([0, 1, 0]), np.array([1, 2, 5]), np.zeros(3))
    model = Model(Wiring(("a", "F", "B"), synapses, 0 * synapses), 1, 1, noise)
    criteria = [[Trial(("a",), (), FORWARD)], [Trial((), (), FORWARD, lost=True)]]
    expected = [[norm.sf(3, 1, 2), 0], [norm.sf(-3, 1, 2), norm.cdf(0, 1, 2) - norm.cdf(-3, 1, 2)]]
    np.testing.assert_allclose(exact.integrate(model, criteria).probability, np.divide(expected, 2))


@pytest.mark.slow
def test_the_engines_agree_on_the_touch_circuit_with_any_number_of_workers():
    this = setting.checked({"g": 1})
    model, criteria = this.model(), this.criteria
    patterns = model.patterns()[(model.patterns()[:, [0, 2, 4]] == [-1, 1, -1]).all(axis=1)]
    one, two = (exact.integrate(model, criteria, patterns, workers) for workers in (1, 2))
    np.testing.assert_array_equal(one.probability, two.probability)
    sample = sampling.sample(model, criteria, 320_000, 1, Executor(), patterns)
    assert sample.hits[:, -1].sum() > 60
    assert_within_sampling_error(sample, one.probability)
    low, high = sample.interval(0.9999)
    assert (low < one.probability.mean(axis=0)).all()
    assert (one.probability.mean(axis=0) < np.minimum(high, 3 * low)).all()
    a, b = (sampling.sample(model, criteria, 20_000, 1, Executor(n), patterns) for n in (1, 2))
    np.testing.assert_array_equal(a.functional, b.functional)


def test_the_engines_agree_at_the_papers_g_once_the_noise_makes_hits_common():
    this = setting.checked({})
    model, near_table2 = this.model(), np.array([0, 0, 7, -150, -15, 8, -5, -10, -35])
    model = replace(model, noise=replace(model.noise, mean=near_table2, sd=model.noise.sd / 2.5))
    sample = sampling.sample(model, this.criteria, 16_000, 0, Executor())
    assert sample.hits[:, -1].sum() > 250
    assert_within_sampling_error(sample, exact.integrate(model, this.criteria).probability)


@pytest.mark.parametrize("seed", range(6))
def test_without_noise_each_pattern_passes_or_fails_outright(seed):
    model, criteria = random_problem(seed, inner=3)
    model, silent = model.without_noise(), np.zeros((5, 1))
    by_hand = [passes(model, signs, silent, criteria[0][0]).item() for signs in model.patterns()]
    assert exact.integrate(model, criteria).probability[:, 0].tolist() == by_hand


def test_signs_by_connection_agree_with_enumeration():
    counts = []
    for seed in range(12):
        model, criteria = random_problem(seed, inner=2, density=0.45)
        model, criteria = model.without_noise(), criteria[:2]
        rows = [per_connection.choices(model, node) for node in range(2, 6)]
        every = (np.vstack([np.zeros((2, 4)), *choice]) for choice in product(*rows))
        trials = [trial for criterion in criteria for trial in criterion]
        counts.append(
            sum(all(passes(model, w, np.zeros((4, 1)), t).item() for t in trials) for w in every)
        )
        assert per_connection.count(model, criteria) == counts[-1]
    assert 2 < np.count_nonzero(counts) < len(counts)
