"""Reasons to doubt a fit."""

import numpy as np
from scipy.special import chdtrc

from paper_lib.circuit_fit.task import Task
from paper_lib.connectome.record import SYNAPSES
from paper_lib.files.faults import ASSUMED
from paper_lib.inference.problem import Problem

_UNLIKELY = 0.01
_PLAUSIBLE = 200  # mV, either way


def about(task: Task, problem: Problem, best: np.ndarray) -> tuple[str, ...]:
    (sed,), steady = problem.sed(best[None]), problem.settle(best[None])
    found = []
    if chdtrc(len(problem.targets), sed**2) < _UNLIKELY:
        found.append(
            "The best fit is far outside the error bars, so the model or the circuit is wrong "
            "somewhere."
        )
    if not steady.settled.all():
        found.append("In some ablations the best fit never comes to rest; its mean is used.")
    if (np.abs(steady.state[..., : len(problem.circuit.cells)]) > _PLAUSIBLE).any():
        found.append(
            f"The best fit has voltages beyond ±{_PLAUSIBLE} mV, which no cell could hold."
        )
    if task.unit != SYNAPSES:
        found.append(f"The counts were {task.unit}, and their rescaling to synapses is rough.")
    found += [note for note in task.notes if ASSUMED in note]
    return tuple(found)
