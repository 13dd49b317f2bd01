"""Every cell of every notebook, interrupted, repeated and out of order."""

import kernel
import numpy as np
from conftest import assert_same_tables, each_notebook, snapshot

from paper_lib import catalog

# These report on the scorecard so far, or on a function that a solution replaces.
SO_FAR = ("run.card", "exercises.check(", "widgets.")


def result(reply):
    """A search that a cell keeps in memory is loaded and scored only once."""
    once = ("Loaded the stored", "Scored again")
    return [line for line in reply.text.splitlines() if not line.startswith(once)]


@each_notebook
def test_a_second_pass_in_any_order_shows_and_writes_the_same(notebook, tmp_path):
    *body, finish = notebook.code
    with kernel.started(tmp_path) as student:
        first = [student.run(cell) for cell in body]
        student.run(finish)
        assert_same_tables(tmp_path / "runs" / catalog.short_name(notebook.name))
        once = snapshot(tmp_path)

        for number in np.random.default_rng(0).permutation(len(body)):
            cell = body[number]
            if "\n    ...\n" in f"{cell}\n":
                continue  # An exercise's stub would undo its solution.
            if "gone," in first[number].notes:
                student.attempt(cell, interrupt_at="gone,")  # at the start of its search
            again = student.run(cell)
            if not any(word in cell for word in SO_FAR):
                assert result(again) == result(first[number]), cell
        assert student.run(finish).text.startswith("Wrote ")
    assert snapshot(tmp_path) == once
