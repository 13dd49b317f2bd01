"""Split a connectome into a circuit and the rest. A node is one or more classes: "ALM+AVM"."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.connectome import names
from paper_lib.wiring import Wiring

REST = "rest"
_KEYS = ["pre", "post", "kind"]


@dataclass(frozen=True, eq=False)
class Outside:
    """Contacts from outside a circuit, with a row for each node and a column for each cell.

    A column can also stand for many cells that are alike in p and q. It then holds the sum of their
    counts, and the sum of their squared counts.
    """

    synapses: pd.DataFrame
    gaps: pd.DataFrame
    synapses_squared: pd.DataFrame
    gaps_squared: pd.DataFrame


def _nodes_by_cell(cells: Collection[str], nodes: Sequence[str]) -> dict[str, str]:
    spelling = {names.tidy(cell): cell for cell in sorted(cells)}
    classes = {c: names.NEURONS.get(c) or names.made_up_class(c, spelling) for c in spelling}
    node_of: dict[str, str] = {}
    for node in nodes:
        for name in node.split("+"):
            if not (members := names.members(name, classes)):
                hint = checks.nearest(name, sorted(cells))
                raise InputError(
                    f"the connectome has no cell of class {name!r}; the nearest is {hint}"
                )
            for cell in map(spelling.__getitem__, members):
                if cell in node_of:
                    raise InputError(
                        f"{cell} is in both {node_of[cell]} and {node}; keep it in one"
                    )
                node_of[cell] = node
    return node_of


def tally(edges: pd.DataFrame, nodes: Sequence[str], pooled: bool = False) -> pd.DataFrame:
    """The contacts onto each node, from each node and from each other cell or the `pooled` rest.

    `edges` has the columns pre, post, kind and count, and a gap pair once. The result has a gap
    pair both ways, and also `squares`: the sum over the sending cells of each one's squared count.
    """
    node_of = _nodes_by_cell({*edges.pre, *edges.post}, nodes)
    back = edges[edges.kind == "gap"].rename(columns={"pre": "post", "post": "pre"})
    both = pd.concat([edges, back], ignore_index=True)
    onto = both.assign(post=both.post.map(node_of)).groupby(_KEYS, as_index=False)["count"].sum()
    onto["pre"] = onto.pre.map(node_of).fillna(REST if pooled else onto.pre)
    # A gap junction within a node joins two equal states, and carries nothing.
    onto = onto[(onto.pre != onto.post) | (onto.kind == "chemical")]
    return onto.assign(squares=onto["count"] ** 2).groupby(_KEYS, as_index=False).sum()


def split(tallied: pd.DataFrame, nodes: Sequence[str]) -> tuple[Wiring, Outside]:
    """The circuit of some of a tally's nodes, and what reaches it from everything else."""
    senders = pd.Index([*nodes, *sorted(set(tallied.pre) - set(nodes))])
    onto, n = tallied[tallied.post.isin(nodes)], len(nodes)
    matrices = np.zeros((2, 2, n, len(senders)))
    places = (onto.kind == "gap").astype(int), *map(senders.get_indexer, (onto.post, onto.pre))
    matrices[0][places], matrices[1][places] = onto["count"], onto.squares
    outside = (pd.DataFrame(m[:, n:], list(nodes), senders[n:]) for pair in matrices for m in pair)
    return Wiring(tuple(nodes), *matrices[0, :, :, :n]), Outside(*outside)
