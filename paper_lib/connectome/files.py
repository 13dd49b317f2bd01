"""Find a connectome, and hand it to the reader for its format."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.connectome import ccep, cook, edge_list, graphs, listings, matrix
from paper_lib.connectome.record import SYNAPSES, Connectome
from paper_lib.connectome.sources import DATASETS, KIND_OPTION, KINDS, SENDERS, locate
from paper_lib.files import textfile
from paper_lib.files.choices import Choices
from paper_lib.files.faults import OPTION, Faults, NoHeader, explaining
from paper_lib.files.textfile import Sheet

if TYPE_CHECKING:
    import networkx

Source: TypeAlias = "textfile.Source | networkx.Graph"


def read(
    path: Source,
    *,
    kind: str | None = None,
    senders: str | None = None,
    where: Mapping[str, Any] | None = None,
    ignore: Sequence[str] = (),
    columns: Mapping[str, str] | None = None,
) -> Connectome:
    """An edge list, a labelled matrix or a graph, from a file or in memory; or a CCeP folder.

    Args:
        path: a file (CSV, TSV, a workbook, GraphML, GML or NemaNode's JSON) or a folder, a
            DataFrame, or a NetworkX graph.
        kind: "chemical" or "gap", where the source does not say what its contacts are.
        senders: "rows" or "columns", where a matrix does not say which of them send.
        where: the rows to read, by their value in some columns, such as {"dataset": "adult 1"}.
        ignore: the headings of columns that do not matter.
        columns: what some columns hold, by our name for it, such as {"count": "syn_count"}.

    Examples:
        >>> import pandas as pd
        >>> from paper_lib import connectome
        >>> edges = pd.DataFrame({"pre": ["AVAL"], "post": ["AVBR"], "synapses": [3]})
        >>> connectome.read(edges, kind="chemical").members("AVA")
        ('AVAL',)
    """
    kind = kind if kind is None else checks.choice("kind", kind, KINDS)
    senders = senders if senders is None else checks.choice("senders", senders, SENDERS)
    choices = Choices.of(where, ignore, columns)
    found = read_with(path, choices, kind, senders)
    choices.check_met()
    return found


def read_with(
    path: Source, choices: Choices, kind: str | None = None, senders: str | None = None
) -> Connectome:
    def sheets(source: Any) -> list[Sheet]:
        return textfile.with_choices(textfile.sheets(source), choices)

    with explaining(path, edge_list.PLAIN_FORMAT):
        if textfile.is_instance(path, "networkx", "Graph"):
            return graphs.from_networkx(path, kind, choices)
        if textfile.is_instance(path, "pandas", "DataFrame"):
            unit = getattr(path, "attrs", {}).get("unit")
            return from_sheets(sheets(path), kind, senders, unit)
        file = textfile.path_of(path)
        if os.path.isdir(file):
            return _from_ccep(file)
        if file.name in ccep.FILES:
            raise InputError(f"{file} is only a part of the CCeP database; name its folder")
        try:
            return from_sheets(sheets(file), kind, senders)
        except textfile.IsGraph:
            pass
        return graphs.read(file, kind, choices)


def load(name_or_path: "Source | Connectome") -> Connectome:
    """A connectome that ships with the package, or one of your own.

    Args:
        name_or_path: one of `DATASETS`, or whatever `read` takes or gives.

    Examples:
        >>> from paper_lib import connectome
        >>> worm = connectome.load("varshney2011")
        >>> worm.wiring({"ASH": ["ASH"], "AVA": ["AVA"]}).edges()
           pre post      kind  count
        0  ASH  AVA  chemical   1.75
    """
    try:
        return load_with(name_or_path, Choices())
    except InputError as error:
        if OPTION.search(str(error)):
            error.args = (f"{error}\nTo use an option, call connectome.read.",)
        raise


def load_with(name_or_path: "Source | Connectome", choices: Choices) -> Connectome:
    if isinstance(name_or_path, Connectome):
        return name_or_path
    if is_in_memory(name_or_path):
        return read_with(name_or_path, choices)
    found = read_with(locate(name_or_path), choices)
    return replace(found, name=str(name_or_path)) if name_or_path in DATASETS else found


def is_in_memory(value: object) -> bool:
    kinds = (("pandas", "DataFrame"), ("networkx", "Graph"))
    return isinstance(value, Connectome) or any(textfile.is_instance(value, *k) for k in kinds)


def from_sheets(
    sheets: Sequence[Sheet], kind: str | None, senders: str | None, unit: str | None = None
) -> Connectome:
    if cook.is_workbook(sheets):
        return cook.read_workbook(sheets)
    try:
        return edge_list.read(sheets, kind, unit)
    except NoHeader as error:
        if not (grids := matrix.find(sheets, senders)):
            if "type" in error.lacks and (len(error.lacks) == 1 or OPTION.search(str(error))):
                error.args = (f"{error}; if all its contacts are of one type, {KIND_OPTION}",)
            raise
    return matrix.read(grids, sheets, kind, senders)


def _from_ccep(folder: Path) -> Connectome:
    if not os.path.exists(folder / ccep.NEURONS):
        raise InputError(
            f"{folder} is a folder without {ccep.NEURONS}; name a file, or a copy of CCeP"
        )
    database = ccep.read(folder)
    roles = {"chemical": listings.SENDS, "gap": listings.GAP}
    entries = [
        listings.Listing(str(folder / ccep.NEURONS), "", pre, post, roles[kind], count)
        for pre, post, kind, count in database.edges().to_numpy()
    ]
    notes = ["Of two cells' listings of the same contacts, the larger is taken."]
    if database.left_out:
        reasons = "; ".join(f"{why} ({rows})" for why, rows in database.left_out.most_common())
        notes.append(f"Rows that are no contact between two neurons: {reasons}.")
    return listings.assemble(
        str(folder), folder.absolute().name, entries, SYNAPSES, notes, Faults()
    )
