"""One form for every prediction: a mean sign from -1 to +1, by neuron and by connection."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from paper_lib.wiring import Wiring

NEEDED = 0.9


def from_neurons(wiring: Wiring, signs: Mapping[str, float]) -> pd.Series:
    """Under Dale's principle, a connection has its sender's sign."""
    links = wiring.edges().query("kind == 'chemical' and pre != post")
    by_connection = {
        f"{pre}->{post}": signs[pre]
        for pre, post in zip(links.pre, links.post, strict=True)
        if pre in signs
    }
    return pd.Series({**signs, **by_connection}, dtype=float)


def from_connections(signs: pd.Series, weights: pd.Series) -> pd.Series:
    """A neuron's sign is the mean over its synapses. Both arguments are indexed like "AVA->Eb"."""
    sender = signs.index.str.partition("->").get_level_values(0)
    by_neuron = (signs * weights).groupby(sender).sum() / weights.groupby(sender).sum()
    return pd.concat([by_neuron, signs]).astype(float)


def firm(mean_sign: pd.Series, needed: float = NEEDED) -> pd.Series:
    """The sign that a share `needed` of a mean's votes have, or else 0. NaN stays."""
    return np.sign(mean_sign).mask((1 + mean_sign.abs()) / 2 < needed - 1e-9, 0)
