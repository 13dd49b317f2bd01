"""Print a checksum of every bit that a short run of each search gives. Usage: [WORKERS]."""

import sys
from dataclasses import replace

import numpy as np

from paper_lib.circuit_fit import best_fits
from paper_lib.consensus import power, questions
from paper_lib.dunn2007 import annealing, arenas, generalise, motifs
from paper_lib.dunn2007 import experiments as runs_2007
from paper_lib.inference import evolution, posterior
from paper_lib.iwasaki2004 import experiments as runs_2004
from paper_lib.iwasaki2004.setting import checked
from paper_lib.jobs.checkpoints import digest
from paper_lib.jobs.executor import Executor
from paper_lib.rakowski2013 import experiments as runs_2013
from paper_lib.rakowski2017 import encoding, setting
from paper_lib.solver import lanes


def sampling_2004(executor):
    return runs_2004.sampled(checked({"g": 1}), 4000, 0, executor).hits.to_numpy()


def annealing_2007(executor):
    def one(task):
        rng = np.random.default_rng(0)
        best, history = annealing.anneal(task, 2.5, rng, annealing.Schedule(30, 100))
        return (
            history,
            runs_2007.score(best[None], task, 2.5, rng, 256),
            generalise.reached(best[None], task, 2.5, rng),
            motifs.identify(best[None], 1, 2.5, 0).motif.tolist(),
            best,
        )

    return executor.map(one, arenas.TASKS, "Annealing")


def grid_2013(executor):
    found = runs_2013.grid_search({"q_s": (0.1, 0.2)}, "as_run", 45.0, executor)
    return found.to_dict("list"), runs_2013.refine(1).to_numpy()


def evolution_2017(executor):
    problem, rng = replace(setting.problem(), workers=executor.workers), np.random.default_rng(0)
    effort = evolution.Effort(islands=1, most_migrations=1, flip_rounds=1)
    found = evolution.search(problem, rng, effort)
    packed = encoding.evolve(problem, rng, encoding.SMALL, 0)
    return found.history, found.optima, problem.sed(found.optima), packed


def posteriors(executor):
    results = []
    for model in questions.MODELS:
        belief, effort = questions.belief(model, questions.FREE), posterior.Effort(2, 16, 3, 3)
        found = posterior.sample(belief, effort, [0], executor)
        fits = best_fits.polished(belief.problem, found.states[:4, : belief.first_score], executor)
        results += [found.runs, found.p_excitatory, found.p_error, found.log_evidence, fits]
        results += [found.predict({"AVA": ["AVA"]}), power.made_up(model, effort, [0])]
    return results


SEARCHES = (sampling_2004, annealing_2007, grid_2013, evolution_2017, posteriors)

if __name__ == "__main__":
    print("lanes", lanes.WIDTH, flush=True)
    for search in SEARCHES:
        print(search.__name__, digest(search(Executor(*map(int, sys.argv[1:])))), flush=True)
