"""Each published number or statement beside ours, and the verdicts that follow."""

from typing import TYPE_CHECKING

from paper_lib import lazy

if TYPE_CHECKING:
    from paper_lib.claims.card import UNEXPLAINED, Scorecard, last_digit
    from paper_lib.claims.rows import COLUMNS, EVIDENCE, LABELS, MISSES, STATUSES
    from paper_lib.claims.tables import independent, labelled, read, read_all, summary, verdicts

__all__ = [
    "COLUMNS",
    "EVIDENCE",
    "LABELS",
    "MISSES",
    "STATUSES",
    "UNEXPLAINED",
    "Scorecard",
    "independent",
    "labelled",
    "last_digit",
    "read",
    "read_all",
    "summary",
    "verdicts",
]
__getattr__, __dir__ = lazy.attach(
    __name__,
    rows=["COLUMNS", "EVIDENCE", "LABELS", "MISSES", "STATUSES"],
    card=["UNEXPLAINED", "Scorecard", "last_digit"],
    tables=["independent", "labelled", "read", "read_all", "summary", "verdicts"],
)
