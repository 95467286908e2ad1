"""How long a drift lasts: for as long as every row keeps picking the same offers.

Each ranking gets a period P of its own, so that cycles of different lengths need no common one. At
the times j + kP its offers are lines in k, and two lines cross once. An offer whose period does not
divide P is *foreign*: it is bounded by a line, which must stay below all that is heard.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import Indices
from toolkit.minsum.jump.drift import Drift, Exact

Mask = NDArray[np.bool_]


def horizon(drift: Drift, worthwhile: int) -> int:
    """A time up to which the run is exactly the drift. The search ends once it is below `worthwhile`."""
    offers = _Offers(drift)
    periods = offers.ranking_periods()
    if 2 * periods.max() > drift.seen or not drift.fits(2 * int(periods.max())):
        return 0
    end = drift.reach
    for period in np.unique(periods).tolist():
        chosen = periods[offers.ranking] == period
        for time in range(-2 * period, -period):
            rounds = offers.rounds_in_order(chosen, time, period)
            if rounds is not None:
                # The first offers that are out of order are still those of the run; the next slopes are not.
                end = min(end, time + (rounds + 1) * period)
            if end < worthwhile:
                return 0
    return end


class _Offers:
    """The offers of each ranking that a moving slot hears or feeds, in the order of the rankings."""

    def __init__(self, drift: Drift) -> None:
        slopes, self._drift = drift.slopes, drift
        rankings, unit = slopes.slots.rankings, slopes.slots.unit
        heard = rankings.heard[drift.moving]
        used = np.union1d(heard, rankings.offered[np.isin(unit, drift.units)])
        slots = np.isin(rankings.offered, used).nonzero()[0]
        self.ranking, self._heard = used.searchsorted(rankings.offered[slots]), used.searchsorted(heard)
        self._count, self._first, self._last = len(used), rankings.first[used], rankings.last[used]
        self._unit, self._own = _places(unit[slots], drift.units), _places(slots, drift.moving)
        self._now = [
            drift.read(slopes.beliefs(ago)[unit[slots]]) - drift.read(slopes.messages(ago)[slots])
            for ago in (0, 1)
        ]
        self._periods = np.ones(len(slots), dtype=np.int64)
        for period in np.unique(drift.periods).tolist():
            fed = self._of_others((drift.periods == period).astype(np.int64)) > 0
            self._periods[fed] = self._capped(np.lcm(self._periods[fed], period))

    def _capped(self, periods: Indices) -> Indices:
        """Periods that are too long to be of use, as 0: a multiple of all, and a divisor of none."""
        return np.where(2 * periods > self._drift.seen, 0, periods)

    def _of_others(self, values: Exact) -> Exact:
        """For each offer, the sum of `values` over the other moving slots of its unit."""
        return np.append(self._drift.by_unit(values), 0)[self._unit] - np.append(values, 0)[self._own]

    def at(self, time: int) -> Exact:
        """The offers that answer the messages of that time."""
        return self._now[time % 2] + self._of_others(self._drift.moved(time))

    def ranking_periods(self) -> Indices:
        """For each ranking, a period of all its offers; if that is too long, of those that are heard now."""
        of_all = self._common_periods(np.ones(len(self.ranking), dtype=bool))
        if of_all.all():
            return of_all
        heard = np.zeros(len(self.ranking), dtype=bool)
        for time in (0, -1):
            offers = self.at(time)
            order = np.lexsort((-offers, self.ranking))
            heard[order] |= (offers[order] > 0) & (_ranks(self.ranking) <= self._last[self.ranking])
        periods = np.where(of_all, of_all, self._common_periods(heard))
        return np.where(periods, periods, self._drift.seen)

    def _common_periods(self, counted: Mask) -> Indices:
        rankings = np.concatenate((self._heard, self.ranking[counted]))
        periods = np.concatenate((self._drift.periods, self._periods[counted]))
        common = np.full(self._count, 2)
        for period in np.unique(periods).tolist():
            having = rankings[periods == period]
            common[having] = self._capped(np.lcm(common[having], period))
        return common

    def rounds_in_order(self, chosen: Mask, time: int, period: int) -> int | None:
        """The last k up to which the chosen offers keep their order at `time + k period`; None for ever."""
        ranking, own_period = self.ranking[chosen], self._periods[chosen]
        lines = np.stack((self.at(time)[chosen], self.at(time + period)[chosen]))
        foreign = np.gcd(own_period, period) != own_period
        lines[:, foreign] = 0
        # The order halfway between k = 0 and k = 1 breaks ties as the drift does.
        middle = lines[0] + lines[1]
        order = np.lexsort((-middle, ranking))
        lines, positive = lines[:, order], middle[order] > 0
        clipped, rank = lines * positive, _ranks(ranking)
        start, first, last = np.arange(len(rank)) - rank, self._first[ranking], self._last[ranking]
        lowest_heard, above = clipped[:, start + last], (rank < last).nonzero()[0]
        gaps = [
            clipped[:, above] - clipped[:, (start + np.maximum(rank + 1, first))[above]],
            np.where(positive, lines, -lines)[:, rank <= last],
            (lowest_heard - lines)[:, rank > last],
        ]
        if foreign.any():
            ceilings, scale = self._ceilings(time, period)
            gaps.append(lowest_heard[:, foreign].astype(object) * scale - ceilings[:, chosen][:, foreign])
        return _rounds_not_negative(np.concatenate(gaps, axis=1))

    def _ceilings(self, time: int, period: int) -> tuple[Exact, int]:
        """A line above each offer at `time + k period`: its values at k = 0 and 1 over a denominator."""
        drift = self._drift
        pace, scale = drift.pace[time % 2].astype(object), math.lcm(*np.unique(drift.periods).tolist())
        # A slope strays from its average pace by less than one period's change.
        first = (self.at(time) + self._of_others(np.abs(pace))) * scale
        rise = self._of_others(pace * (scale // drift.periods.astype(object))) * period
        return np.stack((first, first + rise)), scale


def _rounds_not_negative(lines: Exact) -> int | None:
    """The last k up to which no line is negative, given their values at k = 0 and 1; None for ever."""
    if (lines < 0).any():
        return -1
    fall = lines[0] - lines[1]
    falling = fall > 0
    return int((lines[0][falling] // fall[falling]).min()) if falling.any() else None


def _ranks(ranking: Indices) -> Indices:
    """The place of each entry of a sorted array among its equals."""
    return np.arange(len(ranking)) - ranking.searchsorted(ranking)


def _places(values: NDArray[Any], ordered: Indices) -> Indices:
    """The place of each value in a sorted array; the array's length for one that is missing."""
    return np.where(np.isin(values, ordered), ordered.searchsorted(values), len(ordered))
