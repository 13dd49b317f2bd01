"""Find the table in a class list, and what each of its columns means."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.files import headers, tables, textfile
from paper_lib.files.faults import some

COLUMNS = {
    "id": "",
    "username": "user id,login,identifier,sis login id,nom d'utilisateur",
    "number": "student id,student number,student no,id number,sis user id,org defined id,"
    "numéro d'identification",
    "email": "email address,adresse de courriel",
    "name": "full name,student name,student",
    "first name": "given name,forename,prénom",
    "last name": "family name,surname,nom de famille,nom",
    "group": "groups,team,group name,groupe,groupes",
    "section": "",
}
IDS = ("id", "username", "number", "email")
# In Canvas's list of groups, user_id is the number from the university's records, and no login.
_CANVAS_GROUPS = {
    "id": "canvas_user_id",
    "number": "user_id",
    "username": "login_id",
    "section": "sections",
}

Row = dict[str, str]


def find(path: Path, columns: Mapping[str, str]) -> tuple[tables.Table, dict[str, int]]:
    """The table, and the place in it of each of `COLUMNS` that it has.

    Any one column may be all there is, so the header is the row that names the most.

    Args:
        path: of the class list.
        columns: the headings of columns that we would not know.
    """
    chosen = {checks.choice("column", c.lower(), COLUMNS): str(h) for c, h in columns.items()}
    named = partial(_columns, chosen)
    sheets = [sheet for sheet in textfile.sheets(path) if sheet.separator != " "]
    most = max((len(named(cells)) for sheet in sheets for _, cells in sheet.top()), default=0)
    no_header = InputError(
        f"{path} has no header that we know; start it with a row of headings: "
        "id, name (or first name and last name) and, if you like, group. "
        "If it has other headings, name them with --columns id=HEADING"
    )
    if not most:
        raise no_header
    lacking = ["id"]
    found = headers.locate(
        sheets, lambda cells: lacking * (len(named(cells)) < most), lacking, _row
    )
    sheet, start, header = found.sheet, found.start, found.names
    from_the_header = [cells for number, cells in sheet.top() if number >= start]
    if not _columns({}, header) and headers.is_data(sheet, from_the_header):
        raise no_header
    places = {
        column: tables.only(sheet.place(start), header, where, column)
        for column, where in named(header).items()
    }
    for column in chosen.keys() - places.keys():
        raise InputError(f"{path} has no column {chosen[column]!r}; it has {some(header, 30)}")
    table = tables.under(found, (), sheets)
    # A row of one cell is taken for a footnote if it is wordy, but a long name is wordy too.
    wordy = {
        number: cells
        for number, cells in sheet.rows()
        if number in table.footnotes
        and not table.footnotes[number].startswith("#")
        and len(places) == 1
    }
    footnotes = {n: text for n, text in table.footnotes.items() if n not in wordy}
    rows = dict(sorted((table.rows | wordy).items()))
    return replace(table, rows=rows, footnotes=footnotes), places


def _row(sheet: textfile.Sheet, start: int, rows: Sequence[list[str]]) -> tables.Header:
    """Here a header that is one cell short means a comma in a name, and not R's row names."""
    return tables.Header(sheet, start, rows[0], rows[0])


def _columns(chosen: Mapping[str, str], cells: Sequence[str]) -> dict[str, list[int]]:
    """Where a row names each column. "Student;ID" is two names, split at the wrong separator."""
    names = COLUMNS | _CANVAS_GROUPS if is_canvas_groups(cells) else COLUMNS
    meanings = tables.meanings({c: others for c, others in names.items() if c not in chosen})
    meanings |= {tables.key(heading): column for column, heading in chosen.items()}
    found: dict[str, list[int]] = {}
    for place, cell in enumerate(cells):
        if not re.search("[,;|\t]", cell) and (column := meanings.get(tables.key(cell))):
            found.setdefault(column, []).append(place)
    return found if found.keys() - {"group", "section"} else {}


def is_canvas_groups(header: Sequence[str]) -> bool:
    """Whether a `header` is that of Canvas's list of groups, and not of its marks."""
    return "canvasuserid" in map(tables.key, header)


def row(table: tables.Table, number: int, places: Mapping[str, int]) -> Row:
    """The cells by what they mean. There is always a "name", and from Canvas a "canvas id".

    Args:
        table: from `find`.
        number: of the row.
        places: from `find`.
    """
    texts = (" ".join(cell.split()) for cell in table.cells(number, places.values()))
    cells = dict(zip(places, texts, strict=True))
    headings = [*map(tables.key, table.header)]
    if is_canvas_groups(table.header):
        cells["canvas id"] = table.cells(number, [headings.index("canvasuserid")])[0]
    elif {"sisloginid", "sisuserid"} & {*headings} or headings[:3] == ["student", "id", "section"]:
        cells["canvas id"] = cells.get("id", "")
    if "endoflineindicator" in headings:  # Brightspace marks its ids so.
        cells |= {column: cells[column].removeprefix("#") for column in IDS if column in cells}
    name, first, last = (cells.get(column, "") for column in ("name", "first name", "last name"))
    has_surname = f" {last.casefold()} " in f" {name.casefold()} ".replace(",", " ")
    if name and last and not first and not has_surname:
        name, first = "", name  # Beside a surname, a name is the first one.
    return cells | {"name": name or f"{first} {last}".strip()}


def is_no_student(cells: Row) -> bool:
    """Whether a row's `cells` are about Canvas's assignments, or its student for trying things."""
    test_student = cells["name"] in ("Student, Test", "Test Student") and not cells.get("number")
    about = not any(map(cells.get, IDS))
    return "canvas id" in cells and (test_student or about)
