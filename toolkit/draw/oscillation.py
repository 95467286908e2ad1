"""Delta against t, beside the LP's optima: for one variable, or as a heat map of many."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

from toolkit.draw.canvas import lettering
from toolkit.draw.canvas.axes import chart
from toolkit.draw.canvas.numerals import FRACTIONS, equals
from toolkit.draw.canvas.page import NATURAL, Page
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
from toolkit.draw.parts.captions import ending
from toolkit.lp import OptimalFace
from toolkit.minsum import Trace
from toolkit.minsum.decision import require_iterations
from toolkit.support.errors import InputError, OverBudget
from toolkit.support.phrases import counted

#: With more variables than this, the default figure is the heat map.
FEW = 12
_MAX_T, _DEFAULT_T = 1000, 60
_MAX_ROWS, _MAX_NAMED = 2000, 24
_NAMED_ROW = 9
_BAND = r"LP optima, $x^{\min}$ to $x^{\max}$"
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
    page: Page = NATURAL,
) -> Axes:
    """Delta of `root` at each iteration up to `t`, as a bar between its two ends, against the LP's range.

    Parameters
    ----------
    trace : Trace
        Of any variant of min-sum.
    face : OptimalFace
    root : a variable's index or name, optional
        Without one, a program of more than 12 variables gets a heat map, and a smaller one a variable
        whose estimate moves much.
    t : int, optional
        By default just beyond the point where the messages repeat, and at most 60.
    ax : matplotlib axes, optional
        By default new ones, on a figure of the right size.
    page : Page
        The width and font size to lay it out for, the one panel to draw, and whether to draw the prose.

    Returns
    -------
    matplotlib axes
        The chart, in the coordinates of t and the variable's value.

    Examples
    --------
    >>> from proofs_check.statements import Case
    >>> from toolkit import example
    >>> case = Case(example("triangle"))
    >>> draw_oscillation(case.trace, case.face, root=0, t=4).lines[0].get_ydata().tolist()
    [1, 0, 1, 0, 1]
    """
    program = trace.program
    if face.program != program:
        raise InputError("the trace and the optimal face belong to different programs")
    if t is None:
        t = min(max(trace.last + 2, 9) if trace.settled_at else trace.last, _DEFAULT_T)
    elif t > _MAX_T:
        raise OverBudget(f"at most {_MAX_T:,} iterations can be told apart; take a smaller t")
    require_iterations(t)
    rows = [trace.row(s) for s in range(t + 1)]
    with house_style():
        if root is None and program.n > FEW:
            return _heat_map(trace, face, rows, ax, page)
        moves = np.abs(np.diff(trace.estimates[rows, :FEW].astype(np.int64), axis=0)).sum(axis=0)
        lively = max(range(min(program.n, FEW)), key=lambda v: (face.optimum.x[v].denominator > 1, moves[v]))
        return _one(trace, face, lively if root is None else program.variable(root), rows, ax, page)


def _note(trace: Trace, t: int) -> str:
    return ending(trace) + (f" The chart ends at $t = {t}$." if trace.last > t else "")


def _one(trace: Trace, face: OptimalFace, v: int, rows: list[int], ax: Axes | None, page: Page) -> Axes:
    least, most, top = face.lowest(v), face.highest(v), max(trace.program.X[v], 1)
    # The ends of the band share a label when two would collide.
    if most - least > top / 7:
        ends = {least: rf"$x^{{\min}}{equals(least)}$", most: rf"$x^{{\max}}{equals(most)}$"}
    elif most > least:
        ends = {(least + most) / 2: " to ".join(map(FRACTIONS.apart(least, most).numeral, (least, most)))}
    else:
        ends = {least: f"$x^*{equals(least)}$"}
    ts, estimates = np.arange(len(rows)), trace.estimates[rows, v]
    low, high, name = trace.low[rows, v], trace.high[rows, v], lettering.name(trace.program, v, most=22)
    size = min(4, max(1.5, 0.6 * min(page.room, 330) / len(rows))) * page.scale
    dots: dict[str, Any] = {
        "linestyle": "",
        "markersize": size + 0.5,
        "color": ORANGE,
        "markeredgewidth": 0.7,
    }
    marks = [
        {"marker": "o", "markerfacecolor": ORANGE, "label": "estimate at even $t$", **dots},
        {"marker": "s", "markerfacecolor": PAPER, "label": "estimate at odd $t$", **dots},
    ]
    band: dict[str, Any] = {"facecolor": BLUE_TINT, "edgecolor": BLUE, "linewidth": 0.9}
    key = [*(Line2D([], [], **mark) for mark in marks), Patch(label=_BAND, **band)]
    if (low < high).any():
        key.append(Patch(color=ORANGE_MID, label=r"$\delta$, where it has several values"))
    sides = 18 + lettering.width(str(top), SMALL), 4 + max(lettering.width(s, SMALL) for s in ends.values())
    words = f"Min-sum's estimate of {name} against the LP's optima.", _note(trace, len(rows) - 1)
    drawn = chart(page, ax, (max(175, min(5 * len(rows), 310)), 88), sides, key, words)
    ax = drawn.ax
    drawn.against_time(len(rows))
    ax.axhspan(float(least), float(most), zorder=0, label=_BAND, **band)
    ax.plot(ts, estimates, color=FAINT, linewidth=0.6, zorder=1)
    ax.vlines(ts, low, high, color=ORANGE_MID, linewidth=size * 0.9, capstyle="round")
    for parity, mark in enumerate(marks):
        ax.plot(ts[parity::2], estimates[parity::2], **mark)
    ax.set(xlim=(-0.6, len(rows) - 0.4), ylim=(-0.1 * top, 1.1 * top))
    drawn.count_up(0, top, 5)
    for value, label in ends.items():
        text = ax.annotate(
            "", (1, float(value)), (3, 0), ax.get_yaxis_transform(), "offset points", va="center"
        )
        drawn.write(text, label, SMALL, BLUE)
    drawn.write(ax.yaxis.label, name)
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


def _heat_map(trace: Trace, face: OptimalFace, rows: list[int], ax: Axes | None, page: Page) -> Axes:
    program = trace.program
    variables = list(range(0, program.n, -(-program.n // _MAX_ROWS)))
    states = _states(trace, face, variables, rows)
    # Those that are wrong for longest go on top, so that convergence shows as a wedge.
    last_wrong = ((states > 0) * np.arange(len(rows))).max(axis=1)
    order = np.lexsort((*-states.T, -last_wrong))
    if program.n > _MAX_NAMED:
        order = order[: max(np.count_nonzero(last_wrong), _MAX_NAMED)]
    whose = counted(len(variables), "variable" if len(variables) == program.n else "sampled variable")
    note = f"The rows are {whose}, slowest first."
    if len(order) < len(variables):
        note = (
            f"The rows are {len(order):,} of {whose}, slowest first; the others are right at $t = 1$ to "
            f"{len(rows) - 1}."
        )
    names = []
    if program.n <= _MAX_NAMED and _NAMED_ROW * program.n < page.headroom - 80:
        names = [lettering.name(program, variables[i], most=min(int(page.room / 12), 26)) for i in order]
    left = 6 + max(lettering.width(name, SMALL) for name in names) if names else 33
    key = [Patch(facecolor=c, edgecolor=MUTED, linewidth=0.4, label=s) for s, c in _STATES.items()]
    words = r"Min-sum's $\delta$ against the LP's optima.", f"{note} {_note(trace, len(rows) - 1)}"
    drawn = chart(page, ax, (254, _NAMED_ROW * len(names) or 170), (left, 4), key, words)
    ax, colours = drawn.ax, ListedColormap(list(_STATES.values()))
    extent = (-0.5, len(rows) - 0.5, len(order) + 0.5, 0.5)
    ax.imshow(states[order], colours, vmin=0, vmax=3, aspect="auto", interpolation="none", extent=extent)
    drawn.against_time(len(rows))
    ax.spines[:].set_visible(True)
    if names:
        drawn.label_ticks("y", range(1, len(names) + 1), names)
    else:
        drawn.count_up(1, len(order), 5)
        drawn.write(ax.yaxis.label, "variables")
    return ax
