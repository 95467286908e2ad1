"""How far a search has come, and how long the rest will take."""

import time
from collections.abc import Iterable, Iterator

from proofs_check.search.running.counts import Counts
from proofs_check.search.spaces.space import Block, Space
from toolkit.support import progress
from toolkit.support.errors import InputError

# Listing a large space to learn its length takes long too. It gets these seconds, and this share of the rest.
_FIRST_LISTING, _LISTING_SHARE = 0.05, 0.05
_UNITS = (("years", 365 * 86_400), ("days", 86_400), ("h", 3600), ("min", 60))
_LONGEST, _LARGEST_SHOWN = 1000 * 365 * 86_400, 10**18


class Forecast:
    """Reports the progress of one run. The total comes as soon as the space has been listed."""

    def __init__(self, space: Space) -> None:
        self._space, self._done, self._total, self._listing = space, 0, 0, 0.0
        self._parts = space.length_in_parts() if space.repeatable else None
        self._known = False
        self.start(Counts())

    def passing(self, blocks: Iterator[Block]) -> Iterator[Block]:
        """`blocks`, each counted as done when it is taken."""
        for block in blocks:
            self._done += self._space.length_of(block)
            yield block

    def start(self, counts: Counts) -> None:
        """Measure the rate from here."""
        self._started, self._done_before, self._examined_before = (
            time.monotonic(),
            self._done,
            counts.total("examined"),
        )

    def report(self, finished: Iterable[Block], counts: Counts) -> None:
        """Tell the listener that more blocks are finished."""
        self._done += sum(map(self._space.length_of, finished))
        seconds = max(time.monotonic() - self._started, 1e-3)
        self._list(_FIRST_LISTING + _LISTING_SHARE * seconds)
        examined = counts.total("examined")
        rate = (examined - self._examined_before) / seconds
        speed = f"{rate:,.0f}" if rate >= 10 else f"{rate:.1f}"
        line = f"{counts.total('counterexamples'):,} found; {speed} a second"
        if not self._known:
            progress.report(f"{line}; examined", examined)
            return
        if gained := self._done - self._done_before:
            # In integers, because the rest can be beyond any float.
            line = (
                f"{_duration((self._total - self._done) * round(1000 * seconds) // (1000 * gained))} left; "
                f"{line}"
            )
        progress.report(line, self._done, self._total if self._total <= _LARGEST_SHOWN else None)

    def _list(self, allowed: float) -> None:
        """Go on adding up the length of the space, until `allowed` seconds in all are spent on that."""
        resumed = time.monotonic() - self._listing
        try:
            while self._parts and self._listing < allowed:
                self._total += next(self._parts)
                self._listing = time.monotonic() - resumed
        except StopIteration:
            self._parts, self._known = None, True
        except InputError:
            # The search reports a bad line itself, if it comes so far.
            self._parts = None


def _duration(seconds: int) -> str:
    """A rough time.

    >>> _duration(59), _duration(200), _duration(10**6), _duration(10**400)
    ('59 s', '3 min', '12 days', 'over 1,000 years')
    """
    if seconds > _LONGEST:
        return "over 1,000 years"
    for unit, length in _UNITS:
        if seconds >= 2 * length:
            return f"{round(seconds / length)} {unit}"
    return f"{seconds} s"
