"""The paper's three behavioural criteria. The second comes from a file of lesion results."""

from pathlib import Path

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.files import textfile
from paper_lib.files.resources import ASSUMED
from paper_lib.iwasaki2004 import touch
from paper_lib.iwasaki2004.model import BACKWARD, FORWARD, Criteria, Trial

LESIONS = ASSUMED / "iwasaki2004_lesions.csv"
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
    stimulus = next(name for name, (touched, _) in STIMULI.items() if touched == lesion.touched)
    response = "free movement" if stimulus == "none" else stimulus
    return f"without {'+'.join(lesion.removed)}, {response} {'lost' if lesion.lost else 'kept'}"


def read_lesions(path: Path = LESIONS) -> tuple[Trial, ...]:
    """A CSV file with the columns removed, touch and response."""
    found: dict[tuple[str, tuple[str, ...]], tuple[int, Trial]] = {}
    for line, row in textfile.table(path, ["removed", "touch", "response"]).iterrows():
        try:
            stimulus = checks.choice("touch", row.touch.lower(), STIMULI)
            lost = checks.choice("response", row.response.lower(), ("kept", "lost")) == "lost"
            lesion = trial(stimulus, _nodes(row.removed), lost)
            first, same = found.setdefault((stimulus, lesion.removed), (line, lesion))
            if same != lesion:
                raise InputError(f"it contradicts line {first}; keep one of them")
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
    return tuple(lesion for _, lesion in found.values())


def _nodes(text: str) -> tuple[str, ...]:
    classes = set(checks.names("neuron", text, "+".join(REMOVABLE).split("+")))
    nodes = tuple(node for node in REMOVABLE if classes & set(node.split("+")))
    if not nodes:
        raise InputError("no neuron is removed; name one, or delete the row")
    for node in nodes:
        if not classes >= set(node.split("+")):
            raise InputError(f"the model has {node} as one node; remove both, or neither")
    return nodes
