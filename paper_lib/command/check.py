"""`paper-lib check`: what each file is taken to be, and how it is read."""

import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import pandas as pd

from paper_lib import checks
from paper_lib.ablations import reader
from paper_lib.checks import InputError
from paper_lib.circuit_fit import parameters
from paper_lib.command import handout
from paper_lib.connectome import edge_list, files, record
from paper_lib.connectome.sources import KINDS, SENDERS
from paper_lib.files import textfile
from paper_lib.files.choices import Choices
from paper_lib.files.faults import POINTER, NoHeader, printable, way_out
from paper_lib.iwasaki2004 import criteria

CONNECTOME, ABLATIONS, LESIONS = "a connectome", "ablation results", "lesion results"
HANDOUT = "a notebook"
UNKNOWN = "not a connectome, ablation results or lesion results, as far as can be told"
_PLAIN_FORMATS = (edge_list.PLAIN_FORMAT, reader.PLAIN_FORMAT, criteria.PLAIN_FORMAT)
_SHOWN = {CONNECTOME: 20, ABLATIONS: 100}  # rows


def show(
    paths: Sequence[str],
    neurons: str | None,
    kind: str | None,
    senders: str | None,
    choices: Choices,
) -> None:
    """Print a report on each file, and then raise if any has a fault."""
    circuit = None if neurons is None else parameters.CHECKS["neurons"](neurons)
    if kind is not None:
        checks.choice("kind", kind, KINDS)
    if senders is not None:
        checks.choice("senders", senders, SENDERS)
    faulty = 0
    for path in paths:
        what, found = _read(path, circuit, kind, senders, choices)
        faults, examples = [], []
        if isinstance(found, InputError):
            found.args = (str(found).partition(POINTER)[0],)
            faults = str(found).split("\n")
            for plain_format in _PLAIN_FORMATS:
                if plain_format.what in what and os.path.isfile(path):  # UNKNOWN names all three.
                    examples += way_out(found, plain_format)
            found = getattr(found, "understood", None)
        if what == HANDOUT and found:
            lines, faults = found
        else:
            lines = [] if found is None else _DESCRIBE[what](found)
        if faults:
            faulty += 1
            lines += _listed("Cannot be marked" if what == HANDOUT else "Cannot be read", faults)
            lines += examples
        else:
            lines.append("No faults.")
        print(printable(f"{path}: {what}"))
        for line in lines:
            print(f"  {printable(line)}")
        print()
    if faulty:
        raise InputError(f"faults in {faulty} of {len(paths)} files; correct them as shown above")
    choices.check_met()


def _read(
    path: str,
    neurons: Sequence[str] | None,
    kind: str | None,
    senders: str | None,
    choices: Choices,
) -> tuple[str, Any]:
    """What a file is, and its reader's result or error. Failing all, the nearest header decides."""
    try:
        if os.path.isdir(file := textfile.path_of(path)):
            return CONNECTOME, _tried(lambda: files.read(file))
        if handout.is_notebook(file):
            return HANDOUT, _tried(lambda: handout.report(file))
        sheets = textfile.with_choices(textfile.sheets(file), choices)
    except textfile.IsGraph:
        return CONNECTOME, _tried(lambda: files.read_with(file, choices, kind))
    except InputError as error:
        return UNKNOWN, error
    readers: dict[str, Callable[[], Any]] = {
        CONNECTOME: lambda: files.from_sheets(sheets, kind, senders),
        LESIONS: lambda: criteria.lesions_in(sheets),
        ABLATIONS: lambda: reader.from_sheets(sheets, neurons),
    }
    if senders:  # Any labelled numbers then pass for a matrix.
        readers[CONNECTOME] = readers.pop(CONNECTOME)
    misses = {}
    for what, read in readers.items():
        if not isinstance(found := _tried(read), NoHeader):
            return what, found
        misses[what] = found
    nearest = max(misses, key=lambda what: misses[what].share)
    what = f"perhaps {nearest}" if misses[nearest].share else UNKNOWN
    return what, misses[nearest]


def _tried(read: Callable[[], Any]) -> Any:
    try:
        return read()
    except InputError as error:
        return error


def _connectome(worm: record.Connectome) -> list[str]:
    examples = worm.set_aside.groupby("reason").head(3)
    aside = []
    for pre, post, kind, count, reason in examples.to_numpy():
        aside.append(f"{reason}: {pre}, {post}, {kind}, {count:g}")
    return [
        repr(worm).split("\n")[0],
        *_table(worm.edges, _SHOWN[CONNECTOME]),
        *_listed("Notes", record.remarks(worm)),
        *_listed("The first entries set aside", aside),
    ]


def _ablations(data: pd.DataFrame) -> list[str]:
    table = _table(data.reset_index(), _SHOWN[ABLATIONS])
    return table + _listed("Notes", data.attrs["notes"])


def _lesions(found: tuple[Sequence[Any], Sequence[str]]) -> list[str]:
    lesions, notes = found
    return [*map(criteria.describe, lesions), *_listed("Notes", notes)]


_DESCRIBE: dict[str, Callable[[Any], list[str]]] = {
    CONNECTOME: _connectome,
    ABLATIONS: _ablations,
    LESIONS: _lesions,
}


def _table(table: pd.DataFrame, most: int) -> list[str]:
    if table.empty:
        return []
    lines = table.head(most).to_string(index=False, float_format="{:.4g}".format).split("\n")
    if len(table) > most:
        lines.append(f"and {len(table) - most} more rows")
    return lines


def _listed(title: str, items: Iterable[str]) -> list[str]:
    lines = [f"- {item}" for item in items]
    return [f"{title}:", *lines] if lines else []
