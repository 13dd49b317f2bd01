"""Read the CCeP database (Oshio et al. 2003), which transcribes White et al. (1986)."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.files import textfile

NEURONS, FIGURES, TABLES = "name_neurons.txt", "synapse_WF.txt", "synapse_WT.txt"
FILES = (NEURONS, FIGURES, TABLES)
# The tables' rows on SABV and SAAD, which are neither a cell nor a class, but a pair within one.
SUBCLASSES = "subclasses"

# Partners that are no neurons: muscle, glia and hypodermis, and two names that no cell has.
_OTHER = ("NMJ", "VUL,NMJ", "MUSCLE", "VM2", "HDC", "GLR", "CEPSH", "RMVDL", "SVPL")

# pre, post, kind, source, which of the two cells lists it, count
_Listing = tuple[str, str, str, str, int, float]


@dataclass(frozen=True, eq=False)
class Database:
    """`listings` has a row for each pair of cells, kind and source, and a column for each of the
    two cells' counts. `left_out` counts the rows that are no contact between neurons, by reason.
    """

    listings: pd.DataFrame
    left_out: Counter[str]

    def edges(
        self,
        chemical: str = "max",
        gap: str = "max",
        by_file: bool = False,
        weights: Mapping[str, float] | None = None,
    ) -> pd.DataFrame:
        """Rows of pre, post, kind and count; a gap pair once.

        Both cells should list a contact, but often only one does. We take the "max" or the "mean"
        of their listings, over both files or within each `by_file`. `weights` scales the sources.
        """
        rows, keys = self.listings.reset_index(), ["pre", "post", "kind"]
        rows[[0, 1]] = rows[[0, 1]].mul(rows.source.map(weights or {}).fillna(1), axis=0)
        rows["part"] = by_file & (rows.source == FIGURES)
        both = rows.groupby([*keys, "part"])[[0, 1]].sum()
        is_gap = both.index.get_level_values("kind") == "gap"
        counts = both.agg(chemical, axis=1).mask(is_gap, both.agg(gap, axis=1))
        total = counts.groupby(keys).sum().rename("count")
        return total[total > 0].reset_index()


def read(folder: Path) -> Database:
    classes = {cell: group for _, (cell, group, _) in _rows(folder / NEURONS, 3)}
    left_out: Counter[str] = Counter()
    listings = [
        *_figures(folder / FIGURES, classes, left_out),
        *_tables(folder / TABLES, classes, left_out),
    ]
    keys = ["pre", "post", "kind", "source", "lister"]
    counts = pd.DataFrame(listings, columns=[*keys, "count"]).groupby(keys)["count"].sum()
    return Database(
        counts.unstack(fill_value=0.0).reindex(columns=[0, 1], fill_value=0.0), left_out
    )


def _rows(path: Path, fields: int) -> list[tuple[str, list[str]]]:
    """The fields of each line, with its place for a message."""
    lines = enumerate(textfile.read(path).upper().splitlines(), 1)
    rows = [(f"{path}, line {number}", line.split()) for number, line in lines if line.strip()]
    for place, row in rows or [(str(path), [])]:
        if len(row) != fields:
            raise InputError(
                f"{place}: found {len(row)} fields, not {fields}; "
                "use the file as CCeP's 2003 edition has it"
            )
    return rows


def _figures(path: Path, classes: Mapping[str, str], left_out: Counter[str]) -> Iterator[_Listing]:
    """One row is one contact."""
    for place, (cell, _, _, _, role, partner, _, _) in _rows(path, 8):
        _choice(place, "neuron", cell, classes)
        if _choice(place, "type", role, tuple("SRG-")) == "-":
            left_out["no type of contact"] += 1
        elif partner not in classes and partner.startswith(_OTHER):
            left_out[f"partner {partner}"] += 1
        else:
            yield from _listed(cell, _choice(place, "neuron", partner, classes), role, FIGURES, 1)


def _tables(path: Path, classes: Mapping[str, str], left_out: Counter[str]) -> Iterator[_Listing]:
    """One row counts the contacts of two classes, which we share evenly among their cell pairs."""
    groups: dict[str, list[str]] = {}
    for cell, group in classes.items():
        # A name can also be one cell, such as VA11, or a left and right pair, such as SABV.
        for name in {cell, group, cell[:-1] if cell[-1] in "LR" and cell != group else cell}:
            groups.setdefault(name, []).append(cell)
    for place, (group, partner, *numbers, _, _) in _rows(path, 9):
        cells = groups[_choice(place, "class", group, groups)]
        counts = [
            0 if n == "-" else checks.integer(f"{place}: a count", n, 0, 9999) for n in numbers
        ]
        if partner not in groups and partner.startswith(_OTHER):
            left_out[f"partner {partner}"] += 1
            continue
        pairs = _pairs(cells, groups[_choice(place, "class", partner, groups)])
        source = TABLES if partner in {*classes, *classes.values()} else SUBCLASSES
        for role, count in zip("GRRSS", counts, strict=True):
            for cell, other in pairs if count else ():
                yield from _listed(cell, other, role, source, count / len(pairs))


def _pairs(cells: Sequence[str], partners: Sequence[str]) -> list[tuple[str, str]]:
    """Same-side pairs where two classes are equally large, and otherwise all pairs."""
    if cells != partners and len(cells) == len(partners):
        return list(zip(sorted(cells), sorted(partners), strict=True))
    return [(a, b) for a in cells for b in partners if a != b] or [(cells[0], cells[0])]


def _listed(cell: str, partner: str, role: str, source: str, count: float) -> Iterator[_Listing]:
    """`cell` sends to (S), receives from (R) or has a gap junction with (G) `partner`."""
    second = role == "R" or (role == "G" and cell > partner)
    pre, post = (partner, cell) if second else (cell, partner)
    yield pre, post, "gap" if role == "G" else "chemical", source, int(second), count


def _choice(place: str, what: str, name: str, valid: Collection[str]) -> str:
    if name not in valid:
        hint = checks.nearest(name, valid)
        raise InputError(f"{place}: unknown {what} {name!r}; did you mean {hint!r}?")
    return name
