"""The part of a factor graph that a figure shows, and where its vertices go."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from heapq import heappop, heappush
from itertools import groupby

import networkx as nx

from toolkit.draw.canvas.layout import sprung, untangled, widest_gap
from toolkit.draw.canvas.style import CUT, PLAIN, Pen
from toolkit.problem import Program
from toolkit.support.phrases import counted


@dataclass(frozen=True)
class Piece:
    """Some `vertices` of a factor graph, and all `edges` among them as (edge, variable, row's vertex)."""

    program: Program
    vertices: tuple[int, ...]
    edges: tuple[tuple[int, int, int], ...]

    @classmethod
    def of(cls, program: Program, vertices: set[int]) -> "Piece":
        incidence, ordered = program.graph.incidence, tuple(sorted(vertices))
        edges = [(e, v, row) for v in ordered if v < program.n for e, row in incidence[v] if row in vertices]
        return cls(program, ordered, tuple(sorted(edges)))

    @property
    def sides(self) -> tuple[list[int], list[int]]:
        """Its variables, and its rows."""
        n = self.program.n
        return [u for u in self.vertices if u < n], [u for u in self.vertices if u >= n]

    def pen(self, vertex: int) -> Pen:
        """The outline of a vertex, which tells whether it has neighbours outside the piece."""
        drawn = sum(vertex in ends for _, *ends in self.edges)
        return CUT if drawn < len(self.program.graph.incidence[vertex]) else PLAIN

    @property
    def note(self) -> str:
        """What was cut."""
        (variables, rows), program = self.sides, self.program
        if len(self.vertices) == program.n + program.m:
            return ""
        shown = f"{len(variables)} of {counted(program.n, 'variable')}"
        shown += f" and {len(rows)} of {counted(program.m, 'row')}"
        dotted = any(self.pen(u) is CUT for u in self.vertices)
        return f"Cut to {shown}." + " A dotted vertex has more neighbours." * dotted


def piece_around(
    program: Program, root: int, side: int, edges: int, dull: Callable[[int], bool] = lambda vertex: False
) -> Piece:
    """The whole graph if it has at most `side` vertices on each side and so many `edges`; else a part.

    The part grows from `root`, a few neighbours at a time. It takes `dull` vertices late.
    """
    graph = program.graph
    if max(graph.n, graph.m) <= side and graph.edges <= edges:
        return Piece.of(program, set(range(graph.n + graph.m)))
    chosen, room, queue = set[int](), [side, side], [(0, root)]
    while queue and max(room) > 0:
        cost, vertex = heappop(queue)
        around = [u for _, u in graph.incidence[vertex]]
        needed = len(chosen.intersection(around))
        if vertex not in chosen and room[vertex >= graph.n] and needed <= edges:
            chosen.add(vertex)
            room[vertex >= graph.n] -= 1
            edges -= needed
            for rank, u in enumerate(sorted((u for u in around if u not in chosen), key=dull)[:side]):
                heappush(queue, (cost + 1 + rank + 6 * dull(u), u))
    return Piece.of(program, chosen)


def shrinking(pieces: Iterable[Piece]) -> Iterator[Piece]:
    """The pieces, without one that repeats the one before."""
    return (piece for piece, _ in groupby(pieces))


@dataclass(frozen=True)
class Arrangement:
    """Each vertex's place, and the way `out` to its label. Unless it is `free`, the sides are two lines."""

    at: dict[int, complex]
    out: dict[int, complex]
    free: bool


@lru_cache(maxsize=16)
def _sprung(
    vertices: tuple[int, ...], edges: tuple[tuple[int, int, int], ...]
) -> tuple[nx.Graph, dict[Hashable, complex] | None]:
    """Remembered, because the pictures of one proof lay out one piece several times."""
    graph = nx.Graph()
    graph.add_nodes_from(vertices)
    graph.add_edges_from((v, row) for _, v, row in edges)
    return graph, sprung(graph)


def free_arrangement(piece: Piece, length: float, width: float, height: float = 300) -> Arrangement | None:
    """A plane drawing with edges of about `length`, if there is a clear one within `width` and `height`."""
    graph, found = _sprung(piece.vertices, piece.edges)
    if found is None:
        return None
    at = {u: found[u] * length for u in piece.vertices}
    xs, ys = [p.real for p in at.values()], [p.imag for p in at.values()]
    if max(xs) - min(xs) > width or max(ys) - min(ys) > height:
        return None
    return Arrangement(at, {u: widest_gap(at[u], (at[v] for v in graph[u])) for u in at}, True)


def two_lines(piece: Piece, pitch: float, across: complex) -> Arrangement:
    """The variables on one line at least `pitch` apart, and the rows on another, `across` from them."""
    sides = untangled(piece.sides, ((v, row) for _, v, row in piece.edges))
    along = 1j if across.real else 1
    length, at, out = pitch * max(map(len, sides)), {}, {}
    for k, side in enumerate(sides):
        for i, u in enumerate(side):
            at[u] = k * across + along * length * ((i + 0.5) / len(side) - 0.5)
            out[u] = (2 * k - 1) * across / abs(across)
    return Arrangement(at, out, False)
