"""A sketch on matplotlib axes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from toolkit.draw.canvas import lettering
from toolkit.draw.canvas.latex import WORDS, Words
from toolkit.draw.canvas.page import NATURAL, Composed, Page, Panel
from toolkit.draw.canvas.saving import render, whole_box
from toolkit.draw.canvas.sketch import Box, Line, Sketch, Slot, Text, heading, stacked
from toolkit.draw.canvas.style import MARGIN, PAPER, Pen, house_style
from toolkit.support.errors import InputError

# How far a cubic's handles reach along a quarter circle's tangents.
_KAPPA = 0.5523
# A sketch's layers lie under the zorder 1, so that what a user adds is on top.
_LAYERS = 10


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
        return render(self, "svg").decode()


class _OwnFigure(Figure):
    """A figure with no spare room, which grows on saving to hold a title or whatever else was added."""

    def savefig(self, fname: Any, **options: Any) -> None:  # type: ignore[override]
        # Hinting would make the words wider than they were measured.
        with rc_context({"text.hinting": "none"}):
            if "bbox_inches" not in options:
                options["bbox_inches"] = whole_box(self)
            super().savefig(fname, **options)


def new_axes(width: float, height: float, margins: Sequence[float] = (0, 0, 0, 0)) -> Axes:
    """Axes on a figure of their own, with margins at the left, bottom, right and top."""
    left, bottom, right, top = margins
    figure = _OwnFigure((width / 72, height / 72), facecolor=PAPER)
    place = left / width, bottom / height, 1 - (left + right) / width, 1 - (bottom + top) / height
    return figure.add_axes(_OwnAxes(figure, place))


def paint(sketch: Sketch, ax: Axes | None = None) -> Axes:
    """Draw a sketch over its notes, on `ax` or at its natural size on new axes."""
    return show("", [[Panel(sketch)]], NATURAL, ax)


def show(subject: str, layouts: Iterable[Sequence[Panel]], page: Page, ax: Axes | None) -> Axes:
    """Draw the first of `layouts` that fits the page. The `subject` opens its caption."""
    return _show(page.fit(subject, layouts), page, ax)


def show_steps(subject: str, layouts: Iterable[Sequence[Panel]], page: Page) -> list[Axes]:
    """Draw each panel of the first layout that fits as a figure of its own. All have one size and one top."""
    if page.panel is not None:
        raise InputError("the steps of a proof have no panels to choose from")

    def titled(step: Panel) -> list[Panel]:
        title = heading(step.title, page.room, centred=True)
        return [Panel(stacked([title, step.sketch], 5, centred=True), prose=step.prose)]

    steps, drawn = page.fit_steps(subject, ([titled(step) for step in series] for series in layouts)), []
    extents = [step.sketch.extent for step in steps]
    width, height = max(extent.width for extent in extents), max(extent.height for extent in extents)
    for step, extent in zip(steps, extents, strict=True):
        frame = Sketch([Box(0.5j * height, width, height, None, None)])
        frame.paste(step.sketch, -extent.width / 2)
        drawn.append(_show(step._replace(sketch=frame), page, None))
    return drawn


def _show(whole: Composed, page: Page, ax: Axes | None) -> Axes:
    extent, scaler, margin = whole.sketch.extent, Scaler(whole.sketch), MARGIN / page.scale
    half = (extent.width if page.points is None else page.room) / 2 + margin
    middle = (extent.left + extent.right) / 2
    with house_style():
        if ax is None:
            ax = new_axes(page.points or 2 * half * page.scale, (extent.height + 2 * margin) * page.scale)
        ax.set(xlim=(middle - half, middle + half), ylim=(extent.bottom + margin, extent.top - margin))
        # Switching the axis off would also hide the labels that a user gives it.
        ax.set(aspect="equal", xticks=[], yticks=[], frame_on=False)
        ax.add_artist(scaler)
        for shape in whole.sketch.ordered():
            if isinstance(shape, Text):
                _write(ax, shape, page.lettered(shape.size) / page.scale, scaler)
            elif isinstance(shape, Line) or shape.fill or shape.pen:
                artist = ax.add_artist(_line(shape) if isinstance(shape, Line) else _box(shape))
                artist.set(zorder=shape.layer / _LAYERS, clip_on=False, snap=False, in_layout=False)
                if shape.pen:
                    scaler.sizes.append((artist.set_linewidth, shape.pen.width))  # type: ignore[attr-defined]
    for resize, size in scaler.sizes:
        resize(size * page.scale)
    WORDS[ax] = Words(whole.caption, whole.left_out)
    return ax


def inset(ax: Axes, margins: Sequence[float]) -> Axes | None:
    """Axes in the slot of the sketch on `ax`, less margins at its left, bottom, right and top."""
    slot = next((shape for shape in _scalers(ax)[-1].sketch.shapes if isinstance(shape, Slot)), None)
    if slot is None:
        return None
    (left, bottom, right, top), extent = margins, slot.extent
    corners = (extent.left + left, extent.bottom - bottom), (extent.right - right, extent.top + top)
    return ax.inset_axes(Bbox(ax.transLimits.transform(corners)).bounds)


def follow_scale(ax: Axes, resize: Callable[[float], None], size: float) -> None:
    """Keep one more size in proportion to the sketch on `ax`."""
    _scalers(ax)[-1].sizes.append((resize, size))


def _scalers(ax: Axes) -> list[Scaler]:
    return [artist for artist in ax.artists if isinstance(artist, Scaler)]


def _write(ax: Axes, text: Text, size: float, scaler: Scaler) -> None:
    write = partial(ax.text, color=text.colour, zorder=text.layer / _LAYERS, va="baseline", in_layout=False)
    parts, width = lettering.placed(text.label, size, text.bold)
    left = text.at.real - {"left": 0, "center": 0.5, "right": 1}[text.align] * width
    for x, words, is_verbatim in parts:
        # A label in one part keeps its alignment, which matters in the fonts of a LaTeX document.
        x, align = (text.at.real, text.align) if len(parts) == 1 else (left + x, "left")
        font = lettering.font(size, text.bold)
        artist = write(x, text.baseline, words, ha=align, font=font, parse_math=not is_verbatim)
        scaler.sizes.append((artist.set_fontsize, size))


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
