"""The notebook has no model parameters: it fits them."""

from collections.abc import Callable
from typing import Any

CHECKS: dict[str, Callable[[Any], Any]] = {}
