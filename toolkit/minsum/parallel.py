"""The paper's algorithm on the tuned kernels: zero start, parallel updates, no damping.

Even iterates fall and odd iterates rise, so in the end the messages equal those of two iterations
before. From then on they alternate, and delta is known for every t. The repeat is observed here,
never assumed. On the way, long stretches of drift are jumped over, and `max_iterations` counts
only the iterations that are executed.
"""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

import numpy as np

from toolkit.minsum.decision import Decision
from toolkit.minsum.history import Limit, Trace, decision_of, limit_of, unsettled
from toolkit.minsum.jump.watch import Jump, jumps
from toolkit.minsum.recording import Recording
from toolkit.minsum.slopes import Ends, Slopes
from toolkit.minsum.variant import Variant
from toolkit.problem import Program
from toolkit.support import progress

_TASK = "min-sum iterations"


def run(program: Program, t: int, variant: Variant, max_iterations: int) -> Decision:
    """The decision after `t` iterations."""
    slopes = _start(program, variant)
    for jump in _iterations(slopes, max_iterations, last=t):
        if jump:
            jump.drift.advance(min(jump.length, (t - slopes.t) // 2 * 2))
    if slopes.t < t and not slopes.settled:
        raise unsettled(max_iterations)
    if (t - slopes.t) % 2:
        slopes.step()
    return decision_of(program, t, *slopes.delta(variant))


def limit(program: Program, variant: Variant, max_iterations: int) -> Limit:
    """The decisions that alternate once the messages repeat."""
    slopes = _start(program, variant)
    for jump in _iterations(slopes, max_iterations):
        if jump:
            jump.drift.advance(jump.length)
    if not slopes.settled:
        raise unsettled(max_iterations)
    last = decision_of(program, slopes.t, *slopes.delta(variant))
    slopes.step()
    return limit_of(decision_of(program, last.t - 1, *slopes.delta(variant)), last)


def trace(program: Program, variant: Variant, max_iterations: int) -> Trace:
    """Delta until the messages repeat, or until `max_iterations` have been executed."""
    slopes, recording = _start(program, variant), Recording(program)
    recording.add(0, slopes.delta(variant))
    for jump in _iterations(slopes, max_iterations):
        recording.add(slopes.t, slopes.delta(variant))
        if jump:
            for t, ends in _deltas_within(jump, variant):
                recording.add(t, ends)
            jump.drift.advance(jump.length)
    return recording.trace(slopes.t, settled=slopes.settled, every_row=slopes.t <= max_iterations)


def _start(program: Program, variant: Variant) -> Slopes:
    variant.require_standard_messages("the tuned kernels")
    return Slopes(program)


def _iterations(slopes: Slopes, max_iterations: int, last: int | None = None) -> Iterator[Jump | None]:
    """Iterate until the messages settle, or up to t = `last`. After each, yield the jump on offer, if any."""
    watch = jumps(slopes)
    total = last if last is not None and last <= max_iterations else None
    while slopes.executed < max_iterations and slopes.t != last:
        progress.report(_TASK, slopes.t if total else slopes.executed, total)
        slopes.step()
        if slopes.settled:
            yield None
            return
        yield next(watch)


def _deltas_within(jump: Jump, variant: Variant) -> Iterator[tuple[int, Ends]]:
    """Each t of the coming jump at which some delta differs from that of t - 2, with all of them."""
    slopes = jump.drift.slopes
    signs = [np.sign(slopes.signs(variant, ago)).astype(np.int8) for ago in (0, 1)]
    for time, changes in groupby(jump.drift.sign_changes(jump.length, variant), key=itemgetter(0)):
        for _, unit, sign in changes:
            signs[time % 2][unit] = sign
        yield slopes.t + time, slopes.ends(signs[time % 2])
