"""From a circuit and its ablation results to ranked signs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from paper_lib import checks
from paper_lib.circuit_fit import advice, best_fits, cautions, models, verdicts
from paper_lib.circuit_fit.task import Task, read
from paper_lib.connectome import Connectome, files
from paper_lib.files import textfile
from paper_lib.inference import posterior
from paper_lib.inference.belief import Belief
from paper_lib.inference.posterior import Effort
from paper_lib.inference.problem import NUMBERS
from paper_lib.inference.signs import enumerates
from paper_lib.jobs import parallel
from paper_lib.jobs.executor import Executor

ENUMERATED, SEARCHED = "enumerated", "searched"
EFFORTS = {
    "quick": Effort(6, 200, 12, 40, rounds=3),
    "paper": Effort(16, 300, 40, 200, rounds=4, goal=0.015),
}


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
        seed: for the sampler.
        scale: "quick", or "paper" for a smaller Monte Carlo error.
        workers: threads, or 0 for one on each core.
    """
    task = read(locals())
    effort = EFFORTS[checks.choice("scale", scale, EFFORTS)]
    seed = checks.integer("seed", seed, 0, 2**32 - 1)
    return solve(task, effort, seed, Executor(parallel.check_workers(workers)))


def solve(task: Task, effort: Effort, seed: int, executor: Executor) -> Result:
    belief = Belief(problem := models.problem(task))
    found = posterior.sample(belief, effort, [seed], executor)
    fits = best_fits.polished(problem, found.states[:, : belief.first_score], executor)
    leaders, patterns = best_fits.leading(problem, fits)
    return assembled(
        task,
        leaders,
        patterns,
        f"Sampled {len(belief.sign_columns)} signs and {len(problem.circuit.driven)} inputs in "
        f"{len(found.runs)} runs. The log evidence is {found.log_evidence:.1f} ± "
        f"{found.log_evidence_error:.1f}, and a constant's is {belief.constant_log_evidence:.1f}.",
        method=ENUMERATED if enumerates(belief) else SEARCHED,
        signs=verdicts.table(found),
        next_ablations=advice.next_ablations(found, leaders[0]),
        cautions=(*cautions.about(task, problem, leaders[0]), *cautions.about_the_posterior(found)),
    )


def assembled(
    task: Task, leaders: np.ndarray, patterns: np.ndarray, headline: str, **members: Any
) -> Result:
    """The given `members`, with those that describe the best fits."""
    problem, best = models.problem(task), leaders[0]
    unknowns = problem.circuit.unknowns
    names = [*unknowns[:NUMBERS], *(f"input to {name}" for name in problem.circuit.driven)]
    free = np.less(*problem.bounds)[: len(names)]
    return Result(
        **members,
        candidates=best_fits.ranking(problem, leaders, patterns),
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
        notes=task.notes,
        _summary=(
            f"{headline}\n"
            f"Over {len(task.data)} ablations the best SED is {problem.sed(best[None])[0]:.1f}, "
            f"and a constant's is {cautions.constant_sed(problem):.1f}."
        ),
    )
