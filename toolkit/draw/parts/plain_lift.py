"""A lift of a factor graph as a lift of the plain graph whose edges are its rows or its columns.

A vertex of degree 2 in the factor graph is the middle of an edge, and so is each of its copies.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations

import networkx as nx

from toolkit.draw.canvas.crowd import Crowd
from toolkit.draw.canvas.embedding import embedded, scaled
from toolkit.draw.canvas.layout import widest_gap
from toolkit.draw.canvas.lettering import Names
from toolkit.draw.canvas.page import Page
from toolkit.draw.canvas.sketch import Sketch, with_notes
from toolkit.draw.canvas.style import Pen
from toolkit.draw.parts.fibres import Fibres
from toolkit.draw.parts.piece import Arrangement
from toolkit.draw.parts.plain_graph import PlainGraph, Positions
from toolkit.lifts import Lift
from toolkit.problem import Program
from toolkit.support.errors import InputError, OverBudget

_MAX_LINES = 72


@dataclass(frozen=True)
class PlainPair:
    """A plain graph as it is drawn `below`, and its fibres `above`."""

    graph: PlainGraph
    names: Names
    below: Arrangement
    above: Fibres

    def base(
        self,
        vertex: Callable[[Sketch, complex, int], object],
        pen: Callable[[int], Pen],
        label: Callable[[int], str] | None = None,
    ) -> Sketch:
        """The graph. `vertex` draws each vertex, and the middle of an edge decides its `pen` and `label`."""
        sketch, at = Sketch(), self.below.at
        for a, b, middle in self.graph.edges:
            sketch.line(at[a], at[b], pen=pen(middle))
        for u, place in at.items():
            vertex(sketch, place, u)
        if label:
            crowd = Crowd(sketch, math.inf)
            crowd.avoid((at[a], at[b], 2) for a, b, _ in self.graph.edges)
            for place in at.values():
                crowd.take(place, 9, 9)
            written = [crowd.on_edge(at[a], at[b], label(middle)) for a, b, middle in self.graph.edges]
            if not all(written):
                sketch.notes.append("For lack of room, some edges have no label.")
        for u, place in at.items():
            sketch.label_near(place, self.names[u], self.below.out[u])
        return self._noted(sketch, "")

    def upper(
        self,
        lift: Lift,
        vertex: Callable[[Sketch, complex, int, int], object],
        pen: Callable[[int, int], Pen],
        note: str,
    ) -> Sketch:
        """The lift, likewise. Each function also gets the number of the copy."""
        copies, lines = range(self.above.M), []
        for _, _, middle in self.graph.edges:
            for s in copies:
                start, end = (self.above.copy(*lifted) for lifted in lift.neighbours((middle, s)))
                lines.append((start, end, pen(middle, s)))
        sketch = self.above.sketch(lines, self.names.__getitem__)
        for u in self.above.places.at:
            for s in copies:
                vertex(sketch, self.above.copy(u, s), u, s)
        return self._noted(sketch, note)

    def _noted(self, sketch: Sketch, note: str) -> Sketch:
        rows = "The edges are the rows: pairs that no clique holds." if self.graph.problem == "clique" else ""
        return with_notes(sketch, rows, note, self.graph.note, self.names.key)


def plain_pairs(
    program: Program, root: int, M: int, step: float, page: Page, positions: Positions | None
) -> Iterator[PlainPair]:
    """Ways to draw a lift of fold `M` around the variable `root`, from the roomiest to the smallest."""
    whole, fibre, found = _graph_of_rows_or_columns(program), M * step, False
    for most in range(min(len(whole.whole), 12), min(len(whole.whole), 2) - 1, -1):
        graph = whole.around(root, most, _MAX_LINES // M)
        shape = embedded(graph.shown) if positions is None else graph.placed(positions)
        names, links = Names(program, graph.shown, room=26), tuple(graph.shown.edges)
        for share, spacing, base_spacing in ((1, 36 + 1.3 * fibre, 48), (0.62, 20 + fibre, 38)):
            width, height = share * page.room - fibre - 20, min(page.headroom - 40, 300) - fibre
            above = scaled(shape, width, height, spacing)
            below = scaled(shape, share**2 * page.room - 36, height, base_spacing)
            if _nearest(above) >= fibre + 10 and _nearest(below) >= 24:
                out = {u: widest_gap(above[u], (above[v] for v in graph.shown[u])) for u in above}
                fibres, found = Fibres(Arrangement(above, out, True), links, M, step), True
                yield PlainPair(graph, names, Arrangement(below, out, True), fibres)
    if not found:
        raise OverBudget(f"fibres of {M} copies do not fit; take a smaller fold or a greater width")


def _nearest(at: dict[int, complex]) -> float:
    return min((abs(p - q) for p, q in combinations(at.values(), 2)), default=math.inf)


def _graph_of_rows_or_columns(program: Program) -> PlainGraph:
    graph = PlainGraph.of(program)
    if graph.problem == "dominating-set":
        raise InputError(
            "the rows of a dominating set are not edges, so a lift is one of the factor graph only"
        )
    if graph.problem != "clique":
        return graph
    apart = nx.empty_graph(program.n)
    apart.add_edges_from((*row, {"vertex": program.n + j}) for j, row in enumerate(program.rows))
    return PlainGraph(program, graph.problem, apart, apart)
