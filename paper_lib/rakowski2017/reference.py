"""Plain twins of the kernel: SciPy on `model.velocity`, for one candidate under one ablation."""

from collections.abc import Callable

import numpy as np
from scipy.integrate import solve_ivp

from paper_lib.rakowski2017 import kernel, model

RULES = kernel.rules()
LATE = np.linspace(RULES.horizon / 2, RULES.horizon, 3001)  # ms, what a time average covers
_STILL = 1e-6  # mV/ms or µM/ms
LONGEST_STEP = 0.5  # ms: half the shortest pulse


def one(
    eq: model.Equations, a: model.Lesions, candidate: int, ablation: int
) -> tuple[model.Equations, model.Lesions]:
    """A single circuit out of a batch."""
    return (
        model.Equations(*(np.asarray(array[candidate]) for array in eq)),
        model.Lesions(*(np.asarray(array[ablation]) for array in a)),
    )


def trajectory(
    eq: model.Equations,
    a: model.Lesions,
    times: np.ndarray,
    start: np.ndarray | float = model.START,
    tolerance: float = 1e-8,
    inject: Callable[[float], np.ndarray] | None = None,
) -> np.ndarray:
    """States (time, variable) by LSODA, from `start` at time 0. NaN once the circuit diverges.

    `inject` gives what is added to each cell's input at a time.
    """

    def velocity(time: float, state: np.ndarray) -> np.ndarray:
        return model.velocity(eq._replace(x=eq.x + inject(time)) if inject else eq, a, state)

    def runaway(_: float, state: np.ndarray) -> float:
        return state[len(a.cells) :].min() + 0.99 * model.MEMBRANE.k_d

    runaway.terminal = True  # type: ignore[attr-defined]
    solution = solve_ivp(
        velocity,
        (0, times[-1]),
        np.full(2 * len(a.cells) - 2, start, float),
        "LSODA",
        times,
        events=runaway,
        rtol=tolerance,
        atol=tolerance,
        max_step=LONGEST_STEP if inject else np.inf,
    )
    path = np.full((len(times), 2 * len(a.cells) - 2), np.nan)
    path[: len(solution.t)] = np.reshape(solution.y, (path.shape[1], -1)).T
    return path


def time_average(late_values: np.ndarray) -> np.ndarray:
    """The mean of values at the times `LATE`, under the kernel's window."""
    phase = np.linspace(0, 1, len(LATE))
    return np.average(late_values, 0, (phase * (1 - phase)) ** 2)


def steady_state(eq: model.Equations, a: model.Lesions) -> tuple[np.ndarray, bool]:
    """The point of rest or else the time average, and whether the circuit settled."""
    path = trajectory(eq, a, LATE)
    end = path[-1]
    if _STILL <= abs(model.velocity(eq, a, end)).max() < RULES.creeping:
        end = trajectory(eq, a, np.array([RULES.long_horizon - RULES.horizon]), end)[-1]
    settled = bool(abs(model.velocity(eq, a, end)).max() < _STILL)
    return (end if settled else time_average(path)), settled


def eigenvalues(eq: model.Equations, a: model.Lesions, state: np.ndarray) -> np.ndarray:
    """Of the Jacobian at `state`, in 1/ms, without the ablated cells."""
    present, nudge = np.r_[a.cells, a.cells[:-2]] > 0, 1e-5 * np.eye(len(state))
    state = np.where(present, state, 0)
    change = model.velocity(eq, a, state + nudge) - model.velocity(eq, a, state - nudge)
    return np.linalg.eigvals(change[np.ix_(present, present)] / 2e-5)
