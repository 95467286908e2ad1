"""One iteration on slopes, row by row.

These loops run as they stand on lists of Python integers, and compiled by numba on arrays. A slot
is one slope of one edge; ``unit[slot]`` is its place among the slopes of the beliefs. A variable
offers a row its belief less what that row last sent, and only positive offers matter. Each kernel
overwrites its rows' slopes in `sent` and adds them to `after`, the next beliefs.
"""

import functools
from collections.abc import Callable
from typing import Any

Kernel = Callable[..., None]


def pair_rows(unit: Any, sent: Any, belief: Any, after: Any) -> None:
    """Rows of two variables, as pairs of units that exclude each other: each hears the other's offer."""
    for pair in range(len(unit) // 2):
        a, b = 2 * pair, 2 * pair + 1
        u, v = unit[a], unit[b]
        to_u, to_v = min(sent[b] - belief[v], 0), min(sent[a] - belief[u], 0)
        sent[a], sent[b] = to_u, to_v
        after[u] += to_u
        after[v] += to_v


def extreme_rows(start: Any, sign: int, top: int, unit: Any, sent: Any, belief: Any, after: Any) -> None:
    """Rows of binary variables that allow one (sign 1) or all but one (sign -1).

    Each variable hears the largest, or the smallest, of the other offers. No offer exceeds `top`.
    """
    for row in range(len(start) - 1):
        best = second = -top
        where = start[row]
        for slot in range(start[row], start[row + 1]):
            offer = sign * (belief[unit[slot]] - sent[slot])
            second = max(second, min(best, offer))
            where = slot if offer > best else where
            best = max(best, offer)
        reply, other = min(-sign * best, 0), min(-sign * second, 0)
        for slot in range(start[row], start[row + 1]):
            sent[slot] = reply
            after[unit[slot]] += reply
        sent[where] = other
        after[unit[where]] += other - reply


def general_rows(
    first: Any, b: Any, start: Any, top: int, unit: Any, sent: Any, belief: Any, after: Any
) -> None:
    """Any row: at k a variable hears the (b - k + 1)-th largest of the others' offers.

    Row i has the edges from ``first[i]``, and edge e the slots from ``start[e]``.
    """
    offers, positive = sent.copy(), sent.copy()
    for row in range(len(b)):
        count = 0
        for slot in range(start[first[row]], start[first[row + 1]]):
            # Negated, so that sorting puts the largest first.
            offers[slot] = positive[count] = sent[slot] - belief[unit[slot]]
            count += offers[slot] < 0
        ranked = positive[:count]
        ranked.sort()
        for e in range(first[row], first[row + 1]):
            at, most, skipped = start[e], start[e + 1] - start[e], 0
            for k in range(most, 0, -1):
                rank, reply = b[row] - k, -top - 1
                if rank >= 0:
                    # By concavity the variable's own offers are in order; step over those ranked this high.
                    while (
                        skipped < min(most, count - rank) and offers[at + skipped] <= ranked[rank + skipped]
                    ):
                        skipped += 1
                    reply = ranked[rank + skipped] if rank + skipped < count else 0
                sent[at + k - 1] = reply
                after[unit[at + k - 1]] += reply


@functools.cache
def compiled(kernel: Kernel) -> Kernel:
    """The kernel as machine code, kept on disk between runs where the folder allows it."""
    import numba

    try:
        return numba.njit(cache=True, nogil=True)(kernel)
    except RuntimeError:
        return numba.njit(nogil=True)(kernel)
