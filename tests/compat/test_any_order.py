"""Every cell of every notebook, interrupted, repeated and out of order."""

import base64
import io
import re

import kernel
import numpy as np
from conftest import assert_same_tables, each_notebook, snapshot
from PIL import Image

from paper_lib import catalog

# These report on a function that a solution replaces, or show a widget.
SO_FAR = ("exercises.check(", "widgets.")


PNG = "iVBORw0KGgo"  # how one begins in base 64


def words(reply):
    return "".join(part for part in reply.shown if not part.startswith(PNG)).splitlines()


def pictures(reply):
    files = (io.BytesIO(base64.b64decode(part)) for part in reply.shown if part.startswith(PNG))
    return [np.asarray(Image.open(file).convert("L"), int) for file in files]


def assert_alike(again, first, cell):
    assert words(again) == words(first), cell
    for one, other in zip(pictures(again), pictures(first), strict=True):
        # Matplotlib's layout differs in its last digits each time, which can move an edge a pixel.
        assert (abs(one - other) > 64).mean() < 0.005, cell


def tables(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.csv")}


@each_notebook
def test_a_second_pass_in_any_order_shows_and_writes_the_same(notebook, tmp_path):
    *body, finish = notebook.code
    with kernel.started(tmp_path) as student:
        first = [student.run(cell) for cell in body]
        student.run(finish)
        as_shipped = tmp_path / "runs" / catalog.short_name(notebook.name)
        assert_same_tables(as_shipped)
        once = snapshot(as_shipped)

        for number in np.random.default_rng(0).permutation(len(body)):
            cell = body[number]
            if re.search(r"(?m)(^   |=) \.\.\.( |$)", cell):
                continue  # An exercise's stub would undo its solution.
            if "gone," in first[number].notes:
                student.attempt(cell, interrupt_at="gone,")  # at the start of its search
            again = student.run(cell)
            if not any(word in cell for word in SO_FAR):
                assert_alike(again, first[number], cell)
        assert "out of order" in student.run(finish).text
    assert snapshot(as_shipped) == once
    assert tables(tmp_path / "runs/edited" / as_shipped.name) == tables(as_shipped)
