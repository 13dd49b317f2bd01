"""Scorecards and verdicts as DataFrames. `rows` and `findings` do the work."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from paper_lib.claims import findings, rows


def read(path: Path) -> pd.DataFrame:
    return _table(rows.read(path))


def read_all(folder: Path) -> dict[str, pd.DataFrame]:
    return {name: _table(found) for name, found in rows.read_all(folder).items()}


def labelled(notebook: str, table: pd.DataFrame) -> pd.DataFrame:
    return _table(findings.labelled(notebook, table.to_dict("records")))


def verdicts(notebook: str, table: pd.DataFrame) -> pd.DataFrame:
    found = findings.verdicts(notebook, table.to_dict("records"))
    return pd.DataFrame(found, columns=findings.Verdict._fields).set_index("finding")


def summary(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The number of claims of each status, with a row for each notebook."""
    counts = [rows.counts(table.to_dict("records")) for table in tables.values()]
    return pd.DataFrame(counts, list(tables), rows.STATUSES)


def independent(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """`summary` of the rows that are separate results."""
    return summary({name: t[t.evidence == findings.INDEPENDENT] for name, t in tables.items()})


def _table(found: Sequence[rows.Row]) -> pd.DataFrame:
    return pd.DataFrame(found, columns=rows.COLUMNS + rows.LABELS)
