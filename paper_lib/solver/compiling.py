"""Compile a kernel, and keep the result for next time if there is anywhere to keep it."""

from collections.abc import Callable
from typing import Any

from numba import njit


def kernel(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """`njit` for code that runs on threads. It divides by zero as NumPy does."""
    options |= {"nogil": True, "error_model": "numpy"}

    def decorate(function: Callable[..., Any]) -> Any:
        try:
            return njit(cache=True, **options)(function)
        except RuntimeError:  # Neither the install nor the user's cache folder can be written.
            return njit(**options)(function)

    return decorate
