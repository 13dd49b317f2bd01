"""Time and peak memory of each job at its usual size and at ten times that, on one thread."""

import multiprocessing
import resource
import time
from functools import partial

import numpy as np

from paper_lib import locomotion
from paper_lib.dunn2007.annealing import Schedule, anneal
from paper_lib.dunn2007.arenas import SEEK
from paper_lib.inference import evolution
from paper_lib.iwasaki2004 import exact
from paper_lib.iwasaki2004 import setting as touch
from paper_lib.rakowski2013 import model, simulate
from paper_lib.rakowski2017 import setting


def counting(factor: float, rng: np.random.Generator) -> None:
    this = touch.checked({})
    exact.integrate(this.model(added=("PHB",) if factor > 1 else ()), this.criteria, workers=1)


def annealing(factor: float, rng: np.random.Generator) -> None:
    anneal(SEEK, 2.5, rng, Schedule(candidates=int(200 * factor)))


def settling(factor: float, rng: np.random.Generator) -> None:
    circuit, p = model.Circuit(locomotion.wiring(), ("ASH",)), model.Parameters()
    count = int(27_296 * factor)
    epsilon = model.epsilon(circuit, rng.choice([-1, 0, 1], (count, 7), p=[0.4, 0.2, 0.4]))
    x = model.inputs(circuit, p, rng.integers(2, size=(count, 6)))
    simulate.settle(model.equations(circuit, p), epsilon, x, model.starting_voltages(circuit, p))


def scoring(factor: float, rng: np.random.Generator) -> None:
    problem = setting.checked({}).problem
    genomes = rng.random((int(2000 * factor), len(problem.circuit.unknowns)))
    problem.sed(evolution.decode(problem, genomes))


JOBS = {
    "2004 count (larger: one more interneuron)": counting,
    "2007 search, 200 candidates a step": annealing,
    "2013, 27,296 circuits": settling,
    "2017, 2000 parameter sets": scoring,
}


def measure(name: str, factor: int) -> str:
    job = partial(JOBS[name], rng=np.random.default_rng(0))
    job(0.05)  # loads the compiled kernel
    started = time.perf_counter()
    job(factor)
    seconds = time.perf_counter() - started
    return f"{seconds:.2f} s, {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB"


if __name__ == "__main__":
    # A process for each, since the peak of memory never falls.
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name in JOBS:
            usual, larger = (pool.apply(measure, (name, factor)) for factor in (1, 10))
            print(f"{name}: {usual}; ten times: {larger}")
