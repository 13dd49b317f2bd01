"""A time course of either model, as a table that knows its units."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from paper_lib import checks

INJECTED = "inject_"  # before a cell's name, in the column of what it was given


class Units(NamedTuple):
    """The two models differ in all three. A blank is a unit that is not known."""

    time: str = ""
    voltage: str = "voltage"  # what its mV are of
    current: str = ""


def table(voltages: pd.DataFrame, injected: pd.DataFrame, units: Units) -> pd.DataFrame:
    """Both, side by side. pandas hands `attrs` on to any rows or columns that are picked."""
    course = voltages.join(injected.add_prefix(INJECTED)).rename_axis("time")
    course.attrs["units"] = units._asdict()
    return course


def units_of(course: pd.DataFrame) -> Units:
    return Units(**course.attrs.get("units", {}))


def check_steady(state: np.ndarray, settled: bool) -> None:
    """For `from_steady_state`, where a circuit may have none."""
    if np.isnan(state).any():
        raise checks.InputError(
            "a voltage of this circuit runs away, so it has no steady state; "
            "leave from_steady_state out to watch that"
        )
    if not settled:
        checks.warn(
            "this circuit never comes to rest, so it has no steady state; "
            "the time course starts from its time average"
        )
