"""All that the notebook uses. Each name in `__all__` is a promise to its copies."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from paper_lib.inference import evolution, polish
from paper_lib.lesson import Lesson
from paper_lib.locomotion import POOLS, ablations, wiring
from paper_lib.rakowski2017 import plots, published, sensitivity, widgets
from paper_lib.rakowski2017.dynamics import activity, point_of_rest, time_course
from paper_lib.rakowski2017.model import RANGES
from paper_lib.rakowski2017.problem import Problem
from paper_lib.rakowski2017.published import reshuffled_beside as reshuffled_beside_printed
from paper_lib.rakowski2017.reshuffle import statistics as connections
from paper_lib.rakowski2017.results import motor_drive, predict, sed
from paper_lib.rakowski2017.scoring import CLAIMS
from paper_lib.rakowski2017.searches import (
    both_encodings,
    first_trials,
    five_seeds,
    forced_signs,
    heat,
    reshuffled,
    small_search,
)
from paper_lib.rakowski2017.sensitivity import cutoff_ensembles, input_patterns, single_flips
from paper_lib.rakowski2017.sensitivity import over as sed_over
from paper_lib.rakowski2017.setting import PUBLISHED, checked
from paper_lib.solver import FINE

__all__ = [
    "CLAIMS",
    "ablations",
    "activity",
    "best_setting",
    "both_encodings",
    "connections",
    "cutoff_ensembles",
    "first_trials",
    "five_seeds",
    "forced_signs",
    "gaps_to_program",
    "generation",
    "heat",
    "in_brief",
    "input_patterns",
    "inputs_beside_printed",
    "motor_drive",
    "plots",
    "point_of_rest",
    "predict",
    "ranges",
    "refit",
    "refit_each_alone",
    "refits_beside_printed",
    "reshuffled",
    "reshuffled_beside_printed",
    "sed",
    "sed_over",
    "signs",
    "single_flips",
    "small_search",
    "time_course",
    "vary_inputs",
    "widgets",
    "wiring",
]

_HALF_DIGIT = dict(zip(RANGES, [0.0005, 0.0005, 0.05, 0.05, 0.05, 0.05], strict=True))  # Table 2


def signs(**setting: Any) -> dict[str, float]:
    """The sign of each connection above the cut-off. The pools' own excite.

    Args:
        **setting: the keywords of `sed`.
    """
    this, counts = checked(setting), connections()
    cutoff = float((PUBLISHED | setting)["cutoff"])
    motor = counts[counts.pre.isin(POOLS) & (counts["mean"] > cutoff)]
    fitted = {name: this.values[name] for name in this.problem.circuit.connections}
    return fitted | dict.fromkeys(motor.pre + "->" + motor.post, +1)


def gaps_to_program(run: Lesson) -> pd.DataFrame:
    """How far our motor drives are from the authors' program's, in mV, by case and ablation."""
    cases, labels = published.program_motor_drives(), list(checked({}).problem.ablations)
    ours = cases.drop(columns=labels).apply(lambda case: motor_drive(**case), axis=1)
    gaps = (ours - cases[labels]).abs()
    run.keep("program", gaps)
    return gaps


def ranges() -> pd.DataFrame:
    """Table 4."""
    return published.parameters().drop(columns="value")


def refit(**setting: Any) -> pd.Series:
    """The six numbers and their SED, at the nearest minimum with these signs.

    Args:
        **setting: the keywords of `sed`.
    """
    this = checked(setting)
    return _refit(this.problem, this.candidate)


def refits_beside_printed(run: Lesson) -> pd.DataFrame:
    """Table 2, and the run's numbers refitted within its rounding and within Table 4's ranges."""
    this, given = checked(run.setting), run.setting
    rounding = {name: (given[name] - h, given[name] + h) for name, h in _HALF_DIGIT.items()}
    # The valley is so flat that solver noise would steer.
    anywhere = _refit(this.problem, this.candidate, steps=30, tolerance=1e-6)
    run.keep("refitted", anywhere)
    columns = {
        "paper_value": pd.Series(published.parameters().value.to_dict() | {"sed": published.SED}),
        "within_rounding": _refit(replace(this.problem, limits=rounding), this.candidate).round(3),
        "refitted": anywhere.round(3),
    }
    return pd.DataFrame(columns, anywhere.index).rename_axis("name")


def refit_each_alone(**setting: Any) -> pd.DataFrame:
    """For each of the six numbers: its best value with the other five held, and the SED there.

    Args:
        **setting: the keywords of `sed`.
    """
    this, rows = checked(setting), {}
    for name in RANGES:
        others = {other: this.values[other] for other in RANGES if other != name}
        end = _refit(this.problem.holding(others), this.candidate)
        rows[name] = {"this run": this.values[name], "refitted": end[name], "sed": end.sed}
    return pd.DataFrame(rows).T.rename_axis("name")


def inputs_beside_printed(patterns: pd.DataFrame) -> pd.DataFrame:
    """Table 3, beside the best of `input_patterns`.

    Args:
        patterns: from `input_patterns`.
    """
    inhibited = {"ours": patterns.inhibited_inputs[0], "paper_sign": "AVA"}
    return pd.DataFrame({name: published.input_signs(text) for name, text in inhibited.items()})


def vary_inputs(run: Lesson) -> pd.DataFrame:
    """The steady voltages, with a row for each random change of the inputs."""
    voltages = sensitivity.jittered(np.random.default_rng(run.seed), **run.setting)
    run.keep("varied", voltages)
    return voltages


def generation(
    pool: np.ndarray, score: Callable[[np.ndarray], np.ndarray], rng: np.random.Generator
) -> np.ndarray:
    """One step of the search that we run, on one island.

    Args:
        pool: genes from 0 to 1, with a row for each candidate.
        score: gives a number for each row, and less is better.
        rng: for the mutations.
    """
    islands = pool[None].copy()
    rivals = evolution.offspring(islands, rng)
    evolution.select(islands, score(pool)[None], rivals, lambda one, _: score(one[0])[None])
    return islands[0]


def in_brief(fits: pd.DataFrame) -> pd.DataFrame:
    """Some fits, rounded for reading and without their lists of connections.

    Args:
        fits: rows from `five_seeds` or `forced_signs`.
    """
    digits = dict.fromkeys(["signs", "seed", "sed_unpolished", "sed", "n_excitatory", *RANGES], 2)
    digits |= {"q_s": 3, "q_e": 3, "inhibited_inputs": 0, "lowest_mV": 0, "highest_mV": 0}
    return fits[[name for name in [*digits, "unsettled"] if name in fits]].round(digits)


def best_setting(fits: pd.DataFrame) -> dict[str, Any]:
    """The best of some fits, as keywords of `predict`.

    Args:
        fits: rows from `five_seeds`.
    """
    return fits.iloc[fits.sed.argmin()][[*RANGES, "inhibited_inputs", "excitatory"]].to_dict()


def _refit(fit: Problem, start: np.ndarray, steps: int = 12, tolerance: float = FINE) -> pd.Series:
    (x,), (lowest,) = polish.refit(fit, start[None], steps, tolerance)
    return pd.Series([*x[: len(RANGES)], lowest], [*RANGES, "sed"])
