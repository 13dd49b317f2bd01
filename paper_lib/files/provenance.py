"""Which code made a run: the package's own files, their commit, and the libraries."""

import hashlib
import os
import platform
import subprocess
from contextlib import suppress
from functools import cache
from importlib import metadata
from typing import Any

from paper_lib.files import outputs
from paper_lib.files.resources import CAPTIONS, DATA, EDITIONS, OUTPUT_LISTS, PACKAGE, ROOT

# Those that compute a number, read an input file or draw a figure.
LIBRARIES = (
    "numpy",
    "scipy",
    "pandas",
    "numba",
    "llvmlite",
    "networkx",
    "charset-normalizer",
    "python-calamine",
    "openpyxl",
    "xlrd",
    "matplotlib",
    "contourpy",
    "kiwisolver",
    "fonttools",
    "pillow",
)
_DATA_ENDINGS = (".csv", ".json", ".toml")


@cache  # A process goes on with the code that it has loaded, whatever is edited later.
def record() -> dict[str, Any]:
    """The fields `code` and `environment` of run.json."""
    code = {"sha256": package_checksum(), **_checkout()}
    environment = {
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
    }
    for library in LIBRARIES:
        with suppress(metadata.PackageNotFoundError):  # Then the run cannot have used it.
            environment[library] = metadata.version(library)
    return {"code": code, "environment": environment}


def package_checksum() -> str:
    """Of the source and the data. A checkout and a wheel that is made from it have the same one."""
    files = {f"notebooks/{path.name}": path for path in (CAPTIONS, EDITIONS, OUTPUT_LISTS)}
    for path in (*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.mplstyle")):
        files[path.relative_to(PACKAGE.parent).as_posix()] = path
    for path in DATA.rglob("*"):
        if path.suffix in _DATA_ENDINGS:
            files[path.relative_to(ROOT).as_posix()] = path

    whole = hashlib.sha256()
    for name, path in sorted(files.items()):
        # Editors leave hidden copies, and a wheel keeps the notebooks' twins inside the package.
        if "/." not in name and not name.startswith("paper_lib/bundled/"):
            whole.update(f"{outputs.checksum(path.read_bytes())}  {name}\n".encode())
    return whole.hexdigest()


def _checkout() -> dict[str, Any]:
    """The commit, and whether any file that git tracks differs from it."""
    unknown = {"commit": None, "dirty": None}
    if not os.path.exists(ROOT / ".git"):  # An install may lie inside some other repository.
        return unknown
    try:
        commit = _git("rev-parse", "HEAD")
        changes = _git("status", "--porcelain", "--untracked-files=no")
    except (OSError, subprocess.CalledProcessError):
        return unknown
    return {"commit": commit.decode().strip(), "dirty": bool(changes)}


def _git(*words: str) -> bytes:
    command = ["git", "--no-optional-locks", *words]
    done = subprocess.run(
        command, cwd=ROOT, stdin=subprocess.DEVNULL, capture_output=True, check=True
    )
    return done.stdout
