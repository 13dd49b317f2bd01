"""A table under its header, between its title and its footnotes, and its numbers."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.files import excel_cells
from paper_lib.files.choices import IGNORED
from paper_lib.files.faults import some
from paper_lib.files.textfile import Sheet

LONGEST_CELL = 1000  # characters, in a column that is read
TOTALS = {"total", "totals", "grandtotal", "sum"}
MARKS = "*†‡§¶"  # that point to a footnote

_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_STARTS_WITH_NUMBER = re.compile(r"[-+−(±$ ]*[.,]?\d[\d.,]*+(?! ?(?![eE]|m?s|min|h)[A-Za-z])")
# A remark is told from a row that was cut short by how it starts, or by the words of a sentence.
_MARKED = re.compile(rf"[{MARKS}#%^]|//|```|\W+$|(?i:notes?|sources?|legend)\b|[pPnN] ?[<>=≤≥]")
_SENTENCE = re.compile(
    r"\b(?:are|is|was|were|from|the|of|in|by|for|with|per|see|all|et|data|values?|means?|errors?"
    r"|counts?|shown|not|sem|sd)\b|(?:\b[^\W\d_]{2,}\W+){4}",
    re.IGNORECASE,
)
# At the foot: a numbered note, a definition, an address, a citation, or a sentence with commas.
_FOOTNOTE = re.compile(
    r"[(\[]?\w[.)\]] [A-Za-z][a-z]+ |[\w.-]+ ?[:=] ?[A-Za-z]{2}|(?i:https?:|www\.|doi\b)"
    r"|(?:Table|Figure|Fig\.) S?\d|[A-Z][a-z]{2,}\W+(?:19|20)\d\d\W*$|(?:\S+ ){6,}\S*[a-z)]\.$"
)
# Words, which do not end in a number as a row with the wrong separator would.
_PHRASE = re.compile(r"[a-z]{3}.*(?:\D|\b\d{4}|(?:Table|Figure|Fig\.) \w+)$")


class Header(NamedTuple):
    """The headings as they are `written`, and the `names` that they have by the user's choices."""

    sheet: Sheet
    start: int
    written: Sequence[str]
    names: Sequence[str]
    height: int = 1  # rows


@dataclass(frozen=True)
class Table:
    """The `header`, which is in row `start`, and the `rows` under it by number.

    `titles` and `footnotes` have the text around it, also by row number.
    """

    sheet: Sheet
    start: int
    header: Sequence[str]
    rows: dict[int, list[str]]
    titles: dict[int, str]
    footnotes: dict[int, str]
    other_sheets: Sequence[str]
    numeric: Collection[int]
    chosen_by: Collection[int] = ()  # the columns by which the user chose the rows
    left_out: Sequence[str] = ()  # notes on what the user's choices did

    @property
    def around(self) -> list[str]:
        return [text[:LONGEST_CELL] for text in (*self.titles.values(), *self.footnotes.values())]

    def column(self, place: int) -> list[str]:
        return [row[place] if place < len(row) else "" for row in self.rows.values()]

    def cells(self, number: int, places: Collection[int]) -> list[str]:
        """Those of one row, once it is seen to be whole."""
        row = self.rows[number]
        if len(row) <= max(places) or any(row[self._width :]):
            hint = "start it with # if it is a remark, or " if len(row) == 1 else ""
            raise InputError(f"found {len(row)} fields; {hint}give it {self._width}")
        cells = [row[place] for place in places]
        if max(map(len, cells)) > LONGEST_CELL:
            raise InputError(f"a cell has over {LONGEST_CELL} characters; shorten it")
        check_text(self.sheet, cells)
        return cells

    def number(self, name: str, text: str, low: float, high: float) -> float:
        return number(name, text, low, high, self._doubtful_mark)

    def notes(self, read: Collection[int]) -> list[str]:
        """What the file held besides the columns that were `read`."""
        unread = {
            "Above the header": list(map(self.sheet.row_name, self.titles)),
            "Other columns": [
                repr(name)
                for i, name in enumerate(self.header)
                if name and i not in (*read, *self.chosen_by) and not name.startswith(IGNORED)
            ],
            "Other sheets": list(map(repr, self.other_sheets)),
            "Footnotes": [
                f"{self.sheet.row_name(n)} ({text[:80]!r})" for n, text in self.footnotes.items()
            ],
        }
        notes = [f"{what}, not read: {some(items, 50)}." for what, items in unread.items() if items]
        cells = (cell for place in self.numeric if place in read for cell in self.column(place))
        if any(cell.endswith(tuple(MARKS)) for cell in cells):
            notes.append("Footnote marks after numbers are left out.")
        return [*notes, *self.left_out]

    def note_on_letters(self, texts: Iterable[str], then: str = "") -> list[str]:
        """A few names cannot tell one code page from another, but a user who sees one can."""
        for text in texts if self.sheet.code_page_guessed else ():
            if not text.isascii():
                return [
                    f"The file is not in UTF-8, so we had to guess its letters. We read {text!r}. "
                    f"If that is wrong, save the file as UTF-8{then}."
                ]
        return []

    @cached_property
    def _width(self) -> int:
        named = max(i for i, name in enumerate(self.header, 1) if name)
        return named if self.sheet.separator else len(self.header)

    @cached_property
    def _doubtful_mark(self) -> str:
        return doubtful_mark(self.sheet, {c for place in self.numeric for c in self.column(place)})


def number(name: str, text: str, low: float, high: float, doubtful: str) -> float:
    """With a decimal point or comma. The `doubtful` one of them could also set off thousands."""
    text = text.replace("−", "-").rstrip(MARKS + " ")
    if not text:
        raise InputError(f"{name} is blank; fill it in, or delete the row")
    if not text.isdigit():
        text = re.sub(r"(?<=\d) (?=\d{3}\b)", "", text)
        if doubtful and doubtful in text and _THOUSANDS.fullmatch(text):
            raise InputError(
                f"{name} {text} could be a fraction or thousands; "
                f"write {text}0 or {text.replace(doubtful, '')}"
            )
        if re.fullmatch(r"[+-]?\d*,\d+([eE][+-]?\d+)?", text):
            text = text.replace(",", ".")
    return checks.number(name, text, low, high)


def doubtful_mark(sheet: Sheet, cells: Collection[str]) -> str:
    with_commas = (n for c in cells if "," in c for n in re.findall(r"[\d.,]+", c))
    if any(re.fullmatch(r"\d*,\d+", n) and not _THOUSANDS.fullmatch(n) for n in with_commas):
        return "."
    return "" if sheet.separator == ";" else ","


def is_number(text: str) -> bool:
    """Whether a cell starts as a number does, whatever error or unit follows."""
    return bool(_STARTS_WITH_NUMBER.match(text))


def check_text(sheet: Sheet, cells: Sequence[str]) -> None:
    if errors := [*filter(excel_cells.ERROR.match, cells)]:
        raise InputError(
            f"the spreadsheet has {' and '.join(errors)} in place of a value; mend it, or open the "
            "file in a spreadsheet program and save it again"
        )
    if sheet.garbled and (odd := [cell for cell in cells if not cell.isascii()]):
        raise InputError(f"{odd[0]!r} is in an unknown code page; save the file as UTF-8")


def key(name: str) -> str:
    """A name without its letter case, punctuation or mark of a count: "Nbr. (n)" is "nbr"."""
    return re.sub(r"[(\[][sn#][)\]]|[^\w%]|_", "", name.lower())


def meanings(names: Mapping[str, str]) -> dict[str, str]:
    """The column that each key stands for. `names` has its other names, with commas between."""
    return {key(n): column for column in names for n in (column, *names[column].split(",")) if n}


def only(place: str, header: Sequence[str], found: Sequence[int], column: str) -> int:
    """Which of the columns `found` is meant. The proper name wins over its other names."""
    found = [i for i in found if key(header[i]) == key(column)] or found
    if len(found) > 1:
        both = " and ".join(repr(header[i]) for i in found[:2])
        raise InputError(f"{place}: the header has {both}, which both mean {column}; keep one")
    return found[0]


def under(header: Header, numeric: Collection[int], candidates: Sequence[Sheet]) -> Table:
    """A row with nothing in its `numeric` columns may be a footnote, or else is a fault."""
    sheet, start, written, names, height = header
    everything = list(sheet.rows())
    titles = {n: _joined(cells) for n, cells in everything if n < start}
    body = everything[len(titles) + height :]
    rows, footnotes, at_the_foot = {}, {}, True
    for n, cells in reversed(body):
        if _is_remark(cells, len(names), numeric, at_the_foot, sheet.separator == " "):
            footnotes[n] = _joined(cells)
        else:
            rows[n], at_the_foot = cells, False
    rows, notes = dict(reversed(rows.items())), dict(reversed(footnotes.items()))
    _fill_merged_labels(sheet, rows, numeric)
    others = [other.name for other in candidates if other.name != sheet.name]
    chosen, places = sheet.choices.chosen(written, rows), sheet.choices.places(written)
    ignored = [repr(a) for a, b in zip(written, names, strict=False) if b.startswith(IGNORED)]
    said = [f"Columns ignored, as you said: {some(ignored)}."] * bool(ignored)
    said += [f"Rows chosen, as you said: {len(chosen)} of {len(rows)}."] * bool(places)
    return Table(sheet, start, names, chosen, titles, notes, others, numeric, places, said)


def _fill_merged_labels(sheet: Sheet, rows: dict[int, list[str]], numeric: Collection[int]) -> None:
    """A merged label holds for all its rows. A number would be counted several times."""
    for (top, column), (bottom, _) in sheet.merged:
        first, last = top + 1, bottom + 1  # A workbook counts its rows from 0, and a table from 1.
        if first in rows and column not in numeric and column < len(rows[first]):
            for number in range(first + 1, last + 1):
                if number in rows:
                    rows[number][column : column + 1] = [rows[first][column]]


def _is_remark(
    cells: Sequence[str], width: int, numeric: Collection[int], at_the_foot: bool, spaced: bool
) -> bool:
    """Higher up it has to be marked, since a heading there may change what the rows below mean."""
    filled = list(filter(None, cells))
    if at_the_foot and key(filled[0]) in TOTALS and all(map(is_number, filled[1:])):
        return True
    if excel_cells.ERROR.match(filled[0]):  # Its # starts no remark.
        return False
    has_data = any(is_number(cells[i]) for i in numeric if i < len(cells))
    if (has_data or (not numeric and len(filled) > 1)) and not any(cells[width:]):
        return False
    whole = _joined(cells)[:LONGEST_CELL]
    if _MARKED.match(whole):
        return True
    if not at_the_foot or (has_data and not spaced):
        return False
    if _FOOTNOTE.match(whole):
        return True
    start = whole if spaced or len(filled[0]) == 1 else filled[0][:LONGEST_CELL]
    short = len(cells) < width and not filled[0].isupper() and any(" " in c for c in filled)
    return bool((" " in start and _SENTENCE.search(start)) or (short and _PHRASE.search(whole)))


def _joined(cells: Sequence[str]) -> str:
    return " ".join(filter(None, cells))
