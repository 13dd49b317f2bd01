"""Tables with a row for each connection: Varshney's, White's, Witvliet's, Cook's and plain ones."""

import re
from collections.abc import Sequence

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.connectome import listings
from paper_lib.connectome.listings import GAP, RECEIVES, SENDS, TO_MUSCLE, Listing
from paper_lib.connectome.record import SECTIONS, SYNAPSES, Connectome
from paper_lib.files import textfile

_NAMES = {
    "pre": "presynaptic, presynaptic neuron, presynaptic cell, pre neuron, pre cell, source, from, "
    "origin, sender, neuron 1, cell 1, source neuron, from neuron",
    "post": "postsynaptic, postsynaptic neuron, postsynaptic cell, post neuron, post cell, target, "
    "to, destination, receiver, neuron 2, cell 2, target neuron, to neuron",
    "type": "kind, synapse type, connection type, edge type, contact type",
    "count": "counts, synapses, weight, nbr, n, number, num, contacts, connections, synapse count, "
    "n synapses, num synapses, number of synapses, number of connections, sections, EM sections",
}
_ROLES = {
    SENDS: "chemical chem chemicalsynapse synapse syn s sp send sendjoint",
    RECEIVES: "r rp receive receivejoint",
    GAP: "gap electrical electric elec electricalsynapse gapjunction gapjunctions gapjn gj ej",
    TO_MUSCLE: "nmj neuromuscular neuromuscularjunction",
}
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in words.split()}
_COOKS_HEADER = ["source", "target", "type", "weight"]


def read(sheets: Sequence[textfile.Sheet]) -> Connectome:
    table = textfile.find(sheets, _NAMES)
    sheet, entries = table.sheet, []
    for number, row in table.rows.items():
        with sheet.at(number):
            role, count = _role(row["type"]), _count(table, number)
        place = sheet.place(number), sheet.row_name(number)
        entries.append(Listing(*place, row["pre"], row["post"], role, count))
    header, notes = [textfile.key(name) for name in table.header.values()], list(table.notes)
    if cooks := header == _COOKS_HEADER:
        notes.append(
            "The header is that of Cook's edge list, so the weights are taken as EM sections. "
            "If they are synapses, call the column 'synapses'."
        )
    unit = SECTIONS if cooks or header[-1].endswith("sections") else SYNAPSES
    return listings.assemble(str(sheet), sheet.path.name, entries, unit, notes, may_disagree=cooks)


def _role(text: str) -> str:
    if role := _ROLE_OF.get(textfile.key(text)):
        return role
    if not text:
        raise InputError("the type is blank; write chemical or gap, or delete the row")
    hint = checks.nearest(text, ("chemical", "gap", "electrical"))
    raise InputError(f"unknown type {text!r}; did you mean {hint!r}? (choices: chemical, gap)")


def _count(table: textfile.Table, row: int) -> float:
    if re.match(r"[-−][0.,]*[1-9]", text := table.rows[row]["count"]):
        raise InputError(
            f"the count {text} is negative; give the number of contacts, without a sign"
        )
    return table.number(row, "count", 0, listings.MOST)
