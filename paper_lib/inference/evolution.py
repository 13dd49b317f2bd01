"""Differential evolution on islands, as in Rakowski and Karbowski (2017), and then polishing."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from paper_lib.inference import polish
from paper_lib.inference.problem import NUMBERS, Problem
from paper_lib.jobs import progress
from paper_lib.jobs.executor import Executor
from paper_lib.jobs.parallel import map_units
from paper_lib.solver import ROUGH, portable

POOL = 35
CROSSOVER = 0.2
GENERATIONS_PER_MIGRATION = 30
# The paper does not give the rest.
_DIFFERENCE_WEIGHTS = (0.4, 0.9)


@dataclass(frozen=True)
class Effort:
    islands: int = 16
    stall: float = 0.1  # Stop once the islands' best SEDs gain less than this between migrations,
    most_migrations: int = 12  # or after this many.
    flip_rounds: int = 20  # for `polish.descend`


@dataclass(frozen=True, eq=False)
class Found:
    optima: np.ndarray  # a polished candidate from each island, best first
    history: np.ndarray  # each island's best SED, at the start and before each migration

    @property
    def evaluations(self) -> int:
        """How many candidates the evolution scored."""
        rounds, islands = self.history.shape
        return islands * POOL * (1 + GENERATIONS_PER_MIGRATION * (rounds - 1))


def search(
    problem: Problem, rng: np.random.Generator, effort: Effort, show_progress: bool = False
) -> Found:
    """Evolve from a random start, and polish the islands' winners."""
    most = effort.most_migrations * GENERATIONS_PER_MIGRATION
    with progress.bar(None, "Generations, at most", total=most, disable=not show_progress) as bar:
        winners, history = evolve(problem, rng, effort, bar.update)
    distinct = list(np.unique(winners, axis=0))
    # Polishing's batches are too small to share out, so each thread takes whole winners.
    descend = partial(polish.descend, replace(problem, workers=1), rounds=effort.flip_rounds)
    if show_progress:
        optima = Executor(problem.workers).map(descend, distinct, "Polishing")
    else:
        optima = map_units(descend, distinct, problem.workers)
    return Found(problem.ranked(np.array(optima)), history)


def evolve(
    problem: Problem,
    rng: np.random.Generator,
    effort: Effort,
    after_generation: Callable[[], object] = lambda: None,
) -> tuple[np.ndarray, np.ndarray]:
    """Each island's best candidate, and the history of `Found`."""
    genomes = founders(problem, rng, effort.islands)
    islands = np.arange(effort.islands)

    def score(genomes: np.ndarray, bound: np.ndarray) -> np.ndarray:
        candidates = decode(problem, genomes.reshape(bound.size, -1))
        return problem.sed(candidates, ROUGH, bound.ravel()).reshape(bound.shape)

    sed = score(genomes, np.full(genomes.shape[:2], np.inf))
    history = [sed.min(axis=1)]
    while True:
        for _ in range(GENERATIONS_PER_MIGRATION):
            select(genomes, sed, offspring(genomes, rng), score)
            after_generation()
        history.append(sed.min(axis=1))
        gain = np.mean(history[-2] - history[-1])
        if gain < effort.stall or len(history) > effort.most_migrations:
            return decode(problem, genomes[islands, sed.argmin(axis=1)]), np.array(history)
        migrate(genomes, sed)


def select(
    genomes: np.ndarray,
    sed: np.ndarray,
    trials: np.ndarray,
    score: Callable[[np.ndarray, np.ndarray], np.ndarray],
) -> None:
    """Put each trial in the place of its parent, if it is no worse."""
    trial_sed = score(trials, sed)
    kept = trial_sed <= sed
    genomes[kept], sed[kept] = trials[kept], trial_sed[kept]


def migrate(genomes: np.ndarray, sed: np.ndarray) -> None:
    """Round a ring: each island's best takes the place of its neighbour's worst."""
    islands = np.arange(len(sed))
    best, worst = (islands, sed.argmin(axis=1)), (islands, sed.argmax(axis=1))
    genomes[worst], sed[worst] = np.roll(genomes[best], 1, axis=0), np.roll(sed[best], 1)


def three_others(genomes: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """For each genome, three different others from its pool."""
    islands, pool, _ = genomes.shape
    offsets = 1 + rng.random((islands, pool, pool - 1)).argsort(axis=-1)[..., :3]
    others = (np.arange(pool) + np.moveaxis(offsets, -1, 0)) % pool
    return genomes[np.arange(islands)[:, None], others]


def founders(problem: Problem, rng: np.random.Generator, islands: int) -> np.ndarray:
    """Random genomes. From island to island, the share of excitatory connections rises evenly.

    Fair coins alone would give every island an even mix, far from a circuit of mostly one sign.
    """
    genomes = rng.random((islands, POOL, len(problem.circuit.unknowns)))
    signs = genomes[..., NUMBERS + len(problem.circuit.driven) :]
    share = (np.arange(islands)[:, None, None] + 0.5) / islands
    signs[:] = (signs + (rng.random(signs.shape) < share)) / 2
    return genomes


def decode(problem: Problem, genomes: np.ndarray) -> np.ndarray:
    """Candidates from genes between 0 and 1. A sign is + if its gene is above one half."""
    low, high = problem.bounds
    return low + (high - low) * np.hstack([genomes[:, :NUMBERS], genomes[:, NUMBERS:] > 0.5])


def offspring(genomes: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Each genome with some genes from a + F (b - c), where a, b and c are others in its pool."""
    islands, pool, genes = genomes.shape
    a, b, c = three_others(genomes, rng)
    mutant = a + portable.uniform(rng, *_DIFFERENCE_WEIGHTS, (islands, pool, 1)) * (b - c)
    # A gene that leaves its range goes half way from the parent's to the limit.
    mutant = np.where((mutant < 0) | (mutant > 1), (genomes + (mutant > 1)) / 2, mutant)
    crossed = rng.random(genomes.shape).argsort(axis=-1) < round(CROSSOVER * genes)
    return np.where(crossed, mutant, genomes)
