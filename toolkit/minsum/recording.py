"""A trace in the making, which keeps only the iterations at which some delta changes."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.minsum import widths
from toolkit.minsum.history import Trace
from toolkit.minsum.slopes import Ends
from toolkit.problem import Program
from toolkit.support.errors import OverBudget

_MAX_BYTES = 400_000_000


class Recording:
    """For each parity, the iterations whose delta is not that of two before, and those deltas."""

    def __init__(self, program: Program) -> None:
        self._program, self._type = program, np.min_scalar_type(-max(program.X) - 1)
        self._most_rows = _MAX_BYTES // (2 * program.n * self._type.itemsize) + 1
        self._times: tuple[list[int], list[int]] = ([], [])
        self._rows: tuple[list[NDArray[Any]], list[NDArray[Any]]] = ([], [])

    def add(self, t: int, ends: Ends) -> None:
        """Note delta at t. An iteration that is never added has the delta of two before."""
        rows, row = self._rows[t % 2], np.array(ends, dtype=self._type)
        if not rows or not widths.equal(row, rows[-1]):
            self._require_room(len(self._rows[0]) + len(self._rows[1]) + 1, t)
            self._times[t % 2].append(t)
            rows.append(row)

    def trace(self, last: int, *, settled: bool, every_row: bool) -> Trace:
        """The trace up to `last`, with a row for every iteration if that is asked for and fits."""
        times = range(last + 1) if every_row and last < self._most_rows else self._sparse_times(last)
        self._require_room(len(times), last)
        ends = np.empty((len(times), 2, self._program.n), dtype=self._type)
        for changes, rows in zip(self._times, self._rows, strict=True):
            places = [bisect_left(times, t) for t in changes]
            for row, (first, following) in zip(rows, pairwise([*places, len(times)]), strict=True):
                ends[first:following:2] = row
        return Trace(self._program, ends[:, 0], ends[:, 1], last if settled else None, times)

    def _sparse_times(self, last: int) -> Sequence[int]:
        """Each change and the end, with the two iterations before; and what keeps the parities in turn."""
        marks = (*self._times[0], *self._times[1], last)
        times: list[int] = []
        for t in sorted({max(mark - ago, 0) for mark in marks for ago in (0, 1, 2)}):
            if t % 2 != len(times) % 2:
                times.append(t - 1)
            times.append(t)
        return tuple(times)

    def _require_room(self, rows: int, t: int) -> None:
        if rows > self._most_rows:
            room = f"{_MAX_BYTES // 10**6} MB"
            raise OverBudget(f"a trace of {self._program.n:,} variables outgrows {room} at iteration {t:,}")
