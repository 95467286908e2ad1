"""All zero-one matrices up to a size, with their b and X, one from each class of isomorphism.

A matrix is the sorted tuple of its rows, and is canonical if no order of the columns gives a smaller
tuple. Removing the last row leaves a canonical matrix canonical, so extending canonical matrices by
one row reaches each class exactly once, without a list of those seen (Read's orderly generation).
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, combinations_with_replacement, groupby, permutations, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from proofs_check.search.spaces import values
from proofs_check.search.spaces.space import MatrixStructure, Space, kinds

MAX_VARIABLES = 8
MAX_ROWS = 64

# Rows are numbered by their size, then lexicographically.
_Matrix = tuple[int, ...]


class Matrices(Space):
    """Every feasible program up to a size, isomorphic structures (A, b, X) once.

    They come by number of variables, then of rows, then of nonzeros. No row is empty, but a variable
    may be in no row.

    Parameters
    ----------
    variables, rows : int
        The most of each.
    weights, b, X : a range such as ``"1..3"``, a list such as ``"1/2,1"``, or numbers
        Each entry takes each of the values. The weights may also be ``"real"``.
    kind : "packing" or "covering", optional
        By default both.
    repeated_rows : bool
        Whether A may have equal rows.

    Attributes
    ----------
    variables, rows, repeated_rows
        As given.
    weights, b, X, kinds : tuple
        The values of each, simplest first.
    real : bool
        Whether the weights are all real vectors.

    Examples
    --------
    >>> [program.rows for program in Matrices(2, 1, weights=1, b=1, X=1, kind="packing")]
    [(), ((0,),), (), ((0,),), ((0, 1),)]
    """

    def __init__(
        self,
        variables: int = 3,
        rows: int = 3,
        *,
        weights: Any = "1..3",
        b: Any = "1..2",
        X: Any = "1..2",
        kind: str | None = None,
        repeated_rows: bool = True,
    ) -> None:
        super().__init__(weights, b, X)
        self.variables = values.count("variables", variables, 1, MAX_VARIABLES)
        self.rows = values.count("rows", rows, 0, MAX_ROWS)
        self.kinds, self.repeated_rows = kinds(kind), repeated_rows

    def structures(self) -> Iterator[MatrixStructure]:
        for n in range(1, self.variables + 1):
            columns = _Columns(n, self.repeated_rows)
            for m in range(self.rows + 1):
                for nonzeros in range(m, m * n + 1):
                    for matrix in columns.completions((), m, nonzeros):
                        yield from self._with_bounds(columns, matrix)

    def _with_bounds(self, columns: "_Columns", matrix: _Matrix) -> Iterator[MatrixStructure]:
        """Choose X up to the symmetries of A, and then b up to those that also keep X."""
        rows = tuple(columns.rows[row] for row in matrix)
        orders, images = columns.symmetries(matrix)
        repeats = [len(list(run)) for _, run in groupby(matrix)]
        for chosen in product(range(len(self.X)), repeat=columns.n):
            moved = np.array(chosen)[orders]
            if _any_before(moved, chosen):
                continue
            X, keeping = tuple(self.X[i] for i in chosen), images[(moved == chosen).all(axis=1)]
            # A stable sort keeps equal rows in order, and their bounds are chosen in order.
            row_orders = np.argsort(keeping, axis=1, kind="stable")
            for bounds in _sorted_runs(len(self.b), repeats):
                if len(row_orders) > 1 and bounds and _any_before(np.array(bounds)[row_orders], bounds):
                    continue
                b = tuple(self.b[i] for i in bounds)
                coverable = all(need <= sum(X[v] for v in row) for row, need in zip(rows, b, strict=True))
                for kind in self.kinds:
                    if kind == "packing" or coverable:
                        yield MatrixStructure(kind, columns.n, rows, b, X)

    def _structures_text(self) -> str:
        return (
            f"all {' and '.join(self.kinds)} programs with at most {self.variables} variables and "
            f"{self.rows} rows, {'with' if self.repeated_rows else 'without'} repeated rows"
        )


class _Columns:
    """The orders of n columns, and what each makes of each row."""

    def __init__(self, n: int, repeated_rows: bool) -> None:
        self.n, self._step = n, 0 if repeated_rows else 1
        self.rows = [row for size in range(1, n + 1) for row in combinations(range(n), size)]
        self._orders = np.array(list(permutations(range(n))), dtype=np.uint8)
        number = np.zeros(1 << n, dtype=np.uint8)
        number[[sum(1 << v for v in row) for row in self.rows]] = range(len(self.rows))
        self._image = np.array([number[(1 << self._orders[:, row]).sum(axis=1)] for row in self.rows])
        # Each number of nonzeros walks the same beginnings again.
        self._canonical = lru_cache(maxsize=100_000)(self._is_canonical)

    def _images(self, matrix: _Matrix) -> NDArray[np.uint8]:
        return self._image[list(matrix)].T

    def _is_canonical(self, matrix: _Matrix) -> bool:
        return not _any_before(np.sort(self._images(matrix), axis=1), matrix)

    def symmetries(self, matrix: _Matrix) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
        """The orders of the columns that keep the matrix, and the rows as each of them leaves them."""
        images = self._images(matrix)
        kept = (np.sort(images, axis=1) == matrix).all(axis=1)
        return self._orders[kept], images[kept]

    def completions(self, matrix: _Matrix, rows: int, nonzeros: int) -> Iterator[_Matrix]:
        """The canonical matrices that add so many rows and nonzeros to `matrix`."""
        if not rows:
            yield matrix
            return
        for row in range(matrix[-1] + self._step if matrix else 0, len(self.rows)):
            size = len(self.rows[row])
            if size * rows <= nonzeros <= size + self.n * (rows - 1) and self._canonical((*matrix, row)):
                yield from self.completions((*matrix, row), rows - 1, nonzeros - size)


def _sorted_runs(choices: int, lengths: list[int]) -> Iterator[tuple[int, ...]]:
    """The tuples over range(choices) that are sorted within runs of these lengths."""
    if not lengths:
        yield ()
        return
    # itertools.product would first list every run in full.
    for run in combinations_with_replacement(range(choices), lengths[0]):
        yield from (run + rest for rest in _sorted_runs(choices, lengths[1:]))


def _any_before(table: NDArray[Any], entries: tuple[int, ...]) -> bool:
    """Whether a row of `table` is lexicographically less than `entries`."""
    for i, entry in enumerate(entries):
        if (table[:, i] < entry).any():
            return True
        table = table[table[:, i] == entry]
    return False
