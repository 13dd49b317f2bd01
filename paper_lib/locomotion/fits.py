"""What the `fit` of both Rakowski studies share: held signs, and the rival that is a constant."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from paper_lib import checks
from paper_lib.locomotion import keywords

_EVERY_SIGN = {"inhibitory": -1, "excitatory": 1}


def held_signs(signs: object, names: Sequence[str]) -> dict[str, int]:
    """The keyword `signs`, as -1 or +1 for each of `names` that the search may not change."""
    is_spelt_out = isinstance(signs, str) and re.fullmatch(r"[-+− ]+", signs)  # as "--+----"
    if is_spelt_out or isinstance(signs, Mapping | pd.Series):
        return checks.signs("signs", signs, names)
    if not isinstance(signs, str):
        raise checks.InputError(
            f"signs must be 'free', 'inhibitory', 'excitatory', or some signs by name, as in "
            f"{{{names[0]!r}: -1}}, not {signs!r}"
        )
    if checks.choice("signs", signs, ["free", *_EVERY_SIGN]) == "free":
        return {}
    return dict.fromkeys(names, _EVERY_SIGN[signs])


def reported(
    table: pd.DataFrame, distance: str, constant: float, given: Mapping[str, Any]
) -> pd.DataFrame:
    """The fits, best first, each beside a constant's. The best is also printed.

    Args:
        table: a row for each fit.
        distance: its column to sort by, "ed" or "sed".
        constant: the same distance for the best single forward fraction.
        given: the search's keywords.
    """
    table = table.sort_values(distance, kind="stable", ignore_index=True)
    table.insert(table.columns.get_loc(distance) + 1, f"constant_{distance}", constant)
    keywords.remember_subject(table, given)
    print(
        f"The best fit has an {distance.upper()} of {table[distance][0]:.3f}. A constant, which "
        f"gives every ablation the same forward fraction, has {constant:.3f}.\n"
        "Other signs may fit nearly as well. For how sure each sign is, use "
        "circuit_fit.rank_signs."
    )
    return table
