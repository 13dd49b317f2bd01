"""Signs by the votes of resamples among best fits, as notebook 07 of release 575aae8 has it."""

import numpy as np
import pandas as pd
from scipy.special import expit, softmax

from paper_lib.checks import InputError
from paper_lib.circuit_fit import advice, best_fits, cautions, models, results, verdicts
from paper_lib.circuit_fit.best_fits import NO_EFFECT
from paper_lib.circuit_fit.results import Result, rank_signs
from paper_lib.circuit_fit.task import Task
from paper_lib.inference.problem import Problem
from paper_lib.jobs.executor import Executor
from paper_lib.released import explore

__all__ = ["Result", "rank_signs", "solve"]
RESAMPLES = 1000
_RUNAWAY = 1e6  # error bars, in place of a prediction that does not exist


def solve(task: Task, plan: explore.Plan, seed: int, executor: Executor) -> Result:
    problem = models.problem(task)
    fits = explore.stock(problem, plan, seed, executor)
    if not np.isfinite(problem.sed(fits[:1])[0]):
        raise InputError("a voltage runs away in every fit; check the counts in the connectome")
    leaders, patterns = best_fits.leading(problem, fits)
    best, method = leaders[0], explore.method(problem, plan)
    shares = excitatory_share(problem, np.vstack([leaders, fits]), seed)
    signs, inputs = len(problem.circuit.connections), len(problem.circuit.driven)
    return results.assembled(
        task,
        problem,
        leaders,
        patterns,
        f"{method.capitalize()} the 2^{signs + inputs} configurations of "
        f"{signs} signs and {inputs} inputs.",
        method=method,
        signs=verdicts.judged(models.sign_names(problem), shares).drop(columns="p_excitatory"),
        next_ablations=next_ablations(problem, leaders, fits),
        cautions=(*cautions.about(task, problem, best), *against_a_constant(problem, best)),
    )


def widening(problem: Problem, best: np.ndarray) -> float:
    """The factor on the error bars that brings the best fit's typical miss down to one of them."""
    return max(1.0, problem.sed(best[None])[0] / np.sqrt(len(problem.targets)))


def against_a_constant(problem: Problem, best: np.ndarray) -> list[str]:
    """Akaike's rule: each further unknown has to lower the squared SED by 2."""
    (sed,), free = problem.sed(best[None]), np.less(*problem.bounds).sum()
    gain = (problem.constant_sed**2 - sed**2) / widening(problem, best) ** 2
    said = f"Allowing for its {free} unknowns, the best fit is no better than a constant."
    return [f"{said} Do not rely on its signs."] if gain < 2 * (free - 1) else []


def excitatory_share(problem: Problem, fits: np.ndarray, seed: int) -> np.ndarray:
    """For each sign, the share of the resamples' votes that go to +.

    A resample adds Gaussian noise to the data, and splits its vote by the likelihoods of the best
    fit with + and the best with -. So a tie gives half to each, and a narrow win little more.
    """
    rng = np.random.default_rng([explore.RESAMPLES, seed])
    noise, wider = rng.normal(size=(RESAMPLES, len(problem.targets))), widening(problem, fits[0])

    def squared_seds(candidates: np.ndarray) -> np.ndarray:
        misses = np.nan_to_num(problem.residuals(candidates), nan=_RUNAWAY) / wider
        return (misses**2).sum(axis=1) - 2 * noise @ misses.T  # less a term that all fits share

    squared, shares = squared_seds(fits), []
    winners = fits[np.unique(squared.argmin(axis=1))]
    for place in range(models.first_sign(problem), fits.shape[1]):
        # Each winner meets its mirror image, so that no sign wins merely for want of a rival.
        mirrored = np.where(np.arange(fits.shape[1]) == place, -winners, winners)
        scores = np.hstack([squared, squared_seds(mirrored)])
        plus = np.r_[fits[:, place], mirrored[:, place]] > 0
        lead = scores[:, ~plus].min(axis=1) - scores[:, plus].min(axis=1)
        shares.append(expit(lead / 2).mean())
    # A cell that nothing hears can still upset the solver, by oscillating or running away.
    return np.where(models.dead_ends(problem), 0.5, shares)


def next_ablations(problem: Problem, leaders: np.ndarray, fits: np.ndarray) -> pd.DataFrame:
    """Untried ablations by their `separation`: the mean gap between two rivals' predictions.

    The rivals are the `leaders`, and for each sign the best of `fits` that opposes the first. A
    gap is in median error bars, and a pair counts by the product of its likelihoods.
    `best_predicts` is the forward fraction under the first leader.
    """
    opposed = explore.opponents(problem, np.vstack([leaders[0], fits]))
    rivals = best_fits.leaders(problem, np.vstack([leaders, opposed]))
    names = [*problem.ablations, *advice.untried(problem)]
    theory, error = models.predict(problem, rivals, names), np.median(problem.errors)
    # To remove an idle neuron as well is only to repeat a smaller experiment.
    scaled = np.nan_to_num(theory) / error
    new = [
        k
        for k in range(len(problem.ablations), len(names))
        if np.abs(scaled[:, :k] - scaled[:, [k]]).max(axis=0).min() > NO_EFFECT
    ]
    first, second = np.triu_indices(len(rivals), 1)
    gaps = np.nan_to_num(np.abs(theory[first] - theory[second]))[:, new] / error
    squared = (problem.sed(rivals) / widening(problem, leaders[0])) ** 2
    misfit = squared[first] + squared[second]
    separable = (gaps.max(axis=1, initial=0) > NO_EFFECT) & np.isfinite(misfit)
    separation = softmax(-misfit[separable] / 2) @ gaps[separable] if separable.any() else 0.0
    table = pd.DataFrame(
        {"separation": np.round(separation, 1), "best_predicts": theory[0, new].round(2)},
        pd.Index([names[k] for k in new], name="ablation"),
    )
    return table[table.separation > 0].sort_values("separation", ascending=False, kind="stable")
