"""The journal version's maps of ED over configurations and parameters."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure

from paper_lib.drawing import style
from paper_lib.locomotion import INTERNEURONS, NEURONS
from paper_lib.rakowski2013.plots.signs import ED_LABEL, input_and_sign_handles

_AXIS_LABELS = {"sigma": "σ (mV)", "kappa": "κ", "q_s": "$q_s$ (nS)", "q_e": "$q_e$ (nS)"}


def ed_map(swept: pd.DataFrame) -> Figure:
    ed = swept.pivot(index="strong_input", columns="combination", values="ed")
    strong = pd.DataFrame({name: ed.index.str.contains(name) for name in INTERNEURONS}, ed.index)
    strong = strong.loc[strong.assign(n=strong.sum(axis=1)).sort_values(["AVB", "n"]).index]
    ed = ed.loc[strong.index]
    signs = swept.groupby("combination")[list(NEURONS)].first().T

    fig = style.figure(12, 7.4)
    (inputs, heat), (corner, polarity) = fig.subplots(
        2, 2, width_ratios=(1, 7), height_ratios=(4, 1)
    )
    cells = {"aspect": "auto", "interpolation": "none"}
    inputs.imshow(
        strong, ListedColormap([style.FAINT, style.STRONG_INPUT]), origin="lower", **cells
    )
    inputs.set_xticks(range(len(INTERNEURONS)), INTERNEURONS, rotation=90, fontsize=10)
    inputs.set(yticks=[], ylabel="64 input patterns")
    inputs.xaxis.tick_top()
    image = heat.imshow(ed, style.ED_COLOURS, origin="lower", **cells)
    best = swept.loc[swept.ed.idxmin()]
    star = style.star(heat, best.combination - 1, ed.index.get_loc(best.strong_input), "lowest ED")
    heat.set(xticks=[], yticks=[])
    fig.colorbar(image, ax=heat, label=ED_LABEL, pad=0.02)
    polarity.imshow(signs, style.SIGN_COLOURS, extent=(0.5, 128.5, 6.5, -0.5), **cells)
    polarity.set_yticks(range(len(NEURONS)), NEURONS, fontsize=10)
    polarity.set(xticks=[1, *range(16, 129, 16)], xlabel="combination")
    corner.axis("off")
    fig.legend(handles=[*input_and_sign_handles(), star], loc="outside lower center", ncols=4)
    return fig


def ed_over_conductances(ed: pd.DataFrame) -> Figure:
    """`ed` has a row for each q_e and a column for each q_s."""
    fig = style.figure(8, 5.4)
    ax = fig.subplots()
    # Levels crowd together near the minimum, where the detail matters.
    low, span = ed.min(axis=None), max(np.ptp(ed.to_numpy()), 0.01)
    levels = low + span * np.linspace(0, 1, 13) ** 2.5
    norm = BoundaryNorm(levels, 256)
    filled = ax.contourf(ed.columns, ed.index, ed, levels, cmap=style.ED_COLOURS, norm=norm)
    fig.colorbar(filled, label=ED_LABEL, format="%.2f")
    q_e, q_s = ed.stack().idxmin()
    fig.legend(handles=[style.star(ax, q_s, q_e, "lowest ED")], loc="outside upper left")
    ax.set(xscale="log", yscale="log")
    ax.set(xlabel="one synapse, $q_s$ (nS)", ylabel="one gap junction, $q_e$ (nS)")
    for axis, end in ((ax.xaxis, ed.columns.max()), (ax.yaxis, ed.index.max())):
        ticks = [0.03, 0.05, 0.1, 0.2, 0.3, end]
        axis.set_ticks(ticks, [f"{tick:g}" for tick in ticks])
    ax.minorticks_off()
    return fig


def search_profiles(searches: Mapping[str, pd.DataFrame]) -> Figure:
    """For each parameter, the lowest ED that the rest of the search can reach at each value."""
    fig = style.figure(12, 3.8)
    axes = fig.subplots(1, len(_AXIS_LABELS), sharey=True)
    for ax, (column, axis_label) in zip(axes, _AXIS_LABELS.items(), strict=True):
        for (label, found), dashes in zip(searches.items(), style.DASHES, strict=False):
            ax.plot(found.groupby(column).ed.min(), "o" + dashes, label=label)
        ax.set_xlabel(axis_label)
    axes[0].set_ylabel("lowest ED")
    axes[0].legend()
    return fig
