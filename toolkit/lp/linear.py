"""Sparse linear algebra over the integers.

Pivots on entries of 1 or -1 keep every number an integer, and on the bases of graph problems they
finish almost the whole job. What is left falls into independent blocks, which FLINT solves densely.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import flint

from toolkit.errors import OverBudget

Row = dict[int, int]

_MAX_BLOCK_CELLS = 25_000_000
# A pivot that updates more entries than this is left to the dense solver.
_MAX_FILL = 400


def solve(rows: list[Row], rhs: Sequence[int]) -> tuple[Row, int]:
    """Solve a square system, destroying `rows`: the numerators by column, and their denominator.

    Raises ZeroDivisionError if the system is singular.
    """
    rhs = list(rhs)
    pivots, blocks = _eliminate(rows, rhs)
    solved = []
    for members, columns in blocks:
        if len(members) != len(columns):
            raise ZeroDivisionError("singular system")
        column = flint.fmpz_mat(len(members), 1, [rhs[i] for i in members])
        numerators, denominator = _dense(rows, members, columns).solve(column).numer_denom()
        solved.append((columns, numerators.entries(), int(denominator)))
    scale = math.lcm(*(denominator for _, _, denominator in solved))
    x = {
        c: int(k) * (scale // d)
        for columns, values, d in solved
        for c, k in zip(columns, values, strict=True)
    }
    for i, c, sign in reversed(pivots):
        x[c] = sign * (rhs[i] * scale - sum([a * x[k] for k, a in rows[i].items()]))
    return x, scale


def undetermined(rows: list[Row], columns: Iterable[int]) -> set[int]:
    """The columns that are not zero in every solution of ``rows x = 0``. Destroys `rows`."""
    pivots, blocks = _eliminate(rows, [0] * len(rows))
    # Each column as a combination of the null space's parameters.
    x: dict[int, Row] = {c: {c: 1} for c in columns}
    for members, block in blocks:
        basis, dimension = _dense(rows, members, block).nullspace()
        for i, c in enumerate(block):
            x[c] = {block[k]: int(basis[i, k]) for k in range(dimension) if basis[i, k]}
    for i, c, sign in reversed(pivots):
        total: Row = defaultdict(int)
        for k, a in rows[i].items():
            for parameter, share in x[k].items():
                total[parameter] -= sign * a * share
        x[c] = {parameter: share for parameter, share in total.items() if share}
    return {c for c, combination in x.items() if combination}


def components(
    rows: Sequence[Iterable[int]], members: Iterable[int]
) -> Iterator[tuple[list[int], list[int]]]:
    """Split the rows numbered in `members` into groups that share no column: (rows, columns) each."""
    members, users = list(members), defaultdict(list)
    for i in members:
        for c in rows[i]:
            users[c].append(i)
    seen: set[int] = set()
    for first in members:
        if first in seen:
            continue
        seen.add(first)
        group, columns = [first], []
        for i in group:
            for c in rows[i]:
                if c in users:
                    columns.append(c)
                    fresh = [k for k in users.pop(c) if k not in seen]
                    seen.update(fresh)
                    group += fresh
        yield group, columns


def _eliminate(
    rows: list[Row], rhs: list[int]
) -> tuple[list[tuple[int, int, int]], list[tuple[list[int], list[int]]]]:
    """Pivot cheapest first: the (row, column, entry) of each pivot, and the blocks that remain."""
    users: dict[int, set[int]] = defaultdict(set)
    for i, row in enumerate(rows):
        for c in row:
            users[c].add(i)
    pivots, left = [], set(range(len(rows)))
    queue = [(len(row), i) for i, row in enumerate(rows)]
    heapq.heapify(queue)
    while queue:
        length, i = heapq.heappop(queue)
        row = rows[i]
        if i not in left or length != len(row):
            continue
        height, c = min([(len(users[c]), c) for c, a in row.items() if a == 1 or a == -1], default=(0, 0))
        if not height or (height - 1) * (length - 1) > _MAX_FILL:
            continue
        left.remove(i)
        for k in row:
            users[k].remove(i)
        sign = row.pop(c)
        pivots.append((i, c, sign))
        for other in users.pop(c):
            target = rows[other]
            factor = sign * target.pop(c)
            rhs[other] -= factor * rhs[i]
            for k, a in row.items():
                if entry := target.get(k, 0) - factor * a:
                    target[k] = entry
                    users[k].add(other)
                else:
                    del target[k]
                    users[k].remove(other)
            heapq.heappush(queue, (len(target), other))
    return pivots, list(components(rows, sorted(left)))


def _dense(rows: list[Row], members: list[int], columns: list[int]) -> flint.fmpz_mat:
    if len(members) * len(columns) > _MAX_BLOCK_CELLS:
        raise OverBudget(f"the exact LP needs a dense {len(members):,} x {len(columns):,} system")
    place = {c: k for k, c in enumerate(columns)}
    matrix = flint.fmpz_mat(len(members), len(columns))
    for r, i in enumerate(members):
        for c, a in rows[i].items():
            matrix[r, place[c]] = a
    return matrix
