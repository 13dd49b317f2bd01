"""How often the verdicts hold, and the same on runs whose signal is gone."""

import numpy as np
import pandas as pd
import pytest

from paper_lib import claims
from paper_lib.dunn2007 import habits, motifs, resampling
from paper_lib.dunn2007.arenas import HILL
from paper_lib.files.resources import FIGURES, RESULTS
from paper_lib.jobs.executor import Executor


@pytest.fixture(scope="module")
def sample():
    runs, single = (pd.read_csv(RESULTS / f"dunn2007_{name}.csv") for name in ("runs", "sensors"))
    sides = motifs.sides(runs[runs.solution], 0)
    climbers = motifs.labelled(runs[runs.solution], sides).query("task == @HILL")
    return resampling.Sample(runs, sides, habits.table(climbers, 2.5, 0), single)


def test_a_drawn_run_keeps_its_own_measures(sample):
    drawn = resampling.drawn(sample, np.random.default_rng(0))
    assert drawn.runs.task.value_counts().equals(sample.runs.task.value_counts())
    assert drawn.runs.duplicated().mean() == pytest.approx(1 / np.e, abs=0.05)
    solutions = drawn.runs[drawn.runs.solution]
    measured_again = motifs.labelled(solutions, motifs.sides(solutions, 0))
    assert motifs.labelled(solutions, drawn.sides).motif.equals(measured_again.motif)
    assert drawn.habits.fitness.tolist() == solutions.fitness[solutions.task == HILL].tolist()


def test_the_stored_draws_are_about_the_scorecards_verdicts(sample):
    stored = pd.read_csv(RESULTS / "dunn2007_resampled.csv")
    actual = stored[stored.actual][["finding", "test", "outcome"]]
    assert [*actual.itertuples(index=False, name=None)] == resampling.outcomes(sample)
    verdicts = claims.verdicts("dunn2007", claims.read(FIGURES / "dunn2007/claims.csv")).verdict
    assert resampling.summary(stored).verdict.to_dict() == verdicts.to_dict()


@pytest.mark.slow
def test_with_the_motifs_dealt_at_random_no_finding_about_them_ever_stands(sample):
    dealt = np.random.default_rng(0).permutation(sample.sides.motif)
    blind = sample._replace(sides=sample.sides.assign(motif=dealt))
    found = resampling.summary(resampling.search(blind, 0, Executor(1), draws=20))
    assert found.stands[["motifs", "pairs", "self"]].tolist() == [0, 0, 0]
