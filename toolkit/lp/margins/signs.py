"""The least ratio in any cone, by branch and bound on the signs of the direction.

Once the signs s are known, the norm is the linear ``s d``. An LP then finds a direction on which
``c s d - loss`` is positive, which lowers the record c, or shows that there is none (Dinkelbach's
iteration). Each two-way variable splits the search into d_v > 0 and d_v <= 0. Three things prune it.

* A row in which only one variable can still fall keeps that variable from rising.
* If ``-l loss <= d_v <= u loss`` on the cone, then by convexity ``|d_v| <= a d_v + b loss`` for any a,
  with ``b = max(u (1 - a), l (1 + a))``. This chord stands in for each open sign, and the same LP closes
  a whole branch. The LP may also fine any move against a chosen sign, as the branch makes none.
* If a symmetry of the branch takes u to v, it takes a direction with d_u > 0 to one with d_v > 0 and
  the same ratio. So the side d_v <= 0 may assume d_u <= 0 too (orbital branching).
"""

import math
from fractions import Fraction

from toolkit.factor_graph import FactorGraph
from toolkit.lp.budget import Budget
from toolkit.lp.margins.cone import Cone, Record
from toolkit.lp.margins.symmetry import orbit
from toolkit.lp.optimum import solver
from toolkit.lp.solvers.linear import Row
from toolkit.support import progress

#: Up to this many two-way variables, trying every sign costs less than chords and symmetries.
FEW = 6

# Chords are rounded outwards to multiples of 1 / _GRID, which keeps the numbers short.
_GRID = 2**12
# A move against a chosen sign pays this many times the largest gain.
_FINE = 16
# The work of one LP beyond what the solver counts.
_BRANCH = 100


def search_signs(cone: Cone, record: Record, budget: Budget) -> None:
    """Lower the record to the cone's least ratio. A branch is a sign for each variable, 0 if open."""
    search = _Search(cone, record, budget)
    branches, done = [[up - down for up, down in zip(cone.rises, cone.falls, strict=True)]], 0
    while branches:
        progress.report("computing c(P, w): branches", done := done + 1)
        signs = branches.pop()
        if (v := search.contested(signs)) is not None:
            branches += search.split(signs, v)


class _Search:
    def __init__(self, cone: Cone, record: Record, budget: Budget) -> None:
        self._cone, self._record, self._budget = cone, record, budget
        # The LP has a column for each rise, and one for 1 minus each fall, so that A stays zero-one.
        self._columns = [(v, 1) for v in range(cone.n) if cone.rises[v]]
        self._columns += [(v, -1) for v in range(cone.n) if cone.falls[v]]
        place = {column: i for i, column in enumerate(self._columns)}
        rows = [[place[v, s] for v in row for s in (1, -1) if (v, s) in place] for row in cone.rows]
        high = [sum(cone.falls[v] for v in row) for row in cone.rows]
        self._lp = solver(
            FactorGraph.from_rows(rows, len(place)), [1] * len(place), [-1] * len(rows), high, budget
        )
        self._graph = FactorGraph.from_rows(cone.rows, cone.n)
        self._chords = {v: self._chord(v) for v in cone.two_way} if len(cone.two_way) > FEW else {}

    def contested(self, signs: list[int]) -> int | None:
        """The variable on which to split the branch, or None if nothing in it beats the record."""
        cone, undecided = self._cone, [v for v in self._cone.two_way if not signs[v]]
        if undecided and not self._chords:
            return undecided[0]
        chords = {v: self._chords[v] for v in undecided}
        while True:
            top, bottom = self._record.c.as_integer_ratio()
            grid = _GRID if chords else 1
            share = grid - sum(math.ceil(b * top / bottom) for _, b in chords.values())
            if share <= 0:
                # The chords alone outweigh the loss, so the LP would be wasted.
                return max(chords, key=lambda v: chords[v][1])
            slopes = [chords[v][0] if v in chords else grid * sign for v, sign in enumerate(signs)]
            gains = [top * a + bottom * share * w for a, w in zip(slopes, cone.w, strict=True)]
            d = self._gaining(gains, signs if chords else None)
            if not d:
                return None
            if not self._record.offer(cone, d):
                loss = cone.loss(d)
                excess = {
                    v: a * d.get(v, 0) + b * loss - grid * abs(d.get(v, 0)) for v, (a, b) in chords.items()
                }
                return max(excess, key=excess.__getitem__)

    def split(self, signs: list[int], v: int) -> tuple[list[int], list[int]]:
        """The branches d_v <= 0 and d_v > 0."""
        cone, down, up = self._cone, list(signs), list(signs)
        self._budget.spend(1 + self._graph.edges // 20)
        alike = {v}
        if self._chords:
            kinds = list(zip(signs, cone.w, cone.rises, cone.falls, strict=True))
            colour = {kind: i for i, kind in enumerate(kinds)}
            alike = orbit(self._graph, [colour[kind] for kind in kinds], v, self._budget)
        for u in alike:
            down[u] = -1
        up[v] = 1
        for j in self._graph.columns[v]:
            falling = [u for u in cone.rows[j] if up[u] <= 0]
            if len(falling) == 1:
                up[falling[0]] = -1
        return down, up

    def _chord(self, v: int) -> tuple[int, Fraction]:
        """Its a and b, times _GRID. The rounded a is the one that makes b least."""
        up, down = self._reach(v, 1), self._reach(v, -1)
        a = round(_GRID * (up - down) / (up + down))
        return a, max(up * (_GRID - a), down * (_GRID + a))

    def _reach(self, v: int, sign: int) -> Fraction:
        """The most that ``sign * d_v`` can be for each unit of loss."""
        cone, reach = self._cone, Fraction(0)
        while True:
            gains = [reach.numerator * w for w in cone.w]
            gains[v] += sign * reach.denominator
            if not (d := self._gaining(gains)):
                return reach
            self._record.offer(cone, d)
            reach = Fraction(sign * d[v], cone.loss(d))

    def _gaining(self, gains: list[int], signs: list[int] | None = None) -> Row:
        """A direction whose gain is positive after fines for going against `signs`; empty if none is."""
        self._budget.spend(_BRANCH)
        c = [gains[v] for v, _ in self._columns]
        if signs:
            fine = _FINE * max(map(abs, gains))
            c = [k - s * fine * (signs[v] == -s) for k, (v, s) in zip(c, self._columns, strict=True)]
        best, d, total = self._lp.maximize(c), dict.fromkeys(range(self._cone.n), 0), 0
        for (v, s), gain, k in zip(self._columns, c, best.x, strict=True):
            move = k if s > 0 else k - best.scale
            d[v] += move
            total += gain * move
        return {v: k for v, k in d.items() if k} if total > 0 else {}
