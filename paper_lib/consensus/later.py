"""Experiments that came after the ablations of 2013. docs/posterior.md has the rules."""

import numpy as np
import pandas as pd

from paper_lib.files.resources import PUBLISHED

MEASURES = {
    "dwell times": ("dwell_forward", "dwell_reverse"),
    "state probabilities": ("p_forward", "p_reverse"),
}
RECORDED = {"AVB->AVA": -1, "AVA->AVB": -1}  # Roberts et al. 2016, Figure 6
NO_CHANGE, BASE_RATE = "no change", "the base rate"


def changes() -> pd.DataFrame:
    """Roberts et al. (2016): each ablation's forward fraction less its own sham's, by measure."""
    table = pd.read_csv(PUBLISHED / "roberts2016_ablations.csv", index_col=["cohort", "ablation"])
    shares = pd.DataFrame(
        {name: table[f] / (table[f] + table[r]) for name, (f, r) in MEASURES.items()}
    )
    return shares.loc["ablated"] - shares.loc["sham"]


def score_changes(predicted: pd.DataFrame) -> pd.DataFrame:
    """`predicted` has a column of changes for each hypothesis."""
    rows = {}
    for measure, seen in changes().items():
        rivals = predicted.loc[seen.index].assign(**{NO_CHANGE: 0.0})
        misses = np.sqrt((rivals.sub(seen, axis=0) ** 2).mean())
        right = (rivals.mul(seen, axis=0) > 0).sum()
        passes = misses < misses[NO_CHANGE]
        rows[measure] = pd.DataFrame(
            {"directions_right": right, "rms_miss": misses, "passes": passes}
        )
    return pd.concat(rows, names=["measure", "hypothesis"])


def responses() -> tuple[pd.Series, float]:
    """Randi et al. (2023): by measured connection, the sign of its response or 0. Then the share of
    all responses in the atlas that are positive.
    """
    table = pd.read_csv(PUBLISHED / "randi2023_responses.csv")
    table = table.set_index(table.pre + "->" + table.post)
    whole = table.loc["any->any"]
    return np.sign(
        table.mean_response.drop("any->any").fillna(0)
    ), whole.positive / whole.significant


def score_responses(p_excitatory: pd.DataFrame) -> pd.DataFrame:
    """`p_excitatory` has a row for each connection, and a column for each model."""
    signs, base_rate = responses()
    seen = signs[(signs != 0) & signs.index.isin(p_excitatory.index)]
    rivals = p_excitatory.loc[seen.index].assign(**{BASE_RATE: base_rate})
    given = 0.5 + (rivals - 0.5).mul(seen, axis=0)
    table = {"leans_right": (given > 0.5).sum(), "of": len(seen), "mean_probability": given.mean()}
    passes = given.mean() > given[BASE_RATE].mean()
    return pd.DataFrame(table | {"passes": passes}).rename_axis("model")
