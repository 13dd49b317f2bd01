"""What calamine does not tell of a workbook's cells: which are errors, and which percentages.

Calamine reads the values, since openpyxl takes several times as long on Cook's workbook.
"""

import io
import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

PERCENTAGE = "%"
UNSAVED = "#UNSAVED formula"
ERROR = re.compile(rf"#(?:N/A|(?:REF|DIV/0|VALUE|NUM|NULL|SPILL|CALC|ERROR)!|NAME\?)|{UNSAVED}")


class Cell(NamedTuple):
    """`row` and `column` count from 0. `holds` is the text of an error, or PERCENTAGE."""

    sheet: str
    row: int
    column: int
    holds: str


def in_xlsx(content: bytes) -> Iterator[Cell]:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # They concern drawings and styles.
        formulas = openpyxl.load_workbook(io.BytesIO(content), read_only=True)
        values = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        if not values.worksheets:
            raise ValueError("openpyxl finds no sheet")
        for as_typed, as_saved in zip(formulas.worksheets, values.worksheets, strict=True):
            as_typed.reset_dimensions()  # Some programs state the size of a sheet wrongly.
            as_saved.reset_dimensions()
            for typed_row, saved_row in zip(as_typed.rows, as_saved.rows, strict=True):
                for typed, saved in zip(typed_row, saved_row, strict=True):
                    if saved.data_type == "e":
                        error = saved.value if ERROR.match(saved.value or "") else "#ERROR!"
                        holds = f"{error} ({saved.coordinate})"
                    # A formula that rightly gives empty text has the type "str".
                    elif (
                        typed.data_type == "f" and saved.value is None and saved.data_type != "str"
                    ):
                        holds = f"{UNSAVED} ({typed.coordinate})"
                    elif type(saved.value) in (int, float) and _is_percentage(saved.number_format):
                        holds = PERCENTAGE
                    else:
                        continue
                    yield Cell(as_saved.title, typed.row - 1, typed.column - 1, holds)


def in_xls(content: bytes) -> Iterator[Cell]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
    for sheet in book.sheets():
        for row, cells in enumerate(sheet.get_rows()):
            for column, cell in enumerate(cells):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    yield Cell(sheet.name, row, column, xlrd.error_text_from_code[cell.value])
                elif cell.ctype == xlrd.XL_CELL_NUMBER:
                    shown_as = book.format_map[book.xf_list[cell.xf_index].format_key]
                    if _is_percentage(shown_as.format_str or ""):
                        yield Cell(sheet.name, row, column, PERCENTAGE)


def _is_percentage(number_format: str) -> bool:
    """A % in quotes, or after a backslash, is only printed. Any other shows 0.76 as 76%."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)
