"""Where each slope of a packing lives, and which kernel computes it.

A *unit* (v, k) is the step of variable v from k - 1 to k, and has one slope of v's belief. A *slot*
has the slope that one row sends to one unit.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import Indices, integer_array
from toolkit.minsum import kernels
from toolkit.problem import Program

# The beliefs of a few blocks of this many bytes fit a core's own cache.
_BLOCK_BYTES, _FEW_BLOCKS = 1 << 17, 8


@dataclass(frozen=True)
class Rankings:
    """The sets of offers from which the slots' next slopes are picked.

    A row ranks all its offers together. In a pair, each offer is a ranking of its own.

    Attributes
    ----------
    offered, heard : by slot
        The ranking that its offer enters, and the one from which its slope comes.
    first, last : by ranking
        Only the offers at these places and between them are ever heard. The largest has place 0.
    """

    offered: Indices
    heard: Indices
    first: Indices
    last: Indices


class Slots:
    """The slots of a packing, kernel by kernel. A row that the whole box satisfies has none.

    Parameters
    ----------
    packing : Program
    X : its bounds, as an array
    width : the bytes of one slope

    Attributes
    ----------
    first_unit : by variable, and one more
    unit : by slot
        Unsigned, which spares numba a test of sign.
    calls : list
        Each kernel in use, with the arguments that describe its rows.
    """

    def __init__(self, packing: Program, X: Indices, width: int) -> None:
        graph, (numerators, scale) = packing.graph, packing.scaled_b
        self._graph, self._X, self._sizes = graph, X, graph.row_sums(X)
        self._length = graph.row_start[1:] - graph.row_start[:-1]
        # Integral values meet b exactly when they meet its floor.
        floors = numerators if scale == 1 else [bound // scale for bound in numerators]
        self._b = np.minimum(integer_array(floors), self._sizes).astype(np.int64)
        self._left = self._b < self._sizes
        self.first_unit = starts(X)
        self.calls: list[tuple[kernels.Kernel, list[Any]]] = []
        self.unit = _in_blocks(self._place_pairs(), _BLOCK_BYTES // width).ravel()
        self._paired = len(self.unit)
        self._ranked_rows = np.empty(0, dtype=np.int64)
        if self._left.any():
            self._place_others()

    def _place_pairs(self) -> NDArray[np.uint32]:
        rows = (self._left & (self._length == 2)).nonzero()[0]
        edge = self._graph.row_start[rows]
        u, v = self._graph.edge_variable[edge], self._graph.edge_variable[edge + 1]
        fits = np.maximum(self._X[u], self._X[v]) <= self._b[rows]
        u, v, rows = u[fits], v[fits], rows[fits]
        self._left[rows], b, first = False, self._b[rows], self.first_unit
        pairs = self._sizes[rows] - b
        # Unit k of u excludes unit b + 1 - k of v. The units below those hear zero.
        unit = np.empty((pairs.sum(), 2), dtype=np.uint32)
        if len(unit):
            unit[:, 0] = ranges(first[u + 1] - pairs, pairs)
            unit[:, 1] = (first[u] + first[v] + b - 1).repeat(pairs) - unit[:, 0]
            self.calls.append((kernels.pair_rows, [len(unit)]))
        return unit

    def _place_others(self) -> None:
        """Give each row to the simplest kernel that handles it."""
        binary = self._left & (self._graph.row_sums(self._X > 1) == 0)
        refused = self._sizes - self._b
        rank = np.minimum(self._b, refused) * (binary & (self._b > 0))
        signs = np.where(self._b <= refused, 1, -1)
        for code in sorted(set((rank * signs)[(rank > 0) & (rank <= kernels.FEW)].tolist())):
            rows, sign = (rank * signs == code).nonzero()[0], 1 if code > 0 else -1
            start = (len(self.unit) + starts(self._sizes[rows])).astype(np.uint32)
            self._take(rows)
            if abs(code) == 1:
                self.calls.append((kernels.extreme_rows, [start, sign]))
            else:
                self.calls.append((kernels.few_rows, [start, abs(code), sign]))
        if len(rows := self._left.nonzero()[0]):
            edges = len(self.unit) + starts(self._take(rows))
            self.calls.append((kernels.general_rows, [starts(self._length[rows]), self._b[rows], edges]))

    def _take(self, rows: Indices) -> Indices:
        """Give these rows the next slots; the number of slots of each of their edges."""
        variables = self._variables(rows)
        sizes = self._X[variables]
        self._left[rows] = False
        self.unit = np.concatenate((self.unit, ranges(self.first_unit[variables], sizes).astype(np.uint32)))
        self._ranked_rows = np.concatenate((self._ranked_rows, rows))
        return sizes

    def _variables(self, rows: Indices) -> Indices:
        return self._graph.edge_variable[ranges(self._graph.row_start[rows], self._length[rows])]

    @cached_property
    def rankings(self) -> Rankings:
        """Which offers compete, and for which places."""
        rows, alone = self._ranked_rows, np.arange(self._paired)
        together = self._paired + np.arange(len(rows)).repeat(self._sizes[rows])
        widest = np.maximum.reduceat(self._X[self._variables(rows)], starts(self._length[rows])[:-1])
        # Unit k hears place b - k among the others, and its own variable takes up to X places.
        first = np.maximum(self._b[rows] - widest, 0)
        last = np.minimum(self._b[rows] + widest, self._sizes[rows]) - 1
        top = np.zeros_like(alone)
        return Rankings(
            offered=np.concatenate((alone, together)),
            heard=np.concatenate((alone ^ 1, together)),
            first=np.concatenate((top, first)),
            last=np.concatenate((top, last)),
        )


def _in_blocks(pairs: NDArray[np.uint32], block: int) -> NDArray[np.uint32]:
    """The pairs of units, ordered so that those between the same two blocks come together."""
    blocks = int(pairs.max(initial=0)) // block + 1 if len(pairs) > block else 0
    if blocks <= _FEW_BLOCKS:
        return pairs
    tile = pairs[:, 1] // block * blocks + pairs[:, 0] // block
    # Numpy sorts short integers in linear time.
    return pairs.take(tile.astype(np.min_scalar_type(blocks**2)).argsort(kind="stable"), axis=0)


def starts(lengths: NDArray[Any]) -> Indices:
    """Where each of some runs begins when they are laid end to end, and where the last one ends."""
    found = np.zeros(len(lengths) + 1, dtype=np.int64)
    lengths.cumsum(out=found[1:])
    return found


def ranges(first: Indices, lengths: Indices) -> Indices:
    """The runs of consecutive integers with these first members and lengths, end to end."""
    found = (first + lengths - lengths.cumsum()).repeat(lengths)
    found += np.arange(len(found))
    return found
