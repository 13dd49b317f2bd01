"""The circuit's cells and contacts by name, which is all that a check of a parameter needs."""

import csv

from paper_lib import checks
from paper_lib.files.resources import PUBLISHED

NEURONS = ("ASH", "AVA", "AVB", "AVD", "AVE", "DVA", "PVC")
INTERNEURONS = NEURONS[1:]
POOLS = ("Ef", "Eb")

# Absent from the 2013 table, but a term of the preprint's Eq. 12. Varshney et al. (2011) list
# 48 synapses from PVC onto VB and DB, and the table's rule divides such sums by 4.
PVC_TO_EF = 12.0


def contacts(as_printed: bool = False) -> list[tuple[str, str, str, float]]:
    """The rows of `wiring`: pre, post, kind and count."""
    _, *rows = csv.reader((PUBLISHED / "rakowski2013_wiring.csv").read_text("utf-8").splitlines())
    printed = [(pre, post, kind, float(count)) for pre, post, kind, count in rows]
    return printed if as_printed else [*printed, ("PVC", "Ef", "chemical", PVC_TO_EF)]


def removed(ablation: object) -> tuple[str, ...]:
    """The neurons that an ablation such as "ASH+AVA" removes. "WT" removes none."""
    if isinstance(ablation, str) and ablation.upper() == "WT":
        return ()
    return checks.names("neuron", ablation, NEURONS)
