"""Graded work: each student's own hidden circuits, in a course folder for nbgrader.

A handout uses `check_form` and `validate`, its hidden tests `verify`, and the folder's settings
`configure`. So those four are promises. docs/grading.md is the manual.
"""

from typing import TYPE_CHECKING

from paper_lib import lazy

if TYPE_CHECKING:
    from paper_lib.mysteries.answers import check_form
    from paper_lib.mysteries.grading import configure
    from paper_lib.mysteries.key import verify
    from paper_lib.mysteries.submission import validate

# Each has a module that draws a case, and a template. They are in the order of the lessons.
NAMES = ("lesion", "motifs", "signs", "synapses")

__all__ = ["check_form", "configure", "validate", "verify"]
__getattr__, __dir__ = lazy.attach(
    __name__, answers=["check_form"], grading=["configure"], key=["verify"], submission=["validate"]
)
