"""Read a class list, and say who shares each handout."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from paper_lib.checks import InputError
from paper_lib.files import tables, textfile
from paper_lib.files.faults import Faults

COLUMNS = {
    "id": "student id,student number,student no,id number,user id,username,login",
    "email": "email address",
    "name": "full name,student name,student",
    "first name": "given name,forename",
    "last name": "family name,surname",
    "group": "groups,team,group name",
}
LONGEST = 50  # letters in a handout's name, which leaves room in the 260 of a Windows path

_MEANINGS = tables.meanings(COLUMNS)
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?")  # Windows has no such folders.
_SPOILT = re.compile(r"\d([.,]\d+)?[eE]\+\d+|#[A-Z/0]+[!?]?")  # as in 1.23E+11 and #N/A


@dataclass(frozen=True)
class Student:
    """The members of a `group` share one `handout`, which names its files and folders."""

    id: str
    name: str
    group: str
    handout: str


@dataclass(frozen=True)
class Roster:
    students: dict[str, Student]  # by their id, as `file_name` spells it
    notes: list[str]


def read(path: Path) -> Roster:
    table, places = _table(path)
    identifying = next((column for column in ("id", "email") if column in places), "name")
    remedy = "add a column of ids" if identifying == "name" else "correct it"
    students: dict[str, Student] = {}
    first_row: dict[str, int] = {}
    spelling: dict[str, str] = {}
    faults = Faults()
    for number in table.rows:
        with faults.at(table.sheet.place(number)):
            cells = (" ".join(cell.split()) for cell in table.cells(number, places.values()))
            row = dict(zip(places, cells, strict=True))
            parts = f"{row.get('first name', '')} {row.get('last name', '')}".strip()
            row["name"] = row.get("name") or parts
            own = handout = file_name(identifying, row[identifying])
            if (first := first_row.setdefault(own, number)) != number:
                raise InputError(
                    f"{identifying} {row[identifying]!r} repeats that of "
                    f"{table.sheet.row_name(first)}, or is too like it; delete one row, or {remedy}"
                )
            if "group" in row:
                handout = file_name("group", row["group"])
                if (other := spelling.setdefault(handout, row["group"])) != row["group"]:
                    raise InputError(
                        f"group {row['group']!r} is very like {other!r}; "
                        "spell them alike, or more differently"
                    )
            students[own] = Student(row[identifying], row["name"], row.get("group", ""), handout)
    faults.refuse_any()
    if not students:
        raise InputError(f"{path} has no students; add a row for each under its header")
    return Roster(students, table.notes(places.values()))


def _table(path: Path) -> tuple[tables.Table, dict[str, int]]:
    """Any one column may be all there is, so the header is the row that names the most."""
    sheets = [sheet for sheet in textfile.sheets(path) if sheet.separator != " "]
    most = max((len(_named(cells)) for sheet in sheets for _, cells in sheet.top()), default=0)
    if not most:
        raise InputError(
            f"{path} has no header that we know; "
            "call its columns id, name (or first name and last name) and, if you like, group"
        )
    lacking = ["id"]
    sheet, start, header = tables.locate(
        sheets, lambda cells, _: lacking * (len(_named(cells)) < most), lacking
    )
    places = {
        column: tables.only(sheet.place(start), header, found, column)
        for column, found in _named(header).items()
    }
    if "id" in places:
        places.pop("email", None)
    table = tables.under(sheet, start, header, (), sheets)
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


def _named(cells: Sequence[str]) -> dict[str, list[int]]:
    """Where a row names each column. "Student;ID" is two names, split at the wrong separator."""
    found: dict[str, list[int]] = {}
    for place, cell in enumerate(cells):
        if not re.search("[,;|\t]", cell) and (column := _MEANINGS.get(tables.key(cell))):
            found.setdefault(column, []).append(place)
    return found if found.keys() - {"group"} else {}


def file_name(column: str, text: str) -> str:
    """A name that is one and the same file on every system, and plain text in a shell or URL."""
    if not text:
        raise InputError(f"{column} is blank; fill it in, or delete the row")
    if _SPOILT.fullmatch(text):
        raise InputError(f"a spreadsheet has spoilt the {column} {text!r}; enter it again as text")
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))
    kept = (c if c in "._" or unicodedata.category(c)[0] in "LMN" else " " for c in plain)
    name = "-".join("".join(kept).split()).strip("-.")
    if not name or len(name) > LONGEST or _DEVICE.fullmatch(name):
        raise InputError(
            f"{column} {text[: 2 * LONGEST]!r} cannot name a file; "
            f"give another, of 1 to {LONGEST} letters or digits"
        )
    return name
