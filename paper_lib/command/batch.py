"""Run several notebooks, in turn or side by side.

Most of a quick run is drawing, which takes one core. Each notebook gets a process and not a thread,
because papermill changes the working directory.
"""

import io
import multiprocessing
import os
import re
import sys
import time
from collections.abc import Callable, Mapping
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any

from paper_lib.checks import InputError
from paper_lib.command import interrupts


class NotebookError(RuntimeError):
    """A notebook did not run to its end."""


# A job runs one notebook, and returns what to tell the user.
Job = Callable[[], str]
EXPECTED_ERRORS = (InputError, NotebookError, OSError)
# Importing, compiling and drawing make millions of objects that live on. To look through them for
# garbage as often as Python does takes a tenth of a run. These are for `gc.set_threshold`.
COLLECT_SELDOM = (200_000, 20, 20)
_GRACE = 10  # seconds


def in_turn(jobs: Mapping[str, Job]) -> None:
    for name, job in jobs.items():
        print(f"Running {name}", flush=True)
        print(_timed(job), flush=True)


def side_by_side(jobs: Mapping[str, Job], at_once: int) -> None:
    """After a failure no job starts, those under way finish, and every failure is reported."""
    # A fork saves importing everything again, but is safe only on Linux.
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    waiting, failures = list(jobs), list[Exception]()
    running: dict[Any, tuple[str, BaseProcess]] = {}
    try:
        while running or (waiting and not failures):
            while waiting and not failures and len(running) < at_once:
                name = waiting.pop(0)
                print(f"Running {name}", flush=True)
                inbox, outbox = context.Pipe(duplex=False)
                running[inbox] = name, context.Process(target=_work, args=(jobs[name], outbox))
                with interrupts.held_back():
                    running[inbox][1].start()
                outbox.close()
            for inbox in wait(list(running)):
                name, process = running[inbox]
                kind, content = _receive(inbox, name)
                if kind == "progress":
                    print(f"{name}: {content}", file=sys.stderr, flush=True)
                    continue
                process.join()
                del running[inbox]
                if kind == "done":
                    print(content, flush=True)
                else:
                    failures.append(content)
    finally:
        started = [process for _, process in running.values() if process.pid]
        for process in started:
            if sys.platform == "win32":
                process.join(_GRACE)  # Ctrl-C has reached it too, and terminate() is a kill there.
            process.terminate()
        for process in started:
            process.join()
        if failures:
            earlier = failures if running else failures[:-1]
            sys.stderr.writelines(f"paper-lib: {failure}\n" for failure in earlier)
    if failures:
        raise failures[-1]


def _timed(job: Job) -> str:
    started = time.monotonic()
    return f"{job()}\nDone in {time.monotonic() - started:.0f} s"


def _receive(inbox: Any, name: str) -> tuple[str, Any]:
    try:
        return inbox.recv()
    except EOFError:
        return "failed", NotebookError(f"{name} failed: the process that ran it ended early")


def _work(job: Job, outbox: Connection) -> None:
    interrupts.let_through()
    # BLAS threads spin while they wait, which would slow the other notebook.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    terminal, sys.stderr = sys.stderr, _Lines(outbox)
    try:
        with interrupts.handled():
            summary = _timed(job)
        outbox.send(("done", summary))
    except EXPECTED_ERRORS as error:
        outbox.send(("failed", error))
    except KeyboardInterrupt:
        pass  # The parent says so.
    finally:
        sys.stderr = terminal


class _Lines(io.TextIOBase):
    """Sends whole lines, since two progress bars that each rewrite the last line would clash."""

    def __init__(self, outbox: Connection) -> None:
        self._outbox, self._last = outbox, ""

    def write(self, text: str) -> int:
        for line in map(str.rstrip, re.split("[\r\n]", text)):
            if line and line != self._last:
                self._outbox.send(("progress", line))
                self._last = line
        return len(text)
