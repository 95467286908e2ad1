"""The bit-flip lift of Proposition 10: why its cycles are twice as long."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
from matplotlib.axes import Axes

from toolkit.draw.canvas.layout import sprung, widest_gap
from toolkit.draw.canvas.lettering import Names, width
from toolkit.draw.canvas.page import NATURAL, Page, Panel
from toolkit.draw.canvas.painting import show
from toolkit.draw.canvas.sketch import HIGHLIGHT, Sketch, with_notes
from toolkit.draw.canvas.style import BLUE, CUT, MARKER, MUTED, ORANGE, PAGE, PLAIN, SMALL, WASH, Pen
from toolkit.draw.factor_graph import network
from toolkit.draw.parts.piece import Arrangement, Piece, free_arrangement
from toolkit.lifts import Lift, bit_flip, shortest_cycle
from toolkit.lifts.cycles import walk_round
from toolkit.lifts.lift import LiftedVertex
from toolkit.problem import Program
from toolkit.support.errors import InputError, OverBudget
from toolkit.support.phrases import counted

_MAX_GIRTH = 16
_MAX_COMPONENT = 28
#: The pens of the first and the second time round.
_LAPS = Pen(BLUE, 1.5), Pen(ORANGE, 1.5, (3, 1.6))


class _Drawing(NamedTuple):
    """The part of the lift that is drawn and where, and likewise the `piece` under it."""

    graph: nx.Graph
    at: dict[LiftedVertex, complex]
    piece: Piece
    below: Arrangement


def draw_bit_flip(program: Program, *, ax: Axes | None = None, page: Page = NATURAL) -> Axes:
    """A shortest cycle of the bit-flip lift in its component, with bit labels, beside its projection.

    Parameters
    ----------
    program : Program
        A component of its lift that is too large to read is cut to the cycle.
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
    >>> "111111" in [text.get_text() for text in draw_bit_flip(example("triangle")).texts]
    True
    """
    cycle = shortest_cycle(program.graph)
    if cycle is None:
        raise InputError("the factor graph has no cycle, so there is no girth to double")
    layouts = _layouts(program, [vertex for vertex, _ in cycle])
    return show("The bit-flip lift doubles the girth.", layouts, page, ax)


def bit_flip_sketch(program: Program, cycle: Sequence[int]) -> Sketch:
    """The figure for a shortest `cycle` of the factor graph."""
    return NATURAL.fit("", _layouts(program, cycle)).sketch


def _layouts(program: Program, cycle: Sequence[int]) -> Iterator[list[Panel]]:
    if len(cycle) > _MAX_GIRTH:
        raise OverBudget(
            f"the girth is {len(cycle):,}, and the bits of at most {_MAX_GIRTH} edges can be read; "
            "take an instance with a shorter cycle"
        )
    lift = bit_flip(program.graph)
    walk = walk_round(lift, cycle, 2 * len(cycle))
    if whole := _whole(program, lift, walk):
        yield _panels(whole, cycle, walk)
    yield _panels(_as_circles(program, cycle, walk), cycle, walk)
    yield _panels(_as_ladders(program, cycle, walk), cycle, walk)


def _panels(drawing: _Drawing, cycle: Sequence[int], walk: list[LiftedVertex]) -> list[Panel]:
    graph, at, piece, below = drawing
    program = piece.program
    numbered = {frozenset(ends): e for e, *ends in piece.edges}
    on_cycle = [numbered[frozenset(ends)] for ends in pairwise([*cycle, cycle[0]])]
    bits = list(dict.fromkeys([*on_cycle, *numbered.values()]))
    names = Names(program, piece.vertices, room=30)

    base, upper = Sketch(), Sketch()
    network(base, piece, below, {})
    base.line(*(below.at[u] for u, _ in walk[: len(cycle) + 1]), pen=MARKER, layer=HIGHLIGHT)
    for u in piece.vertices:
        base.label_near(below.at[u], names[u], below.out[u], turn=below.free)
    for e, v, row in piece.edges:
        middle = (below.at[v] + below.at[row]) / 2
        side = (below.at[v] - middle) * 1j
        # Inside the cycle, or under an edge that is not on it: the names are elsewhere.
        goal = _centre(below, cycle) - middle if e in on_cycle else 0.1 + 1j
        inwards = side if (side * goal.conjugate()).real > 0 else -side
        base.label_near(middle, str(bits.index(e) + 1), inwards, turn=False, size=SMALL, colour=MUTED)

    for a, b in graph.edges:
        if not {a, b} <= set(walk):
            upper.line(at[a], at[b], pen=Pen(MUTED))
    for lap, pen in enumerate(_LAPS):
        upper.line(*(at[lifted] for lifted in walk[lap * len(cycle) :][: len(cycle) + 1]), pen=pen)
    upper.line(*(at[lifted] for lifted in walk), pen=MARKER, layer=HIGHLIGHT)
    for lifted in graph:
        pen = CUT if graph.degree[lifted] < len(program.graph.incidence[lifted[0]]) else PLAIN
        if lifted[0] < program.n:
            upper.node(at[lifted], size=10, pen=pen)
        else:
            upper.node(at[lifted], size=8, square=True, fill=WASH, pen=pen)
    for lifted in graph:
        flipped = {e for e, _ in lifted[1][1]}
        word = "".join("1" if e in flipped else "0" for e in bits)
        if not below.free:
            upper.label_near(
                at[lifted], f"{names[lifted[0]]} {word}", at[lifted].real, turn=False, size=SMALL
            )
            continue
        # Where a branch leaves the cycle, the only clear place is inside it.
        branches = lifted in walk and graph.degree[lifted] > 2
        out = -at[lifted] if branches else widest_gap(at[lifted], (at[u] for u in graph[lifted]))
        upper.label_near(at[lifted], f"{names[lifted[0]]}\n{word}", out, size=SMALL)

    note = "Crossing edge $i$ flips bit $i$. Once round the cycle (solid) sets its bits, and only a second "
    note += "round (dashed) clears them. "
    if all(graph.degree[lifted] == len(program.graph.incidence[lifted[0]]) for lifted in graph):
        note += f"Drawn is one whole component of the lift, whose fold is $2^{{{program.graph.edges}}}$."
    else:
        note += f"The lift, of fold $2^{{{program.graph.edges}}}$, is cut to this cycle. "
        note += "A dotted vertex has more neighbours."
    if unseen := program.graph.edges - len(bits):
        note += f" The bits of {counted(unseen, 'other edge')} stay 0 and are left out."
    return [
        Panel(with_notes(base, names.key), f"A cycle of length {len(cycle)}"),
        Panel(with_notes(upper, note, names.key), f"Over it, a cycle of length {len(walk) - 1}"),
    ]


def _whole(program: Program, lift: Lift, walk: list[LiftedVertex]) -> _Drawing | None:
    """The component of `walk`, if it has a clear drawing."""
    graph, order = nx.Graph(), [walk[0]]
    for lifted in order:
        around = lift.neighbours(lifted)
        order += [other for other in around if other not in graph]
        graph.add_edges_from((lifted, other) for other in around)
        if len(order) > _MAX_COMPONENT:
            return None
    piece = Piece.of(program, {vertex for vertex, _ in order})
    # Over two cycles or more, a component is too tangled for its labels.
    if len(piece.edges) > len(piece.vertices):
        return None
    below, found = free_arrangement(piece, _base_length(len(walk) // 2), PAGE), sprung(graph)
    if not below or not found:
        return None
    length = 16 + width("0" * len(piece.edges), SMALL) * 0.55
    at = {lifted: found[lifted] * length for lifted in order}
    return _Drawing(graph, at, piece, below)


def _as_circles(program: Program, cycle: Sequence[int], walk: list[LiftedVertex]) -> _Drawing:
    def circle(count: int, length: float) -> list[complex]:
        radius = length / 2 / math.sin(math.pi / count)
        return [-1j * cmath.rect(radius, 2 * math.pi * i / count) for i in range(count)]

    at = dict(zip(cycle, circle(len(cycle), _base_length(len(cycle))), strict=True))
    length = 18 + width("0" * len(cycle), SMALL) * 0.45
    above = dict(zip(walk[:-1], circle(len(walk) - 1, length), strict=True))
    return _Drawing(nx.Graph(pairwise(walk)), above, Piece.of(program, set(cycle)), Arrangement(at, at, True))


def _as_ladders(program: Program, cycle: Sequence[int], walk: list[LiftedVertex]) -> _Drawing:
    """Each cycle down one line and up another, which takes little width."""

    def ladder(count: int, pitch: float, half: float) -> list[complex]:
        down = [complex(half, pitch * i) for i in range(count // 2)]
        return [*down, *(place - 2 * half for place in reversed(down))]

    pitch = min(18, 190 / len(cycle))
    at = dict(zip(cycle, ladder(len(cycle), 2 * pitch, 18), strict=True))
    below = Arrangement(at, {u: place.real for u, place in at.items()}, False)
    above = dict(zip(walk[:-1], ladder(len(walk) - 1, pitch, 11), strict=True))
    return _Drawing(nx.Graph(pairwise(walk)), above, Piece.of(program, set(cycle)), below)


def _base_length(girth: int) -> float:
    return max(32, 180 / girth)


def _centre(places: Arrangement, cycle: Sequence[int]) -> complex:
    return sum(places.at[u] for u in cycle) / len(cycle)
