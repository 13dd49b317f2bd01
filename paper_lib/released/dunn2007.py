"""What only the released copies of notebook 02 ask of `dunn2007.study`."""

from collections.abc import Iterator, Mapping

import numpy as np
from PIL.Image import Image

from paper_lib.dunn2007 import annealing, arenas, designed, plots, trials

__all__ = ["anneal", "population"]


def anneal(rng: np.random.Generator, start: float, rounds: int, tries: int) -> np.ndarray:
    """The hill climber that one search ends with.

    Args:
        rng: a NumPy generator, for all that is random.
        start: the worms' first distance from the target, in cm.
        rounds: how many steps of temperature.
        tries: how many networks in each round.
    """
    return annealing.anneal(arenas.HILL, start, rng, annealing.Schedule(rounds, tries))[0]


def population(networks: Mapping[str, np.ndarray], start: float, seed: int) -> Iterator[Image]:
    """Frames of forty worms for each of the three hill climbers."""
    hill = arenas.PLANAR[arenas.HILL]
    worms = {m: trials.population(networks[m], hill, start, 40, seed) for m in designed.NETWORKS}
    return plots.frames({motif: one.position for motif, one in worms.items()}, hill)
