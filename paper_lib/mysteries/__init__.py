"""Graded work: each student's own hidden circuits, in a course folder for nbgrader.

A handout uses `check_form`, its hidden tests `verify`, and the folder's settings `configure`. So
those three are promises. docs/teaching.md is the manual.
"""

from typing import TYPE_CHECKING

from paper_lib import lazy

if TYPE_CHECKING:
    from paper_lib.mysteries.answers import check_form
    from paper_lib.mysteries.grading import configure
    from paper_lib.mysteries.key import verify

# Each has a module that draws a case, and a template. They are in the order of the lessons.
NAMES = ("lesion", "motifs", "signs", "synapses")

__all__ = ["check_form", "configure", "verify"]
__getattr__ = lazy.attributes(__name__, answers="check_form", grading="configure", key="verify")
