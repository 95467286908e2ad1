"""METIS graphs: a line of neighbours for each vertex."""

import re
from functools import partial

import numpy as np

from toolkit.factor_graph import Indices
from toolkit.formats.graphs.listed import Graph, edge_keys, numbered
from toolkit.formats.messages import brief, counted, note
from toolkit.formats.text.words import Words, runs

COMMENTS = b"%#"


def read_metis(words: Words) -> Graph:
    """The header is ``n m [fmt [ncon]]``; the digits of fmt flag sizes, vertex weights and edge weights."""
    words.require(np.isin(words.width[:1], (2, 3, 4)), words.first, "expected 'VERTICES EDGES [FMT [NCON]]'")
    n, m = words.size(0, "vertices"), words.count(1, "edges")
    sizes, weights, step = _layout(words)
    vertex = _vertex_of_each_line(words, n, blank_lines_count=not sizes + weights)
    first, width = words.first[1:], words.width[1:]
    degree, extra = np.divmod(width - sizes - weights, step)
    words.require((degree >= 0) & (extra == 0), first, "a weight is missing")
    at = np.repeat(first + sizes + weights, degree) + runs(np.zeros_like(degree), degree) * step
    ends = np.column_stack((np.repeat(vertex, degree), words.indices(at, n, "vertex")))
    _require_consistent(words, at, ends, n, m)
    if step == 2:
        _require_symmetric_weights(words, at, ends, n)
    forward = ends[:, 0] <= ends[:, 1]
    at = at[forward]
    graph = Graph(numbered(range(1, n + 1)), ends[forward], place=lambda e: words.place(at[e]))
    if step == 2:
        graph.edge_data["weight"] = partial(words.numbers, at + 1)
    for k in range(weights):
        name = f"weight{k + 1}" if weights > 1 else "weight"
        graph.vertex_data[name] = partial(words.numbers, first + sizes + k)
    return graph


def _layout(words: Words) -> tuple[int, int, int]:
    """The numbers of sizes and of weights that open a line, and of words for each neighbour."""
    flags = words.text(2) if words.width[0] > 2 else "0"
    if not re.fullmatch("[01]{1,3}", flags):
        raise words.error(2, "fmt must be up to three binary digits, such as 1, 10 or 011")
    sizes, weighted, edge_weighted = map(int, flags.zfill(3))
    weights = words.size(3, "vertex weights") if words.width[0] > 3 else 1
    return sizes, weighted * max(weights, 1), 1 + edge_weighted


def _vertex_of_each_line(words: Words, n: int, blank_lines_count: bool) -> Indices:
    listed = len(words.first) - 1
    if listed >= n or not blank_lines_count:
        words.require_count(listed, n, "vertex lines")
        return np.arange(n)
    # A blank line is an isolated vertex, but a comment is no vertex.
    breaks = np.flatnonzero(words.bytes == ord("\n"))
    comments = [match.start() for match in re.finditer(rb"(?m)^[ \t]*[%s]" % COMMENTS, words.data)]
    starts = np.append(words.start[words.first], len(words.data) - 1)
    line = np.searchsorted(breaks, starts) - np.searchsorted(comments, starts, side="right")
    vertex, present = line[1:-1] - line[0] - 1, int(line[-1] - line[0])
    words.require(vertex < n, words.first[1:], f"more than {n} vertex lines (a blank line is a vertex too)")
    if present < n:
        # Editors strip blank lines from the end. Any other loss breaks the symmetry or the count.
        if not listed:
            words.require_count(present, n, "vertex lines")
        note(f"took the {counted(n - present, 'missing line')} at the end for isolated vertices")
    return vertex


def _require_consistent(words: Words, at: Indices, ends: Indices, n: int, promised: int) -> None:
    u, v = ends.T
    proper = int((u != v).sum())
    if len(at) < promised or proper % 2 or promised not in (proper // 2, len(at) - proper // 2, len(at)):
        distinct = len(np.unique((u * n + v)[u < v]))
        if promised != distinct and 2 * promised != len(at):
            words.require_count(len(at), 2 * promised, "neighbours (each edge at both ends)")
    there, back = u * n + v, v * n + u
    if not np.array_equal(np.sort(there), np.sort(back)) and not (mutual := np.isin(there, back)).all():
        i = mutual.argmin()
        raise words.error(at[i], f"vertex {u[i] + 1} lists {v[i] + 1}, which does not list it back")


def _require_symmetric_weights(words: Words, at: Indices, ends: Indices, n: int) -> None:
    _, first, same = np.unique(edge_keys(ends, n), return_index=True, return_inverse=True)
    weights = np.array(words.numbers(at + 1), dtype=object)
    if (differ := weights != weights[first[same]]).any():
        i, j = first[same[differ.argmax()]], differ.argmax()
        both = f"{brief(weights[i])} and {brief(weights[j])}"
        raise words.error(at[i], f"edge {ends[i, 0] + 1}-{ends[i, 1] + 1} has two weights, {both}")
