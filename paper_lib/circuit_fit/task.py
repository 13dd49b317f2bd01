"""A user's circuit and data, read from their files and checked against each other."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from paper_lib import ablations, checks, connectome
from paper_lib.ablations import reader
from paper_lib.ablations.scoring_data import FEWEST_ABLATIONS
from paper_lib.checks import InputError
from paper_lib.circuit_fit import parameters
from paper_lib.connectome import record, sections
from paper_lib.connectome.files import is_in_memory, load_with
from paper_lib.files.choices import Choices
from paper_lib.files.faults import printable
from paper_lib.locomotion import POOLS
from paper_lib.wiring import Wiring

MOST_NEURONS, MOST_CONNECTIONS = 12, 60
MOST_ABLATIONS = 100


@dataclass(frozen=True, eq=False)
class Task:
    wiring: Wiring  # The last two cells are the forward and the backward pool.
    data: pd.DataFrame  # `forward_fraction` and `error`, by ablation
    signs: str  # one for each "neuron" or each "connection"
    sensor: str | None = None
    unit: str = record.SYNAPSES
    notes: tuple[str, ...] = ()  # what the readers converted, assumed or left out
    prior: Mapping[str, float] = field(default_factory=dict)  # by sign, its chance to excite

    @property
    def neurons(self) -> tuple[str, ...]:
        return self.wiring.names[:-2]

    def identity(self) -> dict[str, Any]:
        """Everything that a fit takes from the files, so that an edit starts it afresh."""
        return {
            "wiring": [self.wiring.names, self.wiring.synapses, self.wiring.gaps],
            "data": [list(self.data.index), self.data.to_numpy()],
            "signs": self.signs,
            "sensor": self.sensor,
            "prior": self.prior,
        }


def read(keywords: Mapping[str, Any]) -> Task:
    """Read a circuit and its ablation results. The task has their `wiring`, `data` and `notes`.

    Args:
        keywords: those of `rank_signs` from `dataset` to `columns`, such as `run.setting`.
    """
    newer = ("prior", "where", "ignore", "columns")  # An earlier release's notebook has none.
    keywords = {**dict.fromkeys(newer), **keywords}
    in_memory = {n: keywords[n] for n in ("dataset", "ablations") if is_in_memory(keywords[n])}
    rules = {name: check for name, check in parameters.CHECKS.items() if name not in in_memory}
    given = {name: check(keywords[name]) for name, check in rules.items()}
    neurons, sensor = given["neurons"], given["sensor"]
    _check_neurons(neurons, sensor)
    if given.get("dataset") == parameters.EXAMPLE:
        given["dataset"] = parameters.EXAMPLE_CONNECTOME
    if given.get("ablations") in parameters.SHIPPED_ABLATIONS:
        given["ablations"] = parameters.SHIPPED_ABLATIONS[given["ablations"]]
    source = given.get("ablations", "the table")
    given |= in_memory
    choices = Choices.of(given["where"], given["ignore"], given["columns"])
    worm = load_with(given["dataset"], choices)
    for key in ("neurons", "forward", "backward"):
        for name in given[key]:
            try:
                worm.members(name)
            except InputError as error:
                raise InputError(f"check `{key}` and `dataset`: {error}") from error
    wiring = wire(worm, neurons, given["forward"], given["backward"])
    in_sections = worm.unit == record.SECTIONS
    wiring = (sections.as_contacts(wiring) if in_sections else wiring).above(given["cutoff"])
    _check_wiring(wiring, given["signs"])
    try:
        data = reader.read_with(given["ablations"], neurons, choices)
    except InputError as error:
        raise InputError(f"check `ablations` and `neurons`: {error}") from error
    choices.check_met()
    if not FEWEST_ABLATIONS <= len(data) <= MOST_ABLATIONS:
        raise InputError(
            f"a fit takes {FEWEST_ABLATIONS} to {MOST_ABLATIONS} ablations, and {source} has "
            f"{len(data)}; {'add' if len(data) < FEWEST_ABLATIONS else 'remove'} some"
        )
    notes = (
        *(f"Connectome: {printable(note)}" for note in record.remarks(worm)),
        *([_rescaling()] if in_sections else []),
        *(f"Ablations: {printable(note)}" for note in data.attrs["notes"]),
    )
    sensor = None if sensor == parameters.NONE else sensor
    prior = _named_signs(parameters.probabilities(given["prior"]), wiring, given["signs"])
    return Task(wiring, data, given["signs"], sensor, worm.unit, notes, prior)


def wire(
    worm: connectome.Connectome,
    neurons: tuple[str, ...],
    forward: tuple[str, ...],
    backward: tuple[str, ...],
) -> Wiring:
    """As in the papers, contacts between the two pools are left out."""
    pools = dict(zip(POOLS, (forward, backward), strict=True))
    return worm.wiring({name: (name,) for name in neurons} | pools).with_pools_apart()


def removed(ablation: str) -> tuple[str, ...]:
    return () if ablation == ablations.INTACT else tuple(ablation.split("+"))


def _rescaling() -> str:
    return (
        "Connectome: EM sections were multiplied by {chemical:.2f} for synapses and {gap:.2f} for "
        "gap junctions, which turns Cook's totals into Varshney's in the locomotion circuit."
    ).format(**sections.factors())


def _named_signs(prior: dict[str, float], wiring: Wiring, signs: str) -> dict[str, float]:
    names = list(wiring.names[:-2])
    if signs == parameters.CONNECTION:
        links = np.argwhere(wiring.synapses[:, :-2])
        names = [f"{wiring.names[pre]}->{wiring.names[post]}" for post, pre in links]
    spelt = {name.upper(): name for name in names}
    what = f"{signs} in `prior`"
    return {checks.choice(what, spelt.get(n.upper(), n), names): p for n, p in prior.items()}


def _check_neurons(neurons: tuple[str, ...], sensor: str) -> None:
    if len(neurons) > MOST_NEURONS:
        raise InputError(
            f"neurons has {len(neurons)} names, and the limit is {MOST_NEURONS}; leave some out"
        )
    for name in neurons:
        if name in (*POOLS, ablations.INTACT) or "+" in name:
            raise InputError(
                f"a neuron cannot be called {name}: Ef and Eb are the pools, WT is no ablation, "
                "and + joins names; leave it out of neurons, or rename it"
            )
    if sensor not in (parameters.NONE, *neurons):
        raise InputError(
            f"the sensor {sensor} is not among the neurons; add it there, or did you mean "
            f"{checks.nearest(sensor, neurons)!r}?"
        )
    if neurons == (sensor,):
        raise InputError("the only neuron is the sensor; add another, or set sensor to none")


def _check_wiring(wiring: Wiring, signs: str) -> None:
    connections = np.count_nonzero(wiring.synapses[:, :-2])
    if not connections:
        raise InputError(
            "none of the neurons sends a synapse within the circuit, so there is no sign to find; "
            "add neurons, or lower cutoff"
        )
    if not (wiring.synapses + wiring.gaps)[-2:, :-2].any():
        raise InputError(
            "none of the neurons contacts either pool, so no sign could change the behaviour; "
            "add the neurons that drive the pools, or lower cutoff"
        )
    if signs == parameters.CONNECTION and connections > MOST_CONNECTIONS:
        raise InputError(
            f"the circuit has {connections} connections, and the limit is {MOST_CONNECTIONS}; "
            "raise cutoff, leave neurons out, or set signs to neuron"
        )
