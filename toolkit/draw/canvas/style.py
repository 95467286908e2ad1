"""The one style. Lengths are in points.

Hues are Okabe and Ito's, darkened or tinted so that any two which meet also differ in lightness.
Blue is the LP's side (x, x~ and y) and orange the tree's (z, theta and min-sum).
"""

from contextlib import AbstractContextManager
from typing import NamedTuple

import matplotlib.style

#: The white border of a file. Without it, a figure for a column of 3.3 in fits LaTeX's own 229.5 pt.
MARGIN = 5.0
#: The text width of a one-column paper, less the margins.
PAGE = 6.5 * 72 - 2 * MARGIN
SMALL, NORMAL = 7.0, 8.0
FONTS = ("STIXGeneral", "DejaVu Sans")

INK, MUTED, FAINT = "#1a1a1a", "#636363", "#b4b4b4"
STONE, SHADE, WASH, PAPER = "#cccccc", "#e2e2e2", "#efefef", "#ffffff"
BLUE, BLUE_TINT = "#0a5c96", "#dcecf7"
ORANGE, ORANGE_MID, ORANGE_TINT = "#b34700", "#f0a030", "#fdebd8"
GREEN, GREEN_TINT = "#00684c", "#d7f0e6"
YELLOW, ROSE = "#f3d04e", "#c4629a"


class Pen(NamedTuple):
    """How a line is drawn. `dash` is the length of a dash and of a gap."""

    colour: str = INK
    width: float = 0.6
    dash: tuple[float, float] | None = None


PLAIN, PALE, STRONG = Pen(), Pen(FAINT), Pen(INK, 1.3)
#: The outline of a vertex that has neighbours which are not drawn.
CUT = Pen(INK, 0.7, (1.2, 1.3))
MARKER = Pen(YELLOW, 6.5)


def house_style() -> AbstractContextManager[None]:
    """Matplotlib's settings for building and saving a figure, whatever the user's own are."""
    return matplotlib.style.context(
        [
            "default",
            {
                "font.family": list(FONTS),
                "font.size": NORMAL,
                "mathtext.fontset": "stix",
                "text.hinting": "none",
                "hatch.linewidth": 0.5,
                "svg.hashsalt": "minsum",
                # Publishers refuse the default, Type 3.
                "pdf.fonttype": 42,
            },
        ]
    )
