"""GraphML, GML, NemaNode's JSON and NetworkX graphs. Each becomes an edge list."""

import json
import re
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from paper_lib.checks import InputError
from paper_lib.connectome import edge_list, graph_limits, names
from paper_lib.connectome.identify import OWN_NAME
from paper_lib.connectome.listings import GAP
from paper_lib.connectome.record import SECTIONS, SYNAPSES, Connectome
from paper_lib.connectome.sources import KIND_OPTION
from paper_lib.files import formats, tables, textfile, workbook
from paper_lib.files.choices import Choices
from paper_lib.files.faults import Faults, printable, some
from paper_lib.files.textfile import Sheet

_GRAPH = "the graph"
_UNDIRECTED = "paper_lib.undirected"
_MEANING = edge_list.MEANING | {"value": "count", "typ": "type", "syn": "count"}
_NEMANODE_TYPES = {"0": "chemical", "2": "gap"}
_LABELS = ("name", "label", "Label")

_Edge = tuple[str, dict[Any, Any]]  # its name in a message, and its attributes


def read(path: Path, kind: str | None, choices: Choices) -> Connectome:
    text = textfile.read(path)
    form = formats.graph(text)
    edges = graph_limits.check(path, form, text)
    try:
        with warnings.catch_warnings(action="ignore"):  # They concern drawing, and keys' types.
            parsed = _PARSERS[form](text)
    except Exception as error:  # NetworkX lets all sorts of errors through on a malformed file.
        reason = printable(f"{type(error).__name__}: {error}"[:200])
        raise InputError(f"cannot read {path} as {form} ({reason}); export it again") from error
    if form == formats.JSON:
        return _from_json(path, parsed, kind, choices)
    if parsed.number_of_edges() < edges:
        raise InputError(
            f"{path} has {edges} edges, of which only {parsed.number_of_edges()} can be read; "
            "keep to one graph, with none inside it, and give each edge its own id"
        )
    return from_networkx(parsed, kind, choices, path, f"{form} graph")


def from_networkx(
    graph: Any,
    kind: str | None,
    choices: Choices,
    source: Path | str = _GRAPH,
    form: str = "NetworkX graph",
) -> Connectome:
    textfile.check_length(source, graph.number_of_edges(), "edges")
    unit, label, edges = graph.graph.get("unit"), _labels(graph), []
    defaults = graph.graph.get("edge_default")
    classes = {}
    if ours := isinstance(unit, str) and unit in (SYNAPSES, SECTIONS):  # from `to_networkx`
        classes = {label[n]: c for n, c in graph.nodes(data="cell_class") if isinstance(c, str)}
    name = {n: t + OWN_NAME * (t in classes and t not in names.NEURONS) for n, t in label.items()}
    keyed = {"keys": True} if graph.is_multigraph() else {}
    for pre, post, *key, data in graph.edges(data=True, **keyed):
        data = (defaults if isinstance(defaults, dict) else {}) | data
        typed = any(_MEANING.get(tables.key(str(attribute))) == "type" for attribute in data)
        if key and not typed and key[0] in ("chemical", "gap", "electrical"):
            data["kind"] = key[0]
        data = {k: v for k, v in data.items() if _MEANING.get(str(k)) not in ("pre", "post")}
        edges.append(
            (f"edge {label[pre]} -> {label[post]}", data | {"pre": name[pre], "post": name[post]})
        )
    undirected = [bool(data.pop(_UNDIRECTED, not graph.is_directed())) for _, data in edges]
    sheet = _sheet(source, form, edges, kind, choices)
    _check_only_gaps(sheet, form, kind, undirected)
    found = edge_list.read([sheet], kind, unit if ours else None)
    notes = list(found.notes)
    if alone := [repr(label[node]) for node, degree in graph.degree if not degree]:
        notes.append(f"Nodes without an edge, not read: {some(alone)}.")
    title = str(graph.graph.get("name") or _GRAPH) if source == _GRAPH else found.name
    classes = {cell: classes.get(cell, group) for cell, group in found.classes.items()}
    return replace(found, name=title, classes=classes, notes=tuple(notes))


def _graphml(text: str) -> Any:
    import networkx

    if re.search(r"\sdirected\s*=", text):  # NetworkX takes no graph with both kinds of edge.
        root = ElementTree.fromstring(text)
        space = root.tag.removesuffix("graphml")
        about = {"id": _UNDIRECTED, "for": "edge", "attr.name": _UNDIRECTED, "attr.type": "boolean"}
        root.insert(0, ElementTree.Element(f"{space}key", about))
        for graph in root.iter(f"{space}graph"):
            usual = str(graph.get("edgedefault") == "directed").lower()
            graph.set("edgedefault", "directed")
            for edge in graph.iterfind(f"{space}edge"):
                if edge.attrib.pop("directed", usual) not in ("true", "1"):
                    ElementTree.SubElement(edge, f"{space}data", key=_UNDIRECTED).text = "true"
        text = ElementTree.tostring(root, encoding="unicode")
    return networkx.parse_graphml(text, force_multigraph=True)


def _gml(text: str) -> Any:
    import networkx

    def whole(token: re.Match[str]) -> str:
        """NetworkX would read 5e-01 as 5, and take the rest for another attribute."""
        if not (number := token[1]) or re.fullmatch(r"[-+]?\d+", number):
            return token[0]
        return f"{float(number):.17e}".upper()

    text = re.sub(r'"[^"]*"|#.*|(?<![^\s\[\]])([-+]?[.\d][^\s\[\]"#]*)', whole, text)
    # Other programs join two nodes twice, as a synapse and a gap junction do, without saying so.
    if not re.search(r"\bmultigraph\s", text):
        text = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", text, count=1)
    return networkx.parse_gml([line for line in text.splitlines() if line.strip()], label="id")


_PARSERS: dict[str, Any] = {formats.GRAPHML: _graphml, formats.GML: _gml, formats.JSON: json.loads}


def _labels(graph: Any) -> dict[Any, str]:
    """Many programs number the nodes, and keep their names in an attribute."""
    numbered = all(re.fullmatch(r"n?\d+", str(node)) for node in graph)
    attributes = [
        a for a in _LABELS if numbered and any(a in data for data in graph.nodes.values())
    ]
    if not attributes:
        return {node: str(node) for node in graph}
    return {node: str(data.get(attributes[0], "")) for node, data in graph.nodes.items()}


def _from_json(path: Path, parsed: Any, kind: str | None, choices: Choices) -> Connectome:
    if not isinstance(parsed, list) or not all(isinstance(entry, dict) for entry in parsed):
        raise InputError(
            f"{path} is JSON, but not NemaNode's list of connections; save it as GraphML or CSV"
        )
    edges: list[_Edge] = []
    datasets: set[str] = set()
    for number, entry in enumerate(parsed, 1):
        if "typ" in entry:
            entry["typ"] = _NEMANODE_TYPES.get(workbook.text(entry["typ"]), entry["typ"])
        if isinstance(entry.get("syn"), list):  # It has the size of each synapse.
            entry["syn"] = len(entry["syn"])
        if isinstance(by_dataset := entry.get("synapses"), dict):
            datasets |= by_dataset.keys()
            entry["synapses"] = next(iter(by_dataset.values()), 0)
        edges.append((f"entry {number}", entry))
    if len(datasets) > 1:
        raise InputError(
            f"{path} has the counts of several data sets ({printable(some(sorted(datasets)))}); "
            "export one of them"
        )
    return edge_list.read([_sheet(path, "JSON list", edges, kind, choices)], kind)


def _sheet(
    source: Path | str, form: str, edges: Sequence[_Edge], kind: str | None, choices: Choices
) -> Sheet:
    """A column for each attribute."""
    if not edges:
        raise InputError(f"{source} is a {form} without edges; check that it is complete")
    found = {a: _MEANING.get(tables.key(str(a))) for a in {a: 0 for _, data in edges for a in data}}
    meant = list(found.values())
    named = {
        edge_list.MEANING.get(tables.key(str(n))) for pair in choices.columns.items() for n in pair
    }
    given = {*meant, *named, "type" if kind else ""}
    if lacking := [column for column in edge_list.NAMES if column not in given]:
        fix = f", or {KIND_OPTION}" * ("type" in lacking)
        raise InputError(
            f"{source} is a {form} whose edges have no {' or '.join(lacking)}; give each edge "
            f"{_wanted(lacking)}{fix}"
        )
    read = [a for a in found if found[a]][:20] + [a for a in found if not found[a]][:20]
    # An attribute keeps its name where that tells the unit, or which of several is meant.
    header = [
        str(found[a]) if a in ("value", "typ", "syn") and meant.count(found[a]) == 1 else str(a)
        for a in read
    ]
    cells = [
        ["" if data.get(a) is None else workbook.text(data[a]) for a in read] for _, data in edges
    ]
    row_names = ["its attributes", *(name for name, _ in edges)]
    return Sheet(source, cells=[header, *cells], row_names=row_names, choices=choices)


def _wanted(lacking: Iterable[str]) -> str:
    usual = {"type": "a kind (chemical or gap)", "count": "a weight (its number of contacts)"}
    return " and ".join(usual.get(column, f"a {column}") for column in lacking)


def _check_only_gaps(sheet: Sheet, form: str, kind: str | None, undirected: Sequence[bool]) -> None:
    header, *rows = sheet.cells
    places = [i for i, name in enumerate(header) if _MEANING.get(tables.key(name)) == "type"]
    faults = Faults()
    for number, row in enumerate(rows, 2):
        said = tables.key(row[places[0]] if places else kind or "")
        if undirected[number - 2] and (said == "c" or edge_list.ROLE_OF.get(said, GAP) != GAP):
            faults.add(
                f"{sheet.place(number)}: the {form} is undirected, so this synapse has no sender; "
                "make the graph directed"
            )
    faults.refuse_any()
