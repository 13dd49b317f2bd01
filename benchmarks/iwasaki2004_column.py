"""Each exact column of Table 1 against NumPy sampling of 2^7 x 10^8 draws, timed in one run."""

import platform
import timeit
from functools import partial

from paper_lib.iwasaki2004 import exact, results, sampling, setting
from paper_lib.jobs import parallel
from paper_lib.jobs.executor import Executor

SAMPLE = 32_000  # draws for each pattern


def main():
    paper = setting.checked({})
    exact.integrate(paper.model(), paper.criteria)  # This compiles.
    print(f"{platform.machine()}, Python {platform.python_version()}")
    for name, g in setting.RATIOS.items():
        problem = paper.but(g=g).model(), paper.criteria
        for workers in sorted({1, parallel.thread_count(0)}):
            column = partial(exact.integrate, *problem, workers=workers)
            ours = sorted(timeit.repeat(column, number=1, repeat=3))[1]
            draw = partial(sampling.sample, *problem, SAMPLE, 0, Executor(workers))
            theirs = timeit.timeit(draw, number=1) * results.DRAWS / SAMPLE
            print(
                f"g = {name}, {workers} thread(s): exact {ours:.2f} s, "
                f"sampling {theirs:.0f} s, {theirs / ours:.0f} x"
            )


if __name__ == "__main__":
    main()
