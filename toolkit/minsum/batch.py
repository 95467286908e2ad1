"""Min-sum on one polytope under many weight vectors at once.

The slopes are those of `slopes.py`. Here every array has a last axis with one lane for each weight
vector, so an iteration is a handful of whole-array operations on narrow integers and nothing has
to be compiled. Weights too large for machine integers, as doubles are, go to `wide_batch.py`.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from toolkit.minsum.decision import require_iterations, takes_high
from toolkit.minsum.history import Trace
from toolkit.minsum.variant import STANDARD, Variant, checked
from toolkit.minsum.wide_batch import WideState
from toolkit.problem import Program
from toolkit.support.errors import OverBudget
from toolkit.support.weight_arrays import Lanes, integer_type, largest, spans, weight_lanes

_MAX_LANE_CELLS = 1_000_000
_MAX_TRACE_CELLS = 200_000_000


@dataclass(frozen=True, eq=False)
class Traces:
    """The traces of one polytope under many weight vectors.

    Attributes
    ----------
    program : Program
    low, high : arrays indexed by iteration, variable and weight vector
        The two ends of each delta.
    settled_at : array indexed by weight vector
        The first iteration whose messages equal those of two before, or 0 if there was none.
    """

    program: Program = field(repr=False)
    low: Lanes = field(repr=False)
    high: Lanes = field(repr=False)
    settled_at: NDArray[np.int64] = field(repr=False)

    @cached_property
    def estimates(self) -> Lanes:
        """The estimates, indexed like `low`."""
        even = np.arange(len(self.low))[:, None, None] % 2 == 0
        return np.where(even == takes_high(self.program, 0), self.high, self.low)

    def trace(self, k: int, program: Program) -> Trace:
        """The trace of weight vector k alone, where `program` carries those weights."""
        settled_at = int(self.settled_at[k]) or None
        rows = slice(settled_at + 1 if settled_at else None)
        return Trace(program, self.low[rows, :, k].copy(), self.high[rows, :, k].copy(), settled_at)


def run_batch(
    program: Program, weights: ArrayLike, t: int, *, variant: Variant = STANDARD, as_printed: bool = False
) -> tuple[Lanes, Lanes]:
    """The ends of every delta after exactly `t` iterations, for many weight vectors.

    Parameters
    ----------
    program : Program
        Gives A, b and X. Its own weights are not used.
    weights : numbers, one row for each instance
        Read exactly, as by `Program`. Small integers are by far the fastest.
    t : int
        All `t` iterations are made, whether or not the messages settle.
    variant : Variant
        Only its rule for step 3(a) may differ from the paper's.
    as_printed : bool
        Short for a variant in which step 3(a) leaves out the variable's own term.

    Returns
    -------
    low, high : arrays shaped like `weights`
        The two ends of each delta, in the program's own variables.

    Examples
    --------
    >>> from toolkit import example
    >>> low, high = run_batch(example("tie"), [[1, 1], [2, 1]], 4)
    >>> low.tolist(), high.tolist()
    ([[0, 0], [1, 0]], [[1, 1], [1, 0]])
    """
    require_iterations(t)
    variant = _checked(variant, program).printed(as_printed)
    layout, (w, _) = _Layout(program), weight_lanes(weights, program.n)
    ends = np.empty((2, *w.shape), dtype=layout.value_type)
    for span in spans(w.shape[1], layout.cells):
        state = _start(program, layout, w[:, span])
        for _ in range(t):
            state.step()
        ends[:, :, span] = state.delta(variant)
    return ends[0].T, ends[1].T


def trace_batch(
    program: Program,
    weights: ArrayLike,
    *,
    variant: Variant = STANDARD,
    as_printed: bool = False,
    max_iterations: int = 1000,
) -> Traces:
    """Record delta for each row of `weights` until all have settled, or until `max_iterations`.

    Parameters
    ----------
    program, weights, variant, as_printed
        As for `run_batch`.
    max_iterations : int
        A batch never jumps, so a lane with a near tie may be left unsettled.

    Returns
    -------
    Traces

    Examples
    --------
    >>> from toolkit import example
    >>> trace_batch(example("four-cycle"), [[3, 3, 3, 2], [9, 1, 9, 1]]).settled_at.tolist()
    [13, 5]
    """
    require_iterations(max_iterations)
    variant = _checked(variant, program).printed(as_printed)
    layout, (w, _) = _Layout(program), weight_lanes(weights, program.n)
    _require_room(layout.cells * w.shape[1])
    state, settled_at = _start(program, layout, w), np.zeros(w.shape[1], dtype=np.int64)
    ends = [state.delta(variant)]
    for t in range(1, max_iterations + 1):
        _require_room(t * w.size)
        state.step()
        ends.append(state.delta(variant))
        if t >= 2:
            settled_at[state.repeats() & (settled_at == 0)] = t
            if settled_at.all():
                break
    low, high = np.stack(ends, axis=1, dtype=layout.value_type)
    return Traces(program, low, high, settled_at)


def _checked(variant: Variant, program: Program) -> Variant:
    checked(variant, program).require_standard_messages("a batch")
    return variant


def _start(program: Program, layout: "_Layout", w: Lanes) -> "_State | WideState":
    w = np.maximum(w, -1)
    top = largest(w)
    kind = integer_type((len(layout.heard) + 2) * (top + 1))
    return WideState(program, w) if kind.kind == "O" else _State(layout, w.astype(kind), top)


def _require_room(cells: int) -> None:
    if cells > _MAX_TRACE_CELLS:
        raise OverBudget(f"the batch needs {cells:,} cells; the limit is {_MAX_TRACE_CELLS:,}")


class _Layout:
    """Where each slope lives. A unit is one slope of one belief, and a slot one slope of one edge.

    Tables are padded with index -1, at which the arrays that they index hold zeros. A zero changes
    neither a sum nor a ranking of positive offers.
    """

    def __init__(self, program: Program) -> None:
        X = program.X
        self.covering, self.value_type = program.kind == "covering", integer_type(max(X))
        self.X = np.array(X, dtype=self.value_type)[:, None]
        # Integral values meet b exactly when they meet its floor; a row that the box satisfies sends zeros.
        bounded = zip(program.rows, map(math.floor, program.packing.b), strict=True)
        rows = [(row, b) for row, b in bounded if b < sum(X[v] for v in row)]
        self.cells = max(X) * (program.n + sum(X[v] for row, _ in rows for v in row)) + 1
        if self.cells > _MAX_LANE_CELLS:
            raise OverBudget(f"an instance of {self.cells:,} cells is too large to run in a batch")
        first = np.cumsum([0, *X]).tolist()
        units = [list(range(first[v], first[v + 1])) for v in range(program.n)]
        pairs, others = [], []
        for row, b in rows:
            if b == 1 and len(row) == 2 and X[row[0]] == X[row[1]] == 1:
                pairs.append([first[v] for v in row])
            else:
                others.append(([units[v] for v in row], b))
        unit = [u for u, _ in pairs] + [v for _, v in pairs]
        self.pairs = len(pairs)
        unit += self._place(others, len(unit))
        heard: list[list[int]] = [[] for _ in range(first[-1])]
        for slot, u in enumerate(unit):
            heard[u].append(slot)
        self.unit, self.heard, self.units = np.array(unit, dtype=np.intp), _padded(heard), _padded(units)
        self.variable, self.binary = np.repeat(np.arange(program.n), X), set(X) == {1}

    def _place(self, rows: list[tuple[list[list[int]], int]], start: int) -> list[int]:
        """Lay out the rows that are not pairs in the slots from `start`; the units of those slots."""
        unit: list[int] = []
        rank: list[int] = []
        members, own, row_of = [], [], []
        for j, (edges, b) in enumerate(rows):
            row_start = start + len(unit)
            for edge in edges:
                own += [list(range(start + len(unit), start + len(unit) + len(edge)))] * len(edge)
                rank += range(b - 1, b - 1 - len(edge), -1)
                row_of += [j] * len(edge)
                unit += edge
            members.append(list(range(row_start, start + len(unit))))
        self.members, self.own, self.row_of = _padded(members), _padded(own), np.array(row_of, dtype=np.intp)
        ranks = np.array(rank, dtype=np.intp)
        self.impossible = start + np.flatnonzero(ranks < 0)
        self.window = np.maximum(ranks, 0) + np.arange(len(self.own) + 1)[:, None]
        self.depth = int(self.window.max(initial=0)) + 1
        return unit

    def delta(self, slopes: Lanes) -> Lanes:
        """The numbers of positive, and of non-negative, slopes of each belief, as ends of delta."""
        marked = np.zeros((2, len(slopes) + 1, slopes.shape[1]), dtype=np.int8)
        marked[0, :-1], marked[1, :-1] = slopes > 0, slopes >= 0
        ends = marked[:, :-1] if self.binary else marked[:, self.units].sum(axis=1, dtype=self.value_type)
        return self.X - ends[::-1] if self.covering else ends


def _padded(lists: list[list[int]]) -> NDArray[np.intp]:
    """The lists as the columns of a table."""
    height = max(map(len, lists), default=0)
    filled = [entries + [-1] * (height - len(entries)) for entries in lists]
    return np.array(filled, dtype=np.intp).reshape(len(lists), height).T.copy()


class _State:
    def __init__(self, layout: _Layout, w: Lanes, top: int) -> None:
        self._layout, self._top, self._type = layout, top, w.dtype
        self._w = self._belief = w[layout.variable]
        self._earlier: list[Lanes] = []
        # numpy compares with an array several times faster than with a scalar.
        self._sent = self._zeros = np.zeros((len(layout.unit) + 1, w.shape[1]), dtype=self._type)

    def delta(self, variant: Variant) -> Lanes:
        return self._layout.delta(self._belief - self._w if variant.as_printed else self._belief)

    def repeats(self) -> NDArray[np.bool_]:
        return np.all(self._sent == self._earlier[0], axis=0)

    def step(self) -> None:
        layout, pairs = self._layout, self._layout.pairs
        self._earlier = [*self._earlier[-1:], self._sent]
        # Offers are negated, as the replies are, so the best is the least.
        offers, sent = np.empty_like(self._sent), np.empty_like(self._sent)
        np.subtract(self._sent[:-1], self._belief.take(layout.unit, axis=0), out=offers[:-1])
        offers[-1] = sent[-1] = 0
        np.minimum(offers, self._zeros, out=offers)
        sent[:pairs], sent[pairs : 2 * pairs] = offers[pairs : 2 * pairs], offers[:pairs]
        if len(layout.row_of):
            sent[2 * pairs : -1] = self._replies(offers)
            sent[layout.impossible] = -self._top - 1
        self._sent = sent
        self._belief = self._w + sent.take(layout.heard, axis=0).sum(axis=0, dtype=self._type)

    def _replies(self, offers: Lanes) -> Lanes:
        """At k a variable hears the (b - k + 1)-th best of the others' offers."""
        layout = self._layout
        best = np.zeros((layout.depth, layout.members.shape[1], offers.shape[1]), dtype=self._type)
        for offer in offers.take(layout.members, axis=0):
            # One step of insertion sort.
            np.minimum(best[1:], np.maximum(best[:-1], offer), out=best[1:])
            np.minimum(best[0], offer, out=best[0])
        window = best[layout.window, layout.row_of]
        for offer in offers.take(layout.own, axis=0):
            # Strike an offer from a ranking: it is clamped to one of two neighbours, and the other stays.
            ahead, behind = window[:-1], window[1:]
            window = ahead + behind - np.minimum(np.maximum(offer, ahead), behind)
        return window[0]
