"""Rakowski, Srinivasan, Sternberg and Karbowski (2013): signs of the locomotion interneurons."""

from paper_lib.rakowski2013.fit import predict, rank_polarities, sweep

__all__ = ["predict", "rank_polarities", "sweep"]
