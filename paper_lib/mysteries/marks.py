"""The file that `nbgrader export` writes.

nbgrader's own has a row for a whole group, quotes no comma, and replaces an earlier file.
"""

from itertools import chain, count
from pathlib import Path
from typing import Any

from nbgrader.api import Gradebook, MissingEntry
from nbgrader.plugins import ExportPlugin

from paper_lib.files import outputs
from paper_lib.mysteries import key
from paper_lib.mysteries.notebooks import POINTS

COLUMNS = ["assignment", "id", "name", "group", *POINTS, "late_penalty", "score", "max_score"]


class MarksExporter(ExportPlugin):
    def export(self, gradebook: Gradebook) -> None:
        import pandas as pd  # Here, so that nbgrader's other commands do not wait for it.

        root = Path(self.parent.coursedir.root)
        students = [key.read(path) for path in sorted(key.Folder(root).students.glob("*.json"))]
        # Marks under a name that is on no roster must not vanish.
        strangers = {s.id for s in gradebook.students} - {s["handout"] for s in students}
        students += [{"id": name, "handout": name} for name in sorted(strangers)]
        rows = [
            {"assignment": assignment.name, "max_score": assignment.max_score}
            | student
            | self._marks(gradebook, assignment.name, student["handout"])
            for assignment in gradebook.assignments
            if not self.assignment or assignment.name in self.assignment
            for student in students
            if not self.student or {student["id"], student["handout"]} & {*map(str, self.student)}
        ]
        table = pd.DataFrame(rows, columns=[*COLUMNS, "status"])
        # Without the byte-order mark, Excel garbles accents.
        content = b"\xef\xbb\xbf" + outputs.csv_bytes(table)
        wanted = Path(self.to or "marks.csv")
        names = chain([wanted], (wanted.with_stem(f"{wanted.stem}-{n}") for n in count(2)))
        self.log.info("Wrote %s", next(name for name in names if outputs.create(name, content)))
        for status, number in table.status.value_counts().items():
            self.log.info("%s: %d", status, number)

    def _marks(self, gradebook: Gradebook, assignment: str, handout: str) -> dict[str, Any]:
        course = self.parent.coursedir
        submitted, graded = (
            Path(course.format_path(step, handout, assignment)).exists()
            for step in (course.submitted_directory, course.autograded_directory)
        )
        if submitted and not graded:
            return {"status": "not graded"}
        try:
            submission = gradebook.find_submission(assignment, handout)
        except MissingEntry:
            return {"score": 0, "status": "no submission"}
        grades = (grade for notebook in submission.notebooks for grade in notebook.grades)
        return {grade.name: grade.score for grade in grades if grade.name in POINTS} | {
            "late_penalty": submission.late_submission_penalty,
            "score": max(0, submission.score - submission.late_submission_penalty),
            "status": "to mark by hand" if submission.needs_manual_grade else "marked",
        }
