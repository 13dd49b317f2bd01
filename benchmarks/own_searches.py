"""The three public searches at their default effort: their times, and their controls."""

import contextlib
import io
import time

import numpy as np
import pandas as pd

from paper_lib import dunn2007, locomotion, rakowski2013, rakowski2017
from paper_lib.dunn2007 import fitting, model

TRIALS = 5
ERROR = 0.03  # of each made-up forward fraction
SEEDS = range(100, 108)


def timed(function, *arguments, **keywords):
    """The result, and the seconds that it took, with nothing printed."""
    began = time.perf_counter()
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        result = function(*arguments, **keywords)
    return result, time.perf_counter() - began


def measured(fractions, rng):
    noisy = fractions + rng.normal(0, ERROR, len(fractions))
    return pd.DataFrame({"forward_fraction": noisy.clip(0.001, 0.999), "error": ERROR})


def planted_2013(rng):
    """Random signs, and numbers that lie between the points of the grid."""
    signs = rng.choice([-1, 1], len(locomotion.NEURONS))
    numbers = {"sigma": 7, "kappa": 0.5, "q_s": 0.07, "q_e": 0.2, "eta": 1.33}
    truth = rakowski2013.predict(signs, **numbers).theory
    data = measured(truth, rng)
    table, seconds = timed(rakowski2013.fit, data=data)
    right = (table.loc[0, list(locomotion.NEURONS)] == signs).sum()
    true_ed = np.linalg.norm(truth - data.forward_fraction)
    return table.ed[0], true_ed, table.constant_ed[0], f"{right} of {len(signs)}", seconds


def planted_2017(rng):
    """The published numbers, with a quarter of the connections excitatory."""
    connections = rakowski2017.setting.problem().circuit.connections
    excitatory = [name for name in connections if rng.random() < 0.25]
    data = measured(rakowski2017.predict(excitatory=excitatory).theory, rng)
    table, seconds = timed(rakowski2017.fit, data=data)
    found = table.excitatory[0].split("+")
    right = sum((name in found) == (name in excitatory) for name in connections)
    true_sed = rakowski2017.sed(excitatory=excitatory, data=data)
    return table.sed[0], true_sed, table.constant_sed[0], f"{right} of {len(connections)}", seconds


def no_signal(study, distance, rng):
    """No ablation has any effect."""
    data = measured(pd.Series(0.6, locomotion.ablations().index), rng)
    table, seconds = timed(study.fit, data=data)
    return table[distance][0], np.nan, table[f"constant_{distance}"][0], "", seconds


def cone(x, y):
    return 0.5 - 0.2 * ((x - 1) ** 2 + (y + 1) ** 2) ** 0.5


def annealing():
    timed(dunn2007.anneal, rounds=1)  # compiles
    _, on_kernel = timed(dunn2007.anneal)
    own = {"target": (1, -1), "start": (3, 0), "radius": 4.5}
    networks, seconds = zip(
        *(timed(dunn2007.anneal, cone, seed=s, **own) for s in SEEDS), strict=True
    )
    papers, short = fitting.PAPERS_SCHEDULE, fitting.SHORT_SCHEDULE
    each_on_kernel = on_kernel / (papers.temperatures * papers.candidates)
    each_in_numpy = np.mean(seconds) / (short.temperatures * short.candidates)
    print(f"anneal takes {on_kernel:.1f} s on the kernel, and {np.mean(seconds):.0f} s in a cone,")
    print(f"which is {each_in_numpy / each_on_kernel:.0f} times as long for each network.")
    print("Fitness in the cone (cm):", [round(network.fitness, 2) for network in networks])

    at_random = np.random.default_rng(0).uniform(model.LOW, model.HIGH, (200, len(model.LOW)))
    print("Motifs of random networks:", pd.Series(map(dunn2007.motif, at_random)).value_counts())


if __name__ == "__main__":
    for study in (rakowski2013, rakowski2017):
        study.predict()  # compiles
        print(f"{study.__name__}.fit() takes {timed(study.fit)[1]:.0f} s.", flush=True)
    trials = {
        "2013, planted": planted_2013,
        "2013, no signal": lambda rng: no_signal(rakowski2013, "ed", rng),
        "2017, planted": planted_2017,
        "2017, no signal": lambda rng: no_signal(rakowski2017, "sed", rng),
    }
    columns = ["best", "the truth's", "a constant's", "right signs", "seconds"]
    for name, trial in trials.items():
        rows = [trial(np.random.default_rng(seed)) for seed in range(TRIALS)]
        print(name, pd.DataFrame(rows, columns=columns).round(3), sep="\n", flush=True)
    annealing()
