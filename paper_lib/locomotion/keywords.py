"""Which worms a reader asks either model about, and a row of `fit` in place of keywords."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.locomotion.cells import removed

# What a search is about. A row of its table holds all else that `predict` needs.
SUBJECT = ("dataset", "block", "contacts", "data")
_FITTED_WITH = "fitted_with"
_GIVE_A_ROW = "to use a row of fit, give it first and without **, as in predict(table.iloc[0])"
_MISPLACED = {
    **dict.fromkeys(["row", "signs", "ed", "sed"], _GIVE_A_ROW),
    "seed": "nothing in this function is random, so leave it out",
}


class Measured(NamedTuple):
    """The results that a model is scored against."""

    ablations: Mapping[str, Collection[str]]  # the neurons that each removes, by its label
    fractions: np.ndarray  # of the moving time that goes forward
    errors: np.ndarray

    @classmethod
    def of(cls, table: pd.DataFrame) -> "Measured":
        """From `forward_fraction` and `error`, by ablation."""
        ablations = {label: removed(label) for label in table.index}
        return cls(ablations, table.forward_fraction.to_numpy(), table.error.to_numpy())

    def beside(self, asked: Mapping[str, Collection[str]]) -> tuple[np.ndarray, np.ndarray]:
        """The fraction and the error of each ablation, or NaN if it was not measured."""
        row_of = {frozenset(gone): row for row, gone in enumerate(self.ablations.values())}
        unmeasured = len(self.ablations)
        rows = [row_of.get(frozenset(gone), unmeasured) for gone in asked.values()]
        return np.append(self.fractions, np.nan)[rows], np.append(self.errors, np.nan)[rows]


def ablations(labels: object) -> dict[str, tuple[str, ...]]:
    """The neurons that each label removes."""
    labels = checks.ticked("ablations", labels)
    if isinstance(labels, str) and not re.search("[,;]", labels):
        labels = [labels]
    if isinstance(labels, str) or not isinstance(labels, Iterable) or not (listed := list(labels)):
        raise InputError(f"ablations must be a list such as ['WT', 'AVA+AVB'], not {labels!r}")
    found: dict[str, tuple[str, ...]] = {}
    for label in listed:
        gone = removed(label)
        name = label if isinstance(label, str) else "+".join(gone) or "WT"
        if not checks.words(name):
            raise InputError("an ablation is blank; write 'WT' for the intact worm")
        if name in found:
            raise InputError(f"ablations names {name} twice; name it once")
        found[name] = gone
    return found


def always_removed(worms: Mapping[str, Collection[str]]) -> set[str]:
    """The neurons that every one of these ablations removes."""
    return set.intersection(*(set(gone) for gone in worms.values()))


def check_known(names: Iterable[str], known: Iterable[str]) -> None:
    """Refuse a keyword that neither the model nor `SUBJECT` has."""
    for name in names:
        if name in _MISPLACED:
            raise InputError(f"unknown keyword {name!r}; {_MISPLACED[name]}")
        checks.choice("keyword", name, [*known, *SUBJECT])


def remember_subject(table: pd.DataFrame, keywords: Mapping[str, Any]) -> None:
    """Note on a table of fits which of `SUBJECT` its search had, for `with_row` to look at."""
    table.attrs[_FITTED_WITH] = [name for name in SUBJECT if keywords.get(name) is not None]


def is_row(value: Any, column: str) -> bool:
    """Whether `value` comes from a table that has this column."""
    is_named = isinstance(value, Mapping | pd.Series | pd.DataFrame)
    return column in (value if is_named else getattr(value, "_fields", ()))


def with_row(row: Any, needed: Collection[str], keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The `needed` keywords from a row of `fit`, and then the reader's own, which win."""
    fitted_with = getattr(row, "attrs", {}).get(_FITTED_WITH, [])
    if isinstance(row, pd.DataFrame) and len(row) == 1:
        row = row.iloc[0]
    elif hasattr(row, "_asdict"):  # as from `itertuples`
        row = row._asdict()
    if not isinstance(row, Mapping | pd.Series):
        raise InputError(
            f"this {type(row).__name__} is not one row of what fit returned; "
            "the best row is table.iloc[0]"
        )
    if lacking := [name for name in needed if name not in row]:
        raise InputError(
            f"this row lacks {', '.join(lacking)}, so it is no whole row of fit; "
            "give what it has as keywords, with any others that went into it"
        )
    if forgotten := [name for name in fitted_with if name not in keywords]:
        checks.warn(
            f"this row was fitted with your own {' and '.join(forgotten)}, which it does not "
            f"carry, so the paper's will be used; give {'=, '.join(forgotten)}= here too"
        )
    return {name: row[name] for name in needed} | dict(keywords)


def given(**keywords: Any) -> dict[str, Any]:
    """Those that are not None."""
    return {name: value for name, value in keywords.items() if value is not None}
