"""One look for every figure. The colours are from Okabe and Ito's colour-blind safe set."""

import io
from collections.abc import Iterable

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.rcsetup import cycler
from PIL import Image

EXCITATORY = "#D55E00"
INHIBITORY = "#0072B2"
GAP = "#009E73"
STRONG_INPUT = "#E69F00"
MEASURED = "#222222"  # also for a published value
MODEL = "#B5568B"
MUTED = "#8A8A8A"
FAINT = "#E4E4E4"
# For lines that have nothing to do with signs.
SERIES = (MODEL, MEASURED, STRONG_INPUT, GAP, "#56B4E9", MUTED)
DASHES = ("-", "--", ":", "-.")
ED_COLOURS = "viridis_r"
SIGN_COLOURS = ListedColormap([INHIBITORY, EXCITATORY])


def use() -> None:
    mpl.rcParams.update(
        {
            "font.size": 12,
            "axes.titlesize": 13,
            "axes.titlelocation": "left",
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.prop_cycle": cycler("color", SERIES),
            "lines.linewidth": 2,
            "legend.frameon": False,
            "legend.fontsize": 11,
            "pdf.fonttype": 42,
        }
    )


def figure(width: float, height: float) -> Figure:
    """A figure that pyplot does not track, so it never shows twice and needs no closing."""
    return Figure((width, height), dpi=110, layout="constrained", facecolor="white")


def sign_colour(sign: float) -> str:
    return EXCITATORY if sign > 0 else INHIBITORY


def sign_handles() -> list[Patch]:
    return [
        Patch(fc=INHIBITORY, label="inhibitory (−)"),
        Patch(fc=EXCITATORY, label="excitatory (+)"),
    ]


def draw_signs(ax: Axes, signs: np.ndarray, marker_size: float = 9) -> None:
    """A matrix of ±1 as tiles at whole coordinates, marked so that they read without colour."""
    rows, columns = map(np.arange, signs.shape)
    ax.pcolormesh(columns, rows, signs, cmap=SIGN_COLOURS, vmin=-1, vmax=1, ec="white")
    for sign, marker in ((1, "+"), (-1, "_")):
        ax.plot(*np.nonzero(np.equal(signs.T, sign)), marker, c="white", ms=marker_size, mew=1.5)


def star(ax: Axes, x: float, y: float, label: str) -> Line2D:
    """Mark the best point of a map."""
    return ax.plot(x, y, "*", ms=18, mfc="white", mec="black", clip_on=False, label=label)[0]


def pixels(fig: Figure) -> Image.Image:
    """Draw a figure once, and fix its layout. `savefig` would draw it twice each time."""
    canvas = fig.canvas if isinstance(fig.canvas, FigureCanvasAgg) else FigureCanvasAgg(fig)
    canvas.draw()
    fig.set_layout_engine("none")
    fig.set_layout_engine(None)  # "none" leaves a placeholder that still costs a draw.
    return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def png(fig: Figure) -> bytes:
    """A palette PNG, about a third the size of a full-colour one."""
    buffer = io.BytesIO()
    pixels(fig).quantize(256, Image.Quantize.MAXCOVERAGE).save(buffer, "png", optimize=True)
    return buffer.getvalue()


def animated_png(frames: Iterable[Image.Image], milliseconds: int = 120) -> bytes:
    """It loops in a browser, and shows its first frame elsewhere."""
    first, *rest = frames
    first, buffer = first.quantize(128, Image.Quantize.MAXCOVERAGE), io.BytesIO()
    rest = [frame.quantize(palette=first, dither=Image.Dither.NONE) for frame in rest]
    first.save(buffer, "png", save_all=True, append_images=rest, duration=milliseconds)
    return buffer.getvalue()


def pdf(fig: Figure) -> bytes:
    """A PDF with no date in it, so that an unchanged figure is an unchanged file."""
    buffer = io.BytesIO()
    fig.savefig(buffer, format="pdf", metadata={"CreationDate": None})
    return buffer.getvalue()
