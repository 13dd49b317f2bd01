"""The study's parameters, and the check of each."""

import re
from collections.abc import Callable, Collection
from functools import partial
from typing import Any

from paper_lib import checks, locomotion
from paper_lib.locomotion.cells import contacts

# The paper prints no data of its own, so to follow it as printed is to use the corrected data.
VARIANTS = ("as_run", "corrected", "as_printed")
NONE, ALL = "none", "all"
# The ways to write a sign that could not also be a yes or a no.
_EXCITES = {"+": True, "+1": True, "-": False, "−": False, "-1": False, "-1.0": False}

_LINKED = {(pre, post) for pre, post, kind, count in contacts() if kind == "chemical" and count}
CONNECTIONS = tuple(
    f"{pre}->{post}"
    for pre in locomotion.NEURONS
    for post in locomotion.NEURONS + locomotion.POOLS
    if (pre, post) in _LINKED
)


def chosen(what: str, valid: Collection[str], value: object) -> tuple[str, ...]:
    if isinstance(value, str):
        if value.strip().lower() in (NONE, ALL):
            return tuple(valid) if value.strip().lower() == ALL else ()
        value = re.sub(r"\s*(->|→)\s*", "->", value)
    return checks.names(what, value, valid)


def excitatory(connections: Collection[str], value: Any) -> tuple[str, ...]:
    """Those that are named. In a mapping, those with +1 or True, and not with -1, 0 or False."""
    if checks.has_a_value_by_name(value):
        value = {name: _EXCITES.get(str(sign), sign) for name, sign in value.items()}
    if from_pool := re.search(r"\bE[fb] *->", str(value), re.IGNORECASE):
        raise checks.InputError(
            f"a pool's own synapses always excite; leave {from_pool[0]}... out of excitatory"
        )
    return chosen("connection", connections, value)


def _inhibited_inputs(value: Any) -> tuple[str, ...]:
    """In a mapping, those with -1 or True. Alone, a 1 could be a positive input or a "yes"."""
    if checks.has_a_value_by_name(value):
        spelt = {str(one) for _, one in value.items()}
        if spelt & _EXCITES.keys():
            value = {name: checks.sign(name, sign) < 0 for name, sign in value.items()}
        elif not spelt <= {"True", "False"}:
            raise checks.InputError(
                f"in inhibited_inputs={dict(value)!r}, a value could be an input's sign or say "
                "whether it is inhibited; list just the neurons whose input is negative, as ['AVA']"
            )
    return chosen("inhibited_inputs neuron", locomotion.INTERNEURONS, value)


CHECKS: dict[str, Callable[[Any], Any]] = {
    "variant": partial(checks.choice, "variant", valid=VARIANTS),
    "q_s": partial(checks.number, "q_s", low=0, high=2, unit="mS/cm²"),
    "q_e": partial(checks.number, "q_e", low=0, high=2, unit="mS/cm²"),
    "x0": partial(checks.number, "x0", low=0, high=20, unit="µA/cm²"),
    "c_ash": partial(checks.number, "c_ash", low=-2, high=4),
    "f_ash": partial(checks.number, "f_ash", low=-2, high=2),
    "eta": partial(checks.number, "eta", low=0.001, high=100, unit="mV"),
    "excitatory": partial(excitatory, CONNECTIONS),
    "inhibited_inputs": _inhibited_inputs,
    "cutoff": partial(checks.number, "cutoff", low=0, high=10, unit="synapses"),
}
