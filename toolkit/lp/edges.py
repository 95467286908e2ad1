"""The edge of P along which a unique optimum loses least per unit of l1 distance.

The ratio is least on an extreme ray of the cone of feasible directions at x*. A basis among the
tight constraints spans a larger cone with n rays. While the best ray breaks a tight constraint, that
constraint is added by a step of the double description method. A best ray that breaks none is the
answer. Each step can multiply the rays, so the work is budgeted.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import flint

from toolkit import progress
from toolkit.lp.budget import Budget
from toolkit.lp.linear import Row, leading_columns
from toolkit.lp.optimum import Optimum, reduced_signs
from toolkit.rationals import scaled

MAX_WORK = 30_000_000


@dataclass(frozen=True, slots=True)
class _Ray:
    direction: Row
    #: A bit for each constraint so far that the ray keeps tight.
    tight: int
    ratio: Fraction


def flattest_edge(optimum: Optimum, max_work: int) -> tuple[Fraction, ...]:
    """A point of P on that edge. Directions are in the packing form; constraints read ``a d <= 0``."""
    program, packing = optimum.program, optimum.program.packing
    x = [program.own(v, value) for v, value in enumerate(optimum.x)]
    constraints = _tight_constraints(optimum, x)
    search = _Search(packing.scaled_w[0], max_work)
    rays, used = search.simplicial(constraints), program.n
    while True:
        best = min(rays, key=lambda ray: ray.ratio)
        broken = next((a for a in constraints if _dot(a, best.direction) > 0), None)
        if broken is None:
            break
        search.spend(len(constraints))
        rays, used = search.cut(rays, broken, 1 << used), used + 1
        progress.report("computing c(P, w): edges", len(rays))
    d = best.direction
    steps = [(packing.X[v] - x[v] if k > 0 else x[v]) / abs(k) for v, k in d.items()]
    for row, b in zip(packing.rows, packing.b, strict=True):
        if (rise := sum(d.get(v, 0) for v in row)) > 0:
            steps.append((b - sum(x[v] for v in row)) / rise)
    step = min(steps)
    return tuple(program.own(v, value + step * d.get(v, 0)) for v, value in enumerate(x))


def _tight_constraints(optimum: Optimum, x: list[Fraction]) -> list[Row]:
    """Those with a positive dual come first: a basis that holds them all gives a tight first cone."""
    packing, signs = optimum.program.packing, reduced_signs(optimum)
    point, scale = scaled(x)
    loads = packing.graph.row_sums(point).tolist()
    found = [(not signs[v] < 0, {v: -1}) for v in range(packing.n) if x[v] == 0]
    found += [(not signs[v] > 0, {v: 1}) for v in range(packing.n) if x[v] == packing.X[v]]
    for j, row in enumerate(packing.rows):
        if loads[j] == packing.b[j] * scale:
            found.append((not optimum.dual[j], dict.fromkeys(row, 1)))
    return [a for _, a in sorted(found, key=lambda pair: pair[0])]


class _Search:
    def __init__(self, w: list[int], max_work: int) -> None:
        self._w, self.spend = w, Budget("c(P, w)", max_work).spend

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
