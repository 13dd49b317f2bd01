"""What the rest of an edge list may say against the columns that are read."""

import re
from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise

from paper_lib.connectome import names
from paper_lib.connectome.listings import RECEIVES, SENDS, Listing
from paper_lib.files import tables, unread
from paper_lib.files.faults import ASSUMED, Faults
from paper_lib.files.tables import Table

_BATCH = re.compile("(?i)date|annotator|tracer|proofreader|^region$")
# What a table with a row for each synapse says of that one.
_OWN = re.compile(
    r"(?:syn(?:apse)?|connector|edge|contact|row)?(?:ids?|index)|[xyz]|size|area|unnamed0|"
)
_BACKWARDS = re.compile(r"(?i)receiv|postsyn|incoming|input|upstream|reverse|^in$|^post$|<-|←")


def check(
    table: Table, places: Mapping[str, int], listed: Mapping[int, Listing], faults: Faults
) -> list[str]:
    """`listed` has the rows that could be read. Returns notes."""
    read, groups = list(places.values()), defaultdict(list)
    tidy = {text: names.tidy(text) for one in listed.values() for text in (one.cell, one.partner)}
    for number, one in listed.items():
        groups[tidy[one.cell], tidy[one.partner], one.role].append(number)
    everyone = {*tidy.values()}

    def is_neuron(word: str) -> bool:
        name = names.tidy(word)
        is_long = len(name) > 2 and name[0].isalpha()  # DA could be a transmitter.
        return is_long and (name in everyone or name in names.NEURONS)

    def is_own(number: int, word: str) -> bool:
        if number not in listed:
            return True
        own = tidy[listed[number].cell], tidy[listed[number].partner]
        return any(cell.startswith(names.tidy(word)) for cell in own)

    def varies_anyway(heading: str, cells: unread.Column) -> bool:
        return bool(_OWN.fullmatch(tables.key(heading))) or unread.seldom_repeats(cells)

    notes = unread.check_names(table, read, faults, is_neuron, is_own)
    _check_direction(table, places, listed, faults)
    notes += unread.check_groups(table, read, groups.values(), faults, _BATCH.search, varies_anyway)
    return notes + _check_count(table, places, [one.amount for one in listed.values()], faults)


def _check_direction(
    table: Table, places: Mapping[str, int], listed: Mapping[int, Listing], faults: Faults
) -> None:
    """Nothing but habit makes "Neuron 1" the sender, unless the types say so, as Varshney's do."""
    first, roles = table.header[places["pre"]], {one.role for one in listed.values()}
    types = {*map(tables.key, table.column(places["type"]))} if "type" in places else set()
    if not first.endswith("1") or SENDS not in roles or RECEIVES in roles or types & {"s", "sp"}:
        return
    others = unread.columns(table, list(places.values()))
    texts = [("the text", text) for text in table.around]
    texts += [
        (f"the column {name!r}, with", text) for name, cells in others for text in {*cells.values()}
    ]
    for where, text in [one for one in sorted(texts) if _BACKWARDS.search(one[1])][:1]:
        faults.add(
            f"{table.sheet.place(table.start)}: by {where} {text[:80]!r}, {first!r} may not always "
            f"send; put each sender under 'pre', or pass columns={{'pre': {first!r}}} if it does"
        )


def _check_count(
    table: Table, places: Mapping[str, int], counts: list[float], faults: Faults
) -> list[str]:
    """A column called "Number" may only number the rows."""
    name, rising = table.header[places["count"]], all(a < b for a, b in pairwise(counts))
    if tables.key(name) not in ("number", "num", "n", "nbr") or len({*counts}) < max(
        len(counts), 2
    ):
        return []
    in_front, unbroken = (
        places["count"] < places["pre"],
        max(counts) - min(counts) == len(counts) - 1,
    )
    if len(counts) > 2 and ((in_front and (rising or unbroken)) or (rising and unbroken)):
        faults.add(
            f"{table.sheet.place(table.start)}: {name!r} seems to number the rows; add a column "
            f"'count', or pass columns={{'count': {name!r}}} if it counts contacts"
        )
    return [f"{ASSUMED}{name!r} counts contacts, and does not number the rows."] * in_front
