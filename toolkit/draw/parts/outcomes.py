"""How min-sum fares on each variable, against the LP's optima."""

from collections.abc import Sequence
from enum import Enum

from toolkit.lp import OptimalFace
from toolkit.minsum import Decision


class Outcome(Enum):
    """What becomes of one variable."""

    RIGHT = "right"
    TIED = "tied"
    OSCILLATING = "oscillating"
    HIGH = "too high"
    LOW = "too low"


def outcome(decisions: Sequence[Decision], face: OptimalFace, v: int) -> Outcome:
    """The outcome of `v` in one decision, or in the cycle of a limit.

    It is tied if it keeps one delta of several values, and oscillating if its estimate changes otherwise.
    An estimate that stays is right if some LP optimum has that value.
    """
    deltas = {(decision.low[v], decision.high[v]) for decision in decisions}
    estimates = {decision.estimate[v] for decision in decisions}
    if len(deltas) == 1 and any(low < high for low, high in deltas):
        return Outcome.TIED
    if len(estimates) > 1:
        return Outcome.OSCILLATING
    # A variable's range may cost an LP, so only the end that matters is asked for.
    estimate, x = estimates.pop(), face.optimum.x[v]
    if estimate > x and estimate > face.highest(v):
        return Outcome.HIGH
    return Outcome.LOW if estimate < x and estimate < face.lowest(v) else Outcome.RIGHT
