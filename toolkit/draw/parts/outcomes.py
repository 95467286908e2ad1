"""How min-sum fares on each variable, against an optimum of the LP."""

from collections.abc import Sequence
from enum import Enum
from fractions import Fraction

from toolkit.lp import Optimum
from toolkit.minsum import Decision


class Outcome(Enum):
    """What becomes of one variable."""

    RIGHT = "right"
    TIED = "tied"
    OSCILLATING = "oscillating"
    HIGH = "too high"
    LOW = "too low"


def optimum_for(decisions: Sequence[Decision], optimum: Optimum) -> tuple[Fraction, ...]:
    """The optimum to judge by: min-sum's last estimate if that is one, and otherwise the solver's."""
    last = decisions[-1]
    if last.feasible and last.program.value(last.estimate) == optimum.value:
        return tuple(map(Fraction, last.estimate))
    return optimum.x


def outcome(decisions: Sequence[Decision], x: Sequence[Fraction], v: int) -> Outcome:
    """The outcome of `v` in one decision, or in the cycle of a limit.

    It is tied if it keeps one delta of several values, and oscillating if its estimate changes otherwise.
    An estimate that stays is compared with the optimum `x`.
    """
    deltas = {(decision.low[v], decision.high[v]) for decision in decisions}
    estimates = {decision.estimate[v] for decision in decisions}
    if len(deltas) == 1 and any(low < high for low, high in deltas):
        return Outcome.TIED
    if len(estimates) > 1:
        return Outcome.OSCILLATING
    estimate = estimates.pop()
    if estimate == x[v]:
        return Outcome.RIGHT
    return Outcome.HIGH if estimate > x[v] else Outcome.LOW
