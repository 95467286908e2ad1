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
from toolkit.lifts.arguments import is_integer, require_type, whole_number
from toolkit.lifts.fold import Fold
from toolkit.support.errors import InputError, OverBudget

#: The most lifted edges that are put in a table.
MAX_TABLE = 50_000_000

#: An integer, or in a bit-flip lift a pair of a sheet and a set. Always hashable.
Sheet = Any
LiftedVertex = tuple[int, Sheet]


class Lift(ABC):
    """A lift of `graph`.

    Every lift that is built on top of another numbers its sheets so that the sheet below is the
    remainder modulo the fold below. That is how a realization's values carry upwards.

    Attributes
    ----------
    graph : FactorGraph
        The base graph. A lift of a lift has the same base.
    fold : Fold
        The number of sheets, which is the number of copies of each vertex.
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
        self.require_sheet(ground)
        return ground

    def has_sheet(self, sheet: Sheet) -> bool:
        """Whether `sheet` is one of this lift's."""
        return self.fold.flips > 0 or not is_integer(sheet) or 0 <= sheet < self.fold.start

    def require_sheet(self, sheet: Sheet) -> None:
        """Raise InputError unless `sheet` is one of this lift's."""
        if not self.has_sheet(sheet):
            advice = (
                "take one from lift.above(0)" if self.fold.flips else f"they are 0..{self.fold.start - 1}"
            )
            raise InputError(f"{str(sheet)[:40]} is not a sheet of this lift: {advice}")

    def lies_over(self, other: Lift | FactorGraph) -> bool:
        """Whether this lift is `other`, or is built on top of it.

        It is if sending each copy of a variable to its sheet's remainder, modulo the fold of `other`,
        is part of a covering map. That is tested on the edges, so it does not matter how a lift was made.

        >>> from toolkit import example
        >>> lower = random_lift(example("k4").graph, 2)
        >>> random_lift(lower, 3).lies_over(lower), random_lift(lower.graph, 6).lies_over(lower)
        (True, False)
        """
        other = as_lift(other)
        return self is other or (self.graph == other.graph and self._covers(other))

    def _covers(self, other: Lift) -> bool:
        N, M = self.fold.exact, other.fold.exact
        if M == 1:
            return True
        if N is None or M is None or N % M:
            return False
        # For each edge and each copy of its row, the copy below that the edge puts it over.
        under = np.take_along_axis(table_of(other), np.argsort(table_of(self)) % M, axis=1)
        return np.array_equal(under, under[self.graph.row_start[self.graph.edge_row]])

    def neighbours(self, lifted: LiftedVertex) -> list[LiftedVertex]:
        """The neighbours of a lifted vertex, in the order of the base graph's incidence."""
        vertex, sheet = lifted
        self.require_sheet(sheet)
        if not 0 <= vertex < len(self.graph.incidence):
            raise InputError(f"no vertex {vertex}: the base graph has 0..{len(self.graph.incidence) - 1}")
        move = self.cross if vertex < self.graph.n else self.back
        return [(other, move(edge, sheet)) for edge, other in self.graph.incidence[vertex]]

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: fold {self.fold}>"


class CyclicLift(Lift):
    """The lift in which edge e adds ``shifts[e]`` to the sheet, modulo `M`.

    Attributes
    ----------
    M : int
        The fold, which may have any size.
    shifts : tuple of int
        One for each edge of the base graph.
    """

    def __init__(self, graph: FactorGraph, M: int = 1, shifts: Sequence[int] | None = None) -> None:
        require_type(graph, FactorGraph, "graph")
        self.shifts = (0,) * graph.edges if shifts is None else tuple(shifts)
        if len(self.shifts) != graph.edges or not all(map(is_integer, self.shifts)):
            raise InputError(f"a cyclic lift needs {graph.edges} integer shifts, one for each edge")
        self.graph, self.M = graph, whole_number(M, "the fold", least=1)
        self.fold = Fold(self.M, graph.edges)

    def cross(self, edge: int, sheet: int) -> int:
        return (sheet + self.shifts[edge]) % self.M

    def back(self, edge: int, sheet: int) -> int:
        return (sheet - self.shifts[edge]) % self.M

    def representatives(self) -> Sequence[int]:
        return (0,)

    def matchings(self) -> Indices:
        shifts = np.array([shift % self.M for shift in self.shifts], dtype=np.int64)
        return (shifts[:, None] + np.arange(self.M)) % self.M

    def has_sheet(self, sheet: Sheet) -> bool:
        return is_integer(sheet) and super().has_sheet(sheet)

    def _covers(self, other: Lift) -> bool:
        if not isinstance(other, CyclicLift):
            return super()._covers(other)
        # The folds may be too large for tables. Turning all edges of a row alike only renames its copies.
        turns = [(mine - theirs) % other.M for mine, theirs in zip(self.shifts, other.shifts, strict=True)]
        first_of_row = self.graph.row_start[self.graph.edge_row].tolist()
        return self.M % other.M == 0 and turns == [turns[first] for first in first_of_row]


class PermutationLift(Lift):
    """The lift in which edge e takes sheet s to ``permutations[e][s]``.

    Attributes
    ----------
    graph : FactorGraph
    fold : Fold
        The length of the permutations, which `matchings` gives back.
    """

    def __init__(self, graph: FactorGraph, permutations: ArrayLike) -> None:
        require_type(graph, FactorGraph, "graph")
        needed = f"a lift needs {graph.edges} permutations of one length, one for each edge"
        try:
            table = np.array(permutations, dtype=np.int64)
        except (TypeError, ValueError, OverflowError):
            raise InputError(needed) from None
        if table.ndim != 2 or len(table) != graph.edges or not table.shape[1]:
            raise InputError(needed)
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

    def has_sheet(self, sheet: Sheet) -> bool:
        return is_integer(sheet) and super().has_sheet(sheet)


def random_lift(graph: Lift | FactorGraph, M: int, seed: int = 0) -> PermutationLift:
    """An M-lift with a seeded random matching over each edge.

    Parameters
    ----------
    graph : FactorGraph or Lift
        What to lift. On top of a lift the folds multiply, and a realization below stays one.
    M : int
        The number of copies of each vertex of `graph`.
    seed : int

    Returns
    -------
    PermutationLift

    Examples
    --------
    >>> from toolkit import example
    >>> lower = random_lift(example("triangle").graph, 2)
    >>> lower, random_lift(lower, 3, seed=1)
    (<PermutationLift: fold 2>, <PermutationLift: fold 6>)
    """
    below, M, rng = as_lift(graph), whole_number(M, "the fold", least=1), random.Random(seed)
    table = table_of(below, copies=M)
    edges, N = table.shape
    upper = np.reshape([rng.sample(range(M), M) for _ in range(table.size)], (edges, N, M))
    return PermutationLift(below.graph, (table[:, :, None] + N * upper).swapaxes(1, 2).reshape(edges, M * N))


def table_of(lift: Lift, copies: int = 1) -> Indices:
    """The lift's matchings, unless so many `copies` of them would be too large."""
    if lift.fold.at_least(MAX_TABLE // (copies * max(lift.graph.edges, 1)) + 1):
        fold = f"{lift.fold}" if copies == 1 else f"{copies} times {lift.fold}"
        raise OverBudget(f"a lift of fold {fold} has more than the {MAX_TABLE:,} edges that fit in a table")
    return lift.matchings()


def as_lift(below: Lift | FactorGraph) -> Lift:
    """A factor graph is its own 1-lift."""
    if isinstance(below, FactorGraph):
        return CyclicLift(below)
    if isinstance(below, Lift):
        return below
    inside = (
        name for name in ("lift", "graph") if isinstance(getattr(below, name, None), Lift | FactorGraph)
    )
    advice = next((f"; pass its .{name}" for name in inside), "")
    raise InputError(f"expected a Lift or a FactorGraph, not {type(below).__name__}{advice}")
