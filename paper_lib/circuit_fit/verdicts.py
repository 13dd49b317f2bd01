"""From a sign's probability to a verdict."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from paper_lib.circuit_fit import models
from paper_lib.inference.posterior import Posterior

SURE = 0.95
INHIBITORY, EXCITATORY, UNDETERMINED = "inhibitory", "excitatory", "undetermined"


def judged(names: Sequence[str], p_excitatory: np.ndarray) -> pd.DataFrame:
    """By sign: the `verdict`, the side that it `leans` to, and the `confidence` in that side."""
    share = np.round(p_excitatory, 2)
    confidence = np.maximum(share, 1 - share).round(2)
    leans = np.select([share > 0.5, share < 0.5], [EXCITATORY, INHIBITORY], "neither")
    verdict = np.where(confidence >= SURE, leans, UNDETERMINED)
    return pd.DataFrame(
        {"verdict": verdict, "leans": leans, "confidence": confidence, "p_excitatory": share},
        pd.Index(names, name="sign_of"),
    )


def probabilities(found: Posterior) -> tuple[np.ndarray, np.ndarray]:
    """Each sign's P(excitatory), and its Monte Carlo error.

    A sign that no pool hears keeps its prior. Only the limit on voltages could move it, and that
    is no evidence from behaviour.
    """
    dead = models.dead_ends(found.belief.problem)
    return np.where(dead, 0.5, found.p_excitatory), np.where(dead, 0.0, found.p_error)


def table(found: Posterior) -> pd.DataFrame:
    p_excitatory, error = probabilities(found)
    names = models.sign_names(found.belief.problem)
    return judged(names, p_excitatory).assign(p_error=error.round(2))
