"""`paper-lib check` for a student's handout: whether each part can be marked. No code is run."""

from functools import partial
from pathlib import Path

from paper_lib.checks import InputError
from paper_lib.files import textfile
from paper_lib.mysteries import submission, typed


def is_notebook(path: Path) -> bool:
    try:
        return path.suffix.lower() == ".ipynb" or (
            path.stat().st_size < textfile.LARGEST and bool(submission.cells(path))
        )
    except (InputError, OSError):
        return False


def report(path: Path) -> tuple[list[str], list[str]]:
    """A line for each part that can be marked, and one for each that cannot."""
    # These load jupytext, which takes longer than checking a table does.
    from paper_lib.mysteries import notebooks, restoring

    book = submission.cells(path)
    sources = submission.code(book)
    if not (known := submission.identity(sources)):
        raise InputError(
            "it has no data cell, which sets mystery_name and handout_name; "
            "if it is graded work, copy that cell back from your handout"
        )
    mystery, handout = known
    function, faults = notebooks.function_of(mystery), {}
    if not restoring.defining(book, function):
        faults["code"] = f"{function} is not written yet, or its cell has a syntax error"
    for question in notebooks.TYPED:
        name, wanted = (
            f"my_{question}",
            submission.form(mystery, question, partial(submission.data, sources)),
        )
        try:
            if why := submission.doubt(book, name, wanted):
                raise InputError(why)
            typed.value(sources, name)
        except InputError as error:
            faults[question] = str(error)
    headings = [n for n, cell in enumerate(book) if cell["source"].startswith("## 4. Reason")]
    if not restoring.stray_prose(book[max(headings, default=-2) + 1 :], notebooks.cells(mystery)):
        faults["reason"] = "it is not written yet; put it in the last cell"
    ready = [f"{part}: can be marked." for part in notebooks.POINTS if part not in faults]
    title = f"Handout {handout} of {mystery}. This does not say whether an answer is right."
    return [title, *ready], [f"{part}: {why}" for part, why in faults.items()]
