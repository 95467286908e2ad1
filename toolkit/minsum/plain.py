"""Running a variant of min-sum until its future is known, or its budget is spent."""

import math
from itertools import islice

import numpy as np

from toolkit.minsum import invariants
from toolkit.minsum.history import Trace
from toolkit.minsum.messages import Messages, Slopes
from toolkit.minsum.variant import Variant
from toolkit.problem import Program
from toolkit.support import progress
from toolkit.support.errors import OverBudget

# A damped slope costs two steps, and one more for each word of its denominator.
_BITS_A_STEP = 64
# Earlier states are forgotten when they have cost this many steps: about 400 MB.
_REMEMBERED = 5_000_000
_LONGEST_DAMPED_PERIOD = 32


class Work:
    """The steps that are left, and the price of an iteration."""

    def __init__(self, program: Program, budget: int) -> None:
        self.left = budget
        self.price = self.size = int(np.maximum(program.X, 1) @ (program.graph.degrees + 1)) + program.m

    def pay(self, iterations: int = 1) -> bool:
        """Whether that many iterations fit; if so they are counted."""
        fits = iterations * self.price <= self.left
        if fits:
            self.left -= iterations * self.price
        return fits

    def set_price(self, *runs: Messages) -> None:
        """Price an iteration of them all by the number of slopes, and under damping by their length too."""
        self.price = len(runs) * self.size
        for messages in runs:
            if not messages.variant.undamped:
                bits = sum(slope.denominator.bit_length() for slopes in messages.sent for slope in slopes)
                self.price += self.size + bits // _BITS_A_STEP


def trace(program: Program, variant: Variant, max_iterations: int, budget: int) -> Trace:
    """Delta until it is known for every t, or until `max_iterations` or the budget stops the run."""
    work = Work(program, budget)
    if work.size > budget:
        raise OverBudget(f"an iteration with {variant.describe()} takes {work.size:,} steps", limit="budget")
    messages, small = Messages(program, variant), np.min_scalar_type(-max(program.X) - 1)
    rows: list[np.ndarray] = []
    seen: dict[tuple[Slopes, ...], int] = {}

    def ending(period: int | None = None, cycle_length: int = 2, cut_by: str | None = None) -> Trace:
        low, high = np.stack(rows, axis=1)
        settled_at = None if cut_by else len(rows) - 1
        return Trace(program, low, high, settled_at, period=period, cycle_length=cycle_length, cut_by=cut_by)

    # Once known: the t from which delta repeats, after how many iterations, and whether the messages do.
    since, period, repeats, forget_at = 0, None, False, budget - _REMEMBERED
    for t in range(max_iterations + 1):
        rows.append(np.array(messages.delta(), dtype=small))
        work.set_price(messages)
        if not repeats and (earlier := seen.setdefault(tuple(messages.sent), t)) < t:
            since, period, repeats = earlier, t - earlier, True
        elif period is None and not variant.undamped and t > 1 and t.bit_count() == 1:
            since, period = t, _proved_period(messages, rows, work)
        # The parity rule has a period of its own.
        if period and t >= since + (length := math.lcm(period, 2)):
            return ending(period if repeats else None, length)
        if t == max_iterations:
            break
        if not work.pay():
            return ending(cut_by="budget")
        if work.left < forget_at:
            seen, forget_at = {}, work.left - _REMEMBERED
        progress.report("min-sum iterations", t)
        messages.step()
    return ending(cut_by="max_iterations")


def _proved_period(messages: Messages, rows: list[np.ndarray], work: Work) -> int | None:
    """A period that delta provably has from now on. An attempt costs a few times the run so far."""
    t = len(rows) - 1
    for period in _periods_to_try(rows):
        if not work.pay(3 * period):
            return None
        for proved in islice(invariants.box_rounds(messages, period, 2 * t.bit_length()), 2 + t // period):
            if proved:
                return period
            if not work.pay(2 * period):
                return None
    return 2 if work.pay(10) and invariants.stays_on_a_line(messages) else None


def _periods_to_try(rows: list[np.ndarray]) -> list[int]:
    """The least period of the later half of the run, and its double: messages may swing while delta rests."""
    recent = np.stack(rows[len(rows) // 2 :])
    for period in range(1, min(len(recent) // 2, _LONGEST_DAMPED_PERIOD) + 1):
        if np.array_equal(recent[period:], recent[:-period]):
            return [period, 2 * period]
    return []
