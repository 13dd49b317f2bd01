"""All that the two notebooks use. Each name in `__all__` is a promise to their copies."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from paper_lib.lesson import Lesson
from paper_lib.locomotion import INTERNEURONS, NEURONS, ablations, wiring
from paper_lib.rakowski2013 import (
    dynamics,
    experiments,
    forensics,
    model,
    plots,
    published,
    results,
    widgets,
)
from paper_lib.rakowski2013.dynamics import ed_with_shunting, shunts, steady_voltages, time_course
from paper_lib.rakowski2013.forensics import all_variants, free_one_more
from paper_lib.rakowski2013.published import beside as beside_printed
from paper_lib.rakowski2013.results import (
    ed_over_eta,
    predict,
    rank_polarities,
    significance,
    sweep,
)
from paper_lib.rakowski2013.scoring import CLAIMS, PREPRINT_CLAIMS
from paper_lib.rakowski2013.scoring.shared import digits as printed_digits
from paper_lib.rakowski2013.scoring.shared import likelihoods, missing_terms
from paper_lib.rakowski2013.three_states import probabilities as state_probabilities
from paper_lib.rakowski2013.variants import VARIANTS

__all__ = [
    "CLAIMS",
    "INTERNEURONS",
    "PREPRINT_CLAIMS",
    "VARIANTS",
    "ablations",
    "all_variants",
    "at_each_table",
    "beside_printed",
    "configurations",
    "each_left_out",
    "ed_over_conductances",
    "ed_over_eta",
    "ed_with_shunting",
    "free_one_more",
    "full_search",
    "gaps_from_printed",
    "grid_search",
    "likelihoods",
    "missing_terms",
    "off_the_grid",
    "parameters_beside_printed",
    "plots",
    "predict",
    "printed_digits",
    "random_starts",
    "rank_polarities",
    "rankings",
    "shunts",
    "significance",
    "state_probabilities",
    "steady_voltages",
    "sweep",
    "time_course",
    "widgets",
    "wiring",
    "wiring_beside_printed",
]


def wiring_beside_printed() -> pd.DataFrame:
    """The journal's Table 7, with the counts that we use beside the printed ones."""
    return published.wiring_beside(wiring())


def parameters_beside_printed(setting: dict[str, Any]) -> pd.DataFrame:
    """The journal's Table 1, beside this run's values.

    Args:
        setting: such as `run.setting`.
    """
    table, strong = published.parameter_table(), "+".join(setting["strong_input"]) or "none"
    ours = setting | {"gamma": model.GAMMA, "z": f"1 for {strong}"}
    return table.assign(this_run=table.index.map(ours))


def at_each_table(**changes: Any) -> dict[int, pd.DataFrame]:
    """The ranking at the setting of each of the journal's Tables 3-6.

    Args:
        **changes: keywords of `rank_polarities` that the tables do not set, such as `variant`.
    """
    return {t: rank_polarities(**changes | published.setting(t)) for t in published.TABLES}


def rankings(run: Lesson) -> dict[int, pd.DataFrame]:
    """`at_each_table`, with the run's variant and theta."""
    found = at_each_table(variant=run.setting["variant"], theta=run.setting["theta"])
    run.keep("rankings", found)
    return found


def gaps_from_printed(**changes: Any) -> pd.DataFrame:
    """Our 32 EDs and correlations, less the printed ones.

    Args:
        **changes: as in `at_each_table`.
    """
    return published.gaps(at_each_table(**changes))


def each_left_out() -> dict[str, pd.DataFrame]:
    """Those gaps under `as_run`, and without each of its three departures."""
    as_run = VARIANTS["as_run"]
    choices = {
        "as_run": as_run,
        "no PVC → Ef": replace(as_run, pvc_to_ef=False),
        "Table 2's data": replace(as_run, program_targets=False),
        "AVA as printed": replace(as_run, ava_ignores_ef=False),
    }
    return {label: published.gaps(forensics.rankings(one)) for label, one in choices.items()}


def configurations(run: Lesson) -> pd.DataFrame:
    """`sweep` at the run's parameters."""
    swept = sweep(workers=run.workers, **run.setting)
    run.keep("swept", swept)
    return swept


def ed_over_conductances(combination: int, **setting: Any) -> pd.DataFrame:
    """One combination's ED, with a row for each q_e and a column for each q_s, in nS.

    Args:
        combination: the signs or their number, as in `predict`.
        **setting: the keywords of `rank_polarities`.
    """
    q = np.r_[3:10, 10:20:2, 20:61:5] / 100
    ed = pd.DataFrame(np.nan, index=q[q <= 0.5], columns=q)
    for q_e, q_s in product(ed.index, ed.columns):
        ed.loc[q_e, q_s] = results.ed(combination, **setting | {"q_s": q_s, "q_e": q_e})
    return ed


def random_starts(run: Lesson, spreads: Sequence[float]) -> dict[float, pd.Series]:
    """For starts within each spread of rest: how far each combination's voltages move, in mV.

    Args:
        spreads: in mV.
    """
    moved = {mV: dynamics.start_dependence(mV, 5, run.seed, **run.setting) for mV in spreads}
    for mV, change in moved.items():
        run.keep(f"starts within {mV:g} mV", change)
    return moved


def grid_search(run: Lesson, **axes: Sequence[float]) -> pd.DataFrame:
    """The best fit at each point of the paper's grid.

    Args:
        **axes: values in place of the grid's own, for sigma (mV), kappa, q_s or q_e (nS).
    """
    grid = {**experiments.PAPER_GRID, **axes}
    return experiments.grid_search(grid, run.setting["variant"], run.setting["theta"], run.here)


def full_search(run: Lesson, variant: str) -> pd.DataFrame:
    """The whole grid, with each winner scored by today's model.

    Args:
        variant: "as_run", "as_printed" or "corrected".
    """
    name, given = f"rakowski2013_search_{variant}", (variant, run.setting["theta"])
    small = {**experiments.PAPER_GRID, "kappa": [0.6], "q_s": [0.1], "q_e": [0.1, 0.3]}
    found = run.long_search(
        name,
        experiments.identity(*given),
        lambda executor: experiments.grid_search(experiments.PAPER_GRID, *given, executor),
        partial(experiments.grid_search, small, *given, run.here),
    )
    if name not in run.stand_ins:
        today = experiments.reevaluate(found, *given)
        print(f"Scored again, {(abs(today - found.ed) > 1e-4).sum()} of {len(found)} EDs change.")
        found = found.assign(ed=today)
        run.keep(name, found)
    return found


def off_the_grid(found: pd.DataFrame, **setting: Any) -> pd.DataFrame:
    """The eight leaders at a search's best point, each at its own nearest minimum of ED.

    Args:
        found: from `full_search` or `grid_search`.
        **setting: the keywords of `rank_polarities`.
    """
    setting |= experiments.setting_of(found.loc[found.ed.idxmin()])
    leaders = rank_polarities(**setting).head(8).set_index("combination")
    refined = pd.DataFrame({n: experiments.refine(n, **setting) for n in leaders.index}).T
    table = leaders[list(NEURONS)].assign(ed_on_grid=leaders.ed).join(refined)
    table = table.sort_values("ed", kind="stable")
    return table.round(dict.fromkeys(table, 2) | {"ed_on_grid": 3, "ed": 3})
