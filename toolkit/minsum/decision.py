"""Step 3 of Algorithm 1: the sets delta and the parity rule."""

from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real

from toolkit.minsum.views import decisions_view
from toolkit.problem import Program
from toolkit.support.errors import InputError


@dataclass(frozen=True)
class Decision:
    """What min-sum decides after `t` iterations, in the program's own variables.

    Attributes
    ----------
    program : Program
    t : int
    low, high : tuple of int
        The set delta of variable v is the interval from ``low[v]`` to ``high[v]``.
    delta : tuple of pairs
        ``(low[v], high[v])``: the two ends, not the set. ``values(v)`` is the set.
    estimate : tuple of int
        The output, by the parity rule.
    feasible : bool
        Whether the estimate satisfies every row.

    Examples
    --------
    >>> from toolkit import example, minsum
    >>> decision = minsum.run(example("tie"), 2)
    >>> decision.delta, decision.estimate, decision.feasible
    (((0, 1), (0, 1)), (1, 1), False)
    """

    program: Program = field(repr=False)
    t: int
    low: tuple[int, ...]
    high: tuple[int, ...]

    @property
    def delta(self) -> tuple[tuple[int, int], ...]:
        """The two ends of each variable's delta, as a pair. For all of its values, use `values`."""
        return tuple(zip(self.low, self.high, strict=True))

    def values(self, v: int | str) -> range:
        """Every value in the delta of a variable, where `delta` has only the two ends.

        Parameters
        ----------
        v : int or str
            The variable's index or name.

        Returns
        -------
        range

        Examples
        --------
        >>> from toolkit import minsum
        >>> decision = minsum.run(Program("packing", [[0, 1]], b=2, X=2), 1)
        >>> decision.delta[0], list(decision.values(0))
        ((0, 2), [0, 1, 2])
        """
        v = self.program.variable(v)
        return range(self.low[v], self.high[v] + 1)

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

    def describe(self) -> str:
        """Whether the estimate is feasible, with its value or the row that it breaks."""
        fault = self.program.violation(self.estimate)
        return (
            f"infeasible ({fault})" if fault else f"feasible, with value {self.program.value(self.estimate)}"
        )

    def _repr_html_(self) -> str:
        return decisions_view(self.program, f"At t = {self.t} the estimate is {self.describe()}.", [self])


def takes_high(program: Program, t: int) -> bool:
    """The parity rule: whether the estimate at `t` is the top of delta."""
    return (t % 2 == 0) == (program.kind == "packing")


def require_iterations(t: int) -> None:
    """Refuse what is not a number of iterations."""
    if not isinstance(t, Real) or t < 0 or t % 1 != 0:
        raise InputError(f"t counts iterations and cannot be {t}")
