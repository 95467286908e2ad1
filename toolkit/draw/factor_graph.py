"""The factor graph, with its weights and bounds or with a point."""

from collections.abc import Callable, Iterator

from matplotlib.axes import Axes

from toolkit.draw.canvas.lettering import Names, namings, width
from toolkit.draw.canvas.numerals import of_bounds, of_weights
from toolkit.draw.canvas.page import NATURAL, Page, Panel
from toolkit.draw.canvas.painting import show
from toolkit.draw.canvas.sketch import HIGHLIGHT, Box, Sketch, Text, node_width, with_notes
from toolkit.draw.canvas.style import BLUE_TINT, MUTED, PAPER, WASH, YELLOW, Pen
from toolkit.draw.parts.piece import Arrangement, Piece, free_arrangement, piece_around, shrinking, two_lines
from toolkit.problem import Program

#: The most vertices a side, and the most edges: of a graph that is drawn whole, and of each smaller cut.
_WHOLE, _CUTS = (24, 64), ((12, 30), (8, 20), (5, 12), (2, 4))


def draw_factor_graph(
    program: Program, root: int | str = 0, *, ax: Axes | None = None, page: Page = NATURAL
) -> Axes:
    """Variables as circles with their weights and bounds, and rows as squares with theirs.

    Parameters
    ----------
    program : Program
    root : a variable's index or name
        A graph that is too large to read is cut to a part around it.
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
    >>> sorted({text.get_text() for text in draw_factor_graph(example("single")).texts})[:2]
    ['$C_{0}$', '$\\\\leq 1$']
    """
    sketches = _sketches(program, program.variable(root), page, None, "")
    return show("The factor graph.", ([Panel(sketch)] for sketch in sketches), page, ax)


def bound(program: Program, vertex: int) -> str:
    """What a row asks of its variables' sum."""
    b = of_bounds(program).digits(program.b[vertex - program.n])
    return rf"$\{'leq' if program.sense > 0 else 'geq'} {b}$"


def ring(sketch: Sketch, node: Box) -> None:
    """Mark a circle with a highlighter."""
    radius = node.height / 2 + 3.5
    sketch.add(Box(node.at, node.width + 7, 2 * radius, YELLOW, None, (radius, radius), HIGHLIGHT))


def factor_graph_sketch(
    program: Program, root: int, value: Callable[[int], str] | None = None, note: str = ""
) -> Sketch:
    """The factor graph. With `value`, that label goes inside each variable and the root is marked."""
    return NATURAL.first(_sketches(program, root, NATURAL, value, note))


def _sketches(
    program: Program, root: int, page: Page, value: Callable[[int], str] | None, note: str
) -> Iterator[Sketch]:
    """Drawings from the roomiest to the smallest."""

    def is_dull(u: int) -> bool:
        return u < program.n and value is not None and value(u) == "0"

    whole = piece_around(program, root, *_WHOLE)
    sizes = _CUTS if whole.note else (_WHOLE, *_CUTS)
    for piece in shrinking(piece_around(program, root, *size, is_dull) for size in sizes):
        inside = {v: value(v) for v in piece.sides[0]} if value else {}
        widest = max(node_width(label) for label in ["", *inside.values()])
        pitch, across = 21 if value else 17, 70 + len(piece.edges) + widest
        for names in namings(program, piece.vertices, room=150):
            short = max(width(names[u]) for u in piece.vertices) < 40 and len(piece.vertices) <= 20
            lengths = (25 + widest, 17 + widest) if short else ()
            arrangements = [free_arrangement(piece, length, page.room - 30) for length in lengths]
            arrangements += [two_lines(piece, pitch, across), two_lines(piece, pitch - 3.5, 0.65 * across)]
            for places in filter(None, arrangements):
                yield _sketch(piece, places, names, inside, root, note)


def _sketch(
    piece: Piece, places: Arrangement, names: Names, inside: dict[int, str], root: int, note: str
) -> Sketch:
    program = piece.program
    same_X = len({program.X[v] for v in piece.sides[0]}) == 1

    def facts(u: int) -> str:
        if u >= program.n:
            return bound(program, u)
        return f"$w{of_weights(program).equals(program.w[u])}$" + (
            "" if same_X else f", $X = {program.X[u]}$"
        )

    widest = max(node_width(label) for label in ["", *inside.values()])
    sketch = Sketch()
    for u, node in network(sketch, piece, places, inside).items():
        if inside and u == root:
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
    return with_notes(sketch, note or summary, piece.note, names.key)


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
