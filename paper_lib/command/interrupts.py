"""Make Ctrl-C, or a scheduler's SIGTERM, end a command cleanly whenever it comes.

Python raises KeyboardInterrupt in whatever code is running. A library may then swallow it, print
it, or turn it into another error, and a second Ctrl-C may cut the clean-up short.
"""

import _thread
import logging
import signal
import sys
import time
from collections.abc import Callable, Generator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_REMIND_AFTER = 0.1  # seconds
_PATIENCE = 5  # seconds, after which another Ctrl-C does cut the clean-up short


@dataclass
class _State:
    since: float | None = None  # the time of the first interrupt
    stop: Callable[[], None] | None = None  # see `deferred`


_state = _State()


@contextmanager
def handled() -> Generator[None]:
    """If an interrupt comes, the block cleans up, and ends in KeyboardInterrupt."""
    _state.since = None
    usual_hook = sys.unraisablehook

    def report_unraisable(report: Any) -> None:
        if _state.since is None:  # Else it is the interrupt, or an object that it left half made.
            usual_hook(report)

    usual_handlers = {number: signal.getsignal(number) for number in _heeded()}
    try:
        sys.unraisablehook = report_unraisable
        for number in usual_handlers:
            signal.signal(number, _on_signal)
        yield
    finally:
        for number, handler in usual_handlers.items():
            signal.signal(number, handler)
        sys.unraisablehook = usual_hook
        if _state.since is not None:
            _state.since = None
            logging.disable(logging.NOTSET)
            raise KeyboardInterrupt


@contextmanager
def deferred(stop: Callable[[], None]) -> Generator[None]:
    """For code within `handled` that cannot clean up after KeyboardInterrupt.

    An interrupt calls `stop`, again and again, and is raised only when the block has ended.
    """
    _state.stop = stop
    try:
        yield
    finally:
        _state.stop = None
        if _state.since is not None:
            raise KeyboardInterrupt


@contextmanager
def held_back() -> Generator[None]:
    """A process that starts in this block gets no interrupt until it calls `let_through`."""
    if sys.platform == "win32":
        yield
        return
    usual_mask = signal.pthread_sigmask(signal.SIG_BLOCK, _SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, usual_mask)


def let_through() -> None:
    """From now on, an interrupt outside `handled` ends this process without a word."""
    for number in _heeded():
        signal.signal(number, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _SIGNALS)


def _heeded() -> list[signal.Signals]:
    """A shell tells its background jobs to ignore Ctrl-C."""
    if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        return [signal.SIGTERM]
    return list(_SIGNALS)


def _on_signal(number: int, _frame: object) -> None:
    if _state.since is None:
        _state.since = time.monotonic()
        logging.disable()  # Libraries would report what we stop as a failure.
        # Not `threading`, whose locks the interrupted code may be holding.
        _thread.start_new_thread(_remind, ())
    if number == signal.SIGINT and time.monotonic() > _state.since + _PATIENCE:
        raise KeyboardInterrupt
    is_cleaning_up = sys.exception() is not None
    if _state.stop:
        _state.stop()
    elif not is_cleaning_up:
        raise KeyboardInterrupt


def _remind() -> None:
    """Repeat the interrupt until `handled` ends, in case it was swallowed or had to wait."""
    time.sleep(_REMIND_AFTER)
    while _state.since is not None:
        _thread.interrupt_main(signal.SIGTERM)  # It does nothing once our handler is gone.
        time.sleep(_REMIND_AFTER)
