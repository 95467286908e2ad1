"""What the charts share: their frame, and labels that may hold a name."""

from collections.abc import Iterable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator

from toolkit.draw.canvas import lettering
from toolkit.draw.canvas.style import FONTS, INK, NORMAL, SMALL


def against_time(ax: Axes) -> None:
    """A light frame, with the iterations along the bottom."""
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[:].set(linewidth=0.6, color=INK)
    ax.tick_params(labelsize=SMALL, labelfontfamily=list(FONTS), width=0.6, length=2.5, pad=2, colors=INK)
    ax.xaxis.set_major_locator(MaxNLocator(12, integer=True, steps=[1, 2, 5, 10]))
    write(ax.xaxis.label, "iteration $t$")
    ax.xaxis.labelpad = ax.yaxis.labelpad = 3


def write(text: Text, label: str, size: float = NORMAL) -> None:
    """Give a text a label, which may hold names or mathematics but not both."""
    parts = list(lettering.parts(label))
    text.set(
        text="".join(part for part, _ in parts), fontproperties=lettering.font(size), color=INK, usetex=False
    )
    text.set_parse_math(not any(is_verbatim for _, is_verbatim in parts))


def label_rows(ax: Axes, places: Iterable[float], labels: list[str]) -> None:
    """Put ticks with these labels on the y axis."""
    ax.set_yticks(list(places), ["".join(part for part, _ in lettering.parts(label)) for label in labels])
    for text, label in zip(ax.get_yticklabels(), labels, strict=True):
        write(text, label, SMALL)


def key_above(ax: Axes, handles: list[Any], columns: int) -> None:
    """A legend over the chart, where it hides nothing."""
    spacing = {"handlelength": 1.2, "handletextpad": 0.5, "columnspacing": 1.2, "borderpad": 0}
    place = {"loc": "lower left", "bbox_to_anchor": (0, 1), "ncols": columns}
    ax.legend(handles=handles, prop=lettering.font(SMALL), frameon=False, **place, **spacing)  # type: ignore[call-overload]
