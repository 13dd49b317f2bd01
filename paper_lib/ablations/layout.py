"""Which columns give the forward fraction: a share of moving time, or forward beside backward."""

import math
import re
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from paper_lib.ablations import amounts, columns, headings
from paper_lib.ablations.columns import Column, Quantity
from paper_lib.ablations.headings import BACKWARD, FORWARD, IDLE, PERCENT, SHARE, TIME, UNIT
from paper_lib.checks import InputError
from paper_lib.files import tables
from paper_lib.files.choices import IGNORED
from paper_lib.files.faults import ASSUMED, some
from paper_lib.files.tables import Table

ROUNDING = 0.0101  # by which two shares of two digits can miss their sum
_MOST_UNKNOWN = 8  # columns that are tried, in every combination, as further states
# What a title or a footnote can say of columns whose own headings leave it open.
_SAYS_TIMES = re.compile(
    r"[(\[](?:m?s|secs?|seconds|min)[)\]]|\b(?:run|bout|forward|mean) durations?\b"
    r"|\b(?:in|are|units?\W+) ?(?:(?:milli)?seconds|secs?|minutes|min|m?s)\b(?! \d)"
)
_SAYS_ALL_TIME = re.compile(
    r"(?:fraction|share|proportion|percent|%)\w* (?:are |is )?of (?:the )?"
    r"(?:total|all|whole|entire) (?:time|recording|observation|assay)"
    r"|pauses (?:are )?included|including pauses"
)
_FIX = "give a column 'backward' with its error, or else call it 'forward fraction of moving time'"


class Layout(NamedTuple):
    """One quantity is the forward fraction itself. Of two, it is the first over their sum."""

    parts: tuple[Quantity, ...]
    measure: str
    notes: tuple[str, ...] = ()


def choose(table: Table) -> Layout:
    """Fractions win over times, unless only the times have error bars."""
    everything = columns.quantities(table)
    forward = [q for q in everything if q.mean.says.state == FORWARD]
    times = [q for q in forward if _measure(table, q) == TIME]
    share = columns.best(table, [q for q in forward if q not in times])
    if share and (share.error or not any(q.error for q in times)):
        return _from_share(table, share, everything)
    if not (time := columns.best(table, times)):
        raise lacking(table, "forward_fraction", "give the means as well as their errors")
    backward = [q for q in everything if q.mean.says.state == BACKWARD]
    other = columns.best(table, [q for q in backward if _could_be(TIME, table, q)])
    if not other:
        fix = f"{time.mean.name!r} is a time, so give the backward time too"
        raise lacking(table, "t_b", fix + naming(table, "t_b"))
    stated = time.mean.says.measure or units(table, time.mean) or columns.with_role(table, UNIT)
    assumed = [f"{ASSUMED}{time.mean.name!r} and {other.mean.name!r} are times."] * (not stated)
    return Layout((time, other), TIME, (*assumed, _ratio(time, other)))


def lacking(table: Table, column: str, fix: str) -> InputError:
    return InputError(f"{table.sheet.place(table.start)}: the header has no column {column}; {fix}")


def naming(table: Table, column: str) -> str:
    """More advice, if a column of numbers has a heading that we do not know."""
    unknown = [
        repr(name)
        for place, name in enumerate(table.header)
        if name and not headings.is_known(name) and all(map(tables.is_number, table.column(place)))
    ]
    advice = f", or, if it is among {some(unknown, 10)}, pass columns={{{column!r}: ...}}"
    return advice if unknown else ""


def units(table: Table, column: Column) -> list[str]:
    """Those of the heading and of the cells, each once."""
    in_cells = (
        a.unit for cell in set(table.column(column.place)) for a in amounts.split(cell[:200])
    )
    return [unit for unit in dict.fromkeys([column.says.unit, *sorted(in_cells)]) if unit]


def rough(table: Table, column: Column, unit: str = "") -> list[float]:
    """The column's first numbers, with percentages as fractions and NaN for what is no number."""
    found = []
    for cell in table.column(column.place):
        text, own = amounts.split(cell[:200])[0]
        value = amounts.rough(text)
        found.append(value / 100 if (own or column.says.unit or unit) == PERCENT else value)
    return found


def usual_unit(table: Table, column: Column, forward: Column) -> str:
    """That of a share's bare cells. Beside percentages, numbers above 1 are percentages too."""
    follows = column != forward and PERCENT in units(table, forward)
    return column.says.unit or PERCENT * (follows and any(v > 1 for v in rough(table, column)))


def _from_share(table: Table, share: Quantity, everything: Sequence[Quantity]) -> Layout:
    as_given, values = Layout((share,), SHARE), rough(table, share.mean)
    if share.mean.says.of == headings.MOVING or _is_ratio_of_others(table, share, everything):
        return as_given

    def sums(column: Column) -> list[float]:
        others = rough(table, column, usual_unit(table, column, share.mean))
        both = map(float.__add__, values, others)
        return [total for total in both if not math.isnan(total)]

    def fits(column: Column) -> bool:
        return 2 * sum(total <= 1 + ROUNDING for total in sums(column)) > len(sums(column))

    backward = [q for q in everything if q.mean.says.state == BACKWARD and sums(q.mean)]
    shares = [q for q in backward if (_measure(table, q) or SHARE * fits(q.mean)) == SHARE]
    idle = _other_states(table, everything)
    # By themselves, "reversals" below 1 could also be a rate.
    doubtful = [q for q in shares if not idle and not _could_be(SHARE, table, q)]
    other = columns.best(table, shares)
    if other and all(abs(total - 1) <= ROUNDING for total in sums(other.mean)):
        return as_given
    if other and other not in doubtful:
        note = f"{share.mean.name!r} and {other.mean.name!r} are taken as shares of all time."
        return Layout((share, other), SHARE, (note, _ratio(share, other)))
    alone = sum(q.mean.says.state == FORWARD for q in everything) == 1
    times = [q for q in backward if _could_be(TIME, table, q)]
    if alone and not _measure(table, share) and (other := columns.best(table, times)):
        both = f"{share.mean.name!r} and {other.mean.name!r}"
        if not any(value > 1 for value in values):
            raise InputError(
                f"{table.sheet.place(table.start)}: {both} could be times or shares; put each "
                "one's unit in its heading, as in 'forward (s)' or 'forward fraction'"
            )
        note = f"{ASSUMED}{both} are in the same unit."
        return Layout((share, other), TIME, (note, _ratio(share, other)))
    if share.mean.says.of == headings.ALL or _SAYS_ALL_TIME.search(_around(table)):
        raise lacking(table, "backward", f"{share.mean.name!r} is a share of all time, so {_FIX}")
    rivals = [c for c in (*idle, *(q.mean for q in doubtful)) if fits(c)]
    rivals = [c for c in rivals if any(value > 0 for value in rough(table, c))]
    if rivals := rivals or _rest_of_the_time(table, share.mean):
        raise InputError(
            f"{table.sheet.place(table.start)}: beside {rivals[0].name!r}, {share.mean.name!r} "
            f"may be a share of all time; {_FIX}"
        )
    keys = set(map(tables.key, table.header))
    lacks_its_pair = keys & {"f", "fwd", "forward"} and not (backward or "b" in keys)
    if tables.key(share.mean.name) == "r" and lacks_its_pair:
        raise InputError(
            f"{table.sheet.place(table.start)}: {share.mean.name!r} could be the forward "
            "fraction or the reverse share; call it 'forward fraction' or 'backward'"
        )
    return as_given


def _rest_of_the_time(table: Table, share: Column) -> list[Column]:
    """Whatever their names, several columns that bring each row's share to 1 are other states."""
    values = rough(table, share)
    unknown: dict[Column, list[float]] = {}
    for place, says in enumerate(headings.of(table.header)):
        column = Column(place, table.header[place], says)
        free = not (says.role or says.spread or column.name.startswith(IGNORED))
        if column != share and free and len(unknown) < _MOST_UNKNOWN:
            others = rough(table, column, usual_unit(table, column, share))
            if all(0 <= v <= 1 for v in others) and max(others) > 2 * ROUNDING:
                unknown[column] = others
    for group in (g for size in (2, 3, 4) for g in combinations(unknown, size)):
        rows = zip(values, *(unknown[column] for column in group), strict=True)
        if all(abs(sum(row) - 1) <= 1.5 * ROUNDING for row in rows):
            return list(group)
    return []


def _around(table: Table) -> str:
    """The title and the footnotes, and what a column of units holds."""
    units = {cell for place in columns.with_role(table, UNIT) for cell in table.column(place)}
    return " ".join([*table.around, *(f"({unit})" for unit in units)]).lower()


def _other_states(table: Table, everything: Sequence[Quantity]) -> list[Column]:
    """Columns that may hold the share of the time spent in a pause or a turn."""
    idle = [q.mean for q in everything if q.mean.says.state == IDLE]
    idle = [c for c in idle if set(units(table, c)) <= {PERCENT}]
    # "Time paused" can be a share, but t_s or a duration cannot.
    idle = [c for c in idle if c.says.measure != TIME or "time" in c.name.lower()]
    return idle + [
        Column(place, name, headings.Heading(unit=PERCENT * (PERCENT in name)))
        for place, (name, says) in enumerate(
            zip(table.header, headings.of(table.header), strict=True)
        )
        if says == headings.Heading() and headings.might_be_idle(name)
    ]


def _is_ratio_of_others(table: Table, share: Quantity, everything: Sequence[Quantity]) -> bool:
    """Whether the user has worked out the fraction, and left the columns that it came from."""
    forward, backward = (
        [rough(table, q.mean) for q in everything if q.mean.says.state == state and q != share]
        for state in (FORWARD, BACKWARD)
    )
    values = rough(table, share.mean)
    return any(
        all(
            abs(r * (f + b) - f) <= 2 * ROUNDING * (f + b)
            for r, f, b in zip(values, fs, bs, strict=True)
        )
        for fs in forward
        for bs in backward
    )


def _measure(table: Table, quantity: Quantity) -> str:
    """TIME or SHARE, by the heading, the cells, the error or the title; or "" if none says."""
    mean, error = quantity.mean, quantity.error
    stated = units(table, mean) or (units(table, error) if error and not mean.says.measure else [])
    if stated:
        if mean.says.measure == SHARE and stated[0] != PERCENT:
            raise InputError(
                f"{table.sheet.place(table.start)}: {mean.name!r} is called a share, but is in "
                f"{stated[0]}; if it is a time, call it so"
            )
        return SHARE if stated[0] == PERCENT else TIME
    said = mean.says.measure or (error.says.measure if error else "")
    if said or not _SAYS_TIMES.search(_around(table)):
        return said
    # Prose alone makes no times of two shares that add up to 1.
    states = [q.mean for q in columns.quantities(table) if q.mean.says.state in (FORWARD, BACKWARD)]
    sums = map(sum, zip(*(rough(table, column) for column in states), strict=True))
    if columns.with_role(table, UNIT) or not all(abs(total - 1) <= ROUNDING for total in sums):
        return TIME
    raise InputError(
        f"{table.sheet.place(table.start)}: by the text around the table {mean.name!r} is a time, "
        "but it could be a share; put its unit in its heading, as in 'forward (s)' or "
        "'forward fraction'"
    )


def _could_be(measure: str, table: Table, quantity: Quantity) -> bool:
    """A bare "reversal" is more often a count than a time."""
    own = _measure(table, quantity)
    return own == measure or not (own or "reversal" in quantity.mean.name.lower())


def _ratio(forward: Quantity, backward: Quantity) -> str:
    return (
        f"The forward fraction is {forward.mean.name!r} over its sum with {backward.mean.name!r}, "
        "and their errors add linearly."
    )
