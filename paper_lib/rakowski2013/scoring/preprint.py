"""The claims that only the preprint makes."""

from collections.abc import Mapping

import pandas as pd

from paper_lib.claims import Scorecard
from paper_lib.rakowski2013 import model

AREA, RESISTANCE = 15e-6, 150e3  # of the membrane, in cm² and Ω cm²


def units(card: Scorecard) -> None:
    leak = AREA / RESISTANCE * 1e9
    card.number("units.leak", "Eq. 3", "Leak conductance (nS)", "0.1", leak)
    w = model.DRIVING_FORCE / leak
    card.number("units.w", "Eq. 4", "w for each nS of synapse (mV)", "400", w)
    card.number("units.g", "Eq. 4", "g for each nS of gap junction", "10", 1 / leak)


def three_states(card: Scorecard, p: pd.DataFrame, eta: float) -> None:
    """`p` has the states' probabilities, by motor drive."""
    eq_20 = model.forward_fraction(p.index.to_numpy(), eta)
    gap = abs(p.forward / (p.forward + p.backward) - eq_20).max()
    card.number("states.eq20", "Eq. 20", "Largest gap from Eqs. 17-19", "0", gap, tolerance=1e-9)


def threshold(card: Scorecard, gaps: Mapping[str, pd.DataFrame]) -> None:
    """`gaps` has our values less the printed ones, at each theta."""
    matches = {
        theta: int((gaps[f"θ = {theta} mV"].abs() <= 0.001).sum().sum()) for theta in (40, 45)
    }
    why = f"The journal's 45 mV gives {matches[45]}, so we infer that the tables used it."
    claim = "Values of Tables 2-5 that theta = 40 mV gives within 0.001"
    card.same("threshold", "Methods", claim, 64, matches[40], why)
