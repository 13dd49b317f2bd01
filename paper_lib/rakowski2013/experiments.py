"""The search over sigma, kappa, q_s, q_e and eta, with all 8192 configurations at each point."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import chain, compress, product
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from paper_lib.inference import polish
from paper_lib.jobs.executor import Executor, as_executor
from paper_lib.rakowski2013 import model, problem, results, simulate
from paper_lib.rakowski2013.setting import CHECKS, Setting, checked, input_label, signs_of

# The paper gives the values of sigma and kappa but only ranges for the rest. The steps are our
# assumption: the coarsest that contain the optima it prints, plus each range's lower end.
PAPER_GRID = {
    "sigma": (4.0, 6.0, 8.0, 12.0),
    "kappa": (0.2, 0.4, 0.6, 0.75),
    "q_s": (0.03, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6),
    "q_e": (0.03, 0.1, 0.2, 0.3, 0.4, 0.5),
}
ETAS = np.arange(2, 41) / 20  # 0.1 to 2 mV
# The best fit is kept for eta up to each limit: the highest optimum that the paper's Discussion
# mentions, and the end of the range in its Table 1.
ETA_LIMITS = (1.1, 2.0)


def grid_search(
    grid: Mapping[str, Sequence[float]], variant: str, theta: float, workers: int | Executor = 0
) -> pd.DataFrame:
    """For each grid point and `eta_limit`, the eta and configuration that fit best.

    `unsettled` counts the point's 8192 x 18 circuits that never came to rest.
    """
    base = checked({"variant": variant, "theta": theta})

    def at_each_kappa(others: dict[str, float]) -> list[dict[str, Any]]:
        rows = []
        for point, squares, unsettled in over_kappa(base, others, grid.get("kappa"), ETAS):
            values = {name: point[name] for name in grid}
            rows += [values | best | {"unsettled": unsettled} for best in _winners(squares)]
        return rows

    units = without_kappa(grid)
    rows = chain(*as_executor(workers).map(at_each_kappa, units, f"Search, {variant}"))
    return pd.DataFrame(sorted(rows, key=lambda row: [list(grid[n]).index(row[n]) for n in grid]))


def without_kappa(grid: Mapping[str, Sequence[float]]) -> list[dict[str, float]]:
    """Each point of the grid's other axes. With every kappa, one is a unit of work."""
    axes = {name: axis for name, axis in grid.items() if name != "kappa"}
    return [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]


def over_kappa(
    base: Setting,
    others: Mapping[str, float],
    kappas: Sequence[float] | None,
    etas: np.ndarray,
    signs: np.ndarray = results.POLARITIES,
    inputs: np.ndarray = results.INPUT_PATTERNS,
) -> Iterator[tuple[dict[str, float], np.ndarray, int]]:
    """For each kappa: the point, its ED² by (eta, signs, inputs), and its unsettled circuits."""
    points = [{**others, "kappa": kappa} for kappa in kappas or [base.p.kappa]]
    settings = [at_point(base, point) for point in points]
    # kappa is the voltage of ASH, so the ablations without that cell are solved only once.
    has_ash = np.array(["ASH" not in removed for removed in base.removed])
    common_squares, common_unsettled = _squared_ed(settings[0], ~has_ash, etas, signs, inputs)
    for point, s in zip(points, settings, strict=True):
        squares, unsettled = _squared_ed(s, has_ash, etas, signs, inputs)
        yield point, common_squares + squares, common_unsettled + unsettled


def at_point(base: Setting, point: Mapping[str, float]) -> Setting:
    """`base` with other values for some of its numbers."""
    values = {name: CHECKS[name](value) for name, value in point.items()}
    return replace(base, p=replace(base.p, **values))


def _squared_ed(
    s: Setting, chosen: np.ndarray, etas: np.ndarray, signs: np.ndarray, inputs: np.ndarray
) -> tuple[np.ndarray, int]:
    """The `chosen` ablations' part of ED² by (eta, signs, inputs), and their unsettled circuits."""
    shape = len(etas), len(signs), len(inputs)
    if not chosen.any():
        return np.zeros(shape), 0
    drive, settled, place = simulate.distinct_motor_drives(
        s.circuit, s.p, signs, inputs, list(compress(s.removed, chosen))
    )
    # Each distinct circuit is scored once, and a sparse matrix adds up each configuration's.
    target = np.empty(len(drive))
    target[place] = s.targets[chosen]
    squares = (model.forward_fraction(drive[:, None], etas) - target[:, None]) ** 2
    uses = csr_array(
        (np.ones(place.size), place.ravel(), np.arange(0, place.size + 1, chosen.sum()))
    )
    return (uses @ squares).T.reshape(shape), int((~settled[place]).sum())


def _winners(squares: np.ndarray) -> Iterator[dict[str, Any]]:
    ed = np.sqrt(squares)
    for limit in ETA_LIMITS:
        best = np.unravel_index(ed[limit >= ETAS].argmin(), ed.shape)
        yield {
            "eta_limit": limit,
            "eta": ETAS[best[0]],
            "combination": best[1] + 1,
            "strong_input": input_label(results.INPUT_PATTERNS[best[2]]),
            "ed": ed[best],
        }


def identity(variant: str, theta: float) -> dict[str, Any]:
    """Everything that a stored full search has to share with this one, to stand in for it."""
    axes = {**PAPER_GRID, "eta": ETAS.tolist(), "eta_limit": ETA_LIMITS}
    return {"variant": variant, "theta": theta, "grid": axes}


def setting_of(row: Mapping[str, Any]) -> dict[str, Any]:
    """The model keywords in a row of a search."""
    return {name: row[name] for name in CHECKS if name in row}


def reevaluate(found: pd.DataFrame, variant: str, theta: float) -> pd.Series:
    """The ED of each row's winner under today's model."""
    # Both limits often share a winner.
    ed = cache(partial(results.ed, variant=variant, theta=theta))
    rows = found.to_dict("records")
    return pd.Series([ed(row["combination"], **setting_of(row)) for row in rows], found.index)


def best_for_each(found: pd.DataFrame, column: str) -> pd.DataFrame:
    return found.loc[found.groupby(column).ed.idxmin()].set_index(column)


def refine(combination: int, **setting: Any) -> pd.Series:
    """Descend from `setting` to the nearest minimum of ED, off the grid but inside its ranges."""
    s = checked(setting)
    circuit = problem.Circuit(s.circuit.wiring, s.circuit.clamped, s.circuit.grounded)
    ablations = s.measured.ablations
    # With equal error bars, SED is a multiple of ED. Small ones make the polish go on for longer.
    errors = np.full(len(ablations), 1e-3)
    task = problem.Problem(circuit, ablations, s.targets, errors, theta=s.p.theta)
    start = [*(getattr(s.p, name) for name in problem.RANGES), *2 * s.z - 1, *signs_of(combination)]
    (end,), (sed,) = polish.refit(task, np.array([start]), steps=40)
    return pd.Series([*end[: len(problem.RANGES)], sed * errors[0]], [*problem.RANGES, "ed"]).drop(
        "x0"
    )
