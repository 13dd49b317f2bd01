"""The public `plot` of both Rakowski studies. It goes by what a table holds, not by its study."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from paper_lib.drawing import results, style
from paper_lib.locomotion import courses
from paper_lib.locomotion.cells import NEURONS, POOLS
from paper_lib.locomotion.course_plots import Tables, time_courses
from paper_lib.locomotion.plots import ED_LABEL, SED_LABEL

DRIVE = "motor drive $E_f - E_b$ (mV)"
DISTANCES = {"ed": ED_LABEL, "sed": SED_LABEL}
# Only what has the same unit in both models.
_LABELS = {"motor_drive": "Ef − Eb (mV)", "eta": "eta (mV)", "ablation": "neurons removed"}


def draw(tables: Tables) -> Figure:
    """One figure of some results of the same kind, by title."""
    tables = {title: _indexed(table) for title, table in tables.items()}
    kinds = {_kind(table) for table in tables.values()}
    kind = kinds.pop() if len(kinds) == 1 else None
    if kind == "time course":
        return time_courses(tables)
    if kind == "prediction":
        return predictions(tables)
    if kind == "motor drive":
        drives = {title: table.motor_drive for title, table in tables.items()}
        return results.bars(drives, DRIVE, "neurons removed")
    if kind in DISTANCES:
        return distances(tables, kind)
    labels = dict(_LABELS)
    if all("units" in table.attrs for table in tables.values()):  # one moment of a time course
        voltages = {courses.units_of(table).voltage for table in tables.values()}
        labels |= dict.fromkeys(NEURONS + POOLS, f"{' or '.join(sorted(voltages))} (mV)")
    return results.columns(tables, labels)


def _indexed(table: pd.DataFrame) -> pd.DataFrame:
    """As it was before `reset_index`, or before it went through a file."""
    for name in ("time", "ablation"):
        if name in table and len(table.columns) > 1:
            return table.set_index(name)
    return table


def _kind(table: pd.DataFrame) -> str | None:
    if table.index.name == "time":
        return "time course"
    fractions = table.filter(["theory", "data"])
    # A difference of two predictions keeps their name, but is no fraction.
    if not fractions.empty and not ((fractions < 0) | (fractions > 1)).any(axis=None):
        return "prediction"
    if "motor_drive" in table:
        return "motor drive"
    return next((name for name in DISTANCES if name in table), None)


def predictions(tables: Tables) -> Figure:
    """Each table's `theory`, beside the `data`, with a row for each ablation."""
    rows = results.all_rows(list(tables.values()))
    fig = style.figure(9, 2.2 + len(rows) * (0.19 + 0.06 * len(tables)))
    ax = fig.subplots()
    ax.axvline(0.5, c=style.FAINT, zorder=0, label="_no bias")
    handles: dict[str, Any] = {}

    measured = {
        title: table.reindex(columns=["data", "error"]).dropna(subset="data")
        for title, table in tables.items()
    }
    # Data that the results share are drawn once.
    shared = pd.concat(measured.values()).groupby(level=0, sort=False).head(1)
    if len(shared):
        handles |= _draw_data(ax, shared, rows.get_indexer(shared.index), "worms", style.MEASURED)

    # Results stand a little apart within a row, so that none hides another.
    shifts = np.linspace(-0.4, 0.4, len(tables) + 2)[1:-1]
    looks = results.looks(len(tables))
    for (title, table), look, shift in zip(tables.items(), looks, shifts, strict=True):
        own = measured[title]
        if not np.allclose(own.data, shared.data[own.index]):
            places = rows.get_indexer(own.index) + shift
            handles |= _draw_data(ax, own, places, f"worms of {title}", look["color"])
        if "theory" in table:
            handles |= _draw_theory(ax, table, rows.get_indexer(table.index) + shift, title, look)
    ax.set_yticks(range(len(rows)), rows, parse_math=False, fontsize=10)
    ax.set(xlim=(0, 1), ylim=(len(rows) - 0.4, -0.6))
    ax.set(xlabel="forward fraction", ylabel="neurons removed")
    results.legend(fig, handles, loc="outside upper center", ncols=3)
    return fig


def _draw_data(
    ax: Axes, measured: pd.DataFrame, places: np.ndarray, label: str, colour: str
) -> dict[str, Any]:
    errors = None
    if measured.error.notna().any():
        errors, label = measured.error, f"{label} ± error"
    drawn = ax.errorbar(measured.data, places, xerr=errors, fmt="o", c=colour, lw=1.2, label=label)
    return {label: drawn}


def _draw_theory(
    ax: Axes, table: pd.DataFrame, places: np.ndarray, title: str, look: dict[str, Any]
) -> dict[str, Any]:
    """A circuit that never came to rest has an open marker."""
    settled = table.settled.to_numpy(bool) if "settled" in table else np.ones(len(table), bool)
    groups = {
        title or "model": (settled, look["color"]),
        f"{title}, unsettled" if title else "unsettled": (~settled, "white"),
    }
    marker: dict[str, Any] = look | {"ls": "", "ms": 9, "zorder": 3, "clip_on": False}
    handles = {}
    for label, (shown, fill) in groups.items():
        if shown.any():
            theory = table.theory[shown]
            (handles[label],) = ax.plot(theory, places[shown], mfc=fill, label=label, **marker)
    return handles


def distances(tables: Tables, column: str) -> Figure:
    """The ED or SED of each row, with a dashed line at a constant's if the table has that."""
    by_combination = all("combination" in table for table in tables.values())
    fig = style.figure(9, 4.2)
    ax = fig.subplots()
    handles: dict[str, Any] = {}
    constants: set[float] = set()
    for (title, table), look in zip(tables.items(), results.looks(len(tables)), strict=True):
        if by_combination:
            values = table.groupby("combination")[column].min()
        else:
            values = pd.Series(np.sort(table[column]), np.arange(1, len(table) + 1))
        label = title or "fits"
        (handles[label],) = ax.plot(values, look["marker"], c=look["color"], ms=5, label=label)
        for constant in set(table.get(f"constant_{column}", [])) - constants:
            label = f"a constant, for {title}" if constants else "a constant"
            colour = look["color"] if constants else style.MEASURED
            handles[label] = ax.axhline(constant, c=colour, ls="--", lw=1, label=label)
            constants.add(constant)
    ax.set(xlabel="combination" if by_combination else "fit, best first", ylabel=DISTANCES[column])
    ax.xaxis.get_major_locator().set_params(integer=True, min_n_ticks=1)  # type: ignore[call-arg]
    results.legend(fig, handles, loc="outside lower center", ncols=3)
    return fig
