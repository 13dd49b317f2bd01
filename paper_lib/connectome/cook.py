"""The files of Cook et al. (2019). They count EM sections, and some of their pairs disagree."""

import csv
import re
from collections.abc import Collection, Iterable, Sequence
from functools import cache

from paper_lib.checks import InputError
from paper_lib.connectome import listings, matrix, names
from paper_lib.connectome.listings import GAP, SENDS, Listing
from paper_lib.connectome.record import SECTIONS, Connectome
from paper_lib.files import tables
from paper_lib.files.faults import Faults
from paper_lib.files.resources import CONNECTOMES
from paper_lib.files.textfile import Sheet

HEADER = ["source", "target", "type", "weight"]
_MUSCLE = re.compile(r"[dv]BWM[LR]\d+|pm\d(?:D|V[LR])", re.IGNORECASE)
_PADDED_ROW = re.compile(r"^\w+ +, \w+ +,\d+,(?:chemical|electrical)\b", re.MULTILINE)
_ENOUGH = 10  # muscles or counts, to rule out chance
_CHEMICAL = ("hermaphroditechemical", "hermchemical")
# The asymmetric sheet has each junction once, and the symmetric one has it twice.
_GAPS = tuple(
    f"{sex}gapjn{form}" for form in ("symmetric", "asymmetric") for sex in ("hermaphrodite", "herm")
)


def is_edge_list(sheet: Sheet, entries: Sequence[Listing]) -> bool:
    """Many programs write the same header, so look for Cook's padding, names or counts."""
    if 2 * len(_PADDED_ROW.findall(sheet.text)) > len(entries):
        return True
    if sum(map(bool, map(_MUSCLE.fullmatch, {entry.partner for entry in entries}))) >= _ENOUGH:
        return True
    synapses = [(e.cell, e.partner, e.amount) for e in entries if e.role == SENDS and e.amount > 2]
    same = sum((names.tidy(a), names.tidy(b), count) in _synapses() for a, b, count in synapses)
    return same >= max(_ENOUGH, len(synapses) / 2)  # Other data sets share about 1 in 20.


def is_workbook(sheets: Sequence[Sheet]) -> bool:
    return any(tables.key(sheet.name) in _CHEMICAL + _GAPS for sheet in sheets)


def read_workbook(sheets: Sequence[Sheet]) -> Connectome:
    """By its legend, the rows send."""
    faults = Faults()
    chemical = _pick(sheets, _CHEMICAL, "hermaphrodite chemical")
    gaps = _pick(sheets, _GAPS, "hermaphrodite gap jn symmetric")
    synapses = _entries(chemical, SENDS, faults)
    if not synapses:
        faults.refuse_any()
        raise InputError(f"{chemical} has no synapses; use Cook's workbook as it was published")
    from_tissue = [entry for entry in synapses if names.is_other_tissue(names.tidy(entry.cell))]
    if len(from_tissue) > sum(names.is_other_tissue(names.tidy(e.partner)) for e in synapses):
        raise InputError(
            f"{from_tissue[0].place}: {from_tissue[0].cell} is no neuron but sends synapses, so "
            "the matrix seems to be transposed; put the senders in the rows"
        )
    others = ", ".join(repr(s.name) for s in sheets if s.name not in (chemical.name, gaps.name))
    notes = [f"Other sheets, not read: {others}."] if others else []
    entries, path = [*synapses, *_entries(gaps, GAP, faults)], str(chemical.source)
    return listings.assemble(
        path, chemical.title, entries, SECTIONS, notes, faults, may_disagree=True
    )


@cache
def _synapses() -> set[tuple[str, str, float]]:
    _, *rows = csv.reader((CONNECTOMES / "cook2019.csv").read_text("utf-8").splitlines())
    return {(pre, post, float(count)) for pre, post, kind, count in rows if kind == "chemical"}


def _pick(sheets: Sequence[Sheet], wanted: Sequence[str], usual: str) -> Sheet:
    by_name = {tables.key(sheet.name): sheet for sheet in sheets}
    if found := [by_name[name] for name in wanted if name in by_name]:
        return found[0]
    raise InputError(f"{sheets[0].source} has no sheet {usual!r}; use Cook's whole workbook")


def _entries(sheet: Sheet, role: str, faults: Faults) -> list[Listing]:
    """The numbers below and right of the labels. Around them are headings and more labels."""
    rows = dict(sheet.rows())
    texts = {text for row in rows.values() for text in row}
    cells = {t for t in texts if names.is_known(names.tidy(t))}
    if not cells:
        raise InputError(f"{sheet} names no cells; use Cook's workbook as it was published")
    top = list(rows)[_labels(rows.values(), cells)]
    body = {number: row for number, row in rows.items() if number > top}
    left = _labels(zip(*body.values(), strict=True), cells)
    return matrix.Grid(sheet, rows, top, left).entries(role, faults)


def _labels(lines: Iterable[Sequence[str]], cells: Collection[str]) -> int:
    """The first row or column that is rich in names. The last one repeats them."""
    found = [sum(text in cells for text in line) for line in lines]
    return next((i for i, n in enumerate(found) if 2 * n >= max(found)), 0)
