"""The long searches as a notebook's run gets them: loaded and scored again, or else done."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from types import ModuleType

import numpy as np
import pandas as pd

from paper_lib.inference import evolution
from paper_lib.lesson import Lesson
from paper_lib.rakowski2017 import encoding, energy, experiments, rivals
from paper_lib.rakowski2017.problem import Problem
from paper_lib.rakowski2017.setting import problem


def small_search(run: Lesson) -> tuple[np.ndarray, pd.Series]:
    """Three islands: each one's best SED as it goes, and the polished winner."""
    fit, rng = replace(_problem(run), workers=run.workers), np.random.default_rng(run.seed)
    found = evolution.search(
        fit, rng, evolution.Effort(islands=3, most_migrations=3, flip_rounds=4)
    )
    return found.history, experiments.describe(fit, found.optima[:1]).loc[0]


def five_seeds(run: Lesson) -> pd.DataFrame:
    """By variant, the run's and `corrected`: a free and an all-inhibitory fit from each seed."""
    tables = {}
    for variant in _variants(run):
        fit = _problem(run, variant)
        search = partial(experiments.repeated, fit, run.seed)
        tables[variant] = _long(run, "search", variant, search, partial(_each, fit))
    return pd.concat(tables, names=["variant"]).droplevel(1)


def reshuffled(run: Lesson) -> pd.DataFrame:
    """A free and an all-inhibitory fit on each reshuffled connectome."""
    problems = _connectomes(run)
    search = partial(experiments.reshuffled, problems, run.seed)
    return _long(run, "reshuffled", run.setting["variant"], search, lambda t: t.run.map(problems))


def both_encodings(run: Lesson) -> pd.DataFrame:
    """The packed search's ends, with the bits plain and relabelled."""
    fit, problems = _problem(run), _connectomes(run)

    def problems_of(table: pd.DataFrame) -> pd.Series:
        return table.run.map(problems).where(table.counts != encoding.MEAN, fit)

    search = partial(encoding.runs, fit, problems, run.seed)
    return _long(run, "encoding", run.setting["variant"], search, problems_of, plans=encoding)


def first_trials(run: Lesson) -> dict[str, np.ndarray]:
    """By encoding: how many connections excite in each of the packed search's first trials."""
    both = (encoding.PLAIN, encoding.RELABELLED)
    return {bits: encoding.first_trials(_problem(run), run.seed, bits) for bits in both}


def heat(run: Lesson, searched: pd.DataFrame, shuffled: pd.DataFrame) -> pd.DataFrame:
    """The heat that each intact circuit gives off, in µW/cm², by kind of channel and in `total`.

    Beside the fits that are given, there are "many" others of the run's own problem.

    Args:
        run: the notebook's run.
        searched: from `five_seeds`.
        shuffled: from `reshuffled`.
    """
    fit, variant = _problem(run), run.setting["variant"]
    search = partial(rivals.search, fit, searched.loc[variant], run.seed)
    many = _long(run, "rivals", variant, search, partial(_each, fit), plans=rivals)
    tables = {v: searched.loc[v].reset_index(drop=True) for v in _variants(run)}
    tables = {v: t.join(energy.costs(t, _each(_problem(run, v), t))) for v, t in tables.items()}
    problems = shuffled.run.map(_connectomes(run))
    tables["reshuffled"] = shuffled.join(energy.costs(shuffled, problems))
    tables["many"] = many.join(energy.costs(many, _each(fit, many)))
    run.keep("heat", tables)
    shown = ["signs", "sed", "n_excitatory", *energy.CHANNELS, "total", "settled"]
    return pd.concat(tables, names=["fits"]).droplevel(1)[shown]


def forced_signs(
    run: Lesson, searched: pd.DataFrame
) -> tuple[pd.DataFrame, dict[str, pd.DataFrame]]:
    """By variant, with no cut-off: the best fit, and what it costs to force each other sign.

    Args:
        searched: from `five_seeds`.
    """
    tables = {}
    for variant in _variants(run):
        fit, free = problem(variant, cutoff=0), searched.loc[variant].query("signs == 'free'")
        hints = experiments.completed(fit, free, run.setting["cutoff"])
        search = partial(experiments.forced, fit, hints, run.seed)
        tables[variant] = _long(run, "forced", variant, search, partial(_each, fit))
    winners = pd.DataFrame({v: table.loc[table.sed.idxmin()] for v, table in tables.items()}).T
    return winners.infer_objects(), {v: experiments.sign_costs(t) for v, t in tables.items()}


def _variants(run: Lesson) -> list[str]:
    return list(dict.fromkeys([run.setting["variant"], "corrected"]))


def _problem(run: Lesson, variant: str | None = None) -> Problem:
    return problem(variant or run.setting["variant"], run.setting["cutoff"])


def _connectomes(run: Lesson) -> dict[int, Problem]:
    return experiments.connectomes(_problem(run), run.setting["cutoff"], run.seed)


def _each(fit: Problem, table: pd.DataFrame) -> list[Problem]:
    return [fit] * len(table)


def _long(
    run: Lesson,
    name: str,
    variant: str,
    search: Callable[..., pd.DataFrame],
    problems: Callable[[pd.DataFrame], Sequence[Problem]],
    plans: ModuleType = experiments,
) -> pd.DataFrame:
    """`search(plan, executor)` gives the fits, and `problems(fits)` the problem of each."""
    name = f"rakowski2017_{name}_{variant}"
    identity = plans.PAPER.identity(variant, run.setting["cutoff"], run.seed)
    token = partial(search, plans.SMALL, run.here)
    found = run.long_search(name, identity, lambda executor: search(plans.PAPER, executor), token)
    if name not in run.stand_ins:
        today = experiments.rescore(found, problems(found))
        print(
            f"Scored again, {(abs(today - found.sed) > 0.005).sum()} of {len(found)} SEDs change."
        )
        found = found.assign(sed=today)
        run.keep(name, found)
    return found
