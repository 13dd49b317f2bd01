"""Put a run's files in their folder without losing anything."""

import errno
import json
import os
import shutil
import uuid
from collections.abc import Collection, Generator, Mapping
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from paper_lib.checks import InputError
from paper_lib.files import disk, locking, undoing
from paper_lib.files.disk import checksum as checksum
from paper_lib.files.resources import VERSION

if TYPE_CHECKING:
    import pandas as pd

RECORD = "run.json"
FORMAT = 1
INPUTS = "inputs"  # the folder with the copies of a user's input files
HISTORY = "history.py"  # the code of an edited run
# A program that runs a notebook names the lasting `out` folder in the first. If it names a scratch
# folder in the second, the notebook leaves its files there, and the program publishes them.
OUT_VARIABLE, HANDOVER_VARIABLE = "PAPER_LIB_OUT", "PAPER_LIB_HANDOVER"
# In this one it may give parameters, as JSON, that win over whatever the notebook's cells set.
OVERRIDES_VARIABLE = "PAPER_LIB_OVERRIDES"
SOURCE = ".data.csv"  # ends the name of a figure's source data
CAPTION = ".caption.txt"
EXPECTED_VARIABLE = "PAPER_LIB_EXPECTED"  # a folder of outputs that each figure is compared with


def check_folder(folder: Path, advice: str = "choose another place with --out") -> None:
    """Fail now, and not after the work, if `folder` could not be written."""
    existing = next((p for p in (folder, *folder.absolute().parents) if os.path.lexists(p)), None)
    if existing is None:
        problem = "there is no such drive"
    elif not os.path.isdir(existing):
        problem = f"{existing} is not a folder"
    else:
        try:  # By trying, since on Windows os.access calls every folder writable.
            with staging(existing):
                problem = ""
        except OSError as error:
            problem = f"{existing} is read-only or full ({error.strerror or error.__cause__})"
    if problem:
        raise InputError(f"cannot write to {folder}: {problem}; {advice}")


def csv_bytes(table: "pd.DataFrame", digits: int | None = 5) -> bytes:
    """A table as CSV. A named index becomes the first column.

    Later `digits` are solver noise that would differ between machines.
    """
    if any(table.index.names):
        table = table.reset_index()
    tidy = partial(_tidy, digits=digits)
    if digits is None:  # Only the text needs a look, and a long table repeats it.
        words = table.select_dtypes(exclude="number")
        table = table.assign(**{name: words[name].map(cache(tidy)) for name in words})
    else:
        table = table.map(tidy).rename(columns=tidy)
    return table.to_csv(index=False, lineterminator="\n").encode()


def _tidy(cell: Any, digits: int | None) -> Any:
    if isinstance(cell, float):
        return round(cell, digits) + 0.0  # Adding 0 clears -0.
    if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")):
        try:
            float(cell)
        except ValueError:
            return "'" + cell  # A spreadsheet would run it as a formula.
    return cell


def publish(
    folder: Path,
    files: Mapping[str, bytes],
    about: Mapping[str, Any],
    overwrite: bool = False,
    spared: Collection[str] = (),
) -> list[Path]:
    """Replace the last run's files in `folder`, but for the `spared` ones, by `files`, and record
    them with `about`. If one cannot be replaced, all go back to what they were.

    A file that is in the way, and that the last run did not write or that has been edited since, is
    renamed unless `overwrite` is set. Returns the new names of such files. A name may lead into a
    folder, as "inputs/dataset/mine.csv" does.
    """
    checksums = {name: checksum(content) for name, content in sorted(files.items())}
    record = {"format": FORMAT, "version": VERSION, **about, "files": checksums}
    files = {**files, RECORD: (json.dumps(record, indent=1) + "\n").encode()}
    folder.mkdir(parents=True, exist_ok=True)
    with locking.locked(folder):
        undoing.undo_broken(folder)
        with staging(folder) as scratch:
            steps = _prepare(folder, scratch, files, overwrite, spared)
            try:
                undoing.begin(scratch, steps)
                for name, step in steps.items():
                    if step["kept"]:
                        disk.patiently(os.rename, folder / name, folder / step["kept"])
                    if name in files:
                        (folder / name).parent.mkdir(parents=True, exist_ok=True)
                        disk.patiently(os.replace, scratch / "new" / name, folder / name)
                    else:
                        disk.patiently(os.unlink, folder / name)
                undoing.end(folder, scratch, steps)
            finally:
                if (scratch / undoing.PLAN).exists():
                    undoing.undo(folder, scratch, steps)
    return [folder / step["kept"] for step in steps.values() if step["kept"]]


def _prepare(
    folder: Path,
    scratch: Path,
    files: Mapping[str, bytes],
    overwrite: bool,
    spared: Collection[str],
) -> undoing.Steps:
    """Write the new files and copies of the old ones to `scratch`, and plan the steps."""
    ours = untouched_files(folder)
    steps = {}
    changing = [name for name in files if not holds(folder / name, files[name])]
    obsolete = ours - {*files, *spared}
    for name in [*obsolete, *changing]:
        target = folder / name
        for part in ("new", "old"):
            (scratch / part / name).parent.mkdir(parents=True, exist_ok=True)
        steps[name] = {"kept": "", "new": ""}
        if name in files:
            steps[name]["new"] = checksum(files[name])
            (scratch / "new" / name).write_bytes(files[name])
        if target.is_file() and (overwrite or name in ours):
            shutil.copy2(target, scratch / "old" / name)
        elif os.path.lexists(target):
            steps[name]["kept"] = disk.spare_name(target).relative_to(folder).as_posix()
    return steps


def mend(folder: Path) -> None:
    """If a run was killed as it wrote to `folder`, bring back the one before it."""
    if any(folder.glob(f"{undoing.SCRATCH}*")):
        with locking.locked(folder):
            undoing.undo_broken(folder)


@contextmanager
def naming(folder: Path) -> Generator[None]:
    """The error for a full disk names no file, or only a scratch one."""
    try:
        yield
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        raise OSError(
            f"cannot write to {folder}: {error.strerror}; free some space, or choose another place"
        ) from error


@contextmanager
def staging(folder: Path) -> Generator[Path]:
    """A scratch folder in `folder`. On Windows, `tempfile` would make its files private."""
    scratch = folder / f"{undoing.SCRATCH}{uuid.uuid4().hex[:8]}"
    try:
        with naming(folder):
            scratch.mkdir(parents=True)
            yield scratch
    finally:
        if not os.path.exists(scratch / undoing.PLAN):  # Else there is still something to undo.
            shutil.rmtree(scratch, ignore_errors=True)


def replace(path: Path, content: bytes) -> None:
    """Write the whole of a file, or leave it as it was."""
    with staging(path.parent) as scratch:
        disk.write(scratch / path.name, content)
        disk.patiently(os.replace, scratch / path.name, path)


def create(path: Path, content: bytes, mode: int = 0o666) -> bool:
    """Write a whole file or none, unless the name is taken."""
    if os.path.lexists(path):
        return False
    with staging(path.parent) as scratch:
        whole = scratch / path.name
        whole.touch(mode)
        disk.write(whole, content)
        try:
            os.link(whole, path)  # Unlike a rename, this fails if a file has just appeared.
        except FileExistsError:
            return False
        except OSError:  # Some drives have no links.
            whole.rename(path)
    return True


def holds(path: Path, content: bytes) -> bool:
    """Whether a file has just this content already."""
    return path.is_file() and path.read_bytes() == content


def describe(folder: Path, files: int, kept: list[Path]) -> str:
    lines = [f"Wrote {files} files to {folder.as_posix()}"]
    for path in kept:
        lines.append(
            "A file that you had changed or added had the name of an output, "
            f"so it was renamed to {path}"
        )
    return "\n".join(lines)


def read_record(path: Path) -> dict[str, Any]:
    """The fields of a run.json of any release."""
    try:
        record = json.loads(path.read_bytes())
        is_newer = record["format"] > FORMAT
        is_sound = is_newer or disk.are_inside(*record["files"].keys())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}; check the path") from error
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        is_newer = is_sound = False
    if is_newer:
        raise InputError(f"{path} has format {record['format']}; upgrade paper-lib")
    if not is_sound:
        raise InputError(f"{path} is not a run's record, or is damaged; give a run's {RECORD}")
    return record


def untouched_files(folder: Path) -> set[str]:
    """The files that the last run wrote and nobody has changed."""
    try:
        checksums = read_record(folder / RECORD)["files"]
    except InputError:
        return set()
    untouched = {RECORD}
    for name, recorded in checksums.items():
        if os.path.isfile(folder / name) and checksum((folder / name).read_bytes()) == recorded:
            untouched.add(name)
    return untouched
