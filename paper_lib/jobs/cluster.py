"""Run units of work on a Dask cluster. It hands a lost worker's units to the others."""

import re
import sys
from collections import Counter
from collections.abc import Callable, Generator, Mapping
from contextlib import contextmanager
from typing import Any

from paper_lib.checks import InputError

_PATIENCE = 10  # seconds to wait for the scheduler
# Dask gives a unit up when four workers have died with it, as they do at a job's time limit. So we
# send it again, but not for ever: the unit itself may be what kills them.
_MOST_SENDINGS = 5


def check_address(value: object) -> str:
    address = "" if value is None else str(value).strip()
    match = re.fullmatch(r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[\da-fA-F:]+\]):(\d{1,5})", address)
    if address and not (match and 0 < int(match[1]) < 2**16):
        raise InputError(
            f"scheduler must be a host and a port, such as tcp://127.0.0.1:8786, not {value!r}"
        )
    return address


@contextmanager
def connected(address: str) -> Generator[Any]:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            "a scheduler needs Dask; install it with pip install '.[cluster]'"
        ) from error
    try:
        client = Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, TypeError) as error:  # TypeError: tls:// without certificates
        raise InputError(
            f"no Dask scheduler answers at {address} ({error}); "
            "start one with `dask scheduler`, or leave the address out"
        ) from error
    with client:
        yield client


def as_finished(
    work: Callable[[Any], Any], units: Mapping[int, Any], address: str
) -> Generator[tuple[int, Any]]:
    """Each unit's number and result, in the order in which they finish."""
    with connected(address) as client:
        from distributed import KilledWorker, as_completed

        if not client.nthreads():
            print(f"Waiting for a worker; start one with `dask worker {address}`", file=sys.stderr)
        numbers = {}  # of the units, by future
        sendings = Counter[int]()
        pending = as_completed(loop=client.loop)

        def send(number: int) -> None:
            unit = units[number]
            # Inside a closure, since Dask would look through a bare tuple or dictionary for tasks.
            future = client.submit(lambda: work(unit), pure=False)
            numbers[future] = number
            sendings[number] += 1
            pending.add(future)

        for number in units:
            send(number)
        given_up = 0
        for future in pending:
            number = numbers.pop(future)
            try:
                result = future.result()
            except KilledWorker:
                if sendings[number] < _MOST_SENDINGS:
                    send(number)
                else:
                    given_up += 1  # The other units still finish, and get their checkpoints.
            else:
                yield number, result
        if given_up:
            raise RuntimeError(
                f"workers kept dying on {given_up} of the units, perhaps for lack of memory or "
                "time; give the workers more, and run the same command again"
            )
