"""The values that b, X and w may take in a space: ``"1..3"``, ``"1/2,1,2"``, a number, or several."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import groupby
from typing import Any

from toolkit.formats.messages import located, quoted
from toolkit.support.errors import InputError
from toolkit.support.rationals import rational

MAX_VALUES = 10_000
_MISTYPED_RANGE = re.compile(r"\s*(-?\d{1,20})\s*(?:[-–:]|to|\.\.\.|…)\s*(-?\d{1,20})\s*")


def rationals(name: str, given: Any, least: int | None = None) -> tuple[Fraction, ...]:
    """The distinct values, simplest first: integers before fractions, then by size, then positive first."""
    if isinstance(given, str):
        given = given.split(",")
    found: set[Fraction] = set()
    with located(name):
        for item in given if isinstance(given, Iterable) else [given]:
            for value in _expanded(item):
                found.add(value)
                if len(found) > MAX_VALUES:
                    raise InputError(f"more than the limit of {MAX_VALUES:,} values")
        if not found:
            raise InputError("no value is given")
        if least is not None and min(found) < least:
            raise InputError(f"{min(found)} is less than {least}")
    return tuple(sorted(found, key=lambda value: (value.denominator, magnitude(value))))


def integers(name: str, given: Any, least: int | None = None, most: int | None = None) -> tuple[int, ...]:
    """Like `rationals`, for values that must be whole."""
    found = rationals(name, given, least)
    if found[-1].denominator != 1:
        raise InputError(f"{name}: {found[-1]} is not an integer")
    if most is not None and max(found) > most:
        raise InputError(f"{name}: {max(found)} is past the limit of {most:,}")
    return tuple(map(int, found))


def count(name: str, given: Any, least: int, most: int | None = None) -> int:
    """One integer within limits."""
    first, *others = integers(name, given, least, most)
    if others:
        raise InputError(f"{name}: give one number")
    return first


def magnitude(value: Any) -> Any:
    """Ranks numbers, or an array of them, in the order 0, 1, -1, 2, -2, ..."""
    return 2 * abs(value) - (value > 0)


def text(values: Sequence[Any]) -> str:
    """The values as they can be typed back.

    >>> text(rationals("b", "5, 1..3, 1/2"))
    '1/2,1..3,5'
    """
    parts = []
    for _, pairs in groupby(enumerate(sorted(values)), key=lambda pair: pair[1] - pair[0]):
        run = [value for _, value in pairs]
        parts += [f"{run[0]}..{run[-1]}"] if len(run) > 1 and run[0] % 1 == 0 else list(map(str, run))
    return ",".join(parts)


def _expanded(item: Any) -> Iterable[Fraction]:
    if isinstance(item, str) and (meant := _MISTYPED_RANGE.fullmatch(item)):
        raise InputError(f"{quoted(item)} is not a range; did you mean {meant[1]}..{meant[2]}?")
    if not isinstance(item, str) or ".." not in item:
        return [rational(item)]
    low, high = map(rational, item.split("..", 1))
    if low.denominator != 1 or high.denominator != 1 or low > high or "..." in item:
        raise InputError(f"{quoted(item)} is not a range A..B of integers with A <= B")
    return map(Fraction, range(int(low), int(high) + 1))
