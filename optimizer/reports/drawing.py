"""The look of a report's plots, and their way into SVG."""

import io
import threading
import warnings
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from optimizer.formats.text import clean_name
from optimizer.reports.document import Plot

INK, MUTED, ACCENT, DANGER, RULE = "#1b2a33", "#566772", "#0b6580", "#b93a0c", "#dbe2e6"
CATEGORIES = ("#0072b2", "#e69f00", "#009e73", "#cc79a7")  # Okabe and Ito's, distinct with any colour blindness
_WIDTH_MM = 174
_MM_PER_INCH = 25.4
_STYLE: Any = {
    "font.family": "DejaVu Sans",
    "font.size": 7.5,
    "svg.fonttype": "none",  # Typst sets the text, in whichever font has its script
    "text.parse_math": False,
    "text.usetex": False,
    "text.color": INK,
    "axes.edgecolor": MUTED,
    "axes.linewidth": 0.6,
    "axes.titlesize": 8,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-9, 9),
    "grid.color": RULE,
    "grid.linewidth": 0.5,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "legend.frameon": False,
}
_DRAWING = threading.Lock()  # Matplotlib's style is one for the whole process


def svg_of(plot: Plot) -> bytes:
    buffer = io.BytesIO()
    with _DRAWING, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure((_WIDTH_MM / _MM_PER_INCH, plot.height_mm / _MM_PER_INCH), layout="constrained")
        plot.draw(figure)
        figure.savefig(buffer, format="svg", dpi=150, metadata={"Date": None})
    return buffer.getvalue()


def label(name: str, longest: int = 30) -> str:
    name = clean_name(name)
    return name if len(name) <= longest else f"{name[: longest - 1]}…"


def with_grid(axes: Axes, x_title: str, y_title: str) -> Axes:
    axes.set(xlabel=x_title, ylabel=y_title)
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    axes.grid(axis="y")
    return axes
