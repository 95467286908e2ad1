"""What the charts share: their frame, a key and a note under them, and labels that may hold a name."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation

from toolkit.draw.canvas import lettering
from toolkit.draw.canvas.latex import WORDS, Words
from toolkit.draw.canvas.page import Page
from toolkit.draw.canvas.painting import new_axes
from toolkit.draw.canvas.sketch import LEADING
from toolkit.draw.canvas.style import FONTS, INK, MARGIN, MUTED, NORMAL, SMALL

#: The height of the ticks and the label under a chart.
FOOT = 24
_HANDLE, _KEY_GAP, _KEY_LINE = 1.7 * SMALL, 1.2 * SMALL, 1.7 * SMALL
_LEAST_WIDTH, _LEAST_HEIGHT = 50, 30


class Chart:
    """Axes with a light frame, whose letters have the sizes that the page asks for."""

    def __init__(self, ax: Axes, page: Page) -> None:
        self.ax, self.page = ax, page
        ax.spines[["top", "right"]].set_visible(False)
        ax.spines[:].set(linewidth=0.6 * page.scale, color=INK)
        ticks: dict[str, Any] = {"width": 0.6 * page.scale, "length": 2.5 * page.scale, "pad": 2 * page.scale}
        ax.tick_params(labelsize=page.lettered(SMALL), labelfontfamily=list(FONTS), colors=INK, **ticks)
        ax.xaxis.labelpad = ax.yaxis.labelpad = 3 * page.scale

    @property
    def width(self) -> float:
        """The width inside the frame, in the units of a sketch."""
        return self.ax.bbox.width * 72 / self.ax.figure.dpi / self.page.scale

    def against_time(self, last: int) -> None:
        """Put the iterations up to `last` along the bottom."""
        count = min(self.width / (lettering.width(str(last), SMALL) + 12), 12)
        self.ax.xaxis.set_major_locator(MaxNLocator(max(int(count), 1), integer=True, steps=[1, 2, 5, 10]))
        self.write(self.ax.xaxis.label, "iteration $t$")

    def write(self, text: Text, label: str, size: float = NORMAL, colour: str = INK) -> None:
        """Give a text a label, which may hold names or mathematics but not both."""
        font = lettering.font(self.page.lettered(size))
        text.set(text=lettering.plain(label), fontproperties=font, color=colour, usetex=False)
        text.set_parse_math(not any(is_verbatim for _, is_verbatim in lettering.parts(label)))

    def label_ticks(self, side: str, places: Iterable[float], labels: list[str]) -> None:
        """Put ticks with these labels on the side "x" or "y"."""
        axis = self.ax.xaxis if side == "x" else self.ax.yaxis
        axis.set_ticks(list(places), [lettering.plain(label) for label in labels])
        for text, label in zip(axis.get_ticklabels(), labels, strict=True):
            self.write(text, label, SMALL)

    def count_up(self, first: int, last: int, most: int) -> None:
        """Put about so many whole numbers on the y axis."""
        found = MaxNLocator(most, integer=True).tick_values(0, last)
        ticks = [first, *(int(k) for k in found if first + (last - first) / 12 < k <= last)]
        self.label_ticks("y", ticks, [str(k) for k in ticks])


def chart(
    page: Page,
    ax: Axes | None,
    size: tuple[float, float],
    sides: tuple[float, float],
    key: Sequence[Any],
    words: tuple[str, str],
) -> Chart:
    """A chart on `ax` or on new axes, over its key and its note. The top is left free for a user's title.

    `size` is the frame's natural width and height, `sides` what labels need to its left and right, `key`
    the labelled artists, and `words` the subject that opens the caption and the note that follows it.
    """
    page.require_panel(1)
    (width, height), (left, right), (subject, note), scale = size, sides, words, page.scale
    if ax is not None:
        room, left, right = Chart(ax, page).width, 0, 0
    else:
        room = min(left + width + right, page.room) if page.points is None else page.room
    entries = [lettering.width(artist.get_label(), SMALL) + _HANDLE for artist in key]
    if ax is None and (needed := max(left + _LEAST_WIDTH + right, *entries, 0)) > room:
        raise page.too_narrow(needed)
    rows = next((k for k in range(1, len(key)) if _key_width(entries, k) <= room), len(key))
    under_key = FOOT + rows * _KEY_LINE + 3
    lines = lettering.wrapped(note, room, SMALL) if page.captions else []
    if under_key + len(lines) * SMALL * LEADING + _LEAST_HEIGHT > page.headroom:
        lines = []
    if ax is None:
        bottom = under_key + len(lines) * SMALL * LEADING
        height = max(min(height, page.headroom - bottom - 4), _LEAST_HEIGHT)
        margins = [MARGIN + scale * side for side in (left, bottom, right, 4)]
        ax = new_axes(room * scale + 2 * MARGIN, height * scale + margins[1] + margins[3], margins)
    drawn = Chart(ax, page)

    def below(depth: float) -> Any:
        shift = scale * (right - left) / 2 / 72, -scale * depth / 72
        return ax.transAxes + ScaledTranslation(*shift, ax.figure.dpi_scale_trans)

    if key:
        spacing = {"handlelength": 1.2, "handletextpad": 0.5, "columnspacing": 1.2, "labelspacing": 0.45}
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below(FOOT + 3)}
        look = {
            "prop": lettering.font(page.lettered(SMALL)),
            "frameon": False,
            "borderpad": 0,
            "borderaxespad": 0,
        }
        ax.legend(handles=key, ncols=math.ceil(len(key) / rows), **look, **place, **spacing)  # type: ignore[call-overload]
    for i, line in enumerate(lines):
        text = ax.text(0.5, 0, "", transform=below(under_key + SMALL * (LEADING * i + 1)), ha="center")
        drawn.write(text, line, SMALL, MUTED)
    WORDS[ax] = Words(f"{subject} {note}".strip(), left_out=not lines)
    return drawn


def _key_width(entries: list[float], rows: int) -> float:
    """The width of a legend in so many rows. Matplotlib fills its columns as evenly as it can."""
    columns = np.array_split(entries, math.ceil(len(entries) / rows))
    return sum(max(column) + _KEY_GAP for column in columns) - _KEY_GAP
