"""What a notebook needs besides its science."""

from typing import TYPE_CHECKING

from paper_lib import lazy

if TYPE_CHECKING:
    from paper_lib.notebook.run import Run

__all__ = ["Run"]
__getattr__ = lazy.attributes(__name__, run="Run")
