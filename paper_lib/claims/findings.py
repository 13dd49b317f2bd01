"""Whether each paper's conclusions stand, from the claims that bear on them.

Notebooks are named here by their output folders, such as "dunn2007".
"""

import math
import tomllib
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from functools import cache
from typing import Any, NamedTuple

from paper_lib.claims.rows import LABELS, MISSES, Row
from paper_lib.files.resources import JUDGEMENTS

INDEPENDENT = "independent"
STANDS, IN_PART, FALLS = "stands", "stands in part", "does not stand"
NOT_TESTABLE = "not testable"


class Verdict(NamedTuple):
    finding: str
    says: str
    verdict: str
    why: str
    control: str


@cache
def judgements() -> dict[str, Any]:
    return tomllib.loads(JUDGEMENTS.read_text(encoding="utf-8"))


def of(notebook: str) -> dict[str, dict[str, str]]:
    """Its findings by name. The preprint borrows some of the journal version's."""
    entry = judgements().get(notebook, {})
    borrowed = (name.split(".") for name in entry.get("borrows", "").split())
    return entry.get("findings", {}) | {name: of(paper)[name] for paper, name in borrowed}


def labelled(notebook: str, rows: Sequence[Row]) -> list[Row]:
    """A scorecard with its `LABELS`. A claim of a user's own gets none."""
    entry = judgements().get(notebook, {})
    bearing = {name: finding.get("claims", "") for name, finding in of(notebook).items()}

    def labels(row: Row) -> tuple[str, ...]:
        def first(patterns: Mapping[str, str]) -> str:
            fitting = (k for k, text in patterns.items() if _place(row["id"], text) < math.inf)
            return next(fitting, "")

        evidence = first(entry.get("evidence", {}))
        fixed = first({"before": entry.get("before", ""), "after": "*"}) if evidence else ""
        cause = first(entry.get("cause", {})) if row["status"] in MISSES else ""
        return first(bearing), evidence, fixed, cause

    return [{**row, **dict(zip(LABELS, labels(row), strict=True))} for row in rows]


def is_labelled(rows: Sequence[Row]) -> bool:
    return any(row["evidence"] for row in rows)


def verdicts(notebook: str, rows: Sequence[Row]) -> list[Verdict]:
    """One for each finding, or none if the `rows` are from before the labels."""
    found, borrows = [], "borrows" in judgements().get(notebook, {})
    for name, finding in of(notebook).items() if is_labelled(rows) else ():
        tests = [r for r in rows if r["finding"] == name and r["status"] != "not_comparable"]
        # A row that is not independent may count against a finding, but never for it.
        tests = [
            r for r in tests if r["evidence"] == INDEPENDENT or r["status"] == "differs" or borrows
        ]
        why = finding.get("untested", "This run has no test of it at the paper's parameters.")
        verdict = _verdict(tests, finding["claims"]) if tests else (NOT_TESTABLE, why)
        found.append(Verdict(name, finding["says"], *verdict, finding.get("control", "")))
    return found


def independent(rows: Sequence[Row]) -> list[Row]:
    """The rows that are separate results."""
    return [row for row in rows if row["evidence"] == INDEPENDENT]


def _verdict(tests: Sequence[Row], patterns: str) -> tuple[str, str]:
    """The example is the first failure in the order of `patterns`, or else the first pass."""
    failed = [row for row in tests if row["status"] == "differs"]
    passed = len(tests) - len(failed)
    example = min(failed or tests, key=lambda row: _place(row["id"], patterns))
    ours, paper = example["ours"], example["paper"]
    beside = "" if paper in ("stated", ours) else f"; paper: {paper}"
    instance = f"{example['claim']} ({ours}{beside})"
    if not failed:
        return STANDS, f"{passed} of {passed} tests pass, such as: {instance}"
    why = f"{len(failed)} of {len(tests)} tests fail{', such as' * (len(failed) > 1)}: {instance}"
    return IN_PART if passed else FALLS, why


def _place(id: str, patterns: str) -> float:
    """Which of some patterns is the first to fit. Infinite if none does."""
    return next((n for n, p in enumerate(patterns.split()) if fnmatchcase(id, p)), math.inf)
