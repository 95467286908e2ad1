"""When to look for a drift. Looking costs several iterations, so it begins late and backs off.

Only counts of iterations decide, so a run executes the same iterations on every machine.
"""

import numpy as np

from toolkit.factor_graph import Indices
from toolkit.minsum import widths
from toolkit.minsum.jump.drift import Drift, likely_periods
from toolkit.minsum.jump.horizon import horizon
from toolkit.minsum.slopes import Slopes
from toolkit.minsum.widths import Packed

#: Ordinary runs have settled by this iteration.
FIRST_LOOK = 64
#: A shorter jump is not taken, and one this many times its window repays the look.
SHORTEST_JUMP, PROFIT = 32, 32
# A window is as long as the rest before it up to the second of these, and later an eighth of it.
_SHORT_WINDOW, _FREE_WINDOW, _REST_PER_WINDOW = 16, 128, 8
_MAX_CELLS = 20_000_000
_SAMPLE = 64


class Watch:
    """Records which slopes change during a window of iterations, and then tries them for a drift."""

    def __init__(self, slopes: Slopes) -> None:
        self._slopes, self._opens_at = slopes, FIRST_LOOK
        self._window = self._rest = _SHORT_WINDOW
        self._clear()

    def _clear(self) -> None:
        self._first: list[Packed] = []
        self._changes: list[tuple[Indices, Packed]] = []
        self._cells = 0

    def look(self) -> tuple[Drift, int] | None:
        """To be called after each iteration. A drift and an even time within it, if one has been proved."""
        slopes = self._slopes
        if slopes.executed < self._opens_at:
            return None
        now, before = slopes.messages(), slopes.messages(ago=2)
        changed = widths.unequal(now, before).nonzero()[0]
        self._cells += len(changed)
        if not self._changes:
            self._first = [before, slopes.messages(ago=1)]
        if self._cells > _MAX_CELLS or not (self._changes or self._slow(now, before, changed)):
            self._back_off()
            return None
        self._changes.append((changed, now[changed]))
        return self._conclude() if len(self._changes) >= self._window else None

    def _slow(self, now: Packed, before: Packed, changed: Indices) -> bool:
        """Whether the slopes could go on like this for long, as none can move by more than W."""
        sample = changed[:: len(changed) // _SAMPLE + 1]
        fastest = int(np.abs(widths.unpack(now[sample]) - widths.unpack(before[sample])).max(initial=1))
        return self._slopes.top >= SHORTEST_JUMP * fastest

    def _conclude(self) -> tuple[Drift, int] | None:
        drift = self._drift()
        if drift is None:
            self._back_off()
            return None
        longest = int(drift.periods.max())
        # Some slope must still change two iterations after the landing, or the first repeat could be missed.
        time = (horizon(drift, SHORTEST_JUMP) - longest - 2) // 2 * 2
        if time >= PROFIT * self._window:
            self._window = self._rest = max(_SHORT_WINDOW, 2 * longest + 2)
            # Let the drift end, and the next one begin.
            self._opens_at = self._slopes.executed + 3 * longest + 4
            self._clear()
        else:
            self._back_off()
        return (drift, time) if time >= SHORTEST_JUMP else None

    def _drift(self) -> Drift | None:
        is_moving = np.zeros(len(self._first[0]), dtype=bool)
        for changed, _ in self._changes:
            is_moving[changed] = True
        moving, column = is_moving.nonzero()[0], is_moving.cumsum() - 1
        if not 0 < len(moving) * self._window <= _MAX_CELLS:
            return None
        table = np.empty((len(self._changes) + 2, len(moving)), dtype=self._first[0].dtype)
        table[0], table[1] = (messages[moving] for messages in self._first)
        for row, (changed, values) in enumerate(self._changes, start=2):
            table[row] = table[row - 2]
            table[row, column[changed]] = values
        periods = likely_periods(table)
        return None if periods is None else Drift(self._slopes, moving, periods, table)

    def _back_off(self) -> None:
        self._opens_at = self._slopes.executed + self._rest
        self._rest *= 2
        self._window = max(self._window, min(self._rest, _FREE_WINDOW), self._rest // _REST_PER_WINDOW)
        self._clear()
