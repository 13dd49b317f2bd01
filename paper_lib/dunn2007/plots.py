"""The paper's figures, and our own of the search."""

from collections.abc import Iterator, Mapping, Sequence
from string import ascii_lowercase

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure, SubFigure
from PIL.Image import Image, fromarray
from scipy.special import expit

from paper_lib.drawing import style
from paper_lib.dunn2007 import arenas, drawing, motifs, trap, trials
from paper_lib.dunn2007.arenas import HILL, SEEK, Arena
from paper_lib.dunn2007.experiments import LIMIT, networks
from paper_lib.dunn2007.measures import DOWN, UP
from paper_lib.dunn2007.model import Moment

TITLES = {HILL: "Hill climbing", SEEK: "Goal seeking"}
MOTIF_COLOURS = dict(
    zip(motifs.MOTIFS, (style.MEASURED, style.SERIES[4], style.MODEL, "#BBBBBB"), strict=True)
)
_LETTERED = 6


def architecture() -> Figure:
    fig = style.figure(4.6, 4.2)
    drawing.network(fig.add_subplot())
    return fig


def all_arenas() -> Figure:
    fig = style.figure(10.5, 6.8)
    planar, circular = fig.subfigures(2, squeeze=False, height_ratios=[1.1, 1])[:, 0]
    for ax, letter, task in zip(planar.subplots(1, 2), "AB", arenas.TASKS, strict=True):
        planar.colorbar(drawing.arena(ax, arenas.PLANAR[task]), label="input u")
        ax.set_title(f"{letter}  {TITLES[task]}")
    rounds = [(task, *item) for task in arenas.TASKS for item in arenas.ROUND[task].items()]
    for ax, (task, name, arena) in zip(circular.subplots(1, 3), rounds, strict=True):
        shade = drawing.arena(ax, arena)
        ax.set_title(f"{TITLES[task]}: {name}")
    circular.colorbar(shade, label="input u", ax=ax)
    return fig


def example(row: pd.Series, seed: int) -> Figure:
    """Figures 3-5, or for a goal seeker Figures 7 and 8, which have a row for each side."""
    network, views = networks(row), [(UP, arenas.RING)]
    if row.task == SEEK:
        views = [(UP, arenas.PEAK), (DOWN, arenas.BOWL)]
    fig = style.figure(12.5, 4.3 * len(views))
    parts = fig.subfigures(len(views), 3, squeeze=False, width_ratios=[1, 1, 1.35])
    for (a, b, c), (direction, arena), letters in zip(parts, views, ("ABC", "DEF"), strict=False):
        idle = trials.idle(network, direction, row.start)
        worm = trials.telling(network, arena, row.start, seed)
        drawing.network(ax := a.add_subplot(), network, idle)
        side = "Below the goal" if direction == UP else "Above the goal"
        ax.set_title(f"{letters[0]}  {side if row.task == SEEK else 'The network'}")
        biases = ", ".join(f"{bias:z.1f}" for bias in network[10:13]).replace("-", "−")
        ax.text(0, -1.85, f"biases {biases}", ha="center", va="top", size=11)
        _track(ax := b.add_subplot(), arena, worm)
        ax.set_title(f"{letters[1]}  Track, from ★")
        _traces(c, worm, idle, letters[2])
    return fig


def _track(ax: Axes, arena: Arena, worm: Moment) -> None:
    drawing.arena(ax, arena, shaded=False)
    x, y = worm.position.real, worm.position.imag
    ax.plot(x, y, c=style.MODEL, lw=1.5)
    ax.plot(x[worm.turned], y[worm.turned], ".", c="black", ms=4)
    ax.plot(x[0], y[0], "*", c="black", mec="white", ms=15)
    half = max(np.ptp(x), np.ptp(y)) * 0.62 + 0.25
    placed: list[complex] = []
    for letter, step in zip(ascii_lowercase[:_LETTERED], trials.bouts(worm.turned), strict=False):
        spots = worm.position[step] + 0.16 * half * np.exp(2j * np.pi * np.arange(12) / 12)
        placed.append(spots[abs(spots[:, None] - np.r_[worm.position, placed]).min(1).argmax()])
        ax.text(placed[-1].real, placed[-1].imag, letter, ha="center", va="center", style="italic")
    for limit, values in ((ax.set_xlim, x), (ax.set_ylim, y)):
        limit((values.min() + values.max()) / 2 + np.array([-half, half]))


def _traces(part: SubFigure, worm: Moment, idle: Sequence[int], letter: str) -> None:
    sensed, active, turning = axes = part.subplots(3, sharex=True, height_ratios=[1, 1.7, 1])
    sensed.plot(worm.u, c=style.MEASURED)
    sensed.axhline(arenas.GOAL, c=style.MUTED, lw=0.8)
    for neuron, colour in enumerate(drawing.NEURON_COLOURS):
        look = {"c": style.MUTED, "lw": 1} if neuron in idle else {"c": colour, "lw": 1.6}
        active.plot(worm.activation[:, neuron], label=f"$A_{neuron}$", **look)
    active.legend(loc="center left", bbox_to_anchor=(1, 0.5), handlelength=1, borderaxespad=0)
    turning.plot(expit(-worm.drive), c=style.MEASURED, lw=1.2)
    steps = trials.bouts(worm.turned)[:_LETTERED]
    for ax, label in zip(axes, ("input u", "activation", r"$P_\mathrm{turn}$"), strict=True):
        ax.set_ylabel(label)
        for step in steps:
            ax.axvline(step, c=style.MUTED, lw=0.8, ls="--", zorder=0)
    above = sensed.secondary_xaxis("top")
    above.set_ticks(steps, list(ascii_lowercase[: len(steps)]), style="italic")
    above.spines["top"].set_visible(False)
    sensed.set_title(f"{letter}  Along the track")
    turning.set(xlabel="time (s)", ylim=(-0.05, 1.05))


def nullcline(network: np.ndarray, neuron: int) -> Figure:
    """Figure 6, for a sensory neuron that has a fold."""
    fig = style.figure(7.5, 4.4)
    ax, folds = fig.add_subplot(), trap.folds(network, neuron)
    a = expit(np.linspace(-25, 25, 1500))
    x, unstable = trap.nullcline(network, neuron, a), abs(a - 0.5) < abs(folds[0, 1] - 0.5)
    ax.plot(np.where(unstable, np.nan, x), a, c=style.MEASURED, label="stable")
    ax.plot(x[unstable], a[unstable], c=style.MEASURED, ls=":", label="unstable")
    ax.axvline(trap.TARGET, c=style.MUTED, ls="--", lw=1, label="target")
    low, high = folds[1, 0] - 0.7, max(folds[0, 0], trap.TARGET) + 0.7
    xs, levels = np.meshgrid(np.linspace(low, high, 15)[1:-1], np.linspace(0.14, 0.86, 5))
    rising = np.sign((xs - trap.nullcline(network, neuron, levels)) * network[neuron])
    ax.quiver(xs, levels, 0, rising, color="#BBBBBB", pivot="middle", scale=30, width=0.004)
    off = round(folds[0, 1])
    marks = [(low + 0.15, off), folds[0], (high - 0.15, 1 - off), folds[1]]
    for name, (place, level) in zip(("α", "β, trap", "γ", "δ, escape"), marks, strict=True):
        ax.plot(place, level, "o", c=style.MODEL)
        outside = 1.08 if level > 0.5 else -0.08
        ax.text(place, outside, name, ha="center", va="center", bbox={"fc": "white", "lw": 0})
    ax.set(xlim=(low, high), ylim=(-0.16, 1.16), xlabel="x (cm)")
    ax.set_ylabel("activation of the trap neuron")
    fig.legend(loc="outside upper center", ncols=3)
    return fig


def annealing(histories: Mapping[str, np.ndarray], fresh: Mapping[str, float]) -> Figure:
    fig = style.figure(7.5, 3.8)
    ax = fig.add_subplot()
    for task, history in histories.items():
        ax.plot(history, lw=1.2, label=f"{TITLES[task]}: {fresh[task]:.2f} cm on fresh worms")
    ax.axhline(LIMIT, c=style.MUTED, ls="--", lw=1)
    ax.set(xlabel="temperature step", ylabel="best fitness (cm)", ylim=(0, None))
    fig.legend(loc="outside upper center")
    return fig


def outcomes(runs: pd.DataFrame) -> Figure:
    fig = style.figure(10, 3.4)
    edges = np.arange(0, runs.fitness.max() + 0.06, 0.05).tolist()
    for ax, task in zip(fig.subplots(1, 2, sharex=True), arenas.TASKS, strict=True):
        rows = runs[runs.task == task]
        parts = [rows.fitness[rows.solution], rows.fitness[~rows.solution]]
        colours, labels = [style.MODEL, "#BBBBBB"], ["solution", "discarded"]
        ax.hist(parts, edges, stacked=True, color=colours, label=labels)
        ax.axvline(LIMIT, c="black", ls="--", lw=1)
        ax.set(title=TITLES[task], xlabel="fitness on fresh worms (cm)", ylabel="runs")
    fig.axes[0].legend(loc="upper right")
    return fig


def measures(sides: pd.DataFrame) -> Figure:
    """The two measures that part the motifs, for each side of each solution."""
    fig = style.figure(8, 4.2)
    ax = fig.add_subplot()
    for (motif, colour), marker in zip(MOTIF_COLOURS.items(), "os^x", strict=True):
        rows = sides[sides.motif == motif]
        slower = rows.stop_tau / rows.go_tau
        ax.plot(rows.stop_width, slower, marker, c=colour, ms=6, alpha=0.7, label=motif)
    ax.plot([motifs.NARROW, 1.05], [1, 1], c=style.MUTED, ls="--", lw=1)
    ax.axvline(motifs.NARROW, c=style.MUTED, ls="--", lw=1)
    ax.set(xlabel="active range of the stop neuron (share of the way)", xlim=(0, 1.05))
    ax.set(ylabel="time constant, stop / go", yscale="log", ylim=(0.1, 3000))
    fig.legend(loc="outside right center")
    return fig


def mix(table: pd.DataFrame) -> Figure:
    """`table` is from `results.by_start`."""
    fig = style.figure(10.5, 3.9)
    for ax, task in zip(fig.subplots(1, 2, sharey=True), arenas.TASKS, strict=True):
        rows, below = table.loc[task], 0
        total = rows[list(motifs.MOTIFS)].sum(axis=1).clip(lower=1)
        labels = [f"{r.Index:g}\n{r.within_limit}/{r.runs}" for r in rows.itertuples()]
        for motif, colour in MOTIF_COLOURS.items():
            ax.bar(labels, rows[motif] / total, bottom=below, color=colour, label=motif)
            below = below + rows[motif] / total
        ax.set(title=TITLES[task], xlabel="starting distance (cm), and fit networks / runs")
    fig.axes[0].set_ylabel("share of motifs")
    fig.legend(*ax.get_legend_handles_labels(), loc="outside right center")
    return fig


def frames(tracks: Mapping[str, np.ndarray], arena: Arena, every: int = 15) -> Iterator[Image]:
    """A picture for each moment of the first ten minutes of `tracks[time, worm]`."""
    fig = Figure((3.3 * len(tracks), 3.9), dpi=110)
    fig.subplots_adjust(0.07, 0.14, 0.98, 0.86, wspace=0.1)
    dots = []
    for ax, name in zip(fig.subplots(1, len(tracks), squeeze=False)[0], tracks, strict=True):
        drawing.arena(ax, arena, 5)
        dots += ax.plot([], [], "o", c=style.MODEL, mec="white", ms=6)
        ax.set(title=name, xlim=(-5, 5), ylim=(-5, 5))
        ax.label_outer()
    clock, canvas = fig.text(0.01, 0.95, ""), FigureCanvasAgg(fig)
    canvas.draw()
    empty = canvas.copy_from_bbox(fig.bbox)  # The axes take far longer to draw than the worms.
    for step in range(0, 601, every):
        clock.set_text(f"{step} s")
        for line, track in zip(dots, tracks.values(), strict=True):
            line.set_data(track[step].real, track[step].imag)
        canvas.restore_region(empty)
        for artist in (clock, *dots):
            fig.draw_artist(artist)
        yield fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
