"""The keyword `inject`: a steady current, a function of time, or a Series of currents by time."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from scipy import ndimage

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.jobs import progress
from paper_lib.locomotion.cells import INTERNEURONS, POOLS

Currents: TypeAlias = Mapping[str, float | Callable[[float], float] | pd.Series]
# From a state, through some times of which the first is now, under an input that is given by time.
Integrator: TypeAlias = Callable[
    [np.ndarray, np.ndarray, Callable[[float], np.ndarray]], np.ndarray
]

LARGEST_INPUT = 1000
MOST_CHANGES = 100_000  # in a Series; the integrator starts afresh at each
_PROBES_PER_STEP = 11  # at which we look for a pulse that the integrator could step over
_SERIES = "give a pandas Series of the current by time, such as pd.Series({2.0: 5, 2.3: 0})"


@dataclass(frozen=True, eq=False)
class Injection:
    """What is added to the input of some cells. Each of the three holds them by name."""

    cells: Sequence[str]
    numbers: dict[str, float] = field(default_factory=dict)
    functions: dict[str, Callable[[float], float]] = field(default_factory=dict)
    series: dict[str, pd.Series] = field(default_factory=dict)

    @property
    def targets(self) -> list[str]:
        """The cells that get a current."""
        given = {*self.numbers, *self.functions, *self.series}
        return [cell for cell in self.cells if cell in given]

    @property
    def varies(self) -> bool:
        return bool(self.functions or self.series)

    @property
    def steady(self) -> np.ndarray:
        """The numbers, in the order of `cells`."""
        return np.array([self.numbers.get(cell, 0.0) for cell in self.cells])

    def held(self, times: np.ndarray) -> np.ndarray:
        """The numbers and the Series, as [time, cell]. A Series is 0 until its first time."""
        found = np.tile(self.steady, (len(times), 1))
        for cell, series in self.series.items():
            changes_so_far = np.searchsorted(series.index, times, side="right")
            found[:, self.cells.index(cell)] = np.r_[0.0, series][changes_so_far]
        return found

    def of_functions(self, time: float) -> np.ndarray:
        """What the functions give at one time, in the order of `cells`."""
        found = np.zeros(len(self.cells))
        for cell, function in self.functions.items():
            found[self.cells.index(cell)] = function(time)
        return found

    def table(self, times: np.ndarray) -> pd.DataFrame:
        """All that is injected, with a column for each of `targets`."""
        total = pd.DataFrame(self.held(times), times, self.cells)
        for cell, function in self.functions.items():
            total[cell] = [function(time) for time in times]
        return total[self.targets]

    def changes(self, end: float) -> np.ndarray:
        """The times between 0 and `end` at which a Series gives a new value."""
        times = np.unique(np.concatenate([[], *(series.index for series in self.series.values())]))
        return times[(times > 0) & (times < end)]

    def with_changes(self, times: np.ndarray) -> np.ndarray:
        """`times` and the `changes` among them. A change takes the place of a time beside it."""
        changes = self.changes(times[-1])
        rounding = 1e-12 * times[-1]
        nearest = np.searchsorted(times, changes - rounding)
        same = (times[nearest] < changes + rounding) & (nearest > 0) & (nearest < len(times) - 1)
        return np.union1d(np.delete(times, nearest[same]), changes)

    def follow(
        self, integrate: Integrator, start: np.ndarray, times: np.ndarray, longest_step: float
    ) -> np.ndarray:
        """The state at each of `times`, which are from `with_changes`.

        No step of the integrator spans a change of a Series, so a Series is followed exactly.
        While there is a function, `integrate` must take no step beyond `longest_step`.
        """
        self._warn_of_what_is_missed(times[-1], longest_step)
        borders = [0, *np.searchsorted(times, self.changes(times[-1])), len(times) - 1]
        held = self.held(times)
        path = np.full((len(times), len(start)), np.nan)
        path[0] = start
        for first, last in progress.if_slow(list(pairwise(borders)), "Changes of the current"):
            if np.isnan(path[first]).any():  # A voltage has run away.
                break

            def current(time: float, level: np.ndarray = held[first]) -> np.ndarray:
                return level + self.of_functions(time)

            path[first : last + 1] = integrate(path[first], times[first : last + 1], current)
        return path

    def _warn_of_what_is_missed(self, end: float, longest_step: float) -> None:
        for cell, series in self.series.items():
            flowing = series.index[series != 0]
            if len(flowing) and flowing[0] >= end:
                checks.warn(
                    f"the input to {cell} changes nothing: it begins at time {flowing[0]:g}, "
                    f"and the time course ends at {end:g}; give a longer duration"
                )
        for cell, function in self.functions.items():
            probes = np.arange(0, end, longest_step / _PROBES_PER_STEP)
            narrow = _narrow_pulses(np.array([function(time) for time in probes]))
            if narrow.any():
                checks.warn(
                    f"near time {probes[narrow.argmax()]:.4g} the input to {cell} has a pulse so "
                    f"short that the integrator may step over it; {_SERIES}"
                )


def injection(
    inject: object, cells: Sequence[str], absent: Collection[str], unit: str, in_time: bool
) -> Injection:
    """Check `inject`.

    Args:
        inject: as the reader gave it.
        cells: those of the model, in its order.
        absent: those that are removed from every worm.
        unit: of the model's inputs.
        in_time: whether a current may vary.
    """
    inject = {} if inject is None else inject
    if not isinstance(inject, Mapping | pd.Series | pd.DataFrame):
        raise InputError(f"inject must give cells their input, as {{'AVB': 1.0}}, not {inject!r}")
    found = Injection(cells)
    for name, current in inject.items():
        if str(name).upper() == "ASH":
            raise InputError(
                "both models hold ASH at a fixed voltage, which no current can move; "
                "set kappa (2013) or c_ash (2017)"
            )
        cell = checks.name("cell to inject", name, INTERNEURONS + POOLS)
        if cell in found.targets:
            raise InputError(f"inject names {cell} twice; name it once")
        is_series = isinstance(current, pd.Series | Mapping)
        if (is_series or callable(current)) and not in_time:
            raise InputError(
                f"the input to {cell} varies in time, and has no steady state; "
                "give a number, or use time_course"
            )
        if is_series:
            found.series[cell] = _checked_series(cell, current, unit)
        elif callable(current):
            checks.function(f"the input to {cell}", current, "t")
            found.functions[cell] = _checked_function(cell, current, unit)
        elif isinstance(current, list | tuple) or np.ndim(current) > 0:
            raise InputError(f"the input to {cell} has values but no times for them; {_SERIES}")
        else:
            found.numbers[cell] = _amount(f"the input to {cell}", current, unit)
        if cell in absent:
            checks.warn(
                f"the input to {cell} changes nothing: {cell} is removed from every worm that "
                "you chose; choose an ablation that keeps it, such as 'WT'"
            )
    return found


def _amount(what: str, value: Any, unit: str) -> float:
    return checks.number(what, value, -LARGEST_INPUT, LARGEST_INPUT, unit)


def _amount_at(cell: str, time: float, value: Any, unit: str) -> float:
    if isinstance(value, bool):  # as from `lambda t: t > 5`
        value = int(value)
    return _amount(f"the input to {cell} at time {time:g}", value, unit)


def _checked_function(
    cell: str, current: Callable[[float], Any], unit: str
) -> Callable[[float], float]:
    def amount(time: float) -> float:
        value = _amount_at(cell, time, current(time), unit)
        # An adaptive integrator would shorten its steps for ever, to follow fresh noise.
        if _amount_at(cell, time, current(time), unit) != value:
            raise InputError(
                f"the function for {cell} gives two values at time {time:g}, so no integrator "
                f"can follow it; draw any noise beforehand, and {_SERIES}"
            )
        return value

    return amount


def _checked_series(cell: str, current: Any, unit: str) -> pd.Series:
    if not 1 <= len(current) <= MOST_CHANGES:
        raise InputError(
            f"the input to {cell} has {len(current):,} values, and may have 1 to "
            f"{MOST_CHANGES:,}; give just the times at which it changes"
        )
    by_time = {}
    for key, value in current.items():
        time = checks.number(f"a time in the input to {cell}", key, 0, 1e9)
        if time in by_time:
            raise InputError(
                f"the input to {cell} has time {time:g} twice; give each time once, with the "
                "current that flows from then on"
            )
        by_time[time] = _amount_at(cell, time, value, unit)
    series = pd.Series(by_time).sort_index()
    return series[series != series.shift()]  # A value that repeats is no change.


def _narrow_pulses(values: np.ndarray) -> np.ndarray:
    """Where the values jump, and come most of the way back, within one step of the integrator."""
    nearby = 3 * _PROBES_PER_STEP
    padded = np.pad(values, nearby, "edge")  # so that a step at either end is no pulse
    peaks = padded - ndimage.grey_opening(padded, _PROBES_PER_STEP)
    dips = ndimage.grey_closing(padded, _PROBES_PER_STEP) - padded
    range_nearby = ndimage.morphological_gradient(padded, nearby)
    rounding = 1e-6 * abs(values).max()
    narrow = np.maximum(peaks, dips) > range_nearby / 2 + rounding
    return narrow[nearby:-nearby]
