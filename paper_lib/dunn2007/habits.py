"""What hill climbers do, measured with no help from the rule that names their motifs."""

import numpy as np
import pandas as pd

from paper_lib.dunn2007 import arenas, experiments, measures, model, trials
from paper_lib.dunn2007.arenas import HILL

_WINDOW, _SETTLING, _WORMS = 5, 30, 8  # s, s, and worms for each network
SHIFT = 0.1  # of the input, which is as much as 0.5 cm of the gradient


def table(climbers: pd.DataFrame, start: float, seed: int) -> pd.DataFrame:
    """A row for each network, with its `motif` and `fitness`, and these:

    `after_fall`: the share of its bouts of turning that follow a rapid fall of the input, which is
    one of at least half the fastest rate over 5 s. `shift_loss`: how many cm its fitness loses if
    the input is lower by `SHIFT` everywhere. `neurons`: how many of the three are not idle.
    """
    networks = experiments.networks(climbers)
    rows = climbers[["motif", "fitness"]].assign(after_fall=np.nan, shift_loss=np.nan, neurons=0)
    if climbers.empty:
        return rows
    shifted = networks.copy()
    shifted[:, 10:12] -= SHIFT * networks[:, :2]
    both, _ = experiments.score(
        np.vstack([networks, shifted]), HILL, start, np.random.default_rng(seed), worms=256
    )
    return rows.assign(
        after_fall=_after_fall(networks, start, seed),
        shift_loss=both[len(networks) :] - both[: len(networks)],
        neurons=3 - trials.are_idle(networks, measures.UP, start).sum(axis=1),
    )


def _after_fall(networks: np.ndarray, start: float, seed: int) -> list[float]:
    worms = trials.population(networks, arenas.PLANAR[HILL], start, _WORMS, seed)
    rapid = (np.roll(worms.u, _WINDOW, axis=0) - worms.u) >= (
        _WINDOW * arenas.SLOPE * model.RUN_SPEED / 2
    )
    shares = []
    for n in range(len(networks)):
        bouts = [(s, w) for w in range(_WORMS) for s in trials.bouts(worms.turned[:, n, w])]
        after = [rapid[step, n, worm] for step, worm in bouts if step >= _SETTLING]
        shares.append(float(np.mean(after)) if after else np.nan)
    return shares
