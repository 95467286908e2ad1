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


def pair_rows(first: Any, unit: Any, sent: Any, belief: Any, after: Any) -> None:
    """Rows x + y <= 1 of binary variables: each hears the other's offer."""
    for a in first:
        u, v = unit[a], unit[a + 1]
        to_u, to_v = min(sent[a + 1] - belief[v], 0), min(sent[a] - belief[u], 0)
        sent[a], sent[a + 1] = to_u, to_v
        after[u] += to_u
        after[v] += to_v


def extreme_rows(
    first: Any, last: Any, sign: int, top: int, unit: Any, sent: Any, belief: Any, after: Any
) -> None:
    """Rows of binary variables that allow one (sign 1) or all but one (sign -1).

    Each variable hears the largest, or the smallest, of the other offers. No offer exceeds `top`.
    """
    for row in range(len(first)):
        best = second = -top
        where = first[row]
        for slot in range(first[row], last[row]):
            offer = sign * (belief[unit[slot]] - sent[slot])
            second = max(second, min(best, offer))
            where = slot if offer > best else where
            best = max(best, offer)
        reply, other = min(-sign * best, 0), min(-sign * second, 0)
        for slot in range(first[row], last[row]):
            sent[slot] = reply
            after[unit[slot]] += reply
        sent[where] = other
        after[unit[where]] += other - reply


def general_rows(
    first: Any, last: Any, b: Any, start: Any, top: int, unit: Any, sent: Any, belief: Any, after: Any
) -> None:
    """Any row: at k a variable hears the (b - k + 1)-th largest of the others' offers.

    Row i has the edges ``first[i]`` up to ``last[i]``, and edge e the slots from ``start[e]``.
    """
    for row in range(len(first)):
        # Negated, so that sorting puts the largest offer first.
        ranked = [min(sent[s] - belief[unit[s]], 0) for s in range(start[first[row]], start[last[row]])]
        own = ranked.copy()
        ranked.sort()
        for e in range(first[row], last[row]):
            at, most, skipped = start[e] - start[first[row]], start[e + 1] - start[e], 0
            for k in range(most, 0, -1):
                rank = b[row] - k
                # By concavity the variable's own offers are in order; step over those ranked this high.
                while (
                    skipped < most
                    and 0 <= rank < len(ranked) - most
                    and own[at + skipped] <= ranked[rank + skipped]
                ):
                    skipped += 1
                reply = -top - 1 if rank < 0 else ranked[rank + skipped] if rank < len(ranked) - most else 0
                sent[start[e] + k - 1] = reply
                after[unit[start[e] + k - 1]] += reply


@functools.cache
def compiled(kernel: Kernel) -> Kernel:
    """The kernel as machine code, kept on disk between runs where the folder allows it."""
    import numba

    try:
        return numba.njit(cache=True, nogil=True)(kernel)
    except RuntimeError:
        return numba.njit(nogil=True)(kernel)
