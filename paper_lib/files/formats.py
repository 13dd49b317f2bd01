"""Tell a graph's format from how its file starts, so that it finds its reader."""

import re

GRAPHML, GML, JSON = "GraphML", "GML", "JSON"
_HEAD = 4000  # characters

_GRAPHS = {
    GRAPHML: r"\s*<(?s:.*?)(?<=[<:])graphml\b",
    GML: r"(?:\s*+(?:#.*+|[A-Za-z]++ ++(?:\"[^\"]*+\"|[\d.]++)))*+\s*+graph\s*+\[",
    JSON: r"\s*(?:\[\s*[{\[]|\{\s*[\"}]|\[\s*\]\s*$)",
}


def graph(text: str) -> str:
    """GRAPHML, GML or JSON, or "" for any other text."""
    return next((name for name, start in _GRAPHS.items() if re.match(start, text[:_HEAD])), "")
