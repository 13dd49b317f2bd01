"""Spread one short job over threads; the kernels release the GIL. Long ones use `executor`."""

import math
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from paper_lib import checks

Unit = TypeVar("Unit")
Result = TypeVar("Result")

# Containers often report the host's cores, so more than this has to be asked for.
MOST_DEFAULT_WORKERS = 8


def check_workers(workers: object) -> int:
    return checks.integer("workers", workers, 0, 1024)


def thread_count(workers: int) -> int:
    """`workers`, or one thread for each usable core if it is 0."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return check_workers(workers) or min(cores or 1, MOST_DEFAULT_WORKERS, _hub_limit())


def _hub_limit() -> int:
    """JupyterHub, and so Binder, shows every core of its host but names our share here."""
    try:
        return max(1, math.ceil(float(os.environ["CPU_LIMIT"])))
    except (KeyError, ValueError, OverflowError):
        return MOST_DEFAULT_WORKERS


def map_units(
    work: Callable[[Unit], Result], units: Sequence[Unit], workers: int = 0
) -> list[Result]:
    """`work` applied to each unit, in order."""
    threads = min(thread_count(workers), len(units))
    pool = ThreadPoolExecutor(max(threads, 1))
    try:
        return list(pool.map(work, units) if threads > 1 else map(work, units))
    finally:
        # After Ctrl-C or an error, do not work through the rest of the queue.
        pool.shutdown(cancel_futures=True)
