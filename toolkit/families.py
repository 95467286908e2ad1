"""The programs of the standard graph problems, and the way back from a program to its graph."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from toolkit.factor_graph import FactorGraph, Indices
from toolkit.problem import Program
from toolkit.support.errors import InputError

PROBLEMS = ("independent-set", "clique", "vertex-cover", "matching", "edge-cover", "dominating-set")
#: The problems whose variables, and so whose weights, are the edges.
EDGE_PROBLEMS = ("matching", "edge-cover")

_MAX_CLIQUE_ROWS = 5_000_000


def graph_program(
    problem: str,
    vertices: int,
    edges: ArrayLike,
    *,
    w: Any = 1,
    b: Any = 1,
    X: Any = 1,
    labels: Sequence[str] | None = None,
) -> Program:
    """The program of `problem` on a simple graph with the vertices 0..vertices-1.

    `w` and `X` follow the edges for matching and edge cover, otherwise the vertices. Matching with
    a `b` for each vertex is b-matching. Clique is independent set in the complement.

    >>> graph_program("matching", 3, [(0, 1), (1, 2)]).rows
    ((0,), (0, 1), (1,))
    """
    if problem not in PROBLEMS:
        raise InputError(f"unknown problem {problem!r}; choose from {', '.join(PROBLEMS)}")
    program = _program(problem, vertices, np.asarray(edges, dtype=np.int64).reshape(-1, 2), w, b, X, labels)
    # For `graph_of`: the rows alone do not tell a clique from an independent set. Equality ignores it.
    vars(program)["read_as"] = problem
    return program


def _program(
    problem: str, vertices: int, ends: Indices, w: Any, b: Any, X: Any, labels: Sequence[str] | None
) -> Program:
    kind = "packing" if problem in ("independent-set", "clique", "matching") else "covering"
    if problem in EDGE_PROBLEMS:
        if not len(ends):
            raise InputError(f"the graph has no edges, so {problem} has no variables")
        graph = _grouped(len(ends), vertices, ends.ravel(), np.repeat(np.arange(len(ends)), 2))
        names = [f"{labels[u]}-{labels[v]}" for u, v in ends.tolist()] if labels else None
        return Program(kind, graph, b, w, X, names=names, row_names=labels)
    if problem == "dominating-set":
        itself = np.arange(vertices)
        row, variable = np.concatenate((itself, *ends.T)), np.concatenate((itself, *ends.T[::-1]))
        return Program(kind, _grouped(vertices, vertices, row, variable), b, w, X, names=labels)
    if problem == "clique":
        ends = _non_edges(vertices, ends)
    graph = FactorGraph(vertices, np.arange(0, ends.size + 1, 2), ends.ravel())
    return Program(kind, graph, b, w, X, names=labels)


def _grouped(n: int, m: int, row: Indices, variable: Indices) -> FactorGraph:
    start = np.concatenate(([0], np.cumsum(np.bincount(row, minlength=m))))
    return FactorGraph(n, start, variable[np.lexsort((variable, row))])


def _non_edges(vertices: int, ends: Indices) -> Indices:
    rows = vertices * (vertices - 1) // 2 - len(ends)
    if rows > _MAX_CLIQUE_ROWS:
        raise InputError(
            f"clique needs a row for each of {rows:,} non-edges; the limit is {_MAX_CLIQUE_ROWS:,}"
        )
    apart = np.triu(np.ones((vertices, vertices), dtype=bool), 1)
    apart[ends.min(axis=1), ends.max(axis=1)] = False
    return np.argwhere(apart)


def graph_of(program: Program, problem: str | None = None) -> Any:
    """The networkx graph on which `program` is the problem ``graph["problem"]``, or None.

    Node k has a ``label``. It is variable k, or for matching and edge cover row k, and then each edge
    has its ``variable``. Unless it is given or the program was built from a graph, the rows tell the problem.
    """
    import networkx as nx

    if not (problem := problem or vars(program).get("read_as") or _recognised(program)):
        return None
    if problem in EDGE_PROBLEMS:
        graph, labels = nx.empty_graph(program.m), map(program.row_name, range(program.m))
        graph.add_edges_from((*ends, {"variable": v}) for v, ends in enumerate(program.graph.columns))
    else:
        graph, labels = nx.empty_graph(program.n), map(program.name, range(program.n))
        neighbours = ((u, v) for u, row in enumerate(program.rows) for v in row if u < v)
        graph.add_edges_from(neighbours if problem == "dominating-set" else program.rows)
        graph = nx.complement(graph) if problem == "clique" else graph
    graph.graph["problem"] = problem
    nx.set_node_attributes(graph, dict(enumerate(labels)), "label")
    return graph


def _recognised(program: Program) -> str | None:
    packing, rows, columns = program.kind == "packing", program.rows, program.graph.columns
    if _are_edges(columns) and (program.row_names or not _are_edges(rows)):
        return "matching" if packing else "edge-cover"
    if _are_edges(rows):
        return "independent-set" if packing else "vertex-cover"
    closed = rows == columns and all(v in row for v, row in enumerate(rows))
    return "dominating-set" if closed and not packing else None


def _are_edges(sets: tuple[tuple[int, ...], ...]) -> bool:
    return all(len(ends) == 2 for ends in sets) and len(set(map(frozenset, sets))) == len(sets)
