"""The contact counts of a small circuit, as matrices."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from paper_lib import checks


@dataclass(frozen=True, eq=False)
class Wiring:
    """`synapses[i, j]` and `gaps[i, j]` count the contacts through which cell j acts on cell i."""

    names: tuple[str, ...]
    synapses: np.ndarray
    gaps: np.ndarray

    @classmethod
    def from_edges(cls, edges: pd.DataFrame, names: Sequence[str]) -> Self:
        """From rows of pre, post, kind ("chemical" or "gap") and count; a gap pair once."""
        counts = {kind: np.zeros((len(names), len(names))) for kind in ("chemical", "gap")}
        for pre, post, kind, count in edges[["pre", "post", "kind", "count"]].to_numpy():
            counts[kind][names.index(post), names.index(pre)] += count
        return cls(tuple(names), counts["chemical"], counts["gap"] + counts["gap"].T)

    def above(self, cutoff: float) -> Self:
        """Without the chemical connections of `cutoff` synapses or fewer."""
        return replace(self, synapses=np.where(self.synapses > cutoff, self.synapses, 0))

    def place(self, contact: object) -> tuple[str, int, int]:
        """For "A->B" or "A--B": the matrix ("synapses" or "gaps"), and B's and A's place in it."""
        parts = re.split("(->|→|--)", str(contact))
        if len(parts) != 3:
            raise checks.InputError(
                f"{contact!r} is no contact; write synapses as 'A->B', and gap junctions as 'A--B'"
            )
        pre, post = (self.names.index(checks.name("cell", end, self.names)) for end in parts[::2])
        return "gaps" if parts[1] == "--" else "synapses", post, pre

    def contact(self, kind: str, post: int, pre: int) -> str:
        """The inverse of `place`."""
        arrow = "--" if kind == "gaps" else "->"
        return self.names[pre] + arrow + self.names[post]

    def count(self, contact: object) -> float:
        """How many synapses "A->B" has, or how many gap junctions "A--B"."""
        kind, post, pre = self.place(contact)
        return float(getattr(self, kind)[post, pre])

    def with_counts(self, counts: Mapping[str, float]) -> Self:
        """With other counts for some contacts, such as {"AVD->AVA": 0, "AVA--PVC": 5}."""
        synapses, gaps = self.synapses.astype(float), self.gaps.astype(float)
        for contact, count in counts.items():
            kind, post, pre = self.place(contact)
            if kind == "gaps":
                gaps[post, pre] = gaps[pre, post] = count
            else:
                synapses[post, pre] = count
        return replace(self, synapses=synapses, gaps=gaps)

    def with_pools_apart(self) -> Self:
        """Without contacts between the last two cells, as the Rakowski papers have their pools."""
        synapses, gaps = self.synapses.copy(), self.gaps.copy()
        synapses[-2:, -2:] = gaps[-2:, -2:] = 0
        return replace(self, synapses=synapses, gaps=gaps)

    def edges(self) -> pd.DataFrame:
        """The inverse of `from_edges`."""
        rows = [
            (self.names[pre], self.names[post], kind, counts[post, pre])
            for kind, counts in (("chemical", self.synapses), ("gap", np.tril(self.gaps)))
            for pre, post in np.argwhere(counts.T)
        ]
        return pd.DataFrame(rows, columns=["pre", "post", "kind", "count"])

    def matrix(self) -> pd.DataFrame:
        """For reading: synapses from each column onto each row, gap junctions in brackets."""

        def entry(synapses: float, gaps: float) -> str:
            return (f"{synapses:g}" if synapses else "") + (f" ({gaps:g})" if gaps else "")

        text = np.char.strip(np.vectorize(entry, otypes=[str])(self.synapses, self.gaps))
        return pd.DataFrame(text, pd.Index(self.names, name="onto"), list(self.names))
