"""One iteration on slopes, row by row.

These loops run as they stand on lists of Python integers, and compiled by numba on arrays. A slot
is one slope of one edge; ``unit[slot]`` is its place among the slopes of the beliefs. A variable
offers a row its belief less what that row last sent, and only positive offers matter. Each kernel
writes its rows' next slopes to `replies` and adds them to `after`, the next beliefs.

``never[0]`` stands for minus infinity. It comes in an array because a wide integer is no argument.
"""

from collections.abc import Callable
from typing import Any

Kernel = Callable[..., None]

#: The largest b for `few_rows`.
FEW = 3


def pair_rows(pairs: int, never: Any, unit: Any, sent: Any, belief: Any, replies: Any, after: Any) -> None:
    """Rows of two variables, as pairs of units that exclude each other: each hears the other's offer."""
    for pair in range(pairs):
        a, b = 2 * pair, 2 * pair + 1
        u, v = unit[a], unit[b]
        to_u, to_v = min(sent[b] - belief[v], 0), min(sent[a] - belief[u], 0)
        replies[a], replies[b] = to_u, to_v
        after[u] += to_u
        after[v] += to_v


def extreme_rows(
    start: Any, sign: int, never: Any, unit: Any, sent: Any, belief: Any, replies: Any, after: Any
) -> None:
    """Rows of binary variables that allow one (sign 1) or all but one (sign -1).

    Each variable hears the largest, or the smallest, of the other offers.
    """
    for row in range(len(start) - 1):
        best = second = never[0]
        where = start[row]
        for slot in range(start[row], start[row + 1]):
            offer = belief[unit[slot]] - sent[slot]
            offer = offer if sign > 0 else -offer
            second = max(second, min(best, offer))
            where = slot if offer > best else where
            best = max(best, offer)
        reply, other = min(-best if sign > 0 else best, 0), min(-second if sign > 0 else second, 0)
        for slot in range(start[row], start[row + 1]):
            replies[slot] = reply
            after[unit[slot]] += reply
        replies[where] = other
        after[unit[where]] += other - reply


def few_rows(
    start: Any, rank: int, sign: int, never: Any, unit: Any, sent: Any, belief: Any, replies: Any, after: Any
) -> None:
    """Rows of binary variables that allow `rank` of them (sign 1) or all but `rank` (sign -1), for 2 or 3.

    Each variable hears the `rank`-th largest, or smallest, of the other offers.
    """
    for row in range(len(start) - 1):
        first = second = third = fourth = never[0]
        begin, end = start[row], start[row + 1]
        for slot in range(begin, end):
            offer = belief[unit[slot]] - sent[slot]
            replies[slot] = offer = offer if sign > 0 else -offer
            first, offer = max(first, offer), min(first, offer)
            second, offer = max(second, offer), min(second, offer)
            third, offer = max(third, offer), min(third, offer)
            fourth = max(fourth, offer)
        last_in, first_out = (second, third) if rank == 2 else (third, fourth)
        to_losers = min(-last_in if sign > 0 else last_in, 0)
        to_winners = min(-first_out if sign > 0 else first_out, 0)
        for slot in range(begin, end):
            replies[slot] = reply = to_winners if replies[slot] > first_out else to_losers
            after[unit[slot]] += reply


def general_rows(
    first: Any, b: Any, start: Any, never: Any, unit: Any, sent: Any, belief: Any, replies: Any, after: Any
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
                rank, reply = b[row] - k, never[0]
                if rank >= 0:
                    # By concavity the variable's own offers are in order; step over those ranked this high.
                    while (
                        skipped < min(most, count - rank) and offers[at + skipped] <= ranked[rank + skipped]
                    ):
                        skipped += 1
                    reply = ranked[rank + skipped] if rank + skipped < count else 0
                replies[at + k - 1] = reply
                after[unit[at + k - 1]] += reply
