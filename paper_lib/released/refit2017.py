"""Fit the corrected 2017 model to any wiring. Every search starts at random, with one effort."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from paper_lib import locomotion
from paper_lib.consensus.predictions import signs_2017 as signs
from paper_lib.consensus.wirings import circuit_2017 as circuit
from paper_lib.inference.evolution import Effort, search
from paper_lib.jobs.executor import Executor
from paper_lib.rakowski2017 import model, setting
from paper_lib.rakowski2017.experiments import FREE, INHIBITORY, describe
from paper_lib.rakowski2017.problem import Problem
from paper_lib.released import cases
from paper_lib.released.cases import Case
from paper_lib.wiring import Wiring

__all__ = ["circuit", "signs"]


@dataclass(frozen=True)
class Plan:
    resamples: int
    shuffles: int
    repeats: int  # searches of each connectome, which show how much is the search's own luck
    effort: Effort
    inhibitory_effort: Effort

    def draw(self, seed: int) -> list[Case]:
        return cases.draw(seed, self.resamples, self.shuffles)


PAPER = Plan(20, 19, 3, Effort(islands=12), Effort(islands=2, most_migrations=4))
_TOKEN = Effort(islands=1, most_migrations=1, flip_rounds=0)
SMALL = Plan(2, 1, 1, _TOKEN, _TOKEN)


def refit(plan: Plan, seed: int, executor: Executor) -> pd.DataFrame:
    """A row for each search: with free `signs`, and with all inhibitory as the paper has them."""
    jobs = [
        (case, kind, [cases.SEARCH, seed, number, repeat])
        for kind in (FREE, INHIBITORY)
        for number, case in enumerate(plan.draw(seed))
        for repeat in range(plan.repeats if case.test == cases.CONNECTOME else 1)
        if kind == FREE or case.test != cases.RESAMPLED  # Resampling tests signs, and needs some.
    ]

    def work(job: tuple[Case, str, list[int]]) -> dict[str, Any]:
        case, kind, stream = job
        effort = plan.effort if kind == FREE else plan.inhibitory_effort
        return {"signs": kind} | best_fit(case, kind, effort, np.random.default_rng(stream))

    return pd.DataFrame(executor.map(work, jobs, "Refits, 2017"))


def best_fit(case: Case, kind: str, effort: Effort, rng: np.random.Generator) -> dict[str, Any]:
    problem = _problem(case.wiring, case.data)
    found = search(problem if kind == FREE else problem.all_inhibitory(), rng, effort)
    fit = setting.keywords(problem.circuit, found.optima[0])
    return cases.scored(case, fit, predict(case.wiring, fit), weighted=True)


def predict(wiring: Wiring, fit: Mapping[str, Any]) -> pd.Series:
    """The forward fraction of every ablation, seen or not. NaN where a voltage runs away."""
    paper = setting.problem("corrected")
    problem = replace(paper, circuit=circuit(wiring))
    (drive,) = problem.settle(setting.candidate(problem.circuit, fit)[None]).motor_drive
    return pd.Series(model.forward_fraction(drive, fit["eta"]), list(paper.ablations))


def lowest_voltage(wiring: Wiring, fit: Mapping[str, Any]) -> float:
    """In mV, over every cell and ablation."""
    problem = _problem(wiring, locomotion.ablations())
    return describe(problem, setting.candidate(problem.circuit, fit)[None]).lowest_mV[0]


def _problem(wiring: Wiring, data: pd.DataFrame) -> Problem:
    ablations = {name: locomotion.removed(name) for name in data.index}
    return Problem(circuit(wiring), ablations, *data[["forward_fraction", "error"]].to_numpy().T)
