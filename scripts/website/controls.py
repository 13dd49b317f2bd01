"""Controls that need no kernel: every state is drawn beforehand, and the page shows one of them."""

import io
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from html import escape, unescape
from pathlib import Path
from typing import Any

import ipywidgets as widgets
from PIL import Image
from tqdm import tqdm

State = tuple[bytes, str]  # a PNG, and what it shows


@dataclass(frozen=True)
class Control:
    kind: str
    label: str
    choices: Mapping[str, Any]  # each value by its text
    start: int = 0


def box(label: str, ticked: bool = False) -> Control:
    return Control("box", label, {"no": False, "yes": True}, int(ticked))


def menu(label: str, choices: Sequence[str] | Mapping[str, Any]) -> Control:
    by_text = choices if isinstance(choices, Mapping) else {text: text for text in choices}
    return Control("menu", label, by_text)


def slider(label: str, values: Sequence[float], start: float) -> Control:
    choices = {f"{value:g}".replace("-", "−"): value for value in values}
    return Control("slider", label, choices, values.index(start))


@dataclass(frozen=True)
class Explorer:
    prompt: str  # Markdown
    drawn: str  # what the picture is, in words
    controls: Sequence[Control]
    draw: Callable[..., State]  # takes a value for each control


def find(panel: widgets.VBox, description: str, row: str | None = None) -> widgets.Widget:
    """A control of a notebook's widget. `row` is the label of its row, if several share a name."""
    rows = [line.children for line in panel.children[:-2]]
    rows = [cells for cells in rows if row is None or cells[0].value == row]
    (control,) = (cell for cells in rows for cell in cells if cell.description == description)
    return control


def operate(panel: widgets.VBox, *moved: widgets.Widget) -> Callable[..., State]:
    """A `draw` that works a notebook's own widget, so that the two cannot disagree."""

    def draw(*values: Any) -> State:
        for control, value in zip(moved, values, strict=True):
            control.value = value
        caption, picture = (part.value for part in panel.children[-2:])
        text = unescape(caption.removeprefix("<b>").removesuffix("</b>"))
        if text.startswith("Error:"):  # A widget outside a kernel may only log its exception.
            raise RuntimeError(f"the widget failed at {values}: {text}")
        return _with_palette(bytes(picture)), text

    return draw


def _with_palette(png: bytes) -> bytes:
    """The picture in 256 colours, at a third of the size. A page loads all its states at once."""
    full_colour = Image.open(io.BytesIO(png)).convert("RGB")
    buffer = io.BytesIO()
    full_colour.quantize(256, Image.Quantize.MAXCOVERAGE).save(buffer, "png")
    return buffer.getvalue()


def render(explorer: Explorer, folder: Path, url: str) -> str:
    """Write every state's picture to `folder`, which the page knows as `url`. Returns the HTML."""
    folder.mkdir(parents=True)
    controls, figures = explorer.controls, []
    states = _one_move_apart([len(control.choices) for control in controls])
    for state in tqdm(states, folder.name, unit="state", disable=None, leave=False):
        values = ([*c.choices.values()][i] for c, i in zip(controls, state, strict=True))
        png, text = explorer.draw(*values)
        key = "-".join(map(str, state))
        (folder / f"{key}.png").write_bytes(png)
        width, height = Image.open(io.BytesIO(png)).size
        hidden = "" if state == tuple(control.start for control in controls) else " hidden"
        figures.append(
            f'<figure data-state="{key}"{hidden}><img src="{url}/{key}.png" '
            f'width="{width}" height="{height}" '
            f'alt="{escape(explorer.drawn)} {escape(text)}">'
            f"<figcaption>{escape(text)}</figcaption></figure>"
        )
    return (
        '<form class="explorer" autocomplete="off" aria-label="Try it">'
        f'<div class="controls">{"".join(map(_field, controls))}</div>'
        f'<div aria-live="polite">{"".join(figures)}</div></form>'
    )


def _one_move_apart(sizes: Sequence[int]) -> list[tuple[int, ...]]:
    """Every state, in an order that moves one control at a time. A widget redraws at each move."""
    states: list[tuple[int, ...]] = [()]
    for size in sizes:
        sweeps = range(size), range(size)[::-1]
        states = [(*state, i) for n, state in enumerate(states) for i in sweeps[n % 2]]
    return states


def _field(control: Control) -> str:
    label, texts = escape(control.label), [escape(text) for text in control.choices]
    if control.kind == "box":
        return f'<label><input type="checkbox"{" checked" * control.start}> {label}</label>'
    if control.kind == "menu":
        options = "".join(f"<option>{text}</option>" for text in texts)
        return f"<label>{label} <select>{options}</select></label>"
    return (
        f'<label>{label} <input type="range" max="{len(texts) - 1}" value="{control.start}" '
        f'data-texts="{"|".join(texts)}"> <span>{texts[control.start]}</span></label>'
    )
