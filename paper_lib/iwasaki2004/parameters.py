"""The study's parameters, and the check of each."""

from collections.abc import Callable
from functools import partial
from typing import Any

from paper_lib import checks
from paper_lib.files import textfile

ASSUMED = "assumed"
WIRINGS = (
    *("ccep", "ccep_all_rows", "ccep_once", "ccep_mean", "ccep_gap_mean", "ccep_doubled"),
    *("ccep_figures", "varshney"),
)


def _ratio(value: Any) -> float:
    """A number, or a fraction as the paper writes it."""
    top, slash, bottom = str(value).partition("/")
    if slash:
        top_part = checks.number("the top of g", top, 0, 1000)
        value = top_part / checks.number("the bottom of g", bottom, 0.001, 1000)
    return checks.number("g", value, 0, 100)


def _lesion_file(value: Any) -> Any:
    if textfile.is_instance(value, "pandas", "DataFrame"):
        return value
    if value == ASSUMED:
        return ASSUMED
    path = checks.path(value, f"lesions must be {ASSUMED!r} or a CSV file, not {value!r}")
    textfile.read_bytes(path)  # A missing file is refused before the model loads.
    from paper_lib.iwasaki2004 import criteria

    criteria.read_lesions(path)
    return str(path)


CHECKS: dict[str, Callable[[Any], Any]] = {
    "g": _ratio,
    "wiring": partial(checks.choice, "wiring", valid=WIRINGS),
    "lesions": _lesion_file,
    "p_excitatory": partial(checks.number, "p_excitatory", low=0, high=1),
    "q_active": partial(checks.number, "q_active", low=0, high=1),
    "r_active": partial(checks.number, "r_active", low=0, high=1),
    "gap_term": partial(checks.choice, "gap_term", valid=("simple", "refined")),
}
