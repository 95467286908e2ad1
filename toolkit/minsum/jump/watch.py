"""When to look for a drift. Looking costs several iterations, so it begins late and backs off.

Only counts of iterations decide, so a run executes the same iterations on every machine. The
generators here keep step with the run: each yield waits for one iteration.
"""

from collections.abc import Generator, Iterator
from itertools import repeat
from typing import NamedTuple

import numpy as np

from toolkit.factor_graph import Indices
from toolkit.minsum import widths
from toolkit.minsum.jump.drift import Drift, likely_periods
from toolkit.minsum.jump.horizon import horizon
from toolkit.minsum.slopes import WORTH_CALLING, Slopes
from toolkit.minsum.widths import Packed

#: Most runs have settled by this iteration.
FIRST_LOOK = 64
SHORTEST_JUMP = 32
#: Proving a drift costs about this many iterations for each one of its period.
PRICE = 32
# That is paid if the run has already cost the first multiple of it, or if the jump might save the second.
_SPENT, _AT_STAKE = 2, 16
# An instance that is large enough for machine code iterates so cheaply that the price is this much higher.
_DEARER = 16
# A window is as long as the rest before it up to the second of these, and later an eighth of it.
_SHORT_WINDOW, _FREE_WINDOW, _REST_PER_WINDOW = 16, 128, 8
_MAX_CELLS = 20_000_000
_SAMPLE = 64


class Jump(NamedTuple):
    """A drift, and an even number of iterations for which the run is proved to follow it."""

    drift: Drift
    length: int


def jumps(slopes: Slopes) -> Iterator[Jump | None]:
    """The jump on offer, if any. To be advanced once after each iteration."""
    window = rest = _SHORT_WINDOW
    wait, repaid = FIRST_LOOK - 1, False
    while True:
        yield from repeat(None, wait)
        drift = None
        # One long drift is often followed by another, so no sample is taken then.
        if repaid or (yield from _sample_promises(slopes, window)):
            drift = yield from _observed_drift(slopes, window)
        longest = int(drift.periods.max()) if drift else 0
        # Some slope must still change two iterations after the landing, or the first repeat could be missed.
        length = (horizon(drift, SHORTEST_JUMP) - longest - 2) // 2 * 2 if drift else -1
        yield Jump(drift, length) if drift and length >= SHORTEST_JUMP else None
        if repaid := length >= PRICE * window:
            window = rest = max(_SHORT_WINDOW, 2 * longest + 2)
            # Let the drift end, and the next one begin.
            wait = 3 * longest + 4
        else:
            wait, rest = rest, 2 * rest
            window = max(window, min(rest, _FREE_WINDOW), rest // _REST_PER_WINDOW)


def _changed(slopes: Slopes) -> Indices:
    """The slots that differ from two iterations before."""
    return widths.unequal(slopes.messages(), slopes.messages(ago=2)).nonzero()[0]


def _sample_promises(slopes: Slopes, window: int) -> Generator[None, None, bool]:
    """Whether a few of the changing slopes seem to drift for long enough. This costs next to nothing."""
    changed = _changed(slopes)
    sample = changed[:: len(changed) // _SAMPLE + 1]
    table = [slopes.messages(ago)[sample] for ago in (2, 1, 0)]
    fastest = int(np.abs(widths.unpack(table[2]) - widths.unpack(table[0])).max(initial=1))
    # No slope can move by more than W in all.
    if slopes.top < SHORTEST_JUMP * fastest:
        return False
    for _ in range(window - 1):
        yield
        table.append(slopes.messages()[sample])
    if (periods := likely_periods(stacked := np.stack(table))) is None:
        return False
    price = PRICE * int(periods.max()) * (_DEARER if slopes.size > WORTH_CALLING else 1)
    reach = Drift(slopes, sample, periods, stacked).reach
    return slopes.executed >= _SPENT * price or reach >= _AT_STAKE * price


def _observed_drift(slopes: Slopes, window: int) -> Generator[None, None, Drift | None]:
    """Record every change in a window of iterations; the drift that they suggest, if any."""
    first, changes, cells = (slopes.messages(ago=1), slopes.messages()), [], 0
    for _ in range(window):
        yield
        changed = _changed(slopes)
        if (cells := cells + len(changed)) > _MAX_CELLS:
            return None
        changes.append((changed, slopes.messages()[changed]))
    return _suggested_drift(slopes, first, changes)


def _suggested_drift(
    slopes: Slopes, first: tuple[Packed, Packed], changes: list[tuple[Indices, Packed]]
) -> Drift | None:
    is_moving = np.zeros(len(first[0]), dtype=bool)
    for changed, _ in changes:
        is_moving[changed] = True
    moving, column = is_moving.nonzero()[0], is_moving.cumsum() - 1
    if not 0 < len(moving) * len(changes) <= _MAX_CELLS:
        return None
    table = np.empty((len(changes) + 2, len(moving)), dtype=first[0].dtype)
    table[0], table[1] = (messages[moving] for messages in first)
    for row, (changed, values) in enumerate(changes, start=2):
        table[row] = table[row - 2]
        table[row, column[changed]] = values
    periods = likely_periods(table)
    return None if periods is None else Drift(slopes, moving, periods, table)
