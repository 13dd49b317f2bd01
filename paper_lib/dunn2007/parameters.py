"""The notebook's own parameter."""

from collections.abc import Callable
from functools import partial
from typing import Any

from paper_lib import checks

START_DISTANCE = 2.5  # cm. The paper does not give it.

CHECKS: dict[str, Callable[[Any], Any]] = {
    "start_distance": partial(checks.number, "start_distance", low=0.5, high=14, unit="cm"),
}
