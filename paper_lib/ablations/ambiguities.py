"""What the rest of a table may say against the columns that are read. It never decides anything."""

import re
from collections.abc import Collection, Mapping, Sequence

from paper_lib.ablations import headings, labels
from paper_lib.ablations.layout import Layout
from paper_lib.checks import InputError
from paper_lib.connectome import names
from paper_lib.files import tables, unread
from paper_lib.files.faults import ASSUMED, Faults
from paper_lib.files.tables import Table

_BATCH = re.compile(
    r"\b(date|day|plate|dish|well|batch|session|experiment(er)?|observer|replicate|rep|trial|cohort"
    r"|rig|tracker|file(name)?|video|movie|timestamp|scorer|scored by)\b"
)
_OUTCOME = re.compile("speed|veloc|dist|length|revers|turn|bend|angle|paus|omega")
_STATUS = {"group", "condition", "treatment", "status", "state", "present", "intact", "laser"}
_STATUS |= {"surgery", "operation"}
_YES_OR_NO = {"yes", "no", "y", "n", "true", "false", "on", "off"}
_LEFT_OUT = re.compile(r"(?i)exclude|discard")
_NOT_ABLATED = re.compile(r"(?i)\b(no|not|without) (laser|ablat|kill)")
_BACKWARD = re.compile(r"(?i)\bback(ward|ing|\b)|revers|\bbwd\b|spent (paus|turn|rest|stop)")
_FORMULA = re.compile(
    r"(?i)(forward|\bt_?f\b)[\w ]{0,12}(/|over|divided by) ?\(?(the sum|forward|t_?f)"
)
_NO_TIME = re.compile(
    r"(?i)speed|veloc|distance|frequenc|\brates?\b|[uμµmc]m ?(/|per) ?(s|min)|\bper (min|sec)"
    r"|\b(number|counts?) of (?!worm|animal)|\bin [uμµmc]m\b|\([uμµmc]m\)"
)


def check_prose(table: Table, whole: Layout, faults: Faults) -> list[str]:
    """A heading that leaves the direction or the quantity open must not be contradicted.

    Text that we do not understand could do so too, and gets a note.
    """
    mean = whole.parts[0].mean
    vague = not headings.names_its_state(mean.name)
    for text in headings.prose(table):
        if vague and _BACKWARD.search(text) and not _FORMULA.search(text):
            doubt, name = "may not be the forward share", "forward_fraction"
        elif not (mean.says.measure or mean.says.unit) and _NO_TIME.search(text):
            doubt, name = "may be neither a time nor a share of time", "forward_fraction"
            name = "t_f" if whole.measure == headings.TIME else name
        else:
            continue
        faults.add(
            f"{table.sheet.place(table.start)}: by the text {text[:80]!r}, {mean.name!r} {doubt}; "
            f"if it is, call it {name!r}, or pass columns={{{name!r}: {mean.name!r}}}"
        )
        break
    if vague and table.around and not any("forward" in text.lower() for text in table.around):
        return [f"{ASSUMED}{mean.name!r} is the forward share, though no title says so."]
    return []


def check_columns(
    table: Table,
    read: Collection[int],
    groups: Mapping[str, Sequence[int]],
    neurons: Sequence[str],
    faults: Faults,
) -> list[str]:
    """`groups` has the rows of each ablation. Returns the notes on batches and remarks."""
    label = {number: name for name, rows in groups.items() for number in rows}
    circuit = {*map(names.tidy, neurons)}

    def is_neuron(word: str) -> bool:
        name = names.tidy(word)
        return name in circuit or (len(name) > 2 and name in names.NEURONS) or name == labels.INTACT

    def is_own(number: int, word: str) -> bool:
        own = {labels.INTACT, *map(names.tidy, label.get(number, "").split("+"))}
        name = names.tidy(word)
        return number not in label or name in own or names.NEURONS.get(name) in own

    def varies_anyway(heading: str, cells: unread.Column) -> bool:
        if any(text.lower() in _YES_OR_NO for text in cells.values()):
            return False
        numeric = all(map(tables.is_number, filter(None, cells.values())))
        says = headings.of([headings.ABLATION, heading])[1]
        measured = says.state or says.spread or _OUTCOME.search(heading.lower())
        # As an animal's id or file does.
        unique = all(len({cells[n] for n in rows}) == len(rows) for rows in groups.values())
        return unique or unread.seldom_repeats(cells) or bool(numeric and measured)

    before = len(faults.found)
    batches = [p for p, heading in enumerate(table.header) if _is_batch(heading)]
    notes = unread.check_names(table, [*read, *batches], faults, is_neuron, is_own)
    _check_controls(table, read, groups, faults)
    if len(faults.found) == before:
        notes += unread.check_groups(table, read, groups.values(), faults, _is_batch, varies_anyway)
    return notes


def check_ratios(table: Table, whole: Layout, control: Sequence[float]) -> list[str]:
    """Results that were divided by the control's leave it at exactly 1. `control` has its means."""
    mean = whole.parts[0].mean
    means = {round(value, 9) for value in control}
    if means != {1} and means != {100}:
        return []
    if whole.measure == headings.TIME or table.sheet.choices.renames_to(mean.name):
        return [
            f"{ASSUMED}these are no ratios to the control, though it has exactly {control[0]:g}."
        ]
    if not whole.parts[0].error:  # Each of its animals has 1, which is refused for its error of 0.
        return []
    raise InputError(
        f"{table.sheet.place(table.start)}: the control has exactly 1, or 100%, so {mean.name!r} "
        "seems to hold ratios to the control; give the fractions themselves, or pass "
        f"columns={{'forward_fraction': {mean.name!r}}} if it does hold them"
    )


def _is_batch(heading: str) -> bool:
    return bool(_BATCH.search(headings.apart(heading)))


def _check_controls(
    table: Table, read: Collection[int], groups: Mapping[str, Sequence[int]], faults: Faults
) -> None:
    """A column may say that some rows are controls, though they name a neuron, or do not count."""
    ablated = [number for name, rows in groups.items() if name != labels.INTACT for number in rows]
    for heading, cells in unread.columns(table, read):
        is_status = tables.key(heading) in _STATUS and len({cells[n] for n in ablated} - {""}) > 1
        for name, rows in groups.items():
            if not is_status and len({cells[n] for n in rows}) == 1:
                continue
            left_out = [n for n in rows if _LEFT_OUT.search(cells[n])]
            controls = [n for n in rows if _marks_a_control(cells[n], is_status)]
            if left_out:
                number, fix = left_out[0], f"delete the row, {unread.choosing(heading)}"
                cause = f"it says {cells[number][:80]!r}, so this row may not count"
            elif controls and name != labels.INTACT:
                number, fix = rows[0], f"label those {labels.INTACT}, {unread.choosing(heading)}"
                cause = f"rows of {name} and others differ in it, so some may be controls"
                cause += f" ({cells[controls[0]][:80]!r})"
            else:
                continue
            unread.refuse(table, faults, heading, number, cause, fix)
            break


def _marks_a_control(text: str, is_status: bool) -> bool:
    is_an_answer = is_status and text.lower() in _YES_OR_NO
    return is_an_answer or labels.is_control_or_sign(text) or bool(_NOT_ABLATED.search(text))
