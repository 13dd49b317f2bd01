"""Scorecards as plain rows of text. `paper-lib claims` would spend its time loading pandas."""

import csv
import io
from collections.abc import Iterable, Mapping
from pathlib import Path

from paper_lib.checks import InputError
from paper_lib.files import textfile

Row = Mapping[str, str]

COLUMNS = ["id", "source", "claim", "paper", "ours", "tolerance", "status", "note"]
STATUSES = ["reproduced", "close", "differs", "not_comparable"]
LABELS = ["finding", "evidence", "fixed", "cause"]  # `findings` adds these to a finished card
EVIDENCE = ["independent", "used", "derived", "repeat", "arithmetic"]
MISSES = ["close", "differs"]


def counts(rows: Iterable[Row]) -> list[int]:
    """How many have each of `STATUSES`."""
    statuses = [row["status"] for row in rows]
    return [statuses.count(status) for status in STATUSES]


def read_all(folder: Path) -> dict[str, list[Row]]:
    """The scorecards under an output folder, or in one notebook's own folder, by notebook."""
    paths = sorted(folder.glob("*/claims.csv")) or sorted(folder.glob("claims.csv"))
    return {path.absolute().parent.name: read(path) for path in paths}


def read(path: Path) -> list[Row]:
    """A claims.csv as a run wrote it, or as a spreadsheet saved it again.

    The first release wrote no `LABELS`, and they come back blank.
    """

    def damaged(cause: object) -> InputError:
        return InputError(f"cannot read {path}: {cause}; `paper-lib reproduce` writes it afresh")

    try:
        text, is_in_code_page, _ = textfile.decode(path.read_bytes())
        separator = max(",;\t", key=text.lstrip().partition("\n")[0].count)
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except (OSError, csv.Error) as error:
        raise damaged(error) from error
    if is_in_code_page:
        raise damaged("it is not saved as UTF-8")
    (_, first), *body = [(line, row) for line, row in rows if any(row)] or [(0, [])]
    header = [name.lower() for name in first]
    if lacking := [name for name in COLUMNS if header.count(name) != 1]:
        raise damaged(f"its first row has to name each of {', '.join(lacking)} once")
    for line, row in body:
        if len(row) != len(header):
            raise damaged(f"line {line} has {len(row)} fields, not {len(header)}")
        if (status := row[header.index("status")]) not in STATUSES:
            raise damaged(f"line {line} has the unknown status {status!r}")
        if "evidence" in header and (kind := row[header.index("evidence")]) not in ["", *EVIDENCE]:
            raise damaged(f"line {line} has the unknown evidence {kind!r}")
    return [
        {name: row[header.index(name)] if name in header else "" for name in COLUMNS + LABELS}
        for _, row in body
    ]
