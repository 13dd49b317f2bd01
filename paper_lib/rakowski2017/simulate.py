"""Run many candidates under many ablations."""

from typing import NamedTuple

import numpy as np

from paper_lib.rakowski2017 import kernel, model
from paper_lib.solver import FINE


class Steady(NamedTuple):
    """Arrays over (candidate, ablation). A circuit that does not settle gets its time average.

    `state` is NaN for an ablated cell, and for a circuit that diverged or was dropped.
    """

    state: np.ndarray  # voltages in mV, then calcium in µM
    motor_drive: np.ndarray  # Ef - Eb in mV
    settled: np.ndarray


def settle(
    eq: model.Equations,
    a: model.Lesions,
    tolerance: float = FINE,
    start: np.ndarray | float = model.START,
    race: kernel.Race | None = None,
) -> Steady:
    """Where each candidate goes from `start`. With a `race`, a beaten candidate may be dropped."""
    shape, cells = (len(eq.w), len(a.cells)), a.cells.shape[1]
    if race is None:
        race = kernel.Race(np.ones(shape[0]), np.full(shape[0], np.inf), *np.ones((2, shape[1])))
    starts = np.broadcast_to(start, (*shape, 2 * cells - 2))
    states, outcomes = np.empty(starts.shape), np.empty(shape, int)
    space = kernel.workspace(cells)

    def follow(jobs: np.ndarray, tolerance: float) -> np.ndarray:
        """Returns the jobs that came to rest on an unstable point."""
        jobs = np.ascontiguousarray(jobs)
        states[*jobs.T], outcomes[*jobs.T] = starts[*jobs.T], kernel.PENDING
        racing = kernel.follow(
            eq, a, model.MEMBRANE, race, jobs, tolerance, states, outcomes, space
        )
        jobs = jobs[racing[jobs[:, 0]] & (outcomes[*jobs.T] == kernel.SETTLED)]
        return jobs[~kernel.stable(eq, a, model.MEMBRANE, jobs, states, space)]

    # The ablations with the smallest error bars come first, because they beat a candidate soonest.
    order = np.argsort(race.errors, kind="stable")
    jobs = np.stack(np.meshgrid(np.arange(shape[0]), order), axis=-1).reshape(-1, 2)
    unstable = follow(jobs, tolerance)
    if len(unstable):
        # An implicit method can come to rest on an unstable point that the true path only passes.
        outcomes[*follow(unstable, tolerance / 1000).T] = kernel.MOVING
    states[(outcomes == kernel.PENDING) | (outcomes == kernel.DIVERGED)] = np.nan
    states[:, np.hstack([a.cells, a.cells[:, :-2]]) == 0] = np.nan
    drive = states[..., cells - 2] - states[..., cells - 1]
    return Steady(states, drive, outcomes == kernel.SETTLED)
