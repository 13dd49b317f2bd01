"""Rakowski, Srinivasan, Sternberg and Karbowski (2013): signs of the locomotion interneurons."""

from typing import TYPE_CHECKING

from paper_lib import lazy

if TYPE_CHECKING:
    from paper_lib.rakowski2013.results import predict, rank_polarities, sweep

__all__ = ["predict", "rank_polarities", "sweep"]
__getattr__ = lazy.attributes(__name__, results="predict rank_polarities sweep")
