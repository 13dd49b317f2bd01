"""Give each mean in a table of ablations its error bars and its number of animals."""

from collections.abc import Sequence
from dataclasses import dataclass

from paper_lib.ablations import amounts, headings
from paper_lib.ablations.headings import ERROR, FORWARD, MOVING, SD, SEM, SIZE, Heading
from paper_lib.checks import InputError
from paper_lib.files import tables

_PROPER = {"forwardfraction", "error", "tf", "tb", "tfsem", "tbsem"}
_BEST_FIRST = (SEM, ERROR, SD, headings.INTERVAL)


@dataclass(frozen=True)
class Column:
    place: int
    name: str
    says: Heading


@dataclass(frozen=True)
class Quantity:
    """A column of means. Its `error` is another column, or the same if the cells hold both."""

    mean: Column
    error: Column | None
    apart: bool  # whether a plain error follows some other column


def with_role(table: tables.Table, role: str) -> list[int]:
    return [place for place, says in enumerate(headings.of(table.header)) if says.role == role]


def size_column(table: tables.Table, quantity: Quantity) -> int | None:
    """Where each mean has an n of its own, it stands right after the error, or is named like it."""
    places = with_role(table, SIZE)
    if not places and quantity.error:
        # As pandas and R name them: "forward.n" differs from "forward.sd" in only that word.
        of_error = {*headings.words_of(quantity.error.name)}
        for place, heading in enumerate(table.header):
            words = {*headings.words_of(heading)}
            added, dropped = words - of_error, of_error - words
            if len(added) == len(dropped) == 1 and added <= {SIZE, *headings.VAGUE_SIZES}:
                places.append(place)
    places = [
        p for p in places if tables.key(table.header[p]) not in headings.VAGUE_SIZES
    ] or places
    if len(places) > 1 and quantity.error and quantity.error.place + 1 in places:
        return quantity.error.place + 1
    return (
        tables.only(table.sheet.place(table.start), table.header, places, SIZE) if places else None
    )


def quantities(table: tables.Table) -> list[Quantity]:
    """A plain SEM belongs to the column before it. Where it is the only one, it may stand apart."""
    columns = list(map(Column, range(len(table.header)), table.header, headings.of(table.header)))
    paired = {
        c for c in columns if c.says.state and any(map(amounts.is_pair, table.column(c.place)))
    }
    means = [c for c in columns if c.says.state and (c in paired or not c.says.spread)]
    errors = [c for c in columns if c.says.spread and c not in means]
    plain = [c for c in errors if not c.says.state]
    before: dict[Column, Column | None] = {}
    last = None
    for column in columns:
        if column in plain:
            before[column] = last
        elif column.name and column not in errors and column.says.role != SIZE:
            last = column
    named = {mean: [c for c in errors if mean in _owners(c, means)] for mean in means}
    wanting = [mean for mean in means if not _has_standard_error(named[mean])]
    if len(plain) > 1 and len(wanting) > 1 and plain[0].place < means[0].place:
        stray = before[plain[0]]
        if stray is None or stray.says.role:
            raise InputError(
                f"{table.sheet.place(table.start)}: {plain[0].name!r} follows no mean; put each "
                "error after its mean, or name it, as in 'forward SEM'"
            )

    def follows_a_number(error: Column) -> bool:
        """Such as a speed, whose error it then is."""
        other = before[error]
        if other is None or other.says.role or other.says.state:
            return False
        return any(map(tables.is_number, table.column(other.place)))

    found = []
    for mean in means:
        own = [c for c in plain if before[c] == mean and mean in wanting] + named[mean]
        # Beside "mean ± SD", a column of standard errors needs no conversion.
        in_cell = mean in paired and not any(c.says.spread == SEM for c in own)
        if mean.says.state == FORWARD and mean.says.measure != headings.TIME:
            loose = [c for c in plain if before[c] not in wanting or len(plain) == 1]
            loose = [c for c in loose if c.says.measure != headings.TIME and c not in own]
            if _has_standard_error(own) or (own and with_role(table, SIZE)):
                loose = [c for c in loose if c.place < mean.place or not follows_a_number(c)]
            own += [c for c in loose if not _has_standard_error(own) or _is_proper(c)]
        error = mean if in_cell else _best_error(table, own)
        follows = before.get(error) if error else None
        apart = follows is not None and follows != mean and not follows.says.role
        found.append(Quantity(mean, error, apart))
    return found


def best(table: tables.Table, candidates: Sequence[Quantity]) -> Quantity | None:
    """Of several columns for the same, that with the proper name or else the plainest wins."""
    ranks = {
        q: (not _is_proper(q.mean), q.mean.says.of != MOVING, not q.mean.says.measure, not q.error)
        for q in candidates
    }
    first = [q for q in candidates if ranks[q] == min(ranks.values())]
    _check_one(table, [q.mean for q in first])
    return first[0] if first else None


def _best_error(table: tables.Table, own: Sequence[Column]) -> Column | None:
    ranks = {c: (not _is_proper(c), _BEST_FIRST.index(c.says.spread)) for c in own}
    first = [c for c in ranks if ranks[c] == min(ranks.values())]
    _check_one(table, first)
    return first[0] if first else None


def _check_one(table: tables.Table, columns: Sequence[Column]) -> None:
    if len(columns) > 1:
        raise InputError(
            f"{table.sheet.place(table.start)}: the header has {columns[0].name!r} and "
            f"{columns[1].name!r}, which seem to mean the same; keep one, or name each in full"
        )


def _has_standard_error(errors: Sequence[Column]) -> bool:
    return any(column.says.spread in (SEM, ERROR) for column in errors)


def _is_proper(column: Column) -> bool:
    return tables.key(column.name) in _PROPER


def _owners(error: Column, means: Sequence[Column]) -> list[Column]:
    """Between a forward time and a forward fraction, "forward SEM" goes with what it follows."""
    if error.says.state == headings.IDLE:
        return []  # No error of a pause is used, and there may be several such states.
    alike = [mean for mean in means if mean.says.state == error.says.state]
    if same := [mean for mean in alike if mean.says.measure == error.says.measure]:
        return same
    if error.says.measure:
        return [mean for mean in alike if not mean.says.measure]
    return [mean for mean in alike if mean.place < error.place][-1:] or alike
