"""How every long search runs: on threads or a cluster, with checkpoints and progress."""

import json
import sys
from collections import Counter
from collections.abc import Callable, Generator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from paper_lib.jobs import checkpoints, cluster, parallel, progress


@dataclass(frozen=True)
class Executor:
    """`folder` holds the checkpoints of one search with one set of parameters."""

    workers: int = 0
    scheduler: str = ""
    folder: Path | None = None
    _rounds: Counter[str] = field(default_factory=Counter, init=False)

    def map(self, work: Callable[[Any], Any], units: Sequence[Any], label: str) -> list[Any]:
        """`work` applied to each unit, in order. It must draw on no randomness but the unit's own.

        Results come back as JSON would hold them, with lists for arrays, so that it makes no
        difference whether they are new or restored.
        """
        self._rounds[label] += 1
        stem = checkpoints.digest([label, self._rounds[label], len(units)])[:8]
        names = [f"{stem}-{number}.json" for number in range(len(units))]
        results = self._restored(names)
        left = {number: unit for number, unit in enumerate(units) if number not in results}
        if self.scheduler and left:
            finished = cluster.as_finished(work, left, self.scheduler)
        else:
            finished = _as_finished(work, left, self.workers)
        with closing(finished):
            for number, result in progress.bar(
                finished, label, total=len(units), initial=len(results)
            ):
                results[number] = json.loads(checkpoints.as_json(result))
                if self.folder:
                    name = names[number]
                    checkpoints.save(self.folder / name, self._key(name), results[number])
        return [results[number] for number in range(len(units))]

    def _key(self, name: str) -> str:
        return "/".join([*(self.folder.parts[-2:] if self.folder else ()), name])

    def _restored(self, names: Sequence[str]) -> dict[int, Any]:
        results: dict[int, Any] = {}
        if not self.folder:
            return results
        old = 0
        for number, name in enumerate(names):
            try:
                results[number] = checkpoints.load(self.folder / name, self._key(name))
                old += checkpoints.has_other_arithmetic(self.folder / name)
            except FileNotFoundError:
                pass
            except checkpoints.DamagedError as error:
                print(f"The checkpoint {error} is damaged, so its unit is redone.", file=sys.stderr)
        if results:
            print(f"Resuming: {len(results)} of {len(names)} units are done.", file=sys.stderr)
        if old:
            print(
                f"Warning: {old} of them have the arithmetic of another release, so the result "
                f"will differ from an unbroken run's. To redo them, delete {self.folder}.",
                file=sys.stderr,
            )
        return results


def as_executor(workers: int | Executor) -> Executor:
    """A number stands for that many threads, with no checkpoints."""
    return workers if isinstance(workers, Executor) else Executor(workers)


def _as_finished(
    work: Callable[[Any], Any], units: Mapping[int, Any], workers: int
) -> Generator[tuple[int, Any]]:
    pool = ThreadPoolExecutor(parallel.thread_count(workers))
    try:
        futures = {pool.submit(work, unit): number for number, unit in units.items()}
        while futures:
            # With a time limit, since Ctrl-C does not end an endless wait on Windows.
            for future in wait(futures, 0.5, FIRST_COMPLETED).done:
                yield futures.pop(future), future.result()
    finally:
        # After Ctrl-C or an error, neither work through the queue nor wait for a long unit.
        pool.shutdown(wait=False, cancel_futures=True)
