"""Either paper's model as a `Problem`, so that one sampler and one polish serve both.

A candidate is a row of six numbers, then ±1 for each input, then ±1 for each sign. An input of +1
is strong in the 2013 model, and positive in the 2017 model.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from paper_lib.circuit_fit.parameters import NEURON
from paper_lib.circuit_fit.task import Task, removed
from paper_lib.inference.belief import Belief
from paper_lib.inference.problem import ETA, NUMBERS, Problem
from paper_lib.rakowski2013 import model as model2013
from paper_lib.rakowski2013 import problem as problem2013
from paper_lib.rakowski2017 import model as model2017
from paper_lib.rakowski2017 import problem as problem2017
from paper_lib.solver.portable import expit


def problem(task: Task) -> Problem:
    ablations = {name: removed(name) for name in task.data.index}
    targets, errors = task.data[["forward_fraction", "error"]].to_numpy().T
    if task.signs == NEURON:
        by_neuron = problem2013.Circuit(task.wiring, (task.sensor,) if task.sensor else ())
        made: Problem = problem2013.Problem(by_neuron, ablations, targets, errors)
        idle = {"kappa": model2013.Parameters.kappa}
    else:
        by_connection = model2017.Circuit(task.wiring, task.sensor)
        made = problem2017.Problem(by_connection, ablations, targets, errors)
        idle = {"c_ash": 0.0, "f_ash": 0.0}
    return made if task.sensor else made.holding(idle)


def first_sign(problem: Problem) -> int:
    return NUMBERS + len(problem.circuit.driven)


def signs(problem: Problem, candidates: np.ndarray) -> np.ndarray:
    return candidates[..., first_sign(problem) :]


def held_signs(problem: Problem) -> np.ndarray:
    """For each sign, whether it is fixed."""
    low, high = signs(problem, problem.bounds)
    return low == high


def sign_names(problem: Problem) -> list[str]:
    """Such as "AVA" for a neuron, and "AVA->Eb" for a connection."""
    return [name.removesuffix(problem2013.EVERY_TARGET) for name in problem.circuit.connections]


def parameters(problem: Problem, candidates: np.ndarray) -> pd.DataFrame:
    """The numbers and inputs that are not held, with a row for each candidate."""
    circuit = problem.circuit
    names = [*circuit.unknowns[:NUMBERS], *(f"input to {name}" for name in circuit.driven)]
    table = pd.DataFrame(candidates[:, : len(names)], columns=names)
    return table.loc[:, np.less(*problem.bounds)[: len(names)]]


def dead_ends(problem: Problem) -> np.ndarray:
    """For each sign, whether no path leads from its synapses to a pool."""
    circuit, wiring = problem.circuit, problem.circuit.wiring
    moves, heard = np.isin(wiring.names, circuit.cells), np.isin(wiring.names, wiring.names[-2:])
    for _ in wiring.names:
        heard |= moves & (wiring.synapses + wiring.gaps)[heard].any(axis=0)
    if isinstance(circuit, model2017.Circuit):
        return ~heard[circuit.links[0]]
    return wiring.synapses[heard, :-2].sum(axis=0) == 0


def belief(task: Task) -> Belief:
    """A sign that the task's `prior` is certain of is held."""
    made = problem(task)
    unknown = dict(zip(sign_names(made), made.circuit.connections, strict=True))
    odds = {unknown[name]: p for name, p in task.prior.items()}
    return Belief(made.holding({n: 2 * p - 1 for n, p in odds.items() if p in (0, 1)}), odds=odds)


def log_odds(problem: Problem, candidates: np.ndarray) -> np.ndarray:
    """Of going forward, by candidate and ablation, before any offset."""
    return problem.settle(candidates).motor_drive / candidates[:, [ETA]]


def fractions(problem: Problem, candidates: np.ndarray) -> np.ndarray:
    """Forward fractions by candidate and ablation. NaN where a voltage runs away."""
    return predict(problem, candidates, list(problem.ablations))


def predict(problem: Problem, candidates: np.ndarray, ablations: Sequence[str]) -> np.ndarray:
    """`fractions` for any ablations, measured or not."""
    asked = replace(problem, ablations={a: removed(a) for a in ablations})
    return expit(log_odds(asked, candidates) + problem.offsets(log_odds(problem, candidates)))
