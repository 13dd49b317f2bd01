"""Run many candidates under many ablations."""

import numpy as np

from paper_lib.rakowski2017 import kernel, model
from paper_lib.solver import FINE
from paper_lib.solver.settling import Steady
from paper_lib.solver.stepper import NO_RACE, Race


def settle(
    eq: model.Equations,
    a: model.Lesions,
    tolerance: float = FINE,
    start: np.ndarray | float = model.START,
    race: Race = NO_RACE,
) -> Steady:
    """Where each candidate goes from `start`. With a `race`, a beaten candidate may be dropped."""
    present = np.hstack([a.cells, a.cells[:, :-2]])
    starts = np.broadcast_to(start, (len(eq.w), *present.shape))
    return kernel.solver(eq, a, tolerance).settle_all(starts, present, race)
