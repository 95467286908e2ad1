"""Files with a problem line: DIMACS graphs, and PACE graphs and hypergraphs."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import Indices
from toolkit.formats.graphs.listed import Column, Graph, edge_counts, numbered
from toolkit.formats.matrices.entries import Matrix
from toolkit.formats.matrices.set_cover import read_hitting_set
from toolkit.formats.messages import brief, counted, note, quoted
from toolkit.formats.options import Options
from toolkit.formats.text.source import without_title
from toolkit.formats.text.words import Words, first_repeat

_GRAPHS = ("edge", "edges", "col", "clq", "band", "graph", "sp", "td", "tdp", "tw", "tww", "cep", "ds", "vc")
_PROBLEM_LINE = rb"(?:[cC#%].*\s+)*+[pP][ \t]"
_PROBLEMS = {"ds": "dominating-set", "vc": "vertex-cover"}


def read_dimacs(data: bytes, options: Options) -> Graph | Matrix:
    """The graph under a ``p edge`` line or one of its kin, or the sets under ``p hs``."""
    words = Words(without_title(data, _PROBLEM_LINE) or data, comments=b"cC#%")
    if words.text(0).lower() != "p" or words.width[0] != 4:
        foreign = (
            "; a hypergraph without one is hMETIS, which is not supported" if words.values[0] > 0 else ""
        )
        raise words.error(0, f"expected a problem line such as 'p edge VERTICES EDGES'{foreign}")
    descriptor = words.text(1).lower()
    if descriptor not in (*_GRAPHS, "hs"):
        raise words.error(1, f"the problem {quoted(descriptor)} is not one of {', '.join(_GRAPHS)}, hs")
    n, m = words.size(2, "vertices"), words.count(3, "edges")
    if descriptor == "hs":
        return read_hitting_set(words, n, m)
    graph = _graph(words, n, m)
    graph.problem = _PROBLEMS.get(descriptor)
    return graph


def _graph(words: Words, n: int, m: int) -> Graph:
    first, width = words.first[1:], words.width[1:]
    bare = words.values[first] >= 0
    letter = np.where(words.stop[first] - words.start[first] == 1, words.bytes[words.start[first]] | 32, 0)
    is_edge = bare | np.isin(letter, list(b"ea"))
    # After a 'd' line, 'v' lines hold coordinates; otherwise they are weights, like 'n' lines.
    weight_letters, idle_letters = (b"n", b"dvx") if ord("d") in letter else (b"nv", b"x")
    is_weight, idle = (np.isin(letter, list(letters)) & ~bare for letters in (weight_letters, idle_letters))
    words.require(is_edge | is_weight | idle, first, "a line begins with {}, not with e, n or c")
    if idle.any():
        note(f"ignored {counted(int(idle.sum()), 'line')} of geometry or parameters")

    at, fields = (first + ~bare)[is_edge], (width - ~bare)[is_edge]
    words.require(fields >= 2, first[is_edge], "an edge needs two vertices")
    words.require(fields <= 3, at, "an edge has two vertices and at most a weight")
    ends = words.indices(np.column_stack((at, at + 1)), n, "vertex")
    _require_edge_count(words, ends, n, m)
    graph = Graph(numbered(range(1, n + 1)), ends, place=lambda e: words.place(at[e]))
    if len(weighted := np.flatnonzero(fields == 3)):
        graph.edge_data["weight"] = _scattered(words, at[weighted] + 2, weighted, len(at))
    if is_weight.any():
        words.require(width[is_weight] == 3, first[is_weight], "expected 'n VERTEX WEIGHT'")
        graph.vertex_data["weight"] = _vertex_weights(words, first[is_weight], n)
    return graph


def _require_edge_count(words: Words, ends: Indices, n: int, promised: int) -> None:
    if promised != len(ends) and promised not in edge_counts(ends, n):
        # Johnson's DSJC graphs count each edge twice and list it once, in the order of its larger
        # end. Only a list that reaches the last vertex in that order is known to be whole.
        larger = ends[:, 0]
        whole = len(ends) and larger[-1] == n - 1 and (np.diff(larger) >= 0).all()
        if promised == 2 * len(ends) and whole and (larger > ends[:, 1]).all():
            note(f"the header counts each of the {len(ends):,} edges twice")
        else:
            words.require_count(len(ends), promised, "edges")


def _vertex_weights(words: Words, first: NDArray[np.int32], n: int) -> Column:
    vertex = words.indices(first + 1, n, "vertex")
    if first_repeat(vertex) is not None:
        seen: dict[int, object] = {}
        for word, v, weight in zip(first.tolist(), vertex.tolist(), words.numbers(first + 2), strict=True):
            if seen.setdefault(v, weight) != weight:
                raise words.error(
                    word, f"vertex {v + 1} has two weights, {brief(seen[v])} and {brief(weight)}"
                )
    # A weight may be left out, but a list of them that breaks off where the file ends was cut.
    if 2 < len(first) < n and first[-1] == words.first[-1] and (vertex == np.arange(len(first))).all():
        raise words.error(first[-1], f"the file is truncated: the weights stop at vertex {len(first)} of {n}")
    return _scattered(words, first + 2, vertex, n)


def _scattered(words: Words, at: NDArray[Any], owner: Indices, count: int) -> Column:
    def column() -> list[Any]:
        values = np.full(count, None)
        values[owner] = np.array(words.numbers(at), dtype=object)
        return values.tolist()

    return column
