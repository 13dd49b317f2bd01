"""All that the notebook uses. Each name in `__all__` is a promise to its copies."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from paper_lib import lazy
from paper_lib.dunn2007 import (
    annealing,
    arenas,
    experiments,
    measures,
    methods,
    model,
    motifs,
    plots,
    resampling,
    results,
    simulate,
    trap,
    widgets,
)
from paper_lib.dunn2007 import habits as behaviour
from paper_lib.dunn2007.arenas import HILL, SEEK
from paper_lib.dunn2007.designed import NETWORKS as DESIGNED
from paper_lib.dunn2007.designed import network
from paper_lib.dunn2007.model import PARAMETERS, Luck
from paper_lib.dunn2007.motifs import by_cluster as clusters
from paper_lib.dunn2007.motifs import cast, examples
from paper_lib.dunn2007.motifs import table1 as by_side
from paper_lib.dunn2007.parameters import START_DISTANCE
from paper_lib.dunn2007.results import counts, self_connections, tally
from paper_lib.dunn2007.scoring import CLAIMS
from paper_lib.lesson import Lesson

__all__ = [
    "CLAIMS",
    "DESIGNED",
    "PARAMETERS",
    "by_side",
    "cast",
    "clusters",
    "counts",
    "draw_luck",
    "examples",
    "fast_fitness",
    "firmness",
    "habits",
    "main_runs",
    "name_motifs",
    "network",
    "one_sensor",
    "other_schedules",
    "other_starts",
    "plot_example",
    "plot_nullcline",
    "plots",
    "self_connections",
    "solutions",
    "tally",
    "trap_and_escape",
    "two_searches",
    "widgets",
]
__getattr__ = lazy.retired(__name__)


def draw_luck(rng: np.random.Generator, worms: int) -> Luck:
    """Each worm's coin tosses and angles for 20 minutes, drawn as the search draws them.

    Args:
        rng: a NumPy generator, for all that is random.
        worms: how many. The fast solver takes multiples of 16.
    """
    return model.draw_luck(rng, worms, kind=np.float32)


def fast_fitness(networks: Sequence[np.ndarray], start: float, luck: Luck) -> np.ndarray:
    """Each network's mean distance from the top of the hill, in cm.

    Args:
        networks: each is 16 numbers, as from `network`.
        start: the worms' first distance from the target, in cm.
        luck: from `draw_luck`.
    """
    return simulate.distances(np.asarray(networks), HILL, start, luck).mean(axis=1)


def two_searches(run: Lesson) -> tuple[dict[str, np.ndarray], dict[str, float]]:
    """By task: one search's best score in each round, and its winner's on fresh worms."""
    rng, start = np.random.default_rng(run.seed), run.setting["start_distance"]
    histories, fresh = {}, {}
    for task in arenas.TASKS:
        best, histories[task] = annealing.anneal(task, start, rng, annealing.Schedule())
        (fresh[task],), _ = experiments.score(best[None], task, start, rng, worms=1024)
    return histories, fresh


def main_runs(run: Lesson) -> pd.DataFrame:
    """A row for each of the paper's searches, with its winner."""
    return _searched(run, "runs", lambda plan: plan.main_jobs(run.setting["start_distance"]))


def one_sensor(run: Lesson, runs: pd.DataFrame) -> pd.DataFrame:
    """`tally` of the goal searches among `runs`, and of others with one sensory neuron.

    Args:
        runs: from `main_runs`.
    """
    single = _searched(run, "sensors", lambda plan: plan.sensor_jobs(run.setting["start_distance"]))
    return tally(pd.concat([runs[runs.task == SEEK], single]), ["sensors"])


def other_starts(run: Lesson, runs: pd.DataFrame) -> pd.DataFrame:
    """By task and starting distance in cm: `tally`, and the count of each motif.

    Args:
        runs: from `main_runs`.
    """
    others = _searched(run, "starts", lambda plan: plan.start_jobs())
    others = others[others.start != run.setting["start_distance"]]
    return results.by_start(pd.concat([runs, others], ignore_index=True), run.seed)


def other_schedules(run: Lesson, runs: pd.DataFrame) -> pd.DataFrame | None:
    """How the results change with the search's schedule. None if no such search is stored.

    Args:
        runs: from `main_runs`.
    """
    given = run.setting["start_distance"], run.seed
    search = partial(methods.search, *given)
    varied = run.long_search("dunn2007_methods", methods.identity(*given), search)
    return None if varied is None else methods.compared(runs, varied, run.seed)


def firmness(run: Lesson) -> pd.DataFrame | None:
    """By finding: its verdict, and how often that holds when the runs of this `run` are resampled.

    It needs the cells above, and the paper's full searches.
    """
    start = run.setting["start_distance"]
    if start != START_DISTANCE or run.stand_ins & {"dunn2007_runs", "dunn2007_sensors"}:
        print("This run gives no verdicts, so there are none to resample.")
        return None
    search = partial(resampling.search, resampling.Sample.of(run.kept), run.seed)
    drawn = run.long_search("dunn2007_resampled", resampling.identity(start, run.seed), search)
    return None if drawn is None else resampling.summary(drawn)


def name_motifs(networks: Mapping[str, np.ndarray], seed: int) -> pd.DataFrame:
    """Each hill climber's motif, with the measures that decide it.

    Args:
        networks: 16 numbers for each, by name.
        seed: for the white noise.
    """
    table = motifs.identify(np.array([*networks.values()]), measures.UP, START_DISTANCE, seed)
    shown = ["motif", "stop", "stop_centre", "stop_width", "go_tau", "stop_tau"]
    return table.set_axis(list(networks))[shown]


def solutions(run: Lesson, runs: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The solutions with their motifs, and the measures of each on each side of the goal.

    Args:
        runs: from `main_runs`.
    """
    sides = motifs.sides(runs[runs.solution], run.seed)
    found = motifs.labelled(runs[runs.solution], sides)
    jobs = experiments.PAPER.main_jobs(run.setting["start_distance"])
    identity = experiments.identity(jobs, run.seed)
    stored = run.long_search("dunn2007_networks", identity, lambda _: found)
    if stored is not None:
        print(f"Named again, {(stored.motif.array != found.motif.array).sum()} motifs change.")
    return found, sides


def habits(run: Lesson, found: pd.DataFrame) -> pd.DataFrame:
    """The hill climbers' medians, by motif.

    Args:
        found: the first table from `solutions`.
    """
    table = behaviour.table(found[found.task == HILL], run.setting["start_distance"], run.seed)
    run.keep("habits_by_network", table)
    return table.groupby("motif").median()


def trap_and_escape(network: np.ndarray) -> pd.DataFrame:
    """Where the trap neuron's nullcline folds, if it does.

    Args:
        network: 16 numbers.
    """
    folds = trap.folds(network, trap.neuron_of(network))
    return pd.DataFrame(folds, ["trap", "escape"][: len(folds)], ["x (cm)", "A"])


def plot_nullcline(network: np.ndarray) -> Figure | None:
    """Figure 6: the trap neuron's nullcline. None if it does not fold.

    Args:
        network: 16 numbers.
    """
    folded = len(trap_and_escape(network))
    return plots.nullcline(network, trap.neuron_of(network)) if folded else None


def plot_example(examples: Mapping[str, pd.Series], motif: str, seed: int) -> Figure | None:
    """Draw a motif's example as the paper does. None if the search found none.

    Args:
        examples: from `examples`.
        motif: such as "BT", or "ID/ID" for a goal seeker.
        seed: for the worm's turns.
    """
    if motif in examples:
        return plots.example(examples[motif], seed)
    print(f"This search found no {motif} network; scale='paper' searches for longer.")
    return None


def _searched(
    run: Lesson, name: str, jobs: Callable[[experiments.Plan], list[experiments.Job]]
) -> pd.DataFrame:
    name, planned = f"dunn2007_{name}", jobs(experiments.PAPER)
    search = partial(experiments.search, planned, run.seed)
    small = partial(experiments.search, jobs(experiments.SMALL), run.seed, run.here)
    runs = run.long_search(name, experiments.identity(planned, run.seed), search, small)
    if name not in run.stand_ins:
        print(
            f"Scored again, {experiments.changed(runs, run.seed)} of {len(runs)} fitnesses change."
        )
    return runs
