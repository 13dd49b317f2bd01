"""The sampler against answers that need no sampler."""

from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest
from scipy import integrate, stats
from scipy.special import expit, logsumexp, softmax

from paper_lib.checks import InputError
from paper_lib.circuit_fit import models, synthetic
from paper_lib.inference import jumps, posterior, tempering
from paper_lib.inference import signs as counting
from paper_lib.inference.belief import LEVEL, Belief, Doubts
from paper_lib.inference.posterior import Effort
from paper_lib.inference.problem import ETA, NUMBERS
from paper_lib.jobs.executor import Executor
from paper_lib.wiring import Wiring

EFFORT = Effort(4, 300, 6, 16)
NO_DOUBTS = Doubts(0, 0, None, False)
each_model = pytest.mark.parametrize("signs", ["neuron", "connection"])


def small(signs, error=0.12):
    names = ["WT", "ANT", "BEE", "CAT", "ANT+BEE"]
    return models.problem(synthetic.experiment(signs, 0, ("ANT", "BEE", "CAT"), names, error))


def agrees(found, p_excitatory, log_evidence, own_error=0):
    """`own_error` is the standard error of a reference that is itself a sample."""
    assert np.abs(p_excitatory - 0.5).max() > 0.1, "the data say something"
    assert found.p_excitatory == pytest.approx(p_excitatory, abs=0.035 + 2 * own_error)
    assert found.log_evidence == pytest.approx(log_evidence, abs=0.15)


@cache
def by_quadrature(signs):
    """Every input and sign, on a grid of q_s, eta and the model's error."""
    held = {"sigma": 9, "q_e": 0.05} if signs == "neuron" else {"q_e": 0.004, "x0": 0.5}
    problem = small(signs).holding(held)
    (low, high), column = problem.bounds, problem.circuit.unknowns.index("q_s")
    shares = (np.arange(30) + 0.5) / 30
    q_s, etas = (low[k] + (high[k] - low[k]) * shares for k in (column, ETA))
    coins = np.array(list(product((-1, 1), repeat=len(low) - NUMBERS)))
    grid = np.hstack([np.tile(low[:NUMBERS], (len(coins), 1)), coins]).repeat(len(q_s), axis=0)
    grid[:, column] = np.tile(q_s, len(coins))
    drives, fits = problem.settle(grid).motor_drive, []
    for eta, model_error in product(etas, stats.expon(scale=0.05).ppf(shares[1::3])):
        theory, spread = expit(drives / eta), np.hypot(problem.errors, model_error)
        fits.append(
            (-(((theory - problem.targets) / spread) ** 2) / 2 - np.log(spread)).sum(axis=1)
        )
    fits = np.array(fits) - len(problem.targets) * np.log(2 * np.pi) / 2
    exact = softmax(fits).sum(axis=0) @ (models.signs(problem, grid) > 0)
    return problem, exact, logsumexp(fits) - np.log(fits.size)


@pytest.mark.slow
@each_model
@pytest.mark.parametrize("most_enumerated", [0, 5])
def test_against_enumeration_and_quadrature(signs, most_enumerated, monkeypatch):
    monkeypatch.setattr(counting, "MOST_ENUMERATED", most_enumerated)
    problem, *exact = by_quadrature(signs)
    agrees(posterior.sample(Belief(problem, Doubts(0, 0.05, None, False)), EFFORT, [0]), *exact)


@pytest.mark.slow
@pytest.mark.parametrize(("signs", "odds"), [("neuron", 0.5), ("connection", 0.5), ("neuron", 0.2)])
def test_with_every_doubt_against_plain_draws_from_the_prior(signs, odds):
    problem = small(signs)
    belief = Belief(problem, odds={problem.circuit.connections[0]: odds})
    rng = np.random.default_rng(1)
    crowd = tempering.from_prior(belief, rng, 20_000)
    model_errors = rng.exponential(belief.doubts.model_error, len(crowd.states))
    fits = belief.log_likelihood(*crowd, model_errors)
    weights, found = softmax(fits), posterior.sample(belief, EFFORT, [0])
    plain = weights @ (crowd.states[:, belief.sign_columns] > 0)
    agrees(found, plain, logsumexp(fits) - np.log(len(weights)), np.linalg.norm(weights) / 2)
    scores, eta = slice(belief.first_score, LEVEL), weights @ crowd.states[:, ETA]
    assert found.weights @ found.states[:, scores] ** 2 == pytest.approx(
        weights @ crowd.states[:, scores] ** 2, abs=0.3
    )
    assert found.weights @ found.states[:, ETA] == pytest.approx(eta, rel=0.08)
    level = weights @ crowd.states[:, LEVEL]  # The plain draws give it to about 0.008.
    assert found.mean(found.states[:, LEVEL]) == pytest.approx(level, abs=0.02)
    assert found.weights @ found.model_errors == pytest.approx(weights @ model_errors, abs=0.006)


def test_jumps_keep_the_prior_even_with_a_lopsided_map():
    belief, rng = Belief(small("connection")), np.random.default_rng(0)
    states = belief.draw(rng, 4000)
    column = belief.sign_columns[0]
    lopsided = np.vstack([states[:100], states[(states[:, column] > 0) & (states[:, ETA] < 4)]])
    chart = jumps.chart(belief, lopsided, rng)
    for _ in range(6):
        new, log_factor = jumps.propose(belief, chart, states, rng)
        assert new[:, column].mean() > 0.5
        states = np.where((rng.exponential(size=len(new)) > -log_factor)[:, None], new, states)
    assert states[:, column].mean() == pytest.approx(0, abs=0.05)
    assert states[:, ETA].mean() == pytest.approx(5.5, abs=0.15)


@each_model
def test_a_states_own_counts_act_as_a_wiring_would(signs):
    belief = Belief(small(signs))
    states = belief.draw(np.random.default_rng(0), 20)
    together, circuit = belief.settle(states).motor_drive, belief.problem.circuit
    for state, drives, *counts in zip(states, together, *belief.counts(states), strict=True):
        assert (counts[1] == counts[1].T).all()
        rewired = replace(circuit, wiring=Wiring(circuit.wiring.names, *counts))
        alone = replace(belief.problem, circuit=rewired).settle(state[None, : belief.first_score])
        assert drives == pytest.approx(alone.motor_drive[0], abs=1e-3)


@pytest.mark.slow
@each_model
def test_no_state_breaks_the_limit_on_voltages(signs):
    def extremes(doubts):
        belief = Belief(small(signs), doubts)
        states = posterior.sample(belief, Effort(2, 200, 2, 2), [0]).states
        steady = belief.settle(states)
        # The mean of a circuit that never rests moves with the solver's tolerance.
        v = steady.state[steady.settled][:, :5] + belief.problem.zero_mV
        return np.nanmin(v), np.nanmax(v)

    low, high = extremes(Doubts(voltages_mV=(-80, -32)))
    assert -81 < low < high < -31
    assert extremes(NO_DOUBTS)[1] > -31
    with pytest.raises(InputError, match="check the counts"):
        extremes(Doubts(voltages_mV=(500, 501)))


def test_the_constants_evidence_is_its_integral():
    targets, errors = np.array([0.4, 0.7, 0.6]), np.array([0.05, 0.1, 0.03])

    def density(constant, model_error):
        spread = np.hypot(errors, model_error)
        gaussians = (
            np.exp(-(((targets - constant) / spread) ** 2) / 2) / spread / np.sqrt(2 * np.pi)
        )
        return gaussians.prod() * np.exp(-model_error / 0.05) / 0.05

    def ours(doubts):
        problem = replace(small("neuron"), targets=targets, errors=errors)
        return Belief(problem, doubts).constant_log_evidence

    exact = np.log(integrate.dblquad(density, 0, 2, 0, 1, epsabs=1e-5)[0])
    assert ours(Doubts()) == pytest.approx(exact, abs=3e-3)
    exact = np.log(integrate.quad(density, 0, 1, args=(0,))[0] * 0.05)
    assert ours(NO_DOUBTS) == pytest.approx(exact, abs=1e-3)


def test_the_error_is_that_of_a_mean_of_the_runs():
    runs = [{"log_evidence": 0, "p_excitatory": [p]} for p in (0.2, 0.3, 0.7)]
    found = posterior.Posterior(Belief(small("neuron")), runs)
    assert found.p_error == pytest.approx(stats.sem([0.2, 0.3, 0.7]))
    runs[2]["log_evidence"] = -50
    assert found.p_excitatory == pytest.approx(0.25)


def test_rounds_follow_until_the_error_is_small():
    belief, effort = Belief(small("neuron")), Effort(2, 20, 2, 2, rounds=3)
    counts = [len(posterior.sample(belief, replace(effort, goal=g), [0]).runs) for g in (1, 0)]
    assert counts == [2, 6]


@pytest.mark.parametrize(
    ("goal", "wanted", "runs"), [(0, 0, 4), (0, 7, 8), (0, 99, 12), (1, 99, 2)]
)
def test_further_rounds_follow_while_they_are_worth_it_and_have_a_limit(goal, wanted, runs):
    belief, effort = Belief(small("neuron")), Effort(2, 20, 2, 2, rounds=2, goal=goal)
    found = posterior.sample(
        belief, effort, [0], worth_more=lambda so_far: len(so_far.runs) < wanted
    )
    assert len(found.runs) == runs


def test_workers_and_checkpoints_change_nothing(tmp_path):
    belief, effort = Belief(small("connection")), Effort(3, 40, 2, 2)
    alone = posterior.sample(belief, effort, [5])
    for _ in range(2):
        again = posterior.sample(belief, effort, [5], Executor(2, folder=tmp_path))
        assert (again.states == alone.states).all()
        assert (again.p_excitatory == alone.p_excitatory).all()
    assert (posterior.sample(belief, effort, [6]).states != alone.states).any()
