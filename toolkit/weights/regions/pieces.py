"""The convex pieces of a set of parameters: intervals for one parameter, polygons for two."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import Any

import sympy

from toolkit.support.rationals import Extended, rational
from toolkit.weights.regions.arrangement import Inequality, coordinates, crossing

Corner = tuple[Fraction, Fraction]
#: The least and greatest value of the first parameter, and of the second.
Box = tuple[tuple[Any, Any], tuple[Any, Any]]


@dataclass(frozen=True)
class Interval:
    """An interval of one parameter, which may be a single point.

    Attributes
    ----------
    low, high : Fraction, or an infinity
    includes_low, includes_high : bool
        Whether each end belongs to it.
    """

    low: Extended
    high: Extended
    includes_low: bool
    includes_high: bool

    @classmethod
    def where(cls, inequalities: Iterable[Inequality]) -> "Interval":
        """The interval with these inequalities, of which none is redundant."""
        low: tuple[Extended, bool] = (-math.inf, False)
        high: tuple[Extended, bool] = (math.inf, False)
        for inequality in inequalities:
            p, _, r = inequality.coefficients
            end = Fraction(-r, p), inequality.relation != ">"
            if p > 0 or inequality.relation == "=":
                low = end
            if p < 0 or inequality.relation == "=":
                high = end
        return cls(low[0], high[0], low[1], high[1])

    def chains(self, names: Sequence[str]) -> list[list[Any]]:
        """The condition as chains, such as [1, "<=", a, "<", 2]."""
        a, low, high = sympy.Symbol(names[0]), _exact(self.low), _exact(self.high)
        up_to = ["<=" if self.includes_high else "<", high]
        if low == high:
            return [[a, "=", low]]
        if low.is_infinite:
            return [] if high.is_infinite else [[a, *up_to]]
        if high.is_infinite:
            return [[a, ">=" if self.includes_low else ">", low]]
        return [[low, "<=" if self.includes_low else "<", a, *up_to]]

    def to_sympy(self) -> sympy.Set:
        """The interval as a sympy set."""
        return sympy.Interval(
            _exact(self.low), _exact(self.high), not self.includes_low, not self.includes_high
        )

    def to_dict(self) -> dict[str, Any]:
        """The interval as JSON data."""
        return {
            "from": str(self.low),
            "to": str(self.high),
            "includes_from": self.includes_low,
            "includes_to": self.includes_high,
        }


@dataclass(frozen=True)
class Polygon:
    """A convex set of two parameters. It may be unbounded, or only a segment or a point.

    Attributes
    ----------
    inequalities : tuple of Inequality
        They define it, and each says whether its side is included.
    dimension : int
    vertices : tuple of pairs
        The corners of its closure, anticlockwise.
    bounded : bool
    """

    inequalities: tuple[Inequality, ...]

    @property
    def dimension(self) -> int:
        return min(len(self.corners(box_around(self.inequalities))) - 1, 2)

    @property
    def vertices(self) -> tuple[Corner, ...]:
        box = box_around(self.inequalities)
        corners = self.corners(box)
        far = [i for i, (a, b) in enumerate(corners) if a in box[0] or b in box[1]]
        # Start behind the open side, so that consecutive vertices are joined by an edge.
        first = far[0] if far else 0
        return tuple(corners[i] for i in (*range(first, len(corners)), *range(first)) if i not in far)

    @property
    def bounded(self) -> bool:
        return self.vertices == self.corners(box_around(self.inequalities))

    def contains(self, a: Fraction, b: Fraction) -> bool:
        """Whether the point is in it."""
        return all(inequality.holds(a, b) for inequality in self.inequalities)

    def corners(self, box: Box) -> tuple[Corner, ...]:
        """The corners of the part of its closure that lies in a box, anticlockwise."""
        (left, right), (bottom, top) = (map(rational, ends) for ends in box)
        corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
        for inequality in self.inequalities:
            corners = _clipped(corners, inequality)
        return tuple(corners)

    def chains(self, names: Sequence[str]) -> list[list[Any]]:
        """The condition as chains, such as [a + b, "<=", 3]; bounds on the same expression share one."""
        a, b = map(sympy.Symbol, names)
        bounds: dict[tuple[int, int], list[Inequality]] = {}
        for inequality in self.inequalities:
            p, q, r = inequality.coefficients
            divisor = math.gcd(p, q) if (p, q) > (0, 0) else -math.gcd(p, q)
            along = Inequality.of((divisor, 0, r), inequality.relation)
            bounds.setdefault((p // divisor, q // divisor), []).append(along)
        chains = []
        for p, q in sorted(bounds, key=lambda pair: (bool(pair[0] and pair[1]), not pair[0], pair)):
            (chain,) = Interval.where(bounds[p, q]).chains(names)
            chains.append([p * a + q * b if part == a else part for part in chain])
        return chains

    def to_dict(self, names: Sequence[str]) -> dict[str, Any]:
        """The polygon as JSON data."""
        return {
            "dimension": self.dimension,
            "bounded": self.bounded,
            "inequalities": [
                {
                    "coefficients": dict(zip(names, map(str, each.coefficients), strict=False)),
                    "constant": str(each.coefficients[2]),
                    "relation": each.relation,
                }
                for each in self.inequalities
            ],
            "vertices": [{"at": [str(a), str(b)], "included": self.contains(a, b)} for a, b in self.vertices],
        }


def box_around(inequalities: Iterable[Inequality]) -> Box:
    """A box that has inside it every crossing of the inequalities' lines and the axes."""
    lines = [(1, 0, 0), (0, 1, 0), *(each.coefficients for each in inequalities)]
    first, second = zip(
        *(coordinates(at) for pair in combinations(lines, 2) if (at := crossing(*pair))), strict=True
    )
    return (min(first) - 1, max(first) + 1), (min(second) - 1, max(second) + 1)


def _clipped(corners: list[Corner], inequality: Inequality) -> list[Corner]:
    kept = []
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        before, after = inequality.value(*start), inequality.value(*end)
        if before == 0 or (before > 0 and inequality.relation != "="):
            kept.append(start)
        if before * after < 0:
            share = before / (before - after)
            kept.append((start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])))
    return list(dict.fromkeys(kept))


def _exact(value: Extended) -> sympy.Expr:
    if isinstance(value, Fraction):
        return sympy.Rational(value.numerator, value.denominator)
    return sympy.oo if value > 0 else -sympy.oo
