"""Find the table of ablations, whose header may take several rows or leave a column unnamed."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import zip_longest

from paper_lib.ablations import amounts, headings
from paper_lib.ablations.headings import ABLATION, FORWARD, PERCENT
from paper_lib.checks import InputError
from paper_lib.files import headers, tables
from paper_lib.files.faults import NoHeader
from paper_lib.files.textfile import Sheet

_NEEDED = (ABLATION, "forward_fraction")
_NO_HEADING = ("", "Unnamed: 0")  # The second is what pandas makes of the first.
_QUARTILES = {"25%", "50%", "75%"}  # the headings of pandas's `describe` that look like numbers
_MOST_COLUMNS = 40


def find(sheets: Sequence[Sheet]) -> tables.Table:
    try:
        header = headers.locate(sheets, _lacking, _NEEDED, _header)
    except NoHeader as error:
        try:
            header = headers.locate(sheets, _lacking, _NEEDED, _header_over_row_names)
        except NoHeader:
            raise error from None
    said = headings.of(header.names)
    numeric = [place for place, says in enumerate(said) if says.state or says.spread]
    if len(numeric) > _MOST_COLUMNS:
        raise InputError(
            f"{header.sheet.place(header.start)}: over {_MOST_COLUMNS} columns hold means or "
            "errors; give each group or animal a row"
        )
    table = tables.under(header, numeric, sheets)
    # A workbook holds 0.76 where it shows 76%. Under a heading with %, what it shows is meant.
    shown = [(r + 1, c) for r, c in table.sheet.percentages if r + 1 in table.rows and c in numeric]
    if any(said[place].unit == PERCENT for _, place in shown):
        for number, place in shown:
            table.rows[number][place] = f"{Decimal(table.rows[number][place]) * 100:f}%"
    return table


def _lacking(header: Sequence[str]) -> list[str]:
    said = headings.of(header)
    present = {
        ABLATION: any(says.role == ABLATION for says in said),
        "forward_fraction": any(says.state == FORWARD for says in said),
    }
    return [column for column in present if not present[column]]


def _header(sheet: Sheet, start: int, rows: Sequence[list[str]]) -> tables.Header:
    """The user's choices may name a column by its top heading, or by all of its headings."""
    written = headers.one_row(sheet, start, rows).written
    lower = rows[1 : _height(rows)]
    if lower:
        spans = [(first[1], last[1]) for first, last in sheet.merged if first[0] + 1 == start]
        written = _spread_over(spans, written, lower[0])
    whole = _joined(written, lower)
    if sheet.choices.mentions({*whole} - {*written}):
        written, names = whole, sheet.choices.renamed(whole)
    else:
        names = _joined(sheet.choices.renamed(written), lower)
    return tables.Header(sheet, start, written, _with_units(names, whole, rows), 1 + len(lower))


def _header_over_row_names(sheet: Sheet, start: int, rows: Sequence[list[str]]) -> tables.Header:
    """R, pandas and Prism write no heading over the names of the rows."""
    if rows[1:] and len(rows[1]) == len(rows[0]) + 1 and rows[0][0]:
        rows = [["", *rows[0]], *rows[1:]]
    header = _header(sheet, start, rows)
    first_cells = [row[0] for row in rows[header.height :]]
    if header.names[0] in _NO_HEADING and not any(map(tables.is_number, first_cells)):
        return header._replace(names=[ABLATION, *header.names[1:]])
    return header


def _spread_over(
    spans: Sequence[tuple[int, int]], top: Sequence[str], below: Sequence[str]
) -> list[str]:
    """A merged heading holds for each column that it spans, except one such as n."""
    spread = list(top)
    for left, right in spans:
        for place in range(left + 1, min(right + 1, len(top), len(below))):
            if not headings.of([ABLATION, below[place]])[1].role:
                spread[place] = top[left]
    return spread


def _height(rows: Sequence[list[str]]) -> int:
    """A header can go on in a second and a third row, with units or with "mean" and "SEM"."""
    first, second, third = (rows[n] if n < len(rows) else [] for n in range(3))
    if not _goes_on(second):
        return 1
    # pandas names the index in a third row, and only under blank headings.
    columns = zip_longest(first, second, third, fillvalue="")
    names_the_index = not any(below and (top or middle) for top, middle, below in columns)
    return 3 if _goes_on(third) or (names_the_index and ABLATION not in _lacking(third)) else 2


def _goes_on(row: Sequence[str]) -> bool:
    has_headings = any(says.unit or says.spread or says.state for says in headings.of(row))
    numbers = [cell for cell in row if tables.is_number(cell)]
    return has_headings and {*numbers} in (set(), _QUARTILES) and bool(_lacking(row))


def _joined(top: Sequence[str], lower: Sequence[Sequence[str]]) -> list[str]:
    roles = [says.role for says in headings.of(top)]
    columns = zip_longest(roles, top, *lower, fillvalue="")
    return [parts[0] if role else " ".join(filter(None, parts)) for role, *parts in columns]


def _with_units(
    names: Sequence[str], written: Sequence[str], rows: Sequence[list[str]]
) -> list[str]:
    """A column that the user has renamed keeps its unit, unless that is a % over fractions."""
    kept, are_fractions = list(names), False
    for place, says in enumerate(headings.of(names)):
        unit = headings.unit_in(written[place])
        if names[place] == written[place] or says.unit or not (says.state or says.spread):
            continue
        if unit == PERCENT and not says.spread:
            cells = (amounts.split(row[place][:200])[0].text for row in rows if place < len(row))
            are_fractions = not any(amounts.rough(cell) > 1 for cell in cells)
        if unit and not (unit == PERCENT and are_fractions):
            kept[place] += f" ({unit})"
    return kept
