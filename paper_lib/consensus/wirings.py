"""The locomotion circuit in each whole-animal connectome, and shuffled copies of it."""

from functools import cache

import numpy as np

from paper_lib import connectome
from paper_lib.locomotion import NEURONS
from paper_lib.rakowski2017 import model, setting
from paper_lib.wiring import Wiring

REFERENCE = "varshney2011"
WHOLE_ANIMAL = (REFERENCE, "white1986", "cook2019")
IN_SECTIONS = ("cook2019",)
NODES = {name: [name] for name in NEURONS} | {"Ef": ["VB", "DB"], "Eb": ["VA", "DA"]}


@cache
def counted(name: str) -> Wiring:
    """By the rule of the 2013 paper's Table 7, in the connectome's own unit."""
    wiring = connectome.load(name).wiring(NODES).with_pools_apart()
    wiring.synapses[0] = 0  # Both models clamp ASH, so a synapse onto it could do nothing.
    return wiring


def factors(name: str) -> dict[str, float]:
    """What turns sections into contacts: each kind's total in this circuit becomes Varshney's."""
    if name not in IN_SECTIONS:
        return {"chemical": 1.0, "gap": 1.0}
    ours, reference = counted(name), counted(REFERENCE)
    return {
        "chemical": reference.synapses.sum() / ours.synapses.sum(),
        "gap": reference.gaps.sum() / ours.gaps.sum(),
    }


def rescaled(name: str) -> Wiring:
    wiring, factor = counted(name), factors(name)
    return Wiring(wiring.names, factor["chemical"] * wiring.synapses, factor["gap"] * wiring.gaps)


def circuit_2017(wiring: Wiring) -> model.Circuit:
    return setting.circuit(wiring.above(setting.PUBLISHED["cutoff"]))


def shuffled(wiring: Wiring, rng: np.random.Generator) -> Wiring:
    """Deal each cell's synapse counts to random targets, and the gap counts to random pairs.

    Every cell keeps the number and sizes of its connections, so there are as many signs to fit.
    ASH still reaches only interneurons and keeps its own gap junctions, and the pools stay apart.
    """
    allowed = ~np.eye(len(wiring.names), dtype=bool)
    allowed[0] = allowed[-2:, 0] = allowed[-2:, -2:] = False
    synapses, gaps = wiring.synapses.copy(), np.triu(wiring.gaps)
    for pre, targets in enumerate(allowed.T):
        synapses[targets, pre] = rng.permutation(synapses[targets, pre])
    pairs = np.triu(allowed)
    gaps[pairs] = rng.permutation(gaps[pairs])
    return Wiring(wiring.names, synapses, gaps + gaps.T)
