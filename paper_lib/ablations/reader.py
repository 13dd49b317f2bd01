"""From the rows of a table, for groups or for single animals, to one result for each ablation."""

import math
import re
import statistics
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from paper_lib import checks, locomotion
from paper_lib.ablations import ambiguities, amounts, columns, header, headings, labels, layout
from paper_lib.ablations.headings import ABLATION, ANIMAL, SD, SHARE, SIZE
from paper_lib.ablations.scales import Scale
from paper_lib.checks import InputError
from paper_lib.files import tables, textfile, unread
from paper_lib.files.choices import ALL_MARKS, Choices
from paper_lib.files.faults import ASSUMED, Faults, PlainFormat, explaining, some
from paper_lib.files.tables import Table

PLAIN_FORMAT = PlainFormat(
    "ablation results", ["ablation,forward_fraction,error", "WT,0.76,0.02", "AVA,0.57,0.03"]
)
# Rows that a spreadsheet's user works out under those of the animals.
_SUMMARIES = {"mean", "means", "average", "avg", "median", "sem", "se", "sd", "std", "stdev"}


class _Row(NamedTuple):
    number: int
    means: list[float]
    errors: list[float]


def read(
    path: textfile.Source,
    neurons: Sequence[str],
    *,
    where: Mapping[str, Any] | None = None,
    ignore: Sequence[str] = (),
    columns: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """`forward_fraction` and its `error` by ablation, in the order of the table's rows.

    Args:
        path: a table in a file (CSV, TSV or a workbook), or a DataFrame.
        neurons: the circuit's classes or cells, as names or as text like "AVA+AVB".
        where: the rows to read, by their value in some columns, such as {"laser": "yes"}.
        ignore: the headings of columns that do not matter, or "*" for marks on animals' values.
        columns: what some columns hold, by our name for it, such as {"forward_fraction": "score"}.

    Returns:
        A row for "WT" and for each ablation, such as "ASH+AVA", spelt and ordered as in `neurons`.
        `attrs["notes"]` says what was converted, assumed or not read.

    Examples:
        >>> import pandas as pd
        >>> from paper_lib import ablations
        >>> table = pd.DataFrame(
        ...     {"ablation": ["wild type", "avb"], "forward %": [75, 40], "sem": [2, 3]}
        ... )
        >>> ablations.read(table, ["AVA", "AVB"]).forward_fraction.to_dict()
        {'WT': 0.75, 'AVB': 0.4}
    """
    listed = checks.words(neurons) if isinstance(neurons, str) else neurons
    listed = checks.ticked("neurons", listed)
    names = list(listed) if isinstance(listed, Iterable) else []
    if not names or not all(isinstance(name, str) and name.strip() for name in names):
        raise InputError(
            f"neurons must name those of the circuit, as ['AVA', 'AVB'], not {neurons!r}"
        )
    choices = Choices.of(where, ignore, columns)
    found = read_with(path, names, choices)
    choices.check_met()
    return found


def read_with(path: textfile.Source, neurons: Sequence[str], choices: Choices) -> pd.DataFrame:
    with explaining(path, PLAIN_FORMAT):
        return from_sheets(textfile.with_choices(textfile.sheets(path), choices), neurons)


def from_sheets(sheets: Sequence[textfile.Sheet], neurons: Sequence[str] | None) -> pd.DataFrame:
    """Without `neurons`, any name that could be one will do."""
    table = header.find(textfile.with_choices(sheets, sheets[0].choices.knowing(headings.is_known)))
    if not table.rows:
        raise InputError(f"{table.sheet} has no rows under its header; add one for each ablation")
    return _Reader(table, neurons).result()


class _Reader:
    def __init__(self, table: Table, neurons: Sequence[str] | None) -> None:
        self.table, self.faults = table, Faults()
        self.layout = layout.choose(table)
        assumed = ambiguities.check_prose(table, self.layout, self.faults)
        self.faults.refuse_any()
        self.notes = dict.fromkeys([*self.layout.notes, *assumed])
        self.scales = [Scale(table, self.layout, part, self.notes) for part in self.layout.parts]
        self.by_animal = not any(part.error for part in self.layout.parts)
        wanted = {ABLATION: True, ANIMAL: self.by_animal}
        self.roles = {
            role: tables.only(table.sheet.place(table.start), table.header, places, role)
            for role in wanted
            if wanted[role] and (places := columns.with_role(table, role))
        }
        measured = [c.place for part in self.layout.parts for c in (part.mean, part.error) if c]
        sizes = [scale.size_place for scale in self.scales if scale.size_place is not None]
        self.places = sorted({*self.roles.values(), *measured, *sizes})
        if self.by_animal:
            self.table = table = self._without_summaries()
        texts = [text[: tables.LONGEST_CELL] for text in table.column(self.roles[ABLATION])]
        self.circuit = labels.Circuit(
            labels.neurons_in(texts) if neurons is None else neurons, texts
        )
        self._check_header(texts)
        if neurons is None and self.circuit.neurons != [labels.INTACT]:
            self.notes[f"Taken as the circuit's neurons: {some(self.circuit.neurons)}."] = None
        self.labels: dict[str, labels.Label] = {}
        self.seen: dict[tuple[str, str], int] = {}

    def result(self) -> pd.DataFrame:
        groups: dict[str, list[_Row]] = {}
        for number in self.table.rows:
            with self.faults.at(self.table.sheet.place(number)):
                name, row = self._row(number)
                groups.setdefault(name, []).append(row)
        numbers = {name: [row.number for row in rows] for name, rows in groups.items()}
        on_other_columns = ambiguities.check_columns(
            self.table, self.places, numbers, self.circuit.neurons, self.faults
        )
        self.notes |= dict.fromkeys(on_other_columns)
        if self.by_animal:
            self.faults.refuse_any()  # A mean without a faulty row would mislead.
            sizes = some((f"{name} {len(rows)}" for name, rows in groups.items()), 100)
            start = "Each" if ANIMAL in self.roles else f"{ASSUMED}each"
            note = f"{start} row is one animal. Means and standard errors are of: {sizes}."
            self.notes[note] = None
            self.notes |= dict.fromkeys(self._marked_labels(numbers))
        if labels.INTACT in groups:
            samples = zip(*(row.means for row in groups[labels.INTACT]), strict=True)
            control = list(map(statistics.fmean, samples))
            self.notes |= dict.fromkeys(ambiguities.check_ratios(self.table, self.layout, control))
        results = {}
        for name, rows in groups.items():
            with self.faults.at(self.table.sheet.place(rows[0].number)):
                results[name] = _fraction(_pooled(name, rows) if self.by_animal else rows[0])
        index = pd.Index(list(results), name=ABLATION)
        found = pd.DataFrame(list(results.values()), index, ["forward_fraction", "error"])
        if renamed := [f"{t!r} as {n.name}" for t, n in self.labels.items() if not n.plain]:
            self.notes[f"Labels read: {some(renamed, 100)}."] = None
        found.attrs["notes"] = (*self.table.notes(self.places), *self.notes)
        self.faults.refuse_any(found)
        return found

    def _marked_labels(self, groups: Mapping[str, Sequence[int]]) -> list[str]:
        """A note on ids that stand out, and on annotated labels that few of their group have."""
        table, remarks = self.table, {}
        if ANIMAL in self.roles:
            ids = dict(zip(table.rows, table.column(self.roles[ANIMAL]), strict=True))
            remarks = {number: ids[number] for number in sorted(unread.stand_out(ids))}
        for rows in groups.values():
            texts = {number: table.rows[number][self.roles[ABLATION]] for number in rows}
            counts = Counter(texts.values())
            for number, text in texts.items():
                is_annotated = not self.labels[text].plain or text.endswith(tuple(tables.MARKS))
                if is_annotated and 2 * counts[text] <= len(rows):
                    remarks[number] = text
        return unread.note_on_remarks(table, remarks)

    def _without_summaries(self) -> Table:
        table, rows, summaries = self.table, {}, []
        ends = {self.roles[ABLATION], self.roles.get(ANIMAL, 0), 0}
        for number, row in table.rows.items():
            words = {tables.key(row[place]) for place in ends if place < len(row)}
            if words & _SUMMARIES or tables.key(row[0]) in tables.TOTALS:
                summaries.append(table.sheet.row_name(number))
            else:
                rows[number] = row
        if not (summaries and rows):
            return table
        self.notes[f"Summaries among the animals, not read: {some(summaries)}."] = None
        return replace(table, rows=rows)

    def _check_header(self, texts: Sequence[str]) -> None:
        table, parts = self.table, self.layout.parts
        for scale in self.scales:
            if scale.spread == SD and scale.size_place is None and scale.part.error:
                cells = (cell[:200] for cell in table.column(scale.part.error.place))
                if not any(map(labels.size_in, texts)) and not any(map(amounts.size_in, cells)):
                    fix = "give the standard error of the mean, or beside the SD a column n"
                    raise layout.lacking(table, "error", fix + layout.naming(table, SIZE))
        names = ("t_f_sem", "t_b_sem") if self.layout.measure != SHARE else ("error",) * 2
        # Rows that have a number of animals, or that all differ, are those of groups.
        of_groups = ANIMAL not in self.roles and (
            columns.with_role(table, SIZE) or len(set(texts)) == len(texts)
        )
        for part, name in zip(parts, names, strict=False):
            if not part.error and (of_groups or not self.by_animal):
                fix = f"give the SEM of {part.mean.name!r}, its SD and n, or a row for each animal"
                raise layout.lacking(table, name, fix + layout.naming(table, name))

    def _row(self, number: int) -> tuple[str, _Row]:
        cell = dict(zip(self.places, self.table.cells(number, self.places), strict=True))
        if (text := cell[self.roles[ABLATION]]) not in self.labels:
            self.labels[text] = self.circuit.read(text)
        label = self.labels[text]
        animal = cell[self.roles[ANIMAL]] if ANIMAL in self.roles else ""
        first = self.seen.setdefault((label.name, animal), number)
        if first != number and (animal or not self.by_animal):
            what = f"animal {animal!r} of {label.name}" if animal else label.name
            raise InputError(
                f"{what} repeats {self.table.sheet.row_name(first)}; pool the two, or keep one"
            )
        if self.by_animal and ALL_MARKS not in self.table.sheet.choices.ignore:
            for scale in self.scales:
                if amounts.is_marked(value := cell[scale.part.mean.place]):
                    raise InputError(
                        f"{value!r} has a mark, which is how Prism shows an animal that does not "
                        f"count; delete the row, or pass ignore=[{ALL_MARKS!r}] if it does count"
                    )
        means = [scale.mean(cell[scale.part.mean.place]) for scale in self.scales]
        if self.layout.measure == SHARE and sum(means) > 1 + 2 * layout.ROUNDING:
            raise InputError("the forward and backward shares add up to over 1; mend one of them")
        errors = []
        for scale in self.scales:
            if column := scale.part.error:
                size = self._size(cell, scale, label) or amounts.size_in(cell[column.place])
                if size and scale.spread == SD:
                    self._note_vague_size(scale, f"{text} {cell[column.place]}", size)
                errors.append(scale.error(cell[column.place], cell[scale.part.mean.place], size))
        return label.name, _Row(number, means, errors)

    def _note_vague_size(self, scale: Scale, texts: str, size: int) -> None:
        if scale.size_place is None and f"({size})" in texts:
            self.notes[f"{ASSUMED}a bare number in brackets is the number of animals."] = None
        elif scale.size_place is not None:
            heading = self.table.header[scale.size_place]
            if headings.VAGUE_SIZES.intersection(headings.words_of(heading)):
                self.notes[f"{ASSUMED}{heading!r} is the number of animals. If so, call it n."] = (
                    None
                )

    def _size(self, cell: dict[int, str], scale: Scale, label: labels.Label) -> int | None:
        if scale.size_place is None:
            return label.size
        text = re.sub(r"^[nN] ?= ?", "", cell[scale.size_place])
        size = checks.integer(SIZE, self.table.number(SIZE, text, 2, 1e6), 2, 10**6)
        if label.size not in (None, size):
            raise InputError(f"n is {size}, but the label says {label.size}; make the two agree")
        return size


def _pooled(name: str, rows: Sequence[_Row]) -> _Row:
    if len(rows) < 2:
        raise InputError(f"{name} has one animal, and so no error bar; add more, or delete the row")
    samples = list(zip(*(row.means for row in rows), strict=True))
    errors = [statistics.stdev(sample) / math.sqrt(len(rows)) for sample in samples]
    return _Row(rows[0].number, list(map(statistics.fmean, samples)), errors)


def _fraction(row: _Row) -> tuple[float, float]:
    if len(row.means) == 1:
        fraction, error = row.means[0], row.errors[0]
    elif sum(row.means) ** 2 == 0:
        raise InputError("both times are zero, so there is no forward fraction; delete the row")
    else:
        fraction, error = locomotion.fraction_and_error(*row.means, *row.errors)
    if not 0 < error < math.inf:
        raise InputError(
            f"the error bar comes to {error:g}, which cannot weigh this ablation; check its values"
        )
    return fraction, error
