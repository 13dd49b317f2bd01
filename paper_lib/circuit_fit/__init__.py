"""The method of the Rakowski studies, for a circuit and ablation results of your own."""

from typing import TYPE_CHECKING

from paper_lib import lazy

if TYPE_CHECKING:
    from paper_lib.circuit_fit.plots import plot
    from paper_lib.circuit_fit.results import rank_signs

__all__ = ["plot", "rank_signs"]
__getattr__, __dir__ = lazy.attach(__name__, results=["rank_signs"], plots=["plot"])
