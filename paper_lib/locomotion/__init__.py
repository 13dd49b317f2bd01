"""The locomotion circuit and the ablation experiment that both Rakowski studies fit."""

from typing import TYPE_CHECKING

from paper_lib import lazy

if TYPE_CHECKING:
    from paper_lib.locomotion.cells import INTERNEURONS, NEURONS, POOLS, removed
    from paper_lib.locomotion.data import ablations, fraction_and_error, program_targets, wiring

__all__ = [
    "INTERNEURONS",
    "NEURONS",
    "POOLS",
    "ablations",
    "fraction_and_error",
    "program_targets",
    "removed",
    "wiring",
]
__getattr__, __dir__ = lazy.attach(
    __name__,
    cells=["INTERNEURONS", "NEURONS", "POOLS", "removed"],
    data=["ablations", "fraction_and_error", "program_targets", "wiring"],
)
