"""The factor graph, with its weights and bounds or with a point."""

from collections.abc import Callable

from matplotlib.axes import Axes

from toolkit.draw.canvas.lettering import Names, digits, width
from toolkit.draw.canvas.painting import paint
from toolkit.draw.canvas.sketch import HIGHLIGHT, Box, Sketch, Text, node_width, with_notes
from toolkit.draw.canvas.style import BLUE_TINT, MUTED, PAGE, PAPER, WASH, YELLOW, Pen
from toolkit.draw.parts.piece import Arrangement, Piece, free_arrangement, piece_around, two_lines
from toolkit.problem import Program

_MAX_SIDE, _MAX_EDGES = 24, 64


def draw_factor_graph(program: Program, root: int | str = 0, *, ax: Axes | None = None) -> Axes:
    """Variables as circles with their weights and bounds, and rows as squares with theirs.

    A graph that is too large to read is cut to a part around `root`.

    >>> from toolkit import example
    >>> sorted({text.get_text() for text in draw_factor_graph(example("single")).texts})[:2]
    ['$C_{0}$', '$\\\\leq 1$']
    """
    return paint(factor_graph_sketch(program, program.variable(root)), ax)


def bound(program: Program, vertex: int) -> str:
    """What a row asks of its variables' sum."""
    return rf"$\{'leq' if program.sense > 0 else 'geq'} {digits(program.b[vertex - program.n])}$"


def ring(sketch: Sketch, node: Box) -> None:
    """Mark a circle with a highlighter."""
    radius = node.height / 2 + 3.5
    sketch.add(Box(node.at, node.width + 7, 2 * radius, YELLOW, None, (radius, radius), HIGHLIGHT))


def factor_graph_sketch(
    program: Program, root: int, value: Callable[[int], str] | None = None, note: str = ""
) -> Sketch:
    """The factor graph. With `value`, that label goes inside each variable and the root is marked."""
    piece = piece_around(program, root, _MAX_SIDE, _MAX_EDGES)
    if piece.note:
        piece = piece_around(program, root, 12, 30, lambda u: u < program.n and (value or str)(u) == "0")
    names, (variables, _) = Names(program, piece.vertices, room=150), piece.sides
    inside = {v: value(v) for v in variables} if value else {}
    same_X = len({program.X[v] for v in variables}) == 1

    def facts(u: int) -> str:
        if u >= program.n:
            return bound(program, u)
        return f"$w = {digits(program.w[u])}$" + ("" if same_X else f", $X = {program.X[u]}$")

    widest = max(node_width(label) for label in ["", *inside.values()])
    short = max(width(names[u]) for u in piece.vertices) < 40 and len(piece.vertices) <= 20
    places = free_arrangement(piece, 25 + widest, PAGE - 100) if short else None
    places = places or two_lines(piece, 21 if value else 17, 70 + len(piece.edges) + widest)
    sketch = Sketch()
    for u, node in network(sketch, piece, places, inside).items():
        if value and u == root:
            ring(sketch, node)
    for side in piece.sides:
        column = max((width(facts(u)) for u in side), default=0)
        for u in side:
            if places.free:
                sketch.label_near(places.at[u], f"{names[u]}\n{facts(u)}", places.out[u])
                continue
            near = places.at[u] + places.out[u] * (widest / 2 + 5)
            sketch.add(Text(near + min(places.out[u].real, 0) * column, facts(u), align="left"))
            sketch.add(
                Text(
                    near + places.out[u] * (column + 8), names[u], align="left" if u >= program.n else "right"
                )
            )
    goal = "Maximise" if program.sense > 0 else "Minimise"
    box = rf"$0 \leq x \leq {program.X[root] if same_X else 'X'}$"
    summary = f"{goal} $w \\cdot x$ over {box}; each square bounds the sum of its neighbours."
    return with_notes(sketch, note or summary, piece.note, names.key, least=170)


def network(sketch: Sketch, piece: Piece, places: Arrangement, inside: dict[int, str]) -> dict[int, Box]:
    """Draw the edges and vertices of a piece, with labels `inside` some of its circles."""
    nodes, size = {}, 16 if inside else 11
    for _, v, row in piece.edges:
        # In a column, edges leave a widened circle at its end, clear of the circles above and below.
        overhang = 0 if places.free else (node_width(inside.get(v, ""), size) - size) / 2
        sketch.line(places.at[v] - places.out[v].real * overhang, places.at[row], pen=Pen(MUTED))
    for u in piece.vertices:
        if u < piece.program.n:
            fill = BLUE_TINT if inside.get(u, "0") != "0" else PAPER
            nodes[u] = sketch.node(places.at[u], inside.get(u, ""), size=size, fill=fill, pen=piece.pen(u))
        else:
            nodes[u] = sketch.node(places.at[u], square=True, size=9, fill=WASH, pen=piece.pen(u))
    return nodes
