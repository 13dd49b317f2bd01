"""The scorecard: each published number or statement beside ours, with a computed status."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Self

import pandas as pd

from paper_lib.claims.rows import COLUMNS, MISSES

UNEXPLAINED = "The cause is not known."


def last_digit(printed: str) -> float:
    """The value of one unit in the last place of a printed number: 0.01 for "0.74"."""
    return 10.0 ** int(Decimal(printed).as_tuple().exponent)


@dataclass(frozen=True)
class Scorecard:
    """Collects claims. Recording an id again replaces it, so a notebook cell can be rerun."""

    rows: dict[str, dict[str, str]] = field(default_factory=dict)
    comparable: bool = True

    def given(self, comparable: bool) -> Self:
        """The same card, for claims that only the paper's own parameters can test."""
        return replace(self, comparable=self.comparable and bool(comparable))

    def number(
        self,
        id: str,
        source: str,
        claim: str,
        paper: str,
        ours: float,
        tolerance: float | None = None,
        close: float = 0.0,
        why: str = "",
    ) -> None:
        """Compare with a number as printed. By default, ours has to round to it.

        `close` is a wider band in which the conclusion stands. `why` explains a miss.
        """
        digit = last_digit(paper)
        tolerance = digit / 2 if tolerance is None else tolerance
        gap = abs(ours - float(paper)) - digit * 1e-9  # Binary fractions must not decide a tie.
        status = "reproduced" if gap <= tolerance else "close" if gap <= close else "differs"
        band = f"{tolerance:.3g}" + (f" (close: {close:.3g})" if close else "")
        decimals = len(paper.partition(".")[2]) + 2
        shown = str(int(ours)) if float(ours).is_integer() else f"{ours:z.{decimals}f}"
        self._record(id, source, claim, paper, shown, band, status, why)

    def same(
        self, id: str, source: str, claim: str, paper: object, ours: object, why: str = ""
    ) -> None:
        """Compare things that have to be equal, such as a winner's name or a grid value."""
        status = "reproduced" if paper == ours else "differs"
        self._record(id, source, claim, str(paper), str(ours), "exact", status, why)

    def statement(
        self, id: str, source: str, claim: str, ours: str, test: str, holds: bool, why: str = ""
    ) -> None:
        """Check a statement in words. `test` is our reading of it, and `holds` the outcome."""
        status = "reproduced" if holds else "differs"
        self._record(id, source, claim, "stated", ours, test, status, why)

    def _record(
        self,
        id: str,
        source: str,
        claim: str,
        paper: str,
        ours: str,
        tolerance: str,
        status: str,
        why: str,
    ) -> None:
        note = "" if status == "reproduced" else why or UNEXPLAINED
        if not self.comparable:
            status, note = "not_comparable", "This run's parameters are not the paper's."
        row = (id, source, claim, paper, ours, tolerance, status, note)
        self.rows[id] = dict(zip(COLUMNS, row, strict=True))

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(list(self.rows.values()), columns=COLUMNS)

    def show(self, *prefixes: str) -> pd.DataFrame:
        """The claims whose id starts with one of `prefixes`, for reading."""
        table = self.table().set_index("id")
        columns = ["claim", "paper", "ours", "tolerance", "status"]
        return table.loc[table.index.str.startswith(prefixes), columns]

    def misses(self) -> pd.DataFrame:
        """The claims that are close or differ, with the reasons."""
        table = self.table().set_index("id")
        columns = ["claim", "paper", "ours", "status", "note"]
        return table.loc[table.status.isin(MISSES), columns]
