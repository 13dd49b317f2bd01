"""Run units of work on a Dask cluster. It hands a lost worker's units to the others."""

import re
import sys
from collections.abc import Callable, Generator, Mapping
from contextlib import contextmanager
from typing import Any

from paper_lib.checks import InputError

_PATIENCE = 10  # seconds to wait for the scheduler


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
        from distributed import as_completed

        if not client.nthreads():
            print(f"Waiting for a worker; start one with `dask worker {address}`", file=sys.stderr)
        # Inside a closure, since Dask would look through a bare tuple or dictionary for tasks.
        futures = {
            client.submit(lambda unit=unit: work(unit), pure=False): number
            for number, unit in units.items()
        }
        for future in as_completed(futures, loop=client.loop):
            yield futures[future], future.result()
