"""Min-sum on the differences s(k) = mu(k) - mu(k - 1) of its concave messages.

With w scaled to integers and W = max(w_max, 0), every finite slope that a row sends lies in
[-W, 0]. Only the signs of sums are ever asked for, so -W - 1 serves as minus infinity and -1 as
any negative weight. No sum then leaves (degree + 1)(W + 1), which fixes the integer type for all t.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import Indices, integer_array
from toolkit.minsum import kernels
from toolkit.minsum.variant import STANDARD, Variant
from toolkit.problem import Program
from toolkit.support.errors import OverBudget

MAX_SLOPES = 100_000_000
# Slope updates that plain Python makes in about the time it takes to load numba.
_WORTH_LOADING = 1_000_000
# From this size on, machine code is used at once if numba is loaded already.
_WORTH_CALLING = 2_000

# A kernel, the arguments that describe its rows, and the unit of each of their slots.
_Call = tuple[kernels.Kernel, list[Any], NDArray[np.uint32]]


class Slopes:
    """The state of min-sum on a program's packing form, advanced one iteration at a time.

    It starts on lists of Python integers, and moves to machine code once that would repay the wait.
    """

    def __init__(self, program: Program) -> None:
        graph = program.graph
        self.t, self._covering = 0, program.kind == "covering"
        self._X, self._binary = np.array(program.X, dtype=np.int64), set(program.X) == {1}
        self.size = int(self._X @ (graph.degrees + 1))
        if self.size > MAX_SLOPES:
            raise OverBudget(f"min-sum would keep {self.size:,} slopes; the limit is {MAX_SLOPES:,}")
        w = np.maximum(integer_array(program.scaled_w[0]), -1)
        top = max(int(w.max()), 0)
        bound = (int(graph.degrees.max()) + 1) * (top + 1)
        self._type = next((f"int{bits}" for bits in (16, 32, 64) if bound < 2 ** (bits - 1)), None)
        self._first_unit = _starts(self._X)
        self._plan = list(_plan(program.packing, self._X, self._first_unit, top))
        self._w: Any = w.astype(self._type or object).repeat(self._X)
        self._belief: Any = self._w
        self._sent: list[Any] = [np.zeros(len(unit), dtype=self._w.dtype) for _, _, unit in self._plan]
        self._hold(self._type is not None and self._worth_compiling())

    def compile(self) -> None:
        """Use machine code from now on, if the weights fit machine integers."""
        if self._type and not self._machine:
            self._hold(machine=True)

    def _worth_compiling(self) -> bool:
        if self.size > _WORTH_CALLING and kernels.compiled.cache_info().currsize:
            return True
        # Few runs end before ten more iterations.
        return (self.t + 10) * self.size > _WORTH_LOADING

    def _hold(self, machine: bool) -> None:
        """Put the state and the kernels' arguments into arrays, or into lists."""

        def held(values: Any, dtype: Any = None) -> Any:
            if isinstance(values, int):
                return values
            return np.asarray(values, dtype=dtype) if machine else values.tolist()

        self._machine = machine
        self._w, self._belief = held(self._w, self._type), held(self._belief, self._type)
        self._sent = [held(sent, self._type) for sent in self._sent]
        self._calls = [
            (kernels.compiled(kernel) if machine else kernel, [*map(held, rows), held(unit)])
            for kernel, rows, unit in self._plan
        ]

    def step(self) -> None:
        """Make one iteration."""
        if not self._machine and self._worth_compiling():
            self.compile()
        after = self._w.copy()
        for (kernel, rows), sent in zip(self._calls, self._sent, strict=True):
            kernel(*rows, sent, self._belief, after)
        self._belief, self.t = after, self.t + 1

    def state(self) -> object:
        """A copy of all messages, which compares equal to another exactly when they are the same."""
        if self._type is None:
            return [sent.copy() for sent in self._sent]
        return [np.asarray(sent, dtype=self._type).tobytes() for sent in self._sent]

    def delta(self, variant: Variant = STANDARD) -> tuple[NDArray[Any], NDArray[Any]]:
        """The ends of each delta: the numbers of positive, and of non-negative, slopes of its belief."""
        slopes = np.asarray(self._belief, dtype=self._type or object)
        if variant.as_printed:
            slopes = slopes - np.asarray(self._w, dtype=slopes.dtype)
        # A covering's variable counts the other slopes.
        marked = (slopes < 0, slopes <= 0) if self._covering else (slopes > 0, slopes >= 0)
        return self._count(marked[0]), self._count(marked[1])

    def _count(self, marked: NDArray[np.bool_]) -> NDArray[Any]:
        if self._binary:
            return marked.view(np.int8)
        below = _starts(marked)[self._first_unit]
        return below[1:] - below[:-1]


def _plan(packing: Program, X: Indices, first_unit: Indices, top: int) -> Iterator[_Call]:
    """Give each row to the simplest kernel that handles it. Unsigned indices spare numba a test of sign."""
    graph, (numerators, scale) = packing.graph, packing.scaled_b
    first, slots = graph.row_start[:-1], graph.row_sums(X)
    length = graph.row_start[1:] - first
    # Integral values meet b exactly when they meet its floor.
    floors = numerators if scale == 1 else [bound // scale for bound in numerators]
    b = np.minimum(integer_array(floors), slots).astype(np.int64)
    # A row that the whole box satisfies sends zeros for ever.
    left = b < slots

    def take(rows: Any) -> tuple[Indices, NDArray[np.uint32]]:
        """The number of slots of each edge in those rows, and the slots' units."""
        left[rows] = False
        variables = graph.edge_variable[_ranges(first[rows], length[rows])]
        return X[variables], _ranges(first_unit[variables], X[variables]).astype(np.uint32)

    if len(rows := (left & (length == 2)).nonzero()[0]):
        u, v = graph.edge_variable[first[rows]], graph.edge_variable[first[rows] + 1]
        fits = np.maximum(X[u], X[v]) <= b[rows]
        u, v, rows = u[fits], v[fits], rows[fits]
        left[rows], pairs = False, slots[rows] - b[rows]
        # Unit k of u excludes unit b + 1 - k of v. The units below those hear zero.
        unit = np.empty((pairs.sum(), 2), dtype=np.uint32)
        unit[:, 0] = _ranges(first_unit[u + 1] - pairs, pairs)
        unit[:, 1] = (first_unit[u] + first_unit[v] + b[rows] - 1).repeat(pairs) - unit[:, 0]
        yield kernels.pair_rows, [], unit.ravel()
    if not left.any():
        return
    binary = (graph.row_sums(X > 1) == 0) & (b > 0)
    for sign, allowed in ((1, 1), (-1, slots - 1)):
        if len(rows := (left & binary & (b == allowed)).nonzero()[0]):
            yield kernels.extreme_rows, [_starts(slots[rows]).astype(np.uint32), sign, top], take(rows)[1]
    if len(rows := left.nonzero()[0]):
        sizes, unit = take(rows)
        yield kernels.general_rows, [_starts(length[rows]), b[rows], _starts(sizes), top], unit


def _starts(lengths: NDArray[Any]) -> Indices:
    """Where each of some runs begins when they are laid end to end, and where the last one ends."""
    starts = np.zeros(len(lengths) + 1, dtype=np.int64)
    lengths.cumsum(out=starts[1:])
    return starts


def _ranges(starts: Indices, lengths: Indices) -> Indices:
    """The runs of consecutive integers with these starts and lengths, end to end."""
    found = (starts + lengths - lengths.cumsum()).repeat(lengths)
    found += np.arange(len(found))
    return found
