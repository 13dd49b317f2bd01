"""Read the cells of an Excel workbook as text."""

import io
import re
import zipfile
import zlib
from pathlib import Path
from typing import Any, NamedTuple

from paper_lib.checks import InputError
from paper_lib.files import excel_cells

# Cook's workbook unpacks to 32 MB, and its largest sheet has 350,000 cells.
MOST_UNPACKED = 250_000_000  # bytes
MOST_CELLS = 10_000_000  # in the rectangle that a sheet's values span

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# openpyxl is slow, so it is asked only about a workbook whose XML has one of these.
_ERROR = re.compile(rb"""t=["']e["']|type="error""")
_UNSAVED_FORMULA = re.compile(rb"<(?:/(?:\w+:)?f|(?:\w+:)?f\b[^>]*/)>(?!\s*<(?:\w+:)?v>[^<])")
_PERCENTAGE = re.compile(rb'numFmtId="(?:9|10)"|formatCode="[^"]*%')

Place = tuple[int, int]  # a row and a column, from 0


class Worksheet(NamedTuple):
    rows: list[list[str]]  # from the first row and column on
    merged: list[tuple[Place, Place]]  # the first and the last cell of each merged range
    percentages: set[Place]  # the cells that hold 0.76 and show 76%


def is_one(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def read(path: Path, content: bytes) -> dict[str, Worksheet]:
    from python_calamine import CalamineError, CalamineWorkbook

    sheets = {}
    try:
        xml = _unpacked(path, content) if content.startswith(_ZIP) else []
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            values: list[list[Any]] = sheet.to_python(skip_empty_area=False)
            # Nearly all of a matrix is empty cells, which need no call.
            rows = [["" if cell == "" else text(cell) for cell in row] for row in values]
            sheets[name] = Worksheet(rows, sheet.merged_cell_ranges or [], set())
    except (CalamineError, zipfile.BadZipFile, zlib.error, OSError, RuntimeError) as error:
        raise InputError(
            f"cannot read {path} as a workbook ({error}); "
            "save it again as .xlsx or CSV, with no password"
        ) from error
    for name, row, column, holds in _special_cells(path, content, xml):
        rows = sheets[name].rows
        if holds == excel_cells.PERCENTAGE:
            sheets[name].percentages.add((row, column))
        else:  # Calamine gives an error as an empty cell, or leaves it out.
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = rows[row][column] or holds
    return sheets


def text(value: object) -> str:
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _special_cells(path: Path, content: bytes, xml: list[bytes]) -> list[excel_cells.Cell]:
    has_error = any(map(_ERROR.search, xml))
    try:
        if content.startswith(_OLD_EXCEL):
            return list(excel_cells.in_xls(content))
        if has_error or any(_UNSAVED_FORMULA.search(x) or _PERCENTAGE.search(x) for x in xml):
            return list(excel_cells.in_xlsx(content))
    except Exception as error:  # Calamine opens more than they do, such as .ods and strict .xlsx.
        if has_error:
            raise InputError(
                f"{path} has a cell with an error; mend it, or save the file as plain .xlsx"
            ) from error
    return []


def _unpacked(path: Path, content: bytes) -> list[bytes]:
    """A small file can unpack to a huge one, and one stray cell can make a sheet fill memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED:
            raise InputError(
                f"{path} unpacks to over {MOST_UNPACKED // 10**6} MB; save just the table as CSV"
            )
        parts = [archive.read(name) for name in archive.namelist() if name.endswith(".xml")]
    for part in parts:
        filled = re.findall(rb'<c r="([A-Z]+)(\d+)"[^>/]*>', part)
        width = max(map(_column_number, {letters for letters, _ in filled}), default=0)
        height = max((int(row) for _, row in filled), default=0)
        if width * height > MOST_CELLS:
            raise InputError(
                f"{path} has a sheet of {height} rows by {width} columns, which is over "
                f"{MOST_CELLS:,} cells; delete whatever lies outside the table"
            )
    return parts


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
