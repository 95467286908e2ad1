"""The factor graph of a zero-one matrix (Definition 2)."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from toolkit.support.errors import InputError

MAX_VARIABLES = 20_000_000

Indices = NDArray[np.int64]


class Frozen:
    """Attributes are set once, through ``vars(self)``; cached properties still work."""

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a {type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"a {type(self).__name__} is immutable")


class FactorGraph(Frozen):
    """The bipartite graph of a zero-one matrix with `m` rows and `n` columns.

    Edges are numbered row by row, as in a CSR matrix: row j owns the edges from ``row_start[j]``
    up to ``row_start[j + 1]``, and edge e joins ``edge_row[e]`` to ``edge_variable[e]``.

    Parameters
    ----------
    n : int
        The number of variables.
    row_start, edge_variable : arrays of integers
        A CSR matrix's ``indptr`` and ``indices``.

    Attributes
    ----------
    n, m, edges : int
        The numbers of variables, rows and ones.
    row_start, edge_variable, edge_row : read-only arrays
    degrees : read-only array
        The number of ones in each column.
    rows, columns : tuple of tuples
        The variables of each row, and the rows of each variable.

    Raises
    ------
    InputError
        If an index is out of range, or is twice in a row.

    Examples
    --------
    >>> graph = FactorGraph.from_rows([[0, 1], [1, 2]])
    >>> graph.n, graph.m, graph.edges, graph.columns
    (3, 2, 4, ((0,), (0, 1), (1,)))
    """

    n: int
    m: int
    edges: int
    row_start: Indices
    edge_variable: Indices

    def __init__(self, n: int, row_start: ArrayLike, edge_variable: ArrayLike) -> None:
        start, variable = _read_only(row_start), _read_only(edge_variable)
        if not len(start) or start[0] != 0 or start[-1] != len(variable) or (np.diff(start) < 0).any():
            raise InputError("row_start must rise from 0 to the number of edges")
        vars(self).update(n=int(n), m=len(start) - 1, edges=len(variable))
        vars(self).update(row_start=start, edge_variable=variable)
        self._validate()

    @classmethod
    def from_rows(cls, rows: Iterable[Iterable[int]], n: int | None = None) -> FactorGraph:
        """From the variables of each row.

        Parameters
        ----------
        rows : lists of variable indices
        n : int, optional
            The number of variables. By default the largest index is the last variable.

        Returns
        -------
        FactorGraph

        Examples
        --------
        >>> FactorGraph.from_rows([[0, 1]], n=3).degrees.tolist()
        [1, 1, 0]
        """
        listed = [row if isinstance(row, list | tuple) else _as_row(j, row) for j, row in enumerate(rows)]
        flat = list(chain.from_iterable(listed))
        if set(map(type, flat)) - {int} or (flat and not 0 <= min(flat) <= max(flat) < MAX_VARIABLES):
            _find_bad_index(listed, n)
        start = np.cumsum([0, *map(len, listed)])
        return cls(int(max(flat, default=-1)) + 1 if n is None else n, start, flat)

    def _validate(self) -> None:
        if not 0 < self.n <= MAX_VARIABLES:
            raise InputError(f"a program has 1 to {MAX_VARIABLES:,} variables, not {self.n:,}")
        variable = self.edge_variable
        outside = np.flatnonzero((variable < 0) | (variable >= self.n))
        if len(outside):
            e = outside[0]
            raise InputError(f"row {self.edge_row[e]}: index {variable[e]} is out of range 0..{self.n - 1}")
        cells = np.repeat(np.arange(self.m) * self.n, np.diff(self.row_start))
        cells += variable
        cells.sort()
        twice = np.flatnonzero(cells[1:] == cells[:-1])
        if len(twice):
            j, v = divmod(int(cells[twice[0]]), self.n)
            raise InputError(f"row {j}: variable {v} appears twice")

    @cached_property
    def edge_row(self) -> Indices:
        """The row of each edge."""
        return _read_only(np.repeat(np.arange(self.m), np.diff(self.row_start)))

    @cached_property
    def degrees(self) -> Indices:
        """The number of ones in each column."""
        return _read_only(np.bincount(self.edge_variable, minlength=self.n))

    @cached_property
    def rows(self) -> tuple[tuple[int, ...], ...]:
        """The variables of each row."""
        return _split(self.edge_variable, self.row_start)

    @cached_property
    def columns(self) -> tuple[tuple[int, ...], ...]:
        """The rows of each variable."""
        order, start = self._by_column
        return _split(self.edge_row[order], start)

    @cached_property
    def incidence(self) -> tuple[tuple[tuple[int, int], ...], ...]:
        """For each vertex, its (edge, neighbour) pairs. Variable v is vertex v; row j is vertex n + j."""
        n, (order, start) = self.n, self._by_column
        at_variables = list(zip(order.tolist(), (self.edge_row[order] + n).tolist(), strict=True))
        at_rows = list(enumerate(self.edge_variable.tolist()))
        return (
            *(tuple(at_variables[a:b]) for a, b in pairwise(start.tolist())),
            *(tuple(at_rows[a:b]) for a, b in pairwise(self.row_start.tolist())),
        )

    @cached_property
    def _by_column(self) -> tuple[Indices, Indices]:
        return np.argsort(self.edge_variable, kind="stable"), np.concatenate(([0], np.cumsum(self.degrees)))

    def row_sums(self, x: Sequence[int] | NDArray[Any]) -> NDArray[Any]:
        """A x for integers x of any size."""
        return self._row_segments.sums(x)

    def column_sums(self, y: Sequence[int] | NDArray[Any]) -> NDArray[Any]:
        """The transpose of A times y, for integers y of any size."""
        return self._column_segments.sums(y)

    @cached_property
    def _row_segments(self) -> _Segments:
        return _Segments(self.edge_variable, self.row_start)

    @cached_property
    def _column_segments(self) -> _Segments:
        order, start = self._by_column
        return _Segments(self.edge_row[order], start)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, FactorGraph) and self._key() == other._key())

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[int, bytes, bytes]:
        return self.n, self.row_start.tobytes(), self.edge_variable.tobytes()

    def __reduce__(self) -> tuple[Any, ...]:
        return FactorGraph, (self.n, self.row_start, self.edge_variable)

    def __repr__(self) -> str:
        return f"<FactorGraph: {self.n} variables, {self.m} rows, {self.edges} edges>"


def integer_array(values: Sequence[int] | NDArray[Any], headroom: int = 1) -> NDArray[Any]:
    """`values` as int64 if any sum of `headroom` of them fits there, otherwise as Python integers."""
    try:
        array = np.asarray(values, dtype=np.int64)
    except OverflowError:
        return np.array(values, dtype=object)
    # On a short vector, two calls to numpy cost more than the whole list.
    ends = array.ravel().tolist() if array.size < 50 else [int(array.min()), int(array.max())]
    largest = max(map(abs, ends), default=0)
    return array if largest * headroom < 2**62 else array.astype(object)


class _Segments:
    """Lists of indices, laid end to end, over which values are summed."""

    def __init__(self, index: Indices, start: Indices) -> None:
        sizes = start[1:] - start[:-1]
        self._index, self._longest, self._filled = index, int(sizes.max(initial=1)), sizes > 0
        self._start = start[:-1][self._filled]

    def sums(self, values: Sequence[int] | NDArray[Any]) -> NDArray[Any]:
        sums = np.add.reduceat(integer_array(values, self._longest)[self._index], self._start)
        if len(sums) == len(self._filled):
            return sums
        # reduceat would give an empty segment the next term instead of zero.
        padded = np.zeros(len(self._filled), dtype=sums.dtype)
        padded[self._filled] = sums
        return padded


def _read_only(values: ArrayLike) -> Indices:
    array = np.array(values, dtype=np.int64)
    array.flags.writeable = False
    return array


def _split(values: Indices, start: Indices) -> tuple[tuple[int, ...], ...]:
    flat = values.tolist()
    return tuple(tuple(flat[a:b]) for a, b in pairwise(start.tolist()))


def _as_row(j: int, row: object) -> list[int]:
    if not isinstance(row, Iterable) or isinstance(row, str | bytes | dict):
        raise InputError(f"row {j}: expected a list of variable indices")
    return list(row)


def _find_bad_index(rows: Sequence[Sequence[object]], n: int | None) -> None:
    for j, row in enumerate(rows):
        for v in row:
            if isinstance(v, bool) or not isinstance(v, numbers.Integral):
                raise InputError(f"row {j}: {str(v)[:40]!r} is not a variable index")
            if not 0 <= int(v) < MAX_VARIABLES:
                raise InputError(f"row {j}: index {v} is out of range 0..{(n or MAX_VARIABLES) - 1}")
