"""What min-sum decides over time: its trace, and the limit in which that ends."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.minsum.decision import Decision, require_iterations, takes_high
from toolkit.minsum.views import trace_view
from toolkit.problem import Program
from toolkit.support.errors import OverBudget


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
    """Delta at every iteration up to `last`; if the messages settled, ``trace[t]`` answers for every t.

    Attributes
    ----------
    program : Program
    low, high : arrays indexed by row and variable
        The two ends of each delta. Row i is iteration ``times[i]``.
    settled_at : int or None
        If the messages settled, this is `last`.
    times : sequence of int
        0, 1, 2, ..., unless iterations were jumped over. Row i always has the parity of i, and an
        iteration without a row has the delta of the last row of its parity before it.
    """

    program: Program = field(repr=False)
    low: NDArray[Any] = field(repr=False)
    high: NDArray[Any] = field(repr=False)
    settled_at: int | None
    times: Sequence[int] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        vars(self)["times"] = self.times or range(len(self.low))

    @property
    def last(self) -> int:
        """The last iteration that was reached."""
        return self.times[-1]

    @property
    def covers_every_t(self) -> bool:
        """Whether it is proved that each later iteration repeats a recorded row of its own parity."""
        return self.settled_at is not None

    def row(self, t: int) -> int:
        """The row of `low` and `high` that holds iteration t."""
        require_iterations(t)
        if t > self.last and self.settled_at is None:
            raise unsettled(self.last)
        row = bisect_right(self.times, t) - 1
        return row - (t - row) % 2

    def __getitem__(self, t: int) -> Decision:
        row = self.row(t)
        return decision_of(self.program, t, self.low[row], self.high[row])

    def __iter__(self) -> Iterator[Decision]:
        return (self[t] for t in range(self.last + 1))

    @cached_property
    def estimates(self) -> NDArray[Any]:
        """The estimate of each variable (columns) in each row of `low` and `high`."""
        estimates, first = self.low.copy(), 0 if takes_high(self.program, 0) else 1
        estimates[first::2] = self.high[first::2]
        return estimates

    @cached_property
    def limit(self) -> Limit:
        """The limit; raises OverBudget if the messages had not settled."""
        if self.settled_at is None:
            raise unsettled(self.last)
        return limit_of(self[self.last - 1], self[self.last])

    @cached_property
    def converged_from(self) -> int | None:
        """The first t from which the estimate never changes; None if min-sum does not converge."""
        if not self.limit.converges:
            return None
        different = np.flatnonzero((self.estimates != self.limit.even.estimate).any(axis=1)).tolist()
        # A row stands until the next one of its parity.
        return self.times[different[-1] + 2] - 1 if different else 0

    def _repr_html_(self) -> str:
        return trace_view(self.program, self.low, self.high, self.settled_at)


def decision_of(program: Program, t: int, low: NDArray[Any], high: NDArray[Any]) -> Decision:
    """The decision with these ends of delta."""
    return Decision(program, t, tuple(low.tolist()), tuple(high.tolist()))


def limit_of(before: Decision, last: Decision) -> Limit:
    """The limit in which two consecutive decisions alternate."""
    return Limit(last.t, *((last, before) if last.t % 2 == 0 else (before, last)))


def unsettled(iterations: int) -> OverBudget:
    """The error for a wait that was given up."""
    return OverBudget(f"the messages had not settled after {iterations:,} iterations", limit="max_iterations")
