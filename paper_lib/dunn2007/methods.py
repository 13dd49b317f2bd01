"""The search again with another of the choices that the paper leaves open, or another k.

The grid and the rule for a match were fixed before any of it was run.
"""

from dataclasses import asdict
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from paper_lib.claims import Scorecard
from paper_lib.dunn2007 import experiments, motifs, scoring
from paper_lib.dunn2007.annealing import USUAL, Method
from paper_lib.dunn2007.arenas import HILL, SEEK
from paper_lib.jobs.executor import Executor

SPREADS, STEPS, KS = (30.0, 3.0), (1.0, 0.3, 0.1), (0.3, 3000.0)
SCHEDULES = [Method(spread, step) for spread, step in product(SPREADS, STEPS)]
OTHERS = [method for method in SCHEDULES if method != USUAL] + [Method(k=k) for k in KS]
# A schedule matches if it reproduces all three of these claims, on this many goal seekers or more.
MATCHED, FEWEST = ("self.size", "goal_seeking.ID/ID", "search.goal_seeking"), 5


def jobs(method: Method, start: float) -> list[experiments.Job]:
    runs = {HILL: 16, SEEK: 132} if method in SCHEDULES else {HILL: 4, SEEK: 48}
    return experiments.Plan(runs, {}, (), 0).main_jobs(start)


def identity(start: float, seed: int) -> dict[str, Any]:
    return {"methods": [asdict(m) | experiments.identity(jobs(m, start), seed) for m in OTHERS]}


def search(start: float, seed: int, executor: Executor) -> pd.DataFrame:
    """The rows of `experiments.search` for each of `OTHERS`."""
    tables = (experiments.search(jobs(m, start), seed, executor, m) for m in OTHERS)
    return pd.concat(
        [t.assign(**asdict(m)) for t, m in zip(tables, OTHERS, strict=True)], ignore_index=True
    )


def compared(usual: pd.DataFrame, others: pd.DataFrame, seed: int) -> pd.DataFrame:
    """A row for each method, from the main search and from `search`."""
    runs = pd.concat([usual.assign(**asdict(USUAL)), others], ignore_index=True)
    sides = motifs.sides(runs[runs.solution], seed)
    runs["motif"] = motifs.labelled(runs[runs.solution], sides).motif
    groups = runs.groupby(list(asdict(USUAL)), sort=False)
    return pd.DataFrame([_summary(rows) for _, rows in groups], groups.size().index)


def _summary(runs: pd.DataFrame) -> dict[str, Any]:
    found, card = runs[runs.solution], Scorecard()
    climbers, seekers = found[found.task == HILL], found[found.task == SEEK]
    scoring.search(card, runs)
    scoring.counts(card, found, SEEK)
    scoring.self_size(card, climbers)
    matches = [card.rows[id]["status"] == "reproduced" for id in MATCHED]
    matches[1] &= len(seekers) >= FEWEST
    return {
        "hill_runs": (runs.task == HILL).sum(),
        "hill_solutions": len(climbers),
        "goal_runs": (runs.task == SEEK).sum(),
        "goal_solutions": len(seekers),
        "goal_per_528": 528 * len(seekers) / (runs.task == SEEK).sum(),
        "dual_id": (seekers.motif == "ID/ID").mean(),
        "self_size": climbers[["w00", "w11", "w22"]].abs().to_numpy().mean()
        if len(climbers)
        else np.nan,
        "matches": sum(matches),
    }
