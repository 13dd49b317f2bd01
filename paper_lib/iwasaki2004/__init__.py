"""Iwasaki and Gomi (2004): the signs of the touch circuit, with all other neurons as noise."""

from typing import TYPE_CHECKING

from paper_lib import lazy

if TYPE_CHECKING:
    from paper_lib.iwasaki2004.results import functional_counts

__all__ = ["functional_counts"]
__getattr__ = lazy.attributes(__name__, results="functional_counts")
