"""Follow many circuits from their start to wherever they settle, eight at a time.

Synapses act within a fraction of a millisecond and calcium over 150 ms, so the stepper is a
linearly implicit Rosenbrock method (RODAS3). Each lane has its own circuit and step size, and takes
the next circuit as soon as it is done. `reference` has the SciPy twins.
"""

import math
from typing import NamedTuple

import numpy as np

from paper_lib.rakowski2017.model import Equations, Lesions, Membrane
from paper_lib.solver import compiling, lanes
from paper_lib.solver.lanes import (
    Block,
    Grid,
    Lanes,
    every,
    helper,
    if_less,
    inlined,
    larger,
    smaller,
)

HORIZON = 3000.0  # ms. A circuit still moving by then has not settled,
CREEPING = 1e-3  # unless it is slower than this (mV/ms or µM/ms),
LONG_HORIZON = 30000.0  # in which case it gets this long to finish.
PENDING, SETTLED, MOVING, DIVERGED = range(4)

_STATE_SCALE = 10.0  # The local error is relative to this (mV or µM) plus the variable's size.
_REST_PER_TOLERANCE = 1e-3  # 1/ms
_FIRST_STEP, _SHORTEST_STEP, _LONGEST_STEP = 0.05, 1e-7, 300.0

_T, _STEP, _WEIGHT, _FASTEST = range(4)  # entries of the clock


class Race(NamedTuple):
    """What the kernel needs to give up on a candidate whose SED has passed its `bound`."""

    eta: np.ndarray
    bound: np.ndarray
    targets: np.ndarray
    errors: np.ndarray


def workspace(cells: int) -> np.ndarray:
    """A lane's circuit obeys dv/dt = drive - linear v - (w H) v + pull H + the ionic currents."""
    size = 2 * cells - 2
    shapes = {
        "linear w pull lu": (cells, cells),
        "drive release": (cells,),
        "g_ca g_kca gate v_by_ca ca_by_v": (cells - 2,),
        "y trial k1 k2 k3 k4 total": (size,),
        "power square": (size, size),
        "clock": (4,),
    }
    return lanes.block(**{name: shape for row, shape in shapes.items() for name in row.split()})


@helper
def _load(
    eq: Equations, a: Lesions, p: Membrane, c: int, ablation: int, s: Block, lane: int
) -> None:
    """Put the coefficients of one candidate under one ablation into a lane."""
    present, sensor, n = a.cells[ablation], a.sensor[ablation], len(s.drive)
    w, reversal, g = eq.w[c], eq.reversal[c], eq.g[c]
    for i in range(n):
        w_sensor, g_sensor = sensor * eq.w_sensor[c, i], sensor * eq.g_sensor[c, i]
        leak = p.g_l + w_sensor + g_sensor
        for j in range(n):
            both = present[i] * present[j]
            gap, synapse = both * g[i, j], both * w[i, j]
            leak += gap
            s.linear[i, j, lane], s.w[i, j, lane] = -gap, synapse
            s.pull[i, j, lane] = synapse * reversal[i, j]
        s.linear[i, i, lane] += leak
        pull = p.g_l * p.v_l + w_sensor * eq.reversal_sensor[c, i] + g_sensor * eq.v_sensor[c]
        s.drive[i, lane] = present[i] * (pull + eq.x[c, i] + sensor * eq.x_sensor[c, i])
    for i in range(n - 2):
        s.g_ca[i, lane], s.g_kca[i, lane] = present[i] * eq.g_ca[c], present[i] * eq.g_kca[c]


@helper
def _velocity(s: Block, p: Membrane, y: Grid, out: Grid) -> None:
    n = len(s.drive)
    for i in range(n):
        s.release[i] = 1.0 / (1.0 + lanes.exp((p.theta - y[i]) * p.gamma))
    for i in range(n - 2):
        s.gate[i] = 1.0 / (1.0 + lanes.exp((p.theta_m - y[i]) * p.gamma_m))
    for i in range(n):
        linear, opened, pull = every(0.0), every(0.0), s.drive[i]
        for j in range(n):
            linear += s.linear[i, j] * y[j]
            opened += s.w[i, j] * s.release[j]
            pull += s.pull[i, j] * s.release[j]
        out[i] = pull - linear - opened * y[i]
    for i in range(n - 2):
        calcium, inward = y[n + i], s.g_ca[i] * s.gate[i] * s.gate[i] * (p.v_ca - y[i])
        out[i] += inward - s.g_kca[i] * calcium / (calcium + p.k_d) * (y[i] - p.v_k)
        out[n + i] = inward * p.influx - calcium * (1 / p.tau_ca)


@helper
def _factorise(s: Block, p: Membrane, shift: Lanes) -> Lanes:
    """LU factors of shift * I - Jacobian, with calcium eliminated. Returns 1 / calcium's pivot.

    `_velocity` must have been called at `y` last. No row exchanges: a bad pivot spoils the step,
    and the shorter retry is diagonally dominant.
    """
    n, inverse, lu = len(s.drive), 1.0 / (shift + 1 / p.tau_ca), s.lu
    for j in range(n):
        s.trial[j] = s.release[j] * (1.0 - s.release[j]) * p.gamma
    for i in range(n):
        v, diagonal = s.y[i], shift
        for j in range(n):
            lu[i, j] = s.linear[i, j] + (s.w[i, j] * v - s.pull[i, j]) * s.trial[j]
            diagonal += s.w[i, j] * s.release[j]
        lu[i, i] += diagonal
    for i in range(n - 2):
        v, calcium, gate = s.y[i], s.y[n + i], s.gate[i]
        slope = s.g_ca[i] * gate * gate * ((p.v_ca - v) * (1.0 - gate) * (2 * p.gamma_m) - 1.0)
        share = 1.0 / (calcium + p.k_d)
        s.v_by_ca[i] = s.g_kca[i] * p.k_d * share * share * (p.v_k - v) * inverse
        s.ca_by_v[i] = slope * p.influx
        lu[i, i] += s.g_kca[i] * calcium * share - slope - s.v_by_ca[i] * s.ca_by_v[i]
    for k in range(n):
        lu[k, k] = pivot = 1.0 / lu[k, k]
        for i in range(k + 1, n):
            lu[i, k] = factor = lu[i, k] * pivot
            for j in range(k + 1, n):
                lu[i, j] -= factor * lu[k, j]
    return inverse


@helper
def _solve(s: Block, inverse: Lanes, x: Grid) -> None:
    """Divide `x` by the matrix that `_factorise` took apart."""
    n = len(s.drive)
    for i in range(n - 2):
        x[i] += s.v_by_ca[i] * x[n + i]
    for i in range(n):
        total = x[i]
        for j in range(i):
            total -= s.lu[i, j] * x[j]
        x[i] = total
    for i in range(n - 1, -1, -1):
        total = x[i]
        for j in range(n - 1, i, -1):
            total -= s.lu[i, j] * x[j]
        x[i] = total * s.lu[i, i]
    for i in range(n - 2):
        x[n + i] = (x[n + i] + s.ca_by_v[i] * x[i]) * inverse


@helper
def _step(s: Block, p: Membrane, tolerance: float) -> None:
    """Try one step in every lane, and keep it where its error is small enough."""
    y, trial, k1, k2, k3, k4, h = s.y, s.trial, s.k1, s.k2, s.k3, s.k4, s.clock[_STEP]
    size, rate, fastest = len(y), 1.0 / h, every(0.0)
    _velocity(s, p, y, k1)
    inverse = _factorise(s, p, 2.0 * rate)
    for i in range(size):
        k2[i], fastest = k1[i], larger(fastest, lanes.magnitude(k1[i]))
    _solve(s, inverse, k1)
    for i in range(size):
        k2[i] += 4.0 * rate * k1[i]
        trial[i] = y[i] + 2.0 * k1[i]
    _solve(s, inverse, k2)
    _velocity(s, p, trial, k3)
    for i in range(size):
        k3[i] += (k1[i] - k2[i]) * rate
    _solve(s, inverse, k3)
    for i in range(size):
        trial[i] += k3[i]
    _velocity(s, p, trial, k4)
    for i in range(size):
        k4[i] += (k1[i] - k2[i] - 8 / 3 * k3[i]) * rate
    _solve(s, inverse, k4)

    error = every(1e-12)
    for i in range(size):
        part = k4[i] / ((lanes.magnitude(y[i]) + _STATE_SCALE) * tolerance)
        error += part * part
    error = smaller(error, every(1e4))  # Also where it is NaN.
    taken = if_less(error, 1.0, h, 0.0)
    # A smooth window over the second half, so that a part cycle hardly biases the mean.
    phase = (s.clock[_T] + 0.5 * h) * (2 / HORIZON) - 1.0
    window = larger(phase * (1.0 - phase), every(0.0))
    share = taken * window * window
    for i in range(size):
        moved = if_less(error, 1.0, trial[i] + k4[i], y[i])
        s.total[i] += share * 0.5 * (y[i] + moved)
        y[i] = moved
    root = lanes.sqrt(lanes.sqrt(lanes.sqrt(error)))
    growth = smaller(0.9 / (root * lanes.sqrt(root)), every(5.0))  # Nearly error^(-1/6)
    s.clock[_STEP], s.clock[_FASTEST] = smaller(h * growth, every(_LONGEST_STEP)), fastest
    s.clock[_T] += taken
    s.clock[_WEIGHT] += share


@inlined
def _outcome(s: Block, lane: int, tolerance: float) -> int:
    """How a lane's circuit has ended, or PENDING while it has not."""
    t, fastest = s.clock[_T, lane], s.clock[_FASTEST, lane]
    if fastest < tolerance * _REST_PER_TOLERANCE:
        return SETTLED
    if t >= LONG_HORIZON or (t >= HORIZON and fastest > CREEPING):
        return MOVING
    return DIVERGED if s.clock[_STEP, lane] < _SHORTEST_STEP else PENDING


@compiling.kernel()
def follow(
    eq: Equations,
    a: Lesions,
    p: Membrane,
    race: Race,
    jobs: np.ndarray,
    tolerance: float,
    states: np.ndarray,
    outcomes: np.ndarray,
    space: np.ndarray,
    _stamp: int = lanes.STAMP,
) -> np.ndarray:
    """For each (candidate, ablation) in `jobs`, replace the start in `states` by the point of rest
    or else the time average, and fill in `outcomes`. Jobs of a beaten candidate are passed over.
    Returns whether each candidate is still in the race.
    """
    s, misfit, job_in = space[0], np.zeros(len(states)), np.zeros(lanes.WIDTH, np.int64)
    n, waiting, busy = len(s.drive), 0, 0
    while True:
        for lane in range(lanes.WIDTH):
            if busy >> lane & 1:
                outcome = _outcome(s, lane, tolerance)
                if outcome == PENDING:
                    continue
                c, ablation = jobs[job_in[lane], 0], jobs[job_in[lane], 1]
                state = states[c, ablation]
                for i in range(len(s.y)):
                    mean = s.total[i, lane] / s.clock[_WEIGHT, lane]
                    state[i] = s.y[i, lane] if outcome == SETTLED else mean
                forward = 1 / (1 + math.exp((state[n - 1] - state[n - 2]) / race.eta[c]))
                residual = (forward - race.targets[ablation]) / race.errors[ablation]
                misfit[c] += np.inf if outcome == DIVERGED else residual * residual
                outcomes[c, ablation] = outcome
                busy ^= 1 << lane
            while waiting < len(jobs) and not busy >> lane & 1:
                c, ablation = jobs[waiting, 0], jobs[waiting, 1]
                if misfit[c] <= race.bound[c] * race.bound[c]:
                    _load(eq, a, p, c, ablation, s, lane)
                    for i in range(len(s.y)):
                        present = a.cells[ablation, i if i < n else i - n]
                        s.y[i, lane], s.total[i, lane] = present * states[c, ablation, i], 0.0
                    s.clock[_T, lane] = s.clock[_WEIGHT, lane] = 0.0
                    s.clock[_STEP, lane], job_in[lane] = _FIRST_STEP, waiting
                    busy ^= 1 << lane
                waiting += 1
        if not busy:
            break
        _step(lanes.packed(s), p, tolerance)
    racing = np.zeros(len(misfit), np.bool_)
    for c in range(len(misfit)):
        racing[c] = misfit[c] <= race.bound[c] * race.bound[c]
    return racing


@helper
def _square(matrix: Grid, out: Grid) -> Lanes:
    """Returns the result's sum of squares."""
    norm = every(0.0)
    for i in range(len(matrix)):
        for j in range(len(matrix)):
            total = every(0.0)
            for k in range(len(matrix)):
                total += matrix[i, k] * matrix[k, j]
            # Lanes that have finished would otherwise sink into slow subnormal numbers.
            out[i, j] = if_less(lanes.magnitude(total), 1e-50, 0.0, total)
            norm += total * total
    return norm


@compiling.kernel()
def stable(
    eq: Equations,
    a: Lesions,
    p: Membrane,
    jobs: np.ndarray,
    states: np.ndarray,
    space: np.ndarray,
    _stamp: int = lanes.STAMP,
) -> np.ndarray:
    """For each job, whether every eigenvalue of the Jacobian J has a negative real part.

    That holds exactly when the powers of (shift - J)^-1 (shift + J) shrink, and a few squarings are
    much cheaper than an eigenvalue routine.
    """
    one, s, shift = space[0], lanes.packed(space[0]), 0.1
    verdicts = np.zeros(len(jobs), np.bool_)
    for first in range(0, len(jobs), lanes.WIDTH):
        filled = min(lanes.WIDTH, len(jobs) - first)
        for lane in range(filled):
            c, ablation = jobs[first + lane, 0], jobs[first + lane, 1]
            _load(eq, a, p, c, ablation, one, lane)
            for i in range(len(s.y)):
                one.y[i, lane] = states[c, ablation, i]
        _velocity(s, p, s.y, s.k1)
        inverse, power, square = _factorise(s, p, every(shift)), s.power, s.square
        for j in range(len(s.y)):
            for i in range(len(s.y)):
                s.k1[i] = 2 * shift if i == j else 0.0
            _solve(s, inverse, s.k1)
            s.k1[j] -= 1.0
            for i in range(len(s.y)):
                power[j, i] = s.k1[i]
        for _ in range(24):
            s.k2[0], undecided = _square(power, square), False
            power, square = square, power
            for lane in range(filled):
                verdicts[first + lane] = one.k2[0, lane] < 1
                undecided |= 1 <= one.k2[0, lane] < 1e100
            if not undecided:
                break
    return verdicts
