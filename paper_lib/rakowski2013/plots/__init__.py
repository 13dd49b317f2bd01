"""The study's figures."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from paper_lib import checks
from paper_lib.drawing import results, style
from paper_lib.locomotion import NEURONS, result_plots
from paper_lib.rakowski2013.plots.chain import ablation_to_behaviour
from paper_lib.rakowski2013.plots.dynamics import shunts, three_states, time_courses
from paper_lib.rakowski2013.plots.landscape import ed_map, ed_over_conductances, search_profiles
from paper_lib.rakowski2013.plots.signs import (
    circuits,
    ed_over_eta,
    fit,
    gaps,
    input_and_sign_handles,
    top_polarities,
)

__all__ = [
    "ablation_to_behaviour",
    "circuits",
    "ed_map",
    "ed_over_conductances",
    "ed_over_eta",
    "fit",
    "gaps",
    "input_and_sign_handles",
    "plot",
    "search_profiles",
    "shunts",
    "three_states",
    "time_courses",
    "top_polarities",
]
_MOST_TO_LIST = 128  # rows; more of a sweep than that are drawn as a map


@style.applied()
def plot(result: pd.DataFrame | pd.Series | Mapping[str, pd.DataFrame | pd.Series]) -> Figure:
    """Draw a result. A notebook shows the figure, and its `savefig` writes a file.

    A time course shows the voltages, the motor drive Ef - Eb, and whatever was injected. It carries
    its own units. One that has lost them, as in a CSV file, is drawn without.

    Args:
        result: from `predict`, `time_course`, `rank_polarities`, `sweep` or `fit`.
            Any of its rows or columns will do. A dictionary of results of one kind, by title, is
            drawn together.

    Examples:
        >>> from paper_lib import rakowski2013
        >>> usual, cut = rakowski2013.predict(), rakowski2013.predict(block=["AVB--Ef"])
        >>> figure = rakowski2013.plot({"all contacts": usual, "no AVB--Ef": cut})
    """
    tables = results.tables(result, "predict, time_course, rank_polarities, sweep or fit")
    ranked = next(iter(tables.values()))
    if len(tables) > 1 or not checks.has_columns(ranked, "combination", "ed", *NEURONS):
        return result_plots.draw(tables)
    if "strong_input" in ranked and len(ranked) > _MOST_TO_LIST:
        return ed_map(ranked)
    return top_polarities(ranked.sort_values("ed", kind="stable", ignore_index=True))
