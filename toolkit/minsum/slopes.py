"""Min-sum on the differences s(k) = mu(k) - mu(k - 1) of its concave messages.

With w scaled to integers and W = max(w_max, 0), every finite slope that a row sends lies in
[-W, 0]. Only the signs of sums are ever asked for, so -W - 1 serves as minus infinity and -1 as
any negative weight. No sum then leaves (degree + 1)(W + 1), which fixes the integer type for all t.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.errors import OverBudget
from toolkit.factor_graph import integer_array
from toolkit.minsum import kernels
from toolkit.problem import Program

MAX_SLOPES = 100_000_000
# Slope updates that plain Python makes in about the time it takes to load numba.
_WORTH_COMPILING = 2_000_000


class Slopes:
    """The state of min-sum on a program's packing form, advanced one iteration at a time."""

    def __init__(self, program: Program) -> None:
        graph = program.graph
        self.t, self._covering = 0, program.kind == "covering"
        self._X = np.array(program.X, dtype=np.int64)
        self.size = int(self._X @ (graph.degrees + 1))
        if self.size > MAX_SLOPES:
            raise OverBudget(f"min-sum would keep {self.size:,} slopes; the limit is {MAX_SLOPES:,}")
        w = np.maximum(integer_array(program.scaled_w[0]), -1)
        top = max(int(w.max()), 0)
        bound = (int(graph.degrees.max()) + 1) * (top + 1)
        self._type = next((t for t in (np.int16, np.int32, np.int64) if bound <= np.iinfo(t).max), None)
        self._first_unit = np.concatenate(([0], np.cumsum(self._X)))
        sizes = self._X[graph.edge_variable]
        start = np.concatenate(([0], np.cumsum(sizes)))
        unit = np.repeat(self._first_unit[graph.edge_variable] - start[:-1], sizes) + np.arange(start[-1])
        self._calls = _plan(program.packing, start, top)
        self._unit = unit.astype(np.uint32)
        self._w = np.repeat(w, self._X).astype(self._type or object)
        self._sent, self._belief = np.zeros(len(unit), dtype=self._w.dtype), self._w.copy()
        self._machine = self.size > _WORTH_COMPILING // 10 and self._type is not None
        self._bound: list[tuple[kernels.Kernel, list[Any]]] = []

    def compile(self) -> None:
        """Use machine code from now on, if the weights fit machine integers."""
        self._machine, self._bound = self._type is not None, []

    def step(self) -> None:
        """Make one iteration."""
        if not self._machine and self._type and self.t * (self.size + 30) > _WORTH_COMPILING:
            self.compile()
        if not self._bound:
            self._bound = [self._bind(kernel, [*fixed, self._unit]) for kernel, fixed in self._calls]
        state: list[Any] = [self._sent, self._belief, self._w.copy()]
        if not self._machine:
            state = [array.tolist() for array in state]
        for kernel, fixed in self._bound:
            kernel(*fixed, *state)
        self._sent, self._belief = (np.asarray(values, dtype=self._w.dtype) for values in state[::2])
        self.t += 1

    def _bind(self, kernel: kernels.Kernel, fixed: list[Any]) -> tuple[kernels.Kernel, list[Any]]:
        if self._machine:
            return kernels.compiled(kernel), fixed
        return kernel, [a.tolist() if isinstance(a, np.ndarray) else a for a in fixed]

    def state(self) -> object:
        """A copy of all messages, which compares equal to another exactly when they are the same."""
        return self._sent.tobytes() if self._type else self._sent.tolist()

    def delta(self, as_printed: bool = False) -> tuple[NDArray[Any], NDArray[Any]]:
        """The ends of each delta: the numbers of positive, and of non-negative, slopes of its belief."""
        slopes = self._belief - self._w if as_printed else self._belief
        low, high = self._count(slopes > 0), self._count(slopes >= 0)
        return (self._X - high, self._X - low) if self._covering else (low, high)

    def _count(self, marked: NDArray[np.bool_]) -> NDArray[Any]:
        below = np.zeros(len(marked) + 1, dtype=np.int64)
        marked.cumsum(out=below[1:])
        return below[self._first_unit[1:]] - below[self._first_unit[:-1]]


def _plan(packing: Program, start: NDArray[np.int64], top: int) -> list[tuple[kernels.Kernel, list[Any]]]:
    """Give each row to the simplest kernel that handles it."""
    graph, (numerators, scale) = packing.graph, packing.scaled_b
    first, last = start[graph.row_start[:-1]], start[graph.row_start[1:]]
    slots = last - first
    # Integral values meet b exactly when they meet its floor.
    b = np.minimum(integer_array([bound // scale for bound in numerators]), slots).astype(np.int64)
    # A row that the whole box satisfies sends zeros for ever.
    left = b < slots
    binary = (graph.row_sums(np.array(packing.X) > 1) == 0) & (b > 0)
    calls: list[tuple[kernels.Kernel, list[Any]]] = []
    first, last = first.astype(np.uint32), last.astype(np.uint32)
    if (rows := left & binary & (slots == 2)).any():
        calls.append((kernels.pair_rows, [first[rows]]))
        left &= ~rows
    for sign, allowed in ((1, 1), (-1, slots - 1)):
        if (rows := left & binary & (b == allowed)).any():
            calls.append((kernels.extreme_rows, [first[rows], last[rows], sign, top]))
            left &= ~rows
    if left.any():
        edges = graph.row_start
        calls.append((kernels.general_rows, [edges[:-1][left], edges[1:][left], b[left], start, top]))
    return calls
