"""Follow many small circuits from their starting voltages to wherever they settle.

Each circuit obeys dv/dt = drive - A v + W H(v), with time in membrane time constants. Strong gap
junctions make that stiff, so the stepper is a linearly implicit Rosenbrock method (RODAS3: third
order, with a second-order error estimate). It follows the real trajectory, and so ends in the right
basin when there are several; near rest its steps grow until they act like Newton's method.

`reference.steady_states` is the SciPy twin. All compiled code stays in this one file, because
Numba's cache does not notice edits to a function in another.
"""

import math
from typing import Any

import numpy as np

from paper_lib.solver import compiling

HORIZON = 100.0  # A circuit still moving after this many time constants has not settled,
CREEPING = 1e-2  # unless it is slower than this (mV per time constant),
LONG_HORIZON = 1000.0  # in which case it gets this long to finish.
AT_REST = 1e-6  # mV per time constant

_TOLERANCE = 1e-3  # Local error, relative to |v| + _VOLTAGE_SCALE
_VOLTAGE_SCALE = 5.0  # mV, about the width of the synaptic sigmoid
_LONGEST_STEP = 2.5
_SETTLED, _MOVING, _UNSTABLE = range(3)

_FASTMATH = {"contract", "arcp"}
_compiled = compiling.kernel(fastmath=_FASTMATH)
# Without wrappers for Python to call, the helpers compile sooner.
_NO_WRAPPERS: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_inlined = compiling.kernel(forceinline=True, fastmath=_FASTMATH, **_NO_WRAPPERS)


@_inlined
def _velocity(
    a: np.ndarray,
    w: np.ndarray,
    drive: np.ndarray,
    gamma: float,
    theta: float,
    v: np.ndarray,
    release: np.ndarray,
    out: np.ndarray,
) -> None:
    """Write H(v) to `release` and dv/dt to `out`."""
    for j in range(len(v)):
        release[j] = 1 / (1 + math.exp(min(gamma * (theta - v[j]), 200.0)))
    for i in range(len(v)):
        total = drive[i]
        for j in range(len(v)):
            total += w[i, j] * release[j] - a[i, j] * v[j]
        out[i] = total


@_inlined
def _factorise(
    a: np.ndarray, w: np.ndarray, gamma: float, release: np.ndarray, shift: float, lu: np.ndarray
) -> None:
    """LU factors of shift * I - Jacobian, with the pivots stored as reciprocals.

    No row exchanges: a bad pivot spoils the step, and the shorter retry is diagonally dominant.
    """
    n = len(release)
    for j in range(n):
        slope = gamma * release[j] * (1 - release[j])
        for i in range(n):
            lu[i, j] = a[i, j] - w[i, j] * slope
        lu[j, j] += shift
    for k in range(n):
        lu[k, k] = 1 / lu[k, k]
        for i in range(k + 1, n):
            factor = lu[i, k] * lu[k, k]
            lu[i, k] = factor
            if factor != 0:
                for j in range(np.uint64(k + 1), np.uint64(n)):
                    lu[i, j] -= factor * lu[k, j]


@_inlined
def _solve(lu: np.ndarray, x: np.ndarray) -> None:
    n = len(x)
    for i in range(n):
        total = x[i]
        for j in range(i):
            total -= lu[i, j] * x[j]
        x[i] = total
    for done in range(n):
        row = np.uint64(n - 1 - done)
        total = x[row]
        for back in range(done):
            column = np.uint64(n - 1 - back)
            total -= lu[row, column] * x[column]
        x[row] = total * lu[row, row]


@_compiled
def _is_stable(a: np.ndarray, w: np.ndarray, gamma: float, release: np.ndarray) -> bool:
    """Whether every eigenvalue of the Jacobian J has a negative real part.

    That holds exactly when the powers of (s - J)^-1 (s + J) shrink, and a few squarings are much
    cheaper than an eigenvalue routine.
    """
    n, s = len(release), 5.0
    power, square, column = np.empty((n, n)), np.empty((n, n)), np.empty(n)
    _factorise(a, w, gamma, release, s, square)
    for j in range(n):
        for i in range(n):
            column[i] = 2 * s if i == j else 0.0
        _solve(square, column)
        column[j] -= 1
        for i in range(n):
            power[j, i] = column[i]
    for _ in range(24):
        size = 0.0
        for i in range(n):
            for j in range(n):
                total = 0.0
                for k in range(n):
                    total += power[i, k] * power[k, j]
                square[i, j] = total
                size += total * total
        if not 1 <= size < 1e100:
            return size < 1
        power, square = square, power
    return False


@_compiled
def _follow(
    a: np.ndarray,
    w: np.ndarray,
    drive: np.ndarray,
    gamma: float,
    theta: float,
    v: np.ndarray,
    tolerance: float,
) -> int:
    """Replace the start `v` by the point of rest or, failing that, by the time average."""
    n = len(v)
    lu, vectors = np.empty((n, n)), np.zeros((9, n))
    speed, release, trial, trial_release = vectors[0], vectors[1], vectors[2], vectors[3]
    k1, k2, k3, k4, mean = vectors[4], vectors[5], vectors[6], vectors[7], vectors[8]
    t, end, h, weight = 0.0, HORIZON, 0.02, 0.0
    _velocity(a, w, drive, gamma, theta, v, release, speed)
    while t < end and h > 1e-12:
        _factorise(a, w, gamma, release, 2 / h, lu)
        for i in range(n):
            k1[i] = speed[i]
        _solve(lu, k1)
        for i in range(n):
            k2[i] = speed[i] + 4 * k1[i] / h
            trial[i] = v[i] + 2 * k1[i]
        _solve(lu, k2)
        _velocity(a, w, drive, gamma, theta, trial, trial_release, k3)
        for i in range(n):
            k3[i] += (k1[i] - k2[i]) / h
        _solve(lu, k3)
        for i in range(n):
            trial[i] += k3[i]
        _velocity(a, w, drive, gamma, theta, trial, trial_release, k4)
        for i in range(n):
            k4[i] += (k1[i] - k2[i] - 8 / 3 * k3[i]) / h
        _solve(lu, k4)

        error = 1e-12
        for i in range(n):
            error += (k4[i] / (tolerance * (abs(v[i]) + _VOLTAGE_SCALE))) ** 2
        if error <= 1:
            # A Hann window over the second half, so that a part cycle hardly biases the mean.
            phase = 2 * (t + h / 2) / HORIZON - 1
            share = h * math.sin(math.pi * phase) ** 2 if 0 < phase < 1 else 0.0
            weight += share
            for i in range(n):
                moved = trial[i] + k4[i]
                mean[i] += share * (v[i] + moved) / 2
                v[i] = moved
            t += h
            _velocity(a, w, drive, gamma, theta, v, release, speed)
            fastest = 0.0
            for i in range(n):
                fastest = max(fastest, abs(speed[i]))
            if fastest < AT_REST:
                return _SETTLED if _is_stable(a, w, gamma, release) else _UNSTABLE
            if t >= HORIZON and fastest < CREEPING:
                end = LONG_HORIZON
        # Written so that an error of NaN shortens the step.
        h = min(h * (min(0.9 * error ** (-1 / 6), 5.0) if error < 1e4 else 0.2), _LONGEST_STEP)
    for i in range(n):
        v[i] = mean[i] / weight
    return _MOVING


@_compiled
def steady_states(
    w: np.ndarray,
    g: np.ndarray,
    leak: np.ndarray,
    clamped: np.ndarray,
    gamma: float,
    theta: float,
    epsilon: np.ndarray,
    x: np.ndarray,
    start: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Final voltages (circuit, cell) in mV, and whether each circuit settled.

    The first six arguments are the fields of `model.Equations`. The rest have a row for each
    circuit: signs (0 for an ablated cell), inputs and starting voltages. Clamped and ablated cells
    stay at their start.
    """
    circuits, cells = epsilon.shape
    final, settled = start.copy(), np.empty(circuits, np.bool_)
    free = np.empty(cells, np.int64)
    for c in range(circuits):
        n = 0
        for i in range(cells):
            if epsilon[c, i] != 0 and not clamped[i]:
                free[n] = i
                n += 1
        a, signed, drive, v = np.empty((n, n)), np.empty((n, n)), np.empty(n), np.empty(n)
        for row in range(n):
            i = free[row]
            for column in range(n):
                a[row, column] = -g[i, free[column]]
                signed[row, column] = epsilon[c, free[column]] * w[i, free[column]]
            a[row, row] += leak[i]
            drive[row] = x[c, i]
            for j in range(cells):
                if epsilon[c, j] != 0:
                    a[row, row] += g[i, j]
                    if clamped[j]:
                        release = 1 / (1 + math.exp(min(gamma * (theta - start[c, j]), 200.0)))
                        drive[row] += epsilon[c, j] * w[i, j] * release + g[i, j] * start[c, j]
        # An implicit method can come to rest on an unstable point that the true path only passes.
        for tolerance in (_TOLERANCE, _TOLERANCE**3):
            for row in range(n):
                v[row] = start[c, free[row]]
            outcome = _follow(a, signed, drive, gamma, theta, v, tolerance)
            if outcome != _UNSTABLE:
                break
        settled[c] = outcome == _SETTLED
        for row in range(n):
            final[c, free[row]] = v[row]
    return final, settled
