"""Sparse linear algebra over the integers.

Pivots on entries of 1 or -1 keep every number an integer, and on the bases of graph problems they
finish almost the whole job. What is left falls into independent blocks, which FLINT solves densely.
"""

import heapq
import math
import random
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

import flint

from toolkit.support.errors import OverBudget

Row = dict[int, int]

# A dense solve of this many entries takes minutes.
_MAX_BLOCK_CELLS = 16_000_000
# A pivot that updates more entries than this is left to the dense solver.
_MAX_FILL = 400
# Its draws change how long `undetermined` takes, never its answer.
_random = random.Random(0)


class Factored:
    """A matrix after elimination, which destroys `rows`. Solutions are numerators and their denominator."""

    def __init__(self, rows: list[Row]) -> None:
        self._rows = rows
        # Each pivot's row, column and entry; each subtraction's target row, factor and pivot row.
        self._pivots: list[tuple[int, int, int]] = []
        self._steps: list[tuple[int, int, int]] = []
        left = [i for i in self._eliminate() if rows[i]]
        self._blocks = [(*block, _dense(rows, *block)) for block in components(rows, left)]

    @property
    def rank(self) -> int:
        """The number of independent rows."""
        return len(self._pivots) + sum(matrix.rank() for _, _, matrix in self._blocks)

    def solve(self, rhs: Sequence[int]) -> tuple[Row, int]:
        """The solution, by column, of a square system. Raises ZeroDivisionError if it is singular."""
        rhs = list(rhs)
        for target, factor, i in self._steps:
            rhs[target] -= factor * rhs[i]
        x, scale = self._solve_blocks(
            [(matrix, [rhs[i] for i in members], columns) for members, columns, matrix in self._blocks]
        )
        self._substitute(x, [k * scale for k in rhs])
        return x, scale

    def solve_transposed(self, rhs: Sequence[int]) -> tuple[list[int], int]:
        """The multipliers with which the rows add up to ``rhs[c]`` in each of their columns c."""
        rhs, y = list(rhs), [0] * len(self._rows)
        for i, c, sign in self._pivots:
            y[i] = share = sign * rhs[c]
            for k, a in self._rows[i].items():
                rhs[k] -= a * share
        solved, scale = self._solve_blocks(
            [(block.transpose(), [rhs[c] for c in columns], rows) for rows, columns, block in self._blocks]
        )
        y = [solved.get(i, share * scale) for i, share in enumerate(y)]
        for target, factor, i in reversed(self._steps):
            y[i] -= factor * y[target]
        return y, scale

    def null_vector(self, x: Row) -> Row:
        """A solution of ``rows x = 0`` that keeps the free entries of `x`, each block's up to a factor."""
        x = dict(x)
        for _, columns, matrix in self._blocks:
            echelon, scale, rank = matrix.rref()
            leading = leading_columns(echelon, rank)
            for k in leading:
                x[columns[k]] = 0
            rest = echelon * flint.fmpz_mat(len(columns), 1, [x[c] for c in columns])
            x.update({c: x[c] * int(scale) for c in columns})
            x.update({columns[k]: -int(rest[r, 0]) for r, k in enumerate(leading)})
        self._substitute(x, [0] * len(self._rows))
        return x

    def _solve_blocks(self, systems: list[tuple[flint.fmpz_mat, list[int], list[int]]]) -> tuple[Row, int]:
        if len(self._pivots) + sum(len(rhs) for _, rhs, _ in systems) != len(self._rows):
            raise ZeroDivisionError("singular system")
        solved = []
        for matrix, rhs, unknowns in systems:
            if len(rhs) != len(unknowns):
                raise ZeroDivisionError("singular system")
            numerators, denominator = matrix.solve(flint.fmpz_mat(len(rhs), 1, rhs)).numer_denom()
            solved.append((unknowns, numerators.entries(), int(denominator)))
        scale = math.lcm(*(denominator for _, _, denominator in solved))
        return {
            c: int(k) * (scale // d)
            for unknowns, values, d in solved
            for c, k in zip(unknowns, values, strict=True)
        }, scale

    def _substitute(self, x: Row, rhs: list[int]) -> None:
        for i, c, sign in reversed(self._pivots):
            total = rhs[i]
            for k, a in self._rows[i].items():
                total -= a * x[k]
            x[c] = sign * total

    def _eliminate(self) -> list[int]:
        """Pivot cheapest first, and return the rows that remain."""
        rows, users = self._rows, defaultdict[int, set[int]](set)
        for i, row in enumerate(rows):
            for c in row:
                users[c].add(i)
        left = set(range(len(rows)))
        queue = [(len(row), i) for i, row in enumerate(rows)]
        heapq.heapify(queue)
        while queue:
            length, i = heapq.heappop(queue)
            row = rows[i]
            if i not in left or length != len(row):
                continue
            height = c = 0
            for k, a in row.items():
                if (a == 1 or a == -1) and (not height or len(users[k]) < height):
                    height, c = len(users[k]), k
            if not height or (height - 1) * (length - 1) > _MAX_FILL:
                continue
            left.remove(i)
            for k in row:
                users[k].remove(i)
            sign = row.pop(c)
            self._pivots.append((i, c, sign))
            for other in users.pop(c):
                target = rows[other]
                factor = sign * target.pop(c)
                self._steps.append((other, factor, i))
                for k, a in row.items():
                    if entry := target.get(k, 0) - factor * a:
                        target[k] = entry
                        users[k].add(other)
                    else:
                        del target[k]
                        users[k].remove(other)
                heapq.heappush(queue, (len(target), other))
        return sorted(left)


def undetermined(rows: Sequence[Iterable[int]], columns: Collection[int]) -> set[int]:
    """The columns that are not zero in every solution, when each row's columns must sum to zero.

    A basis of the solutions can be quadratic in size, so one random solution names the candidates.
    The other columns are all forced to zero exactly when deleting them lowers the rank by their number.
    """

    def factored(kept: Collection[int]) -> Factored:
        return Factored([{c: 1 for c in row if c in kept} for row in rows])

    whole, found = factored(columns), set[int]()
    nullity = len(columns) - whole.rank
    if not nullity:
        return found
    while True:
        x = whole.null_vector({c: _random.getrandbits(30) for c in columns})
        found.update(c for c, value in x.items() if value)
        if len(found) == len(columns) or len(found) - factored(found).rank == nullity:
            return found


def leading_columns(echelon: flint.fmpz_mat | flint.nmod_mat, rank: int) -> list[int]:
    """Where each non-zero row of a matrix in echelon form begins."""
    columns = iter(range(echelon.ncols()))
    return [next(k for k in columns if echelon[r, k]) for r in range(rank)]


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


def _dense(rows: list[Row], members: list[int], columns: list[int]) -> flint.fmpz_mat:
    if len(members) * len(columns) > _MAX_BLOCK_CELLS:
        raise OverBudget(f"the exact LP needs a dense {len(members):,} x {len(columns):,} system")
    place = {c: k for k, c in enumerate(columns)}
    matrix = flint.fmpz_mat(len(members), len(columns))
    for r, i in enumerate(members):
        for c, a in rows[i].items():
            matrix[r, place[c]] = a
    return matrix
