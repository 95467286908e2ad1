"""Min-sum for t iterations, and for all t.

Even iterates fall and odd iterates rise, so in the end the messages equal those of two iterations
before. From then on they alternate, and delta is known for every t. The repeat is observed here,
never assumed.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit import progress
from toolkit.errors import OverBudget
from toolkit.minsum.decision import Decision, require_iterations, takes_high
from toolkit.minsum.slopes import Slopes
from toolkit.problem import Program

MAX_ITERATIONS = 100_000
_MAX_TRACE_CELLS = 200_000_000


@dataclass(frozen=True)
class Limit:
    """The two decisions that alternate for ever from iteration ``settled_at - 2``."""

    settled_at: int
    even: Decision
    odd: Decision

    @property
    def agree(self) -> int:
        """The number of variables with the same estimate at even and odd t."""
        return sum(a == b for a, b in zip(self.even.estimate, self.odd.estimate, strict=True))

    @property
    def converges(self) -> bool:
        """Whether the even and odd estimates are the same."""
        return self.even.estimate == self.odd.estimate


@dataclass(frozen=True, eq=False)
class Trace:
    """Delta at every iteration: ``low[t, v]`` to ``high[t, v]``, for t up to `last`.

    If the messages settled, `settled_at` equals `last`, and ``trace[t]`` answers for every t.
    """

    program: Program = field(repr=False)
    low: NDArray[Any] = field(repr=False)
    high: NDArray[Any] = field(repr=False)
    settled_at: int | None

    @property
    def last(self) -> int:
        """The last iteration that was run."""
        return len(self.low) - 1

    def row(self, t: int) -> int:
        """The row of `low` and `high` that holds iteration t."""
        require_iterations(t)
        if t > self.last and self.settled_at is None:
            raise _unsettled(self.last)
        return t if t <= self.last else self.last - (t - self.last) % 2

    def __getitem__(self, t: int) -> Decision:
        row = self.row(t)
        return _decision(self.program, t, self.low[row], self.high[row])

    def __iter__(self) -> Iterator[Decision]:
        return (self[t] for t in range(self.last + 1))

    @cached_property
    def estimates(self) -> NDArray[Any]:
        """The estimate of each variable (columns) at each iteration (rows)."""
        estimates, first = self.low.copy(), 0 if takes_high(self.program, 0) else 1
        estimates[first::2] = self.high[first::2]
        return estimates

    @cached_property
    def limit(self) -> Limit:
        """The limit; raises OverBudget if the messages had not settled."""
        if self.settled_at is None:
            raise _unsettled(self.last)
        return _limit(self[self.last - 1], self[self.last])

    def _repr_html_(self) -> str:
        from toolkit.views import trace_view

        return trace_view(self.program, self.low, self.high, self.settled_at)


def run(
    program: Program, t: int, *, as_printed: bool = False, max_iterations: int = MAX_ITERATIONS
) -> Decision:
    """The decision of Algorithm 1 (packing) or 2 (covering) after `t` iterations.

    With `as_printed`, step 3(a) leaves out the variable's own term, as the paper's text does.

    >>> from toolkit import example
    >>> run(example("triangle"), 2).estimate, run(example("triangle"), 3).estimate
    ((1, 1, 1), (0, 0, 0))
    """
    require_iterations(t)
    for slopes, settled in _iterates(program, min(t, max_iterations), total=t):
        if settled and (t - slopes.t) % 2:
            slopes.step()
        if settled or slopes.t == t:
            return _decision(program, t, *slopes.delta(as_printed))
    raise _unsettled(max_iterations)


def limit(program: Program, *, as_printed: bool = False, max_iterations: int = MAX_ITERATIONS) -> Limit:
    """Run until the messages repeat; raises OverBudget if they have not by `max_iterations`.

    >>> from toolkit import example
    >>> limit(example("four-cycle")).converges
    True
    """
    for slopes, settled in _iterates(program, max_iterations):
        if settled:
            t, now = slopes.t, slopes.delta(as_printed)
            slopes.step()
            return _limit(_decision(program, t - 1, *slopes.delta(as_printed)), _decision(program, t, *now))
    raise _unsettled(max_iterations)


def trace(program: Program, *, as_printed: bool = False, max_iterations: int = MAX_ITERATIONS) -> Trace:
    """Record delta until the messages repeat, or until `max_iterations`."""
    small = np.min_scalar_type(-max(program.X) - 1)
    rows, settled_at = [], None
    for slopes, settled in _iterates(program, max_iterations):
        if slopes.t * program.n * small.itemsize > _MAX_TRACE_CELLS:
            raise OverBudget(f"a trace of {program.n:,} variables outgrows 400 MB at iteration {slopes.t:,}")
        rows.append(np.array(slopes.delta(as_printed), dtype=small))
        settled_at = slopes.t if settled else None
    low, high = np.stack(rows, axis=1)
    return Trace(program, low, high, settled_at)


def _iterates(program: Program, last: int, total: int | None = None) -> Iterator[tuple[Slopes, bool]]:
    """The state at t = 0, 1, ..., `last`, and whether it has settled; stops once it has."""
    slopes = Slopes(program)
    earlier: list[object] = [None, None]
    while True:
        t, state = slopes.t, slopes.state()
        settled = state == earlier[t % 2]
        earlier[t % 2] = state
        yield slopes, settled
        if settled or t >= last:
            return
        progress.report("min-sum iterations", t, total)
        slopes.step()


def _decision(program: Program, t: int, low: NDArray[Any], high: NDArray[Any]) -> Decision:
    return Decision(program, t, tuple(low.tolist()), tuple(high.tolist()))


def _limit(before: Decision, last: Decision) -> Limit:
    return Limit(last.t, *((last, before) if last.t % 2 == 0 else (before, last)))


def _unsettled(iterations: int) -> OverBudget:
    return OverBudget(f"the messages had not settled after {iterations:,} iterations; raise --max-iterations")
