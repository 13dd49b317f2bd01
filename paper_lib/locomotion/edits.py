"""A reader's changes to the wiring: the keywords `block` and `contacts`."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.wiring import Wiring

SENSOR = "ASH"
_EXAMPLE = "{'AVB->AVA': 13.5, 'AVA--PVC': 0}"


def reduced(whole: Wiring) -> Wiring:
    """As the papers have it: no contact between the pools, and no synapse onto ASH."""
    wiring = whole.with_pools_apart()
    wiring.synapses[wiring.names.index(SENSOR)] = 0
    return wiring


def requested(whole: Wiring, keywords: Mapping[str, Any]) -> dict[str, float]:
    """The new count of each contact that `block` or `contacts` names."""
    asked = [(contact, 0.0) for contact in _to_block(whole, keywords.get("block"))]
    if keywords.get("contacts") is not None:
        asked += checks.counts(keywords["contacts"], _EXAMPLE).items()
    counts: dict[str, float] = {}
    for contact, count in asked:
        kind, post, pre = whole.place(contact)
        if kind == "gaps":  # A junction has no direction, and so gets one spelling.
            pre, post = sorted([pre, post])
        if counts.setdefault(whole.contact(kind, post, pre), count) != count:
            raise InputError(f"block and contacts give {contact} two counts; give it one")
    return counts


def edited(whole: Wiring, counts: Mapping[str, float], cutoff: float = 0.0) -> Wiring:
    """The reduced wiring with other `counts`. Each that cannot act gets a warning.

    Args:
        whole: the circuit before it is `reduced`.
        counts: from `requested`.
        cutoff: the model is going to drop connections of this many synapses or fewer.
    """
    acting = {}
    for contact, count in counts.items():
        if reason := _why_impossible(whole, contact):
            checks.warn(f"{contact} changes nothing: {reason}")
            continue
        if reason := _why_idle(whole, contact, count, cutoff):
            checks.warn(reason)
        acting[contact] = count
    return reduced(whole).with_counts(acting)


def warn_of_removed_cells(counts: Iterable[str], absent: Collection[str]) -> None:
    """For each edited contact of a cell that is `absent` from every worm."""
    for contact in counts:
        if cells := [cell for cell in re.split("->|--", contact) if cell in absent]:
            checks.warn(
                f"{contact} changes nothing: {cells[0]} is removed from every worm that you "
                "chose; add an ablation that keeps it, such as 'WT'"
            )


def warn_of_left_out(whole: Wiring, counts: Collection[str]) -> None:
    """For the contacts of a user's connectome that `reduced` drops, and `counts` does not name."""
    kept, left_out = reduced(whole), []
    for kind in ("synapses", "gaps"):
        dropped = getattr(whole, kind) != getattr(kept, kind)
        if kind == "gaps":
            dropped = np.tril(dropped)
        left_out += [whole.contact(kind, post, pre) for post, pre in np.argwhere(dropped)]
    listed = [
        f"{contact} ({whole.count(contact):.3g})" for contact in left_out if contact not in counts
    ]
    if listed:
        checks.warn(
            f"your dataset has {', '.join(listed)}, which the circuit leaves out: as in the "
            f"papers, it has no contact between the pools and no synapse onto {SENSOR}; "
            "contacts= can put back one between the pools"
        )


def _to_block(whole: Wiring, block: object) -> list[str]:
    if block is None:
        return []
    if isinstance(block, str):
        block = re.findall(r"[^,;]+", block)
    if isinstance(block, Mapping) or not isinstance(block, Iterable):
        raise InputError(
            f"block must be a list such as ['AVD->AVA', 'AVA--PVC'], not {block!r}; "
            "counts go in contacts"
        )
    contacts = list(block)
    for contact in contacts:
        if not whole.count(contact):
            kind, _, pre = whole.place(contact)
            partners = np.flatnonzero(getattr(reduced(whole), kind)[:, pre]).tolist()
            listed = ", ".join(whole.contact(kind, post, pre) for post in partners)
            raise InputError(
                f"this wiring has no {contact} to block; leave it out "
                f"({whole.names[pre]} has {listed or 'none of this kind'})"
            )
    return contacts


def _why_impossible(whole: Wiring, contact: str) -> str | None:
    """Why no count of this contact could act, if that is so."""
    kind, post, pre = whole.place(contact)
    if kind == "gaps" and post == pre:
        return "no current flows through a gap junction from a cell to itself"
    if kind == "synapses" and whole.names[post] == SENSOR:
        return f"both models hold {SENSOR} at a fixed voltage, so synapses onto it are left out"
    return None


def _why_idle(whole: Wiring, contact: str, count: float, cutoff: float) -> str | None:
    """A warning, if this count will not act as the reader expects."""
    kind, _, _ = whole.place(contact)
    before = reduced(whole).count(contact)
    if count == 0 and whole.count(contact) == 0:
        return f"to remove {contact} changes nothing: this wiring has no such contact"
    if count == 0 and before == 0:
        return (
            f"to remove {contact} changes nothing: as in the papers, the circuit already leaves "
            "out a dataset's contacts between the pools"
        )
    if kind == "synapses" and 0 < count <= cutoff:
        return (
            f"a count of {count:g} for {contact} is not above the cut-off of {cutoff:g}, so the "
            "model leaves that connection out; raise the count, or lower cutoff"
        )
    if kind == "synapses" and count == 0 and before <= cutoff:
        return (
            f"to remove {contact} changes nothing: its count of {before:g} is not above the "
            f"cut-off of {cutoff:g}, so the model already leaves it out"
        )
    return None
