"""The skinny path of Theorem 17, laid flat over a table of its values."""

from functools import partial
from itertools import groupby
from typing import Any, NamedTuple

from toolkit.draw.canvas.lettering import Names, width
from toolkit.draw.canvas.numerals import of_weights
from toolkit.draw.canvas.sketch import BACKGROUND, HIGHLIGHT, Box, Sketch, Text, with_notes
from toolkit.draw.canvas.style import (
    BLUE,
    CUT,
    INK,
    MARKER,
    MUTED,
    ORANGE,
    PAGE,
    PAPER,
    SMALL,
    STRONG,
    WASH,
)
from toolkit.draw.parts.pruning import fitted
from toolkit.draw.parts.stage import Stage
from toolkit.support.errors import InputError
from toolkit.trees import Hybrids, SharedHybrids

_ROWS = {"x": r"$\tilde{x}$", "z": "$z$", "y": "$y$", "theta": r"$\theta$"}
_LINE, _PITCH = 12, 25


class _Stop(NamedTuple):
    """A variable of the path."""

    variable: int
    depth: int
    x: int
    z: int
    y: int
    theta: int


def _stops(built: Hybrids | SharedHybrids) -> list[_Stop]:
    """The path's variables from one end to the other."""
    if built.tally.max_degree > 2:
        raise InputError("this skinny tree is not a path; draw the kind proof")
    arms: list[list[_Stop]] = [[], []]
    if isinstance(built, Hybrids):
        tree, x, z = built.ball.tree, built.alternating.x, built.alternating.z
        arm_of = {q: i for i, q in enumerate(tree.children[0])}
        root = _Stop(tree.root, 0, x[0], z[0], built.y[0], built.theta[0])
        for p in built.skinny[1:]:
            arm = arm_of.setdefault(p, arm_of.get(tree.parent[p], 0))
            if tree.depth[p] % 2 == 0:
                arms[arm].append(_Stop(tree.vertex[p], tree.depth[p], x[p], z[p], built.y[p], built.theta[p]))
    else:
        stop = {
            u: _Stop(u.variable, u.depth, built.x(u), u.z, built.x(u) + built.y_move(u), u.z + built.move(u))
            for u in built.branches
        }
        top = next(iter(stop))
        root = stop[top]
        for side, branch in zip(arms, built.branches[top], strict=False):
            node = branch.kept
            while node:
                side.append(stop[node])
                node = next((below.kept for below in built.branches[node]), None)
    short, long = sorted(arms, key=len)
    return [*reversed(short), root, *long]


def _kept(stops: list[_Stop], most: int) -> list[_Stop | int]:
    """The stops nearest to the root and the two ends, with the length of each stretch between."""
    root = next(i for i, stop in enumerate(stops) if not stop.depth)
    anchors = dict.fromkeys((root, 0, len(stops) - 1))
    by_distance = sorted(range(len(stops)), key=lambda i: min(abs(i - anchor) for anchor in anchors))
    # The stretches that are left out take a column each.
    keep = set(by_distance[: most - len(anchors) + 1] if len(stops) > most else by_distance)
    columns: list[_Stop | int] = []
    for shown, group in groupby(range(len(stops)), keep.__contains__):
        stretch = [stops[i] for i in group]
        columns += stretch if shown or len(stretch) == 1 else [len(stretch)]
    return columns


def iterations(built: Hybrids | SharedHybrids) -> int:
    """The t of a run."""
    return built.t if isinstance(built, SharedHybrids) else built.ball.tree.t


def path_sketch(
    built: Hybrids | SharedHybrids,
    stage: Stage = Stage.SKINNY,
    hybrids: int = 2,
    leaves: bool = True,
    room: float = PAGE,
) -> Sketch:
    """The path over its table, which has so many of the `hybrids`. With `leaves`, the set L is marked."""
    draw = partial(_path, built, _stops(built), stage, hybrids, leaves)
    return fitted(draw, int((room - 36) // _PITCH), room)[0]


def _path(
    built: Hybrids | SharedHybrids, stops: list[_Stop], stage: Stage, hybrids: int, leaves: bool, most: int
) -> Sketch:
    program, sketch = built.realization.program, Sketch()
    weights = {stop.variable: of_weights(program).numeral(program.w[stop.variable]) for stop in stops}
    pitch = max(_PITCH, 6 + max(width(label) for v in weights for label in (weights[v], str(program.X[v]))))
    columns = _kept(stops, max(most, 5))
    names = Names(program, (stop.variable for stop in columns if isinstance(stop, _Stop)))
    rows = list(_ROWS)[: 1 + (stage >= Stage.Z) + hybrids]

    def cell(x: float, line: int, label: str, **look: Any) -> None:
        sketch.add(Text(complex(x, 2 + _LINE * line), label, **look))

    for line, label in enumerate(["depth", "variable", "$w$", *(_ROWS[key] for key in rows)], start=1):
        cell(-pitch / 2 - 4, line, label, align="right")
    ends = [0.0, pitch * (len(columns) - 1) + 0.01]
    # An end above the last layer may have a row with no child.
    for side, stop in enumerate((stops[0], stops[-1])):
        used = 1 - side if len(stops) == 1 else 1
        if stop.depth < 2 * iterations(built) and program.graph.degrees[stop.variable] > used:
            sketch.line(ends[side], ends[side] + pitch * (side - 0.5), pen=STRONG)
            ends[side] += pitch * (side - 0.5)
            sketch.node(ends[side], square=True, size=5.5)
    if stage >= Stage.SKINNY:
        sketch.line(*ends, pen=MARKER, layer=HIGHLIGHT)
    for i, column in enumerate(columns):
        x, bottom = i * pitch, 2 + _LINE * (3.6 + len(_ROWS))
        if i:
            whole = isinstance(column, _Stop) and isinstance(columns[i - 1], _Stop)
            sketch.line(x - pitch, x, pen=STRONG if whole else CUT)
            if whole:
                sketch.node(x - pitch / 2, square=True, size=5.5)
        if isinstance(column, int):
            sketch.add(Text(x - 14j, f"[{column:,}]", SMALL, MUTED))
            cell(x, 4, r"$\cdots$")
            continue
        band = WASH if column.depth % 4 == 0 and stage >= Stage.LAYERS else None
        sketch.add(Box(complex(x, (bottom - 8) / 2), pitch - 5, bottom + 8, band, None, (3, 3), BACKGROUND))
        held = leaves and column.x == column.y
        sketch.node(x, size=9, fill=INK if held else PAPER)
        sketch.add(Text(x - 14j, ", ".join(["root"] * (not column.depth) + ["$L$"] * held)))
        cell(x, 1, str(column.depth), size=SMALL, colour=MUTED)
        cell(x, 2, names[column.variable])
        cell(x, 3, weights[column.variable])
        for k, key in enumerate(rows):
            cell(x, 4 + k, str(getattr(column, key)), colour=ORANGE if k % 2 else BLUE, bold=k > 1)
    notes = ["The even layers are shaded."] * (stage >= Stage.LAYERS)
    notes += ["[$k$] stands for $k$ variables that are left out."] * any(isinstance(c, int) for c in columns)
    return with_notes(sketch, " ".join(notes), names.key)
