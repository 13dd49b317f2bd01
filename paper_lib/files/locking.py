"""Let two runs that write to one folder take turns."""

import os
import sys
import time
import uuid
from collections.abc import Generator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

LOCK_FILE = ".writing"
_PAUSE = 0.05  # seconds between tries
_WINDOWS_TRIES = 600
_LONGEST_TURN = 60  # seconds, after which a lock file counts as that of a killed run


@contextmanager
def locked(folder: Path) -> Generator[None]:
    """Wait for any other run's turn at `folder` to end, and take one."""
    with ExitStack() as stack:
        if sys.platform == "win32":
            # It deletes such a file when its process ends, however that happens.
            flags = os.O_CREAT | os.O_EXCL | os.O_TEMPORARY
            for _ in range(_WINDOWS_TRIES):
                with suppress(FileExistsError, PermissionError):
                    stack.callback(os.close, os.open(folder / LOCK_FILE, flags))
                    break
                time.sleep(_PAUSE)
        else:
            import fcntl

            try:
                descriptor = os.open(folder, os.O_RDONLY)
                stack.callback(os.close, descriptor)
                fcntl.flock(descriptor, fcntl.LOCK_EX)
            except OSError:  # Some network drives have no locks.
                stack.enter_context(_lock_file(folder / LOCK_FILE))
        yield


@contextmanager
def _lock_file(path: Path) -> Generator[None]:
    """The turn is that of the run that creates the file, and names itself in it."""
    our_name = uuid.uuid4().bytes
    try:
        # Where no file can be made, the write itself fails, and says why.
        with suppress(OSError):
            while not _created(path, our_name):
                _wait_for_holder(path)
        yield
    finally:
        with suppress(OSError):
            if path.read_bytes() == our_name:
                path.unlink()


def _created(path: Path, content: bytes) -> bool:
    try:
        with path.open("xb") as file:
            file.write(content)
    except FileExistsError:
        return False
    return True


def _wait_for_holder(path: Path) -> None:
    """It goes by our own clock, since that of a file server may be wrong."""
    deadline = time.monotonic() + _LONGEST_TURN
    holder = _holder(path)
    while True:
        time.sleep(_PAUSE)
        if _holder(path) != holder or not os.path.lexists(path):
            return
        if time.monotonic() > deadline:
            path.unlink(missing_ok=True)
            return


def _holder(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except OSError:  # It has just gone, or is another user's.
        return None
