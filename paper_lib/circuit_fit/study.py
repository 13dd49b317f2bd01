"""All that the notebook uses. Each name in `__all__` is a promise to its copies."""

from dataclasses import asdict

import pandas as pd

from paper_lib.circuit_fit import calibration, plots, synthetic
from paper_lib.circuit_fit.results import EFFORTS, Result, solve
from paper_lib.circuit_fit.synthetic import PLANTED
from paper_lib.circuit_fit.task import Task, read
from paper_lib.inference.belief import Doubts
from paper_lib.inference.posterior import Effort
from paper_lib.lesson import Lesson

__all__ = [
    "PLANTED",
    "calibrated",
    "fit",
    "planted_experiment",
    "plots",
    "quick_fit",
    "read",
    "summary",
]
_BRIEF = Effort(4, 120, 10, 24, rounds=3)


def fit(run: Lesson, task: Task) -> Result:
    """Sample the posterior, at the run's scale. It resumes if it was interrupted.

    Args:
        task: from `read`.
    """
    effort = EFFORTS[run.scale]
    identity = {"task": task.identity(), "effort": asdict(effort), "seed": run.seed}
    identity["doubts"] = asdict(Doubts())
    return solve(task, effort, run.seed, run.executor("your_circuit", identity))


def quick_fit(run: Lesson, task: Task) -> Result:
    """`fit` with a third of the usual effort, for the made-up experiments.

    Args:
        task: from `read` or `planted_experiment`.
    """
    return solve(task, _BRIEF, run.seed, run.here)


def calibrated() -> tuple[pd.DataFrame, pd.DataFrame]:
    """From the stored trials on random circuits: the verdicts, and each band of confidence."""
    trials = calibration.load()
    return calibration.summary(trials), calibration.reliability(trials)


def summary(result: Result) -> pd.DataFrame:
    """A row for each line of the result's text. The first also has the readers' notes.

    Args:
        result: from `fit`.
    """
    table = pd.DataFrame({"summary": str(result).splitlines(), "notes": ""})
    table.loc[0, "notes"] = " ".join(result.notes)
    return table


def planted_experiment(signs: str, seed: int, error: float) -> Task:
    """Simulated results of the made-up circuit without DOG, whose signs are `PLANTED`.

    Args:
        signs: "neuron" for the 2013 model, or "connection" for the 2017 model.
        seed: for the noise.
        error: the error bar of each forward fraction, on its scale of 0 to 1.
    """
    return synthetic.experiment(signs, seed, synthetic.WITHOUT_DOG, error=error)
