"""A drift: each slot has an even period p, and changes by the same amount in every p iterations."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import Indices
from toolkit.minsum import widths
from toolkit.minsum.slopes import Slopes
from toolkit.minsum.variant import Variant
from toolkit.minsum.widths import Packed
from toolkit.support.weight_arrays import spans

Exact = NDArray[Any]

# A change that this divides goes unseen, and is not jumped over; so it is a prime that nobody would choose.
_PRIME = 1_873_492_567
# Any odd number with well-mixed bits.
_HASH_BASE = 0x9E3779B97F4A7C15


def likely_periods(table: Packed) -> Indices | None:
    """For each column, the least even period of its changes from two rows before; None if one has none.

    Two whole periods must fit. The answer comes from hashes, so it only suggests.
    """
    found = []
    for span in spans(table.shape[1], len(table)):
        if (periods := _hashed_periods(table[:, span])) is None:
            return None
        found.append(periods)
    return np.concatenate(found)


def _hashed_periods(table: Packed) -> Indices | None:
    values = widths.residues(table, _PRIME)
    changes = ((values[2:] - values[:-2]) % _PRIME).astype(np.uint64)
    powers = np.full((len(changes), 1), _HASH_BASE, dtype=np.uint64).cumprod(axis=0)
    prefixes = (changes * powers).cumsum(axis=0)
    periods = np.arange(2, len(changes) // 2 + 1, 2)
    repeats = prefixes[-1] - prefixes[periods - 1] == prefixes[-1 - periods] * powers[periods - 1]
    return periods[repeats.argmax(axis=0)] if repeats.any(axis=0).all() else None


class Drift:
    """The last iterations of a run, continued for ever at the same pace.

    Times count from now, and those of the past are negative. `horizon` finds how far the run agrees.

    Parameters
    ----------
    slopes : Slopes
        The run, which has made at least two iterations since any jump.
    moving : the slots that change
    periods : the period of each
    table : their slopes, with a row for each of the last iterations

    Attributes
    ----------
    units, unit_of
        The units of the moving slots, and the place of each slot's unit among them.
    pace : by parity of the time, and moving slot
        The change in one period.
    exact : dtype
        Holds any belief, offer or time of a jump.
    """

    def __init__(self, slopes: Slopes, moving: Indices, periods: Indices, table: Packed) -> None:
        self.slopes, self.moving, self.periods, self._table = slopes, moving, periods, table
        self.exact = np.dtype(np.int64 if 4 * slopes.bound * len(table) < 2**63 else object)
        self.units, self.unit_of = np.unique(slopes.slots.unit[moving].astype(np.int64), return_inverse=True)
        self._columns = np.arange(len(moving))
        self._recent = self.read(table[-int(periods.max()) - 2 :])
        self._now = self._recent[[-1, -2]]
        self.pace = np.stack(
            [self._now[ago] - self._recent[-1 - ago - periods, self._columns] for ago in (0, 1)]
        )
        self._beliefs = np.stack([self.read(slopes.beliefs(ago)[self.units]) for ago in (0, 1)])

    @property
    def seen(self) -> int:
        """The number of past iterations at hand."""
        return len(self._table) - 1

    @property
    def reach(self) -> int:
        """The longest that this could last, as no slope can move by more than W. It fits `exact`."""
        fastest = np.abs(self.pace).max(axis=0)
        return int((self.slopes.top // np.maximum(fastest, 1) * self.periods).min())

    def read(self, packed: Packed) -> Exact:
        """Slopes of the run, ready to be computed with."""
        return widths.unpack(packed).astype(self.exact)

    def fits(self, past: int) -> bool:
        """Whether the last `past` iterations, and the one before them, are exactly those of the drift."""
        table = self.read(self._table[-past - 1 :])
        return all((self.sent(-ago) == table[-1 - ago]).all() for ago in range(past + 1))

    def sent(self, time: int | Exact) -> Exact:
        """The moving slopes at one time, or each at a time of its own."""
        times = np.broadcast_to(np.asarray(time, dtype=self.exact), self.periods.shape)
        ago = (-times % self.periods).astype(np.int64)
        rounds = (times + ago) // self.periods
        return self._recent[-1 - ago, self._columns] + rounds * self.pace[ago % 2, self._columns]

    def moved(self, time: int) -> Exact:
        """How far the moving slopes are from the latest ones of the same parity."""
        return self.sent(time) - self._now[time % 2]

    def by_unit(self, values: Exact) -> Exact:
        """The sum over each unit's moving slots."""
        sums = np.zeros(len(self.units), dtype=values.dtype)
        np.add.at(sums, self.unit_of, values)
        return sums

    def advance(self, time: int) -> None:
        """Take the run to an even time within the horizon."""
        beliefs = self._beliefs[0] + self.by_unit(self.moved(time))
        self.slopes.jump(self.slopes.t + time, self.moving, self.sent(time), self.units, beliefs)

    def sign_changes(self, end: int, variant: Variant) -> list[tuple[int, int, int]]:
        """Each (time, unit, sign) up to `end` whose sign is not that of two iterations before."""
        own = self.read(self.slopes.own_terms()[self.units]) if variant.as_printed else 0
        return sorted(change for parity in (0, 1) for change in self._sign_changes(parity, end, own))

    def _sign_changes(self, parity: int, end: int, own: Exact | int) -> Iterator[tuple[int, int, int]]:
        """At the times of one parity a belief is monotone, so each change is found by bisection."""
        still = self._beliefs[parity] - own - self.by_unit(self._now[parity])

        def signs(halves: Exact) -> Exact:
            return np.sign(still + self.by_unit(self.sent(2 * halves[self.unit_of] - parity)))

        last = np.full(len(self.units), (end + parity) // 2, dtype=self.exact)
        reached, final = np.zeros_like(last), signs(last)
        while (changing := (current := signs(reached)) != final).any():
            same, changed = np.where(changing, reached, last), last
            while (changed - same > 1).any():
                middle = (same + changed) // 2
                kept = signs(middle) == current
                same, changed = np.where(kept, middle, same), np.where(kept, changed, middle)
            reached = changed
            found = (2 * reached - parity, self.units, signs(reached))
            yield from zip(*(part[changing].tolist() for part in found), strict=True)
