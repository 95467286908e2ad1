"""The computation tree with its DP."""

from collections.abc import Iterator
from functools import partial

from matplotlib.axes import Axes

from toolkit.draw.canvas.lettering import Names, width
from toolkit.draw.canvas.numerals import of_bounds, of_weights
from toolkit.draw.canvas.page import NATURAL, Page, Panel
from toolkit.draw.canvas.painting import show
from toolkit.draw.canvas.sketch import Box, Sketch, Text, legend, node_width, stacked, with_notes
from toolkit.draw.canvas.style import INK, MUTED, ORANGE, ORANGE_TINT, PAPER, SMALL, WASH, Pen
from toolkit.draw.parts.pruning import depths, fitted, prune
from toolkit.trees import TreeDP
from toolkit.trees.subtrees import best_values

_MAX_CELLS = 4
_CELL, _DROP = 10, 28


def draw_tree(dp: TreeDP, beta: int | None = None, *, ax: Axes | None = None, page: Page = NATURAL) -> Axes:
    """The computation tree, each variable's table of best values, and a best assignment.

    Parameters
    ----------
    dp : TreeDP
        A tree that is too large to read is cut.
    beta : int, optional
        The root's value in the assignment; by default its greatest best value.
    ax : matplotlib axes, optional
        By default new ones, on a figure of the right size.
    page : Page
        The width and font size to lay it out for, the one panel to draw, and whether to draw the prose.

    Returns
    -------
    matplotlib axes

    Examples
    --------
    >>> from toolkit import example
    >>> from toolkit.trees import path_prefix_tree
    >>> ax = draw_tree(TreeDP(path_prefix_tree(example("k4"), 0, 1)), page=Page("column"))
    >>> sum(text.get_text().startswith("$x_") for text in ax.texts)
    4
    """
    best = best_values(dp.tree.program, dp.mu)
    z = dp.assignment(best[-1] if beta is None else beta)
    most = int(page.room / 25)
    are_long = any(width(of_weights(dp.tree.program).numeral(mu), SMALL) > 1.5 * _CELL for mu in dp.mu)

    def layouts() -> Iterator[list[Panel]]:
        for depth in depths(dp.tree):
            for most_cells in (_MAX_CELLS, 2):
                draw = partial(_tree, dp, z, depth=depth, most_cells=most_cells, room=page.room)
                flat, leaves = fitted(draw, most, page.room)
                # Long numbers are better set under each other than paid for with leaves.
                if are_long and leaves < most and most_cells == _MAX_CELLS:
                    upright, more = fitted(partial(draw, upright=True), most, page.room)
                    if more > leaves:
                        yield [Panel(upright)]
                yield [Panel(flat)]

    return show(
        f"The computation tree for $t = {dp.tree.t}$, with the tables of its DP.", layouts(), page, ax
    )


def cells(labels: list[str], chosen: set[int], least: float = _CELL, *, upright: bool = False) -> Sketch:
    """A row or an `upright` column of table cells, centred on the origin, with the `chosen` ones marked."""
    sketch, each = Sketch(), max(least, *(width(label, SMALL) + 4 for label in labels))
    for i in sorted(range(len(labels)), key=lambda i: i in chosen):
        centre = (_CELL * 1j if upright else each) * (i - (len(labels) - 1) / 2)
        fill, pen = (ORANGE_TINT, Pen(ORANGE, 1)) if i in chosen else (PAPER, Pen(MUTED, 0.4))
        sketch.add(Box(centre, each, _CELL, fill, pen), Text(centre, labels[i], SMALL))
    return sketch


def _table(dp: TreeDP, p: int, value: int, most_cells: int, upright: bool) -> Sketch:
    values = dp.values(p)
    numerals = of_weights(dp.tree.program)
    if len(values) <= most_cells:
        return cells(list(map(numerals.apart(*values).numeral, values)), {value}, upright=upright)
    chosen = cells([numerals.numeral(values[value])], {0})
    # Both sides keep room for their dots, so that the cell stays under its variable.
    for side, goes_on in ((-1, value > 0), (1, value < len(values) - 1)):
        at = side * (chosen.shapes[0].extent.width / 2 + 6)
        chosen.add(Text(at, r"$\cdots$", SMALL) if goes_on else Box(at, 10, 0, None, None))
    return chosen


def _variable(sketch: Sketch, at: complex, value: str, dark: bool) -> None:
    sketch.node(at, value, size=12, fill=ORANGE if dark else PAPER, colour=PAPER if dark else INK)


def _tree(
    dp: TreeDP,
    z: tuple[int, ...],
    leaves: int,
    *,
    depth: int,
    most_cells: int,
    room: float,
    upright: bool = False,
) -> Sketch:
    tree, program, sketch = dp.tree, dp.tree.program, Sketch()
    shown = prune(tree, leaves, eldest=lambda node: z[node] > 0, depth=depth)
    names = Names(program, (tree.vertex[node] for node in shown.children))
    tables = {p: _table(dp, p, z[p], most_cells, upright) for p in shown.variables}
    inside = {
        u: str(z[u]) if u in tables else of_bounds(program).numeral(program.b[tree.vertex[u] - program.n])
        for u in shown.children
    }

    def half(node: int) -> float:
        return node_width(inside[node], 12 if node in tables else 10) / 2

    def reach(node: int) -> tuple[float, float]:
        right = max(half(node), tables[node].extent.width / 2 if node in tables else 0)
        return max(right, half(node) + 2 + width(names[tree.vertex[node]], SMALL)), right

    def foot(node: int) -> complex:
        return at[node] + (7.5j + tables[node].extent.height * 1j if node in tables else 5j)

    # A variable is taller than a row, by its table.
    at, taller = shown.places(reach, 5, _DROP), max(t.extent.height for t in tables.values()) - _CELL
    for u in at:
        layer = tree.depth[u] if u >= 0 else tree.depth[~u] + 1
        at[u] += 6j * (layer % 2) + 1j * taller * ((layer + 1) // 2)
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
    worth = of_weights(program).equals(dp.mu[z[0]])
    entries = [
        (circle, rf"a best assignment with root value {z[0]}, worth $\mu({z[0]}){worth}$"),
        (square, f"a row: its neighbours sum to at {'most' if program.sense > 0 else 'least'} $b$"),
        (
            cells(["", ""], {1}),
            r"the subtree's best value if its top is $0, 1, \ldots$; that of $z$ is marked",
        ),
    ]
    whole = stacked([sketch, legend(entries, min(max(sketch.extent.width, 300), room))], 8, centred=True)
    return with_notes(whole, shown.note(len(tree)), names.key)
