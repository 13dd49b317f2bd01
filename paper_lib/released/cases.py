"""The fits to be made: a wiring and some behaviour for each. Both models get the same ones."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from paper_lib import locomotion
from paper_lib.consensus import wirings
from paper_lib.rakowski2017.model import sed
from paper_lib.wiring import Wiring

CONNECTOME, RESAMPLED, LEFT_OUT, SHUFFLED = "connectome", "resampled", "left out", "shuffled"
_RESAMPLE, _SHUFFLE, SEARCH = range(3)  # independent streams of one seed


@dataclass(frozen=True, eq=False)
class Case:
    """`data` has the `forward_fraction` and `error` of only the ablations that the fit may see."""

    test: str
    label: str  # the connectome, the ablation left out, or the number of a random draw
    wiring: Wiring
    data: pd.DataFrame


def resample(measured: pd.DataFrame, rng: np.random.Generator) -> pd.Series:
    """Forward fractions from new mean times, each drawn with its own mean and standard error.

    The draws are independent, and from gamma distributions so that no time is negative.
    """
    mean, sem = measured[["t_f", "t_b"]].to_numpy(), measured[["t_f_sem", "t_b_sem"]].to_numpy()
    times = rng.gamma((mean / sem) ** 2, sem**2 / mean)
    return pd.Series(times[:, 0] / times.sum(axis=1), measured.index)


def draw(seed: int, resamples: int, shuffles: int) -> list[Case]:
    """Every case. Asking for more resamples or shuffles leaves the earlier ones as they are."""
    measured, wiring = locomotion.ablations(), wirings.rescaled(wirings.REFERENCE)
    data = measured[["forward_fraction", "error"]]
    real = Case(CONNECTOME, wirings.REFERENCE, wiring, data)
    others = wirings.WHOLE_ANIMAL[1:]
    cases = [real, *(replace(real, label=n, wiring=wirings.rescaled(n)) for n in others)]
    cases += [Case(LEFT_OUT, name, wiring, data.drop(name)) for name in data.index]
    for k in range(resamples):
        fractions = resample(measured, np.random.default_rng([_RESAMPLE, seed, k]))
        cases.append(Case(RESAMPLED, str(k), wiring, data.assign(forward_fraction=fractions)))
    for k in range(shuffles):
        dealt = wirings.shuffled(wiring, np.random.default_rng([_SHUFFLE, seed, k]))
        cases.append(Case(SHUFFLED, str(k), dealt, data))
    return cases


def scored(case: Case, fit: Mapping[str, Any], theory: pd.Series, weighted: bool) -> dict[str, Any]:
    """A row of a table of refits. `theory` has every ablation.

    `score` is the distance to the data that the fit saw, in error bars if `weighted`. `held_out` is
    the prediction for the ablation that it did not see, if there is one.
    """
    score = distance(theory[case.data.index], case.data, weighted)
    held_out = theory[case.label] if case.test == LEFT_OUT else np.nan
    return {"test": case.test, "label": case.label, "score": score, "held_out": held_out, **fit}


def distance(theory: pd.Series | float, data: pd.DataFrame, weighted: bool) -> float:
    """SED if `weighted`, and otherwise ED. It is infinite if a prediction is missing."""
    misses = (theory - data.forward_fraction) / (data.error if weighted else 1)
    return float(sed(misses.to_numpy()))
