"""Theorem 17: the skinny path, and the real iteration against the bound."""

import math
from bisect import bisect_left
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from toolkit.draw.canvas.axes import FOOT, Chart
from toolkit.draw.canvas.lettering import width
from toolkit.draw.canvas.numerals import equals, of_weights
from toolkit.draw.canvas.page import NATURAL, SLIDE, Page, Panel
from toolkit.draw.canvas.painting import follow_scale, inset, show, show_steps
from toolkit.draw.canvas.sketch import Sketch, Slot
from toolkit.draw.canvas.style import BLUE, BLUE_TINT, NORMAL, ORANGE, ORANGE_TINT, SMALL, house_style
from toolkit.draw.parts.captions import theta_gains, y_loses
from toolkit.draw.parts.path import iterations, path_sketch
from toolkit.draw.parts.stage import Stage
from toolkit.lp import Optimum
from toolkit.lp.margins.least_ratio import iteration_bound
from toolkit.minsum import Trace
from toolkit.support.errors import InputError, OverBudget
from toolkit.support.rationals import Extended
from toolkit.trees import Hybrids, SharedHybrids

_LEFT, _TOP = 26, 14
# The time axis is in floats.
_MAX_TIME = 10**100


class _Course(NamedTuple):
    """The number of `wrong` estimates at the iterations `ts`, and the t from which it is 0 for ever."""

    ts: list[int]
    wrong: list[int]
    right_from: int | None


def draw_convergence(
    trace: Trace,
    optimum: Optimum,
    c: Extended,
    hybrids: Hybrids | SharedHybrids | None = None,
    *,
    ax: Axes | None = None,
    page: Page = NATURAL,
) -> Axes:
    """The number of wrong estimates at each t against Theorem 17's bound.

    Parameters
    ----------
    trace : Trace
    optimum : Optimum
    c : Fraction
        The margin c(P, w).
    hybrids : Hybrids or SharedHybrids, optional
        From a run of that theorem's proof. Its skinny path is then panel (a), and the chart (b).
    ax : matplotlib axes, optional
        By default new ones, on a figure of the right size.
    page : Page
        The width and font size to lay it out for, the one panel to draw, and whether to draw the prose.

    Returns
    -------
    matplotlib axes
        The chart is ``ax.child_axes[0]``.

    Examples
    --------
    >>> from proofs_check.statements import Case
    >>> from toolkit import example
    >>> case = Case(example("four-cycle"))
    >>> draw_convergence(case.trace, case.lp, case.c).child_axes[0].texts[0].get_text()
    'right from $t = 7$'
    """
    if trace.program != optimum.program:
        raise InputError("the trace and the optimum belong to different programs")
    if not c > 0:
        raise InputError("the LP has several optima, so c is 0 and Theorem 17 gives no bound")
    bound, course = iteration_bound(trace.program, c), _course(trace, optimum)
    if bound > _MAX_TIME or trace.last > _MAX_TIME:
        raise OverBudget("Theorem 17's bound is beyond any time axis; draw the kind oscillation")
    path = [_path_panel(hybrids, c, page)._replace(alone=True)] if hybrids else []
    room = page.room if page.points else max([300, *(panel.sketch.extent.width for panel in path)])
    if course.right_from is not None:
        outcome = f"right from $t{equals(course.right_from)}$"
    else:
        outcome = "never right for good" if trace.covers_every_t else "not settled"
    promise = rf"promised for $t > w_{{\max}}/c + 1/2{of_weights(trace.program).equals(bound)}$"
    one_line = width(outcome) + width(promise) + 12 < room - _LEFT
    top = _TOP if one_line else _TOP + 11

    def panels(height: float) -> list[Panel]:
        slot = Slot(0, max(room, width(promise) + 4), top + height + FOOT, None, None)
        return [*path, Panel(Sketch([slot]), "The real iteration against the bound")]

    ax = show("Convergence, as Theorem 17 promises it.", map(panels, (76, 50, 36)), page, ax)
    with house_style():
        if inner := inset(ax, (_LEFT, FOOT, 4, top)):
            drawn = Chart(inner, page)
            _plot(drawn, trace, course, bound)
            for x, side, label, colour in ((0, "left", outcome, ORANGE), (1, "right", promise, BLUE)):
                rise = 4 if one_line or x else 15
                text = inner.annotate(
                    "", (x, 1), (0, rise * page.scale), "axes fraction", "offset points", ha=side
                )
                drawn.write(text, label, colour=colour)
            _keep_in_proportion(ax, inner, page)
    return ax


def draw_path(
    hybrids: Hybrids | SharedHybrids, c: Extended, *, ax: Axes | None = None, page: Page = NATURAL
) -> Axes:
    """The skinny path of Theorem 17's proof, over a table of both assignments and both hybrids.

    Parameters
    ----------
    hybrids : Hybrids or SharedHybrids
        From a run of that proof. The middle of each arm of a long path is left out.
    c : Fraction
        The margin c(P, w).
    ax : matplotlib axes, optional
        By default new ones, on a figure of the right size.
    page : Page
        The width and font size to lay it out for, the one panel to draw, and whether to draw the prose.

    Returns
    -------
    matplotlib axes

    Examples
    --------
    >>> from proofs_check.statements import prove
    >>> from toolkit import example
    >>> result = prove(example("four-cycle"), 3, 14, statement="theorem-17")
    >>> [text.get_text() for text in draw_path(result.runs[0].hybrids, result.case.c).texts].count("$L$")
    2
    """
    return show("The proof of Theorem 17.", [[_path_panel(hybrids, c, page)]], page, ax)


def draw_path_steps(hybrids: Hybrids | SharedHybrids, c: Extended, *, page: Page = SLIDE) -> list[Axes]:
    """The argument on the path in three pictures of one size, which `save` writes as overlays of beamer.

    Parameters
    ----------
    hybrids, c
        As for `draw_path`.
    page : Page
        By default a slide.

    Returns
    -------
    list of matplotlib axes
        The two assignments, then y, then theta.

    Examples
    --------
    >>> from proofs_check.statements import prove
    >>> from toolkit import example
    >>> result = prove(example("four-cycle"), 3, 14, statement="theorem-17")
    >>> len(draw_path_steps(result.runs[0].hybrids, result.case.c))
    3
    """
    words = [
        (
            f"The skinny tree at $t{equals(iterations(hybrids))}$ is a path",
            r"Along it, the optimum's $\tilde{x}$ and the tree's $z$ take turns to be the larger.",
        ),
        ("The hybrid $y$", y_loses(hybrids, c)),
        (r"The hybrid $\theta$", theta_gains(hybrids)),
    ]
    steps = [
        Panel(path_sketch(hybrids, Stage.SKINNY, count, room=page.room), title, prose)
        for count, (title, prose) in enumerate(words)
    ]
    return show_steps("The proof of Theorem 17.", [steps], page)


def _path_panel(hybrids: Hybrids | SharedHybrids, c: Extended, page: Page) -> Panel:
    title = f"The skinny path at $t{equals(iterations(hybrids))}$, with both hybrids"
    return Panel(path_sketch(hybrids, room=page.room), title, f"{y_loses(hybrids, c)} {theta_gains(hybrids)}")


def _course(trace: Trace, optimum: Optimum) -> _Course:
    target = np.array([int(x) if x.denominator == 1 else -1 for x in optimum.x])
    ts, wrong = list(trace.times), (trace.estimates != target).sum(axis=1).tolist()
    if not trace.covers_every_t or any(wrong[-trace.cycle_length :]):
        return _Course(ts, wrong, None)
    right_from = trace.unchanged_from
    before = bisect_left(ts, right_from)
    return _Course([*ts[:before], right_from], [*wrong[:before], 0], right_from)


def _plot(drawn: Chart, trace: Trace, course: _Course, bound: Fraction) -> None:
    ax, ts, wrong = drawn.ax, list(course.ts), list(course.wrong)
    end = math.ceil(Fraction(13, 10) * max(bound, Fraction(max(ts[-1], 4))))
    # A bound far beyond the real iteration, or a long jump, would squeeze the rest into the corner.
    logarithmic = end > 12 * max(len(ts), 5)
    drawn.against_time(end)
    if logarithmic:
        end *= 3
        _logarithmic(drawn, end)
    if course.right_from is not None:
        later = list(range(ts[-1] + 1, end + 1)) if end <= 60 else [end]
        ts, wrong = ts + later, wrong + [0] * len(later)
    elif trace.covers_every_t:
        later = list(range(ts[-1] + 1, min(end, ts[-1] + 1000) + 1))
        wrong += [course.wrong[trace.row(t)] for t in later]
        ts += later
    xs, most, start = [float(t) for t in ts], max(*wrong, 1), float(max(bound, Fraction(0)))
    ax.axvspan(start, float(end + 1), color=BLUE_TINT, linewidth=0, zorder=0)
    ax.axvline(start, color=BLUE, linewidth=0.9, linestyle=(0, (4, 2)))
    ax.fill_between(xs, wrong, color=ORANGE_TINT, linewidth=0)
    ax.plot(xs, wrong, color=ORANGE, linewidth=0.9, marker="o" if end <= 60 else "", markersize=2.5)
    # Over a jump the last two counts take turns, too closely to be told apart.
    for i, (t, following) in enumerate(pairwise(course.ts)):
        if following - t > 1:
            ax.fill_between(xs[i : i + 2], wrong[i - 1], wrong[i], color=ORANGE, linewidth=0.9)
    ax.set(xlim=(-0.3, float(end) + 0.3), ylim=(-0.07 * most, 1.1 * most))
    drawn.count_up(0, most, 3)
    drawn.write(ax.yaxis.label, "wrong")


def _logarithmic(drawn: Chart, end: int) -> None:
    ax, decades = drawn.ax, len(str(end))
    step = math.ceil(26 * (decades + 1) / drawn.width)
    ax.set_xscale("symlog", linthresh=1, linscale=0.3)
    powers = range(0 if step == 1 else step, decades, step)
    labels = [str(10**k) if k < 4 else f"$10^{{{k}}}$" for k in powers]
    drawn.label_ticks("x", [0, *(10.0**k for k in powers)], ["0", *labels])
    ax.xaxis.set_minor_locator(NullLocator())
    drawn.write(ax.xaxis.label, "iteration $t$ (logarithmic)")


def _keep_in_proportion(ax: Axes, inner: Axes, page: Page) -> None:
    """Let the chart's letters follow the size of the axes around it."""
    small, normal = (page.lettered(size) / page.scale for size in (SMALL, NORMAL))
    follow_scale(ax, lambda size: inner.tick_params(labelsize=size, pad=size / 3.5), small)
    for text in (*inner.texts, inner.xaxis.label, inner.yaxis.label):
        follow_scale(ax, text.set_fontsize, normal)
