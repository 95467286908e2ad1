"""The computation tree with its DP."""

from matplotlib.axes import Axes

from toolkit.draw.canvas.lettering import Names, digits, numeral, width
from toolkit.draw.canvas.painting import paint
from toolkit.draw.canvas.sketch import Box, Sketch, Text, legend, node_width, stacked, with_notes
from toolkit.draw.canvas.style import INK, MUTED, ORANGE, ORANGE_TINT, PAGE, PAPER, SMALL, WASH, Pen
from toolkit.draw.parts.pruning import fitted, prune
from toolkit.trees import TreeDP
from toolkit.trees.subtrees import best_values

_MAX_CELLS = 4
_CELL, _DROP = 10, 28


def draw_tree(dp: TreeDP, beta: int | None = None, *, ax: Axes | None = None) -> Axes:
    """The computation tree, each variable's table of best values, and a best assignment.

    The assignment gives the root `beta`, by default its greatest best value. A tree that is too large
    to read is cut.
    """
    best = best_values(dp.tree.program, dp.mu)
    z = dp.assignment(best[-1] if beta is None else beta)
    return paint(fitted(lambda leaves: _tree(dp, z, leaves), 18, PAGE), ax)


def cells(labels: list[str], chosen: set[int], least: float = _CELL) -> Sketch:
    """A row of table cells, centred on the origin, with the `chosen` ones marked."""
    sketch, each = Sketch(), max(least, *(width(label, SMALL) + 4 for label in labels))
    for i in sorted(range(len(labels)), key=lambda i: i in chosen):
        centre = each * (i - (len(labels) - 1) / 2)
        fill, pen = (ORANGE_TINT, Pen(ORANGE, 1)) if i in chosen else (PAPER, Pen(MUTED, 0.4))
        sketch.add(Box(centre, each, _CELL, fill, pen), Text(centre, labels[i], SMALL))
    return sketch


def _table(dp: TreeDP, p: int, value: int) -> Sketch:
    values = dp.values(p)
    if len(values) <= _MAX_CELLS:
        return cells([numeral(entry) for entry in values], {value})
    before, after = [r"$\cdots$"] * (value > 0), [r"$\cdots$"] * (value < len(values) - 1)
    return cells([*before, numeral(values[value]), *after], {len(before)})


def _variable(sketch: Sketch, at: complex, value: str, dark: bool) -> None:
    sketch.node(at, value, size=12, fill=ORANGE if dark else PAPER, colour=PAPER if dark else INK)


def _tree(dp: TreeDP, z: tuple[int, ...], leaves: int) -> Sketch:
    tree, program, sketch = dp.tree, dp.tree.program, Sketch()
    shown = prune(tree, leaves, eldest=lambda node: z[node] > 0)
    names = Names(program, (tree.vertex[node] for node in shown.children))
    tables = {p: _table(dp, p, z[p]) for p in shown.variables}
    inside = {
        u: str(z[u]) if u in tables else numeral(program.b[tree.vertex[u] - program.n])
        for u in shown.children
    }

    def half(node: int) -> float:
        return node_width(inside[node], 12 if node in tables else 10) / 2

    def reach(node: int) -> tuple[float, float]:
        right = max(half(node), tables[node].extent.width / 2 if node in tables else 0)
        return max(right, half(node) + 2 + width(names[tree.vertex[node]], SMALL)), right

    def foot(node: int) -> complex:
        return at[node] + (7.5j + _CELL * 1j if node in tables else 5j)

    # A variable is taller than a row, by its table.
    at = {
        u: p + 6j * ((tree.depth[u] if u >= 0 else tree.depth[~u] + 1) % 2)
        for u, p in shown.places(reach, 5, _DROP).items()
    }
    shown.mark_cuts(sketch, at, foot)
    for node, below in shown.children.items():
        for child in below:
            sketch.line(foot(node), at[child] - (6j if child in tables else 5j), pen=Pen(MUTED))
        if node in tables:
            _variable(sketch, at[node], inside[node], z[node] > 0)
            sketch.paste(tables[node], at[node] + complex(-tables[node].extent.width / 2, 7.5))
        else:
            sketch.node(at[node], inside[node], square=True, size=10, fill=WASH)
        sketch.add(Text(at[node] - half(node) - 2, names[tree.vertex[node]], SMALL, align="right"))
    circle, square = Sketch(), Sketch()
    _variable(circle, 0, "$z$", True)
    square.node(0, "$b$", square=True, size=10, fill=WASH)
    entries = [
        (circle, f"a best assignment with root value {z[0]}, worth $\\mu({z[0]}) = {digits(dp.mu[z[0]])}$"),
        (square, f"a row: its neighbours sum to at {'most' if program.sense > 0 else 'least'} $b$"),
        (
            cells(["", ""], {1}),
            r"the subtree's best value if its top is $0, 1, \ldots$; that of $z$ is marked",
        ),
    ]
    whole = stacked([sketch, legend(entries, max(sketch.extent.width, 220))], 10, centred=True)
    return with_notes(whole, shown.note(len(tree)), names.key)
