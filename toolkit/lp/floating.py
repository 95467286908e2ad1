"""HiGHS as a source of candidate bases. Nothing that it says is believed."""

from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import FactorGraph

LOWER, BASIC, UPPER = 0, 1, 2


class Suggester:
    """One polytope in floats; each objective starts from the basis of the one before."""

    def __init__(self, graph: FactorGraph, X: list[int], low: list[int], high: list[int]) -> None:
        self._graph = graph
        # Bounds carry the common denominator of b, which may be beyond any float.
        unit = max(X) // 10**6 + 1
        lp = highspy.HighsLp()
        lp.num_col_, lp.num_row_, lp.sense_ = graph.n, graph.m, highspy.ObjSense.kMaximize
        lp.col_cost_, lp.col_lower_, lp.col_upper_ = [0.0] * graph.n, [0.0] * graph.n, [k / unit for k in X]
        lp.row_lower_ = [k / unit if k >= 0 else -highspy.kHighsInf for k in low]
        lp.row_upper_ = [k / unit for k in high]
        matrix = lp.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_, matrix.index_ = graph.row_start.tolist(), graph.edge_variable.tolist()
        matrix.value_ = [1.0] * graph.edges
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("solver", "simplex")
        self._highs.passModel(lp)

    def basis(self, c: NDArray[np.float64]) -> NDArray[Any]:
        """LOWER, BASIC or UPPER for each variable, then each row, at an apparent maximum of c x."""
        n = self._graph.n
        self._highs.changeColsCost(n, np.arange(n, dtype=np.int32), c)
        self._highs.run()
        basis = self._highs.getBasis()
        if not basis.valid:
            return np.array([LOWER] * n + [BASIC] * self._graph.m)
        status = np.array([s.value for s in (*basis.col_status, *basis.row_status)])
        return np.where(status > UPPER, LOWER, status)
