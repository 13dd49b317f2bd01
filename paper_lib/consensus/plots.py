"""The predictions as tiles, and the refits against their controls."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure

from paper_lib.consensus import cases, verdicts
from paper_lib.drawing import style
from paper_lib.locomotion import plots

_SHADES = ScalarMappable(
    Normalize(-1, 1),
    LinearSegmentedColormap.from_list("", [style.INHIBITORY, style.FAINT, style.EXCITATORY]),
)


def tiles(signs: pd.DataFrame) -> Figure:
    """`signs` has a row for each source, and a column for each neuron and each connection."""
    is_connection = signs.columns.str.contains("->")
    parts = {"Neurons": signs.loc[:, ~is_connection], "Connections": signs.loc[:, is_connection]}
    widths = [part.shape[1] for part in parts.values()]
    fig = style.figure(3 + 0.27 * sum(widths), 2.5 + 0.33 * len(signs))
    axes = fig.subplots(1, 2, sharey=True, width_ratios=widths)
    for ax, (title, part) in zip(axes, parts.items(), strict=True):
        _draw_tiles(ax, part)
        ax.set_title(title)
    bar = fig.colorbar(_SHADES, ax=axes, location="bottom", shrink=0.35, aspect=25, pad=0.03)
    bar.set_ticks([-1, 0, 1], labels=["inhibitory (−)", "mixed (·)", "excitatory (+)"], size=11)
    return fig


def _draw_tiles(ax: Axes, signs: pd.DataFrame) -> None:
    rows, columns = map(np.arange, signs.shape)
    ax.pcolormesh(columns, rows, signs, cmap=_SHADES.cmap, vmin=-1, vmax=1, ec="white")
    firm = signs.apply(verdicts.firm).to_numpy().T
    for sign, marker in ((1, "+"), (-1, "_")):
        ax.plot(*np.nonzero(firm == sign), marker, c="white", ms=9, mew=1.8)
    ax.plot(*np.nonzero(firm == 0), ".", c=style.MEASURED, ms=4)
    ax.set_xticks(columns, signs.columns.str.replace("->", " → "), rotation=90, size=10)
    ax.set_yticks(rows, signs.index, size=11)
    ax.set_ylim(len(rows) - 0.5, -0.5)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)


def controls(
    tables: Mapping[str, pd.DataFrame], constants: Mapping[str, float], units: Mapping[str, str]
) -> Figure:
    """A panel for each model: the score of each search, on real and on shuffled wirings."""
    fig = style.figure(11, 3.6)
    axes = fig.subplots(1, len(tables), sharey=True)
    for ax, (name, table) in zip(axes, tables.items(), strict=True):
        shown = table[table.test.isin([cases.CONNECTOME, cases.SHUFFLED])]
        groups = shown.groupby(shown.label.where(shown.test == cases.CONNECTOME, cases.SHUFFLED))
        order = [*shown.label[shown.test == cases.CONNECTOME].unique(), cases.SHUFFLED]
        for row, label in enumerate(order):
            scores = groups.get_group(label).score
            spread = np.linspace(-0.3, 0.3, len(scores) + 2)[1:-1]
            colour = style.MUTED if label == cases.SHUFFLED else style.MODEL
            ax.plot(scores, row + spread, "o", c=colour, mec="white", ms=8)
        line = ax.axvline(constants[name], c=style.MEASURED, ls="--", lw=1.5)
        ax.set_yticks(range(len(order)), order)
        ax.set(ylim=(len(order) - 0.5, -0.5), xlabel=f"{units[name]} (lower is better)", title=name)
    fig.legend([line], ["a constant prediction"], loc="outside lower center")
    return fig


def held_out(predicted: Mapping[str, pd.Series], data: pd.DataFrame) -> Figure:
    """A panel for each model: what it predicts for an ablation that it was not fitted to."""
    fig = style.figure(11, 5.6)
    axes = fig.subplots(1, len(predicted), sharey=True)
    for ax, (name, theory) in zip(axes, predicted.items(), strict=True):
        plots.draw_data(ax, data.assign(data=data.forward_fraction), data.error)
        rows, theory = np.arange(len(data)), theory[data.index]
        ax.hlines(rows, data.forward_fraction, theory, style.FAINT, lw=5, zorder=0)
        ax.plot(
            theory, rows, "^", c=style.MODEL, ms=9, clip_on=False, label="model, fitted without it"
        )
        ax.set_title(name)
    axes[0].set_ylabel("neurons removed")
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return fig
