"""Bring the cells of one quantity to one unit, and its error bars to standard errors."""

import math
import re

from paper_lib.ablations import amounts, headings, layout
from paper_lib.ablations.amounts import Amount
from paper_lib.ablations.columns import Column, Quantity, size_column
from paper_lib.ablations.headings import ERROR, INTERVAL, PERCENT, SD, SECONDS, SEM, SHARE
from paper_lib.ablations.layout import Layout
from paper_lib.checks import InputError
from paper_lib.files.faults import ASSUMED
from paper_lib.files.tables import Table

_LONGEST = 1e9  # Times can be in any one unit.
_WIDEST = 0.5  # No numbers from 0 to 1 have a larger standard error.
_FINEST = 0.1  # percentage points; no study of behaviour has error bars below it


class Scale:
    """`notes` gathers what was converted or assumed, each thing once."""

    def __init__(self, table: Table, whole: Layout, part: Quantity, notes: dict[str, None]) -> None:
        self.table, self.part, self.notes = table, part, notes
        self.is_share = whole.measure == SHARE
        columns = [c for q in whole.parts for c in (q.mean, q.error) if c]
        self.units = list(dict.fromkeys(u for c in columns for u in layout.units(table, c)))
        self.unit = part.mean.says.unit
        self.spread = self._spread() if part.error else ""
        self.size_place = size_column(table, part) if self.spread == SD else None
        if part.error and part.apart:
            notes[f"{ASSUMED}{part.error.name!r} is the error of {part.mean.name!r}."] = None
        if self.is_share:
            self.unit = layout.usual_unit(table, part.mean, whole.parts[0].mean)
            if len(whole.parts) == 1:
                self._check_percentages()
            self.widest = self._widest_bare_error()

    def mean(self, cell: str) -> float:
        return self._value(self.part.mean, amounts.split(cell)[0], self.unit)

    def error(self, cell: str, mean_cell: str, size: int | None) -> float:
        column = self.part.error
        assert column is not None
        *before, amount = amounts.split(cell)
        if bool(before) != (column == self.part.mean):
            raise InputError(
                f"{column.name} has {cell!r}; give "
                + ("only the error" if before else "its error too, as in 0.76 ± 0.03")
            )
        if before and not column.says.spread and amounts.may_end_in_size(cell):
            raise InputError(
                f"in {cell!r} the bracket could hold an error or a number of animals; write the "
                "error in full, after ±"
            )
        unit = column.says.unit or amounts.split(mean_cell)[0].unit or self.unit
        if unit == PERCENT and not (amount.unit or column.says.unit):
            unit = self._unit_of_bare_error(column, amount)
        error = self._value(column, amount, unit)
        if error == 0:
            raise InputError(
                f"the error bar {column.name} is zero, which would give this row endless "
                "weight; give the standard error of the mean"
            )
        widest = _WIDEST
        if self.spread == SD:
            if size is None or size < 2:
                raise InputError("an SD needs the number of animals, 2 or more; give it as n")
            self.notes[f"The standard deviations in {column.name!r} are divided by √n."] = None
            widest *= math.sqrt(size / (size - 1))
        if self.is_share and error > widest:
            raise InputError(
                f"{column.name} {amount.text} is above {widest:.2g}, as no fraction's "
                f"{SD if self.spread == SD else 'standard error'} can be; if it is a percentage, "
                "put % after it or in the heading"
            )
        return error / math.sqrt(size) if size and self.spread == SD else error

    def _value(self, column: Column, amount: Amount, usual: str) -> float:
        unit, name = amount.unit or usual, column.name
        if unit and (unit == PERCENT) != self.is_share:
            kind = "shares" if self.is_share else "times"
            raise InputError(f"{name} is in {unit}, but belongs with {kind}; use their unit")
        if unit == PERCENT:
            self.notes[f"The percentages in {name!r} are divided by 100."] = None
            return self.table.number(name, amount.text, 0, 100) / 100
        if self.is_share:
            if amounts.rough(amount.text) > 1:
                raise InputError(
                    f"{name} must be from 0 to 1, not {amount.text}; if it is a percentage or a "
                    "time, put (%) or (s) in the heading"
                )
            return self.table.number(name, amount.text, 0, 1)
        value = self.table.number(name, amount.text, 0, _LONGEST)
        if not unit and len(self.units) > 1:
            raise InputError(
                f"{name} {amount.text} could be in {' or '.join(self.units)}; put its unit in "
                "the heading"
            )
        if not unit and self.units:
            self.notes[f"{ASSUMED}{name!r} is in {self.units[0]}, as the other times are."] = None
        if not unit or unit == self.units[0]:
            return value
        if not {unit, self.units[0]} <= SECONDS.keys():
            raise InputError(f"{name} is in {unit}, beside {self.units[0]}; give both in one unit")
        self.notes[f"{name!r} is converted from {unit} to {self.units[0]}."] = None
        return value * SECONDS[unit] / SECONDS[self.units[0]]

    def _unit_of_bare_error(self, column: Column, amount: Amount) -> str:
        """Beside a percentage, 0.4 could be that many points, or 40 of them."""
        stated_once = self.unit or column == self.part.mean
        if stated_once and self.widest > _WIDEST:
            self.notes[f"{ASSUMED}the errors in {column.name!r} are percentage points."] = None
            return PERCENT
        if not stated_once and self.widest < _FINEST:
            self.notes[f"{ASSUMED}the errors in {column.name!r} are fractions, not %."] = None
            return ""
        self.table.number(column.name, amount.text, 0, 100)
        raise InputError(
            f"the error {amount.text} stands beside a percentage, but has no unit; if it is one "
            f"too, write {amount.text}% or put (%) in its heading, or else give both as fractions"
        )

    def _widest_bare_error(self) -> float:
        cells = self.table.column(self.part.error.place) if self.part.error else []
        errors = [amounts.split(cell[:200])[-1] for cell in cells]
        values = [amounts.rough(error.text) for error in errors if not error.unit]
        return max((value for value in values if not math.isnan(value)), default=0)

    def _check_percentages(self) -> None:
        """A spreadsheet shows 76%, but holds 0.76."""
        mean = self.part.mean
        values = layout.rough(self.table, mean)
        if PERCENT in layout.units(self.table, mean) and all(0 <= v <= 0.01 for v in values):
            raise InputError(
                f"{self.table.sheet.place(self.table.start)}: {mean.name!r} is in %, but none of "
                "its numbers is above 1; if they are fractions, take the % away"
            )

    def _spread(self) -> str:
        """Only for "mean ± error" in one cell may a title or a footnote say that it is an SD."""
        table, column = self.table, self.part.error
        assert column is not None
        named = {column.says.spread} - {ERROR, ""}
        worded = (cell for cell in set(table.column(column.place)) if "s" in cell.lower())
        named = named.union(*map(headings.spreads_in, worded))
        texts = [] if named else [*filter(headings.spreads_in, headings.prose(table))]
        said = named.union(*map(headings.spreads_in, texts))
        plainly = column == self.part.mean and all(
            text in table.around and not re.search(r"(?i)\bno[tr]?\b|n't", text) for text in texts
        )
        if len(said) > 1 or INTERVAL in said or (texts and said == {SD} and not plainly):
            is_plain = column.place == self.part.mean.place + 1 and not column.says.state
            whose = "" if is_plain else f"{self.part.mean.says.state} "
            example = f", or pass columns={{'{whose}SEM': {column.name!r}}} or '{whose}SD'"
            if column == self.part.mean or named == {INTERVAL}:
                example = ""
            raise InputError(
                f"{table.sheet.place(table.start)}: the errors in {column.name!r} seem to be "
                f"{' or '.join(sorted(said))}; give SEM or SD, and say which in the "
                f"heading{example}"
            )
        if texts and said == {SD}:
            self.notes[f"{ASSUMED}by the text around it, {column.name!r} holds an SD."] = None
        if not said and column.name.lower() != ERROR:
            self.notes[f"{ASSUMED}the errors in {column.name!r} are standard errors."] = None
        return said.pop() if said else SEM
