"""Min-sum from any concave start, on any schedule, with any damping: plain and exact.

Messages are held as slopes, in the program's packing form and with w scaled to integers. A message
ends where its slopes become minus infinity, so `zip` drops the forbidden units from every sum.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from toolkit.minsum.variant import Variant
from toolkit.problem import Program
from toolkit.support.rationals import Extended

#: The slopes of one message or belief: integers, or rationals once they have been damped.
Slopes = tuple[Any, ...]
Reply = tuple[int, Slopes]


class Messages:
    """The state of a variant of min-sum.

    Attributes
    ----------
    sent : list
        The slopes that rows last sent, edge by edge.
    beliefs : list
        The slopes of each mu_v: the weight plus all that v was sent.
    scale : int
        The factor in every slope. It is a multiple of the one that was asked for.
    """

    def __init__(self, program: Program, variant: Variant, scale: int = 1) -> None:
        self.program, self.variant = program, variant
        first = variant.first_slopes(program)
        denominators = {slope.denominator for slopes in first for slope in slopes}
        self.scale = scale = math.lcm(scale, program.scaled_w[1], *denominators)
        self._w = [int(weight * scale) for weight in program.w]
        self._b = [math.floor(bound) for bound in program.packing.b]
        self._variable = program.graph.edge_variable.tolist()
        self._edges = [range(*ends) for ends in pairwise(program.graph.row_start.tolist())]
        self.stages = variant.stages(program)
        self._damping: Any = 0
        if not variant.undamped:
            # Its rationals are several times faster than Python's, and far more so once they are long.
            import flint

            self._damping = flint.fmpq(variant.damping.numerator, variant.damping.denominator)
        self._hold(tuple(int(slope * scale) for slope in slopes) for slopes in first)

    def _hold(self, sent: Iterable[Slopes]) -> None:
        self.sent = list(sent)
        self.beliefs = [(weight,) * most for weight, most in zip(self._w, self.program.X, strict=True)]
        for v, slopes in zip(self._variable, self.sent, strict=True):
            self.beliefs[v] = tuple(a + b for a, b in zip(self.beliefs[v], slopes, strict=False))

    def holding(self, sent: Iterable[Slopes]) -> Messages:
        """The same algorithm in another state."""
        other = copy.copy(self)
        other._hold(sent)
        return other

    def value(self, slopes: Slopes, i: int) -> Extended:
        """``slopes[i]`` without the scale; minus infinity beyond their end."""
        if i >= len(slopes):
            return -math.inf
        return Fraction(int(slopes[i].numerator), int(slopes[i].denominator) * self.scale)

    def place(self, e: int, i: int) -> tuple[int, int, int]:
        """The row and the variable of ``sent[e][i]``, and its k in the program's own variables."""
        j, v = next(j for j, edges in enumerate(self._edges) if e in edges), self._variable[e]
        return j, v, i + 1 if self.program.kind == "packing" else self.program.X[v] - i

    def step(self) -> None:
        """Make one iteration."""
        for rows in self.stages:
            self.receive(self.replies(rows))

    def replies(self, rows: Iterable[int]) -> list[Reply]:
        """Steps 2(a) and 2(b): what these rows compute in the present state, by edge."""
        found: list[Reply] = []
        for j in rows:
            heard = [
                [
                    belief - own
                    for belief, own in zip(self.beliefs[self._variable[e]], self.sent[e], strict=False)
                ]
                for e in self._edges[j]
            ]
            X = [self.program.X[v] for v in self.program.rows[j]]
            found += zip(self._edges[j], _from_row(heard, X, self._b[j]), strict=True)
        return found

    def receive(self, replies: Iterable[Reply]) -> None:
        """Damp the replies, and put them in the place of the old messages."""
        for e, new in replies:
            v, old = self._variable[e], self.sent[e]
            if self._damping:
                new = tuple(b + self._damping * (a - b) for a, b in zip(old, new, strict=False))
            self.sent[e] = new
            self.beliefs[v] = tuple(s - a + b for s, a, b in zip(self.beliefs[v], old, new, strict=False))

    def signs(self) -> list[list[int]]:
        """The sign of each slope on which a variable decides."""
        left_out = self._w if self.variant.as_printed else [0] * self.program.n
        return [
            [1 if slope > own else -1 if slope < own else 0 for slope in slopes]
            for slopes, own in zip(self.beliefs, left_out, strict=True)
        ]

    def delta(self) -> tuple[list[int], list[int]]:
        """The two ends of each delta, in the program's own variables."""
        signs = self.signs()
        low, high = [row.count(1) for row in signs], [len(row) - row.count(-1) for row in signs]
        if self.program.kind == "covering":
            low, high = high, low
        return [*map(self.program.own, range(len(low)), low)], [
            *map(self.program.own, range(len(high)), high)
        ]


def first_excess(lesser: Slopes, greater: Slopes) -> int | None:
    """The first index at which `lesser` is above `greater`; None if it never is."""
    for i, slope in enumerate(lesser):
        if i == len(greater) or slope > greater[i]:
            return i
    return None


def _from_row(heard: Sequence[Sequence[Any]], X: Sequence[int], b: int) -> Iterator[Slopes]:
    """For each neighbour and k <= b, minus the (b - k + 1)-th largest positive slope of the others, or 0."""
    ranked = [(slope, i) for i, slopes in enumerate(heard) for slope in slopes if slope > 0]
    ranked.sort(key=lambda pair: pair[0], reverse=True)
    places: list[list[int]] = [[] for _ in heard]
    for place, (_, i) in enumerate(ranked):
        places[i].append(place)
    for own, most in zip(places, X, strict=True):
        slopes, skipped = [], 0
        for rank in range(b - min(most, b), b):
            while skipped < len(own) and own[skipped] <= rank + skipped:
                skipped += 1
            slopes.append(-ranked[rank + skipped][0] if rank + skipped < len(ranked) else 0)
        yield tuple(reversed(slopes))
