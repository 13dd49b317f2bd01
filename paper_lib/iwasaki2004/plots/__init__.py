"""The study's figures."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from paper_lib import checks
from paper_lib.drawing import results, style
from paper_lib.iwasaki2004 import criteria, touching
from paper_lib.iwasaki2004.plots.counts import (
    added_classes,
    conventions,
    count_ratios,
    lesion_criteria,
    mean_signs,
    swaps,
)
from paper_lib.iwasaki2004.plots.network import (
    circuit,
    draw_circuit,
    draw_raster,
    noise,
    raster_axes,
    rasters,
)
from paper_lib.iwasaki2004.setting import checked
from paper_lib.iwasaki2004.touch import NODES

__all__ = [
    "added_classes",
    "circuit",
    "conventions",
    "count_ratios",
    "draw_circuit",
    "draw_raster",
    "lesion_criteria",
    "mean_signs",
    "noise",
    "plot",
    "raster_axes",
    "rasters",
    "swaps",
]


@style.applied()
def plot(result: pd.DataFrame | pd.Series | np.ndarray | Mapping[str, Any]) -> Figure:
    """Draw a result. A notebook shows the figure, and its `savefig` writes a file.

    Args:
        result: the three numbers from `functional_counts`, or any steps or nodes of a `raster`. A
            dictionary of results of one kind, by title, is drawn together.

    Examples:
        >>> from paper_lib import iwasaki2004
        >>> figure = iwasaki2004.plot(iwasaki2004.raster(removed="AVD"))
    """
    functions = "raster or functional_counts"
    given = results.by_title(result, functions)
    if all(_is_counts(one) for one in given.values()):
        counts = {title: pd.Series(one, criteria.STAGES) for title, one in given.items()}
        fig = results.bars(counts, "draws that pass, of 12.8 billion", "criteria met")
        for bars in fig.axes[0].containers:
            fig.axes[0].bar_label(bars, fmt="%.0f", padding=3)  # type: ignore[arg-type]
        fig.axes[0].margins(x=0.2)
        return fig

    circuit = checked({}).model()
    steps = range(circuit.scoring.skipped + circuit.scoring.steps + 1)
    tables = results.tables(result, functions)
    if not all(x.isin([0, 1]).all(axis=None) for x in tables.values()):  # such as a raster's mean
        return results.columns(tables, dict.fromkeys(NODES, "value"))
    panels = {}
    for title, x in tables.items():
        if not {*x.columns} <= {*NODES} or not {*x.index} <= {*steps} or not x.index.is_unique:
            raise checks.not_drawable(x, functions)
        if x.shape == (len(steps), len(NODES)):
            x = x.loc[steps, list(NODES)]
            panels[f"{title or 'Movement'} → {touching.movement(x)}"] = x.to_numpy()
        else:  # A part cannot tell the movement. What it lacks stays blank.
            panels[title] = x.reindex(index=steps, columns=NODES).to_numpy(float)
    return rasters(circuit, panels)


def _is_counts(result: object) -> bool:
    return isinstance(result, np.ndarray) and result.shape == (len(criteria.STAGES),)
