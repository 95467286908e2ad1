"""Lifts as rules for neighbours, so that they can be explored without being written out.

A lifted vertex is a pair (vertex, sheet). As in `FactorGraph.incidence`, variable v is vertex v and
row j is vertex n + j. Over each edge of the base graph lies a matching between sheets.
"""

from __future__ import annotations

import random
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from toolkit.factor_graph import FactorGraph, Indices
from toolkit.lifts.fold import Fold
from toolkit.support.errors import InputError

#: An integer, or in a bit-flip lift a pair of a sheet and a set. Always hashable.
Sheet = Any
LiftedVertex = tuple[int, Sheet]


class Lift(ABC):
    """A lift of `graph`.

    Every lift that is built on top of another numbers its sheets so that the sheet below is the
    remainder modulo the fold below. That is how a realization's values carry upwards.
    """

    graph: FactorGraph
    fold: Fold

    @abstractmethod
    def cross(self, edge: int, sheet: Sheet) -> Sheet:
        """The row's sheet that `edge` joins to the variable's `sheet`."""

    @abstractmethod
    def back(self, edge: int, sheet: Sheet) -> Sheet:
        """The variable's sheet that `edge` joins to the row's `sheet`."""

    @abstractmethod
    def representatives(self) -> Sequence[Sheet]:
        """Sheets to one of which a symmetry of the lift takes any vertex."""

    @abstractmethod
    def matchings(self) -> Indices:
        """`cross` as a table with a row for each edge. Only for a small fold."""

    def ground(self, sheet: Sheet) -> int:
        """The numbered sheet that lies under all bit flips."""
        return sheet

    def above(self, ground: int) -> Sheet:
        """A sheet over the numbered sheet `ground`."""
        return ground

    def neighbours(self, lifted: LiftedVertex) -> list[LiftedVertex]:
        """The neighbours of a lifted vertex, in the order of the base graph's incidence."""
        vertex, sheet = lifted
        move = self.cross if vertex < self.graph.n else self.back
        return [(other, move(edge, sheet)) for edge, other in self.graph.incidence[vertex]]

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: fold {self.fold}>"


class CyclicLift(Lift):
    """The lift in which edge e adds ``shifts[e]`` to the sheet, modulo `M`."""

    def __init__(self, graph: FactorGraph, M: int = 1, shifts: Sequence[int] | None = None) -> None:
        self.shifts = (0,) * graph.edges if shifts is None else tuple(shifts)
        if M < 1 or len(self.shifts) != graph.edges:
            raise InputError(f"a cyclic lift needs a positive fold and {graph.edges} shifts")
        self.graph, self.M, self.fold = graph, M, Fold(M, graph.edges)

    def cross(self, edge: int, sheet: int) -> int:
        return (sheet + self.shifts[edge]) % self.M

    def back(self, edge: int, sheet: int) -> int:
        return (sheet - self.shifts[edge]) % self.M

    def representatives(self) -> Sequence[int]:
        return (0,)

    def matchings(self) -> Indices:
        shifts = np.array([shift % self.M for shift in self.shifts], dtype=np.int64)
        return (shifts[:, None] + np.arange(self.M)) % self.M


class PermutationLift(Lift):
    """The lift in which edge e takes sheet s to ``permutations[e][s]``."""

    def __init__(self, graph: FactorGraph, permutations: ArrayLike) -> None:
        table = np.array(permutations, dtype=np.int64)
        if table.ndim != 2 or len(table) != graph.edges or not table.shape[1]:
            raise InputError(f"a lift needs {graph.edges} permutations of one length, one for each edge")
        for edge in np.flatnonzero((np.sort(table) != np.arange(table.shape[1])).any(axis=1)):
            raise InputError(f"edge {edge}: the sheets are not matched one to one")
        self.graph, self.fold = graph, Fold(table.shape[1], graph.edges)
        self._table, self._inverse = table, np.argsort(table)

    def cross(self, edge: int, sheet: int) -> int:
        return self._table.item(edge, sheet)

    def back(self, edge: int, sheet: int) -> int:
        return self._inverse.item(edge, sheet)

    def representatives(self) -> Sequence[int]:
        return range(self.fold.start)

    def matchings(self) -> Indices:
        return self._table.copy()


def random_lift(graph: FactorGraph, M: int, seed: int = 0) -> PermutationLift:
    """An M-lift with a seeded random matching over each edge."""
    rng = random.Random(seed)
    return PermutationLift(graph, np.reshape([rng.sample(range(M), M) for _ in range(graph.edges)], (-1, M)))


def as_lift(below: Lift | FactorGraph) -> Lift:
    """A factor graph is its own 1-lift."""
    return CyclicLift(below) if isinstance(below, FactorGraph) else below
