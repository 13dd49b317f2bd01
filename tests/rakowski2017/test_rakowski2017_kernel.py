"""The fast solver, held to SciPy and to what must be true of any steady state."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import root

from paper_lib.inference import evolution
from paper_lib.rakowski2017 import dynamics, kernel, model, reference, setting, simulate
from paper_lib.rakowski2017.problem import Problem
from paper_lib.wiring import Wiring

PAPER = setting.problem()


def random_candidates(problem, count, seed=0):
    genomes = np.random.default_rng(seed).random((count, len(problem.circuit.unknowns)))
    return evolution.decode(problem, genomes)


def assert_matches_scipy(problem, candidates, circuits):
    eq, fast = model.equations(problem.circuit, candidates), problem.settle(candidates)
    for circuit in map(tuple, circuits):
        one_eq, a = reference.one(eq, problem.lesions, *circuit)
        state, settled = reference.steady_state(one_eq, a)
        assert settled == fast.settled[circuit]
        state[np.r_[a.cells, a.cells[:-2]] == 0] = np.nan
        rtol, atol = (0, 1e-3) if settled else (0.01, 0.05)
        np.testing.assert_allclose(fast.state[circuit], state, rtol, atol)


@pytest.mark.slow
@pytest.mark.parametrize("cutoff", [0.75, 0])
def test_matches_scipy_on_random_circuits(cutoff):
    problem = setting.problem(cutoff=cutoff)
    assert_matches_scipy(problem, random_candidates(problem, 18), [(k, k) for k in range(18)])


@pytest.mark.slow
def test_matches_scipy_where_circuits_oscillate_or_run_away():
    candidates = random_candidates(PAPER, 500)
    steady = PAPER.settle(candidates)
    runaway = np.isnan(steady.motor_drive)
    assert runaway.any()
    restless = np.argwhere(~steady.settled & ~runaway)[::100][:4]
    assert len(restless) == 4
    assert_matches_scipy(PAPER, candidates, [*restless, *np.argwhere(runaway)[:2]])
    assert np.isinf(PAPER.sed(candidates[runaway.any(axis=1)])).all()


@pytest.mark.slow
@pytest.mark.parametrize("sensor", [None, "N2"])
def test_matches_scipy_on_a_circuit_of_another_size(sensor):
    # Five cells move either way, so that the kernel compiles once. The sensor has gap junctions.
    rng, size = np.random.default_rng(1), 5 + bool(sensor)
    synapses, gaps = rng.exponential(3, (2, size, size)) * (1 - np.eye(size))
    names = (*(f"N{i}" for i in range(size - 2)), "Ef", "Eb")
    circuit = model.Circuit(Wiring(names, synapses, (gaps + gaps.T) / 4), sensor)
    problem = Problem(circuit, {"WT": (), "a": ("N0",), "b": ("N1", "N2")}, *np.ones((2, 3)))
    assert_matches_scipy(problem, random_candidates(problem, 3), np.ndindex(3, 3))


def test_stability_matches_the_eigenvalues():
    candidates, a = random_candidates(PAPER, 60), PAPER.lesions
    eq, jobs = model.equations(PAPER.circuit, candidates), np.c_[range(60), np.arange(60) % 18]
    rng = np.random.default_rng(0)
    states = np.dstack([rng.uniform(-60, -20, (60, 18, 8)), rng.uniform(0, 40, (60, 18, 6))])
    fast = kernel.solver(eq, a).is_stable(jobs, states[*jobs.T])
    growth = [reference.eigenvalues(*reference.one(eq, a, *j), states[*j]).real.max() for j in jobs]
    assert 10 < fast.sum() < 50, "both verdicts have to occur"
    assert list(fast) == [rate < 0 for rate in growth]


def test_an_unstable_point_of_rest_is_not_called_settled():
    s, gone = setting.checked({}), ("AVB", "DVA", "PVC")
    lesions = model.lesions(PAPER.circuit, [gone])
    eq, a = reference.one(s.eq, lesions, 0, 0)
    guess = np.r_[-51, 0, -41, -32, 0, 0, -51, -51, 0.4, 0, 3, 18, 0, 0]
    point = root(lambda y: model.velocity(eq, a, y) - (guess == 0) * y, guess, tol=1e-13).x
    assert abs(model.velocity(eq, a, point)).max() < 1e-10, "the stepper will see no motion"
    assert reference.eigenvalues(eq, a, point).real.max() > 0
    assert not simulate.settle(s.eq, lesions, start=point).settled.any()


def test_the_published_optimum_oscillates_about_an_unstable_point():
    swing = dynamics.time_course("AVB+DVA+PVC", 3000).AVE.loc[1500:]
    assert (round(swing.min()), round(swing.max())) == (-60, 14)
    assert dynamics.point_of_rest("AVB+DVA+PVC").growth > 0 > dynamics.point_of_rest("WT").growth


def test_currents_cancel_wherever_a_circuit_settles():
    candidates = random_candidates(PAPER, 200, seed=2)
    steady, eq = PAPER.settle(candidates), model.equations(PAPER.circuit, candidates)
    by_ablation = model.Equations(*(array[:, None] for array in eq))
    speed = model.velocity(by_ablation, PAPER.lesions, np.nan_to_num(steady.state))
    assert steady.settled.mean() > 0.9
    assert abs(speed[steady.settled]).max() < 1e-6


def test_a_result_does_not_depend_on_its_neighbours_or_the_workers():
    candidates = random_candidates(PAPER, 50)
    together = PAPER.residuals(candidates)
    np.testing.assert_array_equal(together[::-1], PAPER.residuals(candidates[::-1]))
    np.testing.assert_array_equal(together[7:8], PAPER.residuals(candidates[7:8]))
    np.testing.assert_array_equal(together, replace(PAPER, workers=3).residuals(candidates))


def test_dropping_beaten_candidates_saves_work_and_loses_no_winner():
    candidates = random_candidates(PAPER, 300)
    sed = PAPER.sed(candidates)
    bound = np.where(np.arange(300) % 3, np.random.default_rng(0).permutation(sed), sed)
    np.testing.assert_array_equal(
        PAPER.sed(candidates, bound=bound), np.where(sed <= bound, sed, np.inf)
    )
    assert np.isnan(PAPER.residuals(candidates, bound=6.0)).mean() > 0.8
