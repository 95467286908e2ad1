"""The dual simplex method on a dense tableau of integers, for LPs too small to repay a call to HiGHS.

Variables are numbered as in `simplex.py`. Row i of the tableau says that ``scale`` times the i-th
basic variable is that row's combination of the non-basic ones. Every entry is a minor of A, so the
divisions in a pivot are exact (Edmonds' integer pivoting).
"""

from operator import mul

from toolkit.factor_graph import FactorGraph
from toolkit.lp.solvers.simplex import Vertex
from toolkit.support.errors import MinsumError


class Tableau:
    """A small polytope on which each objective starts from the basis of the one before."""

    def __init__(self, graph: FactorGraph, X: list[int], low: list[int], high: list[int]) -> None:
        n = self._n = graph.n
        self._lower, self._upper = [0] * n + low, X + high
        self._basic, self._resting, self._scale = list(range(n, n + graph.m)), list(range(n)), 1
        # The bound at which each non-basic variable rests.
        self._at = [0] * n
        self._rows = [[0] * n for _ in range(graph.m)]
        for entries, row in zip(self._rows, graph.rows, strict=True):
            for v in row:
                entries[v] = 1

    def maximize(self, c: list[int]) -> Vertex:
        """An optimal vertex, with duals that prove it."""
        n, resting, at = self._n, self._resting, self._at
        reduced = [c[v] * self._scale if v < n else 0 for v in resting]
        for v, row in zip(self._basic, self._rows, strict=True):
            if v < n and c[v]:
                reduced = [d + c[v] * a for d, a in zip(reduced, row, strict=True)]
        for k, d in enumerate(reduced):
            if d:
                at[k] = (self._upper if d > 0 else self._lower)[resting[k]]
        while outside := self._leaving():
            i, rise = outside
            reduced = self._pivot(i, self._entering(self._rows[i], rise, reduced), rise, reduced)
        x, y = [0] * n, [0] * len(self._rows)
        for v, value, d in zip(resting, at, reduced, strict=True):
            if v < n:
                x[v] = value * self._scale
            else:
                y[v - n] = d
        for v, row in zip(self._basic, self._rows, strict=True):
            if v < n:
                x[v] = sum(map(mul, row, at))
        return Vertex(x, self._scale, y, self._scale)

    def _leaving(self) -> tuple[int, int] | None:
        """The row of the least variable that is out of bounds (Bland's rule), and the way back."""
        for v, i in sorted(zip(self._basic, range(len(self._basic)), strict=True)):
            value = sum(map(mul, self._rows[i], self._at))
            if value > self._upper[v] * self._scale:
                return i, -1
            if value < self._lower[v] * self._scale:
                return i, 1
        return None

    def _entering(self, row: list[int], rise: int, reduced: list[int]) -> int:
        """The column that moves the row back at the least loss; among equals, the least variable."""
        best, least = -1, (1, 0, 0)
        for k, (a, v, value) in enumerate(zip(row, self._resting, self._at, strict=True)):
            if a and (value < self._upper[v] if a * rise > 0 else value > self._lower[v]):
                loss, step = abs(reduced[k]), abs(a)
                if (loss * least[1], v) < (least[0] * step, least[2]):
                    best, least = k, (loss, step, v)
        if best < 0:
            raise MinsumError("the exact simplex found a feasible polytope empty; this is a bug")
        return best

    def _pivot(self, i: int, k: int, rise: int, reduced: list[int]) -> list[int]:
        old, entry = self._scale, self._rows[i][k]
        sign = 1 if entry > 0 else -1
        scale = self._scale = sign * entry
        solved = [-sign * a for a in self._rows[i]]
        solved[k] = sign * old

        def substituted(row: list[int]) -> list[int]:
            if not (factor := row[k]) and scale == old:
                return row
            row[k] = 0
            return [(a * scale + factor * s) // old for a, s in zip(row, solved, strict=True)]

        self._rows = [solved if j == i else substituted(row) for j, row in enumerate(self._rows)]
        self._basic[i], self._resting[k] = self._resting[k], self._basic[i]
        self._at[k] = (self._lower if rise > 0 else self._upper)[self._resting[k]]
        return substituted(reduced)
