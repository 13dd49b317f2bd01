"""Plant signs in random circuits, and see whether their probabilities mean what they say."""

from dataclasses import asdict, replace
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from paper_lib.checks import InputError
from paper_lib.circuit_fit import models, verdicts
from paper_lib.circuit_fit.parameters import CONNECTION, NEURON
from paper_lib.circuit_fit.results import EFFORTS
from paper_lib.circuit_fit.task import Task
from paper_lib.files import stored
from paper_lib.inference import posterior, tempering
from paper_lib.inference.belief import Belief, Doubts
from paper_lib.inference.problem import ETA
from paper_lib.locomotion import POOLS
from paper_lib.wiring import Wiring

NAME = "calibration"
CIRCUITS = {NEURON: 200, CONNECTION: 60}
SPREADS = (0.0, 0.7)  # of the logarithm of the simulated animal's counts, about the file's
EFFORT = replace(EFFORTS["quick"], rounds=1)  # the least that a fit gets
ERROR = 0.03
NEURONS = ("A", "B", "C", "D")
ABLATIONS = ("WT", *NEURONS, *map("+".join, combinations(NEURONS, 2)))
_BANDS = (0.5, 0.6, 0.7, 0.85, 0.95, 1.01)  # of confidence

Trial = tuple[str, float, int]  # the model, the spread, and the circuit's number


def trials() -> list[Trial]:
    return [
        (signs, s, k) for signs, count in CIRCUITS.items() for s in SPREADS for k in range(count)
    ]


def random_wiring(rng: np.random.Generator) -> Wiring:
    """Counts are from 1 to 8. Each neuron sends a synapse, and some neuron reaches a pool."""
    n, shape = len(NEURONS), (len(NEURONS) + 2,) * 2
    while True:
        synapses = rng.integers(1, 9, shape) * (rng.random(shape) < 0.4) * (1 - np.eye(n + 2))
        gaps = np.triu(rng.integers(1, 9, shape) * (rng.random(shape) < 0.2), 1).astype(float)
        synapses[:, n:] = gaps[n:, n:] = 0
        if synapses[:, :n].any(axis=0).all() and synapses[n:].any():
            return Wiring((*NEURONS, *POOLS), synapses, gaps + gaps.T)


def planted(signs: str, spread: float, number: int) -> tuple[Task, np.ndarray]:
    """An experiment on an animal whose numbers, inputs and signs are from the prior, and its signs.

    The task has the file's counts, and not the animal's own.
    """
    rng = np.random.default_rng([1, number])
    data = pd.DataFrame({"forward_fraction": 0.5, "error": ERROR}, ABLATIONS)
    task = Task(random_wiring(rng), data, signs)
    nature = Belief(models.problem(task), Doubts(count_spread=spread))
    animal = tempering.from_prior(nature, rng, 30).states[:1]
    true = expit(nature.settle(animal).motor_drive[0] / animal[0, ETA])
    measured = data.assign(forward_fraction=rng.normal(true, ERROR).clip(0, 1).round(3))
    return replace(task, data=measured), animal[0, nature.sign_columns]


def attempt(trial: Trial) -> list[dict[str, Any]]:
    """A row for each sign of one planted circuit."""
    (task, truth), (signs, spread, number) = planted(*trial), trial
    found = posterior.sample(Belief(models.problem(task)), EFFORT, [2, number])
    about = {"signs": signs, "spread": spread, "circuit": number}
    return [
        about | {"sign_of": name, "planted": int(sign), "p_excitatory": p}
        for (name, p), sign in zip(verdicts.table(found).p_excitatory.items(), truth, strict=True)
    ]


def identity() -> dict[str, Any]:
    plan = {"circuits": CIRCUITS, "spreads": SPREADS, "error": ERROR}
    return plan | {"effort": asdict(EFFORT), "doubts": asdict(Doubts())}


def load() -> pd.DataFrame:
    if (table := stored.load(NAME, identity())) is None:
        raise InputError(f"data/results has no {NAME} for this sampler; run scripts/calibrate.py")
    return table


def outcomes(table: pd.DataFrame, column: str = "p_excitatory") -> pd.DataFrame:
    """`table` with each sign's `confidence`, and whether it is `decided` and leans the `right` way.

    A sign at exactly one half counts as half right.
    """
    said = verdicts.judged(list(table.sign_of), table[column].to_numpy())
    return table.assign(
        confidence=said.confidence.to_numpy(),
        decided=said.verdict.to_numpy() != verdicts.UNDETERMINED,
        right=(1 + np.sign(table[column] - 0.5) * table.planted) / 2,
    )


def summary(table: pd.DataFrame, column: str = "p_excitatory") -> pd.DataFrame:
    """By model and spread: the share of signs with a verdict, and of verdicts that are wrong."""
    judged = outcomes(table.dropna(subset=column), column)
    groups = judged.assign(wrong=(1 - judged.right).where(judged.decided)).groupby(
        ["signs", "spread"], sort=False
    )
    return groups.agg(
        circuits=("circuit", "nunique"),
        planted=("planted", "size"),
        decided=("decided", "mean"),
        wrong=("wrong", "mean"),
    )


def reliability(table: pd.DataFrame) -> pd.DataFrame:
    """By model, spread and band of confidence: the mean `confidence`, and the share `right`."""
    judged = outcomes(table)
    judged["band"] = np.array(_BANDS)[np.digitize(judged.confidence, _BANDS) - 1]
    return judged.groupby(["signs", "spread", "band"]).agg(
        count=("right", "size"), confidence=("confidence", "mean"), right=("right", "mean")
    )
