"""The study's figures."""

from paper_lib.rakowski2013.plots.dynamics import shunts, three_states, time_courses
from paper_lib.rakowski2013.plots.landscape import ed_map, ed_over_conductances, search_profiles
from paper_lib.rakowski2013.plots.signs import (
    circuits,
    ed_over_eta,
    fit,
    gaps,
    input_and_sign_handles,
    top_polarities,
)

__all__ = [
    "circuits",
    "ed_map",
    "ed_over_conductances",
    "ed_over_eta",
    "fit",
    "gaps",
    "input_and_sign_handles",
    "search_profiles",
    "shunts",
    "three_states",
    "time_courses",
    "top_polarities",
]
