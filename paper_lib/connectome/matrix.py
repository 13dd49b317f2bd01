"""The adjacency workbook of Cook et al. (2019). By its legend, the rows send."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.connectome import listings, names
from paper_lib.connectome.listings import GAP, SENDS, Listing
from paper_lib.connectome.record import SECTIONS, Connectome
from paper_lib.files import textfile
from paper_lib.files.textfile import Sheet

_CHEMICAL = ("hermaphroditechemical", "hermchemical")
# The asymmetric sheet has each junction once, and the symmetric one has it twice.
_GAPS = tuple(
    f"{sex}gapjn{form}" for form in ("symmetric", "asymmetric") for sex in ("hermaphrodite", "herm")
)


def is_cooks(sheets: Sequence[Sheet]) -> bool:
    return any(textfile.key(sheet.name) in _CHEMICAL + _GAPS for sheet in sheets)


def read(sheets: Sequence[Sheet]) -> Connectome:
    chemical = _pick(sheets, _CHEMICAL, "hermaphrodite chemical")
    gaps = _pick(sheets, _GAPS, "hermaphrodite gap jn symmetric")
    synapses = list(_entries(chemical, SENDS))
    if not synapses:
        raise InputError(f"{chemical} has no synapses; use Cook's workbook as it was published")
    from_tissue = [entry for entry in synapses if names.is_other_tissue(names.tidy(entry.cell))]
    if len(from_tissue) > sum(names.is_other_tissue(names.tidy(e.partner)) for e in synapses):
        raise InputError(
            f"{from_tissue[0].place}: {from_tissue[0].cell} is no neuron but sends synapses, so "
            "the matrix seems to be transposed; put the senders in the rows"
        )
    others = ", ".join(repr(s.name) for s in sheets if s.name not in (chemical.name, gaps.name))
    notes = [f"Other sheets, not read: {others}."] if others else []
    entries, path = [*synapses, *_entries(gaps, GAP)], chemical.path
    return listings.assemble(str(path), path.name, entries, SECTIONS, notes, may_disagree=True)


def refuse_any_other(sheets: Sequence[Sheet]) -> None:
    """A bare matrix says neither which side sends nor what kind of contact it counts."""
    for sheet in sheets:
        rows = textfile.top(sheet)
        for number, header in islice(rows, 5):
            across = {cell for cell in header[1:] if cell[:1].isalpha()}
            down = {row[0] for below, row in textfile.top(sheet) if below > number}
            if len(across & down) >= max(2, min(len(across), len(down)) / 2):
                raise InputError(
                    f"{sheet.place(number)}: this is a matrix, and does not say whether its rows "
                    "or its columns send; save it as rows of pre, post, type and count"
                )


def _pick(sheets: Sequence[Sheet], wanted: Sequence[str], usual: str) -> Sheet:
    by_name = {textfile.key(sheet.name): sheet for sheet in sheets}
    if found := [by_name[name] for name in wanted if name in by_name]:
        return found[0]
    raise InputError(f"{sheets[0].path} has no sheet {usual!r}; use Cook's whole workbook")


def _entries(sheet: Sheet, role: str) -> Iterator[Listing]:
    """The numbers below and right of the labels. Around them are headings and more labels."""
    rows = dict(sheet.rows())
    texts = {text for row in rows.values() for text in row}
    cells = {t for t in texts if (n := names.tidy(t)) in names.NEURONS or names.is_other_tissue(n)}
    if not cells:
        raise InputError(f"{sheet} names no cells; use Cook's workbook as it was published")
    top = list(rows)[_labels(rows.values(), cells)]
    body = {number: row for number, row in rows.items() if number > top}
    left = _labels(zip(*body.values(), strict=True), cells)
    for number, row in body.items():
        for partner, text in zip(rows[top][left + 1 :], row[left + 1 :], strict=True):
            labelled = partner and row[left]
            if not text or not (labelled or text[0].isdigit()):
                continue
            with sheet.at(number):
                if not labelled:
                    raise InputError(f"{text!r} lacks a neuron's name to its left or above; add it")
                count = checks.number(f"the entry under {partner!r}", text, 0, listings.MOST)
            if count:
                place = sheet.place(number), sheet.row_name(number)
                yield Listing(*place, row[left], partner, role, count)


def _labels(lines: Iterable[Sequence[str]], cells: Collection[str]) -> int:
    """The first row or column that is rich in names. The last one repeats them."""
    found = [sum(text in cells for text in line) for line in lines]
    return next((i for i, n in enumerate(found) if 2 * n >= max(found)), 0)
