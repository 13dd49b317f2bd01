"""Tables with a row for each connection: Varshney's, White's, Witvliet's, Cook's and plain ones."""

import re
from collections.abc import Mapping, Sequence

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.connectome import ambiguities, cook, listings, margins
from paper_lib.connectome.listings import GAP, RECEIVES, SENDS, TO_MUSCLE, Listing
from paper_lib.connectome.record import SECTIONS, SYNAPSES, Connectome
from paper_lib.files import headers, tables, textfile
from paper_lib.files.faults import ASSUMED, Faults, PlainFormat
from paper_lib.files.textfile import Sheet

PLAIN_FORMAT = PlainFormat(
    "a connectome", ["pre,post,type,count", "ASHL,AVAL,chemical,2", "AVAL,PVCL,gap,4"]
)
NAMES = {
    "pre": "presynaptic, presynaptic neuron, presynaptic cell, pre neuron, pre cell, source, from, "
    "origin, sender, neuron 1, cell 1, source neuron, from neuron",
    "post": "postsynaptic, postsynaptic neuron, postsynaptic cell, post neuron, post cell, target, "
    "to, destination, receiver, neuron 2, cell 2, target neuron, to neuron",
    "type": "kind, synapse type, connection type, edge type, contact type",
    "count": "counts, synapses, weight, nbr, n, number, num, contacts, connections, synapse count, "
    "n synapses, num synapses, number of synapses, number of connections, sections, EM sections, "
    "no of synapses, count synapses, weight synapses, number of contacts, weight sections, "
    "weight EM sections, count sections, count EM sections, number of sections",
}
_ROLES = {
    SENDS: "chemical chem chemicalsynapse chemicalsynapses synapse syn s sp send sendjoint",
    RECEIVES: "r rp receive receivejoint",
    GAP: "gap electrical electric elec electricalsynapse gapjunction gapjunctions gapjn gj ej "
    "electricalsynapses",
    TO_MUSCLE: "nmj neuromuscular neuromuscularjunction",
}
MEANING = tables.meanings(NAMES)
ROLE_OF = {word: role for role, words in _ROLES.items() for word in words.split()}


def read(sheets: Sequence[Sheet], kind: str | None = None, unit: str | None = None) -> Connectome:
    """`kind` stands in for a column of types, and `unit` is one that the source itself states."""
    choices = sheets[0].choices.knowing(lambda name: tables.key(name) in MEANING)
    sheets = textfile.with_choices(sheets, choices)
    table, places = headers.find(sheets, NAMES, ["count"], ["type"] if kind else [])
    sheet, faults, listed = table.sheet, Faults(), {}
    # By itself, "e" could stand for excitatory.
    types = {*map(tables.key, table.column(places["type"]))} if "type" in places else set()
    roles = ROLE_OF | ({"c": SENDS, "e": GAP, "g": GAP} if "c" in types else {})
    for number in table.rows:
        with faults.at(place := sheet.place(number)):
            row = dict(zip(places, table.cells(number, places.values()), strict=True))
            role = _role(row.get("type", kind or ""), roles)
            count = _count(table, table.header[places["count"]], row["count"])
            cells = row["pre"], row["post"]
            listed[number] = Listing(place, sheet.row_name(number), *cells, role, count)
    entries = list(listed.values())
    notes = [*table.notes(places.values()), *ambiguities.check(table, places, listed, faults)]
    notes += table.note_on_letters(name for one in entries for name in (one.cell, one.partner))
    if kind and "type" in places:
        notes.append(f"Each contact has a type of its own, so kind={kind!r} is not used.")
    elif kind:
        notes.append(f"All contacts are taken as {kind}, as you said.")
    header, cooks = [tables.key(table.header[place]) for place in places.values()], False
    if header == cook.HEADER and (cooks := cook.is_edge_list(sheet, entries)):
        notes.append(
            "The header and rows are those of Cook's edge list, so the weights are taken as EM "
            "sections. If they are synapses, call the column 'synapses'."
        )
    elif header == cook.HEADER and unit is None and not margins.in_sections(table.around):
        notes.append(
            f"{ASSUMED}the weights count synapses. If they are EM sections, as Cook's are, call "
            "the column 'sections'."
        )
    stated = unit == SECTIONS or margins.in_sections(table.around)
    if (stated := stated and "synapse" not in header[-1]) and unit != SECTIONS:
        notes.append("By the text around the table, its counts are EM sections.")
    in_sections = cooks or stated or header[-1].endswith("sections")
    unit = SECTIONS if in_sections else SYNAPSES
    return listings.assemble(str(sheet), sheet.title, entries, unit, notes, faults, cooks)


def _role(text: str, roles: Mapping[str, str]) -> str:
    if role := roles.get(tables.key(text)):
        return role
    if not text:
        raise InputError("the type is blank; write chemical or gap, or delete the row")
    hint = f"did you mean {checks.nearest(text, ('chemical', 'gap', 'electrical'))!r}?"
    hint = hint if len(text) > 1 else "write it in full"
    raise InputError(f"unknown type {text!r}; {hint} (choices: chemical, gap)")


def _count(table: tables.Table, name: str, text: str) -> float:
    if re.match(r"[-−][0.,]*[1-9]", text):
        raise InputError(
            f"the count {text} is negative; give the number of contacts, without a sign"
        )
    return table.number(name, text, 0, listings.MOST)
