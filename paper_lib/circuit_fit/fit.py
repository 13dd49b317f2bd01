"""From a circuit and its ablation results to ranked signs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.circuit_fit import advice, cautions, evidence, explore, models
from paper_lib.circuit_fit.task import Task, read
from paper_lib.connectome import Connectome, files
from paper_lib.files import textfile
from paper_lib.inference.problem import NUMBERS
from paper_lib.jobs import parallel
from paper_lib.jobs.executor import Executor

LEADERS = 8


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The members are described in docs/your-data.md."""

    method: str
    signs: pd.DataFrame
    candidates: pd.DataFrame
    next_ablations: pd.DataFrame
    prediction: pd.DataFrame
    parameters: pd.Series
    cautions: tuple[str, ...]
    _summary: str
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return "\n".join([self._summary, *(f"Caution: {text}" for text in self.cautions)])


def rank_signs(
    dataset: "files.Source | Connectome",
    neurons: Sequence[str] | str,
    forward: Sequence[str] | str,
    backward: Sequence[str] | str,
    ablations: textfile.Source,
    *,
    sensor: str | None = None,
    signs: str = "neuron",
    cutoff: float = 0.0,
    seed: int = 0,
    scale: str = "quick",
    workers: int = 0,
) -> Result:
    """Find the signs that best explain some ablation results, and how sure each one is.

    Args:
        dataset: a connectome, whatever `connectome.read` takes, or the name of a shipped one.
        neurons: the circuit's classes or cells, as names or as text like "AVA+AVB".
        forward: the classes or cells of the forward pool.
        backward: those of the backward pool.
        ablations: a file or DataFrame of ablation results.
        sensor: the neuron, if any, whose voltage is fixed as ASH's is in the papers.
        signs: "neuron" for the 2013 model, or "connection" for the 2017 model.
        cutoff: connections of this many synapses or fewer are removed.
        seed: for the search and the resamples.
        scale: "quick", or "paper" for a more thorough search.
        workers: threads, or 0 for one on each core.
    """
    task = read(locals())
    plan = explore.PLANS[checks.choice("scale", scale, explore.PLANS)]
    seed = checks.integer("seed", seed, 0, 2**32 - 1)
    return solve(task, plan, seed, Executor(parallel.check_workers(workers)))


def solve(task: Task, plan: explore.Plan, seed: int, executor: Executor) -> Result:
    problem = models.problem(task)
    fits = explore.stock(problem, plan, seed, executor)
    if not np.isfinite(problem.sed(fits[:1])[0]):
        raise InputError("a voltage runs away in every fit; check the counts in the connectome")
    leaders, patterns = evidence.leading(problem, fits, LEADERS)
    best, method = leaders[0], explore.method(problem, plan)
    unknowns = problem.circuit.unknowns
    names = [*unknowns[:NUMBERS], *(f"input to {name}" for name in problem.circuit.driven)]
    free = np.less(*problem.bounds)[: len(names)]
    return Result(
        method=method,
        signs=evidence.verdicts(problem, np.vstack([leaders, fits]), seed),
        candidates=evidence.ranking(problem, leaders, patterns),
        next_ablations=advice.next_ablations(problem, leaders, fits),
        prediction=pd.DataFrame(
            {
                "theory": models.fractions(problem, best[None])[0],
                "data": problem.targets,
                "error": problem.errors,
                "settled": problem.settle(best[None]).settled[0],
            },
            task.data.index,
        ),
        parameters=pd.Series(best[: len(names)], names)[free],
        cautions=cautions.about(task, problem, best),
        notes=task.notes,
        _summary=(
            f"{method.capitalize()} the 2^{len(unknowns) - NUMBERS} configurations of "
            f"{len(problem.circuit.connections)} signs and {len(problem.circuit.driven)} inputs.\n"
            f"Over {len(task.data)} ablations the best SED is {problem.sed(best[None])[0]:.1f}, "
            f"and a constant's is {cautions.constant_sed(problem):.1f}."
        ),
    )
