"""Proofs that damped min-sum repeats its decisions for ever, although its messages need not repeat.

Each finds a set of states that holds the present one, that p iterations map into itself, and on which
each of the next p decisions is constant. docs/proofs/damping.md proves both criteria. A failure
proves nothing. The states must be from t >= 1, so that no message changes its length any more.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from toolkit.minsum.messages import Messages, Slopes

State = Sequence[Slopes]
Signs = list[list[int]]


def _each(function: Callable[..., Any], *states: State) -> list[Slopes]:
    """`function` of the states, slope by slope."""
    return [tuple(map(function, *messages)) for messages in zip(*states, strict=True)]


def _flat(state: State) -> Iterator[Any]:
    return (slope for slopes in state for slope in slopes)


def box_rounds(now: Messages, period: int, bits: int) -> Iterator[bool]:
    """Grow a box around `now`, with corners on multiples of 2**-bits, until it is invariant.

    Yields after each round of `period` iterations whether the box proves that delta has this period
    from now on. Stops when it does, or when a decision varies within the box.
    """
    import flint

    grid = 2**bits

    def down(*slopes: Any) -> Any:
        return flint.fmpq(flint.fmpq(min(slopes) * grid).floor(), grid)

    def up(*slopes: Any) -> Any:
        return flint.fmpq(flint.fmpq(max(slopes) * grid).ceil(), grid)

    ahead, expected = now.holding(now.sent), []
    for _ in range(period):
        expected.append(ahead.signs())
        ahead.step()
    box = _each(down, now.sent), _each(up, now.sent)
    while True:
        low, high = map(now.holding, box)
        for signs in expected:
            if not _keeps(signs, low.signs(), high.signs()):
                return
            _step_box(low, high, any_damping=period == 1)
        grown = _each(down, box[0], low.sent), _each(up, box[1], high.sent)
        yield grown == box
        if grown == box:
            return
        box = grown


def _step_box(low: Messages, high: Messages, *, any_damping: bool) -> None:
    """Move the corners so that they bound one iteration from every state between them.

    With `any_damping` they bound the computed messages instead. A box that holds those is invariant
    under every damping and schedule, and is found in fewer rounds.
    """
    # Larger slopes make smaller replies, so each corner is fed by the other.
    if any_damping:
        rows = range(low.program.m)
        low.sent, high.sent = ([slopes for _, slopes in corner.replies(rows)] for corner in (high, low))
        return
    for stage in low.stages:
        least, greatest = high.replies(stage), low.replies(stage)
        low.receive(least)
        high.receive(greatest)


def _keeps(signs: Signs, at_low: Signs, at_high: Signs) -> bool:
    """Whether beliefs between the corners keep these signs.

    A corner may have the belief 0 where the present one is not: a damped slope that is off a face of
    the box never reaches that face.
    """
    return all(
        (sign < 0 or least >= 0) and (sign > 0 or greatest <= 0)
        for rows in zip(signs, at_low, at_high, strict=True)
        for sign, least, greatest in zip(*rows, strict=True)
    )


def stays_on_a_line(now: Messages) -> bool:
    """Whether every two iterations move `now` the same part of the way to one point, deciding alike."""
    import flint

    ahead, states = now.holding(now.sent), [now.sent]
    for _ in range(2):
        ahead.step()
        ahead.step()
        states.append(list(ahead.sent))
    moves = ((b - a, c - b) for a, b, c in zip(*map(_flat, states), strict=True))
    ratio = next((flint.fmpq(second) / first for first, second in moves if first), 0)
    if not 0 < ratio < 1:
        return False

    def toward_the_end(slope: Any, later: Any) -> _Segment:
        left = (slope - later) / (1 - ratio)
        return _Segment(slope - left, left)

    line = _each(toward_the_end, states[0], states[1])
    try:
        along = now.holding(line)
        for _ in range(2):
            along.signs()
            along.step()
    except _Varies:
        return False
    return along.sent == _each(lambda slope: _Segment(slope.end, ratio * slope.left), line)


class _Varies(Exception):
    """A comparison does not have one outcome along the whole segment."""


@dataclass(frozen=True, eq=False)
class _Segment:
    """The number ``end + theta * left`` for every theta in (0, 1] at once."""

    end: Any
    left: Any

    def __add__(self, other: Any) -> _Segment:
        if isinstance(other, _Segment):
            return _Segment(self.end + other.end, self.left + other.left)
        return _Segment(self.end + other, self.left)

    def __mul__(self, factor: Any) -> _Segment:
        return _Segment(self.end * factor, self.left * factor)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> _Segment:
        return self * -1

    def __sub__(self, other: Any) -> _Segment:
        return self + -other

    def __eq__(self, other: Any) -> bool:
        difference = self - other
        return bool(difference.end == 0 and difference.left == 0)

    def __gt__(self, other: Any) -> bool:
        difference = self - other
        near_the_end, at_the_start = difference.end or difference.left, difference.end + difference.left
        if (near_the_end > 0) != (at_the_start > 0):
            raise _Varies
        return bool(at_the_start > 0)

    def __lt__(self, other: Any) -> bool:
        return -self > -other
