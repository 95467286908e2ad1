"""Shortest cycles, by breadth-first search in the lift itself.

A symmetry moves any cycle onto one through a representative, so one search for each is enough. A
fibre that has been searched is then deleted, with everything that this leaves on no cycle.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from toolkit.factor_graph import FactorGraph
from toolkit.lifts.lift import Lift, LiftedVertex, as_lift
from toolkit.support import progress
from toolkit.support.errors import InputError, OverBudget

MAX_WORK = 3_000_000

Cycle = tuple[LiftedVertex, ...]


@dataclass(frozen=True)
class CycleSearch:
    """The shortest cycle found. Of the variables' `fibres` dealt with, some needed no search."""

    cycle: Cycle | None
    fibres: int
    searched: int
    complete: bool
    work: int


def girth(lift: Lift | FactorGraph, *, max_work: int = MAX_WORK) -> float:
    """The length of a shortest cycle: an even integer, or infinity in a forest.

    Parameters
    ----------
    lift : Lift or FactorGraph
    max_work : int
        The steps of search after which OverBudget is raised.

    Returns
    -------
    int or float

    Examples
    --------
    >>> from toolkit import example
    >>> from toolkit.lifts import bit_flip
    >>> graph = example("k4").graph
    >>> girth(graph), girth(bit_flip(graph)), girth(bit_flip(graph, 2))
    (6, 12, 24)
    """
    cycle = shortest_cycle(lift, max_work=max_work)
    return math.inf if cycle is None else len(cycle)


def shortest_cycle(lift: Lift | FactorGraph, *, max_work: int = MAX_WORK) -> Cycle | None:
    """The (vertex, sheet) pairs of a shortest cycle, in order; None in a forest.

    Parameters
    ----------
    lift : Lift or FactorGraph
    max_work : int
        The steps of search after which OverBudget is raised.

    Returns
    -------
    tuple of pairs, or None
        Variable v is vertex v, and row j is vertex n + j.

    Examples
    --------
    >>> from toolkit import example
    >>> [vertex for vertex, sheet in shortest_cycle(example("triangle").graph)]
    [0, 5, 2, 4, 1, 3]
    """
    search = search_cycles(as_lift(lift), math.inf, max_work)
    if not search.complete:
        raise OverBudget(f"finding the girth takes more than {max_work:,} steps", limit="budget")
    return search.cycle


def walk_round(lift: Lift, cycle: Cycle | Sequence[int], length: int) -> list[LiftedVertex]:
    """The walk of `length` edges in `lift` that goes round and round a cycle of the base graph.

    The cycle is its vertices, or what `shortest_cycle` gives. The walk starts above sheet 0.
    """
    vertices = [entry[0] if isinstance(entry, tuple) else entry for entry in cycle]
    walk = [(vertices[0], lift.above(0))]
    for step in range(1, length + 1):
        sheets, vertex = dict(lift.neighbours(walk[-1])), vertices[step % len(vertices)]
        if vertex not in sheets:
            raise InputError(f"not a cycle of this lift's graph: no edge joins {walk[-1][0]} to {vertex}")
        walk.append((vertex, sheets[vertex]))
    return walk


def search_cycles(lift: Lift, shorter_than: float, max_work: int) -> CycleSearch:
    """Look for a shortest cycle among those below a length, until `max_work` steps are spent."""
    graph, cycle, searched, work = lift.graph, None, 0, 0
    core, sheets = _Core(graph), lift.representatives()
    for v in range(graph.n):
        # No factor graph has a cycle below 4.
        if not core.alive[v] or shorter_than <= 4:
            continue
        progress.report("searching for short cycles", v, graph.n)
        for sheet in sheets:
            found, steps = _closing_walk(lift, (v, sheet), core.alive, shorter_than, max_work - work)
            work += steps
            if work > max_work:
                return CycleSearch(cycle, v, searched, False, work)
            if found:
                cycle, shorter_than = found, len(found)
        core.delete(v)
        searched += 1
    return CycleSearch(cycle, graph.n, searched, True, work)


def _closing_walk(
    lift: Lift, start: LiftedVertex, alive: list[bool], shorter_than: float, max_work: int
) -> tuple[Cycle | None, int]:
    """The first cycle that a search from `start` closes, and the steps taken."""
    incidence, work = lift.graph.incidence, 0
    parent: dict[LiftedVertex, LiftedVertex] = {start: start}
    layer, depth = [(start, -1)], 1
    while layer and 2 * depth < shorter_than:
        move, following = lift.cross if depth % 2 else lift.back, []
        for here, arrival in layer:
            for edge, other in incidence[here[0]]:
                if edge != arrival and alive[other]:
                    there = other, move(edge, here[1])
                    if there in parent:
                        return _joined(parent, here, there), work
                    parent[there] = here
                    following.append((there, edge))
            # Each flip adds to a sheet a set as large as the walk is long.
            work += len(incidence[here[0]]) * (1 + lift.fold.flips * (1 + depth // 3))
            if work > max_work:
                return None, work
        layer, depth = following, depth + 1
    return None, work


def _joined(parent: dict[LiftedVertex, LiftedVertex], here: LiftedVertex, there: LiftedVertex) -> Cycle:
    left, right = [here], [there, parent[there]]
    while left[-1] != right[-1]:
        left.append(parent[left[-1]])
        right.append(parent[right[-1]])
    return (*reversed(left), *right[:-1])


class _Core:
    """The base vertices that can still be on a cycle."""

    def __init__(self, graph: FactorGraph) -> None:
        self._incidence = graph.incidence
        self._degree = [len(around) for around in self._incidence]
        self.alive = [True] * len(self._degree)
        for vertex in range(len(self.alive)):
            if self._degree[vertex] < 2:
                self.delete(vertex)

    def delete(self, vertex: int) -> None:
        doomed = [vertex]
        while doomed:
            if self.alive[vertex := doomed.pop()]:
                self.alive[vertex] = False
                for _, other in self._incidence[vertex]:
                    self._degree[other] -= 1
                    if self._degree[other] == 1:
                        doomed.append(other)
