"""A user's circuit, its best fit, and the confidence in each sign."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from paper_lib.circuit_fit import evidence
from paper_lib.drawing import diagram, style
from paper_lib.locomotion import plots
from paper_lib.wiring import Wiring

_SIGN = {evidence.EXCITATORY: 1, evidence.INHIBITORY: -1}


def circuit(wiring: Wiring) -> Figure:
    fig = style.figure(8, 5.2)
    diagram.draw_circuit(fig.subplots(), wiring, wiring.names)
    fig.legend(handles=diagram.legend_handles(), loc="outside right center")
    return fig


def fit(prediction: pd.DataFrame, parameters: pd.Series) -> Figure:
    fig = style.figure(9, 2.2 + 0.25 * len(prediction))
    ax = fig.subplots()
    plots.draw_data(ax, prediction, prediction.error)
    plots.draw_theory(ax, prediction)
    ax.set_yticks(range(len(prediction)), prediction.index, parse_math=False)
    ax.set_ylabel("neurons removed")
    numbers = parameters[~parameters.index.str.startswith("input")]
    listed = ", ".join(f"{name} = {value:.2g}" for name, value in numbers.items())
    fig.suptitle(f"Best fit: {listed}", size=12)
    return fig


def confidence(wiring: Wiring, signs: pd.DataFrame) -> Figure:
    """The circuit with its determined signs, beside a bar for each sign."""
    fig = style.figure(11, max(5.2, 1.5 + 0.22 * len(signs)))
    ring, ax = fig.subplots(1, 2)
    known = signs.verdict.map(_SIGN).dropna()
    diagram.draw_circuit(ring, wiring, wiring.names, signs=known.to_dict())
    rows = np.arange(len(signs))
    share = 100 * signs.confidence.where(signs.leans == evidence.EXCITATORY, 1 - signs.confidence)
    colours = [style.sign_colour(known[n]) if n in known else style.MUTED for n in signs.index]
    ax.hlines(rows, 50, share, colours, lw=4)
    ax.scatter(share, rows, 70, colours, clip_on=False, zorder=3)
    ax.axvspan(100 * (1 - evidence.SURE), 100 * evidence.SURE, fc=style.FAINT, alpha=0.5, zorder=0)
    ax.set_yticks(rows, signs.index.str.replace("->", " → "), parse_math=False, size=11)
    ax.set(xlim=(-2, 102), ylim=(len(rows) - 0.4, -0.6), xticks=[5, 25, 50, 75, 95])
    ax.set_xlabel("votes of the resamples for excitatory (%)")
    handles = [*style.sign_handles(), Patch(fc=style.MUTED, label=evidence.UNDETERMINED)]
    fig.legend(handles=handles, loc="outside lower center", ncols=3)
    return fig
