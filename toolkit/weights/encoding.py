"""One structure (A, b, X) with unknown weights: its min-sum and one optimum of its LP, in one formula."""

import math
from functools import cached_property

from toolkit.problem import Program
from toolkit.support.errors import InputError, OverBudget
from toolkit.support.phrases import counted
from toolkit.weights.messages import Messages, units
from toolkit.weights.optima import Dual, IntegralPoint, Point, RealPoint
from toolkit.weights.script import Script, Term, all_of, any_of, compare, negation
from toolkit.weights.solver import BUDGET

#: No budget buys more terms: the solver needs some kilobytes for each.
MAX_TERMS = 2_000_000
_STEPS_PER_TERM = 4


class Encoding:
    """The unknowns of a formula about a structure. Each part is written when it is first used.

    Everything is in the variables of the packing form, which has the same w. With `integral`, the
    optimum x is sought among integral points only.
    """

    def __init__(self, program: Program, *, integral: bool = False) -> None:
        self.script, self.packing, self.integral = Script(), program.packing, integral
        if program.kind == "covering":
            self.script.comment(
                "The covering is written as its complement, a packing in X - x with the same w."
            )
        self.w = [self.script.unknown(f"w{v}") for v in range(program.n)]
        self.messages = Messages(self.script, self.packing, self.w)

    @cached_property
    def dual(self) -> Dual:
        """The multipliers that prove x optimal."""
        return Dual(self.script, self.packing, self.w)

    @cached_property
    def x(self) -> Point:
        """An optimum of the LP."""
        x = (IntegralPoint if self.integral else RealPoint)(self.script, self.packing)
        self.script.require(self.dual.proves_optimal(x))
        return x

    def unique(self) -> Term:
        """That x is the only optimum."""
        return self.dual.proves_unique(self.x)

    def is_fractional(self) -> Term:
        """That x is not integral."""
        return any_of(self.x.between(v, k - 1, k) for v, k in units(self.packing))

    def is_integral(self) -> Term:
        """That x is integral."""
        return all_of(negation(self.x.between(v, k - 1, k)) for v, k in units(self.packing))

    def second_optimum(self) -> Term:
        """That the LP has several optima."""
        first, second = (RealPoint(self.script, self.packing, name) for name in ("first", "second"))
        differ = any_of(compare(a, "<", b) for a, b in zip(first.values, second.values, strict=True))
        return all_of([self.dual.proves_optimal(first), self.dual.proves_optimal(second), differ])

    def at_corner(self) -> Term:
        """That each variable of x is 0 or X."""
        return all_of(negation(self.x.inside(v)) for v in range(self.packing.n))

    def misses_optimum(self) -> Term:
        """That the estimates do not end at x, which is integral.

        No odd estimate exceeds an even one, so only even ones above x and odd ones below it are sought.
        """
        x, messages = self.x, self.messages
        too_high = (
            all_of([x.below(v, k), messages.even_estimates_reach(v, k)]) for v, k in units(self.packing)
        )
        too_low = (
            all_of([x.above(v, k - 1), messages.odd_estimates_miss(v, k)]) for v, k in units(self.packing)
        )
        return any_of([*too_high, *too_low])


def require_room(program: Program, iterations: int, budget: int = BUDGET) -> None:
    """Refuse, before anything is written, a formula that applies min-sum's update so many times."""
    if budget < 1:
        raise InputError("the budget must be positive")
    terms = iterations * _update_terms(program.packing)
    if max(program.X) > 1:
        terms += program.n * (program.graph.edges + program.m)
    limit = min(max(budget, BUDGET) // _STEPS_PER_TERM, MAX_TERMS)
    if terms > limit:
        raise OverBudget(
            f"the formula for all weights would have about {counted(terms, 'term')}; the limit is {limit:,}",
            limit="budget" if terms <= MAX_TERMS else None,
        )


def _update_terms(packing: Program) -> int:
    """Each slope that a row sends is compared with all that it hears, and the comparisons are counted."""
    graph = packing.graph
    heard = graph.row_sums(
        [most * degree for most, degree in zip(packing.X, graph.degrees.tolist(), strict=True)]
    )
    terms = sum(packing.X) + sum(heard.tolist())
    for slots, room in zip(graph.row_sums(packing.X).tolist(), map(math.floor, packing.b), strict=True):
        terms += slots * slots * max(min(room, slots - room + 1), 1)
    return terms
