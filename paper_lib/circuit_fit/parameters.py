"""The keywords that the public function and the notebook share, each checked by itself."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.connectome.names import tidy
from paper_lib.connectome.parameters import find_dataset
from paper_lib.files import choices, textfile
from paper_lib.files.resources import PUBLISHED, TEMPLATES

EXAMPLE, NONE = "example", "none"
NEURON, CONNECTION = "neuron", "connection"
EXAMPLE_CONNECTOME = TEMPLATES / "connectome.csv"
SHIPPED_ABLATIONS = {
    EXAMPLE: TEMPLATES / "ablations.csv",
    "rakowski2013": PUBLISHED / "rakowski2013_ablations.csv",
}


def _dataset(value: Any) -> str:
    """It is read later, with `where`, `ignore` and `columns` in view."""
    return EXAMPLE if value == EXAMPLE else find_dataset(value)


def _pairs(what: str, value: Any) -> str | dict[str, Any]:
    return checks.pairs(what, value) or NONE


def _names(what: str, value: Any) -> tuple[str, ...]:
    """In the order given, from a sequence or from text such as "AVA+AVB"."""
    value = checks.ticked(what, value)
    if isinstance(value, str) or not isinstance(value, Iterable):
        value = checks.words("" if value is None else str(value))
    names = tuple(tidy(str(name).removesuffix("*")) for name in value)
    if not names or not all(names):
        raise InputError(f"{what} must name classes or cells, such as 'AVA+AVB', and is blank")
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"{what} names {twice[0]} twice; name it once")
    return names


def _sensor(value: Any) -> str:
    if value in (None, "", (), []) or str(value).strip().lower() == NONE:
        return NONE
    first, *others = _names("sensor", value)
    if others:
        raise InputError(f"sensor must be one of the neurons, or {NONE}, not {value!r}; keep one")
    return first


def _ablation_file(value: Any) -> str:
    if isinstance(value, str) and value in SHIPPED_ABLATIONS:
        return value
    shipped = ", ".join(SHIPPED_ABLATIONS)
    path = checks.path(value, f"ablations must be a file or one of {shipped}, not {value!r}")
    textfile.sheets(path)
    return str(path)


def probabilities(value: Any) -> dict[str, float]:
    """By sign, from a mapping or from text such as "AVA=0.1+AVB->AVA=0.05"."""
    if hasattr(value, "items"):
        pairs = list(value.items())
    elif value is None or str(value).strip().lower() in ("", NONE):
        pairs = []
    else:
        pairs = [part.split("=") for part in re.split(r"[+;]|,(?!\d)", str(value))]
    if any(len(pair) != 2 for pair in pairs):
        raise InputError(
            f"prior must give signs their chance to excite, as in 'AVA=0.1+AVB=0.8', not {value!r}"
        )
    names = ["->".join(map(tidy, re.split("->|→", str(name)))) for name, _ in pairs]
    if len({name.upper() for name in names}) < len(names):
        raise InputError("prior names a sign twice; name each once")
    chances = (chance for _, chance in pairs)
    return {
        name: checks.number(f"the prior of {name}", chance, 0, 1)
        for name, chance in zip(names, chances, strict=True)
    }


def _prior(value: Any) -> str:
    return "+".join(f"{name}={p}" for name, p in probabilities(value).items()) or NONE


CHECKS: dict[str, Callable[[Any], Any]] = {
    "dataset": _dataset,
    "neurons": partial(_names, "neurons"),
    "forward": partial(_names, "forward"),
    "backward": partial(_names, "backward"),
    "ablations": _ablation_file,
    "sensor": _sensor,
    "signs": partial(checks.choice, "signs", valid=(NEURON, CONNECTION)),
    "cutoff": partial(checks.number, "cutoff", low=0, high=10, unit="synapses"),
    "prior": _prior,
    "where": partial(_pairs, "where"),
    "ignore": lambda value: list(choices.headings(value)) or NONE,
    "columns": partial(_pairs, "columns"),
}
