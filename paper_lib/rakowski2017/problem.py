"""The 2017 model as a fitting problem."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from paper_lib.inference import problem
from paper_lib.rakowski2017 import model, simulate
from paper_lib.solver import FINE
from paper_lib.solver.settling import Steady
from paper_lib.solver.stepper import NO_RACE, Race


@dataclass(frozen=True, eq=False)
class Problem(problem.Problem):
    circuit: model.Circuit
    ranges = model.RANGES

    @cached_property
    def lesions(self) -> model.Lesions:
        return model.lesions(self.circuit, list(self.ablations.values()))

    def settle(
        self,
        candidates: np.ndarray,
        tolerance: float = FINE,
        race: Race = NO_RACE,
        counts: problem.Counts | None = None,
    ) -> Steady:
        eq = model.equations(self.circuit, candidates, counts=counts)
        return simulate.settle(eq, self.lesions, tolerance, race=race)
