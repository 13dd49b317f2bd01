"""The package's version, and where its notebooks and data are, in a checkout or installed."""

from pathlib import Path

VERSION = "0.4.0"  # An editable install's metadata would keep the version that it was made at.

_PACKAGE = Path(__file__).resolve().parent.parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

NOTEBOOKS = _ROOT / "notebooks"
GLOSSARY = NOTEBOOKS / "glossary.md"
PUBLISHED = _ROOT / "data" / "published"
ASSUMED = _ROOT / "data" / "assumed"
CONNECTOMES = _ROOT / "data" / "connectomes"
TEMPLATES = _ROOT / "data" / "templates"
RESULTS = _ROOT / "data" / "results"
FIGURES = _ROOT / "figures"  # An installed package has only the scorecards.
JUDGEMENTS = _ROOT / "data" / "scorecard" / "judgements.toml"
