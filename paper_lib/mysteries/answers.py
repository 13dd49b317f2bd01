"""Read what a student has typed as an answer, without running any of their code.

An answer that is computed during grading could be computed from the key, and would be lost in a
crash. So only a plain value counts, and it is read from the cells' text.
"""

import ast
import json
import re
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from paper_lib import checks
from paper_lib.checks import InputError

# NumPy prints the members of a list or a dict so, and students paste what it prints.
_NUMPY_SCALAR = re.compile(r"\bnp\.(?:float\d+|int\d+|str_)\(")


def sources(notebook: Path) -> list[str]:
    """The text of each code cell."""
    try:
        cells = json.loads(notebook.read_bytes())["cells"]
        return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{notebook} is not a notebook; ask for the .ipynb file again") from None


def typed(cells: Iterable[str], name: str) -> Any:
    """The value in the last `name = value` of these cells."""
    values = [
        statement.value
        for cell in cells
        if name in cell
        for statement in _statements(cell)
        if isinstance(statement, ast.Assign) and ast.unparse(statement.targets[0]) == name
    ]
    try:
        value = ast.literal_eval(values[-1]) if values else ...
    except (ValueError, TypeError):
        raise InputError(
            f"{name} is computed, and would get no marks; print its value and type that in"
        ) from None
    if value is ...:
        raise InputError(f"{name} is not answered yet; put your answer in place of the dots")
    return value


def _statements(cell: str) -> list[ast.stmt]:
    python = re.sub(r"(?m)^[%!].*", "", cell)  # IPython's own lines
    try:
        return ast.parse(_NUMPY_SCALAR.sub("(", python)).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []


def check_form(
    history: Iterable[str],
    name: str,
    *,
    keys: Collection[str] = (),
    count: int = 0,
    choices: Collection[Any] = (),
) -> None:
    """Print whether an answer can be marked. It cannot tell whether the answer is right.

    The answer is a dict with these `keys`, or else a list of `count` items. Its values are among
    `choices`, or else are numbers. `history` is IPython's `In`.
    """
    try:
        answer = typed(history, name)
        for value in _of_dict(answer, keys) if keys else _of_list(answer, count):
            if not choices and not _is_number(value):
                raise InputError(f"{value!r} is not a number; type one, without quotes")
            if choices and not any(agrees(value, choice) for choice in choices):
                nearest = checks.nearest(value, map(repr, choices))
                raise InputError(f"{value!r} is not one of the choices; did you mean {nearest}?")
    except InputError as error:
        print(f"Not ready: {error}")
    else:
        print(f"{name} has the right form. That does not say whether it is right.")


def _of_dict(answer: Any, keys: Collection[str]) -> Iterable[Any]:
    if not isinstance(answer, dict) or not agrees(list(answer), list(keys)):
        raise InputError(f"give a dict, as in {{{', '.join(f'{key!r}: ...' for key in keys)}}}")
    return answer.values()


def _of_list(answer: Any, count: int) -> Iterable[Any]:
    listed = isinstance(answer, list | tuple | set)
    if not listed or not len(answer) == len({*map(_spelling, answer)}) == count:
        raise InputError(f"give a list of {count} different names, each in quotes")
    return answer


def agrees(answer: Any, truth: Any, tolerance: float = 0) -> bool:
    """Order, letter case and spaces do not matter. A list holds names."""
    if isinstance(truth, dict):
        if not isinstance(answer, dict) or not agrees(list(answer), list(truth)):
            return False
        given = {_spelling(key): value for key, value in answer.items()}
        return all(agrees(given[_spelling(key)], truth[key], tolerance) for key in truth)
    if isinstance(truth, list):
        listed = isinstance(answer, list | tuple | set)
        return listed and sorted(map(_spelling, answer)) == sorted(map(_spelling, truth))
    if isinstance(truth, str):
        return _spelling(answer) == _spelling(truth)
    return _is_number(answer) and truth - tolerance <= answer <= truth + tolerance


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float)


def _spelling(name: Any) -> str:
    """A gap junction, which has two dashes, is the same from either end."""
    return "--".join(sorted("".join(str(name).split()).casefold().split("--")))
