"""The fast solver, held to SciPy and to what must be true of any steady state."""

from dataclasses import replace

import numpy as np
import pytest

from paper_lib import locomotion
from paper_lib.inference import evolution
from paper_lib.rakowski2013 import kernel, model, problem, reference, results, simulate, variants
from paper_lib.rakowski2013.setting import checked, signs_of
from paper_lib.wiring import Wiring


def solve_both_ways(eq, epsilon, x, start):
    rows = np.broadcast_arrays(np.atleast_2d(epsilon), x, start)
    return *simulate.settle(eq, *rows), *reference.steady_states(eq, *rows)


def random_circuit(rng, neurons):
    size = neurons + 2
    synapses = rng.exponential(3, (size, size)) * (rng.random((size, size)) < 0.5)
    gaps = np.triu(rng.exponential(3, (size, size)) * (rng.random((size, size)) < 0.3), 1)
    names = (*(f"N{i}" for i in range(neurons)), "Ef", "Eb")
    return model.Circuit(Wiring(names, synapses, gaps + gaps.T), clamped=("N0",))


def fitting(count):
    """The paper's data as a problem, and random candidates that each have their own numbers."""
    circuit = problem.Circuit(**vars(checked({}).circuit))
    data, ablations = (
        locomotion.ablations(),
        dict(zip(variants.ABLATIONS, variants.REMOVED, strict=True)),
    )
    made = problem.Problem(
        circuit, ablations, data.forward_fraction.to_numpy(), np.linspace(0.1, 0.02, 18)
    )
    genomes = np.random.default_rng(0).random((count, len(circuit.unknowns)))
    return made, evolution.decode(made, genomes)


def pair(w):
    """Two cells with no gap junctions, coupled by `w` in mV."""
    return model.Equations(np.array(w), np.zeros((2, 2)), np.ones(2), np.zeros(2, bool), 0.15, 45.0)


@pytest.mark.slow
@pytest.mark.parametrize("variant", variants.VARIANTS)
@pytest.mark.parametrize("changes", [{}, {"q_s": 0.4, "q_e": 0.3, "sigma": 12}])
def test_matches_scipy_on_the_papers_circuit(variant, changes):
    s, rng = checked({"variant": variant, **changes}), np.random.default_rng(1)
    eq, epsilon, _ = s.circuits(results.POLARITIES)
    epsilon = rng.choice(epsilon.reshape(-1, 9), 25)
    x = model.inputs(s.circuit, s.p, rng.choice(results.INPUT_PATTERNS, 25))
    rest = model.starting_voltages(s.circuit, s.p)
    fast, settled, slow, scipy_settled = solve_both_ways(eq, epsilon, x, rest)
    assert (settled == scipy_settled).all()
    np.testing.assert_allclose(fast[settled], slow[settled], atol=1e-4)


@pytest.mark.parametrize("q_s", [0.1, 0.3])
def test_matches_scipy_on_the_all_excitatory_circuit(q_s):
    s = checked({"q_s": q_s, "sigma": 12, "strong_input": "AVA+AVB+AVD+AVE"})
    eq, epsilon, x = s.circuits(signs_of(128))
    fast, settled, slow, _ = solve_both_ways(
        eq, epsilon, x, model.starting_voltages(s.circuit, s.p)
    )
    assert settled.all()
    assert fast.max() > 200, "no circuit ran away, so this would not test the hard case"
    np.testing.assert_allclose(fast, slow, atol=1e-4)


@pytest.mark.parametrize("neurons", [1, 3, 12, 25])
def test_matches_scipy_on_circuits_of_other_sizes(neurons):
    rng, p = np.random.default_rng(neurons), model.Parameters()
    circuit = random_circuit(rng, neurons)
    epsilon = model.epsilon(circuit, rng.choice([-1, -1, 0, 1], (6, neurons)))
    x = model.inputs(circuit, p, rng.integers(0, 2, (6, neurons - 1)))
    eq, rest = model.equations(circuit, p), model.starting_voltages(circuit, p)
    fast, settled, slow, scipy_settled = solve_both_ways(eq, epsilon, x, rest)
    assert settled.any()
    assert (settled == scipy_settled).all()
    np.testing.assert_allclose(fast[settled], slow[settled], atol=1e-4)


def test_an_oscillation_is_flagged_and_averaged():
    s = checked({"q_s": 0.3})
    eq, epsilon, x = s.circuits(signs_of(107))
    rest = model.starting_voltages(s.circuit, s.p)
    fast, settled, slow, scipy_settled = solve_both_ways(eq, epsilon[0], x, rest)
    assert not settled[0]
    assert not scipy_settled[0]
    np.testing.assert_allclose(fast, slow, rtol=0.01, atol=0.5)


def test_of_two_stable_states_it_finds_the_one_that_the_start_leads_to():
    starts = np.array([[0.0, 0.0], [60.0, 60.0]])
    fast, settled, slow, _ = solve_both_ways(
        pair([[0, 100.0], [100.0, 0]]), np.ones(2), 2.0, starts
    )
    assert settled.all()
    assert fast[0, 0] < 3 < 100 < fast[1, 0]
    np.testing.assert_allclose(fast, slow, atol=1e-4)


def test_balance_on_a_saddle_does_not_count_as_settled():
    rivals = pair([[0, 100.0], [100.0, 0]])
    inputs = np.array([[95.0, 95.0], [95.0, 95.0001]])
    v, settled = simulate.settle(rivals, -np.ones(2), inputs, np.zeros(2))
    assert list(settled) == [False, True]
    assert v[1, 1] - v[1, 0] > 90


def test_stability_agrees_with_eigenvalues():
    rng, verdicts = np.random.default_rng(2), []
    for _ in range(30):
        w, leak, v = rng.normal(0, 90, (8, 8)), rng.uniform(1, 9, 8), rng.normal(45, 10, (10, 8))
        eq = model.Equations(w, np.zeros((8, 8)), leak, np.zeros(8, bool), 0.15, 45.0)
        epsilon, jobs = rng.choice([-1, 0, 1], v.shape), np.c_[range(10), range(10)]
        fast = kernel.solver(eq, epsilon, 0 * v, v, epsilon != 0).is_stable(jobs, v)
        for signs, release, verdict in zip(epsilon, model.release(v, 0.15, 45), fast, strict=True):
            jacobian = w * signs * 0.15 * release * (1 - release) - np.diag(leak)
            verdicts.append(np.linalg.eigvals(jacobian[signs != 0][:, signs != 0]).real.max() < 0)
            assert verdict == verdicts[-1]
    assert 50 < sum(verdicts) < 250


def test_every_settled_state_is_a_root_of_the_equations():
    s = checked({"q_s": 0.2, "sigma": 12})
    eq, epsilon, x = s.circuits(results.POLARITIES)
    epsilon = epsilon.reshape(-1, 9)
    v, settled = simulate.settle(eq, epsilon, x, model.starting_voltages(s.circuit, s.p))
    assert settled.mean() > 0.9
    assert abs(model.velocity(eq, epsilon, x, v)[settled]).max() < 2 * kernel.RULES.at_rest


@pytest.mark.parametrize("seed", range(3))
def test_sharing_duplicate_circuits_changes_nothing(seed):
    rng, p = np.random.default_rng(seed), model.Parameters()
    circuit, ablations = random_circuit(rng, 4), [(), ("N0",), ("N1", "N3")]
    signs, patterns = model.polarities(4), model.binary_patterns(3)
    drives, _ = simulate.motor_drives(circuit, p, signs, patterns, ablations)
    eq, rest = model.equations(circuit, p), model.starting_voltages(circuit, p)
    for (i, j, k), drive in np.ndenumerate(drives):
        epsilon = model.epsilon(circuit, signs[i], ablations[k])
        (v,), _ = simulate.settle(eq, epsilon, model.inputs(circuit, p, patterns[j]), rest)
        assert drive == v[-2] - v[-1]


def test_candidates_with_their_own_numbers_match_scipy():
    fit, candidates = fitting(18)
    steady, circuit = fit.settle(candidates), fit.circuit
    for k, candidate in enumerate(candidates):
        p = model.Parameters(**dict(zip(problem.RANGES, candidate, strict=False)))
        epsilon = model.epsilon(circuit, candidate[-7:], variants.REMOVED[k])
        x, rest = model.inputs(circuit, p, candidate[6:-7] > 0), model.starting_voltages(circuit, p)
        (v,), (settled,) = reference.steady_states(
            model.equations(circuit, p), epsilon[None], x[None], rest[None]
        )
        assert settled == steady.settled[k, k]
        rtol, atol = (0, 1e-4) if settled else (0.01, 0.5)
        v[epsilon == 0] = np.nan
        np.testing.assert_allclose(steady.state[k, k], v[1:], rtol, atol)


def test_candidates_do_not_depend_on_their_neighbours_and_a_race_loses_no_winner():
    fit, candidates = fitting(300)
    together, sed = fit.residuals(candidates), fit.sed(candidates)
    assert not fit.settle(candidates).settled.all(), "long jobs have to mix with short ones"
    np.testing.assert_array_equal(together[::-1], fit.residuals(candidates[::-1]))
    np.testing.assert_array_equal(together[7:8], fit.residuals(candidates[7:8]))
    np.testing.assert_array_equal(together, replace(fit, workers=3).residuals(candidates))
    bound = np.where(np.arange(300) % 3, np.random.default_rng(0).permutation(sed), sed)
    raced = fit.sed(candidates, bound=bound)
    np.testing.assert_array_equal(raced, np.where(sed <= bound, sed, np.inf))
    assert np.isnan(fit.residuals(candidates, bound=6.0)).mean() > 0.8


def test_a_sweep_is_the_same_on_any_number_of_workers():
    assert results.sweep(workers=1).equals(results.sweep(workers=3))


@pytest.mark.parametrize(
    "corner",
    [
        {"q_s": 2, "q_e": 0, "sigma": 100, "kappa": 2, "eta": 0.001},
        {"q_s": 2, "q_e": 2, "theta": 0},
        {"q_s": 0, "q_e": 0, "sigma": 0, "theta": 200, "eta": 100},
    ],
)
def test_the_corners_of_the_allowed_ranges_give_numbers(corner):
    assert np.isfinite(results.rank_polarities(**corner).ed).all()
