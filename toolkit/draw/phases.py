"""The phases of one or two weight parameters: min-sum's in colour, and the LP's as hatching."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Polygon, Rectangle

from toolkit.draw.canvas.axes import Chart, chart
from toolkit.draw.canvas.lettering import width
from toolkit.draw.canvas.numerals import Numerals
from toolkit.draw.canvas.page import NATURAL, Page
from toolkit.draw.canvas.style import (
    BLUE,
    BLUE_TINT,
    GREEN,
    GREEN_TINT,
    INK,
    MUTED,
    ORANGE,
    ORANGE_MID,
    PAPER,
    SMALL,
    STONE,
    house_style,
)
from toolkit.draw.parts.conditions import AXIS_DIGITS, describe, formula, of_region
from toolkit.support.errors import InputError, OverBudget

if TYPE_CHECKING:
    # Regions need sympy and z3, which no other figure should wait for.
    from toolkit.weights import ParameterSet, Region

_Span = tuple[Fraction, Fraction]
_SUBJECT = "Where min-sum converges, and where the LP has one integral optimum."
_BAR, _SERIF = 0.62, 3
#: The colour of a phase's single points, by that of its bars.
_SOLID = {GREEN_TINT: GREEN, ORANGE_MID: ORANGE, STONE: MUTED, BLUE_TINT: BLUE, PAPER: BLUE, INK: INK}


class _Phase(NamedTuple):
    """A set of parameters: its `word` in a bar, its `label` in the key, and its look."""

    members: ParameterSet
    word: str
    label: str
    fill: str
    hatch: str | None = None

    @property
    def look(self) -> dict[str, Any]:
        return {
            "facecolor": self.fill,
            "hatch": self.hatch,
            "edgecolor": BLUE,
            "linewidth": 0,
            "label": self.label,
        }


def draw_phases(region: Region, *, ax: Axes | None = None, page: Page = NATURAL) -> Axes:
    """Where min-sum converges, against where the LP's optimum is integral, fractional or not unique.

    Parameters
    ----------
    region : Region
        From `toolkit.weights.region`. One parameter gives two bars, and two give a map.
    ax : matplotlib axes, optional
        By default new ones, on a figure of the right size.
    page : Page
        The width and font size to lay it out for, the one panel to draw, and whether to draw the prose.

    Returns
    -------
    matplotlib axes
        The chart, in the coordinates of the parameters.

    Examples
    --------
    >>> from toolkit import example
    >>> from toolkit.weights import region
    >>> ax = draw_phases(region(example("k23"), "a,a,1,1,1"))
    >>> [text.get_text() for text in ax.get_xticklabels()]
    ['0', '1', '3/2', '2', '3']
    """
    if len(region.parameters) == 2 and region.domain.pieces[0].dimension < 2:
        raise InputError("a map needs two ranges that are not points; write the fixed value into the weights")
    first, second = region.window
    if any(
        max(-low, high) > min(10**100, 10**12 * (high - low)) or high - low < 1e-100
        for low, high in (first, second)
    ):
        raise OverBudget("the range of a parameter is beyond what an axis can show; rescale the weights")
    with house_style():
        if len(region.parameters) == 1:
            return _bars(region, first, ax, page)
        return _map(region, (first, second), ax, page)


def _of_min_sum(region: Region) -> list[_Phase]:
    return [
        _Phase(region.converges, "converges", "min-sum converges", GREEN_TINT),
        _Phase(region.missed, "fails", "min-sum misses a unique integral optimum", ORANGE_MID),
        _Phase(region.fails - region.missed, "fails", "min-sum fails; no unique integral optimum", STONE),
    ]


def _bars(region: Region, span: _Span, ax: Axes | None, page: Page) -> Axes:
    of_lp = [
        _Phase(region.integral, "integral", "one LP optimum, integral", BLUE_TINT),
        _Phase(region.fractional, "fractional", "one LP optimum, fractional", PAPER, "////"),
        _Phase(region.ambiguous, "several", "several LP optima", INK),
    ]
    rows = [[phase for phase in phases if phase.members] for phases in (_of_min_sum(region), of_lp)]
    # A long bar says what it is. Only the two ways to fail share a word.
    unsaid = [
        phase
        for phase in (*rows[1], *rows[0])
        if phase.word == "fails"
        or all(
            min(p.high, span[1]) - max(p.low, span[0]) < (span[1] - span[0]) / 3 for p in phase.members.pieces
        )
    ]
    outlined: dict[str, Any] = {"linewidth": 0.4, "edgecolor": MUTED}
    ends = {
        end
        for phases in rows
        for phase in phases
        for piece in phase.members.pieces
        for end in (piece.low, piece.high)
        if span[0] <= end <= span[1]
    }
    numerals = of_region(region).apart(*ends, *span, most=AXIS_DIGITS)
    sides = width("min-sum") + 6, _overhang(span, numerals)
    length = 250 if page.points is None else page.room - sum(sides)
    if ax is not None:
        length = Chart(ax, page).width
    # A boundary is labelled under the bars, or else over them, or else in the note.
    under = _spaced([*_simplest_first(ends), *span], span, length, numerals)
    over = _spaced(_simplest_first(ends.difference(under)), span, length, numerals)
    note = describe(region, numerals)
    if rest := sorted(ends.difference(under, over)):
        note += f" The ticks with no label are at {', '.join(map(numerals.numeral, rest))}."
    marks = [_marks(phases, ends, span) for phases in rows]
    if any(marks):
        note += " A bracket or a dot includes its point."
    dotted = {phase.label for row in marks for _, phase, sign in row if not sign}
    key = [
        _dot(phase, page)
        if phase.label in dotted and all(piece.low == piece.high for piece in phase.members.pieces)
        else Patch(**phase.look | outlined)
        for phase in unsaid
    ]
    drawn = chart(page, ax, (250, 60 if over else 50), sides, key, (_SUBJECT, note))
    ax = drawn.ax
    for y, phases in enumerate(rows):
        for phase in phases:
            for piece in phase.members.pieces:
                _bar(drawn, phase, y, max(piece.low, span[0]), min(piece.high, span[1]), span)
        for point, phase, sign in marks[y]:
            if sign:
                _bracket(drawn, point, y, sign * _SERIF * (span[1] - span[0]) / Fraction(length))
            else:
                ax.add_line(_dot(phase, page)).set_data([float(point)], [y])
    ax.set_ylim(-0.55, 1.8 if over else 1.4)
    ax.spines["left"].set_visible(False)
    ax.tick_params(axis="y", length=0)
    drawn.label_ticks("y", (0, 1), ["min-sum", "LP"])
    _axis(drawn, "x", region.parameters[0], span, under, ends, numerals)
    for end in over:
        drawn.write(ax.text(float(end), 1.5, "", ha="center"), numerals.numeral(end), SMALL)
    for end in sorted(ends):
        guide = [float(end)] * 2, [-0.55, 1.45 if end in over else 1]
        ax.plot(*guide, color=MUTED, linewidth=0.4, linestyle="-" if end in over else (0, (1, 3)), zorder=0)
    return ax


def _marks(phases: list[_Phase], ends: set[Fraction], span: _Span) -> list[tuple[Fraction, _Phase, int]]:
    """Each boundary with the phase that includes it, and the side on which that goes on: 1, -1 or 0."""
    found = []
    for point, phase in product(sorted(ends), phases):
        if phase.members.contains(point):
            left = any(piece.low < point <= piece.high for piece in phase.members.pieces)
            right = any(piece.low <= point < piece.high for piece in phase.members.pieces)
            if not (left or right) or (left != right and span[0] < point < span[1]):
                found.append((point, phase, right - left))
    return found


def _dot(phase: _Phase, page: Page) -> Line2D:
    """A solid dot. A pale one in a ring would read as a point that is left out."""
    look: dict[str, Any] = {"marker": "o", "markersize": 5 * page.scale, "markeredgewidth": 0, "zorder": 3}
    return Line2D([], [], linestyle="", color=_SOLID[phase.fill], label=phase.label, clip_on=False, **look)


def _bracket(drawn: Chart, point: Fraction, y: int, serif: Fraction) -> None:
    xs, half = [float(x) for x in (point + serif, point, point, point + serif)], _BAR / 2
    pen: dict[str, Any] = {"linewidth": 1.5 * drawn.page.scale, "solid_joinstyle": "miter", "clip_on": False}
    drawn.ax.plot(xs, [y - half, y - half, y + half, y + half], color=INK, **pen)


def _bar(drawn: Chart, phase: _Phase, y: int, low: Fraction, high: Fraction, span: _Span) -> None:
    if low < high:
        place = (float(low), y - _BAR / 2), float(high - low), _BAR
        drawn.ax.add_patch(Rectangle(*place, **phase.look))
        drawn.ax.add_patch(Rectangle(*place, fill=False, edgecolor=INK, linewidth=0.5, clip_on=False))
    if width(phase.word, SMALL) + 9 < drawn.width * (high - low) / (span[1] - span[0]):
        backing = {"facecolor": phase.fill, "linewidth": 0, "pad": 1}
        text = drawn.ax.text(float(low + high) / 2, y, "", ha="center", va="center_baseline", bbox=backing)
        drawn.write(text, phase.word, SMALL, PAPER if phase.fill == INK else INK)


def _map(region: Region, window: tuple[_Span, _Span], ax: Axes | None, page: Page) -> Axes:
    of_lp = [
        _Phase(region.fractional, "", "one LP optimum, fractional", "none", "////"),
        _Phase(region.ambiguous, "", "several LP optima", "none", "xxxx"),
    ]
    phases, (window, marks) = [*_of_min_sum(region), *of_lp], _around_the_corners(region, window)
    shapes = [(phase, piece.corners(window)) for phase in phases for piece in phase.members.pieces]
    areas = [(phase, corners) for phase, corners in shapes if len(corners) > 2]
    ridges = [corners for phase, corners in shapes if phase is of_lp[1] and len(corners) == 1]
    ridges += [(start, end) for start, end, included in region.ambiguous.boundary(window) if included]
    borders = [
        (start, end, fails)
        for start, end, fails in region.fails.boundary(window)
        if not all(
            region.ambiguous.contains(*((p + k * q) / (k + 1) for p, q in zip(start, end, strict=True)))
            for k in (Fraction(1, 9), 1, 9)
        )
    ]
    ridge: dict[str, Any] = {"color": INK, "linewidth": 1.5, "label": "several LP optima"}
    pens: dict[bool, dict[str, Any]] = {
        True: {"color": ORANGE, "linewidth": 1, "label": "border where it fails"},
        False: {
            "color": ORANGE,
            "linewidth": 1,
            "linestyle": (0, (3, 2)),
            "label": "border where it converges",
        },
    }
    key: list[Any] = [Patch(**phase.look) for phase in phases if any(phase is drawn for drawn, _ in areas)]
    key += [Line2D([], [], **ridge)] if ridges else []
    key += [
        Line2D([], [], **pen) for fails, pen in pens.items() if any(border[2] == fails for border in borders)
    ]
    numerals = of_region(region).apart(*marks[0], *marks[1], *window[0], *window[1], most=AXIS_DIGITS)
    left = 17 + max(width(numerals.numeral(mark), SMALL) for mark in (*marks[1], *window[1]))
    side = 200 if page.points is None else min(page.room - left, 260)
    sides, words = (left, _overhang(window[0], numerals)), (_SUBJECT, describe(region, numerals))
    drawn = chart(page, ax, (side, 0.85 * side), sides, key, words)
    ax = drawn.ax
    for phase, corners in areas:
        # An outline in its own colour hides the seams between the pieces of one phase.
        seamless: dict[str, Any] = {} if phase.hatch else {"edgecolor": phase.fill, "linewidth": 0.4}
        ax.add_patch(Polygon([(float(a), float(b)) for a, b in corners], **phase.look | seamless))
    for phase, corners in shapes:
        if len(corners) == 1 and not phase.hatch:
            ax.plot(*map(float, corners[0]), "o", markersize=3, color=ORANGE, markerfacecolor=phase.fill)
    for corners in ridges:
        xs, ys = ([float(value) for value in values] for values in zip(*corners, strict=True))
        ax.plot(xs, ys, marker="o" if len(corners) == 1 else "", markersize=3, zorder=3, **ridge)
    for start, end, fails in borders:
        ax.plot([float(start[0]), float(end[0])], [float(start[1]), float(end[1])], **pens[fails])
    ax.spines[:].set_visible(True)
    for side_name, name, span, found in zip("xy", region.parameters, window, marks, strict=True):
        upright = side_name == "y"
        length = drawn.width * (ax.bbox.height / ax.bbox.width if upright else 1)
        labelled = _spaced([*span, *_simplest_first(found)], span, length, numerals, upright=upright)
        _axis(drawn, side_name, name, span, labelled, found, numerals)
    return ax


def _around_the_corners(
    region: Region, window: tuple[_Span, _Span]
) -> tuple[tuple[_Span, _Span], list[set[Fraction]]]:
    """A window that is drawn in where the domain goes on, and the coordinates of the phases' corners in it.

    The region's own window also shows the corners of the convex pieces, which mean nothing in a picture.
    """
    bounds = [inequality.coefficients for inequality in region.domain.domain]
    # The sides at which the window cuts the domain, as (axis, value).
    cuts = {
        (axis, end)
        for axis in (0, 1)
        for sign, end in zip((1, -1), window[axis], strict=True)
        if not any(sign * bound[axis] > 0 for bound in bounds)
    }
    ends = (
        end for each in (region.fails, region.ambiguous) for *pair, _ in each.boundary(window) for end in pair
    )
    corners = [end for end in ends if cuts.isdisjoint(enumerate(end))]
    spans, marks = [], [{corner[axis] for corner in corners} for axis in (0, 1)]
    for axis, (low, high) in enumerate(window):
        shown = marks[axis] | {end for end in (low, high) if (axis, end) not in cuts}
        if len(shown) > 1:
            size = max(shown) - min(shown)
            margin = size / 3 if size % 3 == 0 else size / 2
            low, high = max(low, min(shown) - margin), min(high, max(shown) + margin)
        spans.append((low, high))
    # A border that only crosses the window has no corner, and must not be lost.
    narrower = spans[0], spans[1]
    kept = all(
        len(each.boundary(narrower)) == len(each.boundary(window))
        for each in (region.fails, region.ambiguous)
    )
    return narrower if kept else window, marks


def _overhang(span: _Span, numerals: Numerals) -> float:
    return width(numerals.numeral(span[1]), SMALL) / 2 + 2


def _simplest_first(values: Iterable[Fraction]) -> list[Fraction]:
    return sorted(values, key=lambda value: (value.denominator, value))


def _spaced(
    marks: Iterable[Fraction], span: _Span, length: float, numerals: Numerals, *, upright: bool = False
) -> list[Fraction]:
    """Those of `marks`, taken in turn, whose labels find room along an axis of this length."""
    ticks = list[Fraction]()

    def reach(value: Fraction) -> float:
        return 4.5 if upright else width(numerals.numeral(value), SMALL) / 2 + 2

    for mark in marks:
        if all(length * abs(mark - tick) / (span[1] - span[0]) > reach(mark) + reach(tick) for tick in ticks):
            ticks.append(mark)
    return sorted(ticks)


def _axis(
    drawn: Chart,
    side: str,
    name: str,
    span: _Span,
    labelled: list[Fraction],
    marks: set[Fraction],
    numerals: Numerals,
) -> None:
    """An axis with a tick at each of `marks`, and a number at each of `labelled`."""
    ax, ticks = drawn.ax, sorted(marks.union(labelled))
    drawn.label_ticks(side, map(float, ticks), [numerals.numeral(t) if t in labelled else "" for t in ticks])
    (ax.set_xlim if side == "x" else ax.set_ylim)(float(span[0]), float(span[1]))
    drawn.write(ax.xaxis.label if side == "x" else ax.yaxis.label, formula(name))
