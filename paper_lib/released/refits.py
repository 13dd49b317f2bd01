"""Read a table of refits: check it, and ask what its fits predict and which signs they have."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from paper_lib import locomotion
from paper_lib.consensus.wirings import REFERENCE
from paper_lib.released import cases
from paper_lib.released.cases import Case
from paper_lib.wiring import Wiring

OfFit = Callable[[Wiring, Mapping[str, Any]], pd.Series]
_NUMBERS = ["score", "held_out"]
_SAME = 0.005  # Time averages of oscillating circuits differ this little between processors.


def rescored(
    table: pd.DataFrame, drawn: Sequence[Case], predict: OfFit, weighted: bool
) -> tuple[pd.DataFrame, int]:
    """`table` with today's numbers wherever they have changed, and how many rows that is."""
    rows = [
        cases.scored(case, {}, predict(case.wiring, fit), weighted)
        for case, fit in _paired(table, drawn)
    ]
    today = pd.DataFrame(rows, table.index)[_NUMBERS]
    same = np.isclose(today, table[_NUMBERS], rtol=0, atol=_SAME, equal_nan=True)
    return table.assign(**table[_NUMBERS].where(same, today)), int((~same).any(axis=1).sum())


def best(table: pd.DataFrame) -> pd.DataFrame:
    """The best search of each case."""
    return table.loc[table.groupby(["test", "label"], sort=False).score.idxmin()]


def signs(table: pd.DataFrame, drawn: Sequence[Case], signs_of: OfFit) -> pd.DataFrame:
    """A row for each case but the shuffles, and a column for each neuron and connection."""
    real = best(table[table.test != cases.SHUFFLED])
    rows = [signs_of(case.wiring, fit) for case, fit in _paired(real, drawn)]
    return pd.DataFrame(rows, pd.MultiIndex.from_frame(real[["test", "label"]]))


def outdone(table: pd.DataFrame, drawn: Sequence[Case], predict: OfFit, weighted: bool) -> int:
    """How many resampled and left-out searches fell over 1% short of the fit to all the real
    data, judged on their own data. That fit was open to each of them, so these certainly missed.
    """
    ((real, fit),) = _paired(best(table).query("label == @REFERENCE"), drawn)
    theory = predict(real.wiring, fit)
    varied = _paired(table[table.test.isin([cases.RESAMPLED, cases.LEFT_OUT])], drawn)
    return sum(
        cases.scored(case, {}, theory, weighted)["score"] < 0.99 * row["score"]
        for case, row in varied
    )


def constant(data: pd.DataFrame, weighted: bool) -> float:
    """The one forward fraction that is nearest to all of `data`."""
    return float(np.average(data.forward_fraction, weights=data.error**-2 if weighted else None))


def held_out(table: pd.DataFrame) -> pd.Series:
    """Each ablation's forward fraction, as predicted by the fit that did not see it."""
    rows = table[table.test == cases.LEFT_OUT]
    return pd.Series(rows.held_out.to_numpy(), pd.Index(rows.label, name="ablation"))


def held_out_constant(weighted: bool) -> pd.Series:
    data = locomotion.ablations()
    return pd.Series([constant(data.drop(name), weighted) for name in data.index], data.index)


def against_shuffles(table: pd.DataFrame) -> pd.Series:
    """Varshney's wiring against its shuffles. It too is judged by one search, its first."""
    real = table.score[(table.test == cases.CONNECTOME) & (table.label == REFERENCE)].iloc[0]
    shuffled = table.score[table.test == cases.SHUFFLED]
    as_good = (shuffled <= real).sum()
    summary = {"real": real, "median_shuffle": shuffled.median(), "as_good": as_good}
    return pd.Series(summary | {"of": len(shuffled), "p": (as_good + 1) / (len(shuffled) + 1)})


def _paired(table: pd.DataFrame, drawn: Sequence[Case]) -> list[tuple[Case, dict[str, Any]]]:
    case_of = {(case.test, case.label): case for case in drawn}
    return [(case_of[fit["test"], fit["label"]], fit) for fit in table.to_dict("records")]
