"""The numbers in a cell: a mean, perhaps with its error, and perhaps with their units."""

import math
import re
from typing import NamedTuple

from paper_lib.ablations.headings import UNIT_OF
from paper_lib.files.tables import MARKS

_PLUS_MINUS = re.compile(
    r"\$?(?:Â?±|∓|\+ ?[/\\_]? ?[-−–—‐]|[-−] ?/? ?\+|\+_|\\pm| pm |&plusmn;|&#177;"
    r"|plus[ /-]?(?:or )?minus)\$?"
)
_BRACKETED = re.compile(r"([^(\[±]*\d[^(\[±]*)[(\[] ?±? ?([\d.,][^)\]]*)[)\]](.*)")
_UNIT = re.compile(r"(?<=[\d.)\]]) ?(%|[^\W\d]+)\.?$")
_SIZE = re.compile(r"[,; ]*[(\[]?\b[nN] ?= ?(\d{1,6})[)\]]?|(?<=[\d%s]) \((\d{1,3})\)$")
_SPREAD = r"(?i:s\.?e\.?m?|s\.?d)\b\.?"
# The error's kind, before or after it, and letters that mark a test's result.
_ASIDES = re.compile(
    rf"(?<=[(\[]){_SPREAD}[ =:]*(?=[\d.])| \(?{_SPREAD}\)?$|(?<=\d) ?\(?(?:[a-d]+|n\.?s\.?|#+)\)?$"
)


class Amount(NamedTuple):
    text: str
    unit: str


def is_pair(cell: str) -> bool:
    return len(split(cell[:200])) == 2


def split(cell: str) -> list[Amount]:
    """One amount, or a mean and its error. A unit at the end of the cell holds for both."""
    cell, _ = _bare(cell)
    if bracketed := _BRACKETED.fullmatch(cell):
        cell = "{}±{}{}".format(*bracketed.groups())
    mean, sign, error = cell.partition("±")
    if not mean.strip() or not sign:  # In a column of errors, each may start with the sign.
        return [_amount(error or mean)]
    first, second = _amount(mean), _amount(error)
    return [first._replace(unit=first.unit or second.unit), second]


def is_marked(cell: str) -> bool:
    """As in 0.10* or 0.10 (a)."""
    return any(mark in cell for mark in MARKS) or bool(_ASIDES.search(cell))


def size_in(cell: str) -> int | None:
    """The number of animals, as in 0.76 ± 0.15 (n = 25)."""
    return _bare(cell)[1]


def may_end_in_size(cell: str) -> bool:
    """In 8.98 (25) the bracket may hold an error, a number of animals, or the last digits' SD."""
    return bool(re.fullmatch(r"\d*[.,]\d+ ?[%a-z]* ?[(\[]\d+[)\]]", _bare(cell)[0]))


def rough(text: str) -> float:
    """Good enough to tell what a column holds. NaN for what is no number."""
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan


def _bare(cell: str) -> tuple[str, int | None]:
    """Only the amounts, with one spelling of ±; and the number of animals."""
    cell = _PLUS_MINUS.sub("±", cell).replace("·", ".").strip(f"{MARKS}$ ")
    size = None
    if (found := _SIZE.search(cell)) and (found[1] or "±" in cell):
        cell, size = cell.replace(found[0], ""), int(found[1] or found[2])
    return _ASIDES.sub("", cell), size


def _amount(text: str) -> Amount:
    text = text.strip(f"{MARKS} ")
    found = _UNIT.search(text)
    unit = UNIT_OF.get(found[1].lower(), "") if found else ""
    return Amount((text[: found.start()] if found and unit else text).strip("()[] "), unit)
