"""Reasons to doubt a fit."""

import numpy as np
from scipy.special import chdtrc

from paper_lib.circuit_fit import evidence
from paper_lib.circuit_fit.models import Problem
from paper_lib.circuit_fit.task import Task
from paper_lib.connectome.record import SYNAPSES
from paper_lib.files.faults import ASSUMED

_UNLIKELY = 0.01
_PLAUSIBLE = 200  # mV, either way


def constant_sed(problem: Problem) -> float:
    """The SED of the best single forward fraction for all ablations."""
    constant = np.average(problem.targets, weights=problem.errors**-2)
    return float(np.linalg.norm((constant - problem.targets) / problem.errors))


def about(task: Task, problem: Problem, best: np.ndarray) -> tuple[str, ...]:
    (sed,), constant = problem.sed(best[None]), constant_sed(problem)
    free, wider = np.less(*problem.bounds).sum(), evidence.widening(problem, best)
    steady = problem.settle(best[None])
    found = []
    if chdtrc(len(problem.targets), sed**2) < _UNLIKELY:
        found.append(
            "The best fit is far outside the error bars, so the model or the circuit is wrong "
            f"somewhere. For the confidences, the bars are widened {wider:.1f} times."
        )
    # Akaike's rule: each further unknown has to lower the squared SED by 2.
    if (constant**2 - sed**2) / wider**2 < 2 * (free - 1):
        found.append(
            f"Allowing for its {free} unknowns, the best fit is no better than a constant. "
            "Do not rely on its signs."
        )
    if not steady.settled.all():
        found.append("In some ablations the best fit never comes to rest; its mean is used.")
    if (np.abs(steady.state[..., : len(problem.circuit.cells)]) > _PLAUSIBLE).any():
        found.append(
            f"The best fit has voltages beyond ±{_PLAUSIBLE} mV, which no cell could hold."
        )
    if task.unit != SYNAPSES:
        found.append(f"The counts are {task.unit}, but the conductances' ranges are for synapses.")
    found += [note for note in task.notes if ASSUMED in note]
    return tuple(found)
