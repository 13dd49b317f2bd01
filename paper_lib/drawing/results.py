"""What every public `plot` shares: results by title, and a plain picture of any part of one."""

from collections.abc import Mapping, Sequence
from itertools import cycle, product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from paper_lib import checks
from paper_lib.drawing import style

MOST_PANELS = 90
_MOST_TICKS = 40
_PANELS_IN_A_ROW = 3
# Black is kept for measurements.
COLOURS = tuple(colour for colour in style.SERIES if colour != style.MEASURED)
MARKERS = "^sDvPX"


def by_title(result: Any, functions: str) -> dict[str, Any]:
    """A dictionary of results as it is, and a lone result under a blank title."""
    if not isinstance(result, Mapping):
        return {"": result}
    if not result:
        raise checks.not_drawable(result, functions)
    return {str(title): one for title, one in result.items()}


def tables(result: Any, functions: str) -> dict[str, pd.DataFrame]:
    """`by_title`, with a single row or column made into a table.

    Args:
        result: what `plot` was given.
        functions: those whose results it draws, for a message.
    """
    found = {}
    for title, one in by_title(result, functions).items():
        if isinstance(one, pd.Series):
            one = _as_table(one)
        if not isinstance(one, pd.DataFrame):
            raise checks.not_drawable(one, functions)
        if one.empty:
            raise checks.InputError("plot was given an empty table; choose some rows and columns")
        if not one.columns.is_unique or one.index.nlevels > 1 or one.columns.nlevels > 1:
            raise checks.InputError(
                "this table seems to join several results; give plot a dictionary of them, as in "
                "{'before': first, 'after': second}"
            )
        found[title] = one
    return found


def looks(count: int) -> list[dict[str, Any]]:
    """A colour, a marker and a kind of line for each of some results."""
    colours, markers, lines = cycle(COLOURS), cycle(MARKERS), cycle(style.DASHES)
    return [
        {"color": next(colours), "marker": next(markers), "ls": next(lines)} for _ in range(count)
    ]


def legend(owner: Axes | Figure, handles: Mapping[str, Any], **options: Any) -> None:
    """A key in which a user's titles stay text."""
    key = owner.legend(list(handles.values()), list(handles), **options)
    for text in key.get_texts():
        text.set_parse_math(False)


def bars(values: Mapping[str, pd.Series], value_label: str, row_label: str) -> Figure:
    """A bar for each entry of each Series. Entries of the same name stand together."""
    rows = all_rows(list(values.values()))
    fig = style.figure(7, 1.6 + len(rows) * (0.12 + 0.15 * len(values)))
    ax, handles = fig.subplots(), {}
    thickness = 0.8 / len(values)
    for number, ((title, series), look) in enumerate(
        zip(values.items(), looks(len(values)), strict=True)
    ):
        places = rows.get_indexer(series.index) - 0.4 + thickness * (number + 0.5)
        handles[title] = ax.barh(places, series, thickness, color=look["color"], label=title)
    ax.set_yticks(range(len(rows)), rows, parse_math=False)
    ax.set(xlabel=value_label, ylabel=row_label, ylim=(len(rows) - 0.4, -0.6))
    ax.locator_params("x", nbins=5)
    if any(values):
        legend(fig, handles, loc="outside right center")
    return fig


def all_rows(results: Sequence[pd.Series | pd.DataFrame]) -> pd.Index:
    """The labels of their rows, each once and in order."""
    return pd.Index(dict.fromkeys(label for one in results for label in one.index))


def columns(results: Mapping[str, pd.DataFrame], labels: Mapping[str, str]) -> Figure:
    """Each column of numbers against the rows, for a table that has no picture of its own.

    Args:
        results: from `tables`.
        labels: an axis label for some columns, or for the index. Columns with the same label share
            a panel. The others go by their names, and get no unit.
    """
    numbers = {title: table.select_dtypes(["number", "bool"]) for title, table in results.items()}
    if any(table.empty for table in numbers.values()):
        raise checks.InputError("plot was given no numbers to draw; add a column that has some")
    kinds = {table.index.name for table in numbers.values()}
    if len(kinds) > 1:
        raise checks.InputError("these results are of different kinds; draw each kind by itself")
    (row_name,) = kinds
    panels: dict[str, list[Any]] = {}
    for column in dict.fromkeys(name for table in numbers.values() for name in table):
        panels.setdefault(labels.get(column, str(column)), []).append(column)
    if len(panels) > MOST_PANELS:
        raise checks.InputError(f"plot draws up to {MOST_PANELS} columns; choose some")

    across = 1 if len(panels) <= _PANELS_IN_A_ROW else _PANELS_IN_A_ROW
    down = -(-len(panels) // across)
    fig = style.figure(9 if across == 1 else 13, 1.2 + 2.4 * down)
    for place, (label, names) in enumerate(panels.items(), 1):
        ax = fig.add_subplot(down, across, place)
        ax.set_ylabel(label, parse_math=False)
        if all(len(table) == 1 for table in numbers.values()):
            rows = {title: table.iloc[0].filter(names) for title, table in numbers.items()}
            _draw_series(ax, rows)
            continue
        series = {}
        for (title, table), name in product(numbers.items(), names):
            if name in table:
                words = [title, str(name)] if len(names) > 1 else [title]
                series[", ".join(filter(None, words))] = table[name]
        _draw_series(ax, series)
        ax.set_xlabel(labels.get(row_name, str(row_name or "row")), parse_math=False)
    return fig


def _draw_series(ax: Axes, series: Mapping[str, pd.Series]) -> None:
    """As lines where they run forward in time, and otherwise as points."""
    rows = all_rows(list(series.values()))
    rows_are_numbers = pd.api.types.is_numeric_dtype(rows)
    handles = {}
    for (name, values), look in zip(series.items(), looks(len(series)), strict=True):
        x = values.index if rows_are_numbers else rows.get_indexer(values.index)
        in_time = values.index.name == "time" and values.index.is_unique and len(values) > 1
        look = look | ({"marker": ""} if in_time else {"ls": "", "ms": 5})
        (handles[name],) = ax.plot(x, values.astype(float), label=name, **look)
    if not rows_are_numbers and len(rows) <= _MOST_TICKS:
        turned = 90 if len(rows) > 4 else 0
        ax.set_xticks(np.arange(len(rows)), map(str, rows), rotation=turned, parse_math=False)
    if any(series):
        legend(ax, handles, loc="center left", bbox_to_anchor=(1, 0.5))


def _as_table(series: pd.Series) -> pd.DataFrame:
    """A row's entries are named by text, and a column's by numbers or by a named index."""
    is_row = series.index.name is None and all(isinstance(name, str) for name in series.index)
    if is_row:
        table = series.to_frame().T.infer_objects()
    else:
        table = series.to_frame("value" if series.name is None else series.name)
    table.attrs = series.attrs
    return table
