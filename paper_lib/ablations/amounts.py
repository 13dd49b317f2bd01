"""The numbers in a cell: a mean, perhaps with its error, and perhaps with their units."""

import math
import re
from typing import NamedTuple

from paper_lib.ablations.headings import UNIT_OF
from paper_lib.files.tables import MARKS

_PLUS_MINUS = re.compile(
    r"\$?(?:Â?±|∓|\+ ?[/\\_]? ?[-−–—]|[-−] ?/ ?\+|\+_|\\pm|&plusmn;|&#177;"
    r"|plus[ /-]?(?:or )?minus)\$?"
)
_BRACKETED = re.compile(r"([^(\[]*\d[^(\[]*)[(\[] ?±? ?([\d.,][^)\]]*)[)\]](.*)")
_UNIT = re.compile(r"(?<=[\d.)\]]) ?(%|[A-Za-z]+)\.?$")


class Amount(NamedTuple):
    text: str
    unit: str


def is_pair(cell: str) -> bool:
    return len(split(cell[:200])) == 2


def split(cell: str) -> list[Amount]:
    """One amount, or a mean and its error. A unit at the end of the cell holds for both."""
    cell = _PLUS_MINUS.sub("±", cell).strip(f"{MARKS}$ ")
    if bracketed := _BRACKETED.fullmatch(cell):
        cell = "{}±{}{}".format(*bracketed.groups())
    mean, sign, error = cell.partition("±")
    if not mean.strip() or not sign:  # In a column of errors, each may start with the sign.
        return [_amount(error or mean)]
    first, second = _amount(mean), _amount(error)
    return [first._replace(unit=first.unit or second.unit), second]


def rough(text: str) -> float:
    """Good enough to tell what a column holds. NaN for what is no number."""
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan


def _amount(text: str) -> Amount:
    text = text.strip(f"{MARKS} ")
    found = _UNIT.search(text)
    unit = UNIT_OF.get(found[1].lower(), "") if found else ""
    return Amount((text[: found.start()] if found and unit else text).strip("()[] "), unit)
