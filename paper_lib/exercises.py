"""Check a student's answer to a coding exercise. A check prints, and never stops a notebook."""

import inspect
import os
import sys
import traceback
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

CORRECT, UNWRITTEN = "Correct.", "Not written yet."
NO_RESULT = "Your function gave back nothing."
_ADD_A_RETURN = "End it with a line that starts with `return`. Printing a result is not enough."
_SOMETHING_IS_NONE = (
    "Something here is None. A function gives that if it has no `return`, and so do methods "
    "that work in place, such as `.sort()` and `.append()`."
)
_MAKE_A_NEW_ARRAY = "`x += y` changes x itself, which is still needed. Write `new = x + y`."
_MAKE_IT_AN_ARRAY = "Later cells need a NumPy array. Put `np.array(...)` around what you return."

_passed: set[str] = set()  # the names of the functions that were right at their last check


def check(
    attempt: Callable[[], Any],
    expected: Any,
    hint: str,
    mistakes: Mapping[str, Any] | None = None,
    tolerance: float = 1e-6,
    *,
    name: str = "",
    needs: Sequence[str] = (),
) -> None:
    """Say whether an exercise's answer is right, or give a hint.

    Args:
        attempt: a function that returns the student's numbers.
        expected: the right numbers.
        hint: for any wrong answer.
        mistakes: by a more pointed hint, the wrong answer that calls for it.
        tolerance: how far a number may be off.
        name: of the student's function, by which `solved` knows it. Its stub must end in `return`.
        needs: the names of the student's earlier functions that this one calls.
    """
    if lacking := [earlier for earlier in needs if earlier not in _passed]:
        verdict = f"This builds on your `{lacking[0]}`.\nHint: Get that check to pass first."
    else:
        verdict = _verdict(attempt, expected, hint, mistakes or {}, tolerance, bool(name))
        if verdict != CORRECT and _has_a_blank(attempt, name):
            verdict = _unwritten(hint)
    if verdict == CORRECT:
        _passed.add(name)
    else:
        _passed.discard(name)
    # nbgrader's Validate passes a cell unless it writes to stderr.
    failing = verdict != CORRECT and os.environ.get("NBGRADER_VALIDATING")
    print(verdict, file=sys.stderr if failing else None)


def solved(*names: str) -> bool:
    """Whether these functions of the student's have passed their checks. If not, it says so.

    A cell that uses them starts with `if exercises.solved(...):`, so that Run All never stops.

    Args:
        *names: as they were given to `check`.
    """
    lacking = [f"`{name}`" for name in names if name not in _passed]
    if lacking:
        print(
            f"Nothing to show yet: this cell uses your {', '.join(lacking)}.\n"
            f"Run it again once the check of {'each' if lacking[1:] else 'that'} has passed."
        )
    return not lacking


def read_only(values: ArrayLike) -> NDArray[np.float64]:
    """An array for a check to pass to a student's function, which must not change it.

    Args:
        values: its numbers.
    """
    array = np.array(values, dtype=float)
    array.flags.writeable = False
    return array


def not_a_list(answer: Any) -> Any:
    """A student's result, for a check whose later cells need an array. The check refuses a list.

    Args:
        answer: what the student's function returned.
    """
    if isinstance(answer, list | tuple):
        raise _ListError
    return answer


class _ListError(Exception):
    """A student's function returned a list in place of an array."""


def _has_a_blank(attempt: Callable[[], Any], name: str) -> bool:
    """Whether the student's function still has dots in it. They may raise no error at all."""
    function = getattr(attempt, "__globals__", {}).get(name)
    if not inspect.isfunction(function):
        return False
    return any(constant is ... for constant in function.__code__.co_consts)


def _unwritten(hint: str) -> str:
    return f"{UNWRITTEN} Replace each ... with your code, and run that cell.\nHint: {hint}"


def _met_a_blank(error: Exception) -> bool:
    """Whether the code that failed still had dots in it. Python calls them an ellipsis."""
    for frame, _ in traceback.walk_tb(error.__traceback__):
        if any(value is ... for value in frame.f_locals.values()):
            return True
    return "'ellipsis'" in str(error)


def _verdict(
    attempt: Callable[[], Any],
    expected: Any,
    hint: str,
    mistakes: Mapping[str, Any],
    tolerance: float,
    stub_returns: bool,
) -> str:
    if stub_returns:
        no_result = f"{NO_RESULT}\nHint: {_ADD_A_RETURN}"
    else:  # A stub that is nothing but dots gives None too.
        no_result = f"{UNWRITTEN} Replace the dots, and return the result.\nHint: {hint}"

    try:
        answer = attempt()
    except _ListError:
        return f"Not yet. It returns a list.\nHint: {_MAKE_IT_AN_ARRAY}"
    except Exception as error:
        if _met_a_blank(error):
            return _unwritten(hint)
        if "read-only" in str(error):
            return f"Not yet. It changes an array that it was given.\nHint: {_MAKE_A_NEW_ARRAY}"
        raised = f"Your code raised {type(error).__name__}: {error}"
        if stub_returns and "NoneType" in str(error):
            return f"{raised}\nHint: {_SOMETHING_IS_NONE}"
        return f"{raised}\nHint: {hint}"

    try:
        parts = np.array(answer, dtype=object).ravel()
        if any(part is ... for part in parts):
            return _unwritten(hint)
        if any(part is None for part in parts):
            return no_result
        numbers = np.asarray(answer, float)
    except (TypeError, ValueError):
        return f"Return numbers, not this {type(answer).__name__}.\nHint: {hint}"

    def equals(other: Any) -> bool:
        same_shape = numbers.shape == np.shape(other)
        return same_shape and np.allclose(numbers, np.asarray(other, float), 0, tolerance, True)

    if equals(expected):
        return CORRECT
    pointed = next((text for text, wrong in mistakes.items() if equals(wrong)), hint)
    wanted = np.shape(expected)
    if wanted == () and numbers.shape != wanted:
        return f"Not yet. It gives an array, and should give one number.\nHint: {pointed}"
    if numbers.shape != wanted:
        return (
            f"Not yet. It has the shape {numbers.shape}, and should have {wanted}.\nHint: {pointed}"
        )
    return f"Not yet.\nHint: {pointed}"
