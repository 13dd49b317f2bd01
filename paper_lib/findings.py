"""Whether each paper's conclusions stand, from the claims that bear on them.

Notebooks are named here by their output folders, such as "dunn2007".
"""

import math
import tomllib
from collections.abc import Mapping
from fnmatch import fnmatchcase
from functools import cache
from typing import Any

import pandas as pd

from paper_lib import claims
from paper_lib.resources import JUDGEMENTS

INDEPENDENT = "independent"
STANDS, IN_PART, FALLS = "stands", "stands in part", "does not stand"
NOT_TESTABLE = "not testable"
COLUMNS = ["finding", "says", "verdict", "why", "control"]


@cache
def judgements() -> dict[str, Any]:
    return tomllib.loads(JUDGEMENTS.read_text(encoding="utf-8"))


def of(notebook: str) -> dict[str, dict[str, str]]:
    """Its findings by name. The preprint borrows some of the journal version's."""
    entry = judgements().get(notebook, {})
    borrowed = (name.split(".") for name in entry.get("borrows", "").split())
    return entry.get("findings", {}) | {name: of(paper)[name] for paper, name in borrowed}


def labelled(notebook: str, table: pd.DataFrame) -> pd.DataFrame:
    """A scorecard with its `claims.LABELS`. A claim of a user's own gets none."""
    entry = judgements().get(notebook, {})

    def first(patterns: Mapping[str, str], id: str) -> str:
        return next((label for label, text in patterns.items() if _place(id, text) < math.inf), "")

    bearing = {name: finding.get("claims", "") for name, finding in of(notebook).items()}
    rows = []
    for id, status in zip(table.id, table.status, strict=True):
        evidence = first(entry.get("evidence", {}), id)
        fixed = first({"before": entry.get("before", ""), "after": "*"}, id) if evidence else ""
        cause = first(entry.get("cause", {}), id) if status in claims.MISSES else ""
        rows.append((first(bearing, id), evidence, fixed, cause))
    return table[claims.COLUMNS].join(pd.DataFrame(rows, table.index, claims.LABELS))


def verdicts(notebook: str, table: pd.DataFrame) -> pd.DataFrame:
    """A row for each finding. `table` is labelled; one from before the labels gives no rows."""
    rows, borrows = [], "borrows" in judgements().get(notebook, {})
    for name, finding in of(notebook).items() if table.evidence.ne("").any() else ():
        tests = table[(table.finding == name) & (table.status != "not_comparable")]
        # A row that is not independent may count against a finding, but never for it.
        tests = tests[(tests.evidence == INDEPENDENT) | (tests.status == "differs") | borrows]
        why = finding.get("untested", "This run has no test of it at the paper's parameters.")
        verdict = _verdict(tests, finding["claims"]) if len(tests) else (NOT_TESTABLE, why)
        rows.append((name, finding["says"], *verdict, finding.get("control", "")))
    return pd.DataFrame(rows, columns=COLUMNS).set_index("finding")


def independent(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """`claims.summary` of the rows that are separate results."""
    return claims.summary({name: t[t.evidence == INDEPENDENT] for name, t in tables.items()})


def _verdict(tests: pd.DataFrame, patterns: str) -> tuple[str, str]:
    """The example is the first failure in the order of `patterns`, or else the first pass."""
    failed = tests[tests.status == "differs"]
    passed, shown = len(tests) - len(failed), failed if len(failed) else tests
    example = min(shown.itertuples(), key=lambda row: _place(row.id, patterns))
    paper = "" if example.paper in ("stated", example.ours) else f"; paper: {example.paper}"
    instance = f"{example.claim} ({example.ours}{paper})"
    if failed.empty:
        return STANDS, f"{passed} of {passed} tests pass, such as: {instance}"
    why = f"{len(failed)} of {len(tests)} tests fail{', such as' * (len(failed) > 1)}: {instance}"
    return IN_PART if passed else FALLS, why


def _place(id: str, patterns: str) -> float:
    """Which of some patterns is the first to fit. Infinite if none does."""
    return next((n for n, p in enumerate(patterns.split()) if fnmatchcase(id, p)), math.inf)
