"""Theorem 17: the skinny path, and the real iteration against the bound."""

import math
from fractions import Fraction

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, NullLocator

from toolkit.draw.canvas.axes import against_time, label_rows, write
from toolkit.draw.canvas.lettering import digits
from toolkit.draw.canvas.painting import follow_scale, paint
from toolkit.draw.canvas.sketch import Box, Sketch, heading, paragraph, spanning, stacked
from toolkit.draw.canvas.style import BLUE, BLUE_TINT, NORMAL, ORANGE, ORANGE_TINT, SMALL, house_style
from toolkit.draw.parts.captions import theta_gains, y_loses
from toolkit.draw.parts.path import iterations, path_sketch
from toolkit.lp import Optimum
from toolkit.lp.margins.least_ratio import iteration_bound
from toolkit.minsum import Trace
from toolkit.support.errors import InputError, OverBudget
from toolkit.support.rationals import Extended
from toolkit.trees import Hybrids, SharedHybrids

_CHART = 112


def draw_convergence(
    trace: Trace,
    optimum: Optimum,
    c: Extended,
    hybrids: Hybrids | SharedHybrids | None = None,
    *,
    ax: Axes | None = None,
) -> Axes:
    """The number of wrong estimates at each t against Theorem 17's bound, for the margin `c`.

    With `hybrids`, from a run of that theorem's proof, its skinny path is drawn above. The chart is
    ``ax.child_axes[0]``.
    """
    if trace.program != optimum.program:
        raise InputError("the trace and the optimum belong to different programs")
    if not c > 0:
        raise InputError("the LP has several optima, so c is 0 and Theorem 17 gives no bound")
    top, room = Sketch(), 300.0
    if hybrids:
        path = path_sketch(hybrids)
        room = max(path.extent.width, room)
        title = heading(f"(a) The skinny path at $t = {iterations(hybrids)}$, with both hybrids")
        top = stacked(
            [title, spanning(path, room), paragraph(f"{y_loses(hybrids, c)} {theta_gains(hybrids)}", room)]
        )
    title = heading("(b) " * bool(hybrids) + "The real iteration against the bound")
    sketch = stacked([top, stacked([title, Sketch([Box(0, room, _CHART, None, None)])])], 12)
    bound = iteration_bound(trace.program, c)
    if bound > 10**15:
        raise OverBudget("Theorem 17's bound is beyond any time axis; draw the kind oscillation")
    ax, extent = paint(sketch, ax), sketch.extent
    (left, right), (bottom, summit) = ax.get_xlim(), ax.get_ylim()
    wide, high = right - left, bottom - summit
    place = (extent.left + 30 - left) / wide, 26 / high, (room - 34) / wide, (_CHART - 36) / high
    with house_style():
        chart = ax.inset_axes(place)
        _chart(chart, trace, optimum, bound)
    follow_scale(ax, lambda size: chart.tick_params(labelsize=size, pad=size / 3.5), SMALL)
    for text in (*chart.texts, chart.xaxis.label, chart.yaxis.label):
        follow_scale(ax, text.set_fontsize, NORMAL)
    return ax


def _chart(ax: Axes, trace: Trace, optimum: Optimum, bound: Fraction) -> None:
    against_time(ax)
    target = np.array([int(x) if x.denominator == 1 else -1 for x in optimum.x])
    wrong = (trace.estimates != target).sum(axis=1).tolist()
    right_from = max((t + 1 for t, count in enumerate(wrong) if count), default=0)
    converged = trace.settled_at is not None and right_from < trace.last
    end = math.ceil(1.3 * max(float(bound), right_from if converged else trace.last, 4))
    if converged:
        wrong = wrong[: right_from + 1]
    elif trace.settled_at is not None:
        wrong += (wrong[-2:] * 500)[: end - trace.last]
    # A bound far beyond the real iteration would squeeze that into the corner.
    if end > 12 * max(len(wrong), 5):
        end *= 3
        ax.set_xscale("symlog", linthresh=1, linscale=0.3)
        powers = [10**k for k in range(0, len(str(end)), 1 + len(str(end)) // 8)]
        ax.set_xticks(
            [0, *powers], ["0", *(str(k) if k < 10**4 else f"$10^{{{len(str(k)) - 1}}}$" for k in powers)]
        )
        ax.xaxis.set_minor_locator(NullLocator())
        for text in ax.get_xticklabels():
            write(text, text.get_text(), SMALL)
        write(ax.xaxis.label, "iteration $t$ (logarithmic)")
    ts = list(range(len(wrong)))
    if converged:
        ts += range(len(wrong), end + 1) if end <= 60 else [end]
        wrong += [0] * (len(ts) - len(wrong))
    most, start = max(*wrong, 1), float(max(bound, Fraction(0)))
    ax.axvspan(start, end + 1, color=BLUE_TINT, linewidth=0, zorder=0)
    ax.axvline(start, color=BLUE, linewidth=0.9, linestyle=(0, (4, 2)))
    ax.fill_between(ts, wrong, color=ORANGE_TINT, linewidth=0)
    ax.plot(ts, wrong, color=ORANGE, linewidth=0.9, marker="o" if len(ts) <= 61 else "", markersize=2.5)
    ax.set(xlim=(-0.3, end + 0.3), ylim=(-0.07 * most, 1.1 * most))
    ticks = [int(k) for k in MaxNLocator(4, integer=True).tick_values(0, most) if 0 <= k <= most]
    label_rows(ax, ticks, [str(k) for k in ticks])
    write(ax.yaxis.label, "wrong estimates")
    outcome = (
        f"right from $t = {right_from}$"
        if converged
        else "never right for good"
        if trace.settled_at
        else "not settled"
    )
    promise = rf"promised for $t > w_{{\max}}/c + 1/2 = {digits(bound)}$"
    for x, side, label, colour in ((0, "left", outcome, ORANGE), (1, "right", promise, BLUE)):
        text = ax.text(x, 1.06, "", transform=ax.transAxes, ha=side, va="baseline")
        write(text, label)
        text.set_color(colour)
