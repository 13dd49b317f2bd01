"""The notebook's long searches. Each returns a table of fits, which `rescore` can check."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from paper_lib.inference import polish
from paper_lib.inference.evolution import Effort, Found, search
from paper_lib.jobs.executor import Executor, as_executor
from paper_lib.rakowski2017 import reshuffle, setting
from paper_lib.rakowski2017.problem import Problem

FREE, INHIBITORY = "free", "all inhibitory"
_MAIN, _UNCUT, _CONNECTOMES, _RESHUFFLED = range(4)  # independent streams of one seed
_REAL_GAIN = 0.01  # SED


@dataclass(frozen=True)
class StoredPlan:
    def identity(self, variant: str, cutoff: float, seed: int) -> dict[str, Any]:
        """Everything that a stored result depends on."""
        return {"variant": variant, "cutoff": cutoff, "seed": seed, "plan": asdict(self)}


@dataclass(frozen=True)
class Plan(StoredPlan):
    """How much searching the experiments do."""

    seeds: int
    effort: Effort
    inhibitory_effort: Effort  # With the connections' signs fixed, far fewer unknowns are left.
    connectomes: int
    connectome_effort: Effort
    uncut_seeds: int
    forced_starts: int
    forced_rounds: int


PAPER = Plan(
    seeds=5,
    effort=Effort(),
    inhibitory_effort=Effort(islands=3, most_migrations=4),
    connectomes=30,
    connectome_effort=Effort(islands=12),
    uncut_seeds=4,
    forced_starts=4,
    forced_rounds=6,
)
# Stands in where nothing is stored: enough to fill the tables, and no more.
_TOKEN = Effort(islands=1, most_migrations=2, flip_rounds=0)
SMALL = Plan(2, _TOKEN, _TOKEN, 2, _TOKEN, 1, 1, 1)


def describe(problem: Problem, candidates: np.ndarray) -> pd.DataFrame:
    """A row for each candidate: its `sed`, its keywords, and what its circuits do."""
    circuit, steady = problem.circuit, problem.settle(candidates)
    voltages = pd.DataFrame(steady.state[..., : len(circuit.cells)].reshape(len(candidates), -1))
    table = pd.DataFrame([setting.keywords(circuit, x) for x in candidates])
    table.insert(0, "sed", problem.sed(candidates))
    return table.assign(
        n_excitatory=table.excitatory.str.count("->"),
        lowest_mV=voltages.min(axis=1),
        highest_mV=voltages.max(axis=1),
        unsettled=(~steady.settled).sum(axis=1),
    )


def rescore(table: pd.DataFrame, problems: Sequence[Problem]) -> pd.Series:
    """Each row's SED under today's model. `problems` has the problem of each row."""
    rows = zip(problems, table.to_dict("records"), strict=True)
    seds = [fit.sed(setting.candidate(fit.circuit, row)[None])[0] for fit, row in rows]
    return pd.Series(seds, table.index)


def repeated(problem: Problem, seed: int, plan: Plan, workers: int | Executor = 0) -> pd.DataFrame:
    """From each of several seeds, a search with free signs and one with all-inhibitory ones."""
    runs = {number: (problem, [_MAIN, number]) for number in range(seed, seed + plan.seeds)}
    return _free_and_inhibitory(runs, plan.effort, plan, as_executor(workers), "searches").rename(
        columns={"run": "seed"}
    )


def connectomes(problem: Problem, cutoff: float, seed: int) -> dict[int, Problem]:
    """`problem` on each reshuffled connectome, by run number."""
    wirings = reshuffle.draw(np.random.default_rng([_CONNECTOMES, seed]), cutoff)
    circuits = map(setting.circuit, wirings)
    return {run: replace(problem, circuit=circuit) for run, circuit in enumerate(circuits, 1)}


def reshuffled(
    problems: dict[int, Problem], seed: int, plan: Plan, workers: int | Executor = 0
) -> pd.DataFrame:
    """For each of `connectomes`, a search with free signs and one with all-inhibitory ones."""
    runs = {
        run: (problems[run], [_RESHUFFLED, seed, run]) for run in [*problems][: plan.connectomes]
    }
    return _free_and_inhibitory(
        runs, plan.connectome_effort, plan, as_executor(workers), "connectomes"
    )


def completed(problem: Problem, fits: pd.DataFrame, cutoff: float) -> list[np.ndarray]:
    """Each of `fits`, made at `cutoff`, with the weak connections back, all at -1 or all at +1."""
    circuit = problem.circuit
    weak = np.isin(circuit.unknowns, np.array(circuit.connections)[circuit.weights <= cutoff])
    candidates = [setting.candidate(circuit, fit) for fit in fits.to_dict("records")]
    return [np.where(weak, sign, x) for x in candidates for sign in (-1, 1)]


def forced(
    problem: Problem,
    hints: Sequence[np.ndarray],
    seed: int,
    plan: Plan,
    workers: int | Executor = 0,
) -> pd.DataFrame:
    """The best fit found with each `connection` at each `sign`, and everything else free.

    Searches of the whole problem give a stock of local optima, and so do the candidates in `hints`.
    Then each connection is forced against its sign in the best of them, and polished from leaders
    that are unlike each other and from the best that has the forced sign already. Should that turn
    up a clearly better fit, the forcing starts again from there.
    """
    executor = as_executor(workers)
    jobs = [(problem, [_UNCUT, seed, k], plan.effort) for k in range(plan.uncut_seeds)]
    jobs += [(problem.all_inhibitory(), [_UNCUT, seed], plan.inhibitory_effort)]
    optima = [found.optima for found in _run(jobs, executor, "searches")]
    descend = partial(polish.descend, rounds=plan.effort.flip_rounds)
    optima += executor.map(partial(descend, problem), hints, "hints")
    stock = problem.ranked(np.vstack(optima))
    place = {name: problem.circuit.unknowns.index(name) for name in problem.circuit.connections}

    def force(leaders: list[np.ndarray], name: str) -> list[np.ndarray]:
        sign = -stock[0, place[name]]
        starts = [*leaders, *stock[stock[:, place[name]] == sign][:1]][: plan.forced_starts]
        held = problem.holding({name: sign})
        return [descend(held, x) for x in starts]

    leaders = _unlike(stock, len(place))[: max(plan.forced_starts - 1, 1)]
    for _ in range(plan.forced_rounds):
        ends = executor.map(partial(force, leaders), list(place), "forced signs")
        stock = problem.ranked(np.vstack([stock, *ends]))
        before, after = problem.sed(np.array([leaders[0], stock[0]]))
        if not after < before - _REAL_GAIN:
            break
        leaders = [stock[0]]
    labels = pd.DataFrame(
        [(name, s) for name in place for s in (-1, 1)], columns=["connection", "sign"]
    )
    best = [stock[stock[:, place[name]] == sign][0] for name, sign in labels.to_numpy()]
    return labels.join(describe(problem, np.array(best)))


def sign_costs(forced: pd.DataFrame) -> pd.DataFrame:
    """By connection, cheapest first: its `best_sign`, and the `cost` in SED of the other."""
    sed = forced.pivot(index="connection", columns="sign", values="sed").round(4)
    table = pd.DataFrame({"sed_inhibitory": sed[-1], "sed_excitatory": sed[1]})
    table = table.assign(best_sign=sed.idxmin(axis=1), cost=(sed[1] - sed[-1]).abs().round(4))
    return table.sort_values("cost", kind="stable")


def _unlike(ranked: np.ndarray, connections: int) -> list[np.ndarray]:
    """The candidates that differ from every earlier choice in over a quarter of their signs."""
    chosen: list[np.ndarray] = []
    for x in ranked:
        if all((x != other)[-connections:].mean() > 0.25 for other in chosen):
            chosen.append(x)
    return chosen


def _run(
    jobs: list[tuple[Problem, list[int], Effort]], executor: Executor, label: str
) -> list[Found]:
    def work(job: tuple[Problem, list[int], Effort]) -> tuple[np.ndarray, np.ndarray]:
        found = search(job[0], np.random.default_rng(job[1]), job[2])
        return found.optima, found.history

    return [Found(*map(np.array, parts)) for parts in executor.map(work, jobs, label)]


def _free_and_inhibitory(
    runs: dict[int, tuple[Problem, list[int]]],
    effort: Effort,
    plan: Plan,
    executor: Executor,
    label: str,
) -> pd.DataFrame:
    jobs = {(FREE, run): (problem, seed, effort) for run, (problem, seed) in runs.items()}
    for run, (problem, seed) in runs.items():
        jobs[INHIBITORY, run] = problem.all_inhibitory(), seed, plan.inhibitory_effort
    tables = {
        key: describe(jobs[key][0], found.optima[:1]).assign(
            sed_unpolished=found.history.min(), evaluations=found.evaluations
        )
        for key, found in zip(jobs, _run(list(jobs.values()), executor, label), strict=True)
    }
    return pd.concat(tables, names=["signs", "run", None]).droplevel(2).reset_index()
