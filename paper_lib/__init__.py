"""Reproductions of modelling studies of *C. elegans* circuits.

Each part below has its own help. What it lists stays stable between releases.
"""

from paper_lib import lazy, released
from paper_lib.files.resources import VERSION

__version__ = VERSION
__all__ = [
    "ablations",
    "circuit_fit",
    "connectome",
    "dunn2007",
    "figures",
    "iwasaki2004",
    "rakowski2013",
    "rakowski2017",
]
__getattr__, __dir__ = lazy.attach(__name__, *__all__)
released.install()
