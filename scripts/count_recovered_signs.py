"""Plant random signs in the made-up circuit, and count the verdicts that are right and wrong."""

from collections import Counter

import numpy as np

from paper_lib.circuit_fit import explore, fit, synthetic
from paper_lib.jobs.executor import Executor

TRIALS = 20
CALLS = {1: "excitatory", -1: "inhibitory"}


def count(signs: str) -> Counter[str]:
    outcomes: Counter[str] = Counter()
    for seed in range(TRIALS):
        rng = np.random.default_rng([1, seed])
        planted = {name: int(rng.choice([-1, 1])) for name in synthetic.PLANTED}
        task = synthetic.experiment(signs, seed, synthetic.WITHOUT_DOG, planted=planted)
        found = fit.solve(task, explore.PLANS["quick"], seed, Executor())
        for name, verdict in found.signs.verdict.items():
            judged = "right" if verdict == CALLS[planted[name]] else "wrong"
            outcome = verdict if verdict == "undetermined" else judged
            outcomes[f"idle and {outcome}" if name.endswith("ELK") else outcome] += 1
    return outcomes


if __name__ == "__main__":
    for signs in ("neuron", "connection"):
        print(f"A sign for each {signs}, {TRIALS} circuits: {dict(count(signs))}", flush=True)
