"""The paper's three behavioural criteria. The second comes from a file of lesion results."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.files import headers, textfile, unread
from paper_lib.files.faults import Faults, PlainFormat, explaining
from paper_lib.files.resources import ASSUMED
from paper_lib.iwasaki2004 import touch
from paper_lib.iwasaki2004.model import BACKWARD, FORWARD, Criteria, Trial

LESIONS = ASSUMED / "iwasaki2004_lesions.csv"
PLAIN_FORMAT = PlainFormat(
    "lesion results", ["removed,touch,response", "PVC,anterior,kept", "PVC,posterior,lost"]
)
STAGES = ("(1)", "(1) and (2)", "(1), (2) and (3)")

# The sensory nodes that a stimulus holds active, and the intact worm's response.
STIMULI = {
    "anterior": (("ALM+AVM",), BACKWARD),
    "posterior": (("PLM",), FORWARD),
    "none": ((), FORWARD),
}
REMOVABLE = touch.SENSORS + touch.INTERNEURONS


def trial(stimulus: str, removed: tuple[str, ...] = (), lost: bool = False) -> Trial:
    touched, movement = STIMULI[stimulus]
    return Trial(touched, removed, movement, lost)


def three(lesions: tuple[Trial, ...]) -> Criteria:
    return (trial("anterior"), trial("posterior")), lesions, (trial("none"),)


def describe(lesion: Trial) -> str:
    """A lesion and its result, in words.

    Args:
        lesion: one of a setting's `lesions`.
    """
    stimulus = next(name for name, (touched, _) in STIMULI.items() if touched == lesion.touched)
    response = "free movement" if stimulus == "none" else stimulus
    return f"without {'+'.join(lesion.removed)}, {response} {'lost' if lesion.lost else 'kept'}"


def read_lesions(path: textfile.Source = LESIONS) -> tuple[Trial, ...]:
    """A table with the columns removed, touch and response."""
    with explaining(path, PLAIN_FORMAT):
        lesions, notes = lesions_in(textfile.sheets(path))
    if not lesions:
        warnings.warn(notes[-1], stacklevel=1)
    return lesions


def lesions_in(sheets: Sequence[textfile.Sheet]) -> tuple[tuple[Trial, ...], list[str]]:
    """With notes on what was not read."""
    sheets = textfile.with_choices(sheets, replace(sheets[0].choices, are_offered=False))
    table, places = headers.find(sheets, dict.fromkeys(("removed", "touch", "response"), ""))
    found: dict[tuple[str, tuple[str, ...]], tuple[int, Trial]] = {}
    faults, notes = Faults(), table.notes(places.values())
    for line in table.rows:
        with faults.at(table.sheet.place(line)):
            removed, touched, response = table.cells(line, places.values())
            stimulus = checks.choice("touch", touched.lower(), STIMULI)
            lost = checks.choice("response", response.lower(), ("kept", "lost")) == "lost"
            lesion = trial(stimulus, nodes(removed), lost)
            if not lesion.removed:
                raise InputError("no neuron is removed; name one, or delete the row")
            first, same = found.setdefault((stimulus, lesion.removed), (line, lesion))
            if same != lesion:
                raise InputError(f"it contradicts {table.sheet.row_name(first)}; keep one of them")
    cells = {*"+".join(REMOVABLE).split("+")}
    notes += unread.check_names(
        table, places.values(), faults, lambda word: word.upper() in cells, lambda *_: False
    )
    faults.refuse_any()
    if not found:
        notes.append(f"{table.sheet} has no rows under its header, so criterion (2) tests nothing.")
    return tuple(lesion for _, lesion in found.values()), notes


def nodes(cells: object) -> tuple[str, ...]:
    """The nodes that hold some classes, which are a sequence or text such as "PVC+AVD"."""
    cells = checks.ticked("removed", cells)
    if isinstance(cells, Iterable) and not isinstance(cells, str):
        cells = "+".join(map(str, cells))
    intact = isinstance(cells, str) and cells.upper() == "WT"
    classes = set(() if intact else checks.names("neuron", cells, "+".join(REMOVABLE).split("+")))
    found = tuple(node for node in REMOVABLE if classes & set(node.split("+")))
    for node in found:
        if not classes >= set(node.split("+")):
            raise InputError(f"the model has {node} as one node; remove both, or neither")
    return found
