"""The 2017 model as a fitting problem."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from paper_lib.inference import problem
from paper_lib.inference.problem import ETA
from paper_lib.jobs import parallel
from paper_lib.rakowski2017 import kernel, model, simulate
from paper_lib.solver import FINE

_LARGEST_BATCH = 1024  # candidates in one call of the kernel


@dataclass(frozen=True, eq=False)
class Problem(problem.Problem):
    circuit: model.Circuit
    ranges = model.RANGES

    @cached_property
    def lesions(self) -> model.Lesions:
        return model.lesions(self.circuit, list(self.ablations.values()))

    def settle(self, candidates: np.ndarray) -> simulate.Steady:
        return simulate.settle(model.equations(self.circuit, candidates), self.lesions)

    def residuals(
        self,
        candidates: np.ndarray,
        tolerance: float = FINE,
        bound: np.ndarray | float = np.inf,
    ) -> np.ndarray:
        eta, bounds = candidates[:, ETA].astype(float), np.full(len(candidates), bound, float)
        targets, errors = np.array([self.targets, self.errors], float)

        def motor_drives(rows: np.ndarray) -> np.ndarray:
            eq = model.equations(self.circuit, candidates[rows])
            race = kernel.Race(eta[rows], bounds[rows], targets, errors)
            return simulate.settle(eq, self.lesions, tolerance, race=race).motor_drive

        parts = max(parallel.thread_count(self.workers), len(eta) // _LARGEST_BATCH + 1)
        batches = np.array_split(np.arange(len(eta)), min(parts, len(eta)))
        drive = np.concatenate(parallel.map_units(motor_drives, batches, self.workers))
        return model.residuals(drive, eta[:, None], targets, errors)
