"""A base graph beside a lift of it: with its fibres and matchings, or with a realization's values."""

import cmath
import math
from collections.abc import Callable

from matplotlib.axes import Axes

from toolkit.draw.canvas.lettering import Names, digits, numeral
from toolkit.draw.canvas.painting import paint
from toolkit.draw.canvas.sketch import BACKGROUND, Sketch, beside, heading, node_width, stacked, with_notes
from toolkit.draw.canvas.style import BLUE, FAINT, INK, MUTED, ORANGE, PAGE, PAPER, SHADE, Pen
from toolkit.draw.factor_graph import bound, network, ring
from toolkit.draw.parts.arcs import arcs_sketch
from toolkit.draw.parts.piece import Arrangement, free_arrangement, piece_around, two_lines
from toolkit.lifts import Lift, Realization, random_lift
from toolkit.problem import Program
from toolkit.support.errors import InputError, OverBudget
from toolkit.support.rationals import count_text

_MAX_FOLD = 12
# Beyond this fold, a realization reads better as bars.
_MAX_COPIES = 4
_MAX_LINES = 72
_MATCHING = Pen(ORANGE, 1.5)


def draw_lift(program: Program, lift: Lift | int = 3, root: int | str = 0, *, ax: Axes | None = None) -> Axes:
    """The factor graph and a lift of it, with the matching over one edge at `root` picked out.

    In place of a lift, a number asks for a seeded random lift of that fold.
    """
    if isinstance(lift, int):
        if lift < 1:
            raise InputError(f"a lift's fold is at least 1, not {lift}")
        _require_small(lift)
        lift = random_lift(program.graph, lift, seed=1)
    if lift.graph != program.graph:
        raise InputError("the lift does not belong to this program's factor graph")
    if lift.fold.flips:
        raise InputError("a bit-flip lift has too many sheets for this figure; draw the kind bit-flip")
    M, start = lift.fold.start, program.variable(root)
    _require_small(M)
    pair = _Pair(program, lift, start, step=11)
    marked = next((edge for edge in pair.piece.edges if edge[1] == start), None)
    base = pair.base({})
    if marked:
        base.line(pair.below.at[start], pair.below.at[marked[2]], pen=_MATCHING)
    upper = pair.lifted(lambda e, _: _MATCHING if marked and e == marked[0] else Pen(MUTED, 0.5))
    for u in pair.piece.vertices:
        for s in range(M):
            is_row = u >= program.n
            upper.node(pair.copy(u, s), square=is_row, size=7 if is_row else 8, pen=pair.piece.pen(u))
    note = f"A shaded fibre holds the {M} copies of a vertex. " * (M > 1)
    note += "Over each edge lies a matching of two fibres" + ("; one is drawn heavy." if marked else ".")
    return paint(pair.figure(base, upper, "Base graph", f"A lift of fold {M}", note), ax)


def draw_realization(
    realization: Realization, root: int | str | None = None, *, ax: Axes | None = None
) -> Axes:
    """A fractional point beside the integral assignment on a lift that averages to it.

    A graph that is too large to read is cut to a part around `root`, by default a fractional variable.
    Above fold 4, the part is one row, and each fibre is a bar.
    """
    fractional = next((v for v, arc in enumerate(realization.arc) if arc), 0)
    start = fractional if root is None else realization.program.variable(root)
    return paint(realization_sketch(realization, start), ax)


def realization_sketch(realization: Realization, root: int, sheet: int | None = None) -> Sketch:
    """The realization, with the copy of `root` on `sheet` marked."""
    if realization.lift.M > _MAX_COPIES:
        return arcs_sketch(realization, root, sheet)
    program, lift, x = realization.program, realization.lift, realization.average()
    step = 2 + node_width(str(math.ceil(max(x))), 11)
    pair = _Pair(program, lift, root, step, lambda u: u < program.n and not realization.arc[u])
    variables, rows = pair.piece.sides
    base = pair.base({v: numeral(x[v]) for v in variables}, lambda row: bound(program, row))

    def is_up(v: int, s: int) -> bool:
        return realization.value(v, s) > (realization.floor[v] if realization.arc[v] else 0)

    ends = program.graph.edge_variable
    upper = pair.lifted(lambda e, s: Pen(BLUE, 1.1) if is_up(ends.item(e), s) else Pen(FAINT, 0.6))
    for s in range(lift.M):
        for v in variables:
            fill, colour = (BLUE, PAPER) if is_up(v, s) else (PAPER, INK)
            label, pen = str(realization.value(v, s)), pair.piece.pen(v)
            node = upper.node(pair.copy(v, s), label, size=11, fill=fill, colour=colour, pen=pen)
            if (v, s) == (root, sheet):
                ring(upper, node)
        for row in rows:
            load = sum(realization.value(*copy) for copy in lift.neighbours((row, s)))
            upper.node(pair.copy(row, s), str(load), square=True, size=10, pen=pair.piece.pen(row))
    note = r"Over each shaded fibre, $\tilde{x}$ averages to $x$. A square shows the sum of its neighbours"
    note += ", which breaks a bound here." if realization.violation() else ", which meets its bound."
    note += " The marked copy of the root is the centre of the ball." * (sheet is not None)
    titles = (
        f"A point $x$ of value ${digits(program.value(x))}$",
        rf"Integral $\tilde{{x}}$ on a lift of fold {lift.M}",
    )
    return pair.figure(base, upper, *titles, note)


def _require_small(fold: int) -> None:
    if fold > _MAX_FOLD:
        raise OverBudget(
            f"the fold is {count_text(fold)}, and at most {_MAX_FOLD} can be read; take a smaller fold"
        )


class _Pair:
    """A piece of the base graph and its lift, laid out alike. Copies in a fibre are `step` apart."""

    def __init__(
        self,
        program: Program,
        lift: Lift,
        root: int,
        step: float,
        dull: Callable[[int], bool] = lambda vertex: False,
    ) -> None:
        self.lift, self.M, self.step = lift, lift.fold.start, step
        pitch = max(self.M * step + 11, 32)
        self.piece = piece_around(program, root, max(int(PAGE // pitch), 2), _MAX_LINES // self.M, dull)
        if self.piece.note:
            self.piece = piece_around(program, root, max(min(int(PAGE // pitch), 7), 2), 48 // self.M, dull)
        self.names = Names(program, self.piece.vertices, room=26)
        length = 23 + self.M * step
        # With more edges at a vertex, its fibre would lie along one of them.
        most = 3 if self.M <= _MAX_COPIES else 2
        sparse = all(sum(u in edge[1:] for edge in self.piece.edges) <= most for u in self.piece.vertices)
        free = free_arrangement(self.piece, length, PAGE - 70, 200) if sparse else None
        self.above = free or two_lines(self.piece, pitch, 1j * (50 + 0.8 * self.M * len(self.piece.edges)))
        if free:
            self.below = Arrangement({u: p * 36 / length for u, p in free.at.items()}, free.out, True)
        else:
            self.below = two_lines(self.piece, pitch, 48j)
        self._along = {u: self._direction(u) if free else 1 for u in self.piece.vertices}

    def _direction(self, u: int) -> complex:
        """The direction of a fibre: across all its edges, so that none runs along it."""
        at, out = self.above.at, self.above.out[u]
        ways = [at[v + row - u] - at[u] for _, v, row in self.piece.edges if u in (v, row)]
        turns = (out * cmath.rect(1, k * math.pi / 24) for k in sorted(range(-12, 12), key=abs))
        return max(
            turns, key=lambda d: round(min((abs((way / d).imag) / abs(way) for way in ways), default=0), 2)
        )

    def copy(self, u: int, sheet: int) -> complex:
        return self.above.at[u] + self._along[u] * self.step * (sheet - (self.M - 1) / 2)

    def base(self, inside: dict[int, str], facts: Callable[[int], str] | None = None) -> Sketch:
        sketch = Sketch()
        network(sketch, self.piece, self.below, inside)
        for u in self.piece.vertices:
            label = self.names[u] + (f"\n{facts(u)}" if facts and u >= self.piece.program.n else "")
            sketch.label_near(self.below.at[u], label, self.below.out[u], turn=self.below.free)
        return sketch

    def lifted(self, pen: Callable[[int, int], Pen]) -> Sketch:
        """The fibres with their names, and the edges, each in the `pen` of its base edge and sheet."""
        sketch = Sketch()
        for u in self.piece.vertices:
            # A line of no length would have no round ends.
            ends = self.copy(u, 0), self.copy(u, self.M - 1) + 0.01
            sketch.line(*ends, pen=Pen(SHADE, self.step + 5), layer=BACKGROUND)
        lines = [(e, v, row, s) for e, v, row in self.piece.edges for s in range(self.M)]
        for e, v, row, s in sorted(lines, key=lambda line: pen(line[0], line[3]).width):
            sketch.line(self.copy(v, s), self.copy(row, self.lift.cross(e, s)), pen=pen(e, s))
        for u in self.piece.vertices:
            sketch.label_near(self.above.at[u], self.names[u], self.above.out[u], turn=False)
        return sketch

    def figure(self, base: Sketch, upper: Sketch, first: str, second: str, note: str) -> Sketch:
        titles = heading(f"(a) {first}"), heading(f"(b) {second}")
        if base.extent.width + upper.extent.width + 22 <= PAGE and self.above.free:
            drop = max(upper.extent.height - base.extent.height, 0) / 2
            panels = (
                stacked([titles[0], base], 6 + drop, centred=True),
                stacked([titles[1], upper], centred=True),
            )
            whole = beside(panels, 22)
        else:
            panels = stacked([titles[0], base], centred=True), stacked([titles[1], upper], centred=True)
            whole = stacked(panels, 12, centred=True)
        return with_notes(whole, note, self.piece.note, self.names.key)
