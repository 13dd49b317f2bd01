"""The best fits on the file's own counts, and the patterns of signs that lead among them."""

from functools import partial

import numpy as np
import pandas as pd

from paper_lib.circuit_fit import models
from paper_lib.inference import polish
from paper_lib.inference.problem import NUMBERS, Problem
from paper_lib.jobs.executor import Executor
from paper_lib.solver import FINE, ROUGH

LEADERS = 8
NO_EFFECT = 0.01  # error bars
_STARTS, _FLIP_ROUNDS = 12, 8


def polished(problem: Problem, candidates: np.ndarray, executor: Executor) -> np.ndarray:
    """Local optima near the best of `candidates`, and near that one's rivals. Best first."""

    def slid(starts: np.ndarray, steps: int, tolerance: float) -> np.ndarray:
        halves = np.array_split(starts, min(2, len(starts)))
        work = partial(_slide, problem, steps, tolerance)
        return problem.ranked(np.vstack(executor.map(work, halves, "Polishing")))

    ranked = candidates[np.argsort(problem.sed(candidates, ROUGH), kind="stable")]
    starts = np.vstack([ranked[:_STARTS], leaders(problem, ranked)[:_STARTS]])
    fits = slid(np.unique(starts, axis=0), 6, ROUGH)
    best = polish.descend(problem, fits[0], _FLIP_ROUNDS)
    near = problem.ranked(np.vstack([fits, neighbours(problem, best)]))
    rivals = leaders(problem, near)[:LEADERS]
    # A rival may need another input to show its worth.
    inputs = np.arange(NUMBERS, models.first_sign(problem))
    fits = slid(np.vstack([rivals, *(polish.flips(x, inputs) for x in rivals)]), 3, ROUGH)
    return problem.ranked(np.vstack([best, slid(leaders(problem, fits), 8, FINE)]))


def _slide(problem: Problem, steps: int, tolerance: float, starts: np.ndarray) -> np.ndarray:
    return polish.refit(problem, starts, steps, tolerance)[0]


def leaders(problem: Problem, ranked: np.ndarray) -> np.ndarray:
    """The first candidate with each pattern of signs."""
    _, first = np.unique(models.signs(problem, ranked), axis=0, return_index=True)
    return ranked[np.sort(first)]


def neighbours(problem: Problem, candidate: np.ndarray) -> np.ndarray:
    """The candidate with each of its signs reversed in turn. A held sign stays as it is."""
    places = np.arange(models.first_sign(problem), len(candidate))
    return np.clip(polish.flips(candidate, places), *problem.bounds)


def leading(problem: Problem, fits: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The best fits with distinct signs, and those signs, with 0 for a free one of no effect."""
    fits = problem.ranked(np.vstack([fits, neighbours(problem, fits[0])]))
    kept: list[np.ndarray] = []
    patterns: list[np.ndarray] = []
    for x in leaders(problem, fits[np.isfinite(problem.sed(fits))]):
        signs = models.signs(problem, x)
        if any((signs * pattern >= 0).all() for pattern in patterns):
            continue
        misses = problem.residuals(np.vstack([x, neighbours(problem, x)]))
        idle = np.abs(misses[1:] - misses[0]).max(axis=1) < NO_EFFECT
        kept.append(x)
        unknowable = (idle | models.dead_ends(problem)) & ~models.held_signs(problem)
        patterns.append(np.where(unknowable, 0, signs))
        if len(kept) == LEADERS:
            break
    return np.array(kept), np.array(patterns, int)


def ranking(problem: Problem, leaders: np.ndarray, patterns: np.ndarray) -> pd.DataFrame:
    """A row for each leader. Those whose SEDs round to the same share a rank."""
    sed = pd.Series(problem.sed(leaders)).round(1)
    table = pd.DataFrame(patterns, columns=models.sign_names(problem))
    table.insert(0, "sed", sed)
    table = table.sort_values(list(table.columns))
    return table.set_axis(table.sed.rank(method="min").astype(int).rename("rank"))
