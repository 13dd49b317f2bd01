"""Plain papermill, with each of its options for a run on this machine."""

import base64
import json
import subprocess
import sys

import nbformat
import pytest
from conftest import TEXT

NAME = "04_rakowski2013"
WRITE_A_TABLE = "import pandas as pd\nrun.table('table1', pd.DataFrame([run.setting]))"


@pytest.fixture
def short(checkout):
    return checkout.ship(NAME, WRITE_A_TABLE, "run.finish()")


def recorded(folder):
    record = json.loads((folder / "runs/rakowski2013/run.json").read_bytes())
    assert record["edited"] is False
    return record["parameters"]


def test_every_way_to_pass_a_value_and_to_shape_the_run(checkout, short):
    (checkout.root / "values.yaml").write_bytes(b"q_s: 0.2\nstrong_input: [AVA, DVA]\n")
    (checkout.root / "elsewhere").mkdir()
    values = "-p", "sigma", 6, "-r", "seed", 3, "-f", "values.yaml", "-y", "eta: 2"
    encoded = "-b", base64.b64encode(b"kappa: 0.5").decode()
    others = """
        --inject-paths --cwd elsewhere --report-mode --engine nbclient -k python3 -l python
        --log-output --log-level INFO --no-progress-bar --stdout-file said.txt --stderr-file err.txt
        --start-timeout 120 --execution-timeout 600 --autosave-cell-every 1
        --no-request-save-on-cell-execute
    """
    words = short, checkout.root / "{sigma}.ipynb", *values, *encoded, *others.split()
    status, output = checkout.run("papermill", *words)
    assert status == 0, output
    passed = {"sigma": 6, "seed": 3, "q_s": 0.2, "eta": 2, "kappa": 0.5}
    passed["strong_input"] = ["AVA", "DVA"]
    assert passed.items() <= recorded(checkout.root / "elsewhere").items()
    assert (checkout.root / "6.ipynb").exists()
    assert "Wrote " in (checkout.root / "elsewhere/said.txt").read_text(encoding="utf-8")


def test_a_prepared_notebook_runs_under_our_command(checkout, short):
    options = "--prepare-only", "--inject-input-path", "--inject-output-path"
    values = "-p", "strong_input", "[AVA,DVA]"
    assert checkout.run("papermill", short, "prepared.ipynb", *options, *values)[0] == 0
    status, output = checkout.run("paper_lib", "reproduce", "prepared.ipynb")
    assert status == 0, output
    assert recorded(checkout.root)["strong_input"] == ["AVA", "DVA"]


def test_a_notebook_may_come_and_go_through_pipes(checkout, short):
    done = subprocess.run(
        [sys.executable, "-m", "papermill", "-", "-", "--inject-paths"],
        input=short.read_text(encoding="utf-8"),
        capture_output=True,
        cwd=checkout.root,
        env=checkout.env,
        **TEXT,
    )
    assert done.returncode == 0, done.stderr
    assert nbformat.reads(done.stdout, 4).cells[-1].outputs
    assert recorded(checkout.root)["sigma"] == 8


def test_a_misspelt_parameter_stops_the_run(checkout, short):
    status, output = checkout.run(
        "papermill", short, "out.ipynb", "--inject-paths", "-p", "sigam", 6
    )
    assert (status, "did you mean 'sigma'" in output) == (1, True)
    assert not (checkout.root / "runs").exists()
