"""What a user says of a table's columns: which rows count, what to ignore, and what each one is."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.files.faults import some

IGNORED = "(ignored)"  # the heading that such a column gets, and that no reader knows
ALL_MARKS = "*"  # in `ignore`, says that marks on the values of single animals do not matter


@dataclass(frozen=True)
class Choices:
    """Several files can share them. `met` gathers the headings that some file has had."""

    where: Mapping[str, Any] = field(default_factory=dict)
    ignore: Sequence[str] = ()
    columns: Mapping[str, Any] = field(default_factory=dict)
    known: Callable[[str], object] = bool  # whether the reader at work knows a heading
    are_offered: bool = True  # whether it takes these options, so that a message may suggest them
    met: set[str] = field(default_factory=set, compare=False)

    @classmethod
    def of(cls, where: Any = None, ignore: Any = None, columns: Any = None) -> Self:
        return cls(checks.pairs("where", where), headings(ignore), checks.pairs("columns", columns))

    def knowing(self, known: Callable[[str], object]) -> Self:
        return replace(self, known=known)

    def mentions(self, headings: Iterable[str]) -> bool:
        mentioned = [*self.where, *self.ignore, *self.columns, *self.columns.values()]
        return bool({*map(_same, mentioned)} & {*map(_same, headings)})

    def renames_to(self, name: str) -> bool:
        """Whether the user gave a column this name, which a unit may have been added to."""
        given = (_same(side) for pair in self.columns.items() for side in pair)
        return _same(name).startswith(tuple(given))

    def renamed(self, header: Sequence[str]) -> list[str]:
        if not (self.ignore or self.columns):
            return list(header)
        new = self._new_names(header)
        # A column gives way to one that the user has given its name.
        gone = {*map(_same, self.ignore), *map(_same, new.values())}
        return [new.get(_same(h), IGNORED if _same(h) in gone else h) for h in header]

    def _new_names(self, header: Sequence[str]) -> dict[str, str]:
        """Either side of a pair may be the file's heading."""
        present, new = {*map(_same, header)}, {}
        for pair in self.columns.items():
            for name, heading in (map(str, pair), map(str, pair[::-1])):
                if _same(heading) in present and self.known(name):
                    new[_same(heading)] = name
                    break
        return new

    def places(self, header: Sequence[str]) -> list[int]:
        """Of the columns by which rows are chosen."""
        return [i for i, heading in enumerate(header) if _same(heading) in map(_same, self.where)]

    def chosen(self, header: Sequence[str], rows: dict[int, list[str]]) -> dict[int, list[str]]:
        """The rows that `where` asks for, under the file's own `header`."""
        self.met.update({*map(_same, header)} & {*map(_same, [*self.where, *self.ignore])})
        self.met.update(map(_same, self._new_names(header).values()))
        for name, wanted in self.where.items():
            several = isinstance(wanted, Iterable) and not isinstance(wanted, str)
            values = {*map(_same, wanted if several else [wanted])}
            for place in (i for i, heading in enumerate(header) if _same(heading) == _same(name)):
                cells = {number: "".join(row[place : place + 1]) for number, row in rows.items()}
                rows = {n: row for n, row in rows.items() if _same(cells[n]) in values}
                if cells and not rows:
                    there = some(map(repr, dict.fromkeys(cells.values())))
                    raise InputError(f"no row has {wanted!r} under {name!r}; choose among {there}")
        return rows

    def check_met(self) -> None:
        """A slip in a heading must not pass for a choice."""
        asked = [*([name] for name in [*self.where, *self.ignore]), *self.columns.items()]
        for names in asked:
            if not (self.met | {ALL_MARKS}) & {*map(_same, names)}:
                raise InputError(
                    f"no table has a column {names[-1]!r}"
                    + f" that could be {names[0]!r}" * (len(names) > 1)
                    + "; spell it as its heading does, or leave it out of where, ignore and columns"
                )


def headings(value: Any) -> tuple[str, ...]:
    """From a list, or from text such as "date; plate"."""
    value = checks.ticked("ignore", value)
    if isinstance(value, str):
        quoted = re.findall(r"""['"](.*?)['"]""", value) if value.startswith("[") else []
        value = quoted or [part for part in value.split(";") if _same(part) not in ("", "none")]
    listed = [] if value is None else list(value) if isinstance(value, Iterable) else [value]
    if not all(isinstance(name, str) for name in listed):
        raise InputError(f"ignore must list the headings of columns, as ['date'], not {value!r}")
    return tuple(name.strip() for name in listed)


def _same(text: object) -> str:
    """Letter case and spaces do not matter, nor does 10 differ from 10.0."""
    return re.sub(r"^(-?\d+)[.,]0*$", r"\1", " ".join(str(text).casefold().split()))
