"""Tell a file's format from how it starts, so that it finds its reader or is refused by name."""

import re
from pathlib import Path

GRAPHML, GML, JSON = "GraphML", "GML", "JSON"
_HEAD = 4000  # characters

_GRAPHS = {
    GRAPHML: r"\s*<(?s:.*?)(?<=[<:])graphml\b",
    GML: r"(?:\s*+(?:#.*+|[A-Za-z]++ ++(?:\"[^\"]*+\"|[\d.]++)))*+\s*+graph\s*+\[",
    JSON: r"\s*(?:\[\s*[{\[]|\{\s*[\"}]|\[\s*\]\s*$)",
}
# Formats that we do not read: how each starts, and its usual endings.
_OTHERS = {
    "a PDF file": (r"%PDF", "pdf"),
    "a MATLAB file": (r"MATLAB \d", "mat"),
    "an HDF5 file": (r".HDF", "h5 hdf5 nwb"),
    "a NumPy file": (r".NUMPY", "npy npz"),
    "a Parquet file": (r"PAR1", "parquet"),
    "an Arrow file": (r"ARROW1", "feather arrow"),
    "an SQLite database": (r"SQLite format", "sqlite db"),
    "a Python pickle": (r"\x80[\x02-\x05]", "pkl pickle gpickle"),
    "an R data file": (r"RD[AX]\d", "rds rda rdata"),
    "a gzip archive": (r"\x1f\x8b", "gz tgz"),
    "a bzip2, xz, 7z or RAR archive": (r"BZh\d|.7zXZ|7z\xbc|Rar!", "bz2 xz 7z rar"),
    "an image": (r".PNG|\xff\xd8\xff|GIF8|II\*\0", "png jpg jpeg gif tif tiff"),
    "a Word or RTF document": (r"\{\\rtf|PK(?s:.*)word/", "doc docx rtf odt"),
    "an Apple Numbers file": (r"PK(?s:.*)\.iwa", "numbers"),
    "a GraphPad Prism file": (r"(?s:.*)<GraphPadPrism", "pzf pzfx prism"),
    "a GEXF graph": (r"(?s:.*)<gexf", "gexf"),
    "a NeuroML file": (r"(?s:.*)<neuroml", "nml"),
    "an HTML page": (r"(?is:.*<(?:html|table))", "html htm"),
    "an XML file": (r"\s*<[?\w]", "xml xgmml"),
    "a Graphviz DOT graph": (r"\s*(?:strict )?(?:di)?graph\b[^{\n]*\s*\{", "dot gv"),
    "a Pajek network": (r"(?i:\s*\*(?:vertices|network))", "net paj"),
    "a Matrix Market file": (r"%%MatrixMarket", "mtx"),
    "a Cytoscape file": (r"(?!)", "sif cys cx"),
    "a LaTeX table": (r"(?s:.*)\\begin\{tab", "tex"),
    "a YAML file": (r"%YAML|---\s", "yaml yml"),
    "a zip archive": (r"PK\x03\x04(?!(?s:.*)(?:xl/|Content_Types))", "zip"),
}


def graph(text: str) -> str:
    """GRAPHML, GML or JSON, or "" for any other text."""
    return next((name for name, start in _GRAPHS.items() if re.match(start, text[:_HEAD])), "")


def other(path: Path, content: bytes) -> str:
    """What a file seems to be that held no table, or "" if nothing tells."""
    head, ending = content[:_HEAD].decode("latin-1"), path.suffix.lower()[1:]
    by_start = [name for name, (start, _) in _OTHERS.items() if re.match(start, head)]
    by_ending = [name for name, (_, endings) in _OTHERS.items() if ending in endings.split()]
    # A zip or XML file is usually something more particular, which only its ending shows.
    return next(iter(by_ending if by_start and by_ending else by_start + by_ending), "")
