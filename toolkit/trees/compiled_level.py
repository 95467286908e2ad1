"""One level of the tree DP, compiled, for scores of two machine words. `levels` has the rule.

A score is ``high * 2**LOW_BITS + low`` with ``0 <= low < 2**LOW_BITS``, so pairs compare as scores do.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import njit
from numpy.typing import NDArray

from toolkit.factor_graph import Indices

LOW_BITS = 62
_LOW_MASK = (1 << LOW_BITS) - 1

Pair = tuple[int, int]
#: An array whose last axis is a pair.
Pairs = NDArray[np.int64]


def as_pairs(scores: NDArray[Any]) -> Pairs:
    """Each score as a pair."""
    return np.stack((scores >> LOW_BITS, scores & _LOW_MASK), axis=-1).astype(np.int64)


def as_scores(pairs: Pairs) -> list[int]:
    """The scores of a list of pairs."""
    return [(high << LOW_BITS) + low for high, low in pairs.tolist()]


@njit
def _carried(high: int, low: int) -> Pair:
    return high + (low >> LOW_BITS), low & _LOW_MASK


@njit(inline="always")
def _get(pairs: Pairs, i: int, j: int) -> Pair:
    return pairs[i, j, 0], pairs[i, j, 1]


@njit(inline="always")
def _put(pairs: Pairs, i: int, j: int, pair: Pair) -> None:
    pairs[i, j, 0], pairs[i, j, 1] = pair


@njit
def _plus(a: Pair, b: Pair) -> Pair:
    return _carried(a[0] + b[0], a[1] + b[1])


@njit
def _minus(a: Pair, b: Pair) -> Pair:
    return _carried(a[0] - b[0], a[1] - b[1])


@njit
def _greater(a: Pair, b: Pair) -> Pair:
    return a if a[0] > b[0] or (a[0] == b[0] and a[1] > b[1]) else b


@njit
def _variable_tables(differences: Pairs, own: Pairs, edge_variable: Indices) -> Pairs:
    """For each value from 1 and each edge, the variable's own term plus its other edges' tables."""
    most, edges, _ = differences.shape
    totals, tables = np.zeros((most, edge_variable.max() + 1, 2), np.int64), np.empty_like(differences)
    for k in range(most):
        for e in range(edges):
            v = edge_variable[e]
            _put(totals, k, v, _plus(_get(totals, k, v), _get(differences, k, e)))
        for e in range(edges):
            others = _minus(_get(totals, k, edge_variable[e]), _get(differences, k, e))
            _put(tables, k, e, _plus(_get(own, k, e), others))
    return tables


@njit
def _prefixes(scores: Pairs, variables: Pairs, allowed: Indices, edges: range, room: int) -> None:
    """Set ``scores[i, r]`` to the best score of the first i of these edges, within r units of room."""
    for i, e in enumerate(edges):
        for r in range(room + 1):
            best = _get(scores, i, r)
            for k in range(1, min(allowed[e], r) + 1):
                best = _greater(best, _plus(_get(scores, i, r - k), _get(variables, k - 1, e)))
            _put(scores, i + 1, r, best)


@njit(inline="always")
def _joined(before: Pairs, i: int, after: Pairs, j: int, room: int) -> Pair:
    """The best score of a prefix and a suffix that share the room."""
    best = (0, 0)
    for r in range(room + 1):
        best = _greater(best, _plus(_get(before, i, r), _get(after, j, room - r)))
    return best


def _compiled_once(function: Callable[..., Pairs]) -> Callable[..., Pairs]:
    try:
        return njit(cache=True)(function)
    except RuntimeError:  # No folder for the cache can be written.
        return njit(function)


@_compiled_once
def next_level(
    differences: Pairs,
    own: Pairs,
    edge_variable: Indices,
    allowed: Indices,
    row_start: Indices,
    rooms: Indices,
) -> Pairs:
    """The differences of the next level, whose variables are no leaves."""
    variables, following = _variable_tables(differences, own, edge_variable), np.zeros_like(differences)
    for j, room in enumerate(rooms):
        first, end = row_start[j], row_start[j + 1]
        before = np.zeros((end - first + 1, room + 1, 2), np.int64)
        after = np.zeros_like(before)
        _prefixes(before, variables, allowed, range(first, end), room)
        _prefixes(after, variables, allowed, range(end - 1, first - 1, -1), room)
        for e in range(first, end):
            at_zero = _joined(before, e - first, after, end - 1 - e, room)
            for k in range(1, min(len(differences), room) + 1):
                best = _joined(before, e - first, after, end - 1 - e, room - k)
                _put(following, k - 1, e, _minus(best, at_zero))
    return following
