"""A made-up circuit with planted signs, and experiments simulated on it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from paper_lib import connectome
from paper_lib.circuit_fit import models
from paper_lib.circuit_fit.parameters import CONNECTION, EXAMPLE_CONNECTOME, NEURON
from paper_lib.circuit_fit.task import Task, wire

NEURONS = ("ANT", "BEE", "CAT", "DOG", "ELK")
WITHOUT_DOG = ("ANT", "BEE", "CAT", "ELK")
ABLATIONS = ("WT", "ANT", "BEE", "CAT", "ANT+BEE", "ANT+CAT", "BEE+CAT", "ANT+BEE+CAT")

PLANTED = {
    **{"ANT": 1, "BEE": -1, "CAT": -1, "DOG": 1, "ELK": -1},
    **{"ANT->Ef": 1, "BEE->ANT": -1, "BEE->Eb": 1, "DOG->CAT": 1},
    **{"CAT->BEE": -1, "CAT->ELK": 1, "CAT->Ef": -1},
}
# In the order of each model's ranges. Every input is strong, or positive.
_NUMBERS = {NEURON: (9.0, 0.6, 0.15, 0.05, 2.0, 1.5), CONNECTION: (0.004, 0.004, 0.5, 0, 0, 9.0)}


def experiment(
    signs: str,
    seed: int,
    neurons: tuple[str, ...] = NEURONS,
    ablations: Sequence[str] = ABLATIONS,
    error: float = 0.02,
    planted: Mapping[str, int] = PLANTED,
) -> Task:
    """The planted circuit's forward fractions, each with Gaussian noise of size `error`."""
    wiring = wire(connectome.read(EXAMPLE_CONNECTOME), neurons, ("FORE",), ("BACK",))
    index = pd.Index(ablations, name="ablation")
    task = Task(wiring, pd.DataFrame({"forward_fraction": 0.5, "error": error}, index), signs)
    problem = models.problem(task)
    truth = [
        *_NUMBERS[signs],
        *np.ones(len(neurons)),
        *map(planted.get, models.sign_names(problem)),
    ]
    noise = np.random.default_rng(seed).normal(0, error, len(index))
    measured = (models.fractions(problem, np.array([truth]))[0] + noise).clip(0, 1).round(3)
    return replace(task, data=task.data.assign(forward_fraction=measured))


def template() -> str:
    """The text of data/templates/ablations.csv."""
    title = "Synthetic: simulated and not measured. Replace the rows with your own.\n"
    return title + experiment(NEURON, seed=0).data.to_csv(lineterminator="\n")
