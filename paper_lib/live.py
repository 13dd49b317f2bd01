"""A picture and a caption that follow a set of controls."""

import io
from collections.abc import Callable, Sequence
from html import escape
from itertools import chain

import ipywidgets as widgets
from matplotlib.figure import Figure

from paper_lib import style


def slider(label: str, value: float, low: float, high: float, step: float) -> widgets.FloatSlider:
    """A slider whose range stretches to hold `value`, so that it never alters a parameter."""
    return widgets.FloatSlider(
        value,
        min=min(low, value),
        max=max(high, value),
        step=step,
        description=label,
        continuous_update=False,
    )


def panel(
    rows: Sequence[Sequence[widgets.Widget]], draw: Callable[[], tuple[Figure, str]]
) -> widgets.VBox:
    """Rows of controls above whatever `draw` returns.

    This avoids `interact`, which can hang a headless run, and `Output`, which hides exceptions.
    """
    caption, picture = widgets.HTML(), widgets.Image(layout={"max_width": "100%"})

    def redraw(_: object = None) -> None:
        try:
            fig, text = draw()
            buffer = io.BytesIO()
            style.pixels(fig).save(buffer, "png", compress_level=1)
        except Exception as error:
            # Jupyter sends a callback's traceback to its log, where a reader would not look.
            caption.value = f"<b>Error:</b> {escape(str(error))}"
            raise
        caption.value, picture.value = f"<b>{escape(text)}</b>", buffer.getvalue()

    for control in chain(*rows):
        control.observe(redraw, "value")
    redraw()
    boxes = [widgets.HBox(list(row), layout={"flex_flow": "row wrap"}) for row in rows]
    return widgets.VBox([*boxes, caption, picture])
