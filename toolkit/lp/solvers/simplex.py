"""An exact optimal vertex of ``max c x`` over ``low <= A x <= high, 0 <= x <= X``, all in integers.

HiGHS suggests a basis, which is then solved and tested exactly. If rounding hid a better one, HiGHS
is asked again with the remaining error magnified, for as long as that halves it. The dual simplex
method then finishes in exact arithmetic. Every variable and row has two finite bounds, so it can start
from any basis: putting each non-basic variable at the bound that its reduced cost prefers is dual feasible.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import FactorGraph, integer_array
from toolkit.lp.budget import Budget
from toolkit.lp.solvers import linear
from toolkit.lp.solvers.floating import BASIC, LOWER, UPPER, Suggester
from toolkit.support import progress
from toolkit.support.errors import MinsumError

# Magnified reduced costs are cut here, so that a double still resolves the small ones.
_CLIP = 10**6


@dataclass(frozen=True)
class Vertex:
    """A basic solution ``x / scale`` with its duals ``y / dual_scale``, as Python integers."""

    x: list[int]
    scale: int
    y: list[int]
    dual_scale: int


class BoxedLP:
    """A polytope on which one objective after another can be maximised.

    Variables 0..n-1 are x, and variable n + j is the load of row j. A row without a lower bound
    gets -1, which no point of the box reaches.
    """

    def __init__(
        self, graph: FactorGraph, X: list[int], low: list[int], high: list[int], budget: Budget
    ) -> None:
        self.graph, self._budget = graph, budget
        self._suggester = Suggester(graph, X, low, high, budget)
        self._lower = np.array([0] * graph.n + low, dtype=object)
        self._upper = np.array(X + high, dtype=object)
        self._movable = self._lower < self._upper
        self._last: tuple[bytes, linear.Factored] | None = None

    def maximize(self, c: list[int]) -> Vertex:
        """An optimal vertex, with duals that prove it."""
        largest = max(1, *map(abs, c))
        unit = largest // _CLIP + 1
        status = self._suggester.basis(np.array([k / unit for k in c]))
        try:
            status, reduced, dual_scale = self._refine(status, c)
        except ZeroDivisionError:
            status = np.array([LOWER] * self.graph.n + [BASIC] * self.graph.m)
            reduced, dual_scale = self._reduced_costs(status, c)
        return self._dual_simplex(status, c, reduced, dual_scale)

    def _refine(self, status: NDArray[Any], c: list[int]) -> tuple[NDArray[Any], NDArray[Any], int]:
        n, before = self.graph.n, None
        while True:
            reduced, scale = self._reduced_costs(status, c)
            wrong = self._movable & np.where(status == LOWER, reduced > 0, reduced < 0)
            worst = int(abs(reduced[wrong]).max(initial=0))
            if not worst or (before and 2 * Fraction(worst, scale) > before):
                return status, reduced, scale
            before = Fraction(worst, scale)
            # The reduced costs state the same objective, with its settled part taken out.
            costs = np.array([max(-_CLIP * worst, min(d, _CLIP * worst)) / worst for d in reduced.tolist()])
            on_edges = costs[n:][self.graph.edge_row]
            status = self._suggester.basis(costs[:n] + np.bincount(self.graph.edge_variable, on_edges, n))

    def _dual_simplex(
        self, status: NDArray[Any], c: list[int], reduced: NDArray[Any], dual_scale: int
    ) -> Vertex:
        """Bland's rule, the least index for leaving and entering, rules out cycling."""
        n, pivots = self.graph.n, 0
        while True:
            status[reduced > 0], status[reduced < 0] = UPPER, LOWER
            values, scale = self._values(status)
            basic = np.flatnonzero(status == BASIC)
            below = values[basic] < self._lower[basic] * scale
            outside = np.flatnonzero(below | (values[basic] > self._upper[basic] * scale))
            if not len(outside):
                return Vertex(values[:n].tolist(), scale, reduced[n:].tolist(), dual_scale)
            leaving, rise = int(basic[outside[0]]), 1 if below[outside[0]] else -1
            entering = self._entering(status, reduced, leaving, rise)
            status[leaving], status[entering] = LOWER if rise > 0 else UPPER, BASIC
            reduced, dual_scale = self._reduced_costs(status, c)
            pivots += 1
            progress.report("exact simplex pivots", pivots)

    def _entering(self, status: NDArray[Any], reduced: NDArray[Any], leaving: int, rise: int) -> int:
        # With the leaving variable as the objective, the reduced costs are its row of the tableau.
        n, objective = self.graph.n, [0] * self.graph.n
        for v in (leaving,) if leaving < n else self.graph.rows[leaving - n]:
            objective[v] = rise
        effect, _ = self._reduced_costs(status, objective)
        helps = np.flatnonzero(np.where(status == LOWER, effect > 0, effect < 0) & self._movable)
        if not len(helps):
            raise MinsumError("the exact simplex found a feasible polytope empty; this is a bug")
        return min(helps.tolist(), key=lambda k: Fraction(abs(int(reduced[k])), abs(int(effect[k]))))

    def _reduced_costs(self, status: NDArray[Any], c: list[int]) -> tuple[NDArray[Any], int]:
        """What a unit of each variable adds to the objective, scaled. For a row's load, that is its dual."""
        y, scale = self._factored(status).solve_transposed(c)
        duals = np.zeros(self.graph.m, dtype=object)
        duals[status[self.graph.n :] != BASIC] = y
        paid = self.graph.column_sums(duals)
        return np.concatenate((integer_array([k * scale for k in c], 2) - paid, integer_array(duals))), scale

    def _values(self, status: NDArray[Any]) -> tuple[NDArray[Any], int]:
        n = self.graph.n
        values = np.where(status == UPPER, self._upper, self._lower)
        x = np.where(status[:n] == BASIC, 0, values[:n])
        rhs = (values[n:] - self.graph.row_sums(x))[status[n:] != BASIC]
        solved, scale = self._factored(status).solve(rhs.tolist())
        x *= scale
        x[list(solved)] = np.array(list(solved.values()), dtype=object)
        return np.concatenate((x, self.graph.row_sums(x).astype(object))), scale

    def _factored(self, status: NDArray[Any]) -> linear.Factored:
        """The ones of A in the tight rows and the basic columns; the values and the duals share them."""
        graph, key = self.graph, (status == BASIC).tobytes()
        if self._last is None or self._last[0] != key:
            self._budget.spend(graph.n + graph.m + graph.edges)
            basic, tight = status[: graph.n] == BASIC, status[graph.n :] != BASIC
            if basic.sum() != tight.sum():
                raise ZeroDivisionError("not a basis")
            kept = basic[graph.edge_variable] & tight[graph.edge_row]
            matrix: dict[int, linear.Row] = {j: {} for j in np.flatnonzero(tight).tolist()}
            for j, v in zip(graph.edge_row[kept].tolist(), graph.edge_variable[kept].tolist(), strict=True):
                matrix[j][v] = 1
            self._last = key, linear.Factored(list(matrix.values()))
        return self._last[1]
