"""Execute a notebook with papermill and publish what it wrote."""

import json
import os
import signal
import sys
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError

from paper_lib import catalog
from paper_lib.catalog import Notebook
from paper_lib.checks import InputError
from paper_lib.command import interrupts
from paper_lib.command.batch import COLLECT_SELDOM, NotebookError
from paper_lib.files import outputs
from paper_lib.notebook import delivery

KERNEL_OPTION = f"--IPKernelApp.exec_lines=__import__('gc').set_threshold{COLLECT_SELDOM}"


def this_python(out: Path, handover: Path, overrides: Mapping[str, Any] | None = None) -> Any:
    """A class of kernel manager that starts this interpreter, even if the user's own "python3"
    kernel is another one. The notebook keeps its checkpoints under `out`, and leaves its files in
    `handover`.
    """
    # An older ipykernel warns about its debugger, both here and in the kernel.
    os.environ.setdefault("PYDEVD_DISABLE_FILE_VALIDATION", "1")
    variables = {
        outputs.OUT_VARIABLE: str(out.absolute()),
        outputs.HANDOVER_VARIABLE: str(handover),
        outputs.OVERRIDES_VARIABLE: json.dumps(overrides or {}),
    }

    processes: list[Any] = []

    class Manager(AsyncKernelManager):
        def __init__(self, **options: Any) -> None:
            super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **options)
            self.transport_encryption = "auto"  # Recent kernels warn of a plain connection.

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            await super().start_kernel(**options, env={**os.environ, **variables})
            processes.append(getattr(self.provisioner, "process", None))

        @staticmethod
        def kill_kernels() -> None:
            for process in filter(None, processes):
                _kill(process)

    return Manager


def _kill(process: Any) -> None:
    """End a kernel, with whatever it has started."""
    if process.returncode is not None:  # Its number may be another process's by now.
        return
    with suppress(OSError):
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)


def reproduce(notebook: Notebook, parameters: Mapping[str, Any], out: Path, overwrite: bool) -> str:
    """Run a notebook, put its outputs and its executed copy under `out`, and say what was done."""
    files, about = execute(notebook, parameters, out)
    return delivery.deliver(out, files, about, overwrite, whole=notebook.shipped)


def execute(
    notebook: Notebook,
    parameters: Mapping[str, Any],
    out: Path,
    overrides: Mapping[str, Any] | None = None,
) -> tuple[dict[str, bytes], dict[str, Any]]:
    """Run a notebook, and return its files by name and the fields for its run.json.

    papermill sets `parameters` once, after the parameters cell. Each set-up cell sets `overrides`.
    """
    # Windows cannot remove a folder while a dying kernel is still in it.
    temporary = tempfile.TemporaryDirectory(prefix="paper-lib-", ignore_cleanup_errors=True)
    with temporary as scratch, outputs.naming(Path(scratch).parent):
        # Not under its own name, in which papermill would take braces for a parameter's.
        executed, written = Path(scratch, "executed.ipynb"), Path(scratch, "written")
        executed.write_text(json.dumps(catalog.book(notebook.path)), encoding="utf-8")
        manager = this_python(out, written, overrides)
        # papermill cleans up after a dead kernel, but not always after KeyboardInterrupt.
        with interrupts.deferred(stop=manager.kill_kernels):
            _papermill(notebook, parameters, executed, manager)
        if not (written / outputs.RECORD).exists():
            raise NotebookError(f"{notebook.name} wrote nothing; it has to end with run.finish()")
        about = outputs.read_record(written / outputs.RECORD)
        files = {name: (written / name).read_bytes() for name in about.pop("files")}
        files[f"{notebook.path.stem}.ipynb"] = executed.read_bytes()
    return files, about


def _papermill(
    notebook: Notebook, parameters: Mapping[str, Any], executed: Path, kernel: type
) -> None:
    if "out" in notebook.descriptions:  # The history of an edited run has no parameters cell.
        parameters = {**parameters, "out": "runs"}
    try:
        papermill.execute_notebook(
            executed,
            executed,
            parameters,
            # A user's copy may read files that lie beside it.
            cwd=executed.parent if notebook.shipped else notebook.path.parent,
            kernel_name="python3",
            language="python",
            kernel_manager_class=kernel,
            progress_bar=sys.stderr.isatty(),
            stderr_file=sys.stderr,
            request_save_on_cell_execute=False,
            autosave_cell_every=0,
            shutdown_kernel="immediate",
            extra_arguments=[KERNEL_OPTION],
        )
    except papermill.PapermillExecutionError as error:
        if not _was_stopped(executed):
            return
        if error.ename == InputError.__name__:  # such as parameters that do not go together
            raise InputError(f"{notebook.name}: {error.evalue}") from error
        first_line = error.source.strip().partition("\n")[0]
        cause = " ".join(f"{error.ename}: {error.evalue}".split())
        raise NotebookError(
            f"{notebook.name} failed in cell [{error.exec_count}] ({first_line}): {cause}"
        ) from error
    except DeadKernelError as error:
        raise NotebookError(
            f"{notebook.name} failed: its Python process died, perhaps for lack of memory"
        ) from error


def _was_stopped(executed: Path) -> bool:
    """papermill goes on after a cell that is tagged "raises-exception", but still reports it."""
    cells = catalog.book(executed)["cells"]
    return any(cell["metadata"].get("papermill", {}).get("exception") for cell in cells)
