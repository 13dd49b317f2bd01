"""Iwasaki and Gomi (2004): the signs of the touch circuit, with all other neurons as noise."""

from typing import TYPE_CHECKING

from paper_lib import lazy

if TYPE_CHECKING:
    from paper_lib.iwasaki2004.plots import plot
    from paper_lib.iwasaki2004.results import functional_counts
    from paper_lib.iwasaki2004.touching import movement, raster

__all__ = ["functional_counts", "movement", "plot", "raster"]
__getattr__, __dir__ = lazy.attach(
    __name__, results=["functional_counts"], touching=["movement", "raster"], plots=["plot"]
)
