"""Each figure in words, for a reader who cannot see it."""

import tomllib
from pathlib import Path

FILE = Path(__file__).resolve().parents[2] / "docs" / "site" / "alt_texts.toml"


def of(notebook: str, figure: str) -> str:
    """A new figure goes by its name, so that the site still builds. A test asks for its text."""
    return tomllib.loads(FILE.read_text(encoding="utf-8")).get(notebook, {}).get(figure, figure)
