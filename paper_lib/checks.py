"""Checks on what users type. Each returns the value in its proper type, or says how to mend it."""

import ast
import difflib
import inspect
import math
import numbers
import os
import re
import sys
import warnings
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any


class InputError(ValueError):
    """Something the user can put right. The message is one line with the cause and the fix."""

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of a traceback through our code."""
        return f"{type(self).__name__}: {self}".split("\n")


def warn(message: str) -> None:
    """A warning that points at the user's own line, however deep in the package it arises."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("paper_lib."):
        frame = frame.f_back
        level += 1
    warnings.warn(message, stacklevel=level)


def nearest(word: object, valid: Iterable[str]) -> str:
    """The valid word that is spelt most like `word`."""
    typed = str(word).lower()
    return max(valid, key=lambda v: difflib.SequenceMatcher(None, typed, v.lower()).ratio())


def choice(what: str, value: object, valid: Collection[str]) -> str:
    if isinstance(value, str) and value in valid:
        return value
    raise InputError(
        f"unknown {what} {value!r}; did you mean {nearest(value, valid)!r}? "
        f"(choices: {', '.join(valid)})"
    )


def number(name: str, value: Any, low: float, high: float, unit: str = "") -> float:
    span = f"from {low:.10g} to {high:.10g} {unit}".rstrip()
    try:
        parsed = math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        parsed = math.nan
    if math.isnan(parsed):
        comma = re.fullmatch(r"-?\d+,\d+", str(value))
        hint = f"; did you mean {str(value).replace(',', '.')}?" if comma else ""
        raise InputError(f"{name} must be a number {span}, not {value!r}{hint}")
    if not low <= parsed <= high:
        raise InputError(
            f"{name} must be {span}, not {value}; "
            f"the nearest valid value is {min(max(parsed, low), high):.10g}"
        )
    return parsed


def integer(name: str, value: Any, low: int, high: int) -> int:
    parsed = number(name, value, low, high)
    if not parsed.is_integer():
        raise InputError(
            f"{name} must be a whole number, not {value}; "
            f"the nearest valid value is {round(parsed)}"
        )
    return int(parsed)


def flag(name: str, value: Any) -> bool:
    if str(value) not in ("True", "False", "0", "1") or isinstance(value, str):
        raise InputError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def function(name: str, value: Any, *arguments: str) -> None:
    try:
        inspect.signature(value).bind(*arguments)
    except ValueError:  # Some compiled functions have no signature to look at.
        pass
    except TypeError:
        example = f"lambda {', '.join(arguments)}: ..."
        raise InputError(f"{name} must be a function such as {example}, not {value!r}") from None


def counts(contacts: object, example: str) -> dict[str, float]:
    """The keyword `contacts`: a number of synapses or gap junctions, by contact."""
    if not hasattr(contacts, "items"):
        raise InputError(f"contacts must be like {example}, not {contacts!r}")
    return {
        contact: number(f"the count of {contact}", count, 0, 1000)
        for contact, count in contacts.items()
    }


def has_columns(table: Any, *columns: str) -> bool:
    return {*columns} <= {*getattr(table, "columns", ())} and len(table) > 0


def not_drawable(result: object, functions: str) -> InputError:
    return InputError(
        f"plot cannot draw this {type(result).__name__}; give it what {functions} returned, "
        "or a dictionary of such results by title"
    )


def path(value: Any, complaint: str) -> Path:
    """In full, because `paper-lib reproduce` runs the notebook in another folder."""
    if not isinstance(value, str | os.PathLike) or not str(value).strip() or "\0" in str(value):
        raise InputError(complaint)
    return Path(os.path.abspath(os.path.expanduser(value)))


def words(text: str) -> list[str]:
    """The names in "AVB+PVC". papermill passes a typed list as text, with brackets and quotes."""
    return re.findall(r"[^\s,;+\[\]()'\"]+", text)


def pairs(what: str, value: Any) -> dict[str, Any]:
    """From a mapping, from text such as "laser=yes; day=1", or from a list of such texts."""
    if isinstance(value, str) and value.strip().startswith("{"):  # as papermill passes a dict
        with suppress(ValueError, TypeError, SyntaxError):
            value = ast.literal_eval(value.strip())
    if isinstance(value, Mapping):
        return {str(key): one for key, one in value.items()}
    texts = [] if value is None else value if isinstance(value, list | tuple) else [value]
    parts = [part for text in texts for part in str(text).split(";")]
    split = [part.split("=", 1) for part in parts if part.strip().lower() not in ("", "none")]
    found = {pair[0].strip(): pair[-1].strip() for pair in split}
    if any(len(pair) < 2 for pair in split) or len(found) < len(split):
        raise InputError(f"{what} must give each name once, as in 'a=x; b=y', not {value!r}")
    return found


def ticked(what: str, value: Any) -> Any:
    """Of a mapping such as {"AVA": True, "AVB": False}, the true keys. Anything else as it is."""
    if not has_a_value_by_name(value):
        return value
    for key, answer in value.items():
        if not is_number(answer) or answer not in (0, 1):
            raise InputError(
                f"{what}: {key!r} has the value {answer!r}, which is neither True nor False; "
                "give a list of just the names that you mean"
            )
    return [key for key, answer in value.items() if answer]


def has_a_value_by_name(value: Any) -> bool:
    """A mapping, or a Series that has the names in its index and not in its values."""
    if getattr(value, "ndim", None) == 1 and hasattr(value, "items"):
        return all(isinstance(key, str) and is_number(one) for key, one in value.items())
    return isinstance(value, Mapping)


def is_number(value: object) -> bool:
    """A single one, from Python or NumPy. True and False count."""
    return isinstance(value, numbers.Real) or getattr(value, "shape", None) == ()


def names(what: str, value: Any, valid: Collection[str]) -> tuple[str, ...]:
    """Names in the order of `valid`, from a sequence or from text such as "AVB+PVC"."""
    if has_a_value_by_name(value):
        for key, _ in value.items():
            name(what, key, valid)  # A slip in a name that is marked False is a slip too.
        value = ticked(what, value)
    elif isinstance(value, str):
        value = words(value)
    elif value is None:
        value = ()
    elif isinstance(value, numbers.Number) or not isinstance(value, Iterable):
        value = (value,)
    given = {name(what, one, valid) for one in value}
    return tuple(one for one in valid if one in given)


def name(what: str, value: object, valid: Collection[str]) -> str:
    """One of `valid`, in whatever case it is typed."""
    spelling = {one.upper(): one for one in valid}
    return choice(what, spelling.get(str(value).strip().upper(), str(value).upper()), valid)


def by_name(what: str, values: Any, valid: Sequence[str]) -> dict[str, Any]:
    """In the order of `valid`: from a mapping of some of them, or from a value for each."""
    if hasattr(values, "items"):
        given = {name(f"name in {what}", key, valid): value for key, value in values.items()}
        if len(given) < len(values):
            raise InputError(f"{what} has a name twice; give each once")
        return {one: given[one] for one in valid if one in given}
    if getattr(values, "shape", None) == () or not isinstance(values, Iterable):
        values = [values]
    if len(listed := list(values)) != len(valid):
        raise InputError(
            f"{what} needs {len(valid)} values, one for each of {', '.join(valid)}, "
            f"and has {len(listed)}"
        )
    return dict(zip(valid, listed, strict=True))


def signs(what: str, values: Any, valid: Sequence[str]) -> dict[str, int]:
    """`by_name` for -1 and +1, which may also be text such as "--+"."""
    values = "".join(values.split()) if isinstance(values, str) else values
    return {one: sign(one, value) for one, value in by_name(what, values, valid).items()}


def sign(of: str, value: object) -> int:
    spelt = {"+": 1, "1": 1, "1.0": 1, "+1": 1, "-": -1, "−": -1, "-1": -1, "-1.0": -1}
    if str(value) not in spelt:
        raise InputError(f"the sign of {of} must be -1 or +1, not {value!r}")
    return spelt[str(value)]
