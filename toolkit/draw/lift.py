"""A base graph beside a lift of it: with its fibres and matchings, or with a realization's values."""

import math
from collections.abc import Callable, Iterator

from matplotlib.axes import Axes

from toolkit.draw.canvas.numerals import digits, numeral
from toolkit.draw.canvas.page import NATURAL, Page, Panel
from toolkit.draw.canvas.painting import show
from toolkit.draw.canvas.sketch import Box, Sketch, node_width, with_notes
from toolkit.draw.canvas.style import BLUE, BLUE_TINT, FAINT, INK, MUTED, ORANGE, PAPER, Pen
from toolkit.draw.factor_graph import bound, network, ring
from toolkit.draw.parts.arcs import arcs_panel
from toolkit.draw.parts.fibres import Pair, pairs
from toolkit.draw.parts.plain_graph import Positions
from toolkit.draw.parts.plain_lift import PlainPair, plain_pairs
from toolkit.lifts import Lift, Realization, random_lift
from toolkit.problem import Program
from toolkit.support.errors import InputError, OverBudget
from toolkit.support.rationals import count_text

_MAX_FOLD = 12
# Beyond this fold, a realization on the factor graph reads better as bars.
_MAX_COPIES = 4
_MATCHING, _THIN = Pen(ORANGE, 1.5), Pen(MUTED, 0.5)
_UP, _DOWN = Pen(BLUE, 1.1), Pen(FAINT, 0.6)
_AVERAGES = r"Over each shaded fibre, $\tilde{x}$ averages to $x$."


def draw_lift(
    program: Program,
    lift: Lift | int = 3,
    root: int | str = 0,
    *,
    as_graph: bool = False,
    positions: Positions | None = None,
    ax: Axes | None = None,
    page: Page = NATURAL,
) -> Axes:
    """(a) A graph and (b) a lift of it, with the matching over one edge picked out.

    Parameters
    ----------
    program : Program
    lift : Lift or int
        A number asks for a seeded random lift of that fold.
    root : a variable's index or name
        The edge is at it, and a graph that is too large to read is cut to a part around it.
    as_graph : bool
        Draw the plain graph whose edges are the rows or the columns, and not the factor graph.
    positions : mapping, optional
        As for `draw_graph`. They imply `as_graph`.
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
    >>> ax = draw_lift(example("triangle"), 2, as_graph=True)
    >>> "(b) A lift of fold 2" in [text.get_text() for text in ax.texts]
    True
    """
    if isinstance(lift, int):
        if lift < 1:
            raise InputError(f"a lift's fold is at least 1, not {lift}")
        _require_small(lift)
        lift = random_lift(program.graph, lift, seed=1)
    if lift.graph != program.graph:
        raise InputError("the lift does not belong to this program's factor graph")
    if lift.fold.flips:
        raise InputError("a bit-flip lift has too many copies for this figure; draw the kind bit-flip")
    M, start = lift.fold.start, program.variable(root)
    _require_small(M)
    if as_graph or positions is not None:
        drawings = (
            _plain_lift(pair, lift, start) for pair in plain_pairs(program, start, M, 11, page, positions)
        )
    else:
        drawings = (_lift(pair, lift, start) for pair in pairs(program, start, M, 11, page))
    layouts = ([Panel(base, "Base graph"), Panel(upper, f"A lift of fold {M}")] for base, upper in drawings)
    return show("A graph and a lift of it.", layouts, page, ax)


def draw_realization(
    realization: Realization,
    root: int | str | None = None,
    *,
    as_graph: bool = False,
    positions: Positions | None = None,
    ax: Axes | None = None,
    page: Page = NATURAL,
) -> Axes:
    """(a) A fractional point and (b) the integral assignment on a lift that averages to it.

    Parameters
    ----------
    realization : Realization
        Above fold 4 on the factor graph, the one panel shows one row, with a bar for each fibre.
    root : a variable's index or name, optional
        A graph that is too large to read is cut to a part around it; by default a fractional variable.
    as_graph, positions
        As for `draw_lift`.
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
    >>> from toolkit.lifts import realize
    >>> ax = draw_realization(realize(example("triangle"), ["1/2"] * 3), as_graph=True)
    >>> [text.get_text() for text in ax.texts].count("1")
    3
    """
    program, M = realization.program, realization.lift.M
    fractional = next((v for v, arc in enumerate(realization.arc) if arc), 0)
    start = fractional if root is None else program.variable(root)
    if as_graph or positions is not None:
        _require_small(M)
        found = plain_pairs(program, start, M, _step(realization), page, positions)
        layouts: Iterator[list[Panel]] = (
            _titled(realization, *_plain_values(pair, realization)) for pair in found
        )
    else:
        layouts = _realizations(realization, start, None, page)
    return show("A point as the average of an integral assignment on a lift.", layouts, page, ax)


def realization_sketch(realization: Realization, root: int, marked: int | None = None) -> Sketch:
    """The realization, with one copy of `root` `marked`."""
    return NATURAL.fit("", _realizations(realization, root, marked, NATURAL)).sketch


def _require_small(fold: int) -> None:
    if fold > _MAX_FOLD:
        raise OverBudget(
            f"the fold is {count_text(fold)}, and at most {_MAX_FOLD} can be read; take a smaller fold"
        )


def _base(pair: Pair, inside: dict[int, str]) -> Sketch:
    """The factor graph. With values `inside` its variables, the rows show their bounds."""
    sketch, program, places = Sketch(), pair.piece.program, pair.below
    network(sketch, pair.piece, places, inside)
    for u in pair.piece.vertices:
        label = pair.names[u] + (f"\n{bound(program, u)}" if inside and u >= program.n else "")
        sketch.label_near(places.at[u], label, places.out[u], turn=places.free)
    return with_notes(sketch, pair.piece.note, pair.names.key)


def _upper(pair: Pair, lift: Lift, pen: Callable[[int, int], Pen], note: str) -> Sketch:
    """The fibres and the lifted edges, each in the `pen` of its base edge and its variable's copy."""
    copy = pair.above.copy
    lines = [
        (copy(v, s), copy(row, lift.cross(e, s)), pen(e, s))
        for e, v, row in pair.piece.edges
        for s in range(pair.above.M)
    ]
    return with_notes(pair.above.sketch(lines, pair.names.__getitem__), note, pair.piece.note, pair.names.key)


def _matchings_note(M: int, marked: bool) -> str:
    fibre = f"A shaded fibre holds the {M} copies of a vertex. " if M > 1 else ""
    return f"{fibre}Over each edge lies a matching of two fibres" + (
        "; one is drawn heavy." if marked else "."
    )


def _lift(pair: Pair, lift: Lift, root: int) -> tuple[Sketch, Sketch]:
    piece, base, M = pair.piece, _base(pair, {}), pair.above.M
    marked, row = next(((e, row) for e, v, row in piece.edges if v == root), (None, None))
    if row is not None:
        base.line(pair.below.at[root], pair.below.at[row], pen=_MATCHING)
    note = _matchings_note(M, marked is not None)
    upper = _upper(pair, lift, lambda e, _: _MATCHING if e == marked else _THIN, note)
    for u in piece.vertices:
        is_row = u >= piece.program.n
        for s in range(M):
            upper.node(pair.above.copy(u, s), square=is_row, size=7 if is_row else 8, pen=piece.pen(u))
    return base, upper


def _plain_lift(pair: PlainPair, lift: Lift, root: int) -> tuple[Sketch, Sketch]:
    marked = next((middle for a, b, middle in pair.graph.edges if root in (a, b, middle)), None)

    def dot(sketch: Sketch, at: complex, u: int) -> None:
        sketch.node(at, size=8, pen=pair.graph.pen(u))

    base = pair.base(dot, lambda middle: _MATCHING if middle == marked else Pen(MUTED))
    upper = pair.upper(
        lift,
        lambda sketch, at, u, _: dot(sketch, at, u),
        lambda middle, _: _MATCHING if middle == marked else _THIN,
        _matchings_note(pair.above.M, marked is not None),
    )
    return base, upper


def _step(realization: Realization) -> float:
    return 2 + node_width(str(math.ceil(max(realization.average()))), 11)


def _is_up(realization: Realization, v: int, s: int) -> bool:
    return realization.value(v, s) > (realization.floor[v] if realization.arc[v] else 0)


def _copy(sketch: Sketch, at: complex, realization: Realization, v: int, s: int, pen: Pen) -> Box:
    fill, colour = (BLUE, PAPER) if _is_up(realization, v, s) else (PAPER, INK)
    return sketch.node(at, str(realization.value(v, s)), size=11, fill=fill, colour=colour, pen=pen)


def _load(realization: Realization, row: int, s: int) -> str:
    return str(sum(realization.value(*copy) for copy in realization.lift.neighbours((row, s))))


def _verdict(realization: Realization) -> str:
    return "which breaks a bound here." if realization.violation() else "which meets its bound."


def _titled(realization: Realization, base: Sketch, upper: Sketch) -> list[Panel]:
    value = realization.program.value(realization.average())
    return [
        Panel(base, f"A point $x$ of value ${digits(value)}$"),
        Panel(upper, rf"Integral $\tilde{{x}}$ on a lift of fold {realization.lift.M}"),
    ]


def _realizations(
    realization: Realization, root: int, marked: int | None, page: Page
) -> Iterator[list[Panel]]:
    program, lift, x = realization.program, realization.lift, realization.average()
    if lift.M > _MAX_COPIES:
        yield from ([arcs_panel(realization, root, marked, length)] for length in (220, 170, 130, 90))
        return
    ends = program.graph.edge_variable
    note = f"{_AVERAGES} A square shows the sum of its neighbours, {_verdict(realization)}"
    if marked is not None:
        note += " The marked copy of the root is the centre of the ball."
    for pair in pairs(
        program, root, lift.M, _step(realization), page, lambda u: u < program.n and not realization.arc[u]
    ):
        (variables, rows), pen, place = pair.piece.sides, pair.piece.pen, pair.above.copy
        upper = _upper(pair, lift, lambda e, s: _UP if _is_up(realization, ends.item(e), s) else _DOWN, note)
        for s in range(lift.M):
            for v in variables:
                node = _copy(upper, place(v, s), realization, v, s, pen(v))
                if (v, s) == (root, marked):
                    ring(upper, node)
            for row in rows:
                upper.node(place(row, s), _load(realization, row, s), square=True, size=10, pen=pen(row))
        yield _titled(realization, _base(pair, {v: numeral(x[v]) for v in variables}), upper)


def _plain_values(pair: PlainPair, realization: Realization) -> tuple[Sketch, Sketch]:
    graph, x, lift = pair.graph, realization.average(), realization.lift
    if not graph.on_edges:
        base = pair.base(
            lambda sketch, at, v: sketch.node(
                at, numeral(x[v]), size=16, fill=BLUE_TINT if x[v] else PAPER, pen=graph.pen(v)
            ),
            lambda _: Pen(MUTED),
        )
        return base, pair.upper(
            lift,
            lambda sketch, at, v, s: _copy(sketch, at, realization, v, s, graph.pen(v)),
            lambda *_: _THIN,
            _AVERAGES,
        )
    base = pair.base(
        lambda sketch, at, row: sketch.node(at, size=8, pen=graph.pen(row)),
        lambda v: _UP if x[v] else _DOWN,
        lambda v: numeral(x[v]),
    )
    note = r"Over an edge, $\tilde{x}$ is $x$ rounded up on a heavy copy and down on a light one, "
    note += f"and averages to $x$. A vertex shows the sum of its edges, {_verdict(realization)}"
    return base, pair.upper(
        lift,
        lambda sketch, at, row, s: sketch.node(at, _load(realization, row, s), size=11, pen=graph.pen(row)),
        lambda v, s: Pen(BLUE, 1.6) if _is_up(realization, v, s) else _DOWN,
        note,
    )
