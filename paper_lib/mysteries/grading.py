"""Fit nbgrader to work that differs for each student. It still gives and keeps all the marks."""

import logging
import os
import re
import sysconfig
from pathlib import Path
from typing import Any

import nbformat
from nbclient.exceptions import DeadKernelError
from nbconvert.preprocessors import Preprocessor
from nbgrader import preprocessors, utils
from nbgrader.converters import Autograde, GenerateAssignment, NbGraderException
from nbgrader.coursedir import CourseDirectory
from nbgrader.plugins import FileNameCollectorPlugin

from paper_lib.checks import InputError
from paper_lib.mysteries import NAMES, answers
from paper_lib.mysteries.key import Folder
from paper_lib.mysteries.marks import MarksExporter
from paper_lib.mysteries.notebooks import TYPED


def configure(config: Any) -> None:
    """For a course folder's nbgrader_config.py."""
    steps: Any = Autograde.autograde_preprocessors
    config.Autograde.autograde_preprocessors = [
        CarefulExecute if step is preprocessors.Execute else step for step in steps.default()
    ]
    config.ZipCollectApp.collector_plugin = HandoutCollector
    config.HTMLExporter.preprocessors = [WithoutHtml]
    config.ExportApp.plugin_class = MarksExporter


def release(root: Path, mystery: str) -> Path:
    """As `nbgrader generate_assignment` does it, which leaves an earlier release alone."""
    course = CourseDirectory(root=str(root.resolve()), assignment_id=mystery, notebook_id=mystery)
    log = logging.getLogger(__name__)
    log.setLevel(logging.WARNING)
    # nbgrader runs the program alembic, which is not on the PATH unless its environment is active.
    path = os.environ.get("PATH", "")
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), path])
    try:
        GenerateAssignment(coursedir=course, log=log).start()
    except NbGraderException as error:
        raise InputError(f"nbgrader cannot release {root / 'source' / mystery}: {error}") from error
    finally:
        os.environ["PATH"] = path
    return root / "release" / mystery / f"{mystery}.ipynb"


class CarefulExecute(preprocessors.Execute):
    """Tests the typed answers before any of the student's code can crash or meddle with the test.

    nbgrader gives full marks for a test that shows no error, so each test that did not run to its
    end gets one.
    """

    def preprocess(self, nb: Any, resources: Any = None, km: Any = None) -> tuple[Any, Any]:
        cells = nb.cells
        self.unfinished = [c for c in cells if utils.is_grade(c) and c.cell_type == "code"]
        self.timed_out = False
        reason = "this test did not run to its end"
        owner = _owner([cell.source for cell in cells if cell.cell_type == "code"])
        if owner not in (None, resources["nbgrader"]["student"]):
            reason = f"this notebook is handout {owner!r}, which is not this student's"
        else:
            nb.cells = sorted(cells, key=lambda cell: _question(cell) not in TYPED)
            try:
                super().preprocess(nb, resources, km)
            except (DeadKernelError, TimeoutError):
                reason = "the notebook's code crashed Python, or did not end"
            nb.cells = cells
        for cell in self.unfinished:
            self.log.warning("No marks for %s: %s", _question(cell), reason)
            error = {"ename": "NotTested", "evalue": reason, "traceback": [f"Not tested: {reason}"]}
            cell.outputs.append(nbformat.v4.new_output("error", **error))
        return nb, resources

    def on_cell_executed(self, **event: Any) -> None:
        super().on_cell_executed(**event)
        self.unfinished = [cell for cell in self.unfinished if cell is not event["cell"]]
        # Code that ignores the interrupt would make every later cell wait for its time too.
        timed_out = event["execute_reply"]["content"].get("ename") == self.error_on_timeout["ename"]
        if timed_out and self.timed_out:
            raise TimeoutError
        self.timed_out = timed_out


def _question(cell: Any) -> str:
    return cell.metadata.get("nbgrader", {}).get("grade_id", "")


def _owner(cells: list[str]) -> Any:
    try:
        return answers.typed(cells, "handout_name")
    except InputError:
        return None


class WithoutHtml(Preprocessor):
    """Formgrader would run a submission's scripts in the marker's browser, with their rights."""

    def preprocess_cell(self, cell: Any, resources: Any, index: int) -> tuple[Any, Any]:
        if cell.cell_type != "code":
            # With a space it opens no tag, and means the same in a formula.
            cell.source = re.sub(r"<(?=[A-Za-z/!?])", "< ", cell.source)
        for output in cell.get("outputs", ()):
            if "data" in output:
                kept = output.data.keys() & {"text/plain", "image/png"}
                output.update(data={kind: output.data[kind] for kind in kept}, metadata={})
        return cell, resources


class HandoutCollector(FileNameCollectorPlugin):
    """Knows a submission by its data cell, since students and learning platforms rename files."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.collected: dict[str, Path] = {}

    def collect(self, submitted_file: str) -> dict[str, str] | None:
        course, path = self.parent.coursedir, Path(submitted_file)
        mystery = course.assignment_id
        if mystery not in NAMES:
            return super().collect(submitted_file)
        if ".ipynb_checkpoints" in path.parts:
            return None
        try:
            cells = answers.sources(path)
            theirs, handout = (answers.typed(cells, f"{n}_name") for n in ("mystery", "handout"))
        except (InputError, OSError):
            theirs = handout = None
        if theirs != mystery or str(handout) not in Folder(Path(course.root)).handouts_of(mystery):
            self.log.warning("%s is not a handout of %s, or has lost its data cell", path, mystery)
            return None
        if (first := self.collected.setdefault(str(handout), path)) == path:
            return {"student_id": str(handout), "file_id": f"{mystery}.ipynb"}
        if first.read_bytes() != path.read_bytes():
            self.parent.fail(
                "%s and %s are both handout %s; take one out of the archive, "
                "and collect again with --force",
                *(first, path, handout),
            )
        self.log.warning("%s is a copy of %s", path, first)
        return None
