"""The search over sigma, kappa, q_s, q_e and eta, with all 8192 configurations at each point."""

from collections.abc import Mapping, Sequence
from functools import cache, partial
from itertools import chain, product
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from paper_lib.jobs.executor import Executor, as_executor
from paper_lib.rakowski2013 import model
from paper_lib.rakowski2013 import results as fit
from paper_lib.rakowski2013.setting import CHECKS, checked, input_label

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

    def best_at(point: dict[str, float]) -> list[dict[str, Any]]:
        s = checked({"variant": variant, "theta": theta, **point})
        drive, settled, place = fit.all_motor_drives(s, workers=1)
        theories = (model.forward_fraction(drive, eta)[place] for eta in ETAS)
        ed = np.array([model.distance(theory, s.targets) for theory in theories])
        rows = []
        for limit in ETA_LIMITS:
            best = np.unravel_index(ed[limit >= ETAS].argmin(), ed.shape)
            rows.append(
                {
                    **point,
                    "eta_limit": limit,
                    "eta": ETAS[best[0]],
                    "combination": best[1] + 1,
                    "strong_input": input_label(fit.INPUT_PATTERNS[best[2]]),
                    "ed": ed[best],
                    "unsettled": (~settled[place]).sum(),
                }
            )
        return rows

    points = [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]
    return pd.DataFrame(chain(*as_executor(workers).map(best_at, points, f"Search, {variant}")))


def identity(variant: str, theta: float) -> dict[str, Any]:
    """Everything that a stored full search has to share with this one, to stand in for it."""
    axes = {**PAPER_GRID, "eta": ETAS.tolist(), "eta_limit": ETA_LIMITS}
    return {"variant": variant, "theta": theta, "grid": axes}


def setting_of(row: Mapping[str, Any]) -> dict[str, Any]:
    """The model keywords in a row of a search."""
    return {name: row[name] for name in CHECKS if name in row}


def reevaluate(found: pd.DataFrame, variant: str, theta: float) -> pd.Series:
    """The ED of each row's winner under today's model."""
    ed = cache(partial(fit.ed, variant=variant, theta=theta))  # Both limits often share a winner.
    rows = found.to_dict("records")
    return pd.Series([ed(row["combination"], **setting_of(row)) for row in rows], found.index)


def best_for_each(found: pd.DataFrame, column: str) -> pd.DataFrame:
    return found.loc[found.groupby(column).ed.idxmin()].set_index(column)


def refine(combination: int, **setting: Any) -> pd.Series:
    """Descend from `setting` to the nearest minimum of ED, off the grid but inside its ranges."""
    ranges = {name: (min(axis), max(axis)) for name, axis in (PAPER_GRID | {"eta": ETAS}).items()}
    low, high = np.transpose(list(ranges.values()))
    p = checked(setting).p

    def misfit(values: np.ndarray) -> np.ndarray:
        prediction = fit.predict(combination, **setting | dict(zip(ranges, values, strict=True)))
        return (prediction.theory - prediction.data).to_numpy()

    start = np.clip([getattr(p, name) for name in ranges], low, high)
    # The difference step stands well clear of the solver's own error.
    best = least_squares(misfit, start, bounds=(low, high), x_scale=start, diff_step=1e-3)
    return pd.Series([*best.x, np.linalg.norm(best.fun)], [*ranges, "ed"])
