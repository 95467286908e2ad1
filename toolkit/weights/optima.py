"""The optima of a packing LP as a formula in w, by complementary slackness."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

from toolkit.problem import Program
from toolkit.weights.messages import rows_of
from toolkit.weights.script import (
    FALSE,
    TRUE,
    Script,
    Term,
    all_of,
    any_of,
    compare,
    constant,
    implies,
    negation,
    total,
)


class Point(ABC):
    """An unknown point of a packing's polytope."""

    def __init__(self, script: Script, packing: Program) -> None:
        self.script, self.packing = script, packing

    @abstractmethod
    def above(self, v: int, k: int) -> Term:
        """That x_v > k."""

    @abstractmethod
    def below(self, v: int, k: int) -> Term:
        """That x_v < k."""

    @abstractmethod
    def tight(self, j: int) -> Term:
        """That row j is full."""

    def between(self, v: int, low: int, high: int) -> Term:
        """That low < x_v < high."""
        return all_of([self.above(v, low), self.below(v, high)])

    def inside(self, v: int) -> Term:
        """That x_v is neither 0 nor X_v."""
        return self.between(v, 0, self.packing.X[v])


class RealPoint(Point):
    """Any feasible point."""

    def __init__(self, script: Script, packing: Program, name: str = "x") -> None:
        super().__init__(script, packing)
        script.comment(f"{name} is feasible.")
        self.values = [script.unknown(f"{name}{v}") for v in range(packing.n)]
        for value, most in zip(self.values, packing.X, strict=True):
            script.require(all_of([compare(value, ">="), compare(value, "<=", constant(most))]))
        self.loads = [script.shared(total(self.values[v] for v in row), "Real") for row in packing.rows]
        for load, bound in zip(self.loads, packing.b, strict=True):
            script.require(compare(load, "<=", constant(bound)))

    def above(self, v: int, k: int) -> Term:
        return compare(self.values[v], ">", constant(k))

    def below(self, v: int, k: int) -> Term:
        return compare(self.values[v], "<", constant(k))

    def tight(self, j: int) -> Term:
        return compare(self.loads[j], ">=", constant(self.packing.b[j]))


class IntegralPoint(Point):
    """An integral feasible point, as one truth value for each unit, which a solver handles much faster."""

    def __init__(self, script: Script, packing: Program, name: str = "x") -> None:
        super().__init__(script, packing)
        script.comment(f"{name} is integral and feasible; {name}V_K says that variable V is K or more.")
        self._taken = [
            [script.unknown(f"{name}{v}_{k + 1}", "Bool") for k in range(most)]
            for v, most in enumerate(packing.X)
        ]
        for taken in self._taken:
            script.require(all_of(map(implies, taken[1:], taken)))
        for j, bound in enumerate(packing.b):
            script.require(negation(self._holds(j, math.floor(bound) + 1)))

    def _holds(self, j: int, count: int) -> Term:
        taken = [unit for v in self.packing.rows[j] for unit in self._taken[v][:count]]
        return self.script.shared(self.script.at_least(count, taken))

    def above(self, v: int, k: int) -> Term:
        if k < 0:
            return TRUE
        return self._taken[v][k] if k < self.packing.X[v] else FALSE

    def below(self, v: int, k: int) -> Term:
        return negation(self.above(v, k - 1))

    def tight(self, j: int) -> Term:
        bound = self.packing.b[j]
        return self._holds(j, int(bound)) if bound.denominator == 1 else FALSE

    def between(self, v: int, low: int, high: int) -> Term:
        return super().between(v, low, high) if high - low > 1 else FALSE


class Dual:
    """Unknown multipliers y >= 0 on the rows."""

    def __init__(self, script: Script, packing: Program, w: Sequence[Term], name: str = "y") -> None:
        self.script, self.packing, self._w, self._rows_of = script, packing, w, rows_of(packing)
        script.comment(f"{name} is a dual solution.")
        self.y = [script.unknown(f"{name}{j}") for j in range(packing.m)]
        script.require(all_of(compare(y, ">=") for y in self.y))
        self._prices = [script.shared(total(self.y[j] for j in rows), "Real") for rows in self._rows_of]

    def proves_optimal(self, x: Point) -> Term:
        """Complementary slackness. Some y makes it true exactly when x is an optimum."""
        terms = [any_of([x.tight(j), compare(y, "<=")]) for j, y in enumerate(self.y)]
        for v, (w, price) in enumerate(zip(self._w, self._prices, strict=True)):
            terms.append(implies(x.above(v, 0), compare(w, ">=", price)))
            terms.append(implies(x.below(v, self.packing.X[v]), compare(w, "<=", price)))
        return all_of(terms)

    def proves_unique(self, x: Point) -> Term:
        """With `proves_optimal`: x is a vertex, and every tight constraint has a positive multiplier."""
        terms = [implies(x.tight(j), compare(y, ">")) for j, y in enumerate(self.y)]
        for v, (w, price) in enumerate(zip(self._w, self._prices, strict=True)):
            if most := self.packing.X[v]:
                terms.append(any_of([x.above(v, 0), compare(w, "<", price)]))
                terms.append(any_of([x.below(v, most), compare(w, ">", price)]))
        return all_of([*terms, self._vertex(x)])

    def _vertex(self, x: Point) -> Term:
        """For each variable inside its bounds, some combination of the tight rows singles it out."""
        inner = {v: term for v in range(self.packing.n) if (term := x.inside(v)) != FALSE}
        terms = []
        for v, inside in inner.items():
            z = [self.script.unknown(f"span{v}_C{j}") for j in range(self.packing.m)]
            parts = [any_of([x.tight(j), compare(z[j], "=")]) for j in range(self.packing.m)]
            for u in inner:
                entry = total(z[j] for j in self._rows_of[u])
                parts.append(implies(inner[u], compare(entry, "=", constant(int(u == v)))))
            terms.append(implies(inside, all_of(parts)))
        return all_of(terms)
