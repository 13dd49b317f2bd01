"""The study's figures."""

from paper_lib.iwasaki2004.plots.counts import count_ratios, mean_signs, swaps
from paper_lib.iwasaki2004.plots.network import (
    circuit,
    draw_circuit,
    draw_raster,
    noise,
    raster_axes,
    rasters,
)

__all__ = [
    "circuit",
    "count_ratios",
    "draw_circuit",
    "draw_raster",
    "mean_signs",
    "noise",
    "raster_axes",
    "rasters",
    "swaps",
]
