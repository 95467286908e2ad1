"""Lifts of a requested girth that are small enough to write out and draw.

The lift below is refined cyclically: its fold M becomes k M and each shift keeps its remainder
modulo M. Shifts are chosen edge by edge, at random among those that close no short cycle. Cyclic
lifts can triple a girth but not much more, so higher girths are reached by stacking them.
"""

import random

import numpy as np

from toolkit.factor_graph import FactorGraph
from toolkit.lifts.arguments import whole_number
from toolkit.lifts.covering import lifted_edges, write_out
from toolkit.lifts.cycles import girth, shortest_cycle
from toolkit.lifts.lift import CyclicLift, Lift, PermutationLift, as_lift
from toolkit.support import progress
from toolkit.support.errors import OverBudget

MAX_WORK = 20_000_000
# Each fold gets this many steps of search before a larger one is tried.
_PATIENCE = 60_000


def small_lift(below: Lift | FactorGraph, target: int, *, seed: int = 0, max_work: int = MAX_WORK) -> Lift:
    """A lift on top of `below` with girth at least `target`. A realization below stays one.

    The fold is small, but not the least possible. Raises OverBudget if none is found in time.

    Parameters
    ----------
    below : Lift or FactorGraph
    target : int
        The girth to reach.
    seed : int
    max_work : int
        The steps that the search may take.

    Returns
    -------
    Lift

    Examples
    --------
    >>> from toolkit import example
    >>> girth(small_lift(example("k4").graph, 14)) >= 14
    True
    """
    lift, target, search = as_lift(below), whole_number(target, "the girth"), _Search(seed, max_work)
    if _ball_exceeds(lift.graph, target // 2 - 1, max_work // 100):
        raise OverBudget(f"any lift of girth {target} is too large to search for", limit="budget")
    if isinstance(lift, CyclicLift):
        goal = _goal(girth(lift.graph, max_work=max_work), target)
        if girth(lift, max_work=max_work) < goal:
            lift = search.refine(lift, goal)
    while (now := girth(lift, max_work=max_work)) < target:
        lift = _stacked(lift, search.refine(CyclicLift(write_out(lift).graph), _goal(now, target)))
    return lift


def _ball_exceeds(graph: FactorGraph, radius: int, most: int) -> bool:
    """Whether more than `most` walks leave a vertex on a cycle: at high girth all end in different places."""
    layer = [(vertex, -1) for vertex, _ in (shortest_cycle(graph) or ())[:1]]
    while layer and radius > 0 and most >= 0:
        layer = [
            (other, e) for vertex, arrival in layer for e, other in graph.incidence[vertex] if e != arrival
        ]
        radius, most = radius - 1, most - len(layer)
    return most < 0


def _goal(now: float, target: int) -> int:
    """The girth to ask of one cyclic lift of a graph whose girth is `now`."""
    return target if target <= 3 * now else int(min(3 * now, max(now + 2, target // 2)))


class _Stacked(PermutationLift):
    """A cyclic lift of a lift with `under` sheets; turning the upper one is a symmetry."""

    under: int

    def representatives(self) -> range:
        return range(self.under)


def _stacked(below: Lift, upper: CyclicLift) -> Lift:
    table = below.matchings()
    edges, N = table.shape
    shifts = np.array(upper.shifts)[np.take_along_axis(lifted_edges(below.graph, N), table, axis=1)]
    turned = (np.arange(upper.M)[:, None] + shifts[:, None, :]) % upper.M
    lift = _Stacked(below.graph, (table[:, None, :] + N * turned).reshape(edges, -1))
    lift.under = N
    return lift


class _Search:
    def __init__(self, seed: int, max_work: int) -> None:
        self._rng, self._max_work, self._work = random.Random(seed), max_work, 0

    def refine(self, below: CyclicLift, goal: int) -> CyclicLift:
        k = 2
        while True:
            progress.report(f"looking for girth {goal} at fold {k * below.M}")
            stop = self._work + _PATIENCE
            while self._work < stop:
                if shifts := self._attempt(below, k, goal):
                    return CyclicLift(below.graph, k * below.M, shifts)
            k += 1 + k // 16

    def _attempt(self, below: CyclicLift, k: int, goal: int) -> list[int] | None:
        graph, N = below.graph, k * below.M
        # For each vertex, its edges so far: (edge, neighbour, what crossing adds to the sheet).
        around: list[list[tuple[int, int, int]]] = [[] for _ in range(graph.n + graph.m)]
        shifts = []
        for e, (v, j) in enumerate(zip(graph.edge_variable.tolist(), graph.edge_row.tolist(), strict=True)):
            row = graph.n + j
            near = self._reach(around, row, N, goal - 2)[0] if around[row] and around[v] else set()
            options = [below.shifts[e] + below.M * i for i in range(k)]
            self._rng.shuffle(options)
            self._spend(k)
            for shift in options:
                if (v, -shift % N) in near:
                    continue
                around[v].append((e, row, shift))
                around[row].append((e, v, -shift))
                # A cycle may also use several copies of the new edge.
                if not near or self._reach(around, v, N, (goal - 1) // 2)[1]:
                    shifts.append(shift % N)
                    break
                around[v].pop()
                around[row].pop()
            else:
                return None
        return shifts

    def _reach(
        self, around: list[list[tuple[int, int, int]]], start: int, N: int, radius: int
    ) -> tuple[set[tuple[int, int]], bool]:
        """The lifted vertices within `radius` of sheet 0 of `start`, and whether they form a tree."""
        seen, layer, tree = {(start, 0)}, [(start, 0, -1)], True
        for _ in range(radius):
            following = []
            for vertex, sheet, arrival in layer:
                for edge, other, shift in around[vertex]:
                    if edge != arrival:
                        there = other, (sheet + shift) % N
                        if there in seen:
                            tree = False
                        else:
                            seen.add(there)
                            following.append((*there, edge))
            self._spend(1 + len(layer) + len(following))
            if not (layer := following):
                break
        return seen, tree

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > self._max_work:
            raise OverBudget(f"no small lift was found in {self._max_work:,} steps", limit="budget")
