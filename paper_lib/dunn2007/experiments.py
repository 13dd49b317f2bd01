"""Many annealing runs, each judged afterwards on fresh worms and in new arenas."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from paper_lib.dunn2007 import generalise, model, simulate
from paper_lib.dunn2007.annealing import USUAL, Method, Schedule, anneal
from paper_lib.dunn2007.arenas import HILL, SEEK, TASKS
from paper_lib.jobs.executor import Executor

LIMIT = 1.25  # cm, the fitness of a solution
FRESH_WORMS = 2048
MOST_ROUNDING = 0.05  # cm
# What is held at 0 in each kind of network. A deaf neuron can still act as a bias on the others.
SENSORS = {"two": (), "one, and a deaf neuron": ("gain1",), "one": ("gain1", "w12", "w13")}
_BATCH = 48
_SEARCH, _TRIALS, _RESCORE, _ROUNDING = range(4)  # independent streams of one seed


class Job(NamedTuple):
    task: str
    start: float
    sensors: str
    run: int


@dataclass(frozen=True)
class Plan:
    """How many runs each experiment gets, by task."""

    main: Mapping[str, int]
    each_start: Mapping[str, int]
    starts: tuple[float, ...]
    one_sensor: int

    def main_jobs(self, start: float) -> list[Job]:
        return [Job(task, start, "two", n) for task in TASKS for n in range(self.main[task])]

    def start_jobs(self) -> list[Job]:
        runs = [(task, n) for task in TASKS for n in range(self.each_start[task])]
        return [Job(task, start, "two", n) for start in self.starts for task, n in runs]

    def sensor_jobs(self, start: float) -> list[Job]:
        return [
            Job(SEEK, start, kind, n) for kind in [*SENSORS][1:] for n in range(self.one_sensor)
        ]


PAPER = Plan({HILL: 50, SEEK: 528}, {HILL: 25, SEEK: 25}, (1.0, 1.75, 3.5, 5.0), 25)
SMALL = Plan({HILL: 10, SEEK: 10}, {HILL: 2, SEEK: 2}, (1.0, 3.5), 2)  # where nothing is stored


def identity(jobs: Sequence[Job], seed: int) -> dict[str, Any]:
    """Everything that the outcome of `jobs` depends on."""
    groups = pd.DataFrame(jobs).groupby(["task", "start", "sensors"], sort=False).size()
    runs = [[task, float(start), kind, int(n)] for (task, start, kind), n in groups.items()]
    return {"seed": seed, "schedule": asdict(Schedule()), "runs": runs}


def one_run(job: Job, seed: int, method: Method = USUAL) -> dict[str, Any]:
    """A search from a random start, and its winner's fitness on fresh worms."""
    place = [TASKS.index(job.task), round(1000 * job.start), [*SENSORS].index(job.sensors), job.run]
    rng = np.random.default_rng([_SEARCH, seed, *place])
    schedule = replace(Schedule(), held=dict.fromkeys(SENSORS[job.sensors], 0.0))
    best, history = anneal(job.task, job.start, rng, schedule, method)
    best = best.round(4)  # as it will be stored
    (fitness,), (error,) = score(best[None], job.task, job.start, rng, FRESH_WORMS)
    scores = {"last_score": history[-1], "fitness": fitness, "fitness_error": error}
    return job._asdict() | scores | dict(zip(model.PARAMETERS, best, strict=True))


def score(
    networks: np.ndarray, task: str, start: float, rng: np.random.Generator, worms: int
) -> tuple[np.ndarray, np.ndarray]:
    """Each network's fitness in cm, and its standard error."""
    luck = model.draw_luck(rng, worms, kind=np.float32)
    distances = simulate.distances(networks, task, start, luck)
    return distances.mean(axis=1), distances.std(axis=1, ddof=1) / np.sqrt(worms)


def rounding(rows: pd.DataFrame, seed: int, worms: int = 256) -> np.ndarray:
    """Fitness in plain NumPy less that in the kernel, on the same worms, for one task and start."""
    luck = model.draw_luck(np.random.default_rng([_ROUNDING, seed]), worms)
    problem = networks(rows), rows.task.iloc[0], rows.start.iloc[0], luck
    return (simulate.plain_distances(*problem) - simulate.distances(*problem)).mean(axis=1)


def fragile(runs: pd.DataFrame) -> pd.Series:
    return runs.rounding.abs() > MOST_ROUNDING


def search(
    jobs: Sequence[Job], seed: int, executor: Executor, method: Method = USUAL
) -> pd.DataFrame:
    """A row for each job. `reached` is the generalisation test, for networks that are fit enough.

    They are if they stay within `LIMIT` by two standard errors, and owe nothing to the kernel's
    single precision, so that another program should agree.
    """
    runs = pd.DataFrame(executor.map(lambda job: one_run(job, seed, method), jobs, "Annealing"))
    batches = [
        rows.iloc[first : first + _BATCH]
        for _, rows in runs.groupby(["task", "start"])
        for first in range(0, len(rows), _BATCH)
    ]
    errors = executor.map(lambda rows: rounding(rows, seed), batches, "Double precision")
    runs["rounding"] = pd.Series(np.concatenate(errors), pd.concat(batches).index)
    fit = runs[(runs.fitness + 2 * runs.fitness_error <= LIMIT) & ~fragile(runs)]
    runs["reached"] = np.nan
    for (task, start), rows in fit.groupby(["task", "start"]):
        rng = np.random.default_rng([_TRIALS, seed])
        runs.loc[rows.index, "reached"] = generalise.reached(networks(rows), task, start, rng)
    return runs.assign(solution=runs.reached >= generalise.NEEDED)


def networks(table: pd.DataFrame | pd.Series) -> np.ndarray:
    """The 16 numbers of each row, or of one row."""
    return table[list(model.PARAMETERS)].to_numpy(float)


def changed(runs: pd.DataFrame, seed: int, worms: int = 256) -> int:
    """How many sound networks now score otherwise, by over 0.05 cm and six standard errors."""
    count = 0
    for (task, start), rows in runs[~fragile(runs)].groupby(["task", "start"]):
        rng = np.random.default_rng([_RESCORE, seed])
        fitness, error = score(networks(rows), task, start, rng, worms)
        stored_error = rows.fitness_error * np.sqrt(1 + FRESH_WORMS / worms)
        count += (abs(fitness - rows.fitness) > 0.05 + 6 * np.maximum(error, stored_error)).sum()
    return int(count)
