"""Six strains of Dunn's hill climber, each built on one of the three motifs."""

from typing import NamedTuple

import numpy as np

from paper_lib.dunn2007 import model, study
from paper_lib.mysteries.case import Case

STRAINS = "ABCDEF"
MOTIFS = ("BT", "SND", "ID")
INPUTS = np.repeat([0, 0.25, 0.5], [10, 70, 70])  # for each second of the recording
NOISE = 0.005
SETTLING = 200  # s before the recording
TRIES = 8  # for each strain
AFTER = 10  # s from the fall of the input to the prediction
TOLERANCE = 0.04
SLACK = 0.015  # of the tolerance is left for other ways to measure a time constant
START, WORST_FITNESS = 2.5, 1.75  # cm; a worm that only diffuses scores over 2.5


class _Strain(NamedTuple):
    network: np.ndarray
    recorded: np.ndarray  # [second, neuron]
    weights: np.ndarray
    stop: int
    later: float  # the stop neuron's activation after the fall


def draw(hidden: np.random.Generator, shown: np.random.Generator) -> Case | None:
    motifs = dict(zip(STRAINS, hidden.choice(MOTIFS, len(STRAINS)).tolist(), strict=True))
    if {*motifs.values()} != {*MOTIFS}:
        return None
    strains = {}
    for name, motif in motifs.items():
        tries = (_strain(motif, hidden, shown) for _ in range(TRIES))
        if not (legible := next((one for one in tries if _legible(one, motif)), None)):
            return None
        strains[name] = legible
    # The lesson's own rule, which sees inside the networks, has to agree.
    named = study.name_motifs({name: s.network for name, s in strains.items()}, seed=0)
    stops = [s.stop for s in strains.values()]
    if named.motif.to_dict() != motifs or named["stop"].tolist() != stops:
        return None

    data = {
        "inputs": INPUTS.tolist(),
        "onto_output": {name: s.weights.tolist() for name, s in strains.items()},
        "recorded": {name: s.recorded.T.tolist() for name, s in strains.items()},
    }
    evidence = "; ".join(
        f"{name}: stop neuron {row['stop']}, "
        + ("second step only" if row.motif == "BT" else f"tau about {row.stop_tau:.0f} s")
        for name, row in named.iterrows()
    )
    prediction = {name: round(s.later, 3) for name, s in strains.items()}
    return Case(motifs, prediction, TOLERANCE, evidence, data)


def _strain(motif: str, hidden: np.random.Generator, shown: np.random.Generator) -> _Strain:
    network = _climber(motif, hidden)
    n = model.unpack(network[None])
    course = [np.full(n.tau.shape, model.START)]
    for u in np.r_[np.zeros(SETTLING), INPUTS, np.zeros(AFTER)]:
        course.append(model.advance(n, course[-1], u))
    activations = np.array(course)[1 + SETTLING :, :, 0, 0]  # at the end of each second
    exact = activations[: len(INPUTS)]
    recorded = (exact + shown.normal(0, NOISE, exact.shape)).round(3)
    weights = network[7:10].round(1)
    stop = int((weights * (exact[-1] - exact[0])).argmin())
    return _Strain(network, recorded, weights, stop, float(activations[-1, stop]))


def _climber(motif: str, rng: np.random.Generator) -> np.ndarray:
    """A network of this design that does climb hills."""
    while True:
        network = _disguised(_designed(motif, rng), rng)
        if study.fast_fitness([network], START, study.draw_luck(rng, 32))[0] <= WORST_FITNESS:
            return network


def _designed(motif: str, rng: np.random.Generator) -> dict[str, float]:
    """The lesson's network with other numbers. A bias of 30 makes a neuron idle."""
    gain, weight, slow = rng.uniform([3, 22, 9], [5.5, 29, 17])
    bias = -gain * rng.uniform(0.2, 0.3)
    if motif == "SND":
        fast = {"gain0": gain, "b0": bias, "w03": weight}
        lagging = {"gain1": gain, "b1": bias, "w13": -weight, "tau1": slow}
        return fast | lagging | {"b2": 30, "w23": 0.1}
    if motif == "ID":
        fast = {"gain1": gain, "b1": bias, "w13": weight}
        lagging = {"w12": 4.2, "b2": -2.1, "w23": -weight, "tau2": slow}
        return fast | lagging | {"b0": 30, "w03": 0.1}
    push, hold, tau = rng.uniform([8, 18, 3], [12, 24, 9])
    bounce = {"gain0": 30, "b0": rng.uniform(0.5, 1), "w03": push}
    trap = {"gain1": 30, "b1": rng.uniform(-13.3, -12.6), "w13": -hold, "tau1": tau}
    return bounce | trap | {"b2": 30, "w23": -0.4 * push}


def _disguised(values: dict[str, float], rng: np.random.Generator) -> np.ndarray:
    """The same behaviour, but a neuron may have 1 - A for its A, and the sensors may swap."""
    p = dict(zip(study.PARAMETERS, study.network(**values), strict=True))
    idle = next(i for i in range(3) if p[f"b{i}"] == 30)
    for i in range(3):
        if i == idle or rng.random() < 0.5:
            continue
        for name in ("w02", "w12", "b2") if i == 2 else (f"gain{i}", f"b{i}"):
            p[name] *= -1
        # Each weight w A becomes w - w (1 - A), and a constant input takes up the w.
        for name, constant in ((f"w{i}2", "b2"), (f"w{i}3", f"w{idle}3")):
            if name != "w22":
                p[constant] += p[name]
                p[name] *= -1
    swap = str.maketrans("01", "10") if rng.random() < 0.5 else {}
    return np.array([p[name.translate(swap)] for name in study.PARAMETERS])


def _legible(strain: _Strain, motif: str) -> bool:
    """Whether the handout's method reads the truth from the noisy recording."""
    _, a, weights, stop, later = strain
    low, middle, high = (a[end - 10 : end].mean(axis=0) for end in (10, 80, 150))
    share = abs((middle - low)[stop] / (high - low)[stop])  # of its change that the first step gave
    tau = max(1, (abs(a[79:, stop] - high[stop]) < abs(high - middle)[stop] / np.e).argmax())
    guess = low[stop] + (high - low)[stop] * np.exp(-AFTER / tau)
    return bool(
        (weights * (high - low)).argmin() == stop
        and (share < 0.1 if motif == "BT" else share > 0.3)
        and abs(guess - later) < TOLERANCE - SLACK
    )
