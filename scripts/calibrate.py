"""Redo data/results/calibration: the posterior on planted circuits, beside the released vote.

It writes runs/calibration, and resumes if it was interrupted.
"""

import io
from contextlib import redirect_stderr
from itertools import chain
from pathlib import Path

import pandas as pd

from paper_lib.circuit_fit import calibration, models
from paper_lib.circuit_fit.parameters import NEURON
from paper_lib.files import outputs, stored
from paper_lib.jobs import checkpoints
from paper_lib.jobs.executor import Executor
from paper_lib.released import explore, vote

OUT = Path("runs")
VOTED = 30  # the first circuits, by neuron alone, since the vote is slow


def votes(trial: calibration.Trial) -> list[float]:
    problem = models.problem(calibration.planted(*trial)[0])
    with redirect_stderr(io.StringIO()):  # The outer progress line is enough.
        fits = explore.stock(problem, explore.PLANS["quick"], 0, Executor(1))
    return vote.excitatory_share(problem, fits, 0).round(2).tolist()


if __name__ == "__main__":
    identity, trials = calibration.identity(), calibration.trials()
    folder = checkpoints.run_folder(OUT, calibration.NAME, identity)
    rows = Executor(folder=folder).map(calibration.attempt, trials, "Planted circuits")
    table = pd.DataFrame(chain(*rows))
    some = [trial for trial in trials if trial[0] == NEURON and trial[2] < VOTED]
    shares = Executor(1, folder=folder).map(votes, some, "The vote")
    table.loc[(table.signs == NEURON) & (table.circuit < VOTED), "vote"] = list(chain(*shares))
    files = stored.encode(calibration.NAME, table, "python scripts/calibrate.py", 0, identity)
    outputs.publish(OUT / calibration.NAME, files, {"parameters": identity})
    checkpoints.clear(folder)
    print(calibration.summary(table), calibration.summary(table, "vote"), sep="\n")
