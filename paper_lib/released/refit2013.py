"""Fit the corrected 2013 model to any wiring. No search starts from a known fit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import least_squares
from scipy.stats import qmc

from paper_lib import locomotion
from paper_lib.consensus.predictions import signs_2013 as signs
from paper_lib.jobs.executor import Executor
from paper_lib.rakowski2013 import experiments, model, simulate, variants
from paper_lib.rakowski2013.results import INPUT_PATTERNS, POLARITIES
from paper_lib.rakowski2013.setting import input_label
from paper_lib.released import cases
from paper_lib.released.cases import Case
from paper_lib.wiring import Wiring

_AXES = experiments.PAPER_GRID | {"eta": tuple(experiments.ETAS)}
# The ranges of the paper's Table 1. Searches move the logarithms of the five numbers.
_LOW, _HIGH = np.log([(min(axis), max(axis)) for axis in _AXES.values()]).T
_LOG_ETAS = np.linspace(_LOW[-1], _HIGH[-1], 12)


@dataclass(frozen=True)
class Plan:
    resamples: int
    shuffles: int
    points: int  # settings of the numbers at which all 8192 configurations are scored
    leaders: int  # combinations that then slide to their nearest minimum
    steps: int  # of that slide, at most

    def draw(self, seed: int) -> list[Case]:
        return cases.draw(seed, self.resamples, self.shuffles)


PAPER = Plan(resamples=100, shuffles=19, points=16, leaders=8, steps=12)
SMALL = Plan(resamples=2, shuffles=1, points=1, leaders=1, steps=2)


def refit(plan: Plan, seed: int, executor: Executor) -> pd.DataFrame:
    """A row for each case, with its best fit."""
    # Motor drives do not depend on the data, so the cases of one wiring share their sweeps.
    groups: dict[Wiring, list[Case]] = {}
    for case in plan.draw(seed):
        groups.setdefault(case.wiring, []).append(case)
    found = executor.map(lambda group: best_fits(group, plan), [*groups.values()], "Refits, 2013")
    return pd.DataFrame(chain(*found))


def best_fits(group: Sequence[Case], plan: Plan) -> list[dict[str, Any]]:
    """The best fit found to each of some cases that have one wiring."""
    points = qmc.Halton(len(_AXES) - 1, scramble=False).random(plan.points + 1)[1:]  # not a corner
    points = qmc.scale(points, _LOW[:-1], _HIGH[:-1])
    data = pd.DataFrame([case.data.forward_fraction for case in group], columns=variants.ABLATIONS)
    seen, targets = data.notna().to_numpy(float), data.fillna(0).to_numpy()
    # For each case and combination: the lowest ED squared so far, and where it was found.
    lowest = np.full((len(group), len(POLARITIES)), np.inf)
    inputs, numbers = np.zeros(lowest.shape, int), np.zeros((*lowest.shape, len(_AXES)))
    for point in points:
        drive = _drives(group[0].wiring, point, POLARITIES, INPUT_PATTERNS, variants.REMOVED)
        for log_eta in _LOG_ETAS:
            theory = model.forward_fraction(drive, np.exp(log_eta))
            squared = theory**2 @ seen.T - 2 * theory @ targets.T + (targets**2).sum(axis=1)
            best = squared.min(axis=1).T
            better = best < lowest
            lowest[better], numbers[better] = best[better], [*point, log_eta]
            inputs[better] = squared.argmin(axis=1).T[better]
    rows = []
    for k, case in enumerate(group):
        leaders = np.argsort(lowest[k], kind="stable")[: plan.leaders]
        ends = [_slide(case, c, inputs[k, c], numbers[k, c], plan.steps) for c in leaders]
        fit = min(ends, key=lambda end: end[0])[1]
        rows.append(cases.scored(case, fit, predict(case.wiring, fit), weighted=False))
    return rows


def predict(wiring: Wiring, fit: Mapping[str, Any]) -> pd.Series:
    """The forward fraction of every ablation, seen or not."""
    polarity = signs(wiring, fit)[list(locomotion.NEURONS)].to_numpy()
    z = np.isin(locomotion.INTERNEURONS, fit["strong_input"].split("+"))
    logs = np.log([fit[name] for name in _AXES])
    drive = _drives(wiring, logs[:-1], polarity[None], z[None], variants.REMOVED)[0, 0]
    return pd.Series(model.forward_fraction(drive, fit["eta"]), variants.ABLATIONS)


def flip_costs(case: Case, fit: Mapping[str, Any]) -> pd.Series:
    """By neuron: the rise in ED if its sign is reversed and the five numbers slide again."""
    combination, start = int(fit["combination"]) - 1, np.log([fit[name] for name in _AXES])
    pattern = [input_label(z) for z in INPUT_PATTERNS].index(fit["strong_input"])
    bits = [0, *2 ** np.arange(len(locomotion.NEURONS))[::-1]]
    kept, *flipped = (_slide(case, combination ^ b, pattern, start, PAPER.steps)[0] for b in bits)
    return pd.Series(flipped, locomotion.NEURONS) - kept


def _drives(
    wiring: Wiring,
    logs: np.ndarray,
    polarities: np.ndarray,
    z: np.ndarray,
    removed: Sequence[tuple[str, ...]],
) -> np.ndarray:
    p = model.Parameters(**dict(zip(experiments.PAPER_GRID, np.exp(logs), strict=True)))
    circuit = model.Circuit(wiring, clamped=("ASH",))
    return simulate.motor_drives(circuit, p, polarities, z, removed)[0]


def _slide(
    case: Case, combination: int, pattern: int, start: np.ndarray, steps: int
) -> tuple[float, dict[str, Any]]:
    removed = [locomotion.removed(name) for name in case.data.index]
    configuration = POLARITIES[[combination]], INPUT_PATTERNS[[pattern]]
    targets = case.data.forward_fraction.to_numpy()

    def misfit(share: np.ndarray) -> np.ndarray:
        logs = _LOW + (share - 1) * (_HIGH - _LOW)
        drive = _drives(case.wiring, logs[:-1], *configuration, removed)[0, 0]
        return model.forward_fraction(drive, np.exp(logs[-1])) - targets

    # From 1 to 2 across each range, since SciPy's difference step is relative to the value.
    shares = np.clip(1 + (start - _LOW) / (_HIGH - _LOW), 1, 2)
    end = least_squares(misfit, shares, bounds=(1, 2), diff_step=1e-3, ftol=1e-4, max_nfev=steps)
    values = np.exp(_LOW + (end.x - 1) * (_HIGH - _LOW))
    return float(np.linalg.norm(end.fun)), dict(zip(_AXES, values.tolist(), strict=True)) | {
        "combination": int(combination) + 1,
        "strong_input": input_label(INPUT_PATTERNS[pattern]),
    }
