"""What a notebook needs besides its science."""

from typing import TYPE_CHECKING

from paper_lib import lazy

if TYPE_CHECKING:
    from paper_lib.notebook.run import Run

__all__ = ["Run"]
__getattr__, __dir__ = lazy.attach(__name__, run=["Run"])
