"""Find a connectome, and hand it to the reader for its format."""

import os
from dataclasses import replace
from pathlib import Path

from paper_lib.checks import InputError
from paper_lib.connectome import ccep, edge_list, listings, matrix
from paper_lib.connectome.parameters import DATASETS, locate
from paper_lib.connectome.record import SYNAPSES, Connectome
from paper_lib.files import textfile


def read(path: str | os.PathLike[str]) -> Connectome:
    """An edge list as text or a workbook, Cook's adjacency workbook, or a CCeP folder."""
    path = Path(os.path.expanduser(path))
    if os.path.isdir(path):
        return _from_ccep(path)
    if path.name in (ccep.NEURONS, ccep.FIGURES, ccep.TABLES):
        raise InputError(f"{path} is only a part of the CCeP database; name its folder")
    sheets = textfile.sheets(path)
    if matrix.is_cooks(sheets):
        return matrix.read(sheets)
    try:
        return edge_list.read(sheets)
    except textfile.NoHeader:
        matrix.refuse_any_other(sheets)
        raise


def load(name_or_path: str | os.PathLike[str]) -> Connectome:
    """One of `DATASETS`, or whatever `read` takes."""
    found = read(locate(name_or_path))
    return replace(found, name=str(name_or_path)) if name_or_path in DATASETS else found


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
    return listings.assemble(str(folder), folder.absolute().name, entries, SYNAPSES, notes)
