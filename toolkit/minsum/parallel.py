"""The paper's algorithm on the tuned kernels: zero start, parallel updates, no damping.

Even iterates fall and odd iterates rise, so in the end the messages equal those of two iterations
before. From then on they alternate, and delta is known for every t. The repeat is observed here,
never assumed.
"""

from collections.abc import Iterator

import numpy as np

from toolkit.minsum.decision import Decision
from toolkit.minsum.history import Limit, Trace, decision_of, limit_of, unsettled
from toolkit.minsum.slopes import Slopes
from toolkit.minsum.variant import Variant
from toolkit.problem import Program
from toolkit.support import progress
from toolkit.support.errors import OverBudget

_MAX_TRACE_CELLS = 200_000_000


def run(program: Program, t: int, variant: Variant, max_iterations: int) -> Decision:
    """The decision after `t` iterations."""
    for slopes, settled in _iterates(program, min(t, max_iterations), total=t):
        if settled and (t - slopes.t) % 2:
            slopes.step()
        if settled or slopes.t == t:
            return decision_of(program, t, *slopes.delta(variant))
    raise unsettled(max_iterations)


def limit(program: Program, variant: Variant, max_iterations: int) -> Limit:
    """The decisions that alternate once the messages repeat."""
    for slopes, settled in _iterates(program, max_iterations):
        if settled:
            last = decision_of(program, slopes.t, *slopes.delta(variant))
            slopes.step()
            return limit_of(decision_of(program, last.t - 1, *slopes.delta(variant)), last)
    raise unsettled(max_iterations)


def trace(program: Program, variant: Variant, max_iterations: int) -> Trace:
    """Delta until the messages repeat, or until `max_iterations`."""
    small = np.min_scalar_type(-max(program.X) - 1)
    rows, settled_at = [], None
    for slopes, settled in _iterates(program, max_iterations):
        if slopes.t * program.n * small.itemsize > _MAX_TRACE_CELLS:
            raise OverBudget(f"a trace of {program.n:,} variables outgrows 400 MB at iteration {slopes.t:,}")
        rows.append(np.array(slopes.delta(variant), dtype=small))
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
