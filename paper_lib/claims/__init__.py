"""Each published number or statement beside ours, and the verdicts that follow."""

from typing import TYPE_CHECKING

from paper_lib import lazy
from paper_lib.claims.rows import COLUMNS, EVIDENCE, LABELS, MISSES, STATUSES

if TYPE_CHECKING:
    from paper_lib.claims.card import UNEXPLAINED, Scorecard, last_digit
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
__getattr__ = lazy.attributes(
    __name__,
    card="UNEXPLAINED Scorecard last_digit",
    tables="independent labelled read read_all summary verdicts",
)
