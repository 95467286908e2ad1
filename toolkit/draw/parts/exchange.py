"""The pictures of the exchange argument: two assignments on one ball, and the two hybrids between them."""

from collections.abc import Callable
from functools import cached_property

from toolkit.draw.canvas.lettering import Names, width
from toolkit.draw.canvas.numerals import of_bounds, of_weights
from toolkit.draw.canvas.page import NATURAL, Page
from toolkit.draw.canvas.sketch import (
    BACKGROUND,
    HIGHLIGHT,
    NODES,
    Box,
    Sketch,
    Text,
    legend,
    node_width,
    stacked,
    stroke,
    with_notes,
)
from toolkit.draw.canvas.style import (
    BLUE,
    BLUE_TINT,
    INK,
    MARKER,
    MUTED,
    ORANGE,
    ORANGE_TINT,
    PALE,
    PAPER,
    PLAIN,
    SMALL,
    STRONG,
    WASH,
    Pen,
)
from toolkit.draw.parts.captions import Hybrid
from toolkit.draw.parts.pruning import MAX_DEPTH, Pruned, fitted, prune
from toolkit.draw.parts.stage import Stage
from toolkit.trees import Hybrids

_HIGH, _ROW = 12, 9
_X, _THETA = r"\tilde{x}", r"\theta"


def _pair(
    sketch: Sketch, at: complex, half: float, values: tuple[str, str], dark: int | None, pen: Pen
) -> None:
    """A variable with the LP's value on its left and the tree's on its right, one of them perhaps `dark`."""
    radius = _HIGH / 2
    for side, (solid, tint) in enumerate(((BLUE, BLUE_TINT), (ORANGE, ORANGE_TINT))):
        centre, radii = at + half * (side - 0.5), (radius * (1 - side), radius * side)
        sketch.add(Box(centre, half, _HIGH, solid if side == dark else tint, None, radii))
        if values[side]:
            colour = PAPER if side == dark else MUTED if pen is PALE else INK
            sketch.add(Text(centre + 0.5 - side, values[side], colour=colour))
    sketch.line(at - radius * 1j, at + radius * 1j, pen=Pen(pen.colour, 0.3), layer=NODES)
    sketch.add(Box(at, 2 * half, _HIGH, None, pen, (radius, radius)))


class ExchangePictures:
    """The pictures of one run, as wide as the page allows and cut at `depth`."""

    def __init__(self, hybrids: Hybrids, page: Page = NATURAL, depth: int = MAX_DEPTH) -> None:
        self.room, self.tight, self.depth = page.room, page.narrow, depth
        self.hybrids, self.tree, self.program = hybrids, hybrids.ball.tree, hybrids.ball.tree.program
        self.alternating, self.skinny = hybrids.alternating, frozenset(hybrids.skinny)
        self.x, self.z, self.sign = self.alternating.x, self.alternating.z, self.alternating.sign

    def _rank(self, node: int) -> int:
        return 0 if node in self.skinny else 1 if node in self.alternating.children else 2

    def ball(self, stage: Stage = Stage.SKINNY, hybrid: Hybrid | None = None) -> Sketch:
        """The ball with x~ and z, or with a hybrid in the place of one of them."""
        return self._ball(self._leaves, stage, hybrid)

    @cached_property
    def _leaves(self) -> int:
        """One cut serves all stages, so that nothing moves between them."""
        most = int(self.room / (21 if self.tight else 27))
        return fitted(lambda leaves: self._ball(leaves, Stage.SKINNY, None), most, self.room)[1]

    def _ball(self, leaves: int, stage: Stage, hybrid: Hybrid | None) -> Sketch:
        shown = prune(self.tree, leaves, self._rank, depth=self.depth)
        tree, sketch = self.tree, Sketch()
        names = Names(self.program, (tree.vertex[p] for p in shown.variables))
        left = self.hybrids.y if hybrid == "y" else self.x
        right = self.hybrids.theta if hybrid == "theta" else self.z
        half = max(
            9 if self.tight else 11,
            5 + width(str(max(self.program.X[tree.vertex[p]] for p in shown.variables))),
        )

        def is_leaf(p: int) -> bool:
            return not tree.children[p]

        def reach(p: int) -> tuple[float, float]:
            named = width(names[tree.vertex[p]], SMALL)
            return (max(half, named / 2),) * 2 if is_leaf(p) else (half + 7 + named, half)

        def pen(node: int) -> Pen:
            if stage < Stage.ALTERNATING:
                return Pen(MUTED)
            return STRONG if node in self.alternating.children else PALE

        # A ball with few leaves is spread towards the width of the page.
        gap = max(3 if self.tight else 5, min((self.room - 80) / shown.leaves - 2 * half, 20))
        at = self._skeleton(sketch, shown, reach, pen, stage >= Stage.SKINNY, gap)
        for p in shown.variables:
            alternates = stage >= Stage.ALTERNATING and p in self.alternating.children
            dark = int(self.z[p] > self.x[p]) if alternates else None
            if hybrid:
                dark = int(hybrid == "theta") if (left[p], right[p]) != (self.x[p], self.z[p]) else None
            values = str(left[p]), str(right[p]) * (stage >= Stage.Z)
            _pair(sketch, at[p], half, values, dark, PLAIN if pen(p) is STRONG else pen(p))
            label, colour = names[tree.vertex[p]], MUTED if pen(p) is PALE else INK
            if is_leaf(p):
                sketch.add(Text(at[p] + 11j, label, SMALL, colour))
            else:
                sketch.add(Text(at[p] - half - 3, label, SMALL, colour, "right"))

        def rule(even: bool) -> list[str]:
            parity, sign = "even" if even else "odd", "<" if even == (self.sign > 0) else ">"
            return [parity if self.tight else f"{parity} layer", f"$z {sign} {_X}$"]

        self._bands(sketch, at, lambda depth: rule(depth % 4 == 0), 1 if hybrid else stage - Stage.Z)
        key = self._legend(stage, hybrid, min(max(sketch.extent.width, 300), self.room))
        whole = stacked([sketch, key], 5 if self.tight else 7, centred=True)
        return with_notes(whole, shown.note(len(tree)), names.key)

    def _legend(self, stage: Stage, hybrid: Hybrid | None, room: float) -> Sketch:
        pair, square, most = Sketch(), Sketch(), "most" if self.program.sense > 0 else "least"
        symbols = (
            "$y$" if hybrid == "y" else f"${_X}$",
            f"${_THETA}$" if hybrid == "theta" else "$z$" * (stage >= Stage.Z),
        )
        _pair(pair, 0, 11, symbols, None, PLAIN)
        square.node(0, "$b$", square=True, size=_ROW)
        variable = "variable"
        if hybrid:
            variable += "; dark where it changed"
        elif stage >= Stage.ALTERNATING:
            variable += (
                "; larger value dark" if self.tight else "; where it alternates, the larger value is dark"
            )
        row = f"row: sum at {most} $b$" if self.tight else f"row: its neighbours sum to at {most} $b$"
        trees = [
            (stroke(STRONG), "alternating tree", "as far as the layers' inequalities hold"),
            (stroke(MARKER, STRONG), "skinny tree", "within it, each row keeps only one child"),
        ][: max(stage - Stage.LAYERS, 0)]
        lines = [(sample, name if self.tight else f"{name}: {rule}") for sample, name, rule in trees]
        return stacked(
            [legend([(pair, variable), (square, row)], room), legend(lines, room)], 3, centred=True
        )

    def _skeleton(
        self,
        sketch: Sketch,
        shown: Pruned,
        reach: Callable[[int], tuple[float, float]],
        pen: Callable[[int], Pen],
        marked: bool,
        gap: float,
    ) -> dict[int, complex]:
        """Lay out a tree whose variables need `reach`, and draw its edges, rows and cuts."""
        tree, program = self.tree, self.program
        bounds = {
            q: of_bounds(program).numeral(program.b[tree.vertex[q] - program.n])
            for q in shown.children
            if tree.depth[q] % 2
        }

        def edge(node: int) -> complex:
            return (_ROW if node in bounds else _HIGH) * 0.5j

        at = shown.places(
            lambda u: (node_width(bounds[u], _ROW) / 2,) * 2 if u in bounds else reach(u),
            gap,
            18 if self.tight else 23,
        )
        shown.mark_cuts(sketch, at, lambda node: at[node] + edge(node))
        for node in sorted(shown.children, key=lambda node: pen(node).width):
            if node:
                parent = tree.parent[node]
                ends = at[parent] + edge(parent), at[node] - edge(node)
                sketch.line(*ends, pen=pen(node))
                if marked and node in self.skinny:
                    sketch.line(at[parent], *ends, at[node], pen=MARKER, layer=HIGHLIGHT)
            if node in bounds:
                outline, colour = (PALE, MUTED) if pen(node) is PALE else (PLAIN, INK)
                sketch.node(at[node], bounds[node], square=True, size=_ROW, pen=outline, colour=colour)
        return at

    def _bands(
        self, sketch: Sketch, at: dict[int, complex], words: Callable[[int], list[str]], lines: int
    ) -> None:
        """Shade the even layers and write so many `lines` beside each. With none, only the room is kept."""
        extent, depth_of = sketch.extent, self.tree.depth
        ys = {depth_of[p]: place.imag for p, place in at.items() if p >= 0 and depth_of[p] % 2 == 0}
        left = (
            extent.left
            - (5 if self.tight else 10)
            - max(width(line, SMALL) for depth in ys for line in words(depth))
        )
        for depth, y in ys.items():
            foot = 17 if y + 17 > extent.bottom - 3 else 11
            fill = WASH if lines > 0 and depth % 4 == 0 else None
            centre = complex((left + extent.right) / 2, y + (foot - 11) / 2)
            sketch.add(Box(centre, extent.right - left + 8, foot + 11, fill, None, (3, 3), BACKGROUND))
            written = words(depth)[: max(lines, 0)]
            for i, line in enumerate(written):
                sketch.add(
                    Text(complex(left, y + 9 * (i - (len(written) - 1) / 2)), line, SMALL, align="left")
                )

    def hybrid(self, which: Hybrid, room: float | None = None) -> Sketch:
        """The skinny tree alone, with each variable's step and each layer's effect on the value."""

        def draw(leaves: int) -> Sketch:
            shown = prune(self.tree, leaves, lambda u: 0 if u in self.skinny else None, depth=self.depth)
            return self._hybrid(shown, which)

        room = room or self.room
        return fitted(draw, int(room // 30), room)[0]

    def _hybrid(self, shown: Pruned, which: Hybrid) -> Sketch:
        tree, w, sketch = self.tree, self.program.w, Sketch()
        before, after = (self.x, self.hybrids.y) if which == "y" else (self.z, self.hybrids.theta)
        solid, tint = (BLUE, BLUE_TINT) if which == "y" else (ORANGE, ORANGE_TINT)
        steps = {
            p: rf"${before[p]}{{\to}}{after[p]}$" if before[p] != after[p] else str(before[p])
            for p in shown.variables
        }
        numerals = of_weights(self.program)
        weights = {p: f"$w{numerals.equals(w[tree.vertex[p]], tight=True)}$" for p in steps}

        def reach(p: int) -> tuple[float, float]:
            half, weighed = node_width(steps[p], _HIGH) / 2 + 1, width(weights[p], SMALL)
            return (half, half + 3 + weighed) if self._goes_on(p) else (max(half, weighed / 2),) * 2

        at = self._skeleton(
            sketch, shown, reach, lambda _: STRONG, True, max(4, min(45 / shown.leaves - 2, 14))
        )
        for p, label in steps.items():
            rises = after[p] > before[p]
            fill, colour = (solid, PAPER) if rises else (tint if after[p] < before[p] else PAPER, INK)
            node = sketch.node(at[p], label, size=_HIGH, fill=fill, colour=colour)
            if self._goes_on(p):
                sketch.add(Text(at[p] + node.width / 2 + 3, weights[p], SMALL, align="left"))
            else:
                sketch.add(Text(at[p] + 11.5j, weights[p], SMALL))

        def effect(depth: int) -> list[str]:
            layer = [p for p in self.skinny if tree.depth[p] == depth]
            change = sum((after[p] - before[p]) * w[tree.vertex[p]] for p in layer)
            held = any(after[p] == before[p] for p in layer)
            return [
                "$L$, held" if held else "odd" if depth % 4 else "even",
                f"{'value' if self.program.sense > 0 else 'cost'} {numerals.signed(change)}",
            ]

        self._bands(sketch, at, effect, 2)
        return with_notes(sketch, shown.note(len(self.skinny)))

    def _goes_on(self, p: int) -> bool:
        return bool(self.alternating.children[p])
