"""From a graph as it was listed, with its repeats, loops and attributes, to the program of a problem."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np

from toolkit.factor_graph import Indices
from toolkit.families import EDGE_PROBLEMS, PROBLEMS, graph_program
from toolkit.formats.messages import brief, counted, note, quoted, some
from toolkit.formats.options import Options
from toolkit.formats.text.words import Number, has_repeats, number
from toolkit.problem import Program
from toolkit.support.errors import InputError
from toolkit.support.rationals import rational

#: An attribute's value for each vertex or edge, None where it has none. Read only if it is needed.
Column = Callable[[], list[Any]]

#: The attributes that are weights without being asked for. A vertex's `value` is often its class.
VERTEX_WEIGHTS = ("weight",)
EDGE_WEIGHTS = ("weight", "value")


@dataclass
class Graph:
    """A graph as listed. `place` tells the line of an edge; `problem` is the one its file names.

    It is `sided` if its file lists first and second ends, which --bipartite would name apart.
    """

    labels: list[str]
    ends: Indices
    vertex_data: dict[str, Column] = field(default_factory=dict)
    edge_data: dict[str, Column] = field(default_factory=dict)
    place: Callable[[int], str] | None = None
    problem: str | None = None
    sided: bool = False

    def vertex(self, v: int) -> str:
        """Vertex v, for a message."""
        return f"vertex {self.labels[v][:60]}"

    def edge(self, e: int) -> str:
        """Edge e, for a message."""
        name = "edge " + "-".join(self.labels[v][:60] for v in self.ends[e])
        return f"{self.place(e)}: {name}" if self.place else name


def columns_of(records: list[Any]) -> dict[str, Column]:
    """Each attribute by name, from a dict for each vertex or edge."""

    def column(name: Any) -> Column:
        return lambda: [record.get(name) for record in records]

    return {str(name): column(name) for name in dict.fromkeys(chain.from_iterable(records))}


def numbered(numbers: Iterable[object], letter: str = "v") -> list[str]:
    """Names for numbered vertices. A bare number would be taken for a variable's index."""
    return [f"{letter}{k}" for k in numbers]


def labels_of(ids: list[str]) -> list[str]:
    """Names for vertices that may all be numbered."""
    return numbered(ids) if all(map(str.isdigit, ids)) else ids


def two_sided(left: list[str], right: list[str]) -> list[str]:
    """The names of both sides of a bipartite graph, marked L. and R. if the sides share one."""
    return numbered(left, "L.") + numbered(right, "R.") if {*left} & {*right} else left + right


def edge_counts(ends: Indices, vertices: int) -> set[int]:
    """What a header may count: the lines or the distinct edges, with the loops or without."""
    keys, proper = edge_keys(ends, vertices), ends[:, 0] != ends[:, 1]
    return {len(keys), int(proper.sum()), len(np.unique(keys)), len(np.unique(keys[proper]))}


def edge_keys(ends: Indices, vertices: int) -> Indices:
    """A number for each edge that is the same in both directions."""
    return np.minimum(*ends.T) * vertices + np.maximum(*ends.T)


def require_problem(problem: str | None) -> str:
    """`problem`, if it is one of the graph problems."""
    if problem in PROBLEMS:
        return problem
    fault = (
        "a graph does not say its problem" if problem is None else f"{quoted(problem)} is no graph problem"
    )
    raise InputError(f"{fault}; choose one with --problem: {', '.join(PROBLEMS)}")


def program_of(graph: Graph, options: Options, X: list[Number] | None = None) -> Program:
    """The program on the simple graph beneath `graph`, which is used up. `X` follows the listed edges."""
    problem = require_problem(options.problem or graph.problem)
    if options.problem is None:
        note(f"read as {problem}, the problem that its header names")
    if not graph.labels:
        raise InputError("the graph has no vertices")
    kept, original = _simplified(graph)
    w = _weights(graph, problem, options.weight)
    vectors = options.vectors(w=1 if w is None else w)
    for key, name, values in (("w", "weight", w), ("X", "X", X)):
        if values is not None and problem in EDGE_PROBLEMS:
            _require_equal(graph, name, values, original)
            vectors[key] = [values[e] for e in kept.tolist()]
    # The listing holds on to the whole file, so it is used up before the program is built.
    graph.ends, graph.place, graph.vertex_data, graph.edge_data = graph.ends[kept], None, {}, {}
    del kept, original, w, values
    return graph_program(problem, len(graph.labels), graph.ends, labels=graph.labels, **vectors)


def _simplified(graph: Graph) -> tuple[Indices, Indices]:
    """The edges to keep, and for each listed edge the first listing of the same pair."""
    keys, listed = edge_keys(graph.ends, len(graph.labels)), np.arange(len(graph.ends))
    original = listed
    if has_repeats(keys):
        _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
        original = first[inverse]
    loop = graph.ends[:, 0] == graph.ends[:, 1]
    original = np.where(loop, listed, original)
    if len(repeats := np.flatnonzero(original != listed)):
        what = counted(len(repeats), "repeated edge")
        note(f"merged {what}, listed twice or in both directions (the first: {graph.edge(repeats[0])})")
    if loop.any():
        hint = "; if each side has names of its own, give --bipartite" if graph.sided else ""
        note(
            f"dropped {counted(int(loop.sum()), 'loop')} (the first: {graph.edge(int(loop.argmax()))}){hint}"
        )
    return np.flatnonzero((original == listed) & ~loop), original


def _weights(graph: Graph, problem: str, wanted: str | bool) -> list[Number] | None:
    if wanted is False:
        return None
    vertices = "vertex", graph.vertex_data, VERTEX_WEIGHTS, graph.vertex
    edges = "edge", graph.edge_data, EDGE_WEIGHTS, graph.edge
    thing, data, usual, describe = edges if problem in EDGE_PROBLEMS else vertices
    other, other_data, other_usual, _ = vertices if problem in EDGE_PROBLEMS else edges
    name = attribute(data, usual if wanted is True else (wanted,))
    if name is None and wanted is not True:
        raise InputError(
            f"no {thing} attribute {quoted(wanted)}; there are: {some(data, len(data)) or 'none'}"
        )
    if attribute(other_data, other_usual):
        note(f"ignored the {other} weights: {problem} has a variable for each {thing}")
    if name is None:
        if numeric := [key for key, column in data.items() if _is_numeric(column())]:
            note(f"every {thing} weighs 1; --weight-from takes one of: {some(numeric, len(numeric))}")
        return None
    if wanted is True and name.lower() != "weight":
        note(f"took the {thing} attribute {quoted(name)} as the weight")
    return exact_column(data[name](), name, describe)


def attribute(data: Mapping[str, Column], names: Iterable[str]) -> str | None:
    """The first of `names` that `data` has, in any letter case."""
    folded = {key.lower(): key for key in data}
    return next(
        (name if name in data else folded[name.lower()] for name in names if name.lower() in folded), None
    )


def exact_column(values: list[Any], name: str, describe: Callable[[int], str]) -> list[Number]:
    """The values as exact numbers, with 1 for those that are missing."""
    missing = []
    for i, value in enumerate(values):
        if value is None or (isinstance(value, str) and not value):
            values[i] = 1
            missing.append(i)
        elif type(value) not in (int, Fraction):
            try:
                values[i] = number(value) if isinstance(value, str) else rational(value)
            except InputError as error:
                raise InputError(f"{describe(i)}: {name}: {error}") from None
    if missing:
        note(f"assumed {name} 1 for {len(missing):,} of {len(values):,} (the first: {describe(missing[0])})")
    return values


def _is_numeric(values: list[Any]) -> bool:
    try:
        rational(next((value for value in values if value is not None and str(value)), None))
    except InputError:
        return False
    return True


def _require_equal(graph: Graph, name: str, values: list[Number], original: Indices) -> None:
    repeats = np.flatnonzero(original != np.arange(len(original)))
    for e, first in zip(repeats.tolist(), original[repeats].tolist(), strict=True):
        if values[e] != values[first]:
            advice = "--unweighted, or --bipartite for two sides" if graph.sided else "--unweighted"
            raise InputError(
                f"{graph.edge(e)} is listed again with another {name}, "
                f"{brief(values[e])} after {brief(values[first])}; keep one, or give {advice}"
            )
