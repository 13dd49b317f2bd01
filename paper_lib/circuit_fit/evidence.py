"""What a stock of fits says: how sure each sign is, and which patterns of signs lead."""

import numpy as np
import pandas as pd
from scipy.special import expit

from paper_lib.circuit_fit import explore, models
from paper_lib.circuit_fit.models import Problem
from paper_lib.inference import polish

RESAMPLES = 1000
SURE = 0.95
NO_EFFECT = 0.01  # error bars
INHIBITORY, EXCITATORY, UNDETERMINED = "inhibitory", "excitatory", "undetermined"
_RUNAWAY = 1e6  # error bars, in place of a prediction that does not exist


def widening(problem: Problem, best: np.ndarray) -> float:
    """The factor on the error bars that brings the best fit's typical miss down to one of them."""
    return max(1.0, problem.sed(best[None])[0] / np.sqrt(len(problem.targets)))


def neighbours(problem: Problem, candidate: np.ndarray) -> np.ndarray:
    """The candidate with each of its signs reversed in turn."""
    return polish.flips(candidate, np.arange(models.first_sign(problem), len(candidate)))


def excitatory_share(problem: Problem, fits: np.ndarray, seed: int) -> np.ndarray:
    """For each sign, the share of the resamples' votes that go to +.

    A resample adds Gaussian noise to the data, and splits its vote by the likelihoods of the best
    fit with + and the best with -. So a tie gives half to each, and a narrow win little more.
    """
    rng = np.random.default_rng([explore.RESAMPLES, seed])
    noise, wider = rng.normal(size=(RESAMPLES, len(problem.targets))), widening(problem, fits[0])

    def squared_seds(candidates: np.ndarray) -> np.ndarray:
        misses = np.nan_to_num(problem.residuals(candidates), nan=_RUNAWAY) / wider
        return (misses**2).sum(axis=1) - 2 * noise @ misses.T  # less a term that all fits share

    squared, shares = squared_seds(fits), []
    winners = fits[np.unique(squared.argmin(axis=1))]
    for place in range(models.first_sign(problem), fits.shape[1]):
        # Each winner meets its mirror image, so that no sign wins merely for want of a rival.
        mirrored = np.where(np.arange(fits.shape[1]) == place, -winners, winners)
        scores = np.hstack([squared, squared_seds(mirrored)])
        plus = np.r_[fits[:, place], mirrored[:, place]] > 0
        lead = scores[:, ~plus].min(axis=1) - scores[:, plus].min(axis=1)
        shares.append(expit(lead / 2).mean())
    # A cell that nothing hears can still upset the solver, by oscillating or running away.
    return np.where(models.dead_ends(problem), 0.5, shares)


def verdicts(problem: Problem, fits: np.ndarray, seed: int) -> pd.DataFrame:
    """By sign: the `verdict`, the side that it `leans` to, and the `confidence` in that side."""
    share = excitatory_share(problem, fits, seed).round(2)
    confidence = np.maximum(share, 1 - share).round(2)
    leans = np.select([share > 0.5, share < 0.5], [EXCITATORY, INHIBITORY], "neither")
    verdict = np.where(confidence >= SURE, leans, UNDETERMINED)
    return pd.DataFrame(
        {"verdict": verdict, "leans": leans, "confidence": confidence},
        pd.Index(models.sign_names(problem), name="sign_of"),
    )


def leading(problem: Problem, fits: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The best fits with distinct signs, and those signs, with 0 for one that has no effect."""
    fits = problem.ranked(np.vstack([fits, neighbours(problem, fits[0])]))
    kept: list[np.ndarray] = []
    patterns: list[np.ndarray] = []
    for x in explore.leaders(problem, fits[np.isfinite(problem.sed(fits))]):
        signs = models.signs(problem, x)
        if any((signs * pattern >= 0).all() for pattern in patterns):
            continue
        misses = problem.residuals(np.vstack([x, neighbours(problem, x)]))
        idle = np.abs(misses[1:] - misses[0]).max(axis=1) < NO_EFFECT
        kept.append(x)
        patterns.append(np.where(idle | models.dead_ends(problem), 0, signs))
        if len(kept) == count:
            break
    return np.array(kept), np.array(patterns, int)


def ranking(problem: Problem, leaders: np.ndarray, patterns: np.ndarray) -> pd.DataFrame:
    """A row for each leader. Those whose SEDs round to the same share a rank."""
    sed = pd.Series(problem.sed(leaders)).round(1)
    table = pd.DataFrame(patterns, columns=models.sign_names(problem))
    table.insert(0, "sed", sed)
    table = table.sort_values(list(table.columns))
    return table.set_axis(table.sed.rank(method="min").astype(int).rename("rank"))
