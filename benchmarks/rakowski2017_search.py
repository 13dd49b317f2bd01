"""One 18-ablation evaluation, alone and within a search, against SciPy's RK45, timed in one run."""

import platform
import time
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.integrate import solve_ivp
from scipy.special import expit

from paper_lib.inference import evolution
from paper_lib.jobs import parallel
from paper_lib.rakowski2017 import kernel, model, reference, setting

AUTHORS_TOLERANCE = 1e-6
RANDOM_SETS, SCIPY_SETS = 2000, 3


def timed(work):
    started = time.perf_counter()
    result = work()
    return time.perf_counter() - started, result


def scipy_drive(eq, a):
    # The matrices are built once for each circuit, as a careful user would.
    p, n, both = model.MEMBRANE, len(a.cells), np.outer(a.cells, a.cells)
    w, g, from_sensor = both * eq.w, both * eq.g, a.sensor * eq.w_sensor
    linear, pull = g - np.diag(p.g_l + from_sensor + g.sum(axis=1)), w * eq.reversal
    drive = a.cells * (p.g_l * p.v_l + eq.x + a.sensor * eq.x_sensor)
    drive += from_sensor * eq.reversal_sensor

    def velocity(_, state):
        v, inner, calcium = state[:n], state[: n - 2], state[n:]
        h = expit(p.gamma * (v - p.theta))
        change = drive + linear @ v + pull @ h - v * (w @ h)
        inward = eq.g_ca * expit(p.gamma_m * (inner - p.theta_m)) ** 2 * (p.v_ca - inner)
        change[:-2] += inward - eq.g_kca * calcium / (p.k_d + calcium) * (inner - p.v_k)
        return np.concatenate([change, p.influx * inward - calcium / p.tau_ca])

    start, tolerance = np.full(2 * n - 2, model.START), AUTHORS_TOLERANCE
    end = solve_ivp(velocity, (0, kernel.HORIZON), start, rtol=tolerance, atol=tolerance).y[:, -1]
    return end[n - 2] - end[n - 1]


def scipy_loop(problem, candidates):
    eq, a = model.equations(problem.circuit, candidates), problem.lesions
    circuits = np.ndindex(len(candidates), len(a.cells))
    return np.array([scipy_drive(*reference.one(eq, a, *circuit)) for circuit in circuits])


def main():
    problem, rng = setting.problem(), np.random.default_rng(0)
    candidates = evolution.decode(problem, rng.random((RANDOM_SETS, len(problem.circuit.unknowns))))
    ours = problem.settle(candidates[:SCIPY_SETS])  # This also compiles.
    print(f"{platform.machine()}, Python {platform.python_version()}; ms for one evaluation")

    seconds, drives = timed(partial(scipy_loop, problem, candidates[:SCIPY_SETS]))
    scipy_ms = 1000 * seconds / SCIPY_SETS
    gap = abs(drives - ours.motor_drive.ravel())[ours.settled.ravel()].max()
    print(f"solve_ivp RK45: {scipy_ms:.0f} ms ({SCIPY_SETS} sets); within {gap:.0e} mV of ours")

    def report(label, seconds, evaluations):
        ms = 1000 * seconds / evaluations
        print(f"{label}: {ms:.2f} ms ({evaluations} sets), {scipy_ms / ms:.0f} x RK45")

    report("random sets, one thread", timed(partial(problem.sed, candidates))[0], RANDOM_SETS)
    for workers in sorted({1, parallel.thread_count(0)}):
        fit, rng = replace(problem, workers=workers), np.random.default_rng(0)
        seconds, found = timed(partial(evolution.search, fit, rng, evolution.Effort()))
        # Polishing's time counts and its evaluations do not, so this overstates the cost of one.
        report(f"whole search, {workers} thread(s)", seconds, found.evaluations)
        print(f"  it took {seconds:.0f} s and reached SED {problem.sed(found.optima)[0]:.2f}")


if __name__ == "__main__":
    main()
