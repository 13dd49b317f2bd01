"""Two forms of the 2013 model whose posterior a student can compute, by adding up over circuits."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from paper_lib import checks
from paper_lib.consensus import questions
from paper_lib.inference import posterior
from paper_lib.inference.belief import LEVEL, Belief, Doubts
from paper_lib.locomotion import INTERNEURONS, NEURONS
from paper_lib.rakowski2013 import model, problem

_EFFORT = posterior.Effort(4, 150, 4, 12)
_LEVELS_PER_CIRCUIT = 10  # Another level needs no new simulation, so it is nearly free.
_MOST_CIRCUITS = 200_000


def belief(free_level: bool = False) -> Belief:
    """Only the seven signs are free. All else is at the paper's optimum, with exact counts."""
    free = questions.belief(questions.BY_NEURON, questions.FREE)
    published = asdict(model.Parameters())
    held = {name: published[name] for name in problem.RANGES}
    held |= {name: 1 if name in ("AVB", "PVC") else -1 for name in INTERNEURONS}
    return Belief(free.problem.holding(held), Doubts(0, voltages_mV=None, free_level=free_level))


def sampled(seed: int, free_level: bool = False) -> pd.Series:
    """Each neuron's chance to excite, by the sampler.

    Args:
        seed: for the sampler.
        free_level: whether the readout has a level of its own, or is that of the papers.
    """
    return pd.Series(posterior.sample(belief(free_level), _EFFORT, [seed]).p_excitatory, NEURONS)


def random_circuits(n_circuits: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Circuits of the 2013 model, with every unknown drawn from our prior.

    Those whose voltages leave the range from -150 to +50 mV are dropped, which is about half of
    them. Each of the others is returned ten times, with a different level each time.

    Args:
        n_circuits: how many to draw, up to 200,000.
        seed: for the draws.

    Returns:
        Two arrays, each with a row for each candidate. The first has its seven signs, in the order
        ASH, AVA, AVB, AVD, AVE, DVA, PVC. The second has its forward fraction for each ablation.
    """
    n_circuits = checks.integer("n_circuits", n_circuits, 100, _MOST_CIRCUITS)
    rng = np.random.default_rng(checks.integer("seed", seed, 0, 2**32 - 1))
    prior = questions.belief(questions.BY_NEURON, questions.FREE)
    states = prior.draw(rng, n_circuits)
    drives = prior.drives(states)
    allowed = ~np.isnan(drives).any(axis=1)
    states, drives = states[allowed], drives[allowed]

    predictions = []
    for tenth in range(_LEVELS_PER_CIRCUIT):
        at_this_level = states.copy()
        at_this_level[:, LEVEL] = (tenth + states[:, LEVEL]) / _LEVELS_PER_CIRCUIT
        predictions.append(prior.fractions(at_this_level, drives))
    signs = np.tile(states[:, prior.sign_columns], (_LEVELS_PER_CIRCUIT, 1))
    return signs, np.vstack(predictions)
