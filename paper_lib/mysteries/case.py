"""One student's instance of a mystery, and the drawing of one that can be solved."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from paper_lib.mysteries import seed

MOST_DRAWS = 1000


@dataclass(frozen=True)
class Case:
    """The student gets `data` alone. `evidence` is for whoever marks the written reason.

    Each number of a prediction has to be right to within `tolerance`.
    """

    finding: list[str] | dict[str, Any]
    prediction: dict[str, float]
    tolerance: float
    evidence: str
    data: dict[str, Any]


# From a generator for what is hidden and one for what is shown. None if it cannot be solved.
Draw = Callable[[np.random.Generator, np.random.Generator], Case | None]


def solvable(draw: Draw, secret: bytes, *purpose: str) -> Case:
    # NumPy's generators are not made to keep secrets, so what is shown has a stream of its own.
    for attempt in range(MOST_DRAWS):
        streams = (seed.derive(secret, *purpose, attempt, use) for use in ("hidden", "shown"))
        if case := draw(*(np.random.default_rng(int.from_bytes(bits)) for bits in streams)):
            return case
    raise RuntimeError(f"none of {MOST_DRAWS} draws for {purpose} can be solved")


def clear_winner(
    costs: np.ndarray, truth: int, margin: float, label: Callable[[int], str], measure: str
) -> str | None:
    """How the true candidate and its nearest rival score, if it leads by at least `margin`."""
    rivals = np.where(np.arange(len(costs)) == truth, np.inf, costs)
    if not costs[truth] + margin <= rivals.min():
        return None
    rival = int(rivals.argmin())
    return f"{measure} {costs[truth]:.3g}; next best is {label(rival)} with {costs[rival]:.3g}"
