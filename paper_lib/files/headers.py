"""Find the row of a sheet that names a table's columns, or say why there is none."""

from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import pairwise

from paper_lib.checks import InputError
from paper_lib.files import tables
from paper_lib.files.faults import NoHeader, some
from paper_lib.files.tables import Header, Table, is_number
from paper_lib.files.textfile import Sheet


def find(
    candidates: Sequence[Sheet],
    names: Mapping[str, str],
    numeric: Collection[str] = (),
    optional: Collection[str] = (),
) -> tuple[Table, dict[str, int]]:
    """The table under the first row that names each of these columns, and where they are."""
    meaning, needed = tables.meanings(names), [column for column in names if column not in optional]

    def lacking(cells: Sequence[str]) -> list[str]:
        present = {meaning.get(tables.key(cell)) for cell in cells}
        return [column for column in needed if column not in present]

    header = locate(candidates, lacking, needed)
    row_of_header = header.sheet.place(header.start)
    meant = [meaning.get(tables.key(cell)) for cell in header.names]
    places = {}
    for column in names:
        if found := [place for place, one in enumerate(meant) if one == column]:
            places[column] = tables.only(row_of_header, header.names, found, column)
    return tables.under(header, [places[c] for c in numeric], candidates), places


def one_row(sheet: Sheet, start: int, rows: Sequence[list[str]]) -> Header:
    """The first of `rows` as a header. R writes no heading over its column of row names."""
    written, *below = rows
    if below and all(len(row) == len(written) + 1 for row in below) and any(r[-1] for r in below):
        row_names = {row[0] for row in below if row[0].isdigit() or row[0] in row[1:]}
        if len(row_names) == len(below):
            written = ["", *written]
    return Header(sheet, start, written, sheet.choices.renamed(written))


def locate(
    candidates: Sequence[Sheet],
    lacking: Callable[[Sequence[str]], Sequence[str]],
    needed: Sequence[str],
    header_of: Callable[[Sheet, int, Sequence[list[str]]], Header] = one_row,
) -> Header:
    """The first header that is `lacking` none of the `needed` columns."""
    found, nearest, fewest = [], None, needed
    for sheet in candidates:
        top = dict(sheet.top())
        all_rows = list(top.values())
        for index, start in enumerate(top):
            rows = all_rows[index:]
            header = header_of(sheet, start, rows)
            missing = lacking(header.names)
            if len(missing) >= len(fewest) and missing:
                continue
            if len(lacking(header.written)) == len(needed) and is_data(sheet, rows):
                continue
            if not missing:
                found.append(header)
                break
            nearest, fewest = header, missing
        if found and sheet.separator:
            break
    if len(found) > 1:
        several = " and ".join(repr(header.sheet.name) for header in found)
        raise InputError(f"{candidates[0].source} has a table on the sheets {several}; keep one")
    if not found:
        raise _no_header(candidates, nearest, fewest, needed)
    return found[0]


def is_data(sheet: Sheet, rows: Sequence[list[str]]) -> bool:
    """Whether the first row is like the next: both have a number or an address in one column."""
    first, second = rows[0], rows[min(1, len(rows) - 1)]
    if first == [str(n) for n in range(len(first))]:  # So pandas calls columns that have no name.
        return not sheet.row_names and all(map(is_number, second))
    pairs = zip(first, second, strict=False)
    return any(all(is_number(cell) or "@" in cell for cell in pair) for pair in pairs)


def _no_header(
    candidates: Sequence[Sheet], nearest: Header | None, lacks: Sequence[str], needed: Sequence[str]
) -> NoHeader:
    source, wanted = candidates[0].source, f"one column each for {', '.join(needed)}"
    if nearest:
        seen = nearest.written
        message = f"{nearest.sheet.place(nearest.start)}: the header has no column "
        message += f"{', '.join(lacks)}; give {wanted}"
    else:
        likeliest = _likeliest_start(candidates)
        if likeliest is None:
            return NoHeader(f"{source} is empty, and so has no header; give {wanted}")
        sheet, rows = likeliest
        if is_data(sheet, [*filter(None, rows)]):
            return NoHeader(f"{source} has no header; add a row of headings, with {wanted}")
        # Labels are words, unless they are the ids of a connectome's cells.
        has_labels = not all(map(is_number, rows[1])) or "pre" in needed
        seen = rows[0] if has_labels and any(map(is_number, rows[1])) else []
        message = f"{source} has no header that we know; save it as CSV with {wanted}"
    headings = [repr(cell[:40]) for cell in seen if cell]
    spare = len(headings) - (len(needed) - len(lacks))
    # An option can stand in for the column of types.
    to_name = [column for column in lacks if column != "type" or spare >= len(lacks)]
    if candidates[0].choices.are_offered and 0 < len(to_name) <= spare:
        example = ", ".join(f"{column!r}: ..." for column in to_name)
        message += f", or, if they are among {some(headings, 10)}, pass columns={{{example}}}"
    error = NoHeader(message)
    error.lacks, error.share = lacks, 1 - len(lacks) / len(needed)
    return error


def _likeliest_start(candidates: Sequence[Sheet]) -> tuple[Sheet, Sequence[list[str]]] | None:
    """The two rows that look most like the start of a table, and their sheet.

    The right separator gives both many cells, though a header may have one less, as R's has.
    """
    best, best_rank = None, None
    for sheet in candidates:
        top = [cells for _, cells in sheet.top()]
        for index, rows in enumerate(pairwise([*top, []])):
            first, second = (len([*filter(None, row)]) for row in rows)
            width = min(first + 1, second) if first > 1 else 0
            is_split_by_a_sign = width > 1 and sheet.separator != " "
            rank = (is_split_by_a_sign, width, -index)
            if best_rank is None or rank > best_rank:
                best, best_rank = (sheet, rows), rank
    return best
