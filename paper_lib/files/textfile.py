"""Read text, workbooks and DataFrames as sheets of trimmed text, however they were saved."""

import codecs
import csv
import io
import math
import os
import re
import sys
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.files import formats, workbook
from paper_lib.files.choices import Choices

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "str | os.PathLike[str] | pd.DataFrame"

LARGEST = 20_000_000  # bytes; the largest real file, Cook's workbook, has 4.4 MB
MOST_ROWS = 200_000  # The longest real table has 7400.
TITLE_ROWS = 100  # How far down we look for a header, in rows that are not empty.
FRAME = "the DataFrame"

# Unlimited, the library reads a Western ± as Japanese. Windows reads the five bytes that its
# Western code page leaves out as Latin-1 does.
_WESTERN = ["cp1252", "latin_1"]
_BEST_FIRST = ["utf_32", "utf_16", "utf_8", *_WESTERN]
_WITHOUT_A_MARK = ["utf_16_le", "utf_16_be"]  # With no zero byte, they would pass for Chinese.
_GARBLED = 0.5  # by the library's measure of chaos

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\x1a"))
# Raised digits and letters point to footnotes. In their plain form, 0.05¹ would become 0.051.
_RAISED = re.compile("[¹²³⁰⁴-⁹ᵃ-ᵛᶜᶠʰ]+")


@dataclass(frozen=True)
class Sheet:
    """A sheet of a workbook, a text file as one `separator` splits it, or a table in memory.

    The last has `row_names`, since its rows have no numbers that a user could look up.
    """

    source: Path | str
    name: str = ""
    cells: Sequence[Sequence[str]] = ()
    text: str = ""
    separator: str = ""
    code_page_guessed: bool = False
    garbled: bool = False
    merged: Sequence[tuple[workbook.Place, workbook.Place]] = ()
    percentages: Collection[workbook.Place] = ()
    row_names: Sequence[str] = ()
    choices: Choices = field(default_factory=Choices)

    def __str__(self) -> str:
        return f"{self.source}, sheet {self.name!r}" if self.name else str(self.source)

    @property
    def title(self) -> str:
        return self.source.name if isinstance(self.source, Path) else self.source

    def row_name(self, number: int) -> str:
        if self.row_names:
            return self.row_names[number - 1]
        return f"{'row' if self.name else 'line'} {number}"

    def place(self, number: int) -> str:
        return f"{self}, {self.row_name(number)}"

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """The trimmed cells of each row that has any, with its number."""
        for number, row in self._split() if self.separator else enumerate(self.cells, 1):
            if any(cells := [cell and _plain(cell) for cell in row]):
                yield number, cells

    def top(self) -> Iterator[tuple[int, list[str]]]:
        """The rows among which a header may be."""
        try:
            yield from islice(self.rows(), TITLE_ROWS)
        except InputError:
            return  # Quotes make no sense when a file is split at the wrong separator.

    def _split(self) -> Iterator[tuple[int, Sequence[str]]]:
        text = self.text
        if self.separator == " ":
            text = re.sub(r" (?:±|\+/?-) ", "±", text.replace("\t", " "))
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


class IsGraph(InputError):
    """A file holds a graph, which only the connectome's reader takes."""


def decode(content: bytes) -> tuple[str, bool, bool]:
    """The text, whether it is in a code page and not in Unicode, and whether it looks garbled."""
    from charset_normalizer import CharsetMatch, from_bytes

    def rank(match: CharsetMatch) -> tuple[bool, list[bool]]:
        """In a few lines, the library's own favourite is sometimes wrong."""
        return "\0" not in str(match), [e in match.could_be_from_charset for e in _BEST_FIRST]

    content = content.removeprefix(codecs.BOM_UTF8)
    encodings = _BEST_FIRST + _WITHOUT_A_MARK if b"\0" in content else _BEST_FIRST
    matches = from_bytes(content, cp_isolation=encodings, threshold=math.inf)
    best = max(matches, key=rank)
    guessed = best.encoding in _WESTERN and not content.isascii()
    return str(best).translate(_INVISIBLE), guessed, guessed and best.chaos > _GARBLED


def read(path: Path) -> str:
    """The text of a file in Unicode, or else in the Western code page of Windows."""
    text, _, _ = decode(read_bytes(path))
    return text


def sheets(source: Source) -> list[Sheet]:
    """A workbook's sheets, a DataFrame as one, or a text file split in each way it might need."""
    if is_instance(source, "pandas", "DataFrame"):
        return [_of_frame(source)]
    path = path_of(source)
    content = read_bytes(path)
    if workbook.is_one(content):
        found = [
            Sheet(path, name, sheet.rows, merged=sheet.merged, percentages=sheet.percentages)
            for name, sheet in workbook.read(path, content).items()
        ]
        check_length(path, max((len(sheet.cells) for sheet in found), default=0))
        return found or [Sheet(path)]
    text, guessed, garbled = decode(content)
    if "\0" in text:
        raise InputError(f"{path} is neither text nor a workbook; unpack it, or save it as CSV")
    if graph := formats.graph(text):
        raise IsGraph(f"{path} is {graph}, which is read only as a connectome; save it as CSV")
    check_length(path, max(map(text.count, "\r\n")))
    splits = [*((text, separator) for separator in ",;\t|"), *_aligned(text), (text, " ")]
    return [Sheet(path, "", (), *split, guessed, garbled) for split in splits]


def with_choices(sheets: Sequence[Sheet], choices: Choices) -> list[Sheet]:
    return [replace(sheet, choices=choices) for sheet in sheets]


def is_instance(value: object, library: str, class_name: str) -> bool:
    """Without loading the library, which whoever has such a value has done already."""
    return library in sys.modules and isinstance(value, getattr(sys.modules[library], class_name))


def path_of(source: object) -> Path:
    shown = repr(source) if isinstance(source, str) else f"a {type(source).__name__}"
    checks.path(source, f"give the path of a file, or a DataFrame, and not {shown}")
    return Path(os.path.expanduser(source))  # type: ignore[call-overload]


def check_length(source: Path | str, length: int, what: str = "rows") -> None:
    if length > MOST_ROWS:
        raise InputError(f"{source} has over {MOST_ROWS:,} {what}; check that it is the right one")


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}; check the path") from error
    if len(content) > LARGEST:
        raise InputError(f"{path} has over {LARGEST // 10**6} MB; check that it is the right file")
    return content


def _aligned(text: str) -> list[tuple[str, str]]:
    """The text with tabs, if wide gaps line its columns up, so that a cell can hold spaces."""
    if "  " not in text:
        return []
    lines = [re.sub(r"[ \t]{2,}", "\t", line.strip()) for line in re.split(r"\r\n?|\n", text)]
    gaps = {line.count("\t") for line in lines if "\t" in line or line[-1:].isdigit()}
    return [("\n".join(lines), "\t")] if len(gaps) == 1 else []


def _plain(text: str) -> str:
    """Trimmed, and with one form for each letter, digit and space."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _RAISED.sub("†", text)).translate(_INVISIBLE)
    return text.strip()


def _of_frame(frame: Any) -> Sheet:
    """An index that is more than a count of the rows becomes the first columns."""
    check_length(FRAME, len(frame))
    if frame.size > workbook.MOST_CELLS:
        raise InputError(f"{FRAME} has over {workbook.MOST_CELLS:,} cells; pass a part of it")
    header = [" ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in frame.columns]
    values = frame.astype(object).to_numpy(copy=True)
    values[frame.isna().to_numpy()] = ""
    rows = [list(map(workbook.text, row)) for row in values]
    if any(frame.index.names) or frame.index.dtype.kind not in "iu":
        index = frame.index.to_frame().astype(object).to_numpy()
        labels = ["" if name in header else str(name or "") for name in frame.index.names]
        header = labels + header
        rows = [[*map(workbook.text, left), *row] for left, row in zip(index, rows, strict=True)]
    row_names = ["its columns' name", "its columns"]
    row_names += [f"row {label!r}" for label in frame.index.tolist()]
    above = [*[""] * (len(header) - frame.shape[1]), str(frame.columns.name or "")]
    return Sheet(FRAME, cells=[above, header, *rows], row_names=row_names)
