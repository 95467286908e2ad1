"""MatrixMarket files, as the adjacency matrix of a graph or as the matrix A.

The reader of scipy turns every real entry into a double.
"""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import Indices
from toolkit.formats.graphs.listed import Graph
from toolkit.formats.matrices.entries import Entries, Matrix
from toolkit.formats.messages import counted, note
from toolkit.formats.options import KINDS, Options
from toolkit.formats.text.words import Words
from toolkit.support.errors import InputError

_BANNER = re.compile(
    rb"\s*%+\s*MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|pattern)"
    rb"\s+(general|symmetric)\s",
    re.IGNORECASE,
)


def read_matrix_market(data: bytes, options: Options) -> Graph | Matrix:
    """The matrix A if the problem is packing or covering, otherwise a graph."""
    if not (banner := _BANNER.match(data)):
        raise InputError(
            "line 1: expected '%%MatrixMarket matrix', then coordinate or array, "
            "then real, integer or pattern, then general or symmetric"
        )
    layout, field, symmetry = (word.lower() for word in banner.groups())
    words, symmetric = Words(data, comments=b"%"), symmetry == b"symmetric"
    m, n = words.size(0, "rows"), words.size(1, "columns")
    if m != n and symmetric:
        raise words.error(0, f"the matrix is {m} by {n}, but a symmetric matrix is square")
    if layout == b"array":
        cells, at = _array(words, m, n, symmetric)
    else:
        cells, at = _coordinates(words, m, n, 2 if field == b"pattern" else 3)
    if symmetric and (options.problem in KINDS or options.bipartite):
        mirrored = cells[:, 0] != cells[:, 1]
        cells, at = np.concatenate((cells, cells[mirrored, ::-1])), np.concatenate((at, at[mirrored]))
    values = None
    if field != b"pattern" or layout == b"array":
        values = np.array(words.numbers(at), dtype=object)
        filled = values != 0
        if (layout != b"array" or options.problem == "edge-cover") and not filled.all():
            note(f"dropped {counted(int((~filled).sum()), 'entry', 'entries')} stored as 0")
        cells, at, values = cells[filled], at[filled], values[filled]
    entries = Entries((m, n), cells, values, lambda i: words.place(at[i]))
    return Matrix(entries.zero_one()) if options.problem in KINDS else entries.graph(options)


def _coordinates(words: Words, m: int, n: int, width: int) -> tuple[Indices, NDArray[Any]]:
    """The cells, and the last word of each entry."""
    words.require(words.width[:1] == 3, words.first, "expected 'ROWS COLUMNS ENTRIES'")
    first = words.first[1:]
    words.require(words.width[1:] == width, first, f"expected {width} numbers")
    words.require_count(len(first), words.count(2, "entries"), "entries")
    cells = np.empty((len(first), 2), dtype=np.int64)
    cells[:, 0] = words.indices(first, m, "row")
    cells[:, 1] = words.indices(first + 1, n, "column")
    return cells, first + (width - 1)


def _array(words: Words, m: int, n: int, symmetric: bool) -> tuple[Indices, NDArray[Any]]:
    """The same for a dense matrix, which is listed column by column."""
    words.require(words.width[:1] == 2, words.first, "expected 'ROWS COLUMNS'")
    words.require_count(len(words) - 2, n * (n + 1) // 2 if symmetric else m * n, "entries")
    column, row = np.triu_indices(n) if symmetric else np.divmod(np.arange(m * n), max(m, 1))
    return np.column_stack((row, column)), np.arange(2, len(words))
