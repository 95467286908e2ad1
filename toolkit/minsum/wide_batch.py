"""A batch whose weights are too wide for numpy: disjoint copies of the program, on the compiled kernels."""

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import FactorGraph
from toolkit.minsum import widths
from toolkit.minsum.slopes import WORTH_CALLING, Slopes
from toolkit.minsum.variant import Variant
from toolkit.problem import Program
from toolkit.support.weight_arrays import Lanes


class WideState:
    """Min-sum under each lane of `w`, advanced one iteration at a time."""

    def __init__(self, program: Program, w: Lanes) -> None:
        self._lanes = w.shape[1]
        self._slopes = Slopes(_copies(program, self._lanes), w.T.ravel())
        # Batches come one after another, so loading numba pays even where it would not for this one.
        if self._slopes.size > WORTH_CALLING:
            self._slopes.compile()
        self._lane = self._slopes.slots.unit // max(sum(program.X), 1)

    def step(self) -> None:
        """Make one iteration."""
        self._slopes.step()

    def delta(self, variant: Variant) -> Lanes:
        """The low and the high ends, by variable and lane."""
        return np.reshape(self._slopes.delta(variant), (2, self._lanes, -1)).transpose(0, 2, 1)

    def repeats(self) -> NDArray[np.bool_]:
        """By lane, whether the messages equal those of two iterations before."""
        same = np.ones(self._lanes, dtype=bool)
        same[self._lane[widths.unequal(self._slopes.messages(), self._slopes.messages(ago=2))]] = False
        return same


def _copies(program: Program, count: int) -> Program:
    """That many copies of the polytope, one after another."""
    graph, copy = program.graph, np.arange(count)[:, None]
    row_start = np.append(graph.row_start[:-1] + copy * graph.edges, count * graph.edges)
    union = FactorGraph(count * graph.n, row_start, (graph.edge_variable + copy * graph.n).ravel())
    b = program.scaled_b[0] if program.integral_b else program.b
    return Program(program.kind, union, b * count, X=program.X * count)
