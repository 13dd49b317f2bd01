"""The paper's grid search, for any wiring and any ablation results."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from paper_lib import checks, lazy
from paper_lib.ablations import scoring_data
from paper_lib.jobs import parallel
from paper_lib.jobs.executor import Executor
from paper_lib.locomotion import NEURONS, fits, keywords
from paper_lib.rakowski2013 import experiments, model, results
from paper_lib.rakowski2013.parameters import CHECKS
from paper_lib.rakowski2013.setting import Setting, checked, input_label

# Part of the paper's grid. Strong synapses are slow to solve, so q_s loses the most values.
QUICK_GRID = {
    **experiments.PAPER_GRID,
    "q_s": (0.03, 0.1, 0.3),
    "q_e": (0.03, 0.1, 0.3, 0.5),
}
GRIDS = {"quick": QUICK_GRID, "paper": experiments.PAPER_GRID}
MOST_VALUES = 200  # on one axis
MOST_POINTS = 100_000


def fit(
    *,
    dataset: Any = None,
    data: Any = None,
    block: Iterable[str] | None = None,
    contacts: Mapping[str, float] | None = None,
    signs: str | Mapping[str, int] = "free",
    scale: str = "quick",
    workers: int = 0,
    **held: Any,
) -> pd.DataFrame:
    """Search for the signs, inputs and parameters that fit some ablation results best.

    This is the paper's grid search. At each point of a grid over sigma, kappa, q_s, q_e and eta,
    it tries all 128 combinations of signs with all 64 patterns of strong input. Nothing in it is
    random. It prints the best fit's distance beside that of a constant. A best fit does not say
    how sure its signs are: `circuit_fit.rank_signs` does.

    Args:
        dataset: another connectome, as in `predict`.
        data: your own ablation results, as in `predict`. None is the paper's.
        block: contacts to remove, as in `predict`.
        contacts: other counts for some contacts, as in `predict`.
        signs: "free", or "inhibitory" or "excitatory" to hold them all, or some to hold by name,
            such as {"AVA": -1}.
        scale: "quick" tries 192 points, each at 39 values of eta, in under a minute. "paper"
            tries 672, which is our reading of the ranges in the paper's Table 1.
        workers: threads, or 0 for one on each core.
        **held: keywords of `rank_polarities`. What you give is not searched for. Each of sigma,
            kappa, q_s, q_e and eta may also be a list of the values to try. For new work give
            variant="corrected", which lacks a slip that we inferred from the paper's numbers.

    Returns:
        The best fit of each combination of signs, best first. It has the columns of `sweep`, the
        values that gave that fit, and `constant_ed`, the distance if every ablation had the same
        forward fraction. `plot` draws the table, and `predict` and `time_course` take a row.

    Examples:
        >>> from paper_lib import rakowski2013
        >>> table = rakowski2013.fit(q_s=0.1, q_e=[0.1, 0.3], kappa=0.6)  # doctest: +ELLIPSIS
        The best fit has an ED of 0.359. A constant, ... has 0.541. ...
        >>> table.loc[0, ["signs", "strong_input"]].tolist()
        ['--+--+-', 'AVB+PVC']
        >>> prediction = rakowski2013.predict(table.iloc[0])
    """
    subject = keywords.given(dataset=dataset, data=data, block=block, contacts=contacts)
    usual = GRIDS[checks.choice("scale", scale, GRIDS)] | {"eta": experiments.ETAS}
    grid = {name: _axis(name, held.pop(name, values)) for name, values in usual.items()}
    etas = np.array(grid.pop("eta"))
    _check_size(grid)
    base = checked(subject | held)
    base.warn_of_idle_edits(base.measured.ablations)
    scoring_data.check_enough(base.measured)
    allowed = _combinations(fits.held_signs(signs, NEURONS))
    inputs = base.z[None] if "strong_input" in held else results.INPUT_PATTERNS

    def best_over_kappa(others: dict[str, float]) -> list[dict[str, Any]]:
        rows = []
        polarities = results.POLARITIES[allowed - 1]
        points = experiments.over_kappa(base, others, grid["kappa"], etas, polarities, inputs)
        for point, squares, _ in points:
            for combination, mine in zip(allowed, squares.swapaxes(0, 1), strict=True):
                eta, pattern = np.unravel_index(mine.argmin(), mine.shape)
                winner = {"eta": etas[eta], "strong_input": input_label(inputs[pattern])}
                rows.append({"combination": combination, "ed2": mine.min(), **point, **winner})
        return _best_of_each_combination(rows)

    executor = Executor(parallel.check_workers(workers))
    found = executor.map(best_over_kappa, experiments.without_kappa(grid), "Grid search")
    winners = _best_of_each_combination([row for rows in found for row in rows])
    table = _described(base, pd.DataFrame(winners).drop(columns="ed2"))
    table = table.assign(theta=base.p.theta, variant=held.get("variant", "as_run"))
    constant = float(model.distance(base.targets, base.targets.mean()))
    return fits.reported(table, "ed", constant, subject)


def _axis(name: str, values: Any) -> list[float]:
    if isinstance(values, Mapping):
        raise checks.InputError(f"{name} must be a number or a list of them, not {values!r}")
    is_list = isinstance(values, Iterable) and not isinstance(values, str)
    listed = list(values) if is_list and not checks.is_number(values) else [values]
    if not 1 <= len(listed) <= MOST_VALUES:
        raise checks.InputError(
            f"{name} has {len(listed)} values to try; give 1 to {MOST_VALUES}, or leave it out"
        )
    return [CHECKS[name](value) for value in listed]


def _check_size(grid: Mapping[str, list[float]]) -> None:
    points = np.prod([len(axis) for axis in grid.values()])
    if points > MOST_POINTS:
        raise checks.InputError(
            f"the grid has {points:,} points, and the limit is {MOST_POINTS:,}; try fewer values"
        )


def _combinations(held_signs: Mapping[str, int]) -> np.ndarray:
    """The numbers of those that have these signs."""
    agrees = np.ones(len(results.POLARITIES), bool)
    for neuron, sign in held_signs.items():
        agrees &= results.POLARITIES[:, NEURONS.index(neuron)] == sign
    return 1 + np.flatnonzero(agrees)


def _best_of_each_combination(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    best: dict[int, dict[str, Any]] = {}
    for row in sorted(rows, key=lambda row: row["ed2"]):
        best.setdefault(row["combination"], row)
    return [best[combination] for combination in sorted(best)]


def _described(base: Setting, winners: pd.DataFrame) -> pd.DataFrame:
    """Each winner's scores, from solving its circuits once more."""
    numbers = ["sigma", "kappa", "q_s", "q_e", "eta"]
    theories, flags = [], []
    for winner in winners.to_dict("records"):
        s = experiments.at_point(base, {name: winner[name] for name in numbers})
        s = replace(s, strong_input=CHECKS["strong_input"](winner["strong_input"]))
        (drive,), (settled,) = s.motor_drives(results.POLARITIES[[winner["combination"] - 1]])
        theories.append(model.forward_fraction(drive, s.p.eta))
        flags.append(settled)
    rows = winners.combination.to_numpy() - 1
    scores = results.scores(base, rows, np.array(theories), np.array(flags))
    table = scores.join(winners[["strong_input", *numbers]])
    first = ["combination", "signs", "ed", "strong_input", *numbers]
    return table[[*first, *scores.columns.drop(first, errors="ignore")]]


lazy.also_a_module(fit, results)
