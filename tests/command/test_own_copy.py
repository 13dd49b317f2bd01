"""A user's edits are run, or refused, and never dropped."""

import json
import os

import jupytext
import nbformat
import pandas as pd
import pytest
from conftest import snapshot

from paper_lib import catalog
from paper_lib.command import cli
from paper_lib.files import outputs

NAME = "04_rakowski2013"
TWIN = catalog.find(NAME).path.with_suffix(".py").read_text(encoding="utf-8")
OPENING = TWIN[: TWIN.index("# %%\nfrom functools")]
SHORT = f"""{OPENING}# %%
import pandas as pd
from paper_lib import notebook
run = notebook.Run("{NAME}", globals())
run.table("mine", pd.read_csv("beside.csv").assign(sigma=sigma, eta=eta, kappa=kappa))
run.finish()
"""


@pytest.fixture
def save(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my é").mkdir()
    (tmp_path / "my é/beside.csv").write_bytes(b"x\n1\n")

    def write(name, text=SHORT, injected=None):
        book = jupytext.reads(text, "py:percent")
        if injected:
            tags = {"tags": ["injected-parameters"]}
            book.cells.insert(-1, nbformat.v4.new_code_cell(injected, metadata=tags))
        jupytext.write(book, tmp_path / name)
        return name

    return write


@pytest.mark.slow
@pytest.mark.parametrize("name", [f"my é/{NAME}.ipynb", "my é/homework.py"])
def test_a_copy_runs_with_its_edits_its_files_and_the_given_parameters(name, save, tmp_path):
    edited = SHORT.replace("sigma = 8.0", "sigma = 12 / 2")
    save(name, edited, injected="# Parameters\nkappa = 0.5\neta = 3")
    finished = tmp_path / "runs/rakowski2013"
    outputs.publish(finished, {"table3.csv": b"earlier"}, {})
    before = snapshot(tmp_path)
    assert cli.main(["reproduce", name, "-p", "eta", "2"]) == 0
    assert snapshot(tmp_path).items() > before.items()
    table = pd.read_csv(tmp_path / "runs/partial/rakowski2013/mine.csv")
    assert table.to_dict("records") == [{"x": 1, "sigma": 6, "eta": 2, "kappa": 0.5}]


def test_a_file_here_wins_over_the_shipped_notebook_of_its_name(save, tmp_path):
    assert catalog.named(f"{NAME}.ipynb").shipped
    assert not catalog.named(save(f"{NAME}.ipynb")).shipped
    assert catalog.named(NAME).shipped


@pytest.mark.slow
def test_a_copys_own_out_is_used(save, tmp_path):
    assert cli.main(["reproduce", save("my é/a.py", SHORT.replace('"runs"', '"results"'))]) == 0
    assert (tmp_path / "my é/results/rakowski2013/a.ipynb").exists()


@pytest.mark.parametrize(
    ("old", "new", "words", "message"),
    [
        ("", "", f"nowhere/{NAME}.ipynb", "is not a notebook file"),
        ("", "", "lost.ipynb", "lost.ipynb is not a notebook file"),
        ("", "", "a.ipynb rakowski2013", "would write the same folder"),
        ("", "", "a.ipynb -p sigam 6", "did you mean 'sigma'"),
        ("sigma = 8.0", "sigma = -1", "a.ipynb", "a.ipynb: sigma must be from 0"),
        ("sigma = 8.0", "sigma = (", "a.ipynb", "cannot run"),
        (' tags=["parameters"]', "", "a.ipynb", "one cell tagged 'parameters'"),
        (f'Run("{NAME}"', 'Run("mine"', "a.ipynb", "notebook.Run(...) of one of our"),
    ],
)
def test_a_copy_that_cannot_run_is_refused_at_once(old, new, words, message, save, capsys):
    save("a.ipynb", SHORT.replace(old, new))
    assert cli.main(["reproduce", *words.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not os.path.exists("runs")


@pytest.mark.parametrize(
    "content", [b"", b"[]", b'{"cells": [1]}', b"\xff\xfe{", b"[" * 10**5], ids=len
)
def test_a_damaged_notebook_is_refused(content, save, tmp_path, capsys):
    (tmp_path / "a.ipynb").write_bytes(content)
    assert cli.main(["reproduce", "a.ipynb"]) == 2
    assert "cannot run" in capsys.readouterr().err


def test_make_notebooks_loses_no_edit(checkout):
    twin = checkout.root / f"notebooks/{NAME}.py"
    book, rebuild = twin.with_suffix(".ipynb"), ("scripts.rebuild_notebooks", NAME)
    twin.write_text(f"{OPENING}# %%\nprint(6 * 7)\n", encoding="utf-8")
    edited = checkout.shorten(NAME, "'my edit'").read_bytes()

    os.utime(twin, (0, book.stat().st_mtime - 5))
    status, output = checkout.run(*rebuild)
    assert (status, book.read_bytes()) == (1, edited)
    assert "jupytext --to py:percent" in output

    os.utime(twin, (0, book.stat().st_mtime + 5))
    status, output = checkout.run(*rebuild)
    assert status == 0, output
    assert json.loads(book.read_bytes())["cells"][-1]["outputs"][0]["text"] == ["42\n"]
    assert [*snapshot(checkout.root / "build/replaced").values()] == [edited]


def test_a_twin_without_a_notebook_gets_one(checkout):
    book = checkout.shorten(NAME, "print(6 * 7)")
    jupytext.write(nbformat.read(book, 4), book.with_suffix(".py"), fmt="py:percent")
    book.unlink()
    status, output = checkout.run("scripts.rebuild_notebooks", NAME)
    assert status == 0, output
    assert json.loads(book.read_bytes())["cells"][-1]["outputs"][0]["text"] == ["42\n"]
