"""The cuts of independent sets, whose cycles decide where min-sum can fail: docs/proofs/independent-set.md.

A graph here is a program whose rows have two variables each, so a repeated row is a cycle of length 2.
The *cut* of an independent set is the set of edges between it and the other vertices.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from toolkit.problem import Program
from toolkit.support.errors import OverBudget
from toolkit.support.phrases import counted
from toolkit.weights.small import Weights


@dataclass(frozen=True)
class Component:
    """A connected part of a cut: the degree of each of its vertices, and those that are in the set."""

    degrees: dict[int, int]
    chosen: frozenset[int]

    @property
    def cycles(self) -> int:
        """How many edges it has beyond a spanning tree."""
        return sum(self.degrees.values()) // 2 - len(self.degrees) + 1

    def defeating_weights(self, n: int) -> Weights:
        """Weights for all n variables under which min-sum misses `chosen`, if this is an obstacle."""
        unit, w = 2 * len(self.degrees), [-1] * n
        for v, degree in self.degrees.items():
            w[v] = unit * degree + (1 if v in self.chosen else -1)
        return tuple(w)


def cut_components(program: Program, chosen: Collection[int]) -> Iterator[Component]:
    """The components of an independent set's cut."""
    return _components(_cut(program, frozenset(chosen)), frozenset(chosen))


def obstacle(program: Program, *, max_work: int) -> Component | None:
    """A component of some cut with two cycles or more, its leaves peeled off; None if no cut has one."""
    work = 0
    for chosen in _independent_sets(program, max_work):
        for component in _components(_peeled(_cut(program, chosen)), chosen):
            if component.cycles > 1:
                return component
        if (work := work + program.n + program.m) > max_work:
            raise OverBudget("there are too many independent sets to try them all", limit="budget")
    return None


def _independent_sets(program: Program, max_work: int) -> Iterator[frozenset[int]]:
    """The maximal ones among the vertices that cycles need. A smaller set has a smaller cut."""
    import networkx as nx

    graph = nx.Graph(_peeled(nx.MultiGraph(program.rows)))
    if not graph:
        return
    # On a large graph nearly any set will do, and its complement would not fit.
    yield frozenset(nx.maximal_independent_set(graph, seed=0))
    if len(graph) ** 2 > max_work:
        size = counted(len(graph), "vertex", "vertices")
        raise OverBudget(f"there are too many independent sets to list on {size}", limit="budget")
    yield from map(frozenset, nx.find_cliques(nx.complement(graph)))


def _cut(program: Program, chosen: frozenset[int]) -> Any:
    import networkx as nx

    return nx.MultiGraph([row for row in program.rows if not chosen.isdisjoint(row)])


def _components(cut: Any, chosen: frozenset[int]) -> Iterator[Component]:
    import networkx as nx

    for part in nx.connected_components(cut):
        yield Component(dict(cut.degree(sorted(part))), chosen.intersection(part))


def _peeled(graph: Any) -> Any:
    """The 2-core, which networkx does not compute where edges repeat."""
    doubtful = list(graph)
    while doubtful:
        if (v := doubtful.pop()) in graph and graph.degree(v) < 2:
            doubtful += graph[v]
            graph.remove_node(v)
    return graph
