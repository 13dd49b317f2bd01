"""The 8192 x 18 sweep against a loop of scipy.integrate.solve_ivp calls, timed in one run."""

import platform
import resource
import sys
import time
from functools import partial

import numpy as np
from scipy.integrate import solve_ivp

from paper_lib import rakowski2013
from paper_lib.jobs import parallel
from paper_lib.rakowski2013 import model, results, simulate, variants
from paper_lib.rakowski2013.setting import checked

SAMPLE = 300
# Generous to SciPy: its fastest method here, and just long enough for the slowest decay (one time
# constant) to finish. The sweep itself follows each circuit to 1e-6 mV and checks its stability.
METHODS = ("LSODA", "RK45")
DURATION, TOLERANCE = 20.0, 1e-6


def timed(work):
    started = time.perf_counter()
    result = work()
    return time.perf_counter() - started, result


def random_circuits(s, rng):
    for _ in range(SAMPLE):
        removed = variants.REMOVED[rng.integers(len(variants.REMOVED))]
        epsilon = model.epsilon(s.circuit, rng.choice(results.POLARITIES), removed)
        yield epsilon, model.inputs(s.circuit, s.p, rng.choice(results.INPUT_PATTERNS))


def scipy_drive(eq, epsilon, x, rest, method):
    # The matrices are built once for each circuit, as a careful user would.
    free = epsilon**2 * ~eq.clamped
    gap = eq.g * epsilon**2
    linear = free[:, None] * (gap - np.diag(eq.leak + gap.sum(axis=1)))
    weights, drive = free[:, None] * eq.w * epsilon, free * x

    def velocity(_, v):
        return linear @ v + weights @ model.release(v, eq.gamma, eq.theta) + drive

    v = solve_ivp(velocity, (0, DURATION), rest, method, rtol=TOLERANCE, atol=TOLERANCE).y[:, -1]
    return v[-2] - v[-1]


def scipy_loop(eq, circuits, rest, method):
    return np.array([scipy_drive(eq, epsilon, x, rest, method) for epsilon, x in circuits])


def main():
    s, total = (
        checked({}),
        len(results.POLARITIES) * len(results.INPUT_PATTERNS) * len(variants.REMOVED),
    )
    eq, rest = model.equations(s.circuit, s.p), model.starting_voltages(s.circuit, s.p)
    circuits = list(random_circuits(s, np.random.default_rng(0)))
    v, _ = simulate.settle(eq, *np.transpose(circuits, (1, 0, 2)), rest)  # This also compiles.
    print(f"{platform.machine()}, Python {platform.python_version()}, {total} circuits")

    loops = {}
    for method, sample in zip(METHODS, (SAMPLE, SAMPLE // 10), strict=True):
        seconds, drives = timed(partial(scipy_loop, eq, circuits[:sample], rest, method))
        loops[method] = seconds / sample * total
        gap = abs(drives - (v[:sample, -2] - v[:sample, -1])).max()
        print(
            f"solve_ivp {method}: {loops[method]:.0f} s, scaled from {sample} circuits; "
            f"Ef - Eb within {gap:.0e} mV of ours"
        )
    for workers in sorted({1, parallel.thread_count(0)}):
        times = [timed(partial(rakowski2013.sweep, workers=workers))[0] for _ in range(5)]
        ratios = ", ".join(f"{t / np.median(times):.0f} x {name}" for name, t in loops.items())
        print(f"sweep, {workers} thread(s): {np.median(times):.2f} s (median of 5): {ratios}")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"peak memory: {peak / (2**20 if sys.platform == 'darwin' else 2**10):.0f} MB")


if __name__ == "__main__":
    main()
