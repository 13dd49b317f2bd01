"""How much the synapse counts vary within a class, and connectomes drawn from that variation."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from paper_lib import locomotion
from paper_lib.files.resources import CONNECTOMES
from paper_lib.wiring import Wiring

# The 2013 table divides a pool's total by 4, as if the pool were a pair like AVAL and AVAR. So a
# pool's two members are its ventral and its dorsal class, each summed over its cells.
MEMBERS = {name: (name + "L", name + "R") for name in locomotion.NEURONS} | {
    "DVA": ("DVA",),
    "Ef": ("VB", "DB"),
    "Eb": ("VA", "DA"),
}


@cache
def statistics() -> pd.DataFrame:
    """The `mean` and sample `sd` of each connection's count over its pairs of members."""
    cells = pd.read_csv(CONNECTOMES / "varshney2011.csv").query("kind == 'chemical'")
    members = pd.Series(MEMBERS).explode()
    ends = [
        cells[end].str.replace(r"^([VD][AB])\d+$", r"\1", regex=True) for end in ("pre", "post")
    ]
    pairs = pd.MultiIndex.from_product([members, members])
    counts = cells.groupby(ends)["count"].sum().reindex(pairs, fill_value=0)
    counts.index = pd.MultiIndex.from_product([members.index] * 2, names=["pre", "post"])
    table = counts.groupby(["pre", "post"], sort=False).agg(mean="mean", sd="std").reset_index()
    within = (table.pre == table.post) | table[["pre", "post"]].isin(locomotion.POOLS).all(axis=1)
    return table[(table["mean"] > 0) & ~within].reset_index(drop=True)


def draw(rng: np.random.Generator, cutoff: float, draws: int = 100, kept: int = 30) -> list[Wiring]:
    """Of `draws` wirings, the `kept` whose total count is nearest that of the means, nearest first.

    Each connection whose mean is above `cutoff` gets mean - sd, mean or mean + sd, but at least 0.
    """
    table, base = statistics().query("mean > @cutoff"), locomotion.wiring()
    shifts = rng.integers(-1, 2, (draws, len(table))) * table.sd.to_numpy()
    counts = np.maximum(table["mean"].to_numpy() + shifts, 0)
    nearest = np.argsort(abs(counts.sum(axis=1) - table["mean"].sum()), kind="stable")[:kept]
    edges = (table.assign(kind="chemical", count=counts[row]) for row in nearest)
    return [replace(base, synapses=Wiring.from_edges(e, base.names).synapses) for e in edges]
