"""Every message of one or more runs, iteration by iteration, until nothing new can happen."""

import math
from collections.abc import Iterator, Sequence

from toolkit.minsum.messages import Messages
from toolkit.minsum.plain import Work
from toolkit.minsum.variant import Variant, checked
from toolkit.problem import Program
from toolkit.support import progress
from toolkit.support.errors import OverBudget


class Lockstep:
    """Runs of min-sum that advance together. Iterating gives t = 0, 1, ..., with `runs` in their state at t.

    It ends one iteration after they are all back in a state of the same parity of t. So whatever depends
    on that parity, and on the states at t, t - 1 and t - 2, has then been seen. Only a few states are kept.

    Attributes
    ----------
    runs : list of Messages
        One for each variant. They share one scale, a multiple of the one that was asked for.
    last : int
        The latest t.
    cut_by : "max_iterations", "budget" or None
        The limit that ended the iteration before the runs repeated.
    """

    def __init__(
        self,
        program: Program,
        variants: Sequence[Variant],
        *,
        max_iterations: int,
        budget: int,
        scale: int = 1,
    ) -> None:
        self.require_room(program, len(variants), budget)
        self._work, self._max_iterations = Work(program, budget), max_iterations
        runs = [Messages(program, checked(variant, program), scale) for variant in variants]
        scale = math.lcm(*(run.scale for run in runs))
        self.runs = [run if run.scale == scale else Messages(program, run.variant, scale) for run in runs]
        self.last = 0
        self.cut_by: str | None = None

    @staticmethod
    def require_room(program: Program, runs: int, budget: int) -> None:
        """Refuse a budget that would not show a computed state of each parity."""
        if (steps := 2 * runs * Work(program, budget).size) > budget:
            raise OverBudget(f"following every message to t = 2 takes {steps:,} steps", limit="budget")

    def __iter__(self) -> Iterator[int]:
        # Each even state is compared with the one before, and with that of the last power of two.
        before = marked = [list(run.sent) for run in self.runs]
        yield 0
        while self._advance():
            yield self.last
            if self.last % 2:
                continue
            state = [list(run.sent) for run in self.runs]
            if state in (before, marked):
                if self._advance():
                    yield self.last
                return
            before = state
            if self.last.bit_count() == 1:
                marked = state

    def _advance(self) -> bool:
        self._work.set_price(*self.runs)
        if self.last == self._max_iterations:
            self.cut_by = "max_iterations"
        elif not self._work.pay():
            self.cut_by = "budget"
        else:
            progress.report("following every message", self.last)
            for run in self.runs:
                run.step()
            self.last += 1
        return self.cut_by is None

    def describe(self) -> str:
        """Which iterations were covered, in words that can follow "at"."""
        return (
            f"t = 0 to {self.last:,}"
            if self.cut_by
            else f"every t (the messages repeat by t = {self.last:,})"
        )
