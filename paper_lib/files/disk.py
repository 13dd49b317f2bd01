"""Single steps on a drive, which a power cut or another program must not spoil."""

import errno
import hashlib
import os
import sys
import time
from collections.abc import Callable
from itertools import count
from pathlib import Path

_LOST_WRITE = (errno.ENOSPC, errno.EDQUOT, errno.EIO)


def write(path: Path, content: bytes) -> None:
    """Write a file through to the drive. Else a rename may get there before the content does."""
    path.write_bytes(content)
    flush(path)


def flush(path: Path) -> None:
    """Wait until a file's content, or a folder's list of names, is on the drive."""
    access = os.O_RDWR if sys.platform == "win32" else os.O_RDONLY
    try:
        descriptor = os.open(path, access)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
    except OSError as error:
        if error.errno in _LOST_WRITE:  # Any other says that this cannot be flushed here.
            raise


def patiently(change: Callable[..., None], *paths: Path) -> None:
    """Windows cannot change an open file, and its virus scanner opens each new one briefly."""
    for wait in (0.05, 0.2, 0.5, 0):
        try:
            return change(*paths)
        except PermissionError as error:
            time.sleep(wait)
            refusal = error
    held = paths[-1] if os.path.lexists(paths[-1]) else paths[0]
    raise PermissionError(
        f"cannot replace {held} ({refusal.strerror}), so the earlier outputs stay; "
        "close it in any program that has it open, and try again"
    )


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def are_inside(*names: str) -> bool:
    """Whether a record's names stay in its folder."""
    return not any(path.anchor or ".." in path.parts for path in map(Path, names))


def spare_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}.kept-{n}") for n in count(1))
    return next(name for name in names if not os.path.lexists(name))
