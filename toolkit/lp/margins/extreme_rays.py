"""The least ratio in a cone with few more constraints than variables, by its extreme rays.

If every ray of a cone has ratio at least c > 0, so has every sum of rays: losses add, and the norm of a
sum is at most the sum of the norms. A basis among the constraints spans a larger cone with n rays. While
the best ray breaks a constraint, that constraint is added by a step of the double description method.
A best ray that breaks none is the answer. Each step can multiply the rays.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import flint

from toolkit.lp.budget import Budget
from toolkit.lp.margins.cone import Cone, Record
from toolkit.lp.solvers.linear import Row, leading_columns
from toolkit.support import progress


@dataclass(frozen=True, slots=True)
class _Ray:
    direction: Row
    #: A bit for each constraint so far that the ray keeps tight.
    tight: int
    ratio: Fraction


def search_edges(cone: Cone, record: Record, budget: Budget) -> None:
    """Lower the record to the cone's least ratio."""
    constraints, search = _constraints(cone), _Search(cone.w, budget)
    rays, used = search.simplicial(constraints), cone.n
    while rays and (best := min(rays, key=lambda ray: ray.ratio)).ratio < record.c:
        broken = next((a for a in constraints if _dot(a, best.direction) > 0), None)
        if broken is None:
            record.offer(cone, best.direction)
            return
        budget.spend(len(constraints))
        rays, used = search.cut(rays, broken, 1 << used), used + 1
        progress.report("computing c(P, w): edges", len(rays))


def _constraints(cone: Cone) -> list[Row]:
    """Each reads ``a d <= 0``. Those with a positive dual come first, for a tight first cone."""
    reduced, rows = list(map(Fraction, cone.w)), []
    for row, y in zip(cone.rows, cone.dual, strict=True):
        rows.append((not y, dict.fromkeys(row, 1)))
        for v in row if y else ():
            reduced[v] -= y
    bounds = [(not reduced[v], {v: -1}) for v in range(cone.n) if not cone.falls[v]]
    bounds += [(not reduced[v], {v: 1}) for v in range(cone.n) if not cone.rises[v]]
    return [a for _, a in sorted(bounds + rows, key=lambda pair: pair[0])]


class _Search:
    def __init__(self, w: list[int], budget: Budget) -> None:
        self._w, self.spend = w, budget.spend

    def _ray(self, direction: Row, tight: int) -> _Ray:
        common = math.gcd(*direction.values())
        direction = {v: k // common for v, k in direction.items() if k}
        loss = -sum(self._w[v] * k for v, k in direction.items())
        return _Ray(direction, tight, Fraction(loss, sum(map(abs, direction.values()))))

    def simplicial(self, constraints: list[Row]) -> list[_Ray]:
        """The rays of the cone of the first n independent constraints."""
        n = len(self._w)
        # Elimination in machine code makes about a hundred steps in the time of one operation.
        self.spend(n * len(constraints) * (1 + n // 100))
        columns = flint.fmpz_mat(n, len(constraints))
        for i, a in enumerate(constraints):
            for v, k in a.items():
                columns[v, i] = k
        chosen = leading_columns(columns.rref()[0], n)
        basis = flint.fmpz_mat([[columns[v, i] for i in chosen] for v in range(n)])
        inverse = basis.inv().numer_denom()[0].tolist()
        return [
            self._ray({v: -int(k) for v, k in enumerate(row) if k}, (1 << n) - 1 - (1 << i))
            for i, row in enumerate(inverse)
        ]

    def cut(self, rays: list[_Ray], a: Row, bit: int) -> list[_Ray]:
        """The rays of the cone once ``a d <= 0`` is added."""
        heights = [_dot(a, ray.direction) for ray in rays]
        above = [(ray, h) for ray, h in zip(rays, heights, strict=True) if h > 0]
        below = [(ray, h) for ray, h in zip(rays, heights, strict=True) if h < 0]
        self.spend(len(above) * len(below) + len(rays))
        kept = [ray for ray, _ in below]
        kept += [
            _Ray(r.direction, r.tight | bit, r.ratio) for r, h in zip(rays, heights, strict=True) if not h
        ]
        masks = [ray.tight for ray in rays]
        for p, up in above:
            for q, down in below:
                shared = p.tight & q.tight
                if shared.bit_count() < len(self._w) - 2:
                    continue
                self.spend(len(rays))
                # Two rays are adjacent when no third keeps tight all that both do.
                if sum(mask & shared == shared for mask in masks) == 2:
                    mixed = {v: -down * k for v, k in p.direction.items()}
                    for v, k in q.direction.items():
                        mixed[v] = mixed.get(v, 0) + up * k
                    kept.append(self._ray(mixed, shared | bit))
        return kept


def _dot(a: Row, d: Row) -> int:
    small, large = (a, d) if len(a) < len(d) else (d, a)
    return sum(k * large.get(v, 0) for v, k in small.items())
