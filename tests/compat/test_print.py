"""Every notebook's figures, for a journal's column and for its page."""

import re
import subprocess
import sys

import printed
import pytest
from conftest import TEXT, assert_same_drawings

from paper_lib import catalog
from paper_lib.notebook import delivery

ANIMATED = ("population", "crawling")


@pytest.mark.parametrize(
    ("width", "formats"),
    [
        pytest.param(85, "pdf+svg", marks=pytest.mark.xdist_group("column")),
        pytest.param(180, "png+svg", marks=pytest.mark.xdist_group("page")),
    ],
)
def test_figures_fit_and_draw_the_same(width, formats, tmp_path):
    command = f"reproduce --workers 1 -p figure_width {width} -p figure_formats {formats}".split()
    done = subprocess.run(
        [sys.executable, "-m", "paper_lib", *command], cwd=tmp_path, capture_output=True, **TEXT
    )
    assert done.returncode == 0, done.stderr
    assert "Warning" not in done.stderr
    crowded = re.findall(r"(\w+) needs more than", done.stderr)
    assert [name for name in crowded if width == 180 or re.fullmatch(r"fig\d+", name)] == []

    numbered = 0
    for notebook in catalog.notebooks():
        folder = tmp_path / "runs" / catalog.short_name(notebook.name)
        assert_same_drawings(folder)
        for name in delivery.listing(notebook.name)["figures"]:
            numbered += bool(re.fullmatch(r"fig\d+", name))
            kinds = ["png"] if name in ANIMATED else formats.split("+")
            assert {p.suffix[1:] for p in folder.glob(f"{name}.*")} == {*kinds, "csv"}
            for kind in kinds:
                printed.assert_fits((folder / f"{name}.{kind}").read_bytes(), kind, width)
    assert numbered == 33
