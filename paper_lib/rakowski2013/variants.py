"""The paper's circuit and fit targets, with or without three departures from the printed text."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from paper_lib import locomotion
from paper_lib.locomotion.keywords import Measured
from paper_lib.rakowski2013.model import Circuit
from paper_lib.wiring import Wiring

ABLATIONS = tuple(locomotion.ablations().index)
REMOVED = tuple(locomotion.removed(ablation) for ablation in ABLATIONS)


@dataclass(frozen=True)
class Variant:
    pvc_to_ef: bool  # include the synapse that Table 7 leaves out
    program_targets: bool  # fit the fractions in the authors' 2017 program, not Table 2
    ava_ignores_ef: bool  # inferred: AVA's gap term reads g (0 - AVA), not g (Ef - AVA)


VARIANTS = {
    "as_run": Variant(pvc_to_ef=True, program_targets=True, ava_ignores_ef=True),
    "as_printed": Variant(pvc_to_ef=False, program_targets=False, ava_ignores_ef=False),
    "corrected": Variant(pvc_to_ef=True, program_targets=False, ava_ignores_ef=False),
}


@cache
def wiring(variant: Variant) -> Wiring:
    return locomotion.wiring(as_printed=not variant.pvc_to_ef)


@cache
def circuit(variant: Variant) -> Circuit:
    return circuit_on(wiring(variant), variant)


def circuit_on(wiring: Wiring, variant: Variant) -> Circuit:
    if not variant.ava_ignores_ef:
        return Circuit(wiring, clamped=("ASH",))
    junction = wiring.names.index("AVA"), wiring.names.index("Ef")
    gaps = wiring.gaps.copy()
    gaps[junction] = 0
    return Circuit(replace(wiring, gaps=gaps), ("ASH",), grounded={"AVA": wiring.gaps[junction]})


@cache
def targets(variant: Variant) -> np.ndarray:
    """The measured forward fraction of each ablation."""
    table = locomotion.program_targets() if variant.program_targets else locomotion.ablations()
    return table.forward_fraction[list(ABLATIONS)].to_numpy()


@cache
def measured(variant: Variant) -> Measured:
    """Those, with the errors that follow from Table 2."""
    return Measured.of(locomotion.ablations())._replace(fractions=targets(variant))
