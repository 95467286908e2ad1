"""The margin c(P, w) of Definition 16: the least loss per unit of l1 distance from the optimum.

It is the least ratio in the cone of directions at x* (`cone.py`). That can take exponential time, so each
independent part of the cone goes to the exact search that suits it:

* few variables that can move both ways, as at a corner of the box: an LP for each sign (`signs.py`);
* no more constraints than variables: the cone's n extreme rays (`edges.py`);
* two variables in every row: an independent set problem (`pairs.py`);
* otherwise the extreme rays while they stay few, and then branch and bound on signs.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

from toolkit.lp.budget import Budget
from toolkit.lp.face import OptimalFace
from toolkit.lp.margins.cone import Cone, Record, farthest_point, tangent_cone
from toolkit.lp.margins.extreme_rays import search_edges
from toolkit.lp.margins.pairs import search_pairs
from toolkit.lp.margins.signs import FEW, search_signs
from toolkit.lp.optimum import Optimum
from toolkit.problem import Program
from toolkit.support import progress
from toolkit.support.errors import OverBudget
from toolkit.support.rationals import Extended

MAX_WORK = 30_000_000
# A step of the LPs in a branch and bound takes as long as this many steps among the rays.
_LP_PRICE = 20


@dataclass(frozen=True)
class Margin:
    """The margin of Definition 16: the least loss of a feasible point, for each unit of distance from x*.

    Attributes
    ----------
    c : Fraction
        Infinite if P is one point.
    x : tuple of Fraction, or None
        A point of P that attains it, if P has a second point.
    """

    c: Extended
    x: tuple[Fraction, ...] | None


def margin(face: OptimalFace, *, max_work: int = MAX_WORK) -> Margin:
    """Compute c(P, w) exactly. It is 0 if the optimum is not unique.

    Parameters
    ----------
    face : OptimalFace
    max_work : int
        The operations after which it raises OverBudget. A degenerate optimum can take exponentially many.

    Returns
    -------
    Margin

    Examples
    --------
    >>> from toolkit import example
    >>> from toolkit.lp import solve_lp
    >>> margin(OptimalFace(solve_lp(example("triangle")))).c
    Fraction(1, 3)
    """
    optimum = face.optimum
    if not face.unique:
        v = min(face.varying)
        return Margin(
            Fraction(0), face.lowest_vertex(v) if face.lowest(v) != optimum.x[v] else face.highest_vertex(v)
        )
    progress.report("computing c(P, w)")
    cone, budget = tangent_cone(optimum), Budget("c(P, w)", max_work)
    record = Record(cone)
    # The small parts come first, since their record prunes the large ones.
    for part in sorted(cone.parts(), key=lambda part: len(part.two_way)):
        _search(part, record, budget)
    if not record.direction:
        return Margin(math.inf, None)
    return Margin(record.c / optimum.program.scaled_w[1], farthest_point(optimum, record.direction))


def _search(cone: Cone, record: Record, budget: Budget) -> None:
    constraints = len(cone.rows) + cone.n - len(cone.two_way)
    if len(cone.two_way) <= FEW:
        search_signs(cone, record, budget)
    elif constraints == cone.n:
        search_edges(cone, record, budget)
    elif all(len(row) == 2 for row in cone.rows):
        search_pairs(cone, record, _Priced(budget))
    else:
        # The more constraints for each variable, the less hope there is for the rays.
        allowed = budget.left * cone.n // (2 * constraints)
        trial = Budget("the rays", allowed)
        try:
            search_edges(cone, record, trial)
        except OverBudget:
            budget.spend(allowed - trial.left)
            search_signs(cone, record, _Priced(budget))
        else:
            budget.spend(allowed - trial.left)


class _Priced(Budget):
    """A view of a budget in which each step costs _LP_PRICE."""

    def __init__(self, budget: Budget) -> None:
        self._budget, self.left = budget, budget.left // _LP_PRICE

    def expect(self, work: int) -> None:
        self._budget.expect(work * _LP_PRICE)

    def spend(self, work: int) -> None:
        self._budget.spend(work * _LP_PRICE)
        self.left -= work


def iteration_bound(program: Program, c: Extended) -> Fraction:
    """Theorem 17's ``w_max / c + 1/2``, for a positive c."""
    return Fraction(1, 2) + (0 if c == math.inf else max(program.w) / Fraction(c))


def directions(optimum: Optimum) -> list[tuple[int, ...]]:
    """The signs with which each variable can leave its optimal value."""
    pairs = zip(optimum.x, optimum.program.X, strict=True)
    return [(1,) if x == 0 else (-1,) if x == most else (1, -1) for x, most in pairs]


def tilted(optimum: Optimum, signs: tuple[int, ...], c: Fraction) -> Program:
    """The program that also pays c for each unit moved along `signs`; x* stays optimal up to the margin."""
    program = optimum.program
    reward = c if program.kind == "packing" else -c
    return program.with_weights([w + reward * sign for w, sign in zip(program.w, signs, strict=True)])


def ratio(optimum: Optimum, x: tuple[Fraction, ...]) -> Fraction:
    """The loss at x per unit of distance from the optimum."""
    distance = sum(abs(a - b) for a, b in zip(x, optimum.x, strict=True))
    return abs(optimum.value - optimum.program.value(x)) / distance
