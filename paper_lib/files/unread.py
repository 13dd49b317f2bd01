"""A column that a reader does not use may still change what the others mean. Then it is a fault."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping

from paper_lib.files import tables
from paper_lib.files.choices import IGNORED
from paper_lib.files.faults import ASSUMED, Faults, some
from paper_lib.files.tables import Table

_REMARKS = re.compile("note|comment|remark|description|observation")
_DATE = re.compile(r"\d{4}[-/.]\d\d?[-/.]\d\d?\b.*|\d\d?[-/.]\d\d?[-/.]\d{2,4}")
_ONLY_WORDS = re.compile(r"[^\d_]*[^\W\d_]{3}[^\d_]*")  # unlike an id or a measurement
BLANKS = {"", "-", "–", "—", "NA", "N/A", "n/a", "NaN", "nan", "none", "None"}

Column = Mapping[int, str]  # its cells, by row


def columns(table: Table, read: Collection[int]) -> Iterator[tuple[str, Column]]:
    """Each one's heading and cells, unless the user has ignored it or chosen rows by it."""
    for place, heading in enumerate(table.header):
        if place not in (*read, *table.chosen_by) and not heading.startswith(IGNORED):
            yield heading, dict(zip(table.rows, table.column(place), strict=True))


def refuse(table: Table, faults: Faults, heading: str, number: int, cause: str, fix: str) -> None:
    way_out = f"pass ignore=[{heading!r}]" if table.sheet.choices.are_offered else "delete it"
    faults.add(
        f"{table.sheet.place(number)}: the column {heading!r} is not read, but {cause}; {fix}, "
        f"or {way_out} if it does not matter"
    )


def choosing(heading: str) -> str:
    """Advice for a column by which only some rows should be read."""
    return f"choose rows with where={{{heading!r}: ...}}" if heading else "delete the wrong rows"


def check_groups(
    table: Table,
    read: Collection[int],
    groups: Iterable[Collection[int]],
    faults: Faults,
    is_batch: Callable[[str], object],
    varies_anyway: Callable[[str, Column], object],
) -> list[str]:
    """Refuse a column that splits a group of rows which become one number.

    Returns notes on batches, and on remarks that only some rows of a group have.
    """
    notes, several = [], [rows for rows in groups if len(rows) > 1]
    for heading, cells in columns(table, read) if several else ():
        split = [rows for rows in several if len({cells[n] for n in rows}) > 1]
        are_remarks = bool(_REMARKS.search(heading.lower()))
        are_batches = is_batch(heading) or all(map(_DATE.fullmatch, {*cells.values()} - {""}))
        odd = stand_out(cells) if split else set()
        remarks = {}
        for number in (n for rows in split for n in rows if cells[n] not in BLANKS):
            is_wordy = not are_batches and _ONLY_WORDS.fullmatch(cells[number][:200])
            if are_remarks or is_wordy or number in odd:
                remarks[number] = cells[number]
        notes += note_on_remarks(table, remarks)
        if are_remarks:  # A remark on one row makes no group.
            split = [
                r for r in split if sum(k > 1 for k in Counter(cells[n] for n in r).values()) > 1
            ]
        if not split or varies_anyway(heading, cells):
            continue
        if are_batches:
            notes.append(f"Rows that differ in {heading!r} are taken together, as batches.")
            continue
        values = list(dict.fromkeys(cells[n][:40] for n in split[0]))
        cause = f"it splits rows that would be taken together ({some(map(repr, values), 4)})"
        refuse(table, faults, heading, min(split[0]), cause, choosing(heading))
    return notes


def stand_out(cells: Column) -> set[int]:
    """The rows whose cell lacks the form that most have, as "w3 dead" does beside "w1" and "w2"."""
    form_of = {}
    for text in {*cells.values()}:
        with_nines = re.sub(r"-?\d[\d.,]*(?:[eE][-+]?\d+)?", "9", text[:200])
        with_letters = re.sub(r"[^\W\d_]", "a", with_nines)
        form_of[text] = "" if text in BLANKS else re.sub("aa+", "word", with_letters)
    usual, count = Counter(form_of[text] for text in cells.values()).most_common(1)[0]
    return {n for n, text in cells.items() if 2 * count >= len(cells) and form_of[text] != usual}


def note_on_remarks(table: Table, remarks: Column) -> list[str]:
    """Each different remark, with the first row that has it."""
    first_row: dict[str, int] = {}
    for number, text in remarks.items():
        first_row.setdefault(text[:80], number)
    quoted = [f"{text!r} ({table.sheet.row_name(n)})" for text, n in first_row.items()]
    note = f"{ASSUMED}these remarks change nothing, and their rows count: {some(quoted, 50)}."
    return [note] if remarks else []


def check_names(
    table: Table,
    read: Collection[int],
    faults: Faults,
    is_neuron: Callable[[str], object],
    is_own: Callable[[int, str], object],
) -> list[str]:
    """Refuse a column of nothing but neurons' names, if one is not among its row's own.

    In a column that has other words too, such a name gets a note.
    """
    notes = []
    for heading, cells in columns(table, read):
        filled = {n: text[: tables.LONGEST_CELL] for n, text in cells.items() if text not in BLANKS}
        words = {text: re.findall(r"\b(?!and\b)\w+", text) for text in {*filled.values()}}
        only_names = all(is_neuron(word) for found in words.values() for word in found)
        others = {}
        for number, text in filled.items():
            # Among other words, only capitals make a name.
            named = [w for w in words[text] if only_names or (w.isupper() and is_neuron(w))]
            if not all(is_own(number, name) for name in named):
                others[number] = text
        if others and only_names:
            number, text = min(others.items())
            cause = f"it names a neuron ({text[:40]!r})"
            refuse(table, faults, heading, number, cause, "move its names to a column that is read")
        else:
            notes += note_on_remarks(table, others)
    return notes


def seldom_repeats(cells: Column) -> bool:
    """As ids and measurements do, and the levels of a treatment do not."""
    return len(values := {*cells.values()}) >= 5 and 3 * len(values) > 2 * len(cells)
