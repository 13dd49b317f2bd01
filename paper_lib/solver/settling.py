"""Run a model's compiled stepper on a list of jobs, and trust no point of rest that is unstable."""

from typing import Any, NamedTuple

import numpy as np

from paper_lib.solver import compiling, lanes, stepper
from paper_lib.solver.stepper import DIVERGED, MOVING, NO_RACE, PENDING, SETTLED, Model, Race, Rules


class Steady(NamedTuple):
    """Arrays over (candidate, ablation). A circuit that does not settle gets its time average.

    `state` is NaN for an ablated cell, and for a circuit that diverged or was dropped.
    """

    state: np.ndarray  # the moving cells' voltages in mV, then any inner variables
    motor_drive: np.ndarray  # Ef - Eb in mV
    settled: np.ndarray


class Kernels:
    """The stepper, compiled for one model and for each size of circuit that it meets."""

    def __init__(self, model: type) -> None:
        self._label = f"{model.__name__}_{compiling.stamp(model)}"
        self._by_size: dict[int, list[Any]] = {}

    def __getitem__(self, cells: int) -> list[Any]:
        """`stepper.follow` and `stepper.stable`."""
        if cells not in self._by_size:
            label = f"{self._label}_{cells}"
            made = [compiling.kernel_named(f, label) for f in (stepper.follow, stepper.stable)]
            self._by_size.setdefault(cells, made)  # Another thread may have got there first.
        return self._by_size[cells]


class Solver(NamedTuple):
    """A model with a batch of its circuits. It serves one thread."""

    kernels: Kernels
    model: Model
    circuits: Any  # whatever `model.load` reads
    space: np.ndarray
    rules: Rules
    strict_rules: Rules  # for a second try

    @property
    def cells(self) -> int:
        return int(self.space["lu"].shape[1])

    def for_another_thread(self) -> "Solver":
        space = lanes.aligned(self.space.shape, self.space.dtype)
        space.view(np.uint8)[:] = self.space.view(np.uint8)
        return self._replace(space=space)

    def is_stable(self, jobs: np.ndarray, states: np.ndarray) -> np.ndarray:
        (_, stable), verdicts = self.kernels[self.cells], np.empty(len(jobs), bool)
        stable(self.model, self.circuits, self.space, self.rules, jobs, states, verdicts)
        return verdicts

    def settle(
        self, jobs: np.ndarray, starts: np.ndarray, race: Race = NO_RACE
    ) -> tuple[np.ndarray, np.ndarray]:
        """Each job's final state, and whether it settled. `starts` has a row for each job."""
        states, outcomes, unstable = self._attempt(self.rules, jobs, starts, race)
        if len(unstable):
            # An implicit method can come to rest on an unstable point that the true path passes.
            again = self._attempt(self.strict_rules, jobs[unstable], starts[unstable], race)
            states[unstable], outcomes[unstable], still_unstable = again
            outcomes[unstable[still_unstable]] = MOVING
        states[(outcomes == PENDING) | (outcomes == DIVERGED)] = np.nan
        return states, outcomes == SETTLED

    def settle_all(self, starts: np.ndarray, present: np.ndarray, race: Race = NO_RACE) -> Steady:
        """Every candidate under every ablation. In a `race`, a beaten candidate may be dropped.

        `starts` is (candidate, ablation, variable), and `present` is (ablation, variable).
        """
        candidates, ablations, _ = starts.shape
        # The ablations with the smallest error bars come first: they beat a candidate soonest.
        order = np.argsort(race.errors, kind="stable") if len(race.errors) else np.arange(ablations)
        jobs = np.empty((ablations, candidates, 2), np.int64)
        jobs[..., 0], jobs[..., 1] = np.arange(candidates), order[:, None]
        by_job = starts.swapaxes(0, 1)[order].reshape(-1, starts.shape[-1])
        ends, at_rest = self.settle(jobs.reshape(-1, 2), by_job, race)
        states, settled = np.empty(starts.shape), np.empty((candidates, ablations), bool)
        states.swapaxes(0, 1)[order] = ends.reshape(ablations, candidates, starts.shape[-1])
        settled.T[order] = at_rest.reshape(ablations, candidates)
        states[:, present == 0] = np.nan
        return Steady(states, states[..., self.cells - 2] - states[..., self.cells - 1], settled)

    def _attempt(
        self, rules: Rules, jobs: np.ndarray, starts: np.ndarray, race: Race
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """States, outcomes, and the places of the jobs that came to rest on an unstable point."""
        states, outcomes = np.array(starts, float, order="C"), np.full(len(jobs), PENDING)
        (follow, _), misfit = self.kernels[self.cells], np.zeros(len(race.bound))
        follow(self.model, self.circuits, self.space, rules, jobs, states, outcomes, race, misfit)
        worth_checking = outcomes == SETTLED
        if len(misfit):
            worth_checking &= (misfit <= race.bound * race.bound)[jobs[:, 0]]
        (rested,) = worth_checking.nonzero()
        verdicts = self.is_stable(jobs.take(rested, axis=0), states.take(rested, axis=0))
        return states, outcomes, rested[~verdicts]
