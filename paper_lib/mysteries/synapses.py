"""The locomotion circuit of 2017, in which three hidden connections excite."""

from functools import cache
from itertools import combinations
from typing import Any

import numpy as np

from paper_lib import rakowski2017
from paper_lib.mysteries.case import Case, clear_winner
from paper_lib.rakowski2017 import study

CHANGED = 3  # connections
NOISE = 0.01  # in a forward fraction
LEAD = 2  # in SED
# More noise than the paper's 2 mV, or one excitatory connection would pin every fraction at 0 or 1.
SETTING: dict[str, Any] = {"eta": 8.0}
ASKED = 3  # ablations
TOLERANCE = 0.01


def draw(hidden: np.random.Generator, shown: np.random.Generator) -> Case | None:
    trios = list(combinations(_connections(), CHANGED))
    truth = int(hidden.integers(len(trios)))
    worm = rakowski2017.predict(excitatory=trios[truth], **SETTING)
    asked = sorted(shown.choice(worm.index.to_numpy(), ASKED, replace=False))
    q_e = round(shown.uniform(0.01, 0.025), 3)  # under the drug
    drugged = rakowski2017.predict(excitatory=trios[truth], **SETTING, q_e=q_e).loc[asked]
    # The drug has to matter, or the measurements would pass for a prediction.
    effect = abs(drugged.theory - worm.theory[asked]).max()
    if not (worm.settled.all() and drugged.settled.all() and effect > 4 * NOISE):
        return None
    measured = (worm.theory + shown.normal(0, NOISE, len(worm))).clip(0, 1).round(3)
    target = measured.to_numpy()

    def sed(excitatory: tuple[str, ...]) -> float:
        distance = np.linalg.norm(_theory(frozenset(excitatory)) - target) / NOISE
        return float(np.nan_to_num(distance, nan=np.inf))

    # Single flips have to lead there, and no other three connections may come near.
    chosen: tuple[str, ...] = ()
    for _ in range(CHANGED):
        chosen = min(((*chosen, name) for name in _connections() if name not in chosen), key=sed)
    if set(chosen) != set(trios[truth]):
        return None
    costs = np.array([sed(trio) for trio in trios])
    evidence = clear_winner(costs, truth, LEAD, lambda i: ", ".join(trios[i]), "SED")
    if not evidence:
        return None
    data = {
        "setting": SETTING,
        "suspects": _connections(),
        "measured": measured.to_dict(),
        "q_e_with_drug": q_e,
        "asked": asked,
    }
    return Case(sorted(trios[truth]), drugged.theory.round(4).to_dict(), TOLERANCE, evidence, data)


@cache
def _connections() -> list[str]:
    return [name for name, sign in study.signs(cutoff=0.75).items() if sign < 0]


@cache
def _theory(excitatory: frozenset[str]) -> np.ndarray:
    """Every student has the same `SETTING`, so a class needs each circuit solved only once."""
    return rakowski2017.predict(excitatory=sorted(excitatory), **SETTING).theory.to_numpy()
