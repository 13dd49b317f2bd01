"""Read text and small tables as editors and spreadsheets save them."""

import csv
import io
import re
import unicodedata
from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.files import workbook

if TYPE_CHECKING:
    import pandas as pd

LARGEST = 20_000_000  # bytes; the largest real file, Cook's workbook, has 4.4 MB
MOST_ROWS = 200_000  # The longest real table has 7400.
TITLE_ROWS = 100  # How far down we look for a header, in rows that are not empty.

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\x1a"))
# What text in another code page looks like when it is read as Western: symbols, or runs of accents.
_GARBLED = re.compile(r"[^\0-\x7f–—ß-öø-ÿÀ-ÖØ-Þ]|[^\0-\x7f]{3}")
_THOUSANDS = r"[1-9]\d{0,2}[.,]\d{3}"


class NoHeader(InputError):
    """No row of a file names all the columns that are needed."""


@dataclass(frozen=True)
class Sheet:
    """A sheet of a workbook, or a text file as one `separator` splits it."""

    path: Path
    name: str = ""
    cells: Sequence[Sequence[str]] = ()
    text: str = ""
    separator: str = ""
    code_page_guessed: bool = False

    def __str__(self) -> str:
        return f"{self.path}, sheet {self.name!r}" if self.name else str(self.path)

    def row_name(self, number: int) -> str:
        return f"{'row' if self.name else 'line'} {number}"

    def place(self, number: int) -> str:
        return f"{self}, {self.row_name(number)}"

    @contextmanager
    def at(self, number: int) -> Generator[None]:
        """Put the file and row in front of any complaint."""
        try:
            yield
        except InputError as error:
            raise InputError(f"{self.place(number)}: {error}") from None

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """The trimmed cells of each row that has any, with its number."""
        for number, row in self._split() if self.separator else enumerate(self.cells, 1):
            if any(cells := [cell and _plain(cell) for cell in row]):
                yield number, cells

    def _split(self) -> Iterator[tuple[int, Sequence[str]]]:
        text = self.text.replace("\t", " ") if self.separator == " " else self.text
        lines = io.StringIO(text, newline="")
        reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=True, strict=True)
        while True:
            number = reader.line_num + 1
            try:
                yield number, next(reader)
            except StopIteration:
                return
            except csv.Error as error:
                raise InputError(f"{self.place(number)}: {error}; mend its quotes") from error


@dataclass(frozen=True)
class Table:
    """`rows` has the wanted columns by row number, and `header` the file's own names for them.

    `notes` says what else the file held.
    """

    sheet: Sheet
    header: dict[str, str]
    rows: dict[int, dict[str, str]]
    notes: tuple[str, ...]

    def number(self, row: int, column: str, low: float, high: float) -> float:
        """A cell's number, with a decimal point or comma. It can be a percentage."""
        name, text = self.header[column], self.rows[row][column].replace("−", "-")
        if not text:
            raise InputError(f"{name} is blank; fill it in, or delete the row")
        text = re.sub(r"(?<=\d) (?=\d{3}\b)", "", text)
        commas = self._has_decimal_commas
        doubtful = "." in text if commas else "," in text and self.sheet.separator != ";"
        if doubtful and re.fullmatch(_THOUSANDS, text):
            raise InputError(
                f"{name} {text} could be a fraction or thousands; "
                f"write {text}0 or {re.sub('[.,]', '', text)}"
            )
        if re.fullmatch(r"[+-]?\d*,\d+([eE][+-]?\d+)? ?%?", text):
            text = text.replace(",", ".")
        if text.endswith("%") and high <= 1:
            return checks.number(name, text[:-1], 100 * low, 100 * high, "%") / 100
        return checks.number(name, text, low, high)

    @cached_property
    def _has_decimal_commas(self) -> bool:
        cells = {cell for row in self.rows.values() for cell in row.values()}
        return any(re.fullmatch(r"\d*,\d+", c) and not re.fullmatch(_THOUSANDS, c) for c in cells)


def encoding(content: bytes) -> str:
    if content[:4] in (b"\xff\xfe\0\0", b"\0\0\xfe\xff"):
        return "utf-32"
    if content[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return "utf-16"
    # UTF-16 without its mark has a zero beside each plain letter.
    return {0: "utf-16-be", 1: "utf-16-le"}.get(content[:2].find(0), "utf-8-sig")


def read(path: Path) -> str:
    """The text of a file in Unicode, or else in the Western code page of Windows."""
    text, _ = _decode(read_bytes(path))
    return text


def sheets(path: Path) -> list[Sheet]:
    """A workbook's sheets, or a text file split in each way that it might need."""
    content = read_bytes(path)
    if workbook.is_one(content):
        found = [Sheet(path, name, cells) for name, cells in workbook.read(path, content).items()]
        length = max((len(sheet.cells) for sheet in found), default=0)
    else:
        text, guessed = _decode(content)
        if "\0" in text:
            raise InputError(f"{path} is neither text nor a workbook; unpack it, or save it as CSV")
        found = [Sheet(path, "", (), text, separator, guessed) for separator in ",;\t| "]
        length = max(map(text.count, "\r\n"))
    if length > MOST_ROWS:
        raise InputError(f"{path} has over {MOST_ROWS:,} rows; check that it is the right file")
    return found


def find(
    candidates: Sequence[Sheet], names: Mapping[str, str], layouts: Sequence[Sequence[str]] = ()
) -> Table:
    """The table under the first row that names every column of one of the `layouts`.

    `names` lists each column's other names, with commas between them.
    """
    layouts = layouts or [list(names)]
    meaning = {key(n): column for column in names for n in (column, *names[column].split(","))}
    meaning.pop("", None)
    found, nearest, lacking = [], "", layouts[0]
    for sheet in candidates:
        for number, cells in top(sheet):
            present = {meaning.get(key(cell)) for cell in cells}
            layout = min(layouts, key=lambda columns: len(set(columns) - present) / len(columns))
            missing = [column for column in layout if column not in present]
            if not missing:
                with sheet.at(number):
                    found.append((sheet, number, {c: _place(c, cells, meaning) for c in layout}))
                break
            if len(missing) < min(len(layout), len(lacking) if nearest else len(layout)):
                nearest, lacking = sheet.place(number), missing
        if found and sheet.separator:
            break
    if len(found) > 1:
        several = " and ".join(repr(sheet.name) for sheet, _, _ in found)
        raise InputError(f"{candidates[0].path} has a table on the sheets {several}; keep one")
    if found:
        return _table(*found[0], candidates)
    wanted = "one column each for " + ", or for ".join(map(", ".join, layouts))
    if nearest:
        raise NoHeader(f"{nearest}: the header has no column {', '.join(lacking)}; give {wanted}")
    raise NoHeader(f"{candidates[0].path} has no header; save it as CSV with {wanted}")


def table(path: Path, columns: Sequence[str]) -> "pd.DataFrame":
    """The named columns of a file as trimmed text, by row number."""
    import pandas as pd

    rows = find(sheets(path), dict.fromkeys(columns, "")).rows
    return pd.DataFrame(list(rows.values()), list(rows), list(columns), dtype=str)


def key(name: str) -> str:
    """A name without its letter case, punctuation or unit: "T_f (s)" is "tf"."""
    return re.sub(r"[(\[](s|secs?|seconds|n|#)[)\]]|[^\w%]|_", "", name.lower())


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}; check the path") from error
    if len(content) > LARGEST:
        raise InputError(f"{path} has over {LARGEST // 10**6} MB; check that it is the right file")
    return content


def _decode(content: bytes) -> tuple[str, bool]:
    """The text, and whether its code page is a guess."""
    try:
        return content.decode(encoding(content)).translate(_INVISIBLE), False
    except UnicodeError:
        return content.removeprefix(b"\xef\xbb\xbf").decode("cp1252", errors="replace"), True


def _plain(text: str) -> str:
    """Trimmed, and with one form for each letter, digit and space."""
    return unicodedata.normalize("NFKC", text).translate(_INVISIBLE).strip()


def top(sheet: Sheet) -> Iterator[tuple[int, list[str]]]:
    """The rows among which a header may be."""
    try:
        yield from islice(sheet.rows(), TITLE_ROWS)
    except InputError:
        return  # Quotes make no sense when a file is split at the wrong separator.


def _place(column: str, header: Sequence[str], meaning: Mapping[str, str]) -> int:
    """Where a column is. Its proper name wins over its other names."""
    places = [i for i, cell in enumerate(header) if meaning.get(key(cell)) == column]
    places = [i for i in places if key(header[i]) == key(column)] or places
    if len(places) > 1:
        both = " and ".join(repr(header[i]) for i in places)
        raise InputError(f"the header has {both}, which both mean {column}; keep one")
    return places[0]


def _table(
    sheet: Sheet, start: int, places: Mapping[str, int], candidates: Sequence[Sheet]
) -> Table:
    rows = dict(sheet.rows())
    header, last = rows[start], max(places.values())
    width = max(i for i, name in enumerate(header, 1) if name) if sheet.separator else len(header)
    body = {}
    for number, cells in rows.items():
        if number > start:
            if len(cells) <= last or any(cells[width:]):
                raise InputError(
                    f"{sheet.place(number)}: found {len(cells)} fields; give it {width}"
                )
            body[number] = {column: cells[place] for column, place in places.items()}
            if sheet.code_page_guessed and (
                odd := [*filter(_GARBLED.search, body[number].values())]
            ):
                raise InputError(
                    f"{sheet.place(number)}: {odd[0]!r} is in an unknown code page; "
                    "save the file as UTF-8"
                )
    unread = {
        "Above the header": [sheet.row_name(number) for number in rows if number < start],
        "Other columns": [repr(n) for i, n in enumerate(header) if n and i not in places.values()],
        "Other sheets": [repr(other.name) for other in candidates if other.name != sheet.name],
    }
    notes = tuple(
        f"{what}, not read: {', '.join(items)}." for what, items in unread.items() if items
    )
    return Table(sheet, {column: header[i] for column, i in places.items()}, body, notes)
