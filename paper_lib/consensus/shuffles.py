"""More shuffles than the refits have, and the same test on data that the real wiring made.

The second shows how often the test finds the wiring special when it is: the test's power.
"""

from dataclasses import asdict, dataclass, replace
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import binomtest

from paper_lib.consensus import cases, refit2013, refit2017, refits
from paper_lib.consensus.cases import Case
from paper_lib.consensus.wirings import REFERENCE
from paper_lib.jobs.executor import Executor
from paper_lib.rakowski2017.experiments import FREE, INHIBITORY

GRADED, MEASURED = "2013", "measured"
KINDS = {"2017, free signs": FREE, "2017, all inhibitory": INHIBITORY}
MODELS = (GRADED, *KINDS)
_NOISE, _SEARCH = range(cases.SEARCH + 1, cases.SEARCH + 3)  # further streams of one seed


@dataclass(frozen=True)
class Plan:
    shuffles: tuple[int, ...]  # in all, on the measured data, for each of MODELS
    rivals: int  # shuffles that the real wiring has to beat on made-up data: 19 is p = 0.05
    sets: tuple[int, ...]  # of made-up data, likewise

    def identity(self, seed: int) -> dict[str, Any]:
        efforts = {"2013": asdict(refit2013.PAPER), "2017": asdict(refit2017.PAPER)}
        return {"seed": seed, "plan": asdict(self), **efforts}


PAPER = Plan(shuffles=(59, 39, 99), rivals=19, sets=(10, 5, 10))  # The slowest gets the fewest.


def wirings(plan: Plan, seed: int) -> list[Case]:
    """The real wiring and then each shuffle, with the measured data."""
    real, *others = cases.draw(seed, 0, max(plan.shuffles))
    return [real, *(case for case in others if case.test == cases.SHUFFLED)]


def made_up(real: Case, model: str, fits: pd.DataFrame, seed: int, number: int) -> pd.DataFrame:
    """What the model's best fit on the real wiring predicts, with noise of the error bars' size."""
    best = refits.best(fits).set_index(["test", "label"]).loc[real.test, real.label]
    rng = np.random.default_rng([_NOISE, seed, MODELS.index(model), number])
    fractions = rng.normal(predictor(model)(real.wiring, best), real.data.error)
    return real.data.assign(forward_fraction=fractions.clip(0, 1))


def predictor(model: str) -> refits.OfFit:
    return refit2013.predict if model == GRADED else refit2017.predict


def search(
    plan: Plan, fits: dict[str, pd.DataFrame], seed: int, executor: Executor
) -> pd.DataFrame:
    """A row for each search. `fits` has each model's refits, whose shuffles are not redone."""
    drawn = wirings(plan, seed)
    data = {
        model: [made_up(drawn[0], model, fits[model], seed, n) for n in range(sets)]
        for model, sets in zip(MODELS, plan.sets, strict=True)
    }
    last = dict(zip(MODELS, plan.shuffles, strict=True))
    done = {model: (fits[model].test == cases.SHUFFLED).sum() for model in MODELS}

    def graded(place: int) -> list[dict[str, Any]]:
        """One wiring's sweeps serve all the data."""
        sets: dict[str, pd.DataFrame] = {MEASURED: drawn[0].data} if place > done[GRADED] else {}
        if place <= plan.rivals:
            sets |= {str(n): one for n, one in enumerate(data[GRADED])}
        group = [replace(drawn[place], data=one) for one in sets.values()]
        found = zip(sets, refit2013.best_fits(group, refit2013.PAPER), strict=True)
        return [{"model": GRADED, "data": name, **fit} for name, fit in found]

    def conductance(job: tuple[str, int, range]) -> list[dict[str, Any]]:
        """On made-up data, the first shuffle that fits as well as the real wiring ends the test."""
        (model, number, places), rows = job, list[dict[str, Any]]()
        kind, efforts = KINDS[model], refit2017.PAPER
        effort = efforts.effort if kind == FREE else efforts.inhibitory_effort
        for place in places:
            case = replace(drawn[place], data=data[model][number - 1]) if number else drawn[place]
            rng = np.random.default_rng([_SEARCH, seed, MODELS.index(model), number, place])
            name = str(number - 1) if number else MEASURED
            rows.append(
                {"model": model, "data": name} | refit2017.best_fit(case, kind, effort, rng)
            )
            if place and number and rows[-1]["score"] <= rows[0]["score"]:
                break
        return rows

    jobs = [(m, n + 1, range(plan.rivals + 1)) for m in KINDS for n in range(len(data[m]))]
    jobs += [(m, 0, range(p, p + 1)) for m in KINDS for p in range(done[m] + 1, last[m] + 1)]
    rows = executor.map(graded, range(last[GRADED] + 1), "Shuffles, 2013")
    rows += executor.map(conductance, jobs, "Shuffles, 2017")
    return pd.DataFrame(chain(*rows)).drop(columns="held_out")


def added(fits: dict[str, pd.DataFrame], found: pd.DataFrame, seed: int) -> dict[str, pd.DataFrame]:
    """Each model's refits with the further shuffles, whose scores are those of today's model."""
    drawn, tables = wirings(PAPER, seed), {}
    for model, table in fits.items():
        more = found[(found.model == model) & (found.data == MEASURED)].assign(held_out=np.nan)
        more, _ = refits.rescored(more, drawn, predictor(model), weighted=model != GRADED)
        tables[model] = pd.concat([table, more[["test", "label", "score"]]], ignore_index=True)
    return tables


def power(found: pd.DataFrame) -> pd.DataFrame:
    """By model: in how many sets of made-up data the real wiring beat all its rivals."""
    rows = {}
    for model in MODELS:
        made = found[(found.model == model) & (found.data != MEASURED)]
        real = made[made.label == REFERENCE].set_index("data").score
        first = real < made[made.label != REFERENCE].groupby("data").score.min()[real.index]
        low, high = binomtest(int(first.sum()), len(first)).proportion_ci()
        rows[model] = {"real_first": first.sum(), "of": len(first), "low": low, "high": high}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("model")
