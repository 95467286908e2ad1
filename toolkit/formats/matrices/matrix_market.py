"""MatrixMarket files, as the adjacency matrix of a graph or as the matrix A.

The reader of scipy turns every real entry into a double.
"""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import FactorGraph, Indices
from toolkit.families import PROBLEMS
from toolkit.formats.graphs.listed import Graph, numbered
from toolkit.formats.matrices.set_cover import require_count
from toolkit.formats.messages import brief, counted, note
from toolkit.formats.options import Options
from toolkit.formats.text.words import Words, first_repeat
from toolkit.problem import Program
from toolkit.support.errors import InputError

KINDS = ("packing", "covering")

_BANNER = re.compile(
    rb"\s*%+\s*MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|pattern)"
    rb"\s+(general|symmetric)\s",
    re.IGNORECASE,
)


def read_matrix_market(data: bytes, options: Options) -> Graph | Program:
    """The matrix A if the problem is packing or covering, otherwise a graph."""
    if not (banner := _BANNER.match(data)):
        raise InputError(
            "line 1: expected '%%MatrixMarket matrix', then coordinate or array, "
            "then real, integer or pattern, then general or symmetric"
        )
    if options.problem is None:
        raise InputError(
            f"a matrix does not say its problem; choose one with --problem: {', '.join(PROBLEMS)} "
            "for the adjacency matrix of a graph, packing or covering for the matrix A"
        )
    layout, field, symmetry = (word.lower() for word in banner.groups())
    words, symmetric = Words(data, comments=b"%"), symmetry == b"symmetric"
    m, n = words.size(0, "rows"), words.size(1, "columns")
    if m != n and (symmetric or options.problem not in KINDS):
        cause = (
            "a symmetric matrix is square"
            if symmetric
            else "for the matrix A, the problem is packing or covering"
        )
        raise words.error(0, f"the matrix is {m} by {n}, not square; {cause}")
    if layout == b"array":
        cells, at = _array(words, m, n, symmetric)
    else:
        cells, at = _coordinates(words, m, n, 2 if field == b"pattern" else 3)
    values = None
    if field != b"pattern" or layout == b"array":
        values = np.array(words.numbers(at), dtype=object)
        filled = values != 0
        if layout != b"array" and not filled.all():
            note(f"dropped {counted(int((~filled).sum()), 'entry', 'entries')} stored as 0")
        cells, at, values = cells[filled], at[filled], values[filled]
    if options.problem in KINDS:
        return _program(words, at, cells, values, (m, n), symmetric, options)
    graph = Graph(numbered(range(1, n + 1)), cells, place=lambda e: words.place(at[e]))
    if values is not None:
        graph.edge_data["weight"] = values.tolist
    return graph


def zero_one_matrix(
    shape: tuple[int, int], cells: Indices, values: NDArray[Any] | None, describe: Callable[[int], str]
) -> FactorGraph:
    """The matrix with the nonzero `values` at `cells`, which must all be 1 and all lie apart."""
    (m, n), (row, column) = shape, cells.T
    if values is not None and not (is_one := values == 1).all():
        i = int(is_one.argmin())
        raise InputError(f"{describe(i)}: the coefficient {brief(values[i])} is neither 0 nor 1")
    keys = row * n + column
    if (twice := first_repeat(keys)) is not None:
        raise InputError(f"{describe(twice)}: the entry appears twice")
    keys.sort()
    keys %= max(n, 1)
    return FactorGraph(n, np.append(0, np.cumsum(np.bincount(row, minlength=m))), keys)


def _coordinates(words: Words, m: int, n: int, width: int) -> tuple[Indices, NDArray[Any]]:
    """The cells, and the last word of each entry."""
    words.require(words.width[:1] == 3, words.first, "expected 'ROWS COLUMNS ENTRIES'")
    first = words.first[1:]
    words.require(words.width[1:] == width, first, f"expected {width} numbers; is the file truncated?")
    require_count(words, len(first), words.count(2, "entries"), "entries")
    cells = np.empty((len(first), 2), dtype=np.int64)
    cells[:, 0] = words.indices(first, m, "row")
    cells[:, 1] = words.indices(first + 1, n, "column")
    return cells, first + (width - 1)


def _array(words: Words, m: int, n: int, symmetric: bool) -> tuple[Indices, NDArray[Any]]:
    """The same for a dense matrix, which is listed column by column."""
    words.require(words.width[:1] == 2, words.first, "expected 'ROWS COLUMNS'")
    require_count(words, len(words) - 2, n * (n + 1) // 2 if symmetric else m * n, "entries")
    column, row = np.triu_indices(n) if symmetric else np.divmod(np.arange(m * n), max(m, 1))
    return np.column_stack((row, column)), np.arange(2, len(words))


def _program(
    words: Words,
    at: NDArray[Any],
    cells: Indices,
    values: NDArray[Any] | None,
    shape: tuple[int, int],
    symmetric: bool,
    options: Options,
) -> Program:
    options.require_only(("problem", "b", "X"), "the matrix A")
    if symmetric:
        mirrored = cells[:, 0] != cells[:, 1]
        cells, at = np.concatenate((cells, cells[mirrored, ::-1])), np.concatenate((at, at[mirrored]))
    graph = zero_one_matrix(
        shape,
        cells,
        values,
        lambda i: f"{words.place(at[i])}: row {cells[i, 0] + 1}, column {cells[i, 1] + 1}",
    )
    b, X = (1 if value is None else value for value in (options.b, options.X))
    return Program(str(options.problem), graph, b=b, X=X)
