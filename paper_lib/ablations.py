"""Read ablation results: the share of its moving time that each group of worms goes forward."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from paper_lib import checks, locomotion
from paper_lib.checks import InputError
from paper_lib.connectome.names import tidy
from paper_lib.files import textfile

INTACT = "WT"
_INTACT_NAMES = "wt wildtype control ctrl intact none mock mockablated mockablatedwt"
_ERRORS = ("sem", "se", "error", "err", "stderr", "standard error")
_TIMES = {
    "t_f": "forward time, time forward, t_forward, forward duration",
    "t_b": "backward time, time backward, t_backward, backward duration, reverse time",
}
_FRACTION = "fraction forward, fraction, forward, fwd fraction, forward probability, p_forward, R"


def _errors_of(column: str, others: str) -> str:
    names = [column, *others.split(",")]
    return ",".join(f"{name} {error},{error} {name}" for name in names for error in _ERRORS)


_NAMES = {
    "ablation": "ablations, ablated, ablation type, ablated neurons, removed, neurons removed, "
    "removed neurons, lesion, killed, neuron, neurons, condition, group",
    "forward_fraction": _FRACTION,
    "error": ",".join(
        [*_ERRORS, "error bar,uncertainty", _errors_of("forward_fraction", _FRACTION)]
    ),
    **_TIMES,
    **{f"{time}_sem": _errors_of(time, others) for time, others in _TIMES.items()},
}
_LAYOUTS = (
    ("ablation", "forward_fraction", "error"),
    ("ablation", "t_f", "t_f_sem", "t_b", "t_b_sem"),
)
_LONGEST = 1e9  # Times can be in any one unit.


def read(path: str | os.PathLike[str], neurons: Sequence[str]) -> pd.DataFrame:
    """`forward_fraction` and its `error` by ablation, in the order of the file's rows.

    An ablation is "WT" or a name such as "ASH+AVA", spelt and ordered as in `neurons`.
    """
    table = textfile.find(textfile.sheets(Path(path).expanduser()), _NAMES, _LAYOUTS)
    measure = _from_times if "t_f" in table.header else _from_fractions
    rows: dict[str, int] = {}
    results = []
    for number, row in table.rows.items():
        with table.sheet.at(number):
            name = _name(row["ablation"], neurons)
            if (first := rows.setdefault(name, number)) != number:
                raise InputError(
                    f"{name} repeats {table.sheet.row_name(first)}; pool the two, or keep one"
                )
            results.append(measure(table, number))
    if not rows:
        raise InputError(f"{table.sheet} has no rows under its header; add one for each ablation")
    return pd.DataFrame(results, pd.Index(list(rows), name="ablation"), list(_LAYOUTS[0][1:]))


def _name(text: str, neurons: Sequence[str]) -> str:
    spelling = {tidy(neuron): neuron for neuron in neurons}
    # N2 is the wild-type strain, except in a circuit whose cells are called N1, N2 and so on.
    strain = [] if any(re.fullmatch(r"N\d+", name) for name in spelling) else ["n2"]
    if tidy(text) not in spelling and textfile.key(text) in _INTACT_NAMES.split() + strain:
        return INTACT
    removed = []
    for part in map(tidy, re.split(r"[+,;/&]|\sAND\s", text.upper())):
        for word in [part] if part in spelling else part.split():
            # A minus after a name is a common way to say that the neuron is gone.
            word = word if word in spelling else re.sub(r"(?<=\w)([-−–]|\([-−–]\))$", "", word)
            removed.append(checks.choice("neuron", spelling.get(tidy(word), word), neurons))
    if not removed:
        raise InputError(f"the ablation is blank; name its neurons, or write {INTACT} for none")
    if len(set(removed)) < len(removed):
        raise InputError(f"{text!r} names a neuron twice; name each once")
    return "+".join(neuron for neuron in neurons if neuron in removed)


def _from_fractions(table: textfile.Table, row: int) -> tuple[float, float]:
    return table.number(row, "forward_fraction", 0, 1), _error_bar(table, row, "error", 1)


def _from_times(table: textfile.Table, row: int) -> tuple[float, float]:
    t_f, t_b = (table.number(row, time, 0, _LONGEST) for time in _TIMES)
    sem_f, sem_b = (_error_bar(table, row, f"{time}_sem", _LONGEST) for time in _TIMES)
    if (t_f + t_b) ** 2 == 0:
        raise InputError("both times are zero, so there is no forward fraction; delete the row")
    return locomotion.fraction_and_error(t_f, t_b, sem_f, sem_b)


def _error_bar(table: textfile.Table, row: int, column: str, high: float) -> float:
    error = table.number(row, column, 0, high)
    if error == 0:
        raise InputError(
            f"the error bar {table.header[column]} is zero, which would give this row endless "
            "weight; give the standard error of the mean"
        )
    return error
