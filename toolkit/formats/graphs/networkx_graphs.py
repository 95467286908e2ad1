"""To and from networkx graphs."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from toolkit.families import EDGE_PROBLEMS
from toolkit.formats.graphs.listed import Column, Graph, columns_of, exact_column, program_of, require_problem
from toolkit.formats.messages import reporting
from toolkit.formats.native import plain
from toolkit.formats.options import Options
from toolkit.problem import Program
from toolkit.support.errors import InputError


def from_networkx(
    graph: Any, problem: str | None = None, *, weight: str | bool | None = True, b: Any = None, X: Any = None
) -> Program:
    """The program of a problem on a graph, or the program of a factor graph from `to_networkx`.

    Variables follow the order of ``graph.nodes``, or of ``graph.edges`` for matching and edge cover.
    Directions are ignored, repeated edges merged and loops dropped.

    Parameters
    ----------
    graph : networkx graph
    problem : str, optional
        One of `toolkit.families.PROBLEMS`, or "b-matching". Leave it out for a factor graph.
    weight : str, bool or None
        The attribute that holds the weights. True takes ``weight`` (for edges, also ``value``) if
        it is there; False or None weighs all 1.
    b : number, or for a problem with a row for each node, a dict by node or an attribute's name
        1 by default; for b-matching, the attribute ``b``.
    X : number, dict by node or edge, or an attribute's name
        1 by default.

    Returns
    -------
    Program

    Warns
    -----
    FormatWarning
        For whatever was merged, dropped or assumed.

    Examples
    --------
    >>> import networkx as nx
    >>> program = from_networkx(nx.path_graph("abc"), "b-matching", b={"a": 1, "b": 2, "c": 1})
    >>> program.names, program.rows, [int(b) for b in program.b]
    (('a-b', 'b-c'), ((0,), (0, 1), (1,)), [1, 2, 1])
    """
    with reporting():
        if not hasattr(graph, "is_multigraph"):
            raise InputError(f"expected a networkx graph, not {type(graph).__name__}")
        if problem is None and graph.graph.get("kind") in ("packing", "covering"):
            return _from_factor_graph(graph)
        if problem == "b-matching":
            problem, b = "matching", "b" if b is None else b
        listed, on_edges = listed_graph(graph), require_problem(problem) in EDGE_PROBLEMS
        nodes = list(graph), listed.vertex_data, listed.vertex
        if _varies(b, listed.vertex_data) and not on_edges and problem != "dominating-set":
            raise InputError(f"{problem} has a row for each pair of nodes, so b cannot be given by node")
        options = Options(problem, weight=weight or False, b=_vector("b", b, *nodes))
        if not on_edges:
            return program_of(listed, replace(options, X=_vector("X", X, *nodes)))
        if isinstance(X, Mapping):
            X = {(v, u): most for (u, v), most in X.items()} | dict(X)
        if _varies(X, listed.edge_data):
            return program_of(
                listed, options, _vector("X", X, list(graph.edges()), listed.edge_data, listed.edge)
            )
        return program_of(listed, replace(options, X=X))


def to_networkx(program: Program) -> Any:
    """The factor graph of a program, from which `from_networkx` builds an equal program.

    Parameters
    ----------
    program : Program

    Returns
    -------
    networkx.Graph
        Variable v is node v, with ``bipartite=0``, ``w`` and ``X``. Row j is node n + j, with
        ``bipartite=1`` and ``b``. Nodes have a ``name`` if the program has names, and the graph has
        ``kind`` and ``offset``. Fractions are strings, so that networkx can write the graph to a file.

    Examples
    --------
    >>> program = Program("packing", [[0, 1]], w=[1, "3/2"])
    >>> graph = to_networkx(program)
    >>> list(graph.edges), graph.nodes[1]
    ([(0, 2), (1, 2)], {'bipartite': 0, 'w': '3/2', 'X': 1})
    >>> from_networkx(graph) == program
    True
    """
    import networkx as nx

    graph, n = nx.Graph(kind=program.kind, offset=plain(program.offset)), program.n
    graph.add_nodes_from((v, {"bipartite": 0, "w": plain(program.w[v]), "X": program.X[v]}) for v in range(n))
    graph.add_nodes_from((n + j, {"bipartite": 1, "b": plain(b)}) for j, b in enumerate(program.b))
    nx.set_node_attributes(graph, dict(enumerate(program.names or ())), "name")
    nx.set_node_attributes(graph, dict(enumerate(program.row_names or (), n)), "name")
    graph.add_edges_from(
        zip(program.graph.edge_variable.tolist(), (program.graph.edge_row + n).tolist(), strict=True)
    )
    return graph


def listed_graph(graph: Any) -> Graph:
    """A networkx graph with its attributes, repeats and loops."""
    index = {node: v for v, node in enumerate(graph)}
    ends = np.array([index[end] for edge in graph.edges() for end in edge], dtype=np.int64).reshape(-1, 2)
    edge_data = columns_of([data for _, _, data in graph.edges(data=True)])
    return Graph(list(map(str, graph)), ends, columns_of(list(graph.nodes.values())), edge_data)


def _varies(value: Any, data: dict[str, Column]) -> bool:
    return isinstance(value, Mapping) or (isinstance(value, str) and (value in data or value.isidentifier()))


def _vector(
    key: str, value: Any, owners: list[Any], data: dict[str, Column], describe: Callable[[int], str]
) -> Any:
    """A dict or an attribute as a list; anything else is for Program to judge."""
    if not _varies(value, data):
        return value
    if isinstance(value, Mapping):
        return exact_column([value.get(owner) for owner in owners], key, describe)
    if value not in data:
        raise InputError(f"the graph has no attribute {value!r} to take {key} from")
    return exact_column(data[value](), key, describe)


def _from_factor_graph(graph: Any) -> Program:
    sides: dict[object, dict[Any, Any]] = {0: {}, 1: {}}
    for node, data in graph.nodes(data=True):
        if data.get("bipartite") not in (0, 1):
            raise InputError(f"node {node!r} of a factor graph needs bipartite=0 (a variable) or 1 (a row)")
        sides[data["bipartite"]][node] = data
    variables, rows = sides.values()
    for u, v in graph.edges():
        if (u in variables) == (v in variables):
            raise InputError(f"the edge {u!r}-{v!r} does not join a variable to a row")
    if graph.is_directed() or graph.is_multigraph():
        raise InputError("a factor graph is undirected and simple")
    index = {node: v for v, node in enumerate(variables)}
    return Program(
        graph.graph["kind"],
        [[index[node] for node in graph[row]] for row in rows],
        b=[data.get("b", 1) for data in rows.values()],
        w=[data.get("w", 1) for data in variables.values()],
        X=[data.get("X", 1) for data in variables.values()],
        names=_names(variables),
        row_names=_names(rows),
        offset=graph.graph.get("offset", 0),
    )


def _names(nodes: dict[Any, Any]) -> list[str] | None:
    named = any("name" in data for data in nodes.values())
    return [str(data.get("name", node)) for node, data in nodes.items()] if named else None
