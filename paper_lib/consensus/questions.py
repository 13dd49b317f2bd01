"""The posteriors that the notebook asks for: a model, a hypothesis, and one thing changed."""

from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from paper_lib import locomotion
from paper_lib.circuit_fit import models
from paper_lib.circuit_fit.parameters import CONNECTION, NEURON
from paper_lib.circuit_fit.task import Task
from paper_lib.consensus import wirings
from paper_lib.inference.belief import Belief, Doubts
from paper_lib.inference.posterior import Effort
from paper_lib.rakowski2017.experiments import FREE, INHIBITORY
from paper_lib.rakowski2017.setting import PUBLISHED

MODELS = BY_NEURON, BY_CONNECTION = "by neuron", "by connection"
HYPOTHESES = tuple((model, signs) for model in MODELS for signs in (FREE, INHIBITORY))
TESTS = MAIN, CHOICES, HIDDEN, SHUFFLED = "posteriors", "choices", "hidden", "shuffled"
SEEDS = ("first seed", "second seed")
COOK = "Cook's wiring"
DOUBTS = {
    "exact counts": Doubts(count_spread=0.0),
    "any voltage": Doubts(voltages_mV=None),
    "exact model": Doubts(model_error=0.0),
    "no doubts": Doubts(0.0, 0.0, None),  # as in the papers
}
_SHUFFLE = 1  # the stream of the seed


@dataclass(frozen=True)
class Plan:
    efforts: tuple[Effort | None, ...]  # for each of HYPOTHESES that is asked about
    shuffles: int = 0

    def identity(self, seed: int) -> dict[str, Any]:
        return {"seed": seed, "plan": asdict(self), "doubts": asdict(Doubts())}


SMALL, _MIDDLING = Effort(2, 100, 12), Effort(4, 150, 12)
PAPER = {
    MAIN: Plan((Effort(12, 300, 16, 60), _MIDDLING, Effort(40, 400, 20, 180), _MIDDLING)),
    CHOICES: Plan((Effort(4, 150, 12, 40), SMALL, Effort(4, 200, 10, 40), SMALL)),
    HIDDEN: Plan((SMALL,) * 4),
    SHUFFLED: Plan((None, SMALL) * 2, shuffles=99),
}
TOKEN = Plan((Effort(2, 12, 2, 2), Effort(2, 12, 2)) * 2)  # for MAIN, where nothing is stored


@dataclass(frozen=True, eq=False)
class Question:
    model: str
    signs: str
    label: str  # the seed, the choice, the ablation that is hidden, or the shuffle's number
    belief: Belief
    effort: Effort
    stream: list[int]


def belief(model: str, signs: str, test: str = MAIN, label: str = "", seed: int = 0) -> Belief:
    """The problem is the one that `circuit_fit.rank_signs` makes of the same circuit."""
    wiring = wirings.rescaled("cook2019" if label == COOK else wirings.REFERENCE)
    data = locomotion.ablations()[["forward_fraction", "error"]]
    if test == HIDDEN:
        data = data.drop(label)
    if test == SHUFFLED:
        wiring = wirings.shuffled(wiring, np.random.default_rng([_SHUFFLE, seed, int(label)]))
    task = Task(wiring, data, NEURON, "ASH")
    if model == BY_CONNECTION:
        task = replace(task, wiring=wiring.above(PUBLISHED["cutoff"]), signs=CONNECTION)
    problem = models.problem(task)
    return Belief(
        problem if signs == FREE else problem.all_inhibitory(), DOUBTS.get(label, Doubts())
    )


def asked(test: str, plan: Plan, seed: int) -> list[Question]:
    labels = {
        MAIN: SEEDS,
        CHOICES: (*DOUBTS, COOK),
        HIDDEN: tuple(locomotion.ablations().index),
        SHUFFLED: tuple(map(str, range(plan.shuffles))),
    }
    return [
        Question(
            model,
            signs,
            label,
            belief(model, signs, test, label, seed),
            effort,
            [seed, TESTS.index(test), place, number],
        )
        for place, (model, signs) in enumerate(HYPOTHESES)
        if (effort := plan.efforts[place])
        for number, label in enumerate(labels[test])
    ]
