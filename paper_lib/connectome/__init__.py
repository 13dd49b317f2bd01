"""Whole connectomes, cell by cell: the copies that ship with the package, and your own files."""

from typing import TYPE_CHECKING

from paper_lib import lazy

if TYPE_CHECKING:
    from paper_lib.connectome.files import load, read
    from paper_lib.connectome.record import Connectome
    from paper_lib.connectome.sources import DATASETS

__all__ = ["DATASETS", "Connectome", "load", "read"]
__getattr__, __dir__ = lazy.attach(
    __name__, sources=["DATASETS"], files=["load", "read"], record=["Connectome"]
)
