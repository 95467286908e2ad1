"""An instance together with everything that can be asked about it, each computed on first use."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

from toolkit import InputError, Program, minsum
from toolkit.lifts import shortest_cycle
from toolkit.lifts.cycles import Cycle
from toolkit.lp import Margin, OptimalFace, Optimum, margin, solve_lp
from toolkit.lp.margins.least_ratio import iteration_bound
from toolkit.minsum.iteration import MAX_ITERATIONS
from toolkit.support.rationals import Extended

BUDGET = 1_000_000
#: Work without which there is no verdict may take this many budgets.
ESSENTIAL = 30

Answer = TypeVar("Answer")


class Case:
    """A program with its LP, ranges, margin, trace and limit.

    `budget` is the number of elementary steps that one statement may spend on its proof. Steps are
    counted, so what a check covers is the same on every machine. A larger budget also lets the LP work
    longer; a smaller one does not starve it.

    >>> from toolkit import example
    >>> case = Case(example("four-cycle"))
    >>> case.unique, str(case.c), case.promised, case.right_from
    (True, '1/4', 13, 7)
    """

    def __init__(self, program: Program, budget: int = BUDGET, max_iterations: int = MAX_ITERATIONS) -> None:
        if budget < 1 or max_iterations < 1:
            raise InputError("the budget and the number of iterations must be positive")
        self.program, self.budget, self.max_iterations = program, budget, max_iterations

    @cached_property
    def lp(self) -> Optimum:
        """An optimal vertex with its dual."""
        return solve_lp(self.program, max_work=500 * max(self.budget, BUDGET))

    @cached_property
    def face(self) -> OptimalFace:
        """All optima."""
        return OptimalFace(self.lp, max_work=100 * max(self.budget, BUDGET))

    @cached_property
    def x_min(self) -> tuple[Fraction, ...]:
        """The least value of each variable over all optima."""
        return self.face.x_min

    @cached_property
    def x_max(self) -> tuple[Fraction, ...]:
        """The greatest value of each variable over all optima."""
        return self.face.x_max

    @cached_property
    def unique(self) -> bool:
        """Whether the LP has one optimum."""
        return self.face.unique

    @cached_property
    def margin(self) -> Margin:
        """c(P, w) with a point that attains it."""
        return margin(self.face, max_work=ESSENTIAL * self.budget)

    @cached_property
    def c(self) -> Extended:
        """c(P, w) of Definition 16."""
        return self.margin.c

    @cached_property
    def trace(self) -> minsum.Trace:
        """Delta at every iteration."""
        return minsum.trace(self.program, max_iterations=self.max_iterations)

    @cached_property
    def limit(self) -> minsum.Limit:
        """The even and odd decisions at which min-sum settles."""
        return self.trace.limit

    @cached_property
    def bound(self) -> Extended:
        """Theorem 17's ``w_max / c + 1/2``; infinite if c is 0."""
        return math.inf if self.c == 0 else iteration_bound(self.program, self.c)

    @cached_property
    def promised(self) -> int | None:
        """The first t beyond `bound`."""
        return None if self.bound == math.inf else max(math.floor(self.bound) + 1, 0)

    @cached_property
    def right_from(self) -> int | None:
        """The first t from which the estimate is the LP's optimum for ever; None if there is none."""
        return self.trace.converged_from if self.limit.even.estimate == self.lp.x else None

    @cached_property
    def cycle(self) -> Cycle | None:
        """A shortest cycle of the factor graph."""
        return shortest_cycle(self.program.graph, max_work=ESSENTIAL * self.budget)

    @cached_property
    def roots(self) -> list[int]:
        """The variables in the order in which they are tried as roots: fractional ones first."""
        return sorted(range(self.program.n), key=lambda v: v not in self.fractional)

    @cached_property
    def fractional(self) -> frozenset[int]:
        """The variables that are fractional in some optimum."""
        return self.face.varying.union(v for v, value in enumerate(self.lp.x) if value.denominator > 1)

    def once(self, compute: Callable[..., Answer], *arguments: Any) -> Answer:
        """``compute(self, *arguments)``, remembered so that statements can share work."""
        known = vars(self).setdefault("_known", {})
        if (compute, arguments) not in known:
            known[compute, arguments] = compute(self, *arguments)
        return known[compute, arguments]

    def __repr__(self) -> str:
        return f"Case({self.program!r})"


def trace_of(case: Case, as_printed: bool) -> minsum.Trace:
    """The trace, with the corrected decision or the printed one."""
    return case.once(_printed_trace) if as_printed else case.trace


def midpoint(case: Case) -> tuple[Fraction, ...]:
    """The point halfway between two optima, for an LP that has several."""
    v = min(case.face.varying)
    low, high = case.face.lowest_vertex(v), case.face.highest_vertex(v)
    return tuple((a + b) / 2 for a, b in zip(low, high, strict=True))


def decision_at(case: Case, t: int, as_printed: bool) -> minsum.Decision:
    """Min-sum's decision at one t, read from the trace if that is at hand."""
    if not as_printed and "trace" in vars(case):
        return case.trace[t]
    return minsum.run(case.program, t, as_printed=as_printed, max_iterations=case.max_iterations)


def _printed_trace(case: Case) -> minsum.Trace:
    return minsum.trace(case.program, as_printed=True, max_iterations=case.max_iterations)
