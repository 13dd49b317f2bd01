"""Each figure twice: as the notebook shows it, and laid out for a journal's column, for phones."""

import base64
import json
import re
import subprocess
import sys
from html import escape
from pathlib import Path
from typing import Any

from PIL import Image

from paper_lib import catalog
from website import alt_text

FOLDER = "_figures"
PLOT_TAG = "plot:"
COLUMN = 85  # mm
_PIXELS = 720  # twice the width of a phone's text


def plot_name(cell: dict[str, Any]) -> str:
    """The name of a plot from a student's code, which is shown but not saved. Otherwise empty."""
    tags = cell["metadata"].get("tags", ())
    return next((tag.removeprefix(PLOT_TAG) for tag in tags if tag.startswith(PLOT_TAG)), "")


def name_of(cell: dict[str, Any], output: dict[str, Any]) -> str:
    """The name that its cell's tag or `Run` gave a picture. Empty for any other output."""
    data = output.get("data", {})
    if "image/png" not in data:
        return ""
    return plot_name(cell) or "".join(data["text/plain"]).strip("<>").split(": ")[-1]


def draw_narrow(out: Path) -> None:
    """Run the notebooks at that width, and keep the figures that fit it."""
    command = [sys.executable, "-m", "paper_lib", "reproduce", "--out", str(out)]
    command += ["-p", "figure_width", str(COLUMN), "-p", "figure_formats", "png"]
    done = subprocess.run(command, stderr=subprocess.PIPE, encoding="utf-8", check=False)
    if done.returncode:
        sys.exit(done.stderr)
    for executed in out.glob("*/*.ipynb"):
        for name in re.findall(r"(\w+) needs more than", executed.read_text(encoding="utf-8")):
            executed.with_name(f"{name}.png").unlink(missing_ok=True)


def write(notebook: catalog.Notebook, narrow: Path, site: Path) -> dict[str, str]:
    """Put a lesson's figures into the `site`, and return the HTML of each."""
    (folder := site / FOLDER / notebook.name).mkdir(parents=True)
    cells, html = json.loads(notebook.path.read_bytes())["cells"], {}
    shown = [(cell, output) for cell in cells for output in cell.get("outputs", ())]
    for cell, output in shown:
        if not (name := name_of(cell, output)):
            continue
        (wide := folder / f"{name}.png").write_bytes(
            base64.b64decode("".join(output["data"]["image/png"]))
        )
        url, source = f"../{FOLDER}/{notebook.name}/{name}", ""
        small = narrow / catalog.short_name(notebook.name) / f"{name}.png"
        if small.exists() and not getattr(Image.open(small), "is_animated", False):
            size = _shrink(small, folder / f"{name}.narrow.png")
            source = f'<source media="(max-width: 600px)" srcset="{url}.narrow.png" {size}>'
        alt = escape(alt_text.of(notebook.name, name))
        image = f'<img src="{url}.png" alt="{alt}" {_size(Image.open(wide))}>'
        html[name] = f'<a class="enlarge" href="{url}.png"><picture>{source}{image}</picture></a>'
    return html


def _shrink(original: Path, path: Path) -> str:
    image = Image.open(original).convert("RGB")
    image = image.resize((_PIXELS, round(_PIXELS * image.height / image.width)), Image.LANCZOS)
    image.quantize(256, Image.Quantize.MAXCOVERAGE).save(path)
    return _size(image)


def _size(image: Image.Image) -> str:
    return f'width="{image.width}" height="{image.height}"'
