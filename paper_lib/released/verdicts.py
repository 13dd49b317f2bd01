"""The rule for "robust". It was fixed before any refit was run."""

import numpy as np
import pandas as pd

from paper_lib.consensus.mean_signs import NEEDED, firm
from paper_lib.consensus.wirings import REFERENCE
from paper_lib.released.cases import CONNECTOME, LEFT_OUT, RESAMPLED

ROBUST, CONFLICT, PARTLY, OPEN = "robust", "models conflict", "partly supported", "open"


def stability(signs: pd.DataFrame, needed: float = NEEDED) -> pd.DataFrame:
    """For each column of one model's `signs`, whose rows are fits indexed by test and label.

    `sign` is that of the fit to Varshney's wiring. Each test's column is the share of its fits that
    agree, among those that have the connection at all. `stable` is the sign if every connectome
    agrees and each other share reaches `needed`, and otherwise 0.
    """
    reference = np.sign(signs.loc[CONNECTOME, REFERENCE].dropna())
    others = signs.drop((CONNECTOME, REFERENCE))[reference.index]
    agrees = (np.sign(others) == reference).astype(float).where(others.notna())
    shares = agrees.groupby(level=0).mean().T[[CONNECTOME, RESAMPLED, LEFT_OUT]]
    passes = ~(shares < [1, needed, needed]).any(axis=1)
    return pd.concat([reference.rename("sign"), shares], axis=1).assign(
        stable=reference.where(passes, 0)
    )


def verdict(touch: float, by_neuron: float, by_connection: float) -> str:
    """From each model's firm or stable sign, which is 0 or NaN if it has none.

    Robust means stable in both Rakowski models with one sign, and not opposed by the touch model.
    """
    held = {sign for sign in (touch, by_neuron, by_connection) if abs(sign) == 1}
    if len(held) > 1:
        return CONFLICT
    if abs(by_neuron + by_connection) == 2:
        return ROBUST
    return PARTLY if held else OPEN


def table(
    touch: pd.Series, signs_2013: pd.DataFrame, signs_2017: pd.DataFrame, needed: float = NEEDED
) -> pd.DataFrame:
    """Each model's sign and the `verdict`, from the touch model's mean signs and the refits'."""
    held = pd.DataFrame(
        {
            "2004": firm(touch, needed),
            "2013": stability(signs_2013, needed).stable,
            "2017": stability(signs_2017, needed).stable,
        }
    )
    names = [verdict(*row) for row in held.to_numpy()]
    return held.assign(verdict=pd.Categorical(names, [ROBUST, CONFLICT, PARTLY, OPEN], True))


def spelt(signs: pd.DataFrame, undecided: str) -> pd.DataFrame:
    return signs.map({-1: "inhibits", 1: "excites", 0: undecided}.get).fillna("")
