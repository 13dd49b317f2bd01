"""The figure of one example network: its weights, a worm's track, and what its neurons do."""

from collections.abc import Sequence
from string import ascii_lowercase
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from scipy.special import expit

from paper_lib.drawing import style
from paper_lib.dunn2007 import arenas, drawing, trials
from paper_lib.dunn2007.arenas import SEEK, Arena
from paper_lib.dunn2007.experiments import networks
from paper_lib.dunn2007.measures import DOWN, UP
from paper_lib.dunn2007.model import Moment
from paper_lib.solver import portable

_LETTERED = 6
_SPOTS = 12  # round a bout, of which its letter takes one
_P_TURN = r"$P_\mathrm{turn}$"


@style.applied()
def example(row: pd.Series, seed: int) -> Figure:
    """Figures 3-5, or for a goal seeker Figures 7 and 8, which have a row for each side."""
    network, seeks = networks(row), row.task == SEEK
    views = [(UP, arenas.PEAK), (DOWN, arenas.BOWL)] if seeks else [(UP, arenas.RING)]
    heights = [4.3, 4.3 if seeks else 3]
    fig = style.figure(12, sum(heights) + 0.4)
    grid = fig.add_gridspec(2, 3, width_ratios=[1.3, 0.8, 1.2], height_ratios=heights)
    for line, (direction, arena) in enumerate(views):
        idle = trials.idle(network, direction, row.start)
        worm = trials.telling(network, arena, row.start, seed)
        a, b, c = ("ABC", "DEF")[line]
        drawing.network(ax := fig.add_subplot(grid[line, 0]), network, idle)
        side = "Below the goal" if direction == UP else "Above the goal"
        ax.set_title(f"{a}  {side if seeks else 'The network'}")
        biases = ", ".join(f"{bias:z.1f}" for bias in network[10:13]).replace("-", "−")
        ax.text(0, -1.85, f"biases {biases}", ha="center", va="top", size=11)
        ax.set_ylim(bottom=-2.15)
        _track(ax := fig.add_subplot(grid[line, 1]), arena, worm)
        ax.set_title(f"{b}  The track")
        traces = grid[line, 2].subgridspec(3, 1, height_ratios=[1, 1.7, 1])
        _traces(traces.subplots(sharex=True), worm, idle, c)
    if not seeks:
        _probe(grid[1, :].subgridspec(2, 1).subplots(sharex=True), network)
    keys = [*((f"$A_{n}$", c) for n, c in enumerate(drawing.NEURON_COLOURS)), ("idle", style.MUTED)]
    handles = [Line2D([], [], c=colour, label=label) for label, colour in keys]
    handles.append(Line2D([], [], c="black", ls="", marker="*", ms=11, label="start of the track"))
    fig.legend(handles=handles, loc="outside lower center", ncols=len(handles))
    return fig


def _track(ax: Axes, arena: Arena, worm: Moment) -> None:
    drawing.arena(ax, arena, shaded=False)
    x, y = worm.position.real, worm.position.imag
    ax.plot(x, y, c=style.MODEL, lw=1.5, label="track")
    ax.plot(x[worm.turned], y[worm.turned], ".", c="black", ms=4, label="turns")
    ax.plot(x[0], y[0], "*", c="black", mec="white", ms=15, label="start")
    half = max(np.ptp(x), np.ptp(y)) * 0.62 + 0.25
    placed: list[complex] = []
    for letter, step in zip(ascii_lowercase[:_LETTERED], trials.bouts(worm.turned), strict=False):
        taken = np.r_[worm.position, placed]
        placed.append(_clearest_spot(worm.position[step], 0.16 * half, taken))
        ax.text(placed[-1].real, placed[-1].imag, letter, ha="center", va="center", style="italic")
    for limit, values in ((ax.set_xlim, x), (ax.set_ylim, y)):
        limit((values.min() + values.max()) / 2 + np.array([-half, half]))


def _clearest_spot(centre: complex, radius: float, taken: np.ndarray) -> complex:
    """Of some spots on a circle, the furthest from all `taken` places."""
    spots = centre + radius * np.exp(2j * np.pi * np.arange(_SPOTS) / _SPOTS)
    # Often several spots are nearest to the centre itself, and then the last bits choose among
    # them. Those of `abs` differ between processors.
    room = portable.size(spots[:, None] - taken).min(axis=1)
    return spots[room.argmax()]


def _traces(axes: Any, worm: Moment, idle: Sequence[int], letter: str) -> None:
    sensed, active, turning = axes
    sensed.plot(worm.u, c=style.MEASURED, label="input")
    sensed.axhline(arenas.GOAL, c=style.MUTED, lw=0.8, label="goal")
    for neuron, colour in enumerate(drawing.NEURON_COLOURS):
        look = {"c": style.MUTED, "lw": 1} if neuron in idle else {"c": colour, "lw": 1.6}
        active.plot(worm.activation[:, neuron], label=f"A{neuron}", **look)
    turning.plot(expit(-worm.drive), c=style.MEASURED, lw=1.2, label="chance of a turn")
    steps = trials.bouts(worm.turned)[:_LETTERED]
    for ax, label in zip(axes, ("input u", "activation", _P_TURN), strict=True):
        ax.set_ylabel(label)
        for step in steps:
            ax.axvline(step, c=style.MUTED, lw=0.8, ls="--", zorder=0, label="bout")
    above = sensed.secondary_xaxis("top")
    above.set_ticks(steps, list(ascii_lowercase[: len(steps)]), style="italic")
    above.spines["top"].set_visible(False)
    sensed.set_title(f"{letter}  Along the track")
    turning.set(xlabel="time (s)", ylim=(-0.05, 1.05))


def _probe(axes: Any, network: np.ndarray) -> None:
    (sensed, turning), (u, p_turn), start = axes, trials.probe(network), 0
    sensed.plot(u, c=style.MEASURED, label="imposed input")
    turning.plot(p_turn, c=style.MEASURED, lw=1.2, label="chance of a turn")
    for rate, seconds in trials.PROBE:
        if name := {trials.RAPID: "rapid fall", trials.SLOW: "slow fall"}.get(rate):
            for ax in axes:
                ax.axvspan(start, start + seconds, fc=style.FAINT, label=name)
            sensed.text(start + seconds / 2, 0.02, name, ha="center", va="bottom", size=11)
        start += seconds
    sensed.set(title="D  With an imposed input", ylabel="u")
    turning.set(xlabel="time (s)", ylabel=_P_TURN, xlim=(0, start), ylim=(-0.05, 1.05))
