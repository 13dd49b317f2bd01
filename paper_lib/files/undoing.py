"""Take back a write that was not seen through.

A write has a scratch folder. That holds the new files in `new`, copies of those that they replace
in `old`, and a plan. The plan is there from before the first step until after the last.
"""

import json
import os
import shutil
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from paper_lib.checks import InputError
from paper_lib.files import disk

SCRATCH = ".writing-"  # starts the name of a scratch folder
PLAN = "undo.json"
FORMAT = 1
_RESCUED = "earlier"  # names the folder for the copies of a write whose plan is lost

# By file name: the checksum of its "new" content, and the name that a user's file is "kept" under.
Steps = dict[str, dict[str, str]]


def begin(scratch: Path, steps: Steps) -> None:
    """Put the plan on the drive, after everything that it relies on."""
    for path in scratch.rglob("*"):
        disk.flush(path)
    disk.write(scratch / "plan", json.dumps({"format": FORMAT, "steps": steps}).encode())
    (scratch / "plan").rename(scratch / PLAN)
    disk.flush(scratch)
    disk.flush(scratch.parent)


def end(folder: Path, scratch: Path, steps: Steps) -> None:
    """Drop the plan, once the steps, or their undoing, are on the drive."""
    for parent in {(folder / name).parent for name in steps}:
        disk.flush(parent)
    (scratch / PLAN).unlink()
    disk.flush(scratch)
    _remove_emptied_folders(folder, steps)


def undo(folder: Path, scratch: Path, steps: Steps) -> None:
    """Take back those of the steps that were made. A file edited since stays."""
    for name, step in steps.items():
        target = folder / name
        earlier = folder / step["kept"] if step["kept"] else scratch / "old" / name
        is_new = target.is_file() and disk.checksum(target.read_bytes()) == step["new"]
        if os.path.lexists(earlier) and (is_new or not os.path.lexists(target)):
            disk.patiently(os.replace, earlier, target)
        elif is_new:
            target.unlink()
    end(folder, scratch, steps)


def undo_broken(folder: Path) -> None:
    """Clear up after every run that was killed as it wrote. The caller has `folder` locked."""
    for scratch in folder.glob(f"{SCRATCH}*"):
        if (scratch / PLAN).exists():
            steps = _read_plan(scratch / PLAN)
            if steps is None:
                outcome = _rescue(folder, scratch)
            else:
                undo(folder, scratch, steps)
                outcome = "Its changes have been undone."
            print(f"A run was stopped while it wrote to {folder}. {outcome}", file=sys.stderr)
        shutil.rmtree(scratch, ignore_errors=True)


def _read_plan(path: Path) -> Steps | None:
    """The steps that stay inside the folder. None if the plan is damaged."""
    steps = {}
    try:
        plan = json.loads(path.read_bytes())
        is_newer = plan["format"] > FORMAT
        if not is_newer:
            for name, step in plan["steps"].items():
                if disk.are_inside(name, step["kept"]):
                    steps[name] = {"kept": step["kept"], "new": step["new"]}
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return None
    if is_newer:
        raise InputError(f"{path} has format {plan['format']}; upgrade paper-lib")
    return steps


def _rescue(folder: Path, scratch: Path) -> str:
    """Keep the copies of the earlier files, which may be the only ones, and say so.

    They do not go back in place. What damaged the plan may have damaged them, and nothing tells a
    file that the write made from one that has been edited since.
    """
    outcome = "Its changes cannot be undone, so until the next run the folder may mix two runs."
    copies = scratch / "old"
    if not any(path.is_file() for path in copies.rglob("*")):
        return outcome
    rescued = disk.spare_name(folder / _RESCUED)
    disk.patiently(os.rename, copies, rescued)
    disk.flush(folder)
    return f"{outcome} Copies of the files that it was replacing are in {rescued}."


def _remove_emptied_folders(folder: Path, names: Iterable[str]) -> None:
    for name in names:
        for parent in Path(name).parents[:-1]:  # The last is `folder` itself.
            with suppress(OSError):  # It still holds something.
                (folder / parent).rmdir()
