"""Either paper's model as a `Problem`, so that one search and one polish serve both.

A candidate is a row of six numbers, then ±1 for each input, then ±1 for each sign. An input of +1
is strong in the 2013 model, and positive in the 2017 model.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from paper_lib.circuit_fit.parameters import NEURON
from paper_lib.circuit_fit.task import Task, removed
from paper_lib.inference.problem import ETA, NUMBERS
from paper_lib.rakowski2013 import kernel as kernel2013
from paper_lib.rakowski2013 import model as model2013
from paper_lib.rakowski2013.experiments import ETAS, PAPER_GRID
from paper_lib.rakowski2017 import model as model2017
from paper_lib.rakowski2017.problem import Problem
from paper_lib.rakowski2017.simulate import Steady, settle
from paper_lib.solver import FINE, ROUGH

# The paper's ranges. x0 does not move, and is here so that both models have six numbers.
_AXES = {**PAPER_GRID, "x0": (model2013.X0,), "eta": ETAS}
RANGES_2013 = {name: (float(min(axis)), float(max(axis))) for name, axis in _AXES.items()}
_EVERY_TARGET = "->*"


@dataclass(frozen=True, eq=False)
class _DaleCircuit(model2017.Circuit):
    """All the connections of a neuron share one sign."""

    @cached_property
    def connections(self) -> tuple[str, ...]:
        return tuple(name + _EVERY_TARGET for name in self.wiring.names[:-2])

    @property
    def unknowns(self) -> tuple[str, ...]:
        return (*RANGES_2013, *self.driven, *self.connections)


@dataclass(frozen=True, eq=False)
class _Problem2013(Problem):
    @cached_property
    def _graded(self) -> model2013.Circuit:
        sensor = self.circuit.sensor
        return model2013.Circuit(self.circuit.wiring, clamped=(sensor,) if sensor else ())

    @cached_property
    def _present(self) -> np.ndarray:
        return ~np.array([self._graded.mask(gone) for gone in self.ablations.values()])

    def settle(self, candidates: np.ndarray) -> Steady:
        circuit, present = self._graded, self._present
        strong = candidates[:, NUMBERS : first_sign(self)] > 0
        epsilon = model2013.epsilon(circuit, signs(self, candidates))[:, None] * present
        v, settled = np.empty(epsilon.shape), np.empty(epsilon.shape[:2], bool)
        # The kernel takes one set of numbers at a time. Eta acts after the circuit.
        groups = defaultdict(list)
        for row, numbers in enumerate(candidates[:, :ETA].tolist()):
            groups[tuple(numbers)].append(row)
        for numbers, rows in groups.items():
            p = model2013.Parameters(**dict(zip(RANGES_2013, numbers, strict=False)))
            x = model2013.inputs(circuit, p, strong[rows]).repeat(len(present), axis=0)
            start = np.zeros(x.shape) + model2013.starting_voltages(circuit, p)
            ends, at_rest = kernel2013.steady_states(
                *model2013.equations(circuit, p), epsilon[rows].reshape(x.shape), x, start
            )
            v[rows], settled[rows] = (
                ends.reshape(-1, *present.shape),
                at_rest.reshape(len(rows), -1),
            )
        return Steady(v, v[..., -2] - v[..., -1], settled)

    def residuals(
        self, candidates: np.ndarray, tolerance: float = FINE, bound: np.ndarray | float = np.inf
    ) -> np.ndarray:
        """This kernel has one tolerance, and finishes every candidate."""
        return (fractions(self, candidates) - self.targets) / self.errors


def problem(task: Task) -> Problem:
    ablations = {name: removed(name) for name in task.data.index}
    targets, errors = task.data[["forward_fraction", "error"]].to_numpy().T
    if task.signs == NEURON:
        circuit = _DaleCircuit(task.wiring, task.sensor)
        made: Problem = _Problem2013(circuit, ablations, targets, errors, RANGES_2013)
        idle = {"kappa": model2013.Parameters.kappa}
    else:
        made = Problem(model2017.Circuit(task.wiring, task.sensor), ablations, targets, errors)
        idle = {"c_ash": 0.0, "f_ash": 0.0}
    return made if task.sensor else made.holding(idle)


def first_sign(problem: Problem) -> int:
    return NUMBERS + len(problem.circuit.driven)


def signs(problem: Problem, candidates: np.ndarray) -> np.ndarray:
    return candidates[..., first_sign(problem) :]


def sign_names(problem: Problem) -> list[str]:
    """Such as "AVA" for a neuron, and "AVA->Eb" for a connection."""
    return [name.removesuffix(_EVERY_TARGET) for name in problem.circuit.connections]


def dead_ends(problem: Problem) -> np.ndarray:
    """For each sign, whether no path leads from its synapses to a pool."""
    circuit, wiring = problem.circuit, problem.circuit.wiring
    moves, heard = np.isin(wiring.names, circuit.cells), np.isin(wiring.names, wiring.names[-2:])
    for _ in wiring.names:
        heard |= moves & (wiring.synapses + wiring.gaps)[heard].any(axis=0)
    if isinstance(circuit, _DaleCircuit):
        return wiring.synapses[heard, :-2].sum(axis=0) == 0
    return ~heard[circuit.links[0]]


def rough_drives(problem: Problem, candidates: np.ndarray) -> np.ndarray:
    """Ef - Eb in mV by candidate and ablation, accurate enough to choose what to polish."""
    if isinstance(problem, _Problem2013):
        return problem.settle(candidates).motor_drive
    equations = model2017.equations(problem.circuit, candidates)
    return settle(equations, problem.lesions, ROUGH).motor_drive


def fractions(problem: Problem, candidates: np.ndarray) -> np.ndarray:
    """Forward fractions by candidate and ablation. NaN where a voltage runs away."""
    return model2017.forward_fraction(problem.settle(candidates).motor_drive, candidates[:, [ETA]])


def predict(problem: Problem, candidates: np.ndarray, ablations: Sequence[str]) -> np.ndarray:
    """`fractions` for any ablations, measured or not."""
    return fractions(replace(problem, ablations={a: removed(a) for a in ablations}), candidates)
