"""All that the notebook uses. Each name in `__all__` is a promise to its copies."""

from dataclasses import asdict

import pandas as pd

from paper_lib.circuit_fit import explore, plots, synthetic
from paper_lib.circuit_fit.fit import Result, solve
from paper_lib.circuit_fit.synthetic import PLANTED
from paper_lib.circuit_fit.task import Task, read
from paper_lib.lesson import Lesson

__all__ = ["PLANTED", "fit", "planted_experiment", "plots", "quick_fit", "read", "summary"]


def fit(run: Lesson, task: Task) -> Result:
    """At the run's scale. It resumes if it was interrupted."""
    plan = explore.PLANS[run.scale]
    identity = {"task": task.identity(), "plan": asdict(plan), "seed": run.seed}
    return solve(task, plan, run.seed, run.executor("your_circuit", identity))


def quick_fit(run: Lesson, task: Task) -> Result:
    return solve(task, explore.PLANS["quick"], run.seed, run.here)


def summary(result: Result) -> pd.DataFrame:
    """A row for each line of the result's text. The first also has the readers' notes."""
    table = pd.DataFrame({"summary": str(result).splitlines(), "notes": ""})
    table.loc[0, "notes"] = " ".join(result.notes)
    return table


def planted_experiment(signs: str, seed: int, error: float) -> Task:
    """Simulated results of the made-up circuit without DOG, whose signs are `PLANTED`."""
    return synthetic.experiment(signs, seed, synthetic.WITHOUT_DOG, error=error)
