"""Write notebooks/editions.json, by which a run knows whether it is as shipped.

`make notebooks` and record_release.py both do this. By itself: python scripts/list_editions.py
"""

import json
import zipfile
from pathlib import Path
from typing import Any

from paper_lib import catalog
from paper_lib.command.course import SOLUTION
from paper_lib.files import outputs
from paper_lib.files.resources import EDITIONS, NOTEBOOKS, ROOT
from paper_lib.notebook import editions

RELEASES = ROOT / "tests" / "releases"


def entries(notebook: str, release: str, book: dict[str, Any]) -> dict[str, str]:
    master, student = [], []
    for cell in book["cells"]:
        if cell["cell_type"] == "code":
            master.append("".join(cell["source"]))
            if SOLUTION not in cell["metadata"].get("tags", ()):
                student.append(master[-1])
    return {
        f"{release} master": editions.checksums(notebook, master),
        f"{release} student": editions.checksums(notebook, student),
    }


def listing() -> dict[str, dict[str, str]]:
    """By notebook and edition: first today's twins, and then each release's notebooks."""
    listed = {}
    for name in catalog.MODEL_CHECKS:
        listed[name] = entries(name, editions.CURRENT, catalog.book(NOTEBOOKS / f"{name}.py"))
    for release in sorted(RELEASES.glob("*.zip")):
        with zipfile.ZipFile(release) as archive:
            for member in archive.namelist():
                if member.startswith("notebooks/"):
                    name, book = Path(member).stem, json.loads(archive.read(member))
                    listed[name] |= entries(name, release.stem, book)
    return listed


if __name__ == "__main__":
    outputs.replace(EDITIONS, (json.dumps(listing(), indent=1) + "\n").encode())
