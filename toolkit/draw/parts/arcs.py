"""A realization whose fold is too large to draw copy by copy: one row, with its copies along a line."""

from functools import partial
from itertools import groupby

from toolkit.draw.canvas.lettering import name, width
from toolkit.draw.canvas.numerals import digits, numeral
from toolkit.draw.canvas.page import Panel
from toolkit.draw.canvas.sketch import Box, Sketch, Text, with_notes
from toolkit.draw.canvas.style import BLUE, INK, MUTED, PAPER, SMALL, WASH, YELLOW, Pen
from toolkit.draw.factor_graph import bound
from toolkit.lifts import Realization
from toolkit.support.phrases import counted

_MAX_BARS = 12
_HIGH, _PITCH = 10, 14

#: From which copy on a bar has which value.
_Stretches = list[tuple[int, int]]


def arcs_panel(realization: Realization, root: int, marked: int | None, length: float) -> Panel:
    """The values on every copy of one row at `root`, in bars of `length`. One may be `marked`."""
    program, lift, M, x = realization.program, realization.lift, realization.lift.M, realization.average()
    incidence = program.graph.incidence

    def fractional(row: int) -> int:
        return sum(realization.arc[v] > 0 for _, v in incidence[row])

    row = max((row for _, row in incidence[root]), key=lambda u: min(fractional(u), _MAX_BARS), default=None)
    members = incidence[row] if row is not None else ()
    moving = [(e, v) for e, v in members if realization.arc[v] or v == root]
    # Values change only where an arc begins or ends.
    turns = {v: sorted({0, lift.cross(e, 0), lift.cross(e, realization.arc[v])}) for e, v in moving}
    shown = sorted(sorted(moving, key=lambda pair: pair[1] != root)[:_MAX_BARS])
    sketch = Sketch()
    bar = partial(_bar, sketch, M, length)
    if row is None:
        ends = sorted({0, realization.arc[root]})
        bar(0, [(s, realization.value(root, s)) for s in ends], name(program, root), numeral(x[root]))
    for k, (e, v) in enumerate(shown):
        values = [(s, realization.value(v, lift.back(e, s))) for s in turns[v]]
        bar(k * _PITCH, values, name(program, v, most=24), numeral(x[v]))
        if v == root and marked is not None:
            place = (2 * lift.cross(e, marked) + 1) * length / (2 * M)
            sketch.node(complex(place, k * _PITCH), size=6, fill=YELLOW)
    notes = [r"A bar gives $\tilde{x}$ on each copy; its average, at the right, is $x$."]
    if row is not None:
        still = sum(realization.floor[v] for _, v in members if v not in turns)
        loads = [
            (s, still + sum(realization.value(v, lift.back(e, s)) for e, v in moving))
            for s in sorted(set().union(*turns.values()))
        ]
        bar(len(shown) * _PITCH + 5, loads, "sum", bound(program, row), shaded=True)
        notes.append(
            f"The row {name(program, row)} lays the dark stretches end to end, to keep its sum level."
        )
        if hidden := len(members) - len(shown):
            notes.append(f"The sum includes {counted(hidden, 'more variable')}.")
    if marked is not None:
        notes.append("The dot is the copy of the root at the centre of the ball.")
    sketch.add(
        Text(-11j, "copy 0", SMALL, MUTED, "left"),
        Text(length - 11j, numeral(M - 1), SMALL, MUTED, "right"),
    )
    part = "variable" if row is None else "row"
    title = rf"Integral $\tilde{{x}}$ on a lift of fold ${digits(M)}$, over one {part}"
    return Panel(with_notes(sketch, " ".join(notes)), title)


def _bar(
    sketch: Sketch,
    M: int,
    length: float,
    y: float,
    values: _Stretches,
    left: str,
    right: str,
    shaded: bool = False,
) -> None:
    stretches = [next(same) for _, same in groupby(values, key=lambda pair: pair[1])]
    lowest, starts = min(value for _, value in stretches), [s * length / M for s, _ in stretches]
    for (_, value), start, end in zip(stretches, starts, [*starts[1:], length], strict=True):
        fill, colour = (
            (MUTED if shaded else BLUE, PAPER) if value > lowest else (WASH if shaded else PAPER, INK)
        )
        centre = complex((start + end) / 2, y)
        sketch.add(Box(centre, end - start, _HIGH, fill, Pen(INK, 0.4)))
        if width(str(value), SMALL) + 8 < end - start:
            sketch.add(Text(centre, str(value), SMALL, colour))
    sketch.add(Text(complex(-6, y), left, align="right"), Text(complex(length + 6, y), right, align="left"))
