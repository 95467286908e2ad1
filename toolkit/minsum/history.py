"""What min-sum decides over time: its trace, and the limit in which that ends."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.minsum.decision import Decision, require_iterations, takes_high
from toolkit.minsum.variant import STANDARD, Variant
from toolkit.minsum.views import decisions_view, trace_view
from toolkit.problem import Program
from toolkit.support.errors import OverBudget
from toolkit.support.phrases import counted, number


@dataclass(frozen=True)
class Limit:
    """The cycle of decisions that min-sum repeats for ever, from iteration ``settled_at - len(cycle)``.

    Attributes
    ----------
    settled_at : int
        The iteration that closes the first whole cycle.
    even, odd : Decision
        The cycle's last decision of each parity. For the paper's algorithm they are all of it.
        Their ``delta[v]`` is a pair of ends, and their ``values(v)`` the range between them.
    cycle : tuple of Decision
        The decisions up to `settled_at`, in order. The parity rule makes their number even.
    period : int or None
        The messages repeat after this many iterations: 2 for the paper's algorithm, and the least
        such number for a variant. None if damped messages had not repeated, but their decisions are
        proved to.
    agree : int
        The number of variables with one estimate throughout the cycle.
    converges : bool
        Whether that is all of them. The estimate need not be feasible.

    Examples
    --------
    >>> from toolkit import example, minsum
    >>> end = minsum.limit(example("triangle"))
    >>> end.converges, end.even.estimate, end.odd.estimate
    (False, (1, 1, 1), (0, 0, 0))
    >>> minsum.limit(example("triangle"), variant=Variant(schedule="sequential")).period
    4
    """

    settled_at: int
    even: Decision
    odd: Decision
    cycle: tuple[Decision, ...] = field(default=(), repr=False)
    period: int | None = 2

    def __post_init__(self) -> None:
        last_two = sorted((self.even, self.odd), key=lambda decision: decision.t)
        vars(self)["cycle"] = (*self.cycle[:-2], *last_two)

    @property
    def agree(self) -> int:
        """The number of variables with one estimate throughout the cycle."""
        estimates = (decision.estimate for decision in self.cycle)
        return sum(min(values) == max(values) for values in zip(*estimates, strict=True))

    @property
    def converges(self) -> bool:
        """Whether the estimate is the same throughout the cycle."""
        return all(decision.estimate == self.even.estimate for decision in self.cycle)

    def describe(self) -> str:
        """Why the cycle goes on for ever, as a clause."""
        return _why_settled(self.settled_at, self.period, len(self.cycle))

    def _repr_html_(self) -> str:
        summary = (
            f"Min-sum {'converges' if self.converges else 'oscillates'}: {self.describe()}. The estimate is "
            f"constant on {self.agree:,} of {counted(self.even.program.n, 'variable')}."
        )
        return decisions_view(self.even.program, summary, self.cycle)


@dataclass(frozen=True, eq=False)
class Trace:
    """Delta at every iteration up to `last`; if the run settled, ``trace[t]`` answers for every t.

    ``trace[t]`` is a `Decision`: its ``delta[v]`` is a pair of ends, and its ``values(v)`` the range
    between them. Iterating gives one for each t up to `last`, which is huge after a long jump.

    Attributes
    ----------
    program : Program
    low, high : arrays indexed by row and variable
        The two ends of each delta, which holds every value between them. Row i is iteration ``times[i]``.
    settled_at : int or None
        If the run settled, this is `last`, and the last `cycle_length` rows repeat for ever.
    times : sequence of int
        0, 1, 2, ..., unless iterations were jumped over. Row i always has the parity of i, and an
        iteration without a row has the delta of the last row of its parity before it.
    variant : Variant
    period : int or None
        As in `Limit`; None also if the run did not settle.
    cycle_length : int
        An even number.
    cut_by : "max_iterations", "budget" or None
        The limit that stopped a run that did not settle.
    last : int
        The last iteration that was reached.
    covers_every_t : bool
        Whether the run settled.
    estimates : array indexed by row and variable
    limit : Limit
    converged_from : int or None
        The first t from which the estimate never changes. This and `limit` raise OverBudget unless the
        run settled.
    unchanged_from : int
        The first t from which the estimate is the same up to `last`.

    Examples
    --------
    >>> from toolkit import example, minsum
    >>> record = minsum.trace(example("own-term"))
    >>> record[0].estimate, record[10**9].estimate, record.converged_from
    ((1, 1), (1, 0), 1)
    """

    program: Program = field(repr=False)
    low: NDArray[Any] = field(repr=False)
    high: NDArray[Any] = field(repr=False)
    settled_at: int | None
    times: Sequence[int] = field(default=(), repr=False)
    _: KW_ONLY
    variant: Variant = STANDARD
    period: int | None = 2
    cycle_length: int = field(default=2, repr=False)
    cut_by: str | None = None

    def __post_init__(self) -> None:
        vars(self)["times"] = self.times or range(len(self.low))
        if self.settled_at is None:
            vars(self).update(period=None, cut_by=self.cut_by or "max_iterations")

    @property
    def last(self) -> int:
        """The last iteration that was reached."""
        return self.times[-1]

    @property
    def covers_every_t(self) -> bool:
        """Whether it is proved that each later iteration repeats a recorded row of its own parity."""
        return self.settled_at is not None

    def row(self, t: int) -> int:
        """The row of `low` and `high` that holds an iteration.

        Parameters
        ----------
        t : int
            Beyond `last`, it raises OverBudget unless the run settled.

        Returns
        -------
        int
        """
        require_iterations(t)
        if t > self.last:
            if self.settled_at is None:
                raise OverBudget(f"t = {number(t)} was not reached: {self.describe()}", limit=self.cut_by)
            t = self.last - (self.last - t) % self.cycle_length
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
        """The limit; raises OverBudget if the run had not settled."""
        if self.settled_at is None:
            raise OverBudget(self.describe(), limit=self.cut_by)
        cycle = (self[t] for t in range(self.last - self.cycle_length + 1, self.last + 1))
        return limit_of(*cycle, period=self.period)

    @cached_property
    def converged_from(self) -> int | None:
        """The first t from which the estimate never changes; None if min-sum does not converge."""
        return self.unchanged_from if self.limit.converges else None

    @cached_property
    def unchanged_from(self) -> int:
        """The first t from which the estimate is the same up to `last`. It says nothing of later t."""
        different = np.flatnonzero((self.estimates != self.estimates[self.row(self.last)]).any(axis=1))
        if not len(different):
            return 0
        # A row stands until the next one of its parity.
        following = int(different[-1]) + 2
        return self.times[following] - 1 if following < len(self.times) else self.last

    def describe(self) -> str:
        """How the run ends, as a clause."""
        if self.settled_at is not None:
            return _why_settled(self.settled_at, self.period, self.cycle_length)
        if self.variant.undamped:
            return f"the messages had not settled after {self.last:,} iterations"
        return f"after {counted(self.last, 'damped iteration')}, nothing proved how the run goes on"

    def _repr_html_(self) -> str:
        named = "" if self.variant == STANDARD else f" with {self.variant.describe()}"
        ending = self.describe()
        summary = f"Min-sum's δ at each t{named}, in bold where it changes. {ending[0].upper()}{ending[1:]}."
        return trace_view(self.program, summary, self.low, self.high, self.times)


def _why_settled(settled_at: int, period: int | None, cycle_length: int) -> str:
    if period is None:
        since = settled_at - cycle_length
        return f"from t = {since} the damped messages stay in a set that fixes every later decision"
    return f"the messages repeat from t = {settled_at}" + ("" if period == 2 else f", with period {period}")


def decision_of(program: Program, t: int, low: NDArray[Any], high: NDArray[Any]) -> Decision:
    """The decision with these ends of delta."""
    return Decision(program, t, tuple(low.tolist()), tuple(high.tolist()))


def limit_of(*cycle: Decision, period: int | None = 2) -> Limit:
    """The limit in which an even number of consecutive decisions repeat."""
    even, odd = sorted(cycle[-2:], key=lambda decision: decision.t % 2)
    return Limit(cycle[-1].t, even, odd, cycle, period)


def unsettled(iterations: int) -> OverBudget:
    """The error for a wait that was given up."""
    return OverBudget(f"the messages had not settled after {iterations:,} iterations", limit="max_iterations")
