"""Gather a stock of good fits, with the best that can be found on both sides of every sign."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from paper_lib.circuit_fit import models
from paper_lib.circuit_fit.best_fits import leaders
from paper_lib.circuit_fit.results import ENUMERATED, SEARCHED
from paper_lib.inference import polish
from paper_lib.inference.evolution import Effort, search
from paper_lib.inference.problem import ETA, NUMBERS, Problem
from paper_lib.jobs.executor import Executor
from paper_lib.rakowski2013.model import polarities
from paper_lib.rakowski2017 import model
from paper_lib.solver import ROUGH

_POINTS, _SEARCHES, RESAMPLES = range(3)  # independent streams of one seed
_ETAS = 12
_SPREAD = 50.0  # the longest step between two points' conductances, over the shortest
_KEPT = 32  # sign patterns from each point
_BATCH = 1024  # configurations in one call of a kernel
_FLIP_ROUNDS = 8
_REAL_GAIN = 0.05  # SED


@dataclass(frozen=True)
class Plan:
    most_enumerated: int  # configurations of inputs and signs
    points: int  # settings of the numbers at which each is scored; doubled if they are few
    searches: int  # if there are too many configurations for that
    effort: Effort
    leaders: int  # sign patterns whose numbers are then refitted
    rounds: int  # of challenges to the best fit, at most


PLANS = {
    "quick": Plan(2**13, 12, 4, Effort(islands=4, most_migrations=6), 16, 3),
    "paper": Plan(2**16, 48, 8, Effort(), 64, 6),
}


def configurations(problem: Problem) -> int:
    return 2 ** (len(problem.circuit.unknowns) - NUMBERS)


def method(problem: Problem, plan: Plan) -> str:
    return ENUMERATED if configurations(problem) <= plan.most_enumerated else SEARCHED


def stock(problem: Problem, plan: Plan, seed: int, executor: Executor) -> np.ndarray:
    """Candidates, best first."""
    if method(problem, plan) == ENUMERATED:
        found = executor.map(partial(_sweep, problem), _points(problem, plan, seed), "Enumerating")
        groups = [np.array(group) for group in found]
    else:
        streams = [[_SEARCHES, seed, k] for k in range(plan.searches)]
        found = executor.map(partial(_search, problem, plan.effort), streams, "Searching")
        groups = list(np.vstack(found)[:, None])
    scouted = executor.map(partial(_scout, problem), groups, "Scouting")
    fits = problem.ranked(np.vstack([*groups, *scouted]))
    fits = _refitted(problem, fits, plan.leaders, executor)
    for _ in range(plan.rounds):
        before = problem.sed(fits[:1])[0]
        fits = _challenged(problem, fits, executor)
        if not problem.sed(fits[:1])[0] < before - _REAL_GAIN:
            break
    return fits


def opponents(problem: Problem, ranked: np.ndarray) -> np.ndarray:
    """For each sign, the first candidate that disagrees with the best, or else the best flipped."""
    places = np.arange(models.first_sign(problem), ranked.shape[1])
    every = np.vstack([ranked, polish.flips(ranked[0], places)])
    return every[(every[:, places] != ranked[0, places]).argmax(axis=0)]


def _points(problem: Problem, plan: Plan, seed: int) -> list[np.ndarray]:
    """A Latin hypercube: each number takes a series of values, in an order of its own."""
    count = plan.points * (2 if 8 * configurations(problem) <= plan.most_enumerated else 1)
    shares = np.tile((np.arange(count)[:, None] + 0.5) / count, NUMBERS)
    # These act by their ratios, and even steps would pass over the valleys at small values.
    scales = np.isin(problem.circuit.unknowns[:NUMBERS], ("q_s", "q_e", "x0"))
    shares[:, scales] = (_SPREAD ** shares[:, scales] - 1) / (_SPREAD - 1)
    shares = np.random.default_rng([_POINTS, seed]).permuted(shares, axis=0)
    low, high = problem.bounds[:, :NUMBERS]
    return list(low + (high - low) * shares)


def _sweep(problem: Problem, point: np.ndarray) -> np.ndarray:
    """Every configuration at one point, each with its best eta. Returns the notable, best first."""
    switches = polarities(len(problem.circuit.unknowns) - NUMBERS)
    every = np.hstack([np.tile(point, (len(switches), 1)), switches])
    batches = np.split(every, range(_BATCH, len(every), _BATCH))
    drive = np.concatenate([problem.settle(batch, ROUGH).motor_drive for batch in batches])
    low, high = problem.bounds[:, ETA]
    etas = np.geomspace(low, high, _ETAS)
    misses = (model.residuals(drive, eta, problem.targets, problem.errors) for eta in etas)
    sed = np.round([model.sed(miss) for miss in misses], 6)
    every[:, ETA] = etas[sed.argmin(axis=0)]
    ranked = every[np.argsort(sed.min(axis=0), kind="stable")]
    return np.vstack([leaders(problem, ranked)[:_KEPT], opponents(problem, ranked)])


def _scout(problem: Problem, ranked: np.ndarray) -> np.ndarray:
    """A short slide downhill for a group's best and its opponents, since a start may be unlucky."""
    starts = np.unique(np.vstack([ranked[0], opponents(problem, ranked)]), axis=0)
    return polish.refit(problem, starts, 4, ROUGH)[0]


def _search(problem: Problem, effort: Effort, stream: list[int]) -> np.ndarray:
    return search(problem, np.random.default_rng(stream), effort).optima


def _refitted(problem: Problem, fits: np.ndarray, count: int, executor: Executor) -> np.ndarray:
    """Add the leading patterns again, with their numbers and inputs polished."""

    def work(x: np.ndarray) -> np.ndarray:
        held = dict(zip(problem.circuit.connections, models.signs(problem, x), strict=True))
        return polish.descend(problem.holding(held), x, _FLIP_ROUNDS)

    ends = executor.map(work, list(leaders(problem, fits)[:count]), "Refitting")
    return problem.ranked(np.vstack([*ends, fits]))


def _challenged(problem: Problem, fits: np.ndarray, executor: Executor) -> np.ndarray:
    """Add, for each sign, fits that are held to its opposite while all else moves.

    One starts from the best fit, and one from the best that has the opposite sign already.
    """
    signs = models.signs(problem, fits)

    def work(k: int) -> list[np.ndarray]:
        held = problem.holding({problem.circuit.connections[k]: -signs[0, k]})
        starts = [fits[0], *fits[signs[:, k] != signs[0, k]][:1]]
        ends = [polish.descend(held, x, _FLIP_ROUNDS) for x in starts]
        # A challenger may have found a better valley, which the best fit's sign must share in.
        back = [polish.flips(x, np.array([models.first_sign(problem) + k]))[0] for x in ends]
        return [*ends, *polish.refit(problem, np.array(back), 6)[0]]

    ends = executor.map(work, range(signs.shape[1]), "Challenging each sign")
    return problem.ranked(np.vstack([*ends, fits]))
