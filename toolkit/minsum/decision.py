"""Step 3 of Algorithm 1: the sets delta and the parity rule."""

from dataclasses import dataclass, field
from functools import cached_property

from toolkit.problem import Program
from toolkit.support.errors import InputError


@dataclass(frozen=True)
class Decision:
    """What min-sum decides after `t` iterations, in the program's own variables.

    The set delta of variable v is the interval from ``low[v]`` to ``high[v]``.
    """

    program: Program = field(repr=False)
    t: int
    low: tuple[int, ...]
    high: tuple[int, ...]

    @property
    def delta(self) -> tuple[tuple[int, int], ...]:
        """The least and greatest best value of each variable."""
        return tuple(zip(self.low, self.high, strict=True))

    @property
    def estimate(self) -> tuple[int, ...]:
        """The output. A packing takes the top of delta at even t and its bottom at odd t.

        A covering does the reverse.
        """
        return self.high if takes_high(self.program, self.t) else self.low

    @cached_property
    def feasible(self) -> bool:
        """Whether the estimate satisfies every row."""
        return self.program.is_feasible(self.estimate)


def takes_high(program: Program, t: int) -> bool:
    """The parity rule: whether the estimate at `t` is the top of delta."""
    return (t % 2 == 0) == (program.kind == "packing")


def require_iterations(t: int) -> None:
    """Refuse a negative number of iterations."""
    if t < 0:
        raise InputError(f"t counts iterations and cannot be {t}")
