"""Iwasaki and Gomi's touch circuit, with two of its connections cut."""

from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np

from paper_lib.iwasaki2004 import criteria, model, setting
from paper_lib.mysteries.case import Case, clear_winner

MISREAD = 0.02  # the chance that a tile of a raster is wrong
LEAD = 3  # tiles
TOUCHES = [criteria.trial(name) for name in criteria.STIMULI]
BOTH_ENDS = replace(TOUCHES[0], touched=TOUCHES[0].touched + TOUCHES[1].touched)


def draw(hidden: np.random.Generator, shown: np.random.Generator) -> Case | None:
    circuit, contacts = _circuit(), _contacts()
    signs, outside = _healthy(shown)

    def rasters(lost: tuple[str, ...], trials: list[model.Trial] = TOUCHES) -> np.ndarray:
        cut = _without(lost)
        return np.array([model.raster(cut, signs, outside[:, None], t)[1:, 2:, 0] for t in trials])

    changed = (_after_cuts(1, signs, outside) != rasters(())).any(axis=(1, 2, 3))
    felt = [name for name, matters in zip(contacts, changed, strict=True) if matters]
    if len(felt) < 2:
        return None
    lost = tuple(felt[i] for i in sorted(hidden.choice(len(felt), 2, replace=False)))
    mutant = rasters(lost)
    prediction = rasters(lost, [BOTH_ENDS])[0].sum(axis=0)
    # It must not be enough to copy a recording, or to simulate the healthy worm.
    guesses = np.r_[mutant, rasters((), [BOTH_ENDS])].sum(axis=1)
    if (guesses == prediction).all(axis=1).any():
        return None

    recorded = mutant ^ (shown.random(mutant.shape) < MISREAD)
    pairs = list(combinations(contacts, 2))
    wrong = (_after_cuts(2, signs, outside) != recorded).sum(axis=(1, 2, 3))
    evidence = clear_winner(
        wrong, pairs.index(lost), LEAD, lambda i: " and ".join(pairs[i]), "wrong tiles"
    )
    if not evidence:
        return None
    data = {
        "nodes": circuit.wiring.names,
        "suspects": list(contacts),
        "n_chem": circuit.wiring.synapses.tolist(),
        "n_gap": circuit.wiring.gaps.tolist(),
        "w": signs.tolist(),
        "R": outside.tolist(),
        "recorded": recorded.astype(int).tolist(),
    }
    steps = dict(zip(circuit.noisy, prediction.tolist(), strict=True))
    return Case(sorted(lost), steps, 0, evidence, data)


def _after_cuts(count: int, signs: np.ndarray, outside: np.ndarray) -> np.ndarray:
    """`x[cut, touch, step, node]` for every way to cut `count` connections, all at once.

    The weights are a sum over connections, so each cut takes away its own share of them.
    """
    circuit = _circuit()
    whole = circuit.weights(signs, TOUCHES[0])[2:]
    shares = np.array([whole - _without((c,)).weights(signs, TOUCHES[0])[2:] for c in _contacts()])
    weights = whole - shares[list(combinations(range(len(shares)), count)), :].sum(axis=1)
    x = np.zeros((len(weights), len(circuit.signed), len(TOUCHES)))
    x[:, :2] = np.transpose([circuit.stimulus(touch) for touch in TOUCHES])
    steps = []
    for _ in range(circuit.scoring.steps):
        steps.append(outside[:, None] > model.needed_input(weights, x))
        x[:, 2:] = steps[-1][:, :-2]
    return np.array(steps).transpose(1, 3, 0, 2)


@cache
def _circuit() -> model.Model:
    """At g = 1. With the paper's larger g the gap junctions drown most synapses."""
    return setting.checked({"g": 1}).model()


@cache
def _contacts() -> dict[str, tuple[int, int]]:
    """The connections that can act, with their row and column."""
    wiring = _circuit().wiring
    names, last = wiring.names, len(_circuit().signed)
    synapses = [(i, j) for i, j in np.argwhere(wiring.synapses) if i >= 2 and j < last]
    gaps = [(i, j) for i, j in np.argwhere(np.tril(wiring.gaps)) if j < last]
    return {f"{names[j]}->{names[i]}": (i, j) for i, j in synapses} | {
        f"{names[j]}--{names[i]}": (i, j) for i, j in gaps
    }


@cache
def _without(lost: tuple[str, ...]) -> model.Model:
    wiring = _circuit().wiring
    synapses, gaps = wiring.synapses.copy(), wiring.gaps.copy()
    for name in lost:
        i, j = _contacts()[name]
        if "->" in name:
            synapses[i, j] = 0
        else:
            gaps[i, j] = gaps[j, i] = 0
    return replace(_circuit(), wiring=replace(wiring, synapses=synapses, gaps=gaps))


def _healthy(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Signs and outside inputs that meet criterion (1), sampled as the paper does."""
    circuit = _circuit()
    while True:
        signs = rng.choice([-1, 1], len(circuit.signed))
        # Every other term is a whole number, so with halves no comparison can tie.
        outside = np.floor(rng.normal(0, circuit.noise.sd[2:, None], (7, 5000))) + 0.5
        for trial in TOUCHES[:2]:
            outside = outside[:, model.passes(circuit, signs, outside, trial)]
        if outside.size:
            return signs, outside[:, 0]
