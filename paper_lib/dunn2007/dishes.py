"""A reader's own world for the worms: a gradient, the places where they start, and a wall."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.dunn2007 import model
from paper_lib.dunn2007.arenas import Arena
from paper_lib.solver import portable

Gradient = Callable[[float, float], float]
FAR = 1000  # cm
REACH = model.STEPS * model.RUN_SPEED  # cm, the furthest that a worm of a search can get
MESH = 0.05  # cm, between the points of a `MappedDish`


@dataclass(frozen=True)
class Dish(Arena):
    """A round arena about (0, 0), whose input is any function of x and y."""

    gradient: Gradient

    @property
    def radius(self) -> float:
        return self.places[-1]

    def input(self, position: np.ndarray) -> np.ndarray:
        # One worm at a time: on arrays, a function with `if` or `norm` would fail or mislead.
        sensed = [self.gradient(x, y) for x, y in zip(position.real, position.imag, strict=True)]
        for z, u in zip(position, sensed, strict=True):
            if not (isinstance(u, float) and math.isfinite(u)):
                what = f"the gradient at ({z.real:g}, {z.imag:g})"
                checks.number(what, int(u) if isinstance(u, bool) else u, -1e300, 1e300)
        return np.array(sensed, float)


@dataclass(frozen=True, eq=False)
class MappedDish(Arena):
    """A `Dish` whose input is read off a map, since a search asks for it many millions of times."""

    corner: complex  # the place of the map's first point
    heights: np.ndarray  # the input, as [x, y]

    def input(self, position: np.ndarray) -> np.ndarray:
        """Linear in x and in y between the four nearest points."""
        x = (position.real - self.corner.real) * (1 / MESH)
        y = (position.imag - self.corner.imag) * (1 / MESH)
        column, row = x.astype(int), y.astype(int)
        across, up = x - column, y - row
        rows = self.heights.shape[1]
        first = column * rows + row
        take = self.heights.take
        left = (1 - up) * take(first) + up * take(first + 1)
        right = (1 - up) * take(first + rows) + up * take(first + rows + 1)
        return (1 - across) * left + across * right


def checked(gradient: Any, radius: object, starts: np.ndarray) -> Dish:
    """A `radius` of None is no wall."""
    wall = math.inf if radius is None else checks.number("radius", radius, 0.1, FAR, "cm")
    checks.function("gradient", gradient, "x", "y")
    furthest = starts[abs(starts).argmax()]
    if abs(furthest) > wall:
        raise InputError(
            f"the start ({furthest.real:g}, {furthest.imag:g}) lies outside the dish of radius "
            f"{wall:g} cm; give a start inside it"
        )
    return Dish((0, 0, wall), (0, 0, 0), True, gradient)


def mapped(dish: Dish, starts: np.ndarray) -> MappedDish:
    """A map of all that worms can reach from `starts` in a search."""
    axes = []
    for along in (starts.real, starts.imag):
        low = max(along.min() - REACH, -dish.radius)
        high = min(along.max() + REACH, dish.radius)
        axes.append(MESH * np.arange(math.floor(low / MESH) - 1, math.ceil(high / MESH) + 2))
    xs, ys = axes
    heights = []
    for x in xs:
        # The gradient need not be defined beyond the wall, so the wall's value stands there.
        inside, _ = dish.confine(x + 1j * ys, np.ones(len(ys), complex))
        heights.append(dish.input(inside))
    return MappedDish(dish.places, dish.inputs, True, complex(xs[0], ys[0]), np.array(heights))


def places(what: str, value: Any) -> np.ndarray:
    """x + iy, from a pair or from rows of them. Where x and y have names, the names decide."""
    if isinstance(value, list | tuple):
        value = [_by_name(what, row) for row in value]
    value = _by_name(what, value)
    rows = np.atleast_2d(np.array(value, object))
    if rows.ndim != 2 or rows.shape[1] != 2 or not len(rows):
        raise InputError(f"{what} must be x and y in cm, or a row of them for each worm: {value!r}")
    x_and_y = [checks.number(what, one, -FAR, FAR, "cm") for one in rows.ravel()]
    return np.array(x_and_y).view(complex)


def random_headings(rng: np.random.Generator, worms: int) -> np.ndarray:
    return portable.rotation(2 * np.pi * rng.random(worms))


def _by_name(what: str, table: Any) -> Any:
    """The entries called x and y, or such as "x (cm)" and "startY". Without those, all of them."""
    if not isinstance(table, Mapping | pd.Series | pd.DataFrame):
        return table
    labels = {str(label).lower(): label for label in table.keys()}  # noqa: SIM118
    x = ["x"] if "x" in labels else [name for name in labels if "x" in name and "y" not in name]
    y = ["y"] if "y" in labels else [name for name in labels if "y" in name and "x" not in name]
    if len(x) != 1 or len(y) != 1:
        if len(labels) == 2 and not all(map(checks.is_number, labels.values())):
            checks.warn(
                f"{what} has no x and y by name, so {' and '.join(labels)} are taken for them"
            )
        return table
    for name in (*x, *y):
        if re.search(r"[^a-z](mm|[uµμ]m|m|px|pixels?)\b", name):
            raise InputError(f"{what} has {labels[name]!r}, and must be in cm; convert it")
    return np.array([table[labels[name]] for name in (*x, *y)], object).T
