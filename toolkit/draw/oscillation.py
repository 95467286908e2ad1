"""Delta against t, beside the LP's optima: for one variable, or as a heat map of many."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from toolkit.draw.canvas import lettering
from toolkit.draw.canvas.axes import against_time, key_above, label_rows, write
from toolkit.draw.canvas.lettering import numeral
from toolkit.draw.canvas.painting import new_axes
from toolkit.draw.canvas.style import (
    BLUE,
    BLUE_TINT,
    FAINT,
    MUTED,
    ORANGE,
    ORANGE_MID,
    PAPER,
    SHADE,
    SMALL,
    house_style,
)
from toolkit.lp import OptimalFace
from toolkit.minsum import Trace
from toolkit.minsum.decision import require_iterations
from toolkit.support.errors import InputError, OverBudget
from toolkit.support.phrases import counted

#: With more variables than this, the default figure is the heat map.
FEW = 12
_MAX_T, _DEFAULT_T = 1000, 60
_MAX_ROWS, _MAX_NAMED = 2000, 24
_STATES = {
    r"$\delta$ is the LP's one value": PAPER,
    r"$\delta$ meets the LP's range": SHADE,
    r"$\delta$ is above $x^{\max}$": ORANGE_MID,
    r"$\delta$ is below $x^{\min}$": BLUE,
}


def draw_oscillation(
    trace: Trace,
    face: OptimalFace,
    root: int | str | None = None,
    t: int | None = None,
    *,
    ax: Axes | None = None,
) -> Axes:
    """Delta of `root` at each iteration up to `t`, against the band from its x_min to its x_max.

    Without a root, a program of more than 12 variables gets a heat map, and a smaller one a variable
    whose estimate moves much. By default `t` is just beyond the point where the messages repeat.
    """
    program = trace.program
    if face.program != program:
        raise InputError("the trace and the optimal face belong to different programs")
    if t is None:
        t = min(max(trace.last + 2, 9) if trace.settled_at else trace.last, _DEFAULT_T)
    elif t > _MAX_T:
        raise OverBudget(f"at most {_MAX_T:,} iterations can be told apart; lower -t")
    require_iterations(t)
    rows = [trace.row(s) for s in range(t + 1)]
    with house_style():
        if root is None and program.n > FEW:
            return _heat_map(trace, face, rows, ax)
        moves = np.abs(np.diff(trace.estimates[rows, :FEW].astype(np.int64), axis=0)).sum(axis=0)
        lively = max(range(min(program.n, FEW)), key=lambda v: (face.optimum.x[v].denominator > 1, moves[v]))
        return _one(trace, face, lively if root is None else program.variable(root), rows, ax)


def _ending(trace: Trace, t: int) -> str:
    if trace.settled_at is None:
        return "iteration $t$ (the messages had not settled)"
    beyond = ", beyond the chart" * (trace.last > t)
    return f"iteration $t$ (the messages repeat from $t = {trace.settled_at}${beyond})"


def _one(trace: Trace, face: OptimalFace, v: int, rows: list[int], ax: Axes | None) -> Axes:
    least, most, top = face.lowest(v), face.highest(v), max(trace.program.X[v], 1)
    # The ends of the band share a label when two would collide.
    if most - least > top / 7:
        ends = {least: rf"$x^{{\min}}$ = {numeral(least)}", most: rf"$x^{{\max}}$ = {numeral(most)}"}
    elif most > least:
        ends = {(least + most) / 2: f"{numeral(least)} to {numeral(most)}"}
    else:
        ends = {least: f"$x^*$ = {numeral(least)}"}
    left, right = (
        22 + lettering.width(str(top), SMALL),
        8 + max(lettering.width(s, SMALL) for s in ends.values()),
    )
    ax = ax or new_axes(max(240, min(5 * len(rows), 380)), 140, (left, 26, right, 26))
    against_time(ax)
    ts, estimates, size = np.arange(len(rows)), trace.estimates[rows, v], min(4, max(1.5, 160 / len(rows)))
    band = ax.axhspan(float(least), float(most), facecolor=BLUE_TINT, edgecolor=BLUE, linewidth=0.9, zorder=0)
    band.set_label(r"LP optima, $x^{\min}$ to $x^{\max}$")
    ax.plot(ts, estimates, color=FAINT, linewidth=0.6, zorder=1)
    low, high = trace.low[rows, v], trace.high[rows, v]
    ax.vlines(ts, low, high, color=ORANGE_MID, linewidth=size * 0.9, capstyle="round")
    marks = [
        ax.plot(
            ts[k::2],
            estimates[k::2],
            marker,
            markersize=size + 0.5,
            color=ORANGE,
            markerfacecolor=fill,
            markeredgewidth=0.7,
            label=f"estimate at {parity} $t$",
        )[0]
        for k, (parity, marker, fill) in enumerate((("even", "o", ORANGE), ("odd", "s", PAPER)))
    ]
    ax.set(xlim=(-0.6, len(rows) - 0.4), ylim=(-0.1 * top, 1.1 * top))
    ticks = [int(k) for k in MaxNLocator(5, integer=True).tick_values(0, top) if 0 <= k <= top]
    label_rows(ax, ticks, [str(k) for k in ticks])
    for value, label in ends.items():
        text = ax.annotate(
            "", (1, float(value)), (3, 0), ax.get_yaxis_transform(), "offset points", va="center"
        )
        write(text, label, SMALL)
        text.set_color(BLUE)
    write(ax.yaxis.label, lettering.name(trace.program, v, most=22))
    write(ax.xaxis.label, _ending(trace, len(rows) - 1))
    ties = [Patch(color=ORANGE_MID, label=r"$\delta$, where it has several values")] * bool(
        (low < high).any()
    )
    key_above(ax, [*marks, band, *ties], 2)
    return ax


def _states(trace: Trace, face: OptimalFace, variables: list[int], rows: list[int]) -> NDArray[np.int8]:
    """For each variable and iteration, the number of its entry in `_STATES`."""
    low, high = (ends[:, variables][rows].T for ends in (trace.low, trace.high))
    ranges = [(face.lowest(v), face.highest(v)) for v in variables]
    ceiling, floor, pinned = np.array([(math.ceil(a), math.floor(b), a == b) for a, b in ranges]).T[
        :, :, None
    ]
    cases = [low > floor, high < ceiling, (low == high) & (pinned == 1)]
    return np.select(cases, [2, 3, 0], 1).astype(np.int8)


def _heat_map(trace: Trace, face: OptimalFace, rows: list[int], ax: Axes | None) -> Axes:
    program = trace.program
    variables = list(range(0, program.n, -(-program.n // _MAX_ROWS)))
    states = _states(trace, face, variables, rows)
    # Those that are wrong for longest go on top, so that convergence shows as a wedge.
    last_wrong = ((states > 0) * np.arange(len(rows))).max(axis=1)
    order = np.lexsort((*-states.T, -last_wrong))
    if program.n > _MAX_NAMED:
        order = order[: max(np.count_nonzero(last_wrong), _MAX_NAMED)]
    names = [lettering.name(program, variables[i], most=26) for i in order] if program.n <= _MAX_NAMED else []
    left = 10 + max(lettering.width(name, SMALL) for name in names) if names else 46
    ax = ax or new_axes(left + 260, 54 + (9 * len(names) or 170), (left, 26, 6, 26))
    colours = ListedColormap(list(_STATES.values()))
    extent = (-0.5, len(rows) - 0.5, len(order) + 0.5, 0.5)
    ax.imshow(states[order], colours, vmin=0, vmax=3, aspect="auto", interpolation="none", extent=extent)
    against_time(ax)
    ax.spines[:].set_visible(True)
    if names:
        label_rows(ax, range(1, len(names) + 1), names)
    else:
        ticks = [
            1,
            *(int(k) for k in MaxNLocator(5, integer=True).tick_values(0, len(order)) if 1 < k <= len(order)),
        ]
        label_rows(ax, ticks, [str(k) for k in ticks])
        whose = counted(len(variables), "variable" if len(variables) == program.n else "sampled variable")
        if len(order) < len(variables):
            others = f"the others are right at $t = 1$ to {len(rows) - 1}"
            write(ax.yaxis.label, f"{len(order):,} of {whose}, slowest first;\n{others}")
        else:
            write(ax.yaxis.label, f"{whose}, slowest first")
    write(ax.xaxis.label, _ending(trace, len(rows) - 1))
    key_above(
        ax, [Patch(facecolor=c, edgecolor=MUTED, linewidth=0.4, label=s) for s, c in _STATES.items()], 2
    )
    return ax
