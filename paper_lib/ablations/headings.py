"""What a column holds, by the words of its heading."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from paper_lib.files import tables
from paper_lib.files.choices import IGNORED

ABLATION, ANIMAL, SIZE, UNIT = "ablation", "animal", "n", "unit"
FORWARD, BACKWARD, IDLE = "forward", "backward", "idle"
SHARE, TIME = "share", "time"
SEM, SD, ERROR, INTERVAL = "SEM", "SD", "error", "confidence interval"
MOVING, ALL = "moving time", "all time"
PERCENT = "%"

SECONDS = {"μs": 1e-6, "ms": 0.001, "s": 1.0, "min": 60.0, "h": 3600.0}
_UNITS = {
    "μs": "μs usec microsecond microseconds",
    "frames": "frame frames",
    "ms": "ms msec msecs millisecond milliseconds",
    "s": "s sec secs second seconds",
    "min": "min mins minute minutes",
    "h": "h hr hrs hour hours",
    PERCENT: "% pct perc percent percentage",
}
UNIT_OF = {word: unit for unit, words in _UNITS.items() for word in words.split()}

# Whole headings of the columns that measure nothing.
_ROLES = tables.meanings(
    {
        ABLATION: "ablations, ablated, ablation type, ablated neurons, removed, neurons removed, "
        "removed neurons, lesion, killed, neuron, neurons, ablated neuron, ablated cell, "
        "cell ablated, cell killed, killed cells, laser target, ablation target, manipulation, "
        "neurons ablated, neuron ablated, cells ablated, ablated cells, cells removed, "
        "neurons killed, cells killed, ablation group, type of ablation, lesions",
        ANIMAL: "worm, individual, subject, worm id, animal id, id, worm no, animal no, "
        "worm number, animal number, worm name, animal name",
        SIZE: "worms, animals, n worms, n animals, number of worms, number of animals, "
        "no of worms, no of animals, num worms, sample size, group size, worms tested, "
        "n tested, number tested, animals tested, replicates, count, sample n",
        UNIT: "units",
    }
)
# These name the ablation only where no other column does.
_FALLBACKS = ("group", "condition", "treatment", "genotype", "strain", "cell", "cells")
VAGUE_SIZES = {"count", "replicates", "size"}  # These may count something other than animals.

# The other headings are made of these words, in any order, with or without spaces.
_WORDS = {
    ("state", FORWARD): "forward forwards fwd fw",
    ("state", BACKWARD): "backward backwards back bwd bw bkwd reverse rev reversal reversals "
    "reversing backing reversed",
    ("state", IDLE): "pause pauses paused pausing stop stops stopped stationary still idle rest "
    "resting immobile quiescent quiescence dwell dwelling turn turns turning omega pirouette other "
    "pirouettes notmoving nonmoving motionless inactive nomovement nomotion sleep sleeping coil "
    "coils coiling coiled halt halted stall stalled static frozen freezing omegas stopping",
    ("measure", SHARE): "fraction frac proportion prop share probability prob p",
    ("measure", TIME): "time times duration durations t bout",
    ("spread", SEM): "sem se stderr stderror standarderror",
    ("spread", SD): "sd std stdev stddev standarddeviation σ sigma",
    ("spread", ERROR): "error errors err errorbar uncertainty ±",
    ("spread", INTERVAL): "ci 95ci confidenceinterval 95confidenceinterval",
    ("of", MOVING): "ofmoving movingtime ofmovement",
    ("of", ALL): "oftotal ofall ofthetotal ofrecording ofassay",
    ("", ""): "mean average avg of the in spent moving movement motion locomotion crawling run "
    "runs state phase total all and or going crawl recording",
}
# These may be counts or distances, unless the heading has a unit of time.
_IF_TIMED = {"length", "lengths", "bouts", "period", "periods", "episode", "episodes", "interval"}
_MEANING = {word: meaning for meaning, words in _WORDS.items() for word in words.split()}
_ERRORS = "|".join(word for word in _MEANING if _MEANING[word][0] == "spread")
_SHORT_FORMS = {
    r"\bt ?f ?/ ?\( ?t ?f ?\+ ?t ?b ?\)": "forward fraction of moving",
    r"(?<=[(\[])0 ?(?:[-–]|to) ?1(?:00)?(?= ?%?[)\]])|\([a-f]\)$": "",  # a range, or a footnote
    r"/ ?total": " of total",
    r"\bper cent\b": "%",
    r"(?<=\w )dwell (?=time)": "",
    "[δ∆]": " error ",
    r"\bs\W*e\W*m\b|\bs\W+e\b": "sem",
    r"\bs\W+d\b": "sd",
    r"\+ ?/? ?[-−–]": "±",
    rf"\b({_ERRORS})?t\W?f({_ERRORS})?\b": r"\1 forward time \2",
    rf"\b({_ERRORS})?t\W?b({_ERRORS})?\b": r"\1 backward time \2",
    rf"\b({_ERRORS})?r({_ERRORS})?\b(?<!\berr)": r"\1 forward fraction \2",
    r"\bt ?[sp]\b": " stopped time ",
    r"(?<=[a-z)])\.\d$": "",  # pandas numbers headings that repeat.
}
_CODE = re.compile(r"[\w.-]*\d[\w.-]*|")  # such as the strain SD1347, or a file's name
_RATES = re.compile(
    r"rate|freq|\bper\b|/ ?\d* ?(?:s|sec|min|h|hr|worm|animal)\b|speed|veloc|count|number|length"
    r"|dist|angle|\bn\b|[-−]1|†"
)


@dataclass(frozen=True)
class Heading:
    """`role` for a column that measures nothing. For the others, whatever their words say."""

    role: str = ""
    state: str = ""
    measure: str = ""
    spread: str = ""
    unit: str = ""
    of: str = ""


def of(header: Sequence[str]) -> list[Heading]:
    found = [_heading(text[:200]) for text in header]
    for place, (text, after) in enumerate(pairwise(header)):
        if text.endswith("min") and after.endswith(("max", "25%")):  # a minimum, and not minutes
            found[place] = Heading()
    if not any(heading.role == ABLATION for heading in found):
        keys = list(map(tables.key, header))
        for place in [keys.index(word) for word in _FALLBACKS if word in keys][:1]:
            found[place] = Heading(ABLATION)
    return found


def prose(table: tables.Table) -> list[str]:
    """The text around a table, and the words in each column that gives no label or amount."""
    texts = dict.fromkeys(table.around)
    for place, (name, says) in enumerate(zip(table.header, of(table.header), strict=True)):
        if says in (Heading(), Heading(UNIT)) and not name.startswith(IGNORED):
            cells = (cell[: tables.LONGEST_CELL] for cell in table.column(place))
            texts |= dict.fromkeys(cell for cell in cells if not _CODE.fullmatch(cell))
    return list(texts)


def unit_in(text: str) -> str:
    """The unit of a heading that is otherwise not understood, as in "score (%)"."""
    in_brackets = re.findall(r"%|(?<=[(\[])\w+(?=[)\]])", text.lower())
    return next((UNIT_OF[word] for word in in_brackets if word in UNIT_OF), "")


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+|%", apart(text[:200]))


def is_known(text: str) -> bool:
    return _heading(text[:200]) != Heading()


def names_its_state(text: str) -> bool:
    """A plain "fraction" or "R" is only taken to be the forward one."""
    return bool(re.search(r"f(?:or)?wa?r?d|fw|t\W?f", apart(text)))


def might_be_idle(text: str) -> bool:
    """Whether a heading that is not understood could still be a share of time spent otherwise."""
    text = apart(text[:200])
    words = re.findall("[a-z]+", text)
    other_state = {_MEANING.get(word) for word in words} & {("state", BACKWARD), ("state", IDLE)}
    timed = {UNIT_OF.get(word) for word in words} - {None, PERCENT}
    return bool(other_state) and not timed and not _RATES.search(text)


def spreads_in(text: str) -> set[str]:
    """The kinds of error bar that a title or a footnote names."""
    spelt = _spelt_out(text[: tables.LONGEST_CELL])
    # To define the standard error is not to say that there is an SD.
    spelt = re.sub(
        r"(?:sd|standard deviation) ?(?:/|divided by|over) ?(?:√|sqrt|the (?:square )?root)",
        "",
        spelt,
    )
    words = re.findall("[a-z]+", spelt)
    words = [word for word in words if word != "ci" or "CI" in text.replace(".", "")]
    pairs = map(str.__add__, words, (word.removesuffix("s") for word in words[1:]))
    found = {_MEANING.get(word) for word in (*words, *pairs)}
    return {spread for spread in (SEM, SD, INTERVAL) if ("spread", spread) in found}


@lru_cache(maxsize=1024)
def _heading(text: str) -> Heading:
    if role := _ROLES.get(tables.key(text)):
        return Heading(role)
    words = re.findall(r"[^\W_]+|[%±]", _spelt_out(text))
    if "95" in words and PERCENT in words:
        words.remove(PERCENT)
    units = {UNIT_OF[word] for word in words if word in UNIT_OF}
    said_by_unit = UNIT_OF.keys() | (_IF_TIMED if units - {PERCENT} else ())
    words = [word for word in words if word not in said_by_unit]
    if (parts := _split("".join(words))) is None or len(units) > 1:
        return Heading()
    unit = "".join(units)
    if re.search(r"reversals?(?:sem?)?$", "".join(words)) and unit == "min":
        return Heading()  # reversals a minute
    said = {what: {value for kind, value in parts if kind == what} for what, _ in _WORDS}
    spreads = said["spread"] - {ERROR} or said["spread"]
    if (len(said["state"]) > 1 and FORWARD in said["state"]) or len(spreads) > 1:
        return Heading()
    state = max(said["state"], default=FORWARD if "fraction" in "".join(words) else "")
    measure = SHARE if SHARE in said["measure"] or unit == PERCENT else "".join(said["measure"])
    return Heading(
        "", state, measure or TIME * bool(unit), "".join(spreads), unit, "".join(said["of"])
    )


def apart(text: str) -> str:
    """In lower case, with spaces between the words of ForwardTime or forward_time."""
    return re.sub(r"_|(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text).lower()


def _spelt_out(text: str) -> str:
    text = apart(text)
    for short, long in _SHORT_FORMS.items():
        text = re.sub(short, long, text)
    return text


def _split(squeezed: str) -> list[tuple[str, str]] | None:
    """The meanings of the known words that make up a text, the longest first, if any do."""
    rest: dict[int, list[tuple[str, str]]] = {len(squeezed): []}
    for start in reversed(range(len(squeezed))):
        for end in [end for end in rest if squeezed[start:end] in _MEANING][:1]:
            rest[start] = [_MEANING[squeezed[start:end]], *rest[end]]
    return rest.get(0)
