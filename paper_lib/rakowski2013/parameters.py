"""The study's parameters, and the check of each."""

from collections.abc import Callable
from functools import partial
from typing import Any

from paper_lib import checks, locomotion

VARIANTS = ("as_run", "as_printed", "corrected")
NO_STRONG_INPUT = "none"


def _strong_input(value: object) -> tuple[str, ...]:
    if isinstance(value, str) and value.lower() == NO_STRONG_INPUT:
        return ()
    return checks.names("strong_input neuron", value, locomotion.INTERNEURONS)


CHECKS: dict[str, Callable[[Any], Any]] = {
    "variant": partial(checks.choice, "variant", valid=VARIANTS),
    "sigma": partial(checks.number, "sigma", low=0, high=100, unit="mV"),
    "kappa": partial(checks.number, "kappa", low=0, high=2),
    "q_s": partial(checks.number, "q_s", low=0, high=2, unit="nS"),
    "q_e": partial(checks.number, "q_e", low=0, high=2, unit="nS"),
    "eta": partial(checks.number, "eta", low=0.001, high=100, unit="mV"),
    "strong_input": _strong_input,
    "theta": partial(checks.number, "theta", low=0, high=200, unit="mV"),
}
