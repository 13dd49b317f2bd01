"""The public `plot`: a reader's tracks, or networks."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from paper_lib import checks
from paper_lib.drawing import results, style
from paper_lib.dunn2007 import drawing, experiments, model

ACTIVATIONS = ("A0", "A1", "A2")
_MOST_DIAGRAMS = 6
_LABELS = {
    "time": "time (s)",
    "x": "x (cm)",
    "y": "y (cm)",
    "u": "input u",
    "p_turn": "chance of a turn",
    **dict.fromkeys(ACTIVATIONS, "activation"),
}


@style.applied()
def plot(
    tracks: pd.DataFrame | pd.Series | Mapping[str, Any],
    gradient: Callable[[float, float], float] | None = None,
) -> Figure:
    """Draw the worms' tracks, and what the first of them sensed and did. Or draw a network.

    Args:
        tracks: from `crawl`, `anneal` or `networks`. Any of its rows or columns will do. A
            dictionary of results of one kind, by title, is drawn together.
        gradient: the function that `crawl` had, to shade the ground by it.

    Examples:
        >>> from paper_lib import dunn2007
        >>> def slope(x, y):
        ...     return 0.2 * x
        >>> tracks = {name: dunn2007.crawl(name, slope, duration=300) for name in ("BT", "ID")}
        >>> figure = dunn2007.plot(tracks, slope)
    """
    tables = results.tables(tracks, "crawl, anneal or networks")
    if not (gradient is None or callable(gradient)):
        raise checks.InputError(f"gradient must be a function of x and y, not {gradient!r}")
    if all(checks.has_columns(table, "x", "y") for table in tables.values()):
        return _tracks(tables, gradient)
    if gradient is not None:
        checks.warn("gradient changes nothing: without the columns x and y, no ground is drawn")
    are_networks = all(checks.has_columns(table, *model.PARAMETERS) for table in tables.values())
    if are_networks and sum(map(len, tables.values())) <= _MOST_DIAGRAMS:
        return _networks(tables)
    return results.columns({title: _by_time(table) for title, table in tables.items()}, _LABELS)


def _by_time(table: pd.DataFrame) -> pd.DataFrame:
    if "time" not in table or table.columns.difference(["time", "worm"]).empty:
        return table
    return table.drop(columns="worm", errors="ignore").set_index("time")


def _tracks(
    tables: Mapping[str, pd.DataFrame], gradient: Callable[[float, float], float] | None
) -> Figure:
    def all_have(*columns: str) -> bool:
        return all(checks.has_columns(table, *columns) for table in tables.values())

    neurons = [name for name in ACTIVATIONS if all_have("worm", "time", name)]
    side = ["sensed"] if all_have("worm", "time", "u") else []
    side += ["active"] if neurons else []
    fig = style.figure(11 if side else 7, 4.6)
    mosaic: Any = [["ground", name] for name in side] or [["ground"]]
    axes = fig.subplot_mosaic(mosaic)
    alone = list(tables) == [""]
    handles: dict[str, Artist] = {}
    for (title, table), look in zip(tables.items(), results.looks(len(tables)), strict=True):
        first_colour = style.MEASURED if alone else look["color"]
        handles |= _draw_ground(axes["ground"], table, title, look["color"], first_colour)
        if not side:
            continue
        first = table[table.worm == table.worm.min()]
        if "sensed" in axes:
            axes["sensed"].plot(first.time, first.u, c=first_colour, lw=1.2, label="_input")
            axes["sensed"].set_ylabel("input u")
        for name in neurons:
            n = ACTIVATIONS.index(name)
            # With several results the colour tells them apart, and so the dashes tell the neurons.
            colour = drawing.NEURON_COLOURS[n] if alone else first_colour
            dashes = "-" if alone else style.DASHES[n]
            label = f"neuron {n}"
            (curve,) = axes["active"].plot(
                first.time, first[name], dashes, c=colour, lw=1.2, label=label
            )
            handles.setdefault(label, curve)
            axes["active"].set_ylabel("activation")
    if side:
        axes[side[0]].set_title("The worm in black" if alone else "The first worm of each")
        axes[side[-1]].set_xlabel("time (s)")
    axes["ground"].set(xlabel="x (cm)", ylabel="y (cm)", aspect="equal")
    if gradient:
        drawing.shade(axes["ground"], gradient)
    if handles:
        results.legend(fig, handles, loc="outside lower center", ncols=4)
    return fig


def _draw_ground(
    ax: Axes, table: pd.DataFrame, title: str, colour: str, first_colour: str
) -> dict[str, Artist]:
    """Returns what belongs in the legend."""
    if "worm" not in table or table.worm.is_unique:  # Nothing says which points make a track.
        (track,) = ax.plot(table.x, table.y, ".", c=colour, ms=4, label="_places")
        return {title: track} if title else {}
    for number, (_, worm) in enumerate(table.groupby("worm")):
        ink, width, layer = (colour, 0.7, 2) if number else (first_colour, 1.2, 3)
        drawn = worm.reset_index(drop=True)
        drawn = drawn.loc[style.thinned(drawn.x, 300).index]
        (track,) = ax.plot(drawn.x, drawn.y, c=ink, lw=width, zorder=layer, label=f"_worm {number}")
    starts = table.groupby("worm").first()
    (start,) = ax.plot(starts.x, starts.y, "o", mfc="white", mec="black", zorder=4, label="start")
    return {"start": start, title: track} if title else {"start": start}


def _networks(tables: Mapping[str, pd.DataFrame]) -> Figure:
    """A diagram of each, and under them the course of any search that found one."""
    diagrams = []
    for title, table in tables.items():
        for name, row in table.iterrows():
            words = [title, name if isinstance(name, str) else ""]
            diagrams.append((" ".join(filter(None, words)), row))
    histories = {
        t: table.attrs["history"] for t, table in tables.items() if "history" in table.attrs
    }
    fig = style.figure(max(6, 4.2 * len(diagrams)), 6.6 if histories else 4.2)
    grid = fig.add_gridspec(2, len(diagrams), height_ratios=(4.2, 2.4 if histories else 0.01))
    for place, (title, row) in enumerate(diagrams):
        ax = fig.add_subplot(grid[0, place])
        drawing.network(ax, experiments.networks(row))
        ax.set_title(title, parse_math=False)
    if histories:
        ax, handles = fig.add_subplot(grid[1, :]), {}
        for (title, history), look in zip(
            histories.items(), results.looks(len(histories)), strict=True
        ):
            (handles[title],) = ax.plot(history, c=look["color"], lw=1.2)
        ax.set(xlabel="round of annealing", ylabel="best fitness", ylim=(0, None))
        if any(handles):
            results.legend(ax, handles)
    return fig
