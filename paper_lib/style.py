"""One look for every figure. The colours are from Okabe and Ito's colour-blind safe set."""

import io

import matplotlib as mpl
from matplotlib.figure import Figure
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


def use() -> None:
    mpl.rcParams.update(
        {
            "font.size": 12,
            "axes.titlesize": 13,
            "axes.titlelocation": "left",
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.prop_cycle": mpl.cycler(color=SERIES),
            "lines.linewidth": 2,
            "legend.frameon": False,
            "legend.fontsize": 11,
            "pdf.fonttype": 42,
        }
    )


def figure(width: float, height: float) -> Figure:
    """A figure that pyplot does not track, so it never shows twice and needs no closing."""
    return Figure((width, height), dpi=100, layout="constrained", facecolor="white")


def sign_colour(sign: float) -> str:
    return EXCITATORY if sign > 0 else INHIBITORY


def png(fig: Figure) -> bytes:
    """A palette PNG, about a third the size of a full-colour one."""
    full, small = io.BytesIO(), io.BytesIO()
    fig.savefig(full, format="png", dpi=110, pil_kwargs={"compress_level": 0})
    image = Image.open(full).convert("RGB")
    image.quantize(256, Image.Quantize.MAXCOVERAGE).save(small, "png", optimize=True)
    return small.getvalue()


def pdf(fig: Figure) -> bytes:
    """A PDF with no date in it, so that an unchanged figure is an unchanged file."""
    buffer = io.BytesIO()
    fig.savefig(buffer, format="pdf", metadata={"CreationDate": None})
    return buffer.getvalue()
