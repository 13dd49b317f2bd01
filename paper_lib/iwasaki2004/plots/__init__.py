"""The study's figures."""

from paper_lib.iwasaki2004.plots.counts import (
    added_classes,
    conventions,
    count_ratios,
    lesion_criteria,
    mean_signs,
    swaps,
)
from paper_lib.iwasaki2004.plots.network import (
    circuit,
    draw_circuit,
    draw_raster,
    noise,
    raster_axes,
    rasters,
)

__all__ = [
    "added_classes",
    "circuit",
    "conventions",
    "count_ratios",
    "draw_circuit",
    "draw_raster",
    "lesion_criteria",
    "mean_signs",
    "noise",
    "raster_axes",
    "rasters",
    "swaps",
]
