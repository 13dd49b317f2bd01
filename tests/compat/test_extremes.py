"""The notebooks finish at the limits of their parameters.

All are set to their lowest, and then to their highest. EACH=1 adds a run for each limit by itself,
which takes a quarter of an hour.
"""

import os
import subprocess
import sys

import pytest
from conftest import TEXT

from paper_lib import catalog

# The limits that a check does not hold as its `low` and `high`.
OTHERS = {
    "g": (0, 100),
    "strong_input": ("none", "AVA+AVB+AVD+AVE+DVA+PVC"),
    "excitatory": ("none", "all"),
    "inhibited_inputs": ("none", "AVA+AVB+AVD+AVE+DVA+PVC"),
}
SLOW = ("02_dunn2007",)  # It redoes its searches, for minutes.
# The highest cut-off leaves the example no synapse to give a sign to, which is refused.
REAL_CIRCUIT = {
    "dataset": "varshney2011",
    "ablations": "rakowski2013",
    "neurons": "ASH+AVA+AVB+AVD+AVE+DVA+PVC",
    "sensor": "ASH",
    "forward": "VB+DB",
    "backward": "VA+DA",
}


def limits(name):
    for key, check in catalog.MODEL_CHECKS[name].items():
        given = getattr(check, "keywords", {})
        if pair := (given["low"], given["high"]) if "low" in given else OTHERS.get(key):
            yield key, pair


def cases():
    each = os.environ.get("EACH")
    for name in catalog.MODEL_CHECKS:
        pairs = dict(limits(name))
        chosen = [{key: pair[end] for key, pair in pairs.items()} for end in (0, 1)]
        if each and len(pairs) > 1:
            chosen += [{key: value} for key, pair in pairs.items() for value in pair]
        for values in chosen if pairs and (each or name not in SLOW) else []:
            label = ",".join(f"{key}={value}" for key, value in values.items())
            yield pytest.param(name, values, id=f"{catalog.number(name)}-{label}")


@pytest.mark.parametrize(("name", "values"), [*cases()])
def test_a_notebook_finishes(name, values, tmp_path):
    if name == "07_your_circuit" and values["cutoff"]:
        values = REAL_CIRCUIT | values
    words = [word for key, value in values.items() for word in ("-p", key, str(value))]
    command = ["reproduce", name, "--workers", "1", "-p", "figure_formats", "png", *words]
    done = subprocess.run(
        [sys.executable, "-m", "paper_lib", *command], cwd=tmp_path, capture_output=True, **TEXT
    )
    assert done.returncode == 0, done.stderr
    assert "Warning" not in done.stderr
    assert "without its source data" not in done.stderr
