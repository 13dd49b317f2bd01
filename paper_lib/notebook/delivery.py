"""Publish a pass through a notebook, perhaps a partial or edited one, and harm no better run."""

import csv
import io
import tomllib
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from paper_lib import catalog
from paper_lib.checks import InputError
from paper_lib.claims import rows
from paper_lib.files import outputs
from paper_lib.files.resources import FIGURES, OUTPUT_LISTS
from paper_lib.jobs import checkpoints

# The folders under `out` for a run that may not replace the one in its usual place.
PARTIAL, EDITED = "partial", "edited"


def listing(name: str) -> dict[str, list[str]]:
    """A notebook's lists in outputs.toml."""
    entry, keys = _entry(name), ("figures", "tables", "some_runs", "newer")
    return {key: entry.get(key, "").split() for key in keys}


def followed(name: str, figure: str) -> list[str]:
    """The parameters that change one of a notebook's figures. Of a user's own, we cannot tell."""
    if figure not in listing(name)["figures"]:
        return []
    rules = _entry(name).get("follows", {})
    listed = (rule.split() for figures, rule in rules.items() if figure in figures.split())
    return next(listed, list(catalog.MODEL_CHECKS[name]))


def _entry(name: str) -> dict[str, Any]:
    return tomllib.loads(OUTPUT_LISTS.read_text(encoding="utf-8"))[name]


def shipped_claims(name: str) -> list[str]:
    """The ids that a whole run at the defaults records, in order."""
    return _claims_in(FIGURES / catalog.short_name(name))


def destinations(out: Path, name: str) -> list[Path]:
    """Where a run of this notebook may go: its usual folder, and the two beside it."""
    return [parent / catalog.short_name(name) for parent in (out, out / PARTIAL, out / EDITED)]


def deliver(
    out: Path,
    files: Mapping[str, bytes],
    about: Mapping[str, Any],
    overwrite: bool = False,
    whole: bool = False,
    tried: Callable[[str], bool] = lambda _: True,
) -> str:
    """Write a pass's `files` under `out`, and say what was done.

    `whole` vouches that no cell was left out. Otherwise, `tried` says whether the cell ran that
    might have given one of the outputs that only some runs have.
    """
    name = about["notebook"]
    folder, folder_if_partial, folder_if_edited = destinations(out, name)
    listed = listing(name)
    outputs.mend(folder)
    ours = [f"{n}.png" for n in listed["figures"]] + [f"{n}.csv" for n in listed["tables"]]
    excused = set(filter(tried, listed["some_runs"]))

    def lacking(expected: Iterable[str], present: Iterable[str]) -> list[str]:
        have = set(present)
        return [n for n in expected if not (whole or n in have or _group(n) in excused)]

    recorded = (row["id"] for row in csv.DictReader(io.StringIO(files["claims.csv"].decode())))
    no_files, no_claims = lacking(ours, _made(files)), lacking(shipped_claims(name), recorded)
    there = _made(path.name for path in folder.glob("*"))
    fuller = {*no_files} & there or {*no_claims} & {*_claims_in(folder)}
    # A copy of an earlier release's notebook is whole without what has been added since.
    partial = fuller or not {*map(_group, no_files + no_claims)} <= {*listed["newer"]}
    lines = [_what_is_missing(no_files, no_claims)] if partial else []
    if fuller:
        lines.append(f"The fuller run in {folder.as_posix()} is unchanged.")
        folder = folder_if_partial
        outputs.mend(folder)
    if about.get("edited") and _holds_an_unedited_run(folder):
        lines.append(f"The unedited run in {folder.as_posix()} is unchanged.")
        folder = folder_if_edited

    # We cannot tell whether the cell of a user's own output was deleted or only skipped.
    known = {*map(_group, ours)}
    earlier = set() if whole else outputs.untouched_files(folder) - {outputs.RECORD, *files}
    spared = sorted(n for n in earlier if _group(n) not in known and not _describes_a_run(n))
    kept = outputs.publish(folder, files, about, overwrite, spared)
    if not partial:  # A skipped search may be half done.
        checkpoints.clear(checkpoints.run_folder(out, name, about["parameters"]))
    lines.append(outputs.describe(folder, len(files), kept))
    if about.get("edited"):
        lines.append(edited_line(about["edit"], files))
    if spared:
        lines.append(f"Left there from an earlier run, and not of this one: {', '.join(spared)}")
    return "\n".join(lines)


def _holds_an_unedited_run(folder: Path) -> bool:
    """An earlier release's record does not say, so its run is spared too."""
    try:
        return not outputs.read_record(folder / outputs.RECORD).get("edited")
    except InputError:
        return False


def _describes_a_run(name: str) -> bool:
    """Such a file is no output, and would mislead if it stayed beside a later run."""
    is_input = name.startswith(f"{outputs.INPUTS}/")
    return is_input or name == outputs.HISTORY or name.endswith(".ipynb")


def edited_line(edit: str, files: Mapping[str, bytes]) -> str:
    if outputs.HISTORY not in files:
        return f"This run is marked as edited: {edit}."
    return (
        f"This run is marked as edited: {edit}. Its code is in {outputs.HISTORY}. "
        "For a run as shipped, Run All in an unchanged copy, in a fresh kernel."
    )


def _made(files: Iterable[str]) -> set[str]:
    """A figure goes by its PNG file, whichever formats it has."""
    return {name.replace(outputs.SOURCE, ".png") for name in files}


def _what_is_missing(files: list[str], ids: list[str]) -> str:
    groups = ", ".join(dict.fromkeys(map(_group, ids)))
    parts = []
    if files:
        parts.append(", ".join(files))
    if ids:
        parts.append(f"{len(ids)} of the claims ({groups})")
    fix = "Run All makes them, if this copy of the notebook has their cells."
    return f"This pass is partial. It lacks {', and '.join(parts)}. {fix}"


def _group(output: str) -> str:
    """The file fig6.png and the claim fig6.fold both belong to fig6."""
    return output.partition(".")[0]


def _claims_in(folder: Path) -> list[str]:
    with suppress(InputError):
        return [row["id"] for row in rows.read(folder / "claims.csv")]
    return []
