"""Dunn, Conery and Lockery (2007): circuit motifs for spatial orientation, found by annealing."""

from typing import TYPE_CHECKING

from paper_lib import lazy

if TYPE_CHECKING:
    from paper_lib.dunn2007.crawling import crawl, networks
    from paper_lib.dunn2007.fitting import anneal, motif
    from paper_lib.dunn2007.result_plots import plot

__all__ = ["anneal", "crawl", "motif", "networks", "plot"]
__getattr__, __dir__ = lazy.attach(
    __name__, crawling=["crawl", "networks"], fitting=["anneal", "motif"], result_plots=["plot"]
)
