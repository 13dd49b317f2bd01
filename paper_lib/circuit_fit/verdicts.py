"""From a sign's probability to a verdict."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from paper_lib.circuit_fit import models
from paper_lib.inference.posterior import Posterior

SURE = 0.95
CONVERGED = 0.05  # the largest Monte Carlo error of a probability
CLEAR_LEAD = np.log(3)  # in log evidence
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


def probabilities(found: Posterior) -> pd.DataFrame:
    """By sign: its `prior`, its `p_excitatory` with that one's Monte Carlo `p_error`, and what it
    would be `if_circuit_acts`, were we sure that the model is right and the constant wrong.

    A sign that no pool hears keeps the odds of its coin. Only the limit on voltages could move it,
    and that is no evidence from behaviour.
    """
    belief = found.belief
    columns = {
        "prior": found.p_prior,
        "p_excitatory": found.p_or_prior,
        "p_error": found.error_of(lambda rest: rest.p_or_prior),
        "if_circuit_acts": found.p_excitatory,
    }
    table = pd.DataFrame(columns, pd.Index(models.sign_names(belief.problem), name="sign_of"))
    dead = models.dead_ends(belief.problem)
    table.loc[dead] = belief.heads[belief.sign_columns][dead, None] * (table.columns != "p_error")
    return table


def beats(log_evidence: float, constant_log_evidence: float) -> bool:
    return log_evidence >= constant_log_evidence + CLEAR_LEAD


def disowned(found: Posterior) -> tuple[str, ...]:
    """The cautions that leave every sign undetermined."""
    reasons = []
    if not beats(found.log_evidence, found.belief.constant_log_evidence):
        reasons.append(
            "By its evidence, the model is no better than a constant, so no sign gets a verdict. "
            "The ablations may well have effects, but this circuit does not explain them."
        )
    if (error := probabilities(found).p_error.max()) > CONVERGED:
        reasons.append(
            f"The sampler has not converged: a probability has a Monte Carlo error of {error:.2f}, "
            "so no sign gets a verdict. Use scale='paper', and compare seeds."
        )
    if models.held_signs(found.belief.problem).any():
        reasons = [f"{reason} A sign that you fixed stays as you gave it." for reason in reasons]
    return tuple(reasons)


def pending(found: Posterior) -> bool:
    """Whether some sign would get a verdict, if only the sampler had converged."""
    p = probabilities(found)[~models.held_signs(found.belief.problem)]
    return bool(
        beats(found.log_evidence, found.belief.constant_log_evidence)
        and p.p_error.max() > CONVERGED
        and judged(list(p.index), p.p_excitatory.to_numpy()).confidence.max() >= SURE
    )


def table(found: Posterior) -> pd.DataFrame:
    p = probabilities(found)
    signs = judged(list(p.index), p.p_excitatory.to_numpy()).join(p[["p_error", "prior"]].round(2))
    if disowned(found):  # A sign that the user fixed never rested on the fit.
        signs.loc[~models.held_signs(found.belief.problem), "verdict"] = UNDETERMINED
    return signs
