"""A task of a reader's own for the annealing: a gradient, and a target in it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.dunn2007 import dishes, model, simulate
from paper_lib.dunn2007.annealing import Contest
from paper_lib.dunn2007.arenas import Arena
from paper_lib.solver import portable

FRESH_WORMS = 256
WIDEST_STARTS = 30  # cm, in x and in y; the map of the gradient has to cover them all


@dataclass(frozen=True, eq=False)
class OwnTask:
    dish: dishes.Dish
    starts: np.ndarray  # x + iy, in cm
    goal: float  # the input at the target
    place: complex | None  # of the target, or None if it is wherever the input is `goal`

    def contest(self) -> Contest:
        """On the NumPy twin, with the gradient read off a map."""
        mapped = dishes.mapped(self.dish, self.starts)
        lowest, highest = mapped.heights.min(), mapped.heights.max()
        if self.place is None and not lowest <= self.goal <= highest:
            checks.warn(
                f"no worm can reach an input of {self.goal:g}: within their reach it runs from "
                f"{lowest:.3g} to {highest:.3g}, so they will seek the nearer of those"
            )

        def fittest(networks: np.ndarray, rng: np.random.Generator) -> tuple[int, float]:
            scores = self.distances(networks, mapped, rng, simulate.WORMS).mean(axis=1)
            return int(scores.argmin()), float(scores.min())

        return fittest

    def fitness(self, network: np.ndarray, rng: np.random.Generator) -> tuple[float, float]:
        """With its standard error, on fresh worms and in the gradient itself."""
        distances = self.distances(network, self.dish, rng, FRESH_WORMS)
        return distances.mean(), distances.std(ddof=1) / np.sqrt(FRESH_WORMS)

    def distances(
        self, networks: np.ndarray, arena: Arena, rng: np.random.Generator, worms: int
    ) -> np.ndarray:
        """Each worm's mean distance from the target, under each network."""
        starts = np.resize(rng.permutation(self.starts), worms)
        headings = dishes.random_headings(rng, worms)
        total = np.zeros(1)
        for moment in model.crawl(networks, arena, starts, headings, model.draw_luck(rng, worms)):
            if self.place is None:
                total = total + abs(moment.u - self.goal)
            else:
                total = total + portable.size(moment.position - self.place)
        return total / model.STEPS

    def approaches(self) -> dict[str, float]:
        """The `goal`, and how far `below` and `above` it the input is at the starts, or NaN."""
        gaps = self.dish.input(self.starts) - self.goal
        below, above = -gaps[gaps < 0], gaps[gaps > 0]
        return {
            "goal": self.goal,
            "below": below.mean() if below.size else np.nan,
            "above": above.mean() if above.size else np.nan,
        }


def checked(gradient: Any, target: Any, start: Any, radius: object) -> OwnTask:
    """From the keywords of `anneal`."""
    starts = dishes.places("start", start)
    if max(np.ptp(starts.real), np.ptp(starts.imag)) > WIDEST_STARTS:
        raise InputError(f"the starts span over {WIDEST_STARTS} cm; bring them closer together")
    dish = dishes.checked(gradient, radius, starts)
    if target is None:
        raise InputError(
            "a gradient of your own needs a target: a place, as in target=(0, 0), or the input "
            "to seek, as in target=0.5"
        )
    if checks.is_number(target):
        return OwnTask(dish, starts, checks.number("target", target, -1e6, 1e6), None)
    place = dishes.places("target", target)
    if len(place) > 1:
        raise InputError(f"target has {len(place)} places; give one, or the input to seek")
    if abs(place[0]) > dish.radius:
        raise InputError("the target lies outside the dish; move it inside, or raise radius")
    return OwnTask(dish, starts, float(dish.input(place)[0]), place[0])
