"""The phases of one or two weight parameters: min-sum's in colour, and the LP's as hatching."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Polygon, Rectangle

from toolkit.draw.canvas.axes import Chart, chart
from toolkit.draw.canvas.lettering import numeral, width
from toolkit.draw.canvas.page import NATURAL, Page
from toolkit.draw.canvas.style import (
    BLUE,
    BLUE_TINT,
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
from toolkit.support.errors import InputError, OverBudget

if TYPE_CHECKING:
    # Regions need sympy and z3, which no other figure should wait for.
    from toolkit.weights import ParameterSet, Region

_Span = tuple[Fraction, Fraction]
_SUBJECT = "Where min-sum converges, and where the LP has one integral optimum."
_MAX_WEIGHTS, _MAX_FORMULA = 12, 110
_BAR = 0.62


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
    key = [Patch(**phase.look | outlined) for phase in unsaid]
    note = _note(region)
    if any(len(row) > 1 for row in rows):
        note += " A dot has the colour of its own point."
    drawn = chart(page, ax, (250, 50), (width("min-sum") + 6, _overhang(span)), key, (_SUBJECT, note))
    ax, ends = drawn.ax, set[Fraction]()
    for y, phases in enumerate(rows):
        points = set[Fraction]()
        for phase in phases:
            for piece in phase.members.pieces:
                points.update(end for end in (piece.low, piece.high) if span[0] <= end <= span[1])
                _bar(drawn, phase, y, max(piece.low, span[0]), min(piece.high, span[1]), span)
        for point in sorted(points):
            owner = next((phase for phase in phases if phase.members.contains(point)), None)
            if owner and (
                span[0] < point < span[1] or any(p.low == p.high == point for p in owner.members.pieces)
            ):
                look: dict[str, Any] = {
                    "markersize": 4.5 * page.scale,
                    "markeredgewidth": 0.6,
                    "clip_on": False,
                }
                ax.plot(float(point), y, "o", color=INK, markerfacecolor=owner.fill, **look)
        ends |= points
    ax.set_ylim(-0.55, 1.4)
    ax.spines["left"].set_visible(False)
    ax.tick_params(axis="y", length=0)
    drawn.label_ticks("y", (0, 1), ["min-sum", "LP"])
    for tick in _axis(drawn, "x", region.parameters[0], span, ends):
        ax.axvline(float(tick), color=MUTED, linewidth=0.4, linestyle=(0, (1, 3)), zorder=0)
    return ax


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
    left = 17 + max(width(numeral(mark), SMALL) for mark in (*marks[1], *window[1]))
    side = 200 if page.points is None else min(page.room - left, 260)
    drawn = chart(page, ax, (side, 0.85 * side), (left, _overhang(window[0])), key, (_SUBJECT, _note(region)))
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
        _axis(drawn, side_name, name, span, found)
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


def _overhang(span: _Span) -> float:
    return width(numeral(span[1]), SMALL) / 2 + 2


def _axis(drawn: Chart, side: str, name: str, span: _Span, marks: Iterable[Fraction]) -> list[Fraction]:
    """Label an axis with the exact values of its ends and of as many `marks` as fit, the simplest first."""
    ax, ticks = drawn.ax, list[Fraction]()
    length = drawn.width * (1 if side == "x" else ax.bbox.height / ax.bbox.width)

    def reach(value: Fraction) -> float:
        return width(numeral(value), SMALL) / 2 + 2 if side == "x" else 4.5

    for mark in (*span, *sorted(marks, key=lambda value: (value.denominator, value))):
        if all(length * abs(mark - tick) / (span[1] - span[0]) > reach(mark) + reach(tick) for tick in ticks):
            ticks.append(mark)
    ticks.sort()
    drawn.label_ticks(side, map(float, ticks), [numeral(tick) for tick in ticks])
    (ax.set_xlim if side == "x" else ax.set_ylim)(float(span[0]), float(span[1]))
    drawn.write(ax.xaxis.label if side == "x" else ax.yaxis.label, _formula(name))
    return ticks


def _note(region: Region) -> str:
    weights = [_formula(str(weight)) for weight in region.weights[:_MAX_WEIGHTS]]
    note = f"The weights are {', '.join(weights)}" + (
        r", $\ldots$" if len(region.weights) > _MAX_WEIGHTS else "."
    )
    if not (region.fails and region.converges):
        return f"{note} Min-sum {'fails' if region.fails else 'converges'} throughout."
    condition = region.fails.within_domain()
    if len(condition) > _MAX_FORMULA:
        return note
    parts = re.split("( and | or )", condition)
    return (
        f"{note} Min-sum fails exactly for "
        f"{''.join(p if i % 2 else _formula(p) for i, p in enumerate(parts))}."
    )


def _formula(text: str) -> str:
    """A linear expression or condition, as sympy prints it, as mathematics."""

    def name(found: re.Match[str]) -> str:
        return (
            r"\mathit{" + found[0].replace("_", r"\_") + "}"
            if found[0] == "_" or len(found[0]) > 1
            else found[0]
        )

    text = re.sub(r"[^\W\d]\w*", name, text).replace("*", "")
    return "$" + text.replace("<=", r"\leq").replace(">=", r"\geq") + "$"
