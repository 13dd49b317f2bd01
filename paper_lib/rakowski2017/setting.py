"""The circuit, data and candidate that the study's parameters give."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from paper_lib import checks, locomotion
from paper_lib.ablations import scoring_data
from paper_lib.connectome import sections
from paper_lib.inference.problem import NUMBERS
from paper_lib.locomotion import NEURONS, edits
from paper_lib.locomotion.keywords import Measured, always_removed, check_known, with_row
from paper_lib.rakowski2017 import model, parameters
from paper_lib.rakowski2017.parameters import CHECKS, NONE, VARIANTS
from paper_lib.rakowski2017.problem import Problem
from paper_lib.wiring import Wiring

# Tables 2 and 3.
PUBLISHED: dict[str, Any] = {
    "variant": "as_run",
    "q_s": 0.039,
    "q_e": 0.042,
    "x0": 3.5,
    "c_ash": 0.5,
    "f_ash": -0.8,
    "eta": 2.0,
    "excitatory": (),
    "inhibited_inputs": ("AVA",),
    "cutoff": 0.75,
}


def circuit(wiring: Wiring) -> model.Circuit:
    return model.Circuit(wiring, sensor="ASH")


@cache
def problem(variant: str = "as_run", cutoff: float = 0.75) -> Problem:
    """The fit that the paper makes, without the connections of `cutoff` synapses or fewer."""
    data = locomotion.ablations()
    targets, errors = data.forward_fraction, data.error
    if checks.choice("variant", variant, VARIANTS) == "as_run":
        program = locomotion.program_targets().loc[data.index]
        targets, errors = program.forward_fraction, program.error_as_ordered_in_code
    return Problem(
        circuit(locomotion.wiring().above(cutoff)),
        {ablation: locomotion.removed(ablation) for ablation in data.index},
        targets.to_numpy(),
        errors.to_numpy(),
    )


@dataclass(frozen=True, eq=False)
class Setting:
    """One model, and the fit that scores it."""

    problem: Problem
    candidate: np.ndarray
    uncut: model.Circuit  # before the cut-off
    edited: tuple[str, ...] = ()  # the contacts that a reader has changed

    @property
    def measured(self) -> Measured:
        return Measured(self.problem.ablations, self.problem.targets, self.problem.errors)

    @property
    def nameable(self) -> list[str]:
        """The connections that a reader may give a sign: those cut off or blocked too."""
        edited = [name for name in self.edited if re.match(f"({'|'.join(NEURONS)})->", name)]
        return list(dict.fromkeys([*self.uncut.connections, *edited]))

    def warn_of_idle_signs(self, connections: Iterable[str]) -> None:
        for name in connections:
            if name in self.problem.circuit.connections:
                continue
            if count := self.uncut.wiring.count(name):
                reason = f"its count of {count:g} is not above the cut-off; lower cutoff"
            else:
                reason = "after your block or contacts, the circuit has no such connection"
            checks.warn(f"the sign of {name} changes nothing: {reason}")

    def warn_of_idle_edits(self, worms: Mapping[str, Collection[str]]) -> None:
        edits.warn_of_removed_cells(self.edited, always_removed(worms))

    @property
    def eq(self) -> model.Equations:
        return model.equations(self.problem.circuit, self.candidate[None])

    @property
    def values(self) -> dict[str, float]:
        return dict(zip(self.problem.circuit.unknowns, self.candidate.tolist(), strict=True))


def checked(keywords: Mapping[str, Any]) -> Setting:
    """The setting that `keywords` describe. What they leave out is at the published optimum."""
    check_known(keywords, CHECKS)
    # Which connections can excite is known only once the wiring is.
    rules = {name: check for name, check in CHECKS.items() if name != "excitatory"}
    values = PUBLISHED | {name: rules[name](keywords[name]) for name in rules if name in keywords}
    fit = problem(values["variant"], values["cutoff"])
    uncut = problem(values["variant"], 0).circuit
    counts: dict[str, float] = {}
    if any(keywords.get(name) is not None for name in ("dataset", "block", "contacts")):
        wiring, counts = sections.chosen(keywords, uncut.wiring, values["cutoff"])
        uncut = circuit(wiring)
        fit = replace(fit, circuit=circuit(wiring.above(values["cutoff"])))
    if keywords.get("data") is not None:
        ablations, targets, errors = scoring_data.measured(keywords["data"])
        fit = replace(fit, ablations=ablations, targets=targets, errors=errors)
    setting = Setting(fit, np.empty(0), uncut, tuple(counts))
    if "excitatory" in keywords:
        values["excitatory"] = parameters.excitatory(setting.nameable, keywords["excitatory"])
        if not {*values["excitatory"]} >= {*uncut.connections}:  # "all" asks for none by name.
            setting.warn_of_idle_signs(values["excitatory"])
    return replace(setting, candidate=candidate(fit.circuit, values))


def of_row(row: object, keywords: Mapping[str, Any]) -> Setting:
    """`checked`, with a row of `fit`, if there is one, in place of the published optimum."""
    return checked(keywords if row is None else with_row(row, CHECKS, keywords))


def candidate(circuit: model.Circuit, values: Mapping[str, Any]) -> np.ndarray:
    """The inverse of `keywords`. A connection that the circuit lacks has no sign to set."""
    inhibited, excitatory = (
        names.split("+") if isinstance(names, str) else names
        for names in (values["inhibited_inputs"], values["excitatory"])
    )
    inputs = np.where(np.isin(circuit.driven, inhibited), -1, 1)
    signs = np.where(np.isin(circuit.connections, excitatory), 1, -1)
    return np.r_[[float(values[name]) for name in model.RANGES], inputs, signs]


def keywords(circuit: model.Circuit, candidate: np.ndarray) -> dict[str, Any]:
    """A candidate as the keywords of `predict`, with its names joined by "+"."""
    inputs, signs = np.split(candidate[NUMBERS:], [len(circuit.driven)])
    return dict(zip(model.RANGES, candidate[:NUMBERS].tolist(), strict=True)) | {
        "inhibited_inputs": "+".join(np.array(circuit.driven)[inputs < 0]) or NONE,
        "excitatory": "+".join(np.array(circuit.connections)[signs > 0]) or NONE,
    }
