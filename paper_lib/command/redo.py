"""Run a finished run again from its folder, and say whether it comes out the same."""

import os
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath
from typing import Any

from paper_lib import catalog
from paper_lib.checks import InputError
from paper_lib.command import comparison, runner
from paper_lib.files import outputs
from paper_lib.notebook import delivery


@dataclass(frozen=True)
class Plan:
    """How to redo one run."""

    folder: Path
    record: dict[str, Any]
    parameters: dict[str, Any]  # checked, and with today's paths
    inputs: dict[str, str]  # those of the parameters that are paths

    @property
    def runs_own_code(self) -> bool:
        return bool(self.record.get("edited")) and outputs.HISTORY in self.record["files"]


def check(paths: Sequence[Path], out: Path, options: Mapping[str, Any], overwrite: bool) -> bool:
    """Redo the runs with these records under `out`. Whether all their tables and data are the same.

    `options` may set `workers` and `scheduler`, on which no result depends.
    """
    plans = [_plan(path) for path in paths]
    _check_out(plans, out)
    all_same = True
    for plan in plans:
        name = plan.record["notebook"]
        if plan.runs_own_code:
            print(f"Running {plan.folder / outputs.HISTORY}, as this run was edited", flush=True)
            files, about = _run_history(plan, out, options)
        else:
            print(f"Running {name} as recorded in {plan.folder}", flush=True)
            files, about = runner.execute(catalog.find(name), {**plan.parameters, **options}, out)
        # Before the new files are written, so that a failure to write cannot hide the result.
        all_same &= comparison.report(plan.folder, plan.record, files, about)
        print(delivery.deliver(out, files, about, overwrite, whole=True), flush=True)
    return all_same


def _run_history(
    plan: Plan, out: Path, options: Mapping[str, Any]
) -> tuple[dict[str, bytes], dict[str, Any]]:
    """In a scratch folder, since the user's cells may write beside themselves."""
    overrides = {"workers": 0, "scheduler": "", **options, **plan.inputs}
    code = (plan.folder / outputs.HISTORY).read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory(prefix="paper-lib-", ignore_cleanup_errors=True) as scratch:
        for path in plan.folder.iterdir():
            if path.is_file() and path.name in code:  # The cells may read it.
                shutil.copyfile(path, Path(scratch, path.name))
        script = Path(scratch, outputs.HISTORY)
        script.write_text(code, encoding="utf-8")
        notebook = replace(catalog.find(plan.record["notebook"]), path=script, descriptions={})
        return runner.execute(notebook, {}, out, overrides)


def _plan(path: Path) -> Plan:
    record, folder = outputs.read_record(path), path.parent
    try:
        name, parameters = record["notebook"], dict(record["parameters"])
        if "inputs" in record:
            for field in ("code", "environment"):  # If one is damaged, say so before the work.
                record[field] = dict(record[field])
            inputs = {key: _copy_of(folder, entry) for key, entry in record["inputs"].items()}
        else:
            paths = {key: value for key, value in parameters.items() if _is_path(value)}
            inputs = {key: _original(folder, key, value) for key, value in paths.items()}
        parameters.pop("workers", None)  # That suited another machine.
        plan = Plan(folder, record, catalog.checked(name, parameters | inputs), inputs)
        if plan.runs_own_code:
            _check_unchanged(folder / outputs.HISTORY, record["files"][outputs.HISTORY])
    except InputError as error:
        raise InputError(f"cannot redo {path}: {error}") from error
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise InputError(f"cannot redo {path}: it is damaged ({error!r}); restore it") from error
    return plan


def _copy_of(folder: Path, entry: Mapping[str, Any]) -> str:
    """The path of an input's copy in the run's folder."""
    for name, recorded in entry["sha256"].items():
        _check_unchanged(folder / name, recorded)
    return os.path.abspath(folder / entry["copy"])


def _check_unchanged(path: Path, recorded: str) -> None:
    if not path.is_file():
        raise InputError(f"{path} is missing; get the run's whole folder")
    if outputs.checksum(path.read_bytes()) != recorded:
        raise InputError(f"{path} has changed since the run wrote it; restore it")


def _is_path(value: Any) -> bool:
    """Whether a recorded parameter is an absolute path, of any system."""
    return isinstance(value, str) and bool(PureWindowsPath(value).root)


def _original(folder: Path, key: str, recorded: str) -> str:
    """Before 0.4.0 a run kept no copy. Its input may lie beside the record, or where it was."""
    name = PureWindowsPath(recorded).name
    for place in (folder / name, recorded):
        if os.path.exists(place):
            print(f"This record has no copy or checksum of {key}, so it is read from {place}")
            return os.path.abspath(place)
    raise InputError(f"its {key} was {recorded}, which is not there; put {name} into {folder}")


def _check_out(plans: Sequence[Plan], out: Path) -> None:
    names = [plan.record["notebook"] for plan in plans]
    if len(set(names)) < len(names):
        raise InputError("two of these runs are of one notebook; redo each with its own --out")
    targets = [target for name in names for target in delivery.destinations(out, name)]
    for plan in plans:
        for target in targets:
            if _lies_in(target, plan.folder):
                raise InputError(
                    f"--out {out} could write into {plan.folder}, which is the run to check; "
                    "choose a folder outside it"
                )
    for name in names:
        outputs.check_folder(out / catalog.short_name(name))


def _lies_in(path: Path, folder: Path) -> bool:
    """By identity, since links and letter case give a folder many names."""
    path = path.resolve()
    return any(os.path.exists(one) and one.samefile(folder) for one in (path, *path.parents))
