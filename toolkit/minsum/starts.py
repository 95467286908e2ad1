"""The messages that rows send before the first iteration, written as slopes.

A slope is m(k) - m(k - 1), in the program's own variables. The packing form of a covering has the
same slopes in the opposite order.
"""

import random
from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any

from toolkit.problem import Program
from toolkit.support.errors import InputError
from toolkit.support.phrases import counted
from toolkit.support.rationals import rational

#: For each row and each of its variables, the slopes at 1..X; or one slope that stands for them all.
Start = tuple[tuple[tuple[Fraction, ...], ...], ...]
#: The slopes of each edge in a program's packing form, with edges numbered row by row.
EdgeSlopes = list[tuple[Fraction, ...]]

# A random slope is a whole number of hundredths of the largest weight.
_GRID = 100


def is_list(value: object) -> bool:
    """Whether `value` is an ordered collection, and not text."""
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | set | frozenset)


def read_start(given: Any) -> Start:
    """A start from nested lists of numbers."""
    if not is_list(given):
        raise InputError(f"start must be 'zero', 'random' or a list for each row, not {str(given)[:40]!r}")
    rows = []
    for j, row in enumerate(given):
        if not is_list(row):
            raise InputError(f"start, row {j}: expected a list with an entry for each variable of the row")
        try:
            rows.append(tuple(tuple(map(rational, entry if is_list(entry) else [entry])) for entry in row))
        except InputError as error:
            raise InputError(f"start, row {j}: {error}") from None
    return tuple(rows)


def written(start: Start) -> list[list[Any]]:
    """Nested lists that `read_start` reads back, fit for JSON."""

    def entry(slopes: tuple[Fraction, ...]) -> Any:
        numbers = [int(slope) if slope.denominator == 1 else str(slope) for slope in slopes]
        return numbers[0] if len(numbers) == 1 else numbers

    return [[entry(slopes) for slopes in row] for row in start]


def require_shape(start: Start, program: Program) -> None:
    """Refuse a start that does not have a message for each edge of `program`."""
    if len(start) != program.m:
        raise InputError(f"the start has {counted(len(start), 'row')}, and the program has {program.m:,}")
    for j, (messages, row) in enumerate(zip(start, program.rows, strict=True)):
        if len(messages) != len(row):
            raise InputError(
                f"start, row {j}: {counted(len(messages), 'message')} for {counted(len(row), 'variable')}"
            )
        for slopes, v in zip(messages, row, strict=True):
            if len(slopes) not in (1, program.X[v]):
                raise InputError(
                    f"start, row {j}: {counted(len(slopes), 'slope')} for {program.name(v)}, "
                    f"which has X = {program.X[v]}"
                )


def require_concave(start: Start, program: Program) -> None:
    """Refuse a message whose slopes are out of order: delta need not be an interval then."""
    shape, wrong_way = ("concave", "rise") if program.kind == "packing" else ("convex", "fall")
    for j, (messages, row) in enumerate(zip(start, program.rows, strict=True)):
        for slopes, v in zip(messages, row, strict=True):
            for before, after in pairwise(slopes):
                if program.sense * (after - before) > 0:
                    raise InputError(
                        f"start, row {j}: the message to {program.name(v)} is not {shape}, as its slopes "
                        f"{wrong_way} from {before} to {after}; only toolkit.minsum.tables runs such a start"
                    )


def given_slopes(start: Start, program: Program) -> EdgeSlopes:
    """A start of the right shape, with every slope written out."""
    found = []
    for messages, row in zip(start, program.rows, strict=True):
        for slopes, v in zip(messages, row, strict=True):
            full = slopes * program.X[v] if len(slopes) == 1 else slopes
            found.append(full if program.kind == "packing" else full[::-1])
    return found


def random_slopes(seed: int, program: Program) -> EdgeSlopes:
    """Concave messages with slopes from minus the largest absolute weight (or -1) to 0."""
    rng, step = random.Random(seed), (max(map(abs, program.w)) or Fraction(1)) / _GRID
    # Only random() is promised to give the same numbers in every version of Python.
    return [
        tuple(-step * k for k in sorted(int(rng.random() * (_GRID + 1)) for _ in range(program.X[v])))
        for v in program.graph.edge_variable.tolist()
    ]
