"""One temperature of the annealing in the kernel and in NumPy, and the time for all 578 runs."""

import resource
import time
from functools import partial
from statistics import median
from timeit import repeat

import numpy as np

from paper_lib.dunn2007 import experiments, model, simulate
from paper_lib.dunn2007.arenas import SEEK
from paper_lib.dunn2007.parameters import START_DISTANCE
from paper_lib.jobs.executor import Executor

CANDIDATES, SAMPLE = 200, 12


def main() -> None:
    rng = np.random.default_rng(0)
    networks = rng.uniform(model.LOW, model.HIGH, (CANDIDATES, 16)).astype(np.float32)
    luck = model.draw_luck(rng, simulate.WORMS, kind=np.float32)
    steps, seconds = CANDIDATES * luck.hurdle.size, {}
    for name, engine, times in (
        ("kernel", simulate.distances, 51),
        ("NumPy", simulate.plain_distances, 3),
    ):
        work = partial(engine, networks, SEEK, START_DISTANCE, luck)
        seconds[name] = median(repeat(work, number=1, repeat=times))
        print(f"{name}, one thread, single precision: {1e9 * seconds[name] / steps:.2f} ns a step")
    print(f"The kernel is {seconds['NumPy'] / seconds['kernel']:.0f} times as fast")

    jobs = experiments.PAPER.main_jobs(START_DISTANCE)
    sample = jobs[:: len(jobs) // SAMPLE][:SAMPLE]
    for workers in (1, 2):
        started = time.perf_counter()
        experiments.search(sample, 0, Executor(workers))
        each = (time.perf_counter() - started) / SAMPLE
        print(f"{workers} threads: {each:.2f} s a run, {each * len(jobs) / 60:.1f} min for all")
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
