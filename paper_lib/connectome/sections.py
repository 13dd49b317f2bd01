"""A connectome's locomotion circuit, with sections of micrograph rescaled to count as contacts."""

import os
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from paper_lib.checks import InputError
from paper_lib.connectome import files
from paper_lib.connectome.record import SECTIONS, Connectome
from paper_lib.connectome.sources import DATASETS, locate
from paper_lib.files import textfile
from paper_lib.locomotion import NEURONS, edits
from paper_lib.wiring import Wiring

NODES = {name: [name] for name in NEURONS} | {"Ef": ["VB", "DB"], "Eb": ["VA", "DA"]}


@cache
def locomotion_circuit(dataset: str) -> Wiring:
    """By the rule of the 2013 paper's Table 7, in the connectome's own unit."""
    return edits.reduced(_whole(files.load(dataset)))


def chosen(
    keywords: Mapping[str, Any], usual: Wiring, cutoff: float = 0.0
) -> tuple[Wiring, dict[str, float]]:
    """The wiring that `dataset`, `block` and `contacts` give, and the counts that they set.

    Args:
        keywords: those of a model's `predict`.
        usual: the wiring if there is no `dataset`.
        cutoff: the model is going to drop connections of this many synapses or fewer.
    """
    dataset = keywords.get("dataset")
    whole = usual if dataset is None else _in_contacts(dataset)
    counts = edits.requested(whole, keywords)
    # The manual says what the shipped ones lose. In a user's own it may be just what they added.
    if not (isinstance(dataset, str) and dataset in DATASETS):
        edits.warn_of_left_out(whole, counts)
    return edits.edited(whole, counts, cutoff), counts


def factors() -> dict[str, float]:
    """Those that give Cook's locomotion circuit the totals of Varshney's."""
    sections, contacts = locomotion_circuit("cook2019"), locomotion_circuit("varshney2011")
    return {
        "chemical": contacts.synapses.sum() / sections.synapses.sum(),
        "gap": contacts.gaps.sum() / sections.gaps.sum(),
    }


def as_contacts(wiring: Wiring) -> Wiring:
    chemical, gap = factors().values()
    return Wiring(wiring.names, chemical * wiring.synapses, gap * wiring.gaps)


def _in_contacts(dataset: "files.Source | Connectome") -> Wiring:
    """`_whole` for whatever `load` takes, in contacts, for which the conductances have ranges."""
    if not files.is_in_memory(dataset) and os.path.isfile(path := locate(dataset)):
        return _of_file(path, textfile.read_bytes(path))
    worm = files.load(dataset)
    return as_contacts(_whole(worm)) if worm.unit == SECTIONS else _whole(worm)


@lru_cache(8)
def _of_file(path: Path, _content: bytes) -> Wiring:
    """The content is in the key, so that a file is read again once it has been edited."""
    return _in_contacts(files.read(path))


def _whole(worm: Connectome) -> Wiring:
    """Every contact between the circuit's nine nodes."""
    if lacking := [name for group in NODES.values() for name in group if name not in worm]:
        what = "locomotion neurons" if {*lacking} & {*NEURONS} else "motor pools"
        raise InputError(
            f"{worm.name} lacks {', '.join(lacking)}, and the model needs the {what}; "
            "choose a connectome of the whole animal, such as varshney2011 or cook2019"
        )
    return worm.wiring(NODES)
