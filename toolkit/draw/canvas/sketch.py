"""A drawing as a list of shapes, from which both matplotlib and TikZ work.

A position is a complex number in points, with the imaginary axis pointing down the page.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal, NamedTuple

from matplotlib.path import Path
from matplotlib.transforms import Bbox

from toolkit.draw.canvas import lettering
from toolkit.draw.canvas.style import INK, NORMAL, PAPER, PLAIN, SMALL, Pen

BACKGROUND, HIGHLIGHT, EDGES, HALO, NODES, LABELS = range(6)
LEADING = 1.3

Align = Literal["left", "center", "right"]


class Extent(NamedTuple):
    """A bounding rectangle."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def meets(self, other: Extent) -> bool:
        """Whether the two overlap."""
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


def around(at: complex, width: float, height: float) -> Extent:
    return Extent(at.real - width / 2, at.imag - height / 2, at.real + width / 2, at.imag + height / 2)


@dataclass(frozen=True)
class Box:
    """A rectangle centred `at`, whose left and right corners are rounded by `radii`."""

    at: complex
    width: float
    height: float
    fill: str | None = PAPER
    pen: Pen | None = PLAIN
    radii: tuple[float, float] = (0, 0)
    layer: int = NODES

    @property
    def extent(self) -> Extent:
        return around(self.at, self.width, self.height)


@dataclass(frozen=True)
class Slot(Box):
    """The room that is kept for a chart."""


@dataclass(frozen=True)
class Line:
    """A line that starts `at` and passes through `at + offset` for each of `offsets`."""

    at: complex
    offsets: tuple[complex, ...]
    pen: Pen = PLAIN
    layer: int = EDGES

    @property
    def points(self) -> list[complex]:
        return [self.at, *(self.at + offset for offset in self.offsets)]

    @property
    def extent(self) -> Extent:
        xs, ys, pad = [p.real for p in self.points], [p.imag for p in self.points], self.pen.width / 2
        return Extent(min(xs) - pad, min(ys) - pad, max(xs) + pad, max(ys) + pad)


@dataclass(frozen=True)
class Text:
    """One line of a label, centred vertically on `at`."""

    at: complex
    label: str
    size: float = NORMAL
    colour: str = INK
    align: Align = "center"
    bold: bool = False
    layer: int = LABELS

    @property
    def baseline(self) -> float:
        return self.at.imag + 0.33 * self.size

    @property
    def extent(self) -> Extent:
        width = lettering.width(self.label, self.size, self.bold)
        return around(
            self.at + {"left": 0.5, "center": 0, "right": -0.5}[self.align] * width, width, self.size
        )


Shape = Box | Line | Text


@dataclass
class Sketch:
    """Shapes, drawn layer by layer and within a layer in order.

    The `notes` are its small print: what the marks mean, what was cut, and the key to its names.
    """

    shapes: list[Shape] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def add(self, *shapes: Shape) -> Sketch:
        self.shapes += shapes
        return self

    def ordered(self) -> list[Shape]:
        return sorted(self.shapes, key=lambda shape: shape.layer)

    @property
    def extent(self) -> Extent:
        if not self.shapes:
            return Extent(0, 0, 0, 0)
        lefts, tops, rights, bottoms = zip(*(shape.extent for shape in self.shapes), strict=True)
        return Extent(min(lefts), min(tops), max(rights), max(bottoms))

    def paste(self, other: Sketch, corner: complex) -> None:
        """Add another sketch, with its top left at `corner`."""
        extent = other.extent
        shift = corner - complex(extent.left, extent.top)
        self.shapes += [replace(shape, at=shape.at + shift) for shape in other.shapes]
        self.notes += other.notes

    def line(self, *points: complex, pen: Pen = PLAIN, layer: int = EDGES) -> None:
        self.add(Line(points[0], tuple(p - points[0] for p in points[1:]), pen, layer))

    def arrow(self, *points: complex, pen: Pen = PLAIN) -> None:
        tip, back = points[-1], 4 * unit(points[-2] - points[-1])
        self.line(*points, pen=pen)
        self.line(tip + back * (1 + 0.45j), tip, tip + back * (1 - 0.45j), pen=pen._replace(dash=None))

    def node(
        self,
        at: complex,
        label: str = "",
        *,
        square: bool = False,
        size: float = 13,
        fill: str = PAPER,
        pen: Pen = PLAIN,
        colour: str = INK,
    ) -> Box:
        """A circle or a square, widened if its label needs it."""
        radius = 0 if square else size / 2
        box = Box(at, node_width(label, size), size, fill, pen, (radius, radius))
        self.add(box, *([Text(at, label, _letters(size), colour)] if label else []))
        return box

    def label_near(
        self,
        at: complex,
        label: str,
        towards: complex,
        *,
        turn: bool = True,
        size: float = NORMAL,
        colour: str = INK,
    ) -> None:
        """Put a label, of one or more lines, in the nearest free place, by preference `towards`."""
        lines = label.split("\n")
        width, height = max(lettering.width(line, size) for line in lines), size * LEADING * len(lines)
        taken = [(shape.extent, shape) for shape in self.shapes]
        angles = sorted(range(-7, 9), key=abs) if turn else [0]
        tries = ((distance, k) for distance in range(3, 600, 2) for k in angles)
        for distance, k in sorted(tries, key=lambda pair: pair[0] + 1.2 * abs(pair[1])):
            way = unit(towards) * cmath.rect(1, k * math.pi / 8)
            reach = min(width / 2 / max(abs(way.real), 1e-9), height / 2 / max(abs(way.imag), 1e-9))
            centre = at + way * (distance + reach)
            room = around(centre, width + 3, height + 1)
            if not any(extent.meets(room) and _touches(shape, room) for extent, shape in taken):
                break
        for i, line in enumerate(lines):
            self.add(Text(centre + 1j * size * LEADING * (i - (len(lines) - 1) / 2), line, size, colour))


def node_width(label: str, size: float = 13) -> float:
    """The width that `Sketch.node` gives a node."""
    return max(size, lettering.width(label, _letters(size)) + 4.5)


def _letters(size: float) -> float:
    return NORMAL if size >= 12 else SMALL


def unit(direction: complex) -> complex:
    """A direction with length 1; no direction is taken as up."""
    return direction / abs(direction) if abs(direction) > 1e-9 else -1j


def _touches(shape: Shape, room: Extent) -> bool:
    if not isinstance(shape, Line):
        return True
    padded = Bbox.from_extents(*room).padded(shape.pen.width / 2)
    segments = (Path([(a.real, a.imag), (b.real, b.imag)]) for a, b in pairwise(shape.points))
    return any(segment.intersects_bbox(padded, filled=False) for segment in segments)


def paragraph(label: str, room: float, size: float = NORMAL, colour: str = INK) -> Sketch:
    """A label broken into lines."""
    lines = lettering.wrapped(label, room, size)
    return Sketch([Text(1j * i * size * LEADING, line, size, colour, "left") for i, line in enumerate(lines)])


def heading(label: str, room: float, *, centred: bool = False) -> Sketch:
    """The title of a panel."""
    lines = lettering.wrapped(label, room, NORMAL, bold=True)
    align: Align = "center" if centred else "left"
    return Sketch(
        [Text(1j * i * NORMAL * LEADING, line, align=align, bold=True) for i, line in enumerate(lines)]
    )


def stacked(sketches: Iterable[Sketch], gap: float = 6, *, centred: bool = False) -> Sketch:
    """Sketches one under another."""
    whole, y = Sketch(), 0.0
    for sketch in sketches:
        if sketch.shapes:
            extent = sketch.extent
            whole.paste(sketch, complex(-extent.width / 2 if centred else 0, y))
            y += extent.height + gap
    return whole


def beside(sketches: Iterable[Sketch], gap: float = 16, *, centred: bool = False) -> Sketch:
    """Sketches from left to right."""
    whole, x = Sketch(), 0.0
    for sketch in sketches:
        extent = sketch.extent
        whole.paste(sketch, complex(x, -extent.height / 2 if centred else 0))
        x += extent.width + gap
    return whole


def spanning(sketch: Sketch, width: float) -> Sketch:
    """A sketch, centred in an invisible frame that is at least `width` wide."""
    extent = sketch.extent
    centre = complex(extent.left + extent.right, extent.top + extent.bottom) / 2
    return Sketch([*sketch.shapes, Box(centre, width, 0, None, None)], list(sketch.notes))


def legend(entries: Sequence[tuple[Sketch, str]], room: float, gap: float = 12) -> Sketch:
    """Samples with their meanings, in as many lines as it takes."""
    rows: list[list[Sketch]] = []
    used = math.inf
    for sample, meaning in entries:
        words = paragraph(meaning, room - sample.extent.width - 3.5, SMALL)
        entry = beside([sample, words], 3.5, centred=True) if sample.shapes else words
        if (used := used + gap + entry.extent.width) > room:
            rows.append([])
            used = entry.extent.width
        rows[-1].append(entry)
    return stacked((beside(row, gap, centred=True) for row in rows), 3)


def stroke(*pens: Pen) -> Sketch:
    """A sample of a line, for a legend."""
    sample = Sketch()
    for pen in pens:
        sample.line(0, 14, pen=pen)
    return sample


def with_notes(sketch: Sketch, *notes: str) -> Sketch:
    """A sketch with more small print."""
    return Sketch(sketch.shapes, [*sketch.notes, *filter(None, notes)])
