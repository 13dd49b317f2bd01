"""Which ablation to do next."""

from itertools import combinations

import numpy as np
import pandas as pd
from scipy.special import softmax

from paper_lib.ablations import INTACT
from paper_lib.circuit_fit import evidence, explore, models
from paper_lib.circuit_fit.models import Problem

MOST_REMOVED = 3


def untried(problem: Problem) -> list[str]:
    """The ablations without a result, smallest first."""
    neurons = problem.circuit.wiring.names[:-2]
    groups = (group for size in range(MOST_REMOVED + 1) for group in combinations(neurons, size))
    names = ("+".join(group) or INTACT for group in groups)
    return [name for name in names if name not in problem.ablations]


def next_ablations(problem: Problem, leaders: np.ndarray, fits: np.ndarray) -> pd.DataFrame:
    """Untried ablations by their `separation`: the mean gap between two rivals' predictions.

    The rivals are the `leaders`, and for each sign the best of `fits` that opposes the first. A
    gap is in median error bars, and a pair counts by the product of its likelihoods.
    `best_predicts` is the forward fraction under the first leader.
    """
    opposed = explore.opponents(problem, np.vstack([leaders[0], fits]))
    rivals = explore.leaders(problem, np.vstack([leaders, opposed]))
    names = [*problem.ablations, *untried(problem)]
    theory, error = models.predict(problem, rivals, names), np.median(problem.errors)
    # To remove an idle neuron as well is only to repeat a smaller experiment.
    scaled = np.nan_to_num(theory) / error
    new = [
        k
        for k in range(len(problem.ablations), len(names))
        if np.abs(scaled[:, :k] - scaled[:, [k]]).max(axis=0).min() > evidence.NO_EFFECT
    ]
    first, second = np.triu_indices(len(rivals), 1)
    gaps = np.nan_to_num(np.abs(theory[first] - theory[second]))[:, new] / error
    squared = (problem.sed(rivals) / evidence.widening(problem, leaders[0])) ** 2
    misfit = squared[first] + squared[second]
    separable = (gaps.max(axis=1, initial=0) > evidence.NO_EFFECT) & np.isfinite(misfit)
    separation = softmax(-misfit[separable] / 2) @ gaps[separable] if separable.any() else 0.0
    table = pd.DataFrame(
        {"separation": np.round(separation, 1), "best_predicts": theory[0, new].round(2)},
        pd.Index([names[k] for k in new], name="ablation"),
    )
    return table[table.separation > 0].sort_values("separation", ascending=False, kind="stable")
