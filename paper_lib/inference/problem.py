"""A circuit, the ablation data that it should fit, and the limits within which to fit it.

A candidate is a row of six numbers, the last of them eta, and then ±1 for each input and each sign.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, NamedTuple, Protocol, Self

import numpy as np

from paper_lib import checks
from paper_lib.jobs import parallel
from paper_lib.solver import FINE, portable
from paper_lib.solver.settling import Steady
from paper_lib.solver.stepper import NO_RACE, Race
from paper_lib.wiring import Wiring

NUMBERS, ETA = 6, 5
_LARGEST_BATCH = 1024  # candidates in one call of the kernel
_OFFSET_STEPS = 12


class Circuit(Protocol):
    """The names of a candidate's inputs, of its signs, and of all its entries."""

    @property
    def wiring(self) -> Wiring: ...
    @property
    def cells(self) -> tuple[str, ...]: ...
    @property
    def driven(self) -> tuple[str, ...]: ...
    @property
    def connections(self) -> tuple[str, ...]: ...
    @property
    def unknowns(self) -> tuple[str, ...]: ...


class Counts(NamedTuple):
    """Each candidate's own contacts, as [candidate, post, pre], in place of the wiring's."""

    synapses: np.ndarray
    gaps: np.ndarray


def sed(residuals: np.ndarray) -> np.ndarray:
    """The distance to the data in error bars. It is infinite if any residual is NaN."""
    return np.nan_to_num(np.linalg.norm(residuals, axis=-1), nan=np.inf, posinf=np.inf)


@dataclass(frozen=True, eq=False)
class Problem(ABC):
    """A model supplies the `ranges` of its numbers, and `settle`."""

    ranges: ClassVar[Mapping[str, tuple[float, float]]]
    zero_mV: ClassVar[float] = 0.0  # the membrane potential that the model calls 0
    circuit: Circuit
    ablations: Mapping[str, Collection[str]]  # the cells that each removes
    targets: np.ndarray  # measured forward fractions
    errors: np.ndarray
    limits: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # in place of `ranges`
    workers: int = 1  # Results do not depend on it.
    # The papers' readout has none. With it, each candidate gets the offset that fits it best.
    free_level: bool = field(default=False, kw_only=True)

    @abstractmethod
    def settle(
        self,
        candidates: np.ndarray,
        tolerance: float = FINE,
        race: Race = NO_RACE,
        counts: Counts | None = None,
    ) -> Steady:
        """Where each candidate goes under each ablation, on one thread."""

    def residuals(
        self, candidates: np.ndarray, tolerance: float = FINE, bound: np.ndarray | float = np.inf
    ) -> np.ndarray:
        """A row for each candidate. It may hold NaN if that candidate's SED is above `bound`."""
        eta, bounds = candidates[:, ETA].astype(float), np.full(len(candidates), bound, float)
        targets, errors = np.array([self.targets, self.errors], float)

        def motor_drives(rows: np.ndarray) -> np.ndarray:
            race = NO_RACE if self.free_level else Race(eta[rows], bounds[rows], targets, errors)
            return self.settle(candidates[rows], tolerance, race).motor_drive

        parts = max(parallel.thread_count(self.workers), len(eta) // _LARGEST_BATCH + 1)
        batches = np.array_split(np.arange(len(eta)), min(parts, len(eta)))
        drive = np.concatenate(parallel.map_units(motor_drives, batches, self.workers))
        log_odds = drive / eta[:, None]
        return (portable.expit(log_odds + self.offsets(log_odds)) - targets) / errors

    def offsets(self, log_odds: np.ndarray) -> np.ndarray:
        """A column of what to add to each row of the circuit's log odds of going forward."""
        if not self.free_level:
            return np.zeros((len(log_odds), 1))
        level = portable.logit(np.clip(np.mean(self.targets), 0.01, 0.99))
        offsets, weights = level - log_odds.mean(axis=1, keepdims=True), 1 / self.errors**2
        for _ in range(_OFFSET_STEPS):  # of Gauss and Newton's method
            p = portable.expit(log_odds + offsets)
            slopes = p * (1 - p)
            pull = (weights * slopes * (self.targets - p)).sum(axis=1, keepdims=True)
            stiffness = (weights * slopes**2).sum(axis=1, keepdims=True) + 1e-9
            offsets = offsets + np.clip(pull / stiffness, -1, 1)
        return offsets

    @cached_property
    def bounds(self) -> np.ndarray:
        """The lowest and the highest value of each unknown."""
        limits = {**self.ranges, **self.limits}
        return np.array([limits.get(name, (-1, 1)) for name in self.circuit.unknowns], float).T

    def holding(self, values: Mapping[str, float]) -> Self:
        """The same problem with some unknowns fixed, such as {"AVA->Eb": 1} or {"eta": 2}."""
        known = self.circuit.unknowns
        fixed = {checks.choice("unknown", name, known): (v, v) for name, v in values.items()}
        return replace(self, limits={**self.limits, **fixed})

    def all_inhibitory(self) -> Self:
        return self.holding(dict.fromkeys(self.circuit.connections, -1))

    def sed(
        self,
        candidates: np.ndarray,
        tolerance: float = FINE,
        bound: np.ndarray | float = np.inf,
    ) -> np.ndarray:
        """Each candidate's SED, or infinity if that is above `bound`."""
        # Rounded, so that the solver's own error does not decide between ties.
        margin = 1e-6
        found = sed(self.residuals(candidates, tolerance, bound + margin)).round(6)
        return np.where(found <= bound, found, np.inf)

    @property
    def constant_sed(self) -> float:
        """The SED of the best single forward fraction for all ablations."""
        constant = np.average(self.targets, weights=self.errors**-2)
        return float(np.linalg.norm((constant - self.targets) / self.errors))

    def ranked(self, candidates: np.ndarray) -> np.ndarray:
        """The candidates, best first."""
        return candidates[np.argsort(self.sed(candidates), kind="stable")]
