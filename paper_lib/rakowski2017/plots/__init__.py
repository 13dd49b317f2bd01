"""The study's figures."""

from paper_lib.rakowski2017.plots.activity import (
    by_ablation,
    current_balance,
    gap_currents,
    signed_matrix,
    synaptic_currents,
    time_courses,
    wiring,
)
from paper_lib.rakowski2017.plots.fits import (
    cutoff_ensembles,
    fit,
    input_patterns,
    over_one,
    over_two,
    progress,
    ranked_seds,
    reshuffled,
    sign_costs,
    signs_found,
    single_flips,
)
from paper_lib.rakowski2017.plots.rivals import costs, encodings

__all__ = [
    "by_ablation",
    "costs",
    "current_balance",
    "cutoff_ensembles",
    "encodings",
    "fit",
    "gap_currents",
    "input_patterns",
    "over_one",
    "over_two",
    "progress",
    "ranked_seds",
    "reshuffled",
    "sign_costs",
    "signed_matrix",
    "signs_found",
    "single_flips",
    "synaptic_currents",
    "time_courses",
    "wiring",
]
