"""From a circuit and its ablation results to ranked signs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from paper_lib import checks
from paper_lib.circuit_fit import advice, best_fits, cautions, models, samples, verdicts
from paper_lib.circuit_fit.task import Task, read
from paper_lib.connectome import Connectome, files
from paper_lib.files import textfile
from paper_lib.inference import posterior
from paper_lib.inference.posterior import Effort, Posterior
from paper_lib.inference.problem import Problem
from paper_lib.inference.signs import enumerates
from paper_lib.jobs import parallel
from paper_lib.jobs.executor import Executor

ENUMERATED, SEARCHED = "enumerated", "searched"
SAMPLES = 1000
EFFORTS = {
    "quick": Effort(6, 200, 12, 40, rounds=3),
    "paper": Effort(16, 300, 40, 200, rounds=4, goal=0.015),
}


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What `rank_signs` found. Printed, it gives a summary and its cautions. `plot` draws it.

    Shown as the value of a notebook's cell, it also explains the summary's terms.

    Attributes:
        signs: by sign, its `prior`, its `p_excitatory` after the data, and the `verdict`. These
            allow that the circuit may explain nothing: as far as the evidence favours a constant,
            `p_excitatory` stays at the prior. `samples` and `predict` do not allow for that.
        cautions: reasons to doubt the fit. Read them first.
        notes: what the readers converted, assumed or left out.
        next_ablations: those that were not tried, with what each should teach, in bits.
        candidates: the patterns of signs that fit best, with their SED.
        prediction: by ablation, the best fit's forward fraction beside the data.
        parameters: the best fit's numbers and inputs, in the units of its model.
        method: "enumerated" if every pattern of signs was tried on each circuit, or "searched".
    """

    method: str
    signs: pd.DataFrame
    candidates: pd.DataFrame
    next_ablations: pd.DataFrame
    prediction: pd.DataFrame
    parameters: pd.Series
    cautions: tuple[str, ...]
    _summary: str
    notes: tuple[str, ...] = ()
    _drawn: Posterior | None = None

    @property
    def samples(self) -> pd.DataFrame:
        """Up to 1000 equally likely circuits from the posterior, one in each row.

        They take it as given that the circuit acts, and is the cause of the ablations' effects.
        `signs` does not. So where a constant fits about as well, the share of samples in which a
        sign excites can be far more decided than its `p_excitatory`. Report the one in `signs`.
        """
        return samples.table(self._posterior())

    def predict(self, ablations: str | Sequence[str | Sequence[str]]) -> pd.DataFrame:
        """By ablation, the expected `forward_fraction` (0 to 1), and its 95% limits.

        It is from `samples`, and so takes it as given that the circuit acts.
        `low` and `high` allow for the model's own error, and not for that of a new measurement.

        Args:
            ablations: one such as "AVA+AVB", or a list of them. "WT" is the intact animal.
        """
        return samples.predicted(self._posterior(), ablations)

    def _posterior(self) -> Posterior:
        if self._drawn is None:
            raise checks.InputError(
                "this result is from a vote, and has no samples; use rank_signs"
            )
        return self._drawn

    def __str__(self) -> str:
        # Runs store these lines in summary.csv, and a run that is redone compares them.
        warnings = [f"Caution: {text}" for text in self.cautions]
        return "\n".join([self._summary, *warnings])

    def __repr__(self) -> str:
        lines = [
            str(self),
            "",
            "The constant is a baseline that predicts the same behaviour after every ablation.",
            "The SED is the distance from the data, in error bars. Lower is better.",
        ]
        if self._drawn is not None:  # A vote has no evidence.
            lines.append(
                "The log evidence says how well a model predicts the data. Higher is better."
            )
        return "\n".join(lines)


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
    prior: Mapping[str, float] | str | None = None,
    where: Mapping[str, Any] | None = None,
    ignore: Sequence[str] = (),
    columns: Mapping[str, str] | None = None,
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
        prior: for some signs, the chance beforehand that each excites, from 0 to 1, such as
            {"AVA": 0.1} or {"AVB->AVA": 0.05}. 0 or 1 fixes a sign, in every part of the result.
            The others start at one half. Circuits with impossible voltages are then ruled out.
            Most of those excite, so the `prior` in the result is often lower than the chance that
            you started with.
        where: the rows to read, as in `ablations.read`, for whichever table has those columns.
        ignore: the headings of columns that do not matter, in either table.
        columns: what some columns of either table hold, by our name for it.
        seed: for the sampler.
        scale: "quick", or "paper" for a smaller Monte Carlo error.
        workers: threads, or 0 for one on each core.

    Examples:
        >>> from paper_lib import circuit_fit
        >>> neurons = "ANT+BEE+CAT+DOG+ELK"  # of the made-up circuit in the templates
        >>> result = circuit_fit.rank_signs("example", neurons, "FORE", "BACK", "example")
        >>> result.signs.verdict["ELK"]
        'undetermined'
    """
    task = read(
        {
            "dataset": dataset,
            "neurons": neurons,
            "forward": forward,
            "backward": backward,
            "ablations": ablations,
            "sensor": sensor,
            "signs": signs,
            "cutoff": cutoff,
            "prior": prior,
            "where": where,
            "ignore": ignore,
            "columns": columns,
        }
    )
    effort = EFFORTS[checks.choice("scale", scale, EFFORTS)]
    seed = checks.integer("seed", seed, 0, 2**32 - 1)
    return solve(task, effort, seed, Executor(parallel.check_workers(workers)))


def solve(task: Task, effort: Effort, seed: int, executor: Executor) -> Result:
    belief = models.belief(task)
    problem = replace(belief.problem, free_level=True)
    found = posterior.sample(belief, effort, [seed], executor, verdicts.pending)
    fits = best_fits.polished(problem, found.states[:, : belief.first_score], executor)
    leaders, patterns = best_fits.leading(problem, fits)
    headline = (
        f"Sampled {len(belief.sign_columns)} signs and {len(problem.circuit.driven)} inputs in "
        f"{len(found.runs)} runs. The log evidence is {found.log_evidence:.1f} ± "
        f"{found.log_evidence_error:.1f}, and a constant's is {belief.constant_log_evidence:.1f}."
    )
    return assembled(
        task,
        problem,
        leaders,
        patterns,
        headline,
        method=ENUMERATED if enumerates(belief) else SEARCHED,
        signs=verdicts.table(found),
        next_ablations=advice.next_ablations(found, problem, leaders[0]),
        cautions=(*cautions.about(task, problem, leaders[0]), *verdicts.disowned(found)),
        _drawn=found.thinned(SAMPLES, np.random.default_rng(seed)),
    )


def assembled(
    task: Task,
    problem: Problem,
    leaders: np.ndarray,
    patterns: np.ndarray,
    headline: str,
    **members: Any,
) -> Result:
    """The given `members`, with those that describe the best fits."""
    best = leaders[0]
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
        parameters=models.parameters(problem, best[None]).iloc[0].rename(None),
        notes=task.notes,
        _summary=(
            f"{headline}\n"
            f"Over {len(task.data)} ablations the best SED is {problem.sed(best[None])[0]:.1f}, "
            f"and a constant's is {problem.constant_sed:.1f}."
        ),
    )
