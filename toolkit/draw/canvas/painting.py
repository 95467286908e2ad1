"""A sketch on matplotlib axes."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from toolkit.draw.canvas import lettering
from toolkit.draw.canvas.sketch import Box, Line, Sketch, Text
from toolkit.draw.canvas.style import PAPER, Pen, house_style

MARGIN = 3.0
# How far a cubic's handles reach along a quarter circle's tangents.
_KAPPA = 0.5523


class Scaler(Artist):
    """Keeps letters and line widths in proportion to the drawing, whatever the size of its axes."""

    def __init__(self, sketch: Sketch) -> None:
        super().__init__()
        self.sketch = sketch
        self.sizes: list[tuple[Callable[[float], None], float]] = []
        self.set(zorder=-1, in_layout=False)

    def draw(self, renderer: Any) -> None:
        assert self.axes
        (start, _), (end, _) = self.axes.transData.transform([(0, 0), (1, 0)])
        scale = round((end - start) / renderer.points_to_pixels(1), 6)
        for resize, size in self.sizes:
            resize(size * scale)


class _OwnAxes(Axes):
    """Axes on a figure that pyplot does not know, and that a notebook would otherwise not show."""

    def _repr_svg_(self) -> str:
        from toolkit.draw.canvas.saving import render  # It imports this module.

        return render(self, "svg").decode()


def new_axes(width: float, height: float, margins: tuple[float, float, float, float] = (0, 0, 0, 0)) -> Axes:
    """Axes on a figure of their own, with margins at the left, bottom, right and top."""
    left, bottom, right, top = margins
    figure = Figure((width / 72, height / 72), facecolor=PAPER)
    place = left / width, bottom / height, 1 - (left + right) / width, 1 - (bottom + top) / height
    return figure.add_axes(_OwnAxes(figure, place))


def paint(sketch: Sketch, ax: Axes | None = None) -> Axes:
    """Draw a sketch on `ax`, or at its natural size on new axes."""
    extent, scaler = sketch.extent, Scaler(sketch)
    with house_style():
        if ax is None:
            ax = new_axes(extent.width + 2 * MARGIN, extent.height + 2 * MARGIN)
        ax.set_xlim(extent.left - MARGIN, extent.right + MARGIN)
        ax.set_ylim(extent.bottom + MARGIN, extent.top - MARGIN)
        ax.set_aspect("equal")
        ax.set_axis_off()
        ax.add_artist(scaler)
        for shape in sketch.ordered():
            if isinstance(shape, Text):
                _write(ax, shape, scaler)
            elif isinstance(shape, Line) or shape.fill or shape.pen:
                artist = ax.add_artist(_line(shape) if isinstance(shape, Line) else _box(shape))
                artist.set(zorder=shape.layer, clip_on=False, snap=False)
                if shape.pen:
                    scaler.sizes.append((artist.set_linewidth, shape.pen.width))  # type: ignore[attr-defined]
    return ax


def sketch_on(ax: Axes) -> Sketch | None:
    """The sketch that was painted on `ax`; None if there is a chart."""
    return None if ax.child_axes else next((scaler.sketch for scaler in _scalers(ax)), None)


def follow_scale(ax: Axes, resize: Callable[[float], None], size: float) -> None:
    """Keep one more size in proportion to the sketch on `ax`."""
    _scalers(ax)[-1].sizes.append((resize, size))


def _scalers(ax: Axes) -> list[Scaler]:
    return [artist for artist in ax.artists if isinstance(artist, Scaler)]


def _write(ax: Axes, text: Text, scaler: Scaler) -> None:
    write = partial(ax.text, color=text.colour, zorder=text.layer, va="baseline", ha="left")
    for x, words, is_verbatim in lettering.placed(text.label, text.size, text.bold)[0]:
        font = lettering.font(text.size, text.bold)
        artist = write(text.extent.left + x, text.baseline, words, font=font, parse_math=not is_verbatim)
        scaler.sizes.append((artist.set_fontsize, text.size))


def _dashes(pen: Pen) -> Any:
    return (0, [length / pen.width for length in pen.dash]) if pen.dash else "solid"


def _line(line: Line) -> Line2D:
    xs, ys, pen = [p.real for p in line.points], [p.imag for p in line.points], line.pen
    return Line2D(
        xs, ys, color=pen.colour, linewidth=pen.width, linestyle=_dashes(pen), solid_capstyle="round"
    )


def _box(box: Box) -> PathPatch:
    (left, top, right, bottom), (west, east) = box.extent, box.radii
    points, codes = list[complex](), []
    for corner, arriving, radius in (
        (complex(left, top), -1j, west),
        (complex(right, top), 1, east),
        (complex(right, bottom), 1j, east),
        (complex(left, bottom), -1, west),
    ):
        before, after = -arriving * radius, arriving * 1j * radius
        if not points or abs(points[-1] - corner - before) > 1e-6:
            codes.append(Path.LINETO if points else Path.MOVETO)
            points.append(corner + before)
        if radius:
            points += [corner + before * (1 - _KAPPA), corner + after * (1 - _KAPPA), corner + after]
            codes += [Path.CURVE4] * 3
    path = Path([(p.real, p.imag) for p in (*points, points[0])], [*codes, Path.CLOSEPOLY])
    pen = box.pen or Pen("none", 0)
    return PathPatch(
        path, facecolor=box.fill or "none", edgecolor=pen.colour, linewidth=pen.width, linestyle=_dashes(pen)
    )
