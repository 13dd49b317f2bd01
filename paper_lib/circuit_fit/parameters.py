"""The keywords that the public function and the notebook share, each checked by itself."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.connectome.names import tidy
from paper_lib.connectome.parameters import check_dataset
from paper_lib.files import textfile
from paper_lib.files.resources import PUBLISHED, TEMPLATES

EXAMPLE, NONE = "example", "none"
NEURON, CONNECTION = "neuron", "connection"
EXAMPLE_CONNECTOME = TEMPLATES / "connectome.csv"
SHIPPED_ABLATIONS = {
    EXAMPLE: TEMPLATES / "ablations.csv",
    "rakowski2013": PUBLISHED / "rakowski2013_ablations.csv",
}


def _dataset(value: Any) -> str:
    return EXAMPLE if value == EXAMPLE else check_dataset(value)


def _names(what: str, value: Any) -> tuple[str, ...]:
    """In the order given, from a sequence or from text such as "AVA+AVB"."""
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


CHECKS: dict[str, Callable[[Any], Any]] = {
    "dataset": _dataset,
    "neurons": partial(_names, "neurons"),
    "forward": partial(_names, "forward"),
    "backward": partial(_names, "backward"),
    "ablations": _ablation_file,
    "sensor": _sensor,
    "signs": partial(checks.choice, "signs", valid=(NEURON, CONNECTION)),
    "cutoff": partial(checks.number, "cutoff", low=0, high=10, unit="synapses"),
}
