"""The graph that a program came from, as far as a figure shows it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any

import networkx as nx
import numpy as np

from toolkit.draw.canvas.style import CUT, PLAIN, Pen
from toolkit.families import EDGE_PROBLEMS, graph_of
from toolkit.problem import Program
from toolkit.support.errors import InputError
from toolkit.support.phrases import counted

#: A point (x, y) for each vertex, by its name or its number, as networkx's layouts give them.
Positions = Mapping[Any, Iterable[float]]


def has_graph(program: Program) -> bool:
    """Whether a program can be drawn as a plain graph: its rows or columns are edges, or it was read as one.

    Parameters
    ----------
    program : Program

    Returns
    -------
    bool

    Examples
    --------
    >>> from toolkit import example
    >>> has_graph(example("k23")), has_graph(example("fano"))
    (True, False)
    """
    return graph_of(program) is not None


@dataclass(frozen=True)
class PlainGraph:
    """The part of the `whole` graph that is `shown`.

    Its vertices are numbered as in the factor graph, of which they are the variables or the rows. An
    edge that stands for a vertex of the other side has that as its ``vertex``.
    """

    program: Program
    problem: str
    whole: nx.Graph
    shown: nx.Graph

    @classmethod
    def of(cls, program: Program, found: nx.Graph | None = None) -> "PlainGraph":
        """All of the graph that `graph_of` finds, or has `found`."""
        if (found := graph_of(program) if found is None else found) is None:
            raise InputError(
                "neither the rows nor the columns are the edges of a graph; draw the kind factor-graph"
            )
        problem, graph, n = found.graph["problem"], nx.Graph(), program.n
        if problem in EDGE_PROBLEMS:
            graph.add_nodes_from(n + k for k in found)
            graph.add_edges_from((n + a, n + b, {"vertex": v}) for a, b, v in found.edges(data="variable"))
        else:
            rows = (
                {}
                if problem in ("clique", "dominating-set")
                else {frozenset(row): n + j for j, row in enumerate(program.rows)}
            )
            graph.add_nodes_from(found)
            graph.add_edges_from((a, b, {"vertex": rows.get(frozenset((a, b)))}) for a, b in found.edges)
        return cls(program, problem, graph, graph)

    @property
    def on_edges(self) -> bool:
        """Whether the variables are the edges."""
        return self.problem in EDGE_PROBLEMS

    @property
    def edges(self) -> list[tuple[int, int, Any]]:
        """The ends of each edge that is shown, and the vertex of the factor graph that it stands for."""
        return list(self.shown.edges(data="vertex"))

    def around(self, root: int, vertices: int, edges: int) -> "PlainGraph":
        """As much as has at most so many `vertices` and `edges`, nearest to the variable `root`."""
        if len(self.whole) <= vertices and self.whole.size() <= edges:
            return self
        start = [u for _, u in self.program.graph.incidence[root]] if self.on_edges else [root]
        nearest = (u for layer in nx.bfs_layers(self.whole, start) for u in sorted(layer))
        part = nx.Graph()
        for u in islice(nearest, vertices):
            links = [(u, other, self.whole[u][other]) for other in part if other in self.whole[u]]
            if part.size() + len(links) > edges:
                break
            part.add_node(u)
            part.add_edges_from(links)
        return PlainGraph(self.program, self.problem, self.whole, part)

    def pen(self, u: int) -> Pen:
        """The outline of a vertex, which tells whether it has neighbours that are not shown."""
        return CUT if self.shown.degree[u] < self.whole.degree[u] else PLAIN

    @property
    def note(self) -> str:
        """What was cut."""
        if len(self.shown) == len(self.whole):
            return ""
        note = f"Cut to {len(self.shown)} of {counted(len(self.whole), 'vertex', 'vertices')}."
        return f"{note} A dotted vertex has more neighbours." if CUT in map(self.pen, self.shown) else note

    def placed(self, positions: Positions) -> dict[int, complex]:
        """The place of each vertex that is shown, from a user's positions. Names count before numbers."""
        first, name = (self.program.n, self.program.row_name) if self.on_edges else (0, self.program.name)
        if not isinstance(positions, Mapping):
            raise InputError("the positions are a mapping from each vertex to its (x, y)")
        given = {str(key): point for key, point in positions.items()}
        keys = {u: name(u - first) for u in self.shown}
        if not any(key in given for key in keys.values()):
            keys = {u: str(u - first) for u in self.shown}
        at = {}
        for u, key in keys.items():
            if key not in given:
                raise InputError(f"the positions lack the vertex {name(u - first)!r}")
            try:
                x, y = np.asarray_chkfinite(given[key], dtype=float).tolist()
                at[u] = complex(x, -y)
            except (TypeError, ValueError, OverflowError):
                raise InputError(f"the position of {key!r} is not a pair of finite numbers") from None
        if len(set(at.values())) < len(at):
            raise InputError("two vertices have the same position")
        return at
