"""Simulated annealing as the paper describes it: only the fittest network survives each round."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from paper_lib.dunn2007 import model, simulate
from paper_lib.solver import portable

# Lets some networks steer the same new worms, and gives the place and the score of the best.
Contest = Callable[[np.ndarray, np.random.Generator], tuple[int, float]]


@dataclass(frozen=True)
class Schedule:
    """The first two numbers are the paper's, and the rest are our assumptions.

    A candidate differs from the best network in about a `share` of its parameters, each by a normal
    draw whose standard deviation, the radius, falls exponentially.
    """

    temperatures: int = 500
    candidates: int = 200
    first_radius: float = 20.0
    last_radius: float = 3.0
    share: float = 0.25
    held: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Method:
    """Departures from our usual search, to see what the paper's might have been."""

    spread: float = 30.0  # The first weights and biases lie within this of 0.
    step: float = 1.0  # a factor on the radius
    k: float = model.K


USUAL = Method()


def anneal(
    task: str, start: float, rng: np.random.Generator, schedule: Schedule, method: Method = USUAL
) -> tuple[np.ndarray, np.ndarray]:
    """`search` on one of the paper's two tasks, with worms that start `start` cm away."""
    return search(planar_contest(task, start), rng, schedule, method)


def planar_contest(task: str, start: float) -> Contest:
    """On the fast kernel."""

    def fittest(networks: np.ndarray, rng: np.random.Generator) -> tuple[int, float]:
        luck = model.draw_luck(rng, simulate.WORMS, kind=np.float32)
        return simulate.fittest(networks, task, start, luck)

    return fittest


def search(
    contest: Contest,
    rng: np.random.Generator,
    schedule: Schedule,
    method: Method = USUAL,
    after_round: Callable[[], object] = lambda: None,
) -> tuple[np.ndarray, np.ndarray]:
    """The last best network, and the best score at each temperature.

    k only multiplies the output's weights, so the network comes with another k worked into those.
    """
    worked_in = np.where([name.endswith("3") for name in model.PARAMETERS], method.k / model.K, 1)
    low, high = model.LOW.copy(), model.HIGH.copy()
    for name, value in schedule.held.items():
        low[model.PARAMETERS.index(name)] = high[model.PARAMETERS.index(name)] = value
    shape, history = (schedule.candidates, len(low)), []
    reach = np.where(np.isin(model.PARAMETERS, model.PARAMETERS[:13]), method.spread, np.inf)
    candidates = portable.uniform(rng, low.clip(-reach, reach), high.clip(-reach, reach), shape)
    first, last = portable.log([schedule.first_radius, schedule.last_radius])
    for radius in portable.exp(np.linspace(first, last, schedule.temperatures)):
        # The best so far runs again on the same new worms as its rivals, so luck does not last.
        winner, score = contest(candidates * worked_in, rng)
        best = candidates[winner]
        history.append(score)
        changes = radius * portable.normal(rng, shape) * (rng.random(shape) < schedule.share)
        changes[0] = 0
        candidates = (best + method.step * changes).clip(low, high)
        after_round()
    return best * worked_in, np.array(history)
