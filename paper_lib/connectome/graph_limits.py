"""One quick pass over a graph file, which refuses what would cost a parser much time or memory."""

import re
from contextlib import suppress
from pathlib import Path
from xml.parsers import expat

from paper_lib.checks import InputError
from paper_lib.files import formats, textfile

DEEPEST = 20  # NemaNode's JSON has 3 levels, and a drawing program's GraphML about 10.
MOST_ELEMENTS = 1_000_000  # lists, objects or tags

_STRINGS = {formats.JSON: r'"(?:[^"\\]++|\\.)*+"?', formats.GML: r'"[^"]*+"?|#.*+'}
_ITEMS = {
    formats.JSON: {"entries": r"\{"},
    formats.GML: {"nodes": r"\bnode\s*\[", "edges": r"\bedge\s*\["},
}


def check(path: Path, form: str, text: str) -> int:
    """The number of edges that the file lists."""
    if form == formats.GRAPHML:
        return _check_xml(path, text)
    bare, depth, count = re.sub(_STRINGS[form], "", text), 0, 0
    for what, start in _ITEMS[form].items():
        textfile.check_length(path, count := len(re.findall(start, bare)), what)
    brackets = re.sub(r"[^][{}]+", "", bare)
    for bracket in brackets[: 2 * MOST_ELEMENTS]:
        depth += 1 if bracket in "[{" else -1
        _check_depth(path, depth)
    _check_elements(path, len(brackets) // 2)
    return count


def _check_xml(path: Path, text: str) -> int:
    depth, counts = 0, {"node": 0, "edge": 0}

    def start(name: str, _: object) -> None:
        nonlocal depth
        _check_depth(path, depth := depth + 1)
        if (name := name.rpartition(":")[2]) in counts:
            counts[name] += 1
            textfile.check_length(path, counts[name], f"{name}s")

    def end(_: str) -> None:
        nonlocal depth
        depth -= 1

    def entity(*_: object) -> None:  # A few of them can unfold into gigabytes.
        raise InputError(f"{path} declares XML entities; export it again as plain GraphML")

    _check_elements(path, text.count("<") - text.count("</"))
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.EntityDeclHandler = entity
    with suppress(expat.ExpatError):  # The parser proper meets it too, and it is reported then.
        parser.Parse(text, True)
    return counts["edge"]


def _check_depth(path: Path, depth: int) -> None:
    if depth > DEEPEST:
        raise InputError(f"{path} is nested over {DEEPEST} deep; export only the graph")


def _check_elements(path: Path, count: int) -> None:
    if count > MOST_ELEMENTS:
        raise InputError(f"{path} has over {MOST_ELEMENTS:,} elements; export only the graph")
