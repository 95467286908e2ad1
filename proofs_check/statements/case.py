"""An instance together with everything that can be asked about it, each computed on first use."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from numbers import Real
from typing import Any, TypeVar

from proofs_check.statements.budgets import BUDGET, Allowance
from toolkit import InputError, Program, minsum
from toolkit.lifts import shortest_cycle
from toolkit.lifts.cycles import Cycle
from toolkit.lp import Margin, OptimalFace, Optimum, margin, solve_lp
from toolkit.lp.margins.least_ratio import iteration_bound
from toolkit.minsum.iteration import MAX_ITERATIONS
from toolkit.minsum.variant import STANDARD, Variant
from toolkit.support.rationals import Extended
from toolkit.weights import converges_for_all_weights

Answer = TypeVar("Answer")


class Case:
    """A program with its LP, ranges, margin, trace and limit, each computed when first read.

    Parameters
    ----------
    program : Program
    budget : int
        The elementary steps that one statement may spend. Steps are counted, so what a check covers is
        the same on every machine. A larger budget also lets the LP work longer; a smaller one does not
        starve it.
    max_iterations : int
        When to give up waiting for min-sum's messages to repeat.
    variant : Variant
        The start, schedule and damping of min-sum; by default the paper's.

    Attributes
    ----------
    lp, face : Optimum and OptimalFace
    x_min, x_max : tuple of Fraction
        The range of each variable over all optima.
    unique : bool
    fractional : frozenset of int
        The variables that are fractional in some optimum.
    margin, c : Margin, and its value c(P, w)
    trace, limit : Trace and Limit
        ``trace[t].delta[v]`` is the pair of ends of a delta; ``trace[t].values(v)`` has all its values.
    bound, promised, right_from
        Theorem 17's bound, the first t beyond it, and the t from which min-sum is right.
    converges_for_all_weights : bool
        Whether min-sum is right on this structure whenever the LP has one optimum, an integral one.
    graph : networkx.Graph or None
        The graph that the instance came from, where a search gave it.

    Examples
    --------
    >>> from toolkit import example
    >>> case = Case(example("four-cycle"))
    >>> case.unique, str(case.c), case.promised, case.right_from
    (True, '1/4', 13, 7)
    """

    graph: Any = None
    #: The case of the same program that solves the LP for this one.
    _twin: "Case | None" = None

    def __init__(
        self,
        program: Program,
        budget: int = BUDGET,
        max_iterations: int = MAX_ITERATIONS,
        variant: Variant = STANDARD,
    ) -> None:
        if not isinstance(program, Program) or not isinstance(variant, Variant):
            wrong = variant if isinstance(program, Program) else program
            raise InputError(f"a case takes a Program and a Variant, not {type(wrong).__name__}")
        if not all(isinstance(limit, Real) and limit >= 1 for limit in (budget, max_iterations)):
            raise InputError("the budget and the number of iterations must be positive numbers")
        self.program, self.budget, self.max_iterations, self.variant = (
            program,
            budget,
            max_iterations,
            variant,
        )

    def under(self, variant: Variant) -> "Case":
        """The same instance under another variant of min-sum. The two share their LP."""
        if variant == self.variant:
            return self
        other = Case(self.program, self.budget, self.max_iterations, variant)
        other._twin, other.graph = self, self.graph
        return other

    @cached_property
    def printed(self) -> "Case":
        """The same case, with step 3(a) of Algorithm 1 as printed."""
        return self.under(self.variant.printed())

    @property
    def allows(self) -> Allowance:
        """What the budget pays for."""
        return Allowance(self.program, self.budget)

    @cached_property
    def lp(self) -> Optimum:
        """An optimal vertex with its dual."""
        return self._twin.lp if self._twin else solve_lp(self.program, max_work=self.allows.lp_work)

    @cached_property
    def face(self) -> OptimalFace:
        """All optima."""
        return self._twin.face if self._twin else OptimalFace(self.lp, max_work=self.allows.face_work)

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
        return self._twin.margin if self._twin else margin(self.face, max_work=self.allows.essential)

    @cached_property
    def c(self) -> Extended:
        """c(P, w) of Definition 16."""
        return self.margin.c

    @cached_property
    def trace(self) -> minsum.Trace:
        """Delta at every iteration."""
        return minsum.trace(
            self.program, variant=self.variant, max_iterations=self.max_iterations, budget=self.budget
        )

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
    def converges_for_all_weights(self) -> bool:
        """Whether min-sum finds the LP's optimum for every real w that makes it unique and integral."""
        if self.variant != STANDARD:
            raise InputError("only the paper's algorithm is decided for all real weights")
        return converges_for_all_weights(self.program, budget=self.budget)

    @cached_property
    def cycle(self) -> Cycle | None:
        """A shortest cycle of the factor graph."""
        return shortest_cycle(self.program.graph, max_work=self.allows.essential)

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
        variant = "" if self.variant == STANDARD else f", variant={self.variant!r}"
        return f"Case({self.program!r}{variant})"


def as_case(instance: Program | Case, budget: int, variant: Variant | None) -> Case:
    """The case that a caller means. One that is given keeps its own budget."""
    case = instance if isinstance(instance, Case) else Case(instance, budget)
    return case if variant is None else case.under(variant)


def midpoint(case: Case) -> tuple[Fraction, ...]:
    """The point halfway between two optima, for an LP that has several."""
    v = min(case.face.varying)
    low, high = case.face.lowest_vertex(v), case.face.highest_vertex(v)
    return tuple((a + b) / 2 for a, b in zip(low, high, strict=True))


def decision_at(case: Case, t: int) -> minsum.Decision:
    """Min-sum's decision at one t, read from the trace if that is at hand."""
    if "trace" in vars(case):
        return case.trace[t]
    return minsum.run(
        case.program, t, variant=case.variant, max_iterations=case.max_iterations, budget=case.budget
    )
