"""A circuit, the ablation data that it should fit, and the limits within which to fit it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from paper_lib import checks, parallel
from paper_lib.rakowski2017 import kernel, model, simulate

NUMBERS = len(model.RANGES)
ETA = list(model.RANGES).index("eta")
_LARGEST_BATCH = 1024  # candidates in one call of the kernel


@dataclass(frozen=True, eq=False)
class Problem:
    circuit: model.Circuit
    ablations: Mapping[str, Collection[str]]  # the cells that each removes
    targets: np.ndarray  # measured forward fractions
    errors: np.ndarray
    limits: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # in place of Table 4's
    workers: int = 1  # Results do not depend on it.

    @cached_property
    def lesions(self) -> model.Lesions:
        return model.lesions(self.circuit, list(self.ablations.values()))

    @cached_property
    def bounds(self) -> np.ndarray:
        """The lowest and the highest value of each unknown."""
        limits = {**model.RANGES, **self.limits}
        return np.array([limits.get(name, (-1, 1)) for name in self.circuit.unknowns], float).T

    def holding(self, values: Mapping[str, float]) -> Self:
        """The same problem with some unknowns fixed, such as {"AVA->Eb": 1} or {"eta": 2}."""
        known = self.circuit.unknowns
        fixed = {checks.choice("unknown", name, known): (v, v) for name, v in values.items()}
        return replace(self, limits={**self.limits, **fixed})

    def all_inhibitory(self) -> Self:
        return self.holding(dict.fromkeys(self.circuit.connections, -1))

    def settle(self, candidates: np.ndarray) -> simulate.Steady:
        return simulate.settle(model.equations(self.circuit, candidates), self.lesions)

    def residuals(
        self,
        candidates: np.ndarray,
        tolerance: float = simulate.FINE,
        bound: np.ndarray | float = np.inf,
    ) -> np.ndarray:
        """A row for each candidate. It may hold NaN if that candidate's SED is above `bound`."""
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

    def sed(
        self,
        candidates: np.ndarray,
        tolerance: float = simulate.FINE,
        bound: np.ndarray | float = np.inf,
    ) -> np.ndarray:
        """Each candidate's SED, or infinity if that is above `bound`."""
        # Rounded, so that the last bits of a processor's arithmetic do not decide between ties.
        margin = 1e-6
        sed = model.sed(self.residuals(candidates, tolerance, bound + margin)).round(6)
        return np.where(sed <= bound, sed, np.inf)

    def ranked(self, candidates: np.ndarray) -> np.ndarray:
        """The candidates, best first."""
        return candidates[np.argsort(self.sed(candidates), kind="stable")]
