"""Say who is in a class, by which id, and who shares each handout."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from paper_lib.checks import InputError
from paper_lib.files import tables
from paper_lib.files.faults import Faults, some
from paper_lib.mysteries import class_list
from paper_lib.mysteries.class_list import IDS, Row

# Moodle lists all of a student's groups in one cell, under a heading in the plural.
_BETWEEN_GROUPS = ", "
_ONE_GROUP = {"group", "team", "groupname", "groupe"}
_ALL_GROUPS = {"groups", "groupes"}
_CHOOSE_A_GROUP = (
    "add a column called group, with the one group in which each student works; "
    "or, for individual work, delete the column of groups"
)
_CANVAS_GROUPS_IDS = ("number", "id", "username", "email")  # user_id first, as in every release
_ALONE = {
    "none",
    "nogroup",
    "notinagroup",
    "nogroups",
    "defaultgroup",
    "default",
    "na",
    "individual",
    "",
}
LONGEST = 50  # letters in a handout's name, which leaves room in the 260 of a Windows path

_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?")  # Windows has no such folders.
_SPOILT = re.compile(r"\d([.,]\d+)?[eE]\+\d+|#[A-Z/0]+[!?]?")  # as in 1.23E+11 and #N/A


@dataclass(frozen=True)
class Student:
    """The members of a `group` share one `handout`, which names its files and folders."""

    id: str
    name: str
    group: str
    handout: str
    ids: dict[str, str]  # all that a learning platform may know the student by


@dataclass(frozen=True)
class Roster:
    students: dict[str, Student]  # by their id, as `file_name` spells it
    notes: list[str]


def read(
    path: Path, columns: Mapping[str, str] | None = None, known: Collection[str] = ()
) -> Roster:
    """The students of a class list, and notes on how it was read.

    Args:
        path: of the class list.
        columns: the headings of columns that we would not know.
        known: the names of the students and handouts that the course already has.
    """
    columns = columns or {}
    table, places = class_list.find(path, columns)
    faults, notes = Faults(), table.notes(places.values())
    rows = {}
    for number in table.rows:
        with faults.at(table.sheet.place(number)):
            rows[number] = class_list.row(table, number, places)
    if others := [number for number, row in rows.items() if class_list.is_no_student(row)]:
        notes.append(f"Not students, and passed over: {some(map(table.sheet.row_name, others))}.")
        rows = {number: row for number, row in rows.items() if number not in others}

    order = _CANVAS_GROUPS_IDS if class_list.is_canvas_groups(table.header) else IDS
    if "id" in map(str.lower, columns):
        identifying = dict.fromkeys(rows, "id")
    else:
        identifying = _identifying(rows, [column for column in order if column in places], known)
    notes += _notes_on_ids(table, places, rows, identifying)

    several = _lists_of_groups(table, places, rows)
    if kept := {groups for groups in several if _plain(groups) in known}:
        notes.append(
            f"{min(kept)!r} may be several groups, but the course already has it as one. "
            "The handouts stay as they are. Check that only students who work together share one."
        )

    students: dict[str, Student] = {}
    first_row: dict[str, int] = {}
    holder: dict[str, str] = {}  # the group or the student that each handout is for
    for number, row in rows.items():
        column = identifying[number]
        what = column if column in ("name", "email") else "id"
        remedy = "add a column of ids" if column == "name" else "correct it"
        with faults.at(table.sheet.place(number)):
            own, group = file_name(what, row[column]), _group(row)
            if (first := first_row.setdefault(own, number)) != number:
                raise InputError(
                    f"{what} {row[column]!r} repeats that of "
                    f"{table.sheet.row_name(first)}, or is too like it; delete one row, or {remedy}"
                )
            if group in several - kept:
                raise InputError(f"{group!r} names several groups; {_CHOOSE_A_GROUP}")
            handout = file_name("group", group) if group else own
            mine = f"group {group!r}" if group else f"{what} {row[column]!r}"
            if (other := holder.setdefault(handout, mine)) != mine:
                raise InputError(
                    f"{mine} is very like {other.removeprefix('group ')}; "
                    "spell them alike, or more differently"
                )
            students[own] = Student(row[column], row["name"], group, handout, _ids(row))
    faults.refuse_any()
    if not students:
        raise InputError(f"{path} has no students; add a row for each under its header")
    if "group" in places and (alone := sum(not s.group for s in students.values())):
        notes.append(f"Students in no group, who each get a handout of their own: {alone}.")
    names_first = (row.get(column, "") for column in ("name", *places) for row in rows.values())
    notes += table.note_on_letters(names_first, ", and make the course in a new folder")
    return Roster(students, notes)


def _identifying(
    rows: Mapping[int, Row], columns: Sequence[str], known: Collection[str]
) -> dict[int, str]:
    """For each row, the column that identifies its student.

    In a new course it is the first of `columns` that is complete. A student who is `known` keeps
    their id, and with it their handout, though a later list may have other blanks or columns.
    """
    complete = [c for c in columns if all(row[c] for row in rows.values())]
    begun = [c for c in columns if any(row[c] for row in rows.values())]
    best = [*complete, *begun, *columns, "name"][0]

    found: dict[str, dict[int, str]] = {}  # by column, the known names in it
    for column in (best, *columns, "name"):
        names = {number: _plain(row[column]) for number, row in rows.items()}
        found[column] = {number: name for number, name in names.items() if name in known}
    most_used_first = sorted(found, key=lambda column: -len(found[column]))
    usual = most_used_first[0]

    identifying = {number: usual if row[usual] else best for number, row in rows.items()}
    taken = set(found[usual].values())
    for column in most_used_first[1:]:
        for number, name in found[column].items():
            is_settled = number in found[identifying[number]]
            if not is_settled and name not in taken:
                identifying[number] = column
                taken.add(name)
    return identifying


def _notes_on_ids(
    table: tables.Table,
    places: Mapping[str, int],
    rows: Mapping[int, Row],
    identifying: Mapping[int, str],
) -> list[str]:
    """Which column was used, if there was a choice."""
    filled = {column for column in IDS if any(row.get(column) for row in rows.values())}
    used = dict.fromkeys(identifying.values())
    if len(filled | {*used}) < 2:
        return []
    headings = [repr(table.header[places[c]]) if c in places else "of names" for c in used]
    return [f"Students are identified by the column {', or else '.join(headings)}."]


def _lists_of_groups(
    table: tables.Table, places: Mapping[str, int], rows: Mapping[int, Row]
) -> set[str]:
    """The cells that name several groups, and not one group with a comma in its name."""
    if "group" not in places:
        return set()
    heading = tables.key(table.header[places["group"]])
    cells = {row["group"] for row in rows.values()}
    parts = [part for cell in cells for part in cell.split(_BETWEEN_GROUPS)]
    overlap = len(set(parts)) < len(parts)
    if heading in _ALL_GROUPS or (heading not in _ONE_GROUP and overlap):
        return {cell for cell in cells if _BETWEEN_GROUPS in cell}
    return set()


def _group(row: Row) -> str:
    return "" if tables.key(row.get("group", "")) in _ALONE else row["group"]


def _ids(row: Row) -> dict[str, str]:
    ids = {column: row[column] for column in (*IDS, "section") if row.get(column)}
    if "canvas id" in row:
        ids.pop("id", None)
        ids |= {"canvas id": row["canvas id"], "listed as": row["name"]}
    return ids


def file_name(column: str, text: str) -> str:
    """A name that is one and the same file on every system, and plain text in a shell or URL."""
    if not text:
        raise InputError(f"{column} is blank; fill it in, or delete the row")
    if _SPOILT.fullmatch(text):
        raise InputError(f"a spreadsheet has spoilt the {column} {text!r}; enter it again as text")
    name = _plain(text)
    if not name or len(name) > LONGEST or _DEVICE.fullmatch(name):
        raise InputError(
            f"{column} {text[: 2 * LONGEST]!r} cannot name a file; "
            f"give another, of 1 to {LONGEST} letters or digits"
        )
    return name


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))
    kept = (c if c in "._" or unicodedata.category(c)[0] in "LMN" else " " for c in plain)
    return "-".join("".join(kept).split()).strip("-.")
