"""What each name in a file stands for: a neuron of the worm, other tissue, or a user's own."""

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from paper_lib import checks
from paper_lib.connectome import names
from paper_lib.files.faults import Faults, some

OWN_NAME = "*"
_FOOTNOTE_MARKS = "†‡§¶ "


class Names(NamedTuple):
    """The tidy form of each sound name, and which of those are the worm's and which no neurons."""

    spelling: dict[str, str]
    worms: set[str]
    tissues: set[str]
    notes: list[str]


def names_in(places: Mapping[str, str], muscles: Collection[str], faults: Faults) -> Names:
    """`places` says where each name first stands. The file itself calls the `muscles` so."""
    spelling = {t: names.tidy(t.rstrip(_FOOTNOTE_MARKS).removesuffix(OWN_NAME)) for t in places}
    to_muscle = {spelling[text] for text in muscles}
    own = {name for text, name in spelling.items() if re.fullmatch(r"[^*]+\*", text)}
    own -= names.NEURONS.keys()
    unmarked = set(spelling.values()) - own - {n for n in to_muscle if not names.is_other_tissue(n)}
    of_a_worm, joined = names.are_a_worms(unmarked), []
    for text, name in list(spelling.items()):
        if not name:
            faults.add(f"{places[text]}: a neuron's name is blank; fill it in")
        elif of_a_worm and name in unmarked and not names.is_known(name):
            faults.add(f"{places[text]}: {_unknown(text, name)}")
            del spelling[text]
        elif of_a_worm and name in unmarked and names.whole(name) != name:
            spelling[text] = names.whole(name)
            joined.append(f"{text!r} as {spelling[text]}")
    real = set(map(names.whole, unmarked)) | (to_muscle - own) & names.NEURONS.keys()
    worms = real if of_a_worm else set()
    notes = [f"Read as one name, with the count of its cells together: {some(joined)}."]
    return Names(spelling, worms, set(filter(names.is_other_tissue, worms)), notes * bool(joined))


def _unknown(text: str, name: str) -> str:
    if cells := names.cells_in(name):
        return (
            f"{text!r} names {some(sorted(cells))}, which are not one whole class or pair; "
            "give each a row of its own"
        )
    return (
        f"unknown neuron {text!r}; did you mean {checks.nearest(name[:20], names.NEURONS)!r}? "
        f"(mark a name of your own with a star, as in {name + OWN_NAME!r})"
    )
