"""Anneal a network for a task, and name the motif that it uses."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from paper_lib import checks, lazy
from paper_lib.checks import InputError
from paper_lib.dunn2007 import annealing, arenas, crawling, experiments, model, motifs, own_task
from paper_lib.dunn2007.annealing import Contest, Schedule
from paper_lib.dunn2007.arenas import HILL, TASKS
from paper_lib.dunn2007.measures import DOWN, UP
from paper_lib.dunn2007.parameters import CHECKS, START_DISTANCE
from paper_lib.jobs import progress

OWN = "own"
PAPERS_SCHEDULE = Schedule()
SHORT_SCHEDULE = Schedule(temperatures=300, candidates=40)  # for a task of one's own


def anneal(
    task: str | Callable[[float, float], float] = HILL,
    *,
    seed: int = 0,
    rounds: int | None = None,
    tries: int | None = None,
    start_distance: float | None = None,
    target: float | Sequence[float] | None = None,
    start: Sequence[float] | np.ndarray | None = None,
    radius: float | None = None,
) -> pd.Series:
    """Search for a network that steers a worm to a target, by the paper's simulated annealing.

    In each round, random changes of the best network so far steer the same 16 new worms for 20
    minutes, and the fittest survives. The changes shrink from round to round. A search can fail:
    of the stored ones, all 50 for hill climbing ended within the paper's limit of 1.25 cm, but only
    229 of 528 for goal seeking. So look at the `fitness`, and try other seeds.

    The paper's two tasks run on the fast kernel, and take a few seconds. A gradient of your own
    runs in NumPy, which is some 300 times slower for each network. So its default search is an
    eighth as long, and takes about a minute. It reads your gradient off a map with a point every
    0.05 cm. If it ends on a worm that only spins where it starts, try another seed or more rounds.

    Args:
        task: "hill_climbing", to reach a ridge, or "goal_seeking", to reach one level of a slope
            from either side. Or a gradient of your own, as for `crawl`, with a `target`. The
            weights stay within ±30, which suits an input that changes by about 0.2 per cm.
        seed: for all that is random in the search.
        rounds: how many steps of temperature. None is the paper's 500, or 300 for your own task.
        tries: how many networks in each round. None is the paper's 200, or 40 for your own task.
        start_distance: for the paper's tasks, how far from the target the worms start, in cm.
            None is 2.5, which is our assumption.
        target: for your own task, either a place (x, y) in cm, or one number, the input to seek.
        start: for your own task, x and y in cm, or several rows of them. None is (2.5, 0). The
            worms face at random. To seek an input from both sides, give a start on each.
        radius: for your own task, that of a round dish about (0, 0), in cm. None is no wall.

    Returns:
        The network's 16 numbers, for `crawl`, `motif` and `plot`, and its `task`. `fitness` is its
        mean distance from the target on fresh worms, with the standard error `fitness_error`.
        Lower is better. It is in cm, or in units of input if your target is an input. The other
        entries tell `motif` where the worms started. `attrs["history"]` has the best score of
        each round.

    Examples:
        >>> from paper_lib import dunn2007
        >>> network = dunn2007.anneal("hill_climbing", seed=1)
        >>> print(round(network.fitness, 1), dunn2007.motif(network))
        0.4 BT
        >>> def cone(x, y):
        ...     return 0.5 - 0.2 * (x**2 + y**2) ** 0.5
        >>> mine = dunn2007.anneal(cone, target=(0, 0), radius=4.5, rounds=5, tries=20)
    """
    rng = np.random.default_rng(checks.integer("seed", seed, 0, 2**32 - 1))
    about: dict[str, Any]
    if callable(task):
        _refuse("your own gradient; give start", start_distance=start_distance)
        schedule = _schedule(SHORT_SCHEDULE, rounds, tries)
        start = (START_DISTANCE, 0) if start is None else start
        own = own_task.checked(task, target, start, radius)
        best, history = _search(own.contest(), rng, schedule)
        fitness, error = own.fitness(best, rng)
        about = {"task": OWN, **own.approaches()}
    else:
        checks.choice("task", task, TASKS)
        advice = f"{task}, whose arena is the paper's; give a gradient of your own as the task"
        _refuse(advice, target=target, start=start, radius=radius)
        schedule = _schedule(PAPERS_SCHEDULE, rounds, tries)
        distance = START_DISTANCE if start_distance is None else start_distance
        distance = CHECKS["start_distance"](distance)
        best, history = _search(annealing.planar_contest(task, distance), rng, schedule)
        worms = experiments.FRESH_WORMS
        (fitness,), (error,) = experiments.score(best[None], task, distance, rng, worms)
        about = {"task": task, "start_distance": distance}
    scores = {"fitness": float(fitness), "fitness_error": float(error)}
    network = pd.Series(about | scores | dict(zip(model.PARAMETERS, best.tolist(), strict=True)))
    network.attrs["history"] = history.tolist()
    return network


def motif(
    network: str | Mapping[str, float] | Sequence[float] | np.ndarray, task: str | None = None
) -> str:
    """Name the way in which a network finds its target.

    The worm is carried straight to the target, while we measure which neuron makes it run and
    which makes it turn. The name says how the network is built, and not that it works: about one
    random network in 17 gets a name. Judge a network by its `fitness`, or with `crawl`.

    Args:
        network: whatever `crawl` takes, such as the result of `anneal`.
        task: "hill_climbing" or "goal_seeking", in the paper's arena. None is the network's own
            task, or hill climbing if it is only numbers.

    Returns:
        "BT" (bounce and trap), "SND" (sensory neuron differentiator), "ID" (interneuron
        differentiator), or "unclassified" if it fits none. Where worms come from both sides, as in
        goal seeking, there are two names, such as "BT/ID". The first is for the way up the
        gradient, and the second for the way down.

    Examples:
        >>> from paper_lib import dunn2007
        >>> dunn2007.motif("goal_seeking 63")
        'ID/ID'
        >>> dunn2007.motif({"gain0": 4, "w03": 30})
        'unclassified'
    """
    network = crawling.row_of(network)
    numbers = crawling.numbers_of(network)
    about = network if isinstance(network, pd.Series) else {}
    if task is None and about.get("task") == OWN:
        return _motif_in_own_task(numbers, about)
    task = checks.choice("task", about.get("task", HILL) if task is None else task, TASKS)
    distance = about.get("start_distance", np.nan)  # The shipped networks have none.
    distance = START_DISTANCE if np.isnan(distance) else distance
    directions = [UP] if task == HILL else [UP, DOWN]
    return "/".join(_named(numbers, direction, distance) for direction in directions)


def _motif_in_own_task(numbers: np.ndarray, about: Any) -> str:
    names = []
    for direction, gap in ((UP, about["below"]), (DOWN, about["above"])):
        if not np.isnan(gap):
            in_papers_arena = _rescaled(numbers, about["goal"], gap)
            names.append(_named(in_papers_arena, direction, START_DISTANCE))
    return "/".join(names) or motifs.NONE


def _rescaled(numbers: np.ndarray, goal: float, gap: float) -> np.ndarray:
    """The network that meets the paper's inputs as this one meets those from `gap` off `goal`."""
    stretch = gap / (arenas.SLOPE * START_DISTANCE)
    values = dict(zip(model.PARAMETERS, numbers, strict=True))
    for gain, bias in (("gain0", "b0"), ("gain1", "b1")):
        values[bias] += values[gain] * (goal - stretch * arenas.GOAL)
        values[gain] *= stretch
    return np.array(list(values.values()))


def _named(numbers: np.ndarray, direction: int, distance: float) -> str:
    return str(motifs.identify(numbers[None], direction, distance, seed=0).motif[0])


def _refuse(reason: str, **keywords: object) -> None:
    for name, value in keywords.items():
        if value is not None:
            raise InputError(f"{name} has no meaning with {reason}")


def _schedule(usual: Schedule, rounds: object, tries: object) -> Schedule:
    rounds = usual.temperatures if rounds is None else rounds
    tries = usual.candidates if tries is None else tries
    return Schedule(
        temperatures=checks.integer("rounds", rounds, 1, 100_000),
        candidates=checks.integer("tries", tries, 5, 10_000),
    )


def _search(
    contest: Contest, rng: np.random.Generator, schedule: Schedule
) -> tuple[np.ndarray, np.ndarray]:
    with progress.bar(None, "Annealing", total=schedule.temperatures) as bar:
        return annealing.search(contest, rng, schedule, after_round=bar.update)


lazy.also_a_module(anneal, annealing)
