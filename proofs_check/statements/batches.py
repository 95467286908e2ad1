"""Many instances that differ only in their weights, and the cases that read their answers from them."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from proofs_check.statements.case import Case
from toolkit import OverBudget, Program
from toolkit.lp import Optimum, solve_lp
from toolkit.lp.vertices import Optima, Vertices, vertices
from toolkit.minsum import Trace
from toolkit.minsum.batch import Traces, trace_batch
from toolkit.minsum.variant import STANDARD, Variant
from toolkit.support.rationals import Extended
from toolkit.support.weight_arrays import Lanes

# The comparisons of a vertex enumeration that cost about as much as one LP, and the most to spend.
_WORK_PER_LP, _MAX_WORK = 500_000, 1_000_000_000
# All lanes run until the slowest settles; past this, the stragglers are cheaper one by one.
_TRACE_CELLS, _ITERATIONS = 20_000_000, 1000
# A batch costs the cube of X, and a single instance little more than X.
_MAX_X = 16


@dataclass(frozen=True, eq=False)
class Batch:
    """The instances of `program` under each row of `weights`. What cannot be had for all at once is None."""

    program: Program
    weights: Lanes
    corners: "Corners"
    max_iterations: int

    @cached_property
    def optima(self) -> Optima | None:
        """The exact LPs."""
        found = self.corners.listed
        return found.optima(self.weights) if found else None

    @property
    def solved(self) -> Optima:
        """The exact LPs, or OverBudget."""
        if self.optima is None:
            raise OverBudget("the polytope has too many vertices for a batch")
        return self.optima

    def traces(self, variant: Variant = STANDARD) -> Traces | None:
        """Delta at every iteration, though some lanes may not have settled."""
        if max(self.program.X) > _MAX_X:
            return None
        last = min(self.max_iterations, _ITERATIONS, _TRACE_CELLS // self.weights.size)
        try:
            return trace_batch(self.program, self.weights, variant=variant, max_iterations=last)
        except OverBudget:
            return None

    @cached_property
    def corrected(self) -> Traces | None:
        """The traces of the corrected algorithm."""
        return self.traces()


@dataclass(frozen=True, eq=False)
class Corners:
    """A polytope's vertices, listed when first needed, unless that costs more than so many LPs."""

    program: Program
    lps: int

    @cached_property
    def listed(self) -> Vertices | None:
        """The vertices, if they are worth it."""
        try:
            return vertices(self.program, max_work=min(self.lps * _WORK_PER_LP, _MAX_WORK))
        except OverBudget:
            return None


_fraction = lru_cache(maxsize=4096)(Fraction)


class BatchCase(Case):
    """One lane of a batch. It answers exactly as a plain Case does, only sooner."""

    def __init__(self, batch: Batch, lane: int, budget: int) -> None:
        program = batch.program.with_weights(batch.weights[lane].tolist())
        super().__init__(program, budget, batch.max_iterations)
        self._batch, self._lane = batch, lane

    def _point(self, optima: Optima, table: Lanes) -> tuple[Fraction, ...]:
        scale = optima.vertices.scale
        return tuple([_fraction(k, scale) for k in table[:, self._lane].tolist()])

    @cached_property
    def lp(self) -> Optimum:
        if (optima := self._batch.optima) is None:
            return super().lp
        known: dict[str, Any] = {"x": self._point(optima, optima.x)} if self.unique else {}
        value = _fraction(int(optima.value[self._lane]), optima.vertices.scale)
        return _LazyOptimum(program=self.program, value=value, **known)

    @cached_property
    def unique(self) -> bool:
        optima = self._batch.optima
        return bool(optima.unique[self._lane]) if optima else super().unique

    @cached_property
    def x_min(self) -> tuple[Fraction, ...]:
        optima = self._batch.optima
        return self._point(optima, optima.ranges[0]) if optima else super().x_min

    @cached_property
    def x_max(self) -> tuple[Fraction, ...]:
        optima = self._batch.optima
        return self._point(optima, optima.ranges[1]) if optima else super().x_max

    @cached_property
    def fractional(self) -> frozenset[int]:
        ranges = enumerate(zip(self.x_min, self.x_max, strict=True))
        return frozenset(v for v, (low, high) in ranges if low != high or low.denominator > 1)

    @cached_property
    def c(self) -> Extended:
        if (optima := self._batch.optima) is None:
            return super().c
        loss, distance = (int(part[self._lane]) for part in optima.margin)
        return _fraction(loss, distance) if distance else math.inf

    @cached_property
    def trace(self) -> Trace:
        traces = self._batch.corrected
        if traces is None or not traces.settled_at[self._lane]:
            return super().trace
        return traces.trace(self._lane, self.program)


class _LazyOptimum(Optimum):
    """Vertices give neither a dual nor the solver's choice among equal optima; it is asked for those."""

    def __init__(self, **known: Any) -> None:
        vars(self).update(known)

    def __getattr__(self, name: str) -> Any:
        if name not in ("x", "dual"):
            raise AttributeError(f"the LP optimum has value, x and dual, but no {name!r}")
        vars(self).update(vars(solve_lp(self.program)))
        return vars(self)[name]
