"""One record for a connectome from any source."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.connectome import names
from paper_lib.files.faults import printable
from paper_lib.wiring import Wiring

if TYPE_CHECKING:
    import networkx

COLUMNS = ["pre", "post", "kind", "count"]
SYNAPSES, SECTIONS = "synapses", "EM sections"


@dataclass(frozen=True, eq=False, repr=False)
class Connectome:
    """`edges` has pre, post, kind ("chemical" or "gap") and count: neurons only, a gap pair once.

    `unit` is what a count counts, and `classes` has the class of each cell. `set_aside` has the
    file's other contacts, each with a `reason`. `notes` says what else the reader did.
    """

    name: str
    edges: pd.DataFrame
    unit: str
    classes: Mapping[str, str]
    set_aside: pd.DataFrame
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        totals = self.edges.groupby("kind")["count"].sum()
        chemical, gap = (f"{totals.get(kind, 0):.10g}" for kind in ("chemical", "gap"))
        contacts = (
            f"{chemical} synapses and {gap} gap junctions"
            if self.unit == SYNAPSES
            else f"{chemical} {self.unit} of synapse and {gap} of gap junction"
        )
        headline = f"{self.name}: {len(self.classes)} neurons, {contacts}."
        return "\n".join(map(printable, [headline, *remarks(self)]))

    def members(self, name: str) -> tuple[str, ...]:
        """The cells of a class, or the one cell of that name.

        Args:
            name: such as "AVA" or "AVAL".
        """
        if cells := names.members(str(name), self.classes):
            return cells
        hint = checks.nearest(name, sorted({*self.classes, *self.classes.values()}))
        real = names.tidy(str(name)) in names.NEURONS
        advice = "choose a connectome that covers it, or " if real else ""
        raise InputError(
            f"{self.name} has no neuron or class {name!r}; {advice}did you mean {hint!r}?"
        )

    def __contains__(self, name: str) -> bool:
        return bool(names.members(str(name), self.classes))

    def wiring(self, groups: Mapping[str, Sequence[str]]) -> Wiring:
        """A small circuit with a node for each group of classes or cells.

        This is the rule of Table 7 in Rakowski et al. (2013), which averages over left and right:
        a sum is halved for each of its two nodes that has several cells. Contacts within a node
        are left out.

        Args:
            groups: by the name of each node, its classes or cells, such as {"Ef": ["VB", "DB"]}.
        """
        node_of: dict[str, str] = {}
        share = {}
        for node, group in groups.items():
            parts = [group] if isinstance(group, str) else checks.ticked(node, group)
            cells = dict.fromkeys(cell for name in parts for cell in self.members(name))
            if not cells:
                raise InputError(f"{node} has no cells; name a class or a cell for it")
            for cell in cells:
                if node_of.setdefault(cell, node) != node:
                    raise InputError(
                        f"{cell} is in both {node_of[cell]} and {node}; keep it in one"
                    )
            share[node] = 0.5 if len(cells) > 1 else 1.0
        rows = [
            (node_of[a], node_of[b], kind, count * share[node_of[a]] * share[node_of[b]])
            for a, b, kind, count in self.edges[COLUMNS].to_numpy()
            if a in node_of and b in node_of and node_of[a] != node_of[b]
        ]
        return Wiring.from_edges(pd.DataFrame(rows, columns=COLUMNS), list(groups))

    def to_networkx(self) -> "networkx.MultiDiGraph":
        """A graph whose edges have their `kind`, also as key, and their count as `weight`.

        A gap junction is an edge in each direction, so that paths can cross it both ways.
        """
        import networkx

        graph = networkx.MultiDiGraph(name=self.name, unit=self.unit)
        graph.add_nodes_from((cell, {"cell_class": group}) for cell, group in self.classes.items())
        for pre, post, kind, count in self.edges[COLUMNS].to_numpy():
            graph.add_edge(pre, post, key=kind, kind=kind, weight=count)
            if kind == "gap":
                graph.add_edge(post, pre, key=kind, kind=kind, weight=count)
        return graph


def remarks(worm: Connectome) -> list[str]:
    """What the reader set aside, and its notes."""
    aside = [
        f"Set aside, {reason}: {len(rows)} of the file's entries."
        for reason, rows in worm.set_aside.groupby("reason")
    ]
    return [*aside, *worm.notes]
