"""From the program of a graph problem back to its graph."""

from typing import Any

from toolkit.families import EDGE_PROBLEMS
from toolkit.problem import Program


def graph_of(program: Program, problem: str | None = None) -> Any:
    """The networkx graph on which `program` is the problem ``graph["problem"]``, or None.

    Node k has a ``label``. It is variable k, or for matching and edge cover row k, and then each edge
    has its ``variable``. Unless it is given or was read with the program, the rows tell the problem.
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
