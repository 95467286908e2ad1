"""From a graph as it was listed, with its repeats, loops and attributes, to the program of a problem."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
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
    """A graph as listed. `place` tells the line of an edge; `problem` is the one its file names."""

    labels: list[str]
    ends: Indices
    vertex_data: dict[str, Column] = field(default_factory=dict)
    edge_data: dict[str, Column] = field(default_factory=dict)
    place: Callable[[int], str] | None = None
    problem: str | None = None

    def vertex(self, v: int) -> str:
        """Vertex v, for a message."""
        return f"vertex {self.labels[v][:60]}"

    def edge(self, e: int) -> str:
        """Edge e, for a message."""
        u, v = self.ends[e]
        return (
            f"{self.place(e)}: " if self.place else ""
        ) + f"edge {self.labels[u][:60]}-{self.labels[v][:60]}"


class Attributes:
    """Columns of attributes, filled one vertex or edge at a time."""

    def __init__(self) -> None:
        self._given: dict[str, dict[int, Any]] = {}
        self._count = 0

    def append(self, values: Mapping[Any, Any]) -> None:
        """Add the attributes of the next vertex or edge."""
        for name, value in values.items():
            self._given.setdefault(str(name), {})[self._count] = value
        self._count += 1

    def columns(self) -> dict[str, Column]:
        """Each attribute by name."""
        return {name: self._column(given) for name, given in self._given.items()}

    def _column(self, given: dict[int, Any]) -> Column:
        return lambda: list(map(given.get, range(self._count)))


def numbered(numbers: Iterable[object]) -> list[str]:
    """Names for numbered vertices. A bare number would be taken for a variable's index."""
    return [f"v{k}" for k in numbers]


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


def program_of(graph: Graph, options: Options) -> Program:
    """The program of the chosen problem on the simple graph beneath `graph`, which is used up."""
    problem = require_problem(options.problem or graph.problem)
    if options.problem is None:
        note(f"read as {problem}, the problem that its header names")
    if not graph.labels:
        raise InputError("the graph has no vertices")
    kept, original = _simplified(graph)
    w: Any = _weights(graph, problem, options.weight)
    if w is not None and problem in EDGE_PROBLEMS:
        _require_equal_weights(graph, w, original)
        w = [w[e] for e in kept.tolist()]
    w, b, X = (1 if value is None else value for value in (w, options.b, options.X))
    # The listing holds on to the whole file, so it is used up before the program is built.
    graph.ends, graph.place, graph.vertex_data, graph.edge_data = graph.ends[kept], None, {}, {}
    del kept, original
    program = graph_program(problem, len(graph.labels), graph.ends, w=w, b=b, X=X, labels=graph.labels)
    # For `graph_of`: the rows alone do not tell a clique from an independent set. Equality ignores it.
    vars(program)["read_as"] = problem
    return program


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
        note(f"dropped {counted(int(loop.sum()), 'loop')} (the first: {graph.edge(int(loop.argmax()))})")
    return np.flatnonzero((original == listed) & ~loop), original


def _weights(graph: Graph, problem: str, wanted: str | bool) -> list[Number] | None:
    if wanted is False:
        return None
    sides = [
        ("vertex", graph.vertex_data, VERTEX_WEIGHTS, graph.vertex),
        ("edge", graph.edge_data, EDGE_WEIGHTS, graph.edge),
    ]
    (thing, data, usual, describe), (other, other_data, other_usual, _) = (
        sides[::-1] if problem in EDGE_PROBLEMS else sides
    )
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
        if value is None:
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
        rational(next((value for value in values if value is not None), None))
    except InputError:
        return False
    return True


def _require_equal_weights(graph: Graph, w: list[Number], original: Indices) -> None:
    repeats = np.flatnonzero(original != np.arange(len(original)))
    for e, first in zip(repeats.tolist(), original[repeats].tolist(), strict=True):
        if w[e] != w[first]:
            raise InputError(
                f"{graph.edge(e)} is listed again with another weight, "
                f"{brief(w[e])} after {brief(w[first])}; keep one, or give --unweighted"
            )
