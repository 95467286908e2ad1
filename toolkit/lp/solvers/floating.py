"""HiGHS as a source of candidate bases. Nothing that it says is believed."""

from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import FactorGraph
from toolkit.lp.budget import Budget
from toolkit.support import progress

LOWER, BASIC, UPPER = 0, 1, 2

# A pivot in floats passes over this many entries in the time of one exact operation.
_SPEEDUP = 1000
# From this size on a solve is long enough to report on, and to want stopping by Ctrl-C.
_WATCHED = 10_000
# A pivot's cost is unknown in advance, so a clock backs up the count. It allows this for each operation.
_SECONDS, _LEAST_SECONDS = 5e-7, 60
_PRIMAL, _ANY = 4, 2**31 - 1


class Suggester:
    """One polytope in floats; each objective starts from the basis of the one before."""

    def __init__(
        self, graph: FactorGraph, X: list[int], low: list[int], high: list[int], budget: Budget
    ) -> None:
        import highspy

        n, m, size = graph.n, graph.m, graph.n + graph.m + graph.edges
        self._graph, self._budget, self._pivot_work = graph, budget, size // _SPEEDUP + 1
        # The first solve takes about a pivot for each basic variable.
        budget.expect(min(n, m) * self._pivot_work)
        # Bounds carry the common denominator of b, which may be beyond any float.
        unit = max(X) // 10**6 + 1
        self._X, floor, ceiling = (np.array([k / unit for k in bounds]) for bounds in (X, low, high))
        floor[np.array(low) < 0] = -np.inf
        self._highs = highspy.Highs()
        # Presolve finds little in these programs, and costs up to as much as the solve.
        for option, value in (("output_flag", False), ("presolve", "off")):
            self._highs.setOptionValue(option, value)
        self._highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        self._highs.addVars(n, np.zeros(n), self._X)
        start, index = graph.row_start[:-1].astype(np.int32), graph.edge_variable.astype(np.int32)
        self._highs.addRows(m, floor, ceiling, graph.edges, start, index, np.ones(graph.edges))
        self._watched = size > _WATCHED

    def basis(self, c: NDArray[np.float64]) -> NDArray[Any]:
        """LOWER, BASIC or UPPER for each variable, then each row, at an apparent maximum of c x."""
        n, m, highs = self._graph.n, self._graph.m, self._highs
        highs.changeColsCost(n, np.arange(n, dtype=np.int32), c)
        # On degenerate programs the simplex method stalls, and an interior point is up to 100 times faster.
        if not self._run("simplex", n + m + 1000):
            highs.clearSolver()
            self._run("ipm", _ANY)
            self._run("simplex", _ANY)
        # The next objective starts from a feasible basis, which suits the primal method.
        highs.setOptionValue("simplex_strategy", _PRIMAL)
        if not self._graph.edges or not highs.getBasis().valid:
            return np.array([LOWER] * n + [BASIC] * m)
        status, basic = np.full(n + m, UPPER), highs.getBasicVariables()[1]
        status[:n][2 * np.array(highs.getSolution().col_value) <= self._X] = LOWER
        # HiGHS numbers row j as -1 - j.
        status[np.where(basic < 0, n - 1 - basic, basic)] = BASIC
        return status

    def _run(self, method: str, pivots: int) -> bool:
        """Whether the method ended within that many pivots."""
        highs, budget = self._highs, self._budget
        highs.setOptionValue("solver", method)
        highs.setOptionValue("simplex_iteration_limit", min(pivots, budget.left // self._pivot_work + 1))
        highs.setOptionValue("time_limit", highs.getRunTime() + max(budget.left * _SECONDS, _LEAST_SECONDS))
        if self._watched:
            _run_watched(highs)
        else:
            highs.run()
        ending = highs.getModelStatus().name
        made = max(highs.getInfo().simplex_iteration_count, 0)
        budget.spend(budget.left + 1 if ending == "kTimeLimit" else made * self._pivot_work)
        return ending != "kIterationLimit"


def _run_watched(highs: Any) -> None:
    """Solve in another thread, since an exception that passes through HiGHS crashes it."""

    def solve() -> None:
        highs.run()
        highs.resetGlobalScheduler(False)

    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solve)
        try:
            while not wait([solving], 0.2).done:
                progress.report("solving the LP")
        except BaseException:
            # The simplex method sees a new time limit as it goes. A callback at each pivot would slow it.
            highs.setOptionValue("time_limit", 0.0)
            raise
        solving.result()
