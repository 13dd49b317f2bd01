"""Rakowski, Srinivasan, Sternberg and Karbowski (2013): signs of the locomotion interneurons."""

from typing import TYPE_CHECKING

from paper_lib import lazy

if TYPE_CHECKING:
    from paper_lib.rakowski2013.dynamics import time_course
    from paper_lib.rakowski2013.fitting import fit
    from paper_lib.rakowski2013.plots import plot
    from paper_lib.rakowski2013.results import predict, rank_polarities, sweep

__all__ = ["fit", "plot", "predict", "rank_polarities", "sweep", "time_course"]
__getattr__, __dir__ = lazy.attach(
    __name__,
    results=["predict", "rank_polarities", "sweep"],
    dynamics=["time_course"],
    fitting=["fit"],
    plots=["plot"],
)
