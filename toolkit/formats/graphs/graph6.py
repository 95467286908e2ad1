"""graph6 and sparse6, the one-line graph formats of nauty.

The readers of networkx build a graph object, which is slow for a stream of millions of graphs, and
allocate whatever number of vertices a line claims.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import compress

import numpy as np

from toolkit.factor_graph import Indices
from toolkit.formats.graphs.listed import Graph, numbered
from toolkit.formats.limits import require_size
from toolkit.formats.messages import located, quoted
from toolkit.formats.options import Options
from toolkit.support.errors import InputError

Edges = list[tuple[int, int]]

_HEADER = re.compile(rb"(?:\xef\xbb\xbf)?(?:>>(?:graph6|sparse6)<<)?")
_GRAPH = re.compile(rb"(:?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")
_BITS = {63 + value: bytes(value >> k & 1 for k in reversed(range(6))) for value in range(64)}
_SMALL = 62


def graph6_stream(lines: Iterable[bytes]) -> Iterator[tuple[int, Edges]]:
    """The number of vertices and the edges (u, v), u < v, of each graph. Loops and repeats are left out.

    >>> list(graph6_stream([b">>graph6<<Bw", b":An"]))
    [(3, [(0, 1), (0, 2), (1, 2)]), (2, [(0, 1)])]
    """
    for line_number, line in graph_lines(lines):
        try:
            n, edges = decoded(line)
        except InputError as error:
            raise InputError(f"line {line_number}: {error}") from None
        if not isinstance(edges, list):
            edges = list(dict.fromkeys((u, v) for u, v in edges.tolist() if u != v))
        yield n, edges


def read_graph6(data: bytes, options: Options) -> Graph:
    """The only graph of a file, or the one that the options choose."""
    listed, index = list(graph_lines(data.split(b"\n"))), options.index
    if index is None and len(listed) > 1:
        for line_number, line in listed[:2]:
            with located(f"line {line_number}"):
                decoded(line)
        raise InputError(f"the file holds {len(listed):,} graphs; choose one with --graph-index, from 0")
    if not 0 <= (index or 0) < len(listed):
        raise InputError(f"no graph has the index {index or 0}: the file holds {len(listed):,}")
    line_number, line = listed[index or 0]
    with located(f"line {line_number}"):
        n, edges = decoded(line)
    return Graph(numbered(range(n)), np.asarray(edges, dtype=np.int64).reshape(-1, 2))


def is_graph6(line: bytes) -> bool:
    """Whether a line is meant as graph6 or sparse6."""
    if not (match := _GRAPH.fullmatch(line.strip())):
        return line.startswith((b">>graph6<<", b">>sparse6<<"))
    sparse, size, body = match.groups()
    return bool(sparse) or len(size) > 1 or len(body) == _length(size[0] - 63)


def graph_lines(lines: Iterable[bytes]) -> Iterator[tuple[int, bytes]]:
    """The lines that hold a graph, each with its number and without its header."""
    for line_number, line in enumerate(lines, 1):
        if line := _HEADER.sub(b"", line, count=1).strip():
            yield line_number, line


def decoded(line: bytes) -> tuple[int, Edges | Indices]:
    """The number of vertices and the edges of one line: a list if it is small graph6, else an array."""
    if not (match := _GRAPH.fullmatch(line)):
        other = {b"&": "digraph6", b";": "incremental sparse6"}.get(line[:1])
        raise InputError(f"{other} is not supported" if other else f"{quoted(line)} is not graph6 or sparse6")
    sparse, size, body = match.groups()
    n = 0
    for character in size[{1: 0, 4: 1, 8: 2}[len(size)] :]:
        n = n << 6 | character - 63
    require_size(n, "vertices", len(line))
    if sparse:
        return n, _sparse_edges(n, body)
    needed = _length(n)
    if len(body) != needed:
        fault = "is truncated" if len(body) < needed else "is too long"
        raise InputError(f"the graph6 line {fault}: {n} vertices need {needed} characters, not {len(body)}")
    if n <= _SMALL:
        return n, list(compress(_pairs(n), b"".join(map(_BITS.__getitem__, body))))
    return n, _dense_edges(n, body)


def _length(n: int) -> int:
    return (n * (n - 1) // 2 + 5) // 6


@cache
def _pairs(n: int) -> Edges:
    return [(u, v) for v in range(n) for u in range(v)]


def _bits(body: bytes) -> np.ndarray:
    return np.unpackbits((np.frombuffer(body, dtype=np.uint8) - 63)[:, None], axis=1)[:, 2:].ravel()


def _dense_edges(n: int, body: bytes) -> Indices:
    # Most characters of a large graph are empty; only the others are spread into bits.
    characters = np.frombuffer(body, dtype=np.uint8)
    filled = np.flatnonzero(characters != 63)
    character, bit = np.divmod(np.flatnonzero(_bits(characters[filled].tobytes())), 6)
    cell = filled[character] * 6 + bit
    cell = cell[cell < n * (n - 1) // 2]
    column_start = np.arange(n) * np.arange(-1, n - 1) // 2
    v = np.searchsorted(column_start, cell, side="right") - 1
    return np.column_stack((cell - column_start[v], v))


def _sparse_edges(n: int, body: bytes) -> Indices:
    """Each record is a bit that advances the current vertex v, then x: a jump if x > v, else an edge."""
    k, bits = max(n - 1, 1).bit_length(), _bits(body)
    records = bits[: len(bits) - len(bits) % (k + 1)].reshape(-1, k + 1)
    if not bits[records.size :][1:].all():
        raise InputError("the sparse6 line is truncated: it ends inside an edge")
    x = np.zeros(len(records), dtype=np.int64)
    for column in records.T[1:]:
        x = x << 1 | column
    # v is the number of advances so far, plus the furthest that any earlier jump got ahead of them.
    advances = np.cumsum(records[:, 0], dtype=np.int64)
    v = advances + np.maximum.accumulate(np.append(0, x - advances))[:-1]
    return np.column_stack((x, v))[(x <= v) & (v < n)]
