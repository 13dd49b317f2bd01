"""A reader's time courses of either model, each in the units that it carries."""

from collections.abc import Mapping
from itertools import cycle
from typing import NamedTuple

import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from paper_lib.checks import InputError
from paper_lib.drawing import results, style
from paper_lib.locomotion import courses
from paper_lib.locomotion.plots import CELL_LINES, rounded

_CELL_LINES = CELL_LINES | {"ASH": (style.MUTED, "-")}

Tables = Mapping[str, pd.DataFrame]


def time_courses(tables: Tables) -> Figure:
    """The voltages of each, over Ef - Eb and the stimulus. Other units get other axes."""
    by_units: dict[courses.Units, dict[str, pd.DataFrame]] = {}
    for title, table in tables.items():
        by_units.setdefault(courses.units_of(table), {})[title] = table.select_dtypes("number")
    looks = dict(zip(tables, results.looks(len(tables)), strict=True))
    stacks = {units: _panels(group, units) for units, group in by_units.items()}
    heights = {units: [panel.height for panel in stack] for units, stack in stacks.items()}
    fig = style.figure(4 + 6 * len(stacks), 1 + max(map(sum, heights.values())))
    cell_handles: dict[str, Artist] = {}
    side_by_side = fig.add_gridspec(1, len(stacks))
    for place, (units, stack) in enumerate(stacks.items()):
        grid = side_by_side[place].subgridspec(len(stack), 1, height_ratios=heights[units])
        axes = grid.subplots(sharex=True, squeeze=False)[:, 0]
        for ax, panel in zip(axes, stack, strict=True):
            ax.set_ylabel(panel.label)
            if panel.is_stimulus and len(panel.curves) == 1:
                (injected,) = panel.curves.values()
                cell_handles |= _draw_cells(ax, injected, "steps-post")
            elif panel.title is None:
                _draw_together(ax, panel.curves, looks, steps=panel.is_stimulus)
            else:
                cell_handles |= _draw_cells(ax, panel.curves[panel.title])
                ax.set_title(panel.title, parse_math=False)
                if ax is not axes[0]:
                    ax.sharey(axes[0])
        axes[0].autoscale(axis="y")
        axes[-1].set_xlabel(_with_unit("time", units.time))
    if cell_handles:
        results.legend(fig, cell_handles, loc="outside right upper")
    return fig


class _Panel(NamedTuple):
    label: str
    curves: Tables
    title: str | None = None  # of the one time course whose cells it shows
    is_stimulus: bool = False

    @property
    def height(self) -> float:
        """In inches."""
        if self.is_stimulus:
            return 1.1
        shows_cells = self.title is not None
        return 2.6 if shows_cells else 1.7


def _panels(tables: Tables, units: courses.Units) -> list[_Panel]:
    voltages, drives, others, stimuli = {}, {}, {}, {}
    for title, table in tables.items():
        cells = [name for name in table if name in _CELL_LINES]
        injected = [name for name in table if str(name).startswith(courses.INJECTED)]
        others[title] = table.drop(columns=cells + injected)
        stimuli[title] = table[injected].rename(columns=lambda c: c.removeprefix(courses.INJECTED))
        if "Ef" in table and "Eb" in table:
            drives[title] = (table.Ef - table.Eb).to_frame("")
            # ASH never moves, and its fixed voltage would dwarf those that do.
            cells = [name for name in cells if name != "ASH"]
        if cells:
            voltages[title] = table[cells]

    voltage_label = f"{units.voltage} (mV)"
    if len(voltages) > 1 and all(len(table.columns) == 1 for table in voltages.values()):
        panels = [_Panel(voltage_label, voltages)]
    else:
        panels = [_Panel(voltage_label, voltages, title) for title in voltages]
    lower = [
        _Panel("$E_f - E_b$ (mV)", drives),
        _Panel("value", others),
        _Panel(_with_unit("injected", units.current, "\n"), stimuli, is_stimulus=True),
    ]
    panels += [one for one in lower if any(not table.empty for table in one.curves.values())]
    if not panels:
        raise InputError("plot was given no numbers to draw; add a column that has some")
    return panels


def _draw_cells(ax: Axes, table: pd.DataFrame, drawstyle: str = "default") -> dict[str, Artist]:
    """Each column in the colour and the dashes of its cell."""
    drawn, handles = rounded(table), dict[str, Artist]()
    marker = "o" if len(table) == 1 else ""
    for cell, (colour, dashes) in _CELL_LINES.items():
        if cell in drawn:
            (handles[cell],) = ax.plot(
                drawn[cell], dashes + marker, c=colour, drawstyle=drawstyle, label=cell
            )
    return handles


def _draw_together(
    ax: Axes, tables: Tables, looks: Mapping[str, Mapping[str, str]], steps: bool
) -> None:
    """A colour for each time course, and a kind of line for each of its columns."""
    handles: dict[str, Artist] = {}
    for title, table in tables.items():
        if table.empty:
            continue
        for (column, values), dashes in zip(rounded(table).items(), cycle(style.DASHES)):
            words = [title, "" if column == "value" else str(column)]
            label = ", ".join(filter(None, words))
            (handles[label],) = ax.plot(
                values,
                dashes + ("o" if len(values) == 1 else ""),
                c=looks[title]["color"] if title else style.MEASURED,
                drawstyle="steps-post" if steps else "default",
                label=label or "_motor drive",
            )
    if any(handles):
        results.legend(ax, handles, loc="center left", bbox_to_anchor=(1, 0.5))


def _with_unit(name: str, unit: str, space: str = " ") -> str:
    return f"{name}{space}({unit})" if unit else name
