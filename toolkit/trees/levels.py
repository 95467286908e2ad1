"""The tree DP for all subtrees of one height at once, in arrays. This is what reaches deep trees.

Level i holds, for each edge, the table of the subtree of height 2i - 1 under the edge's constraint.
Level 0 stands for no constraint. Values grow exponentially with the height, but differences within a
table do not, so a table is kept less its entry for 0. Each level is a function of the one before: once
it equals the level two before it, the two alternate for ever, and every height is solved.

A constraint is a knapsack, as in `subtrees`; no table is assumed concave. Its tables for all its edges
come from the best scores of the prefixes and of the suffixes of its variables. Nothing here is shared
with `toolkit.minsum`. In a long wait the same rule runs in `compiled_level`.
"""

import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import Indices
from toolkit.problem import Program
from toolkit.support import progress
from toolkit.trees.subtrees import Table, capacity, too_much

Scores = NDArray[Any]

#: One level in so many is kept. The others are made again when they are read.
_STRIDE = 32
#: The most entries that the knapsacks of one level may hold.
_MAX_ENTRIES = 10_000_000
# A step is about a microsecond: a call of numpy, or so many operations on machine or Python integers.
_MACHINE_SPEED, _PYTHON_SPEED = 300, 30
_BITS_PER_OPERATION = 400
#: The steps of waiting after which the compiler is worth loading, and the most bits that its scores have.
_PATIENCE, _COMPILED_BITS = 1_500_000, 122
_COMPILED_CALL, _COMPILED_SPEED = 40, 600


class _Alike(NamedTuple):
    """Rows with one `room` and about one width. Each lists its edges, padded with an edge that is none."""

    room: int
    edges: Indices


class _Level(NamedTuple):
    """Entry k of each edge's table is ``at_zero + differences[k - 1]``; `at_zero` may be left unknown.

    In a level that is `in_pairs`, each difference is a pair of machine words.
    """

    differences: Scores
    at_zero: Scores | None

    @property
    def in_pairs(self) -> bool:
        return self.differences.ndim == 3

    def equals(self, other: "_Level") -> bool:
        if self.at_zero is not None and not (self.at_zero == other.at_zero).all():
            return False
        return np.array_equal(self.differences, other.differences)


class _Siblings:
    """Sums over the other edges at the same vertex, given each edge's `vertex`."""

    def __init__(self, vertex: Indices) -> None:
        self._order = np.argsort(vertex, kind="stable")
        self._first = np.unique(vertex[self._order], return_index=True)[1]
        self._group = np.unique(vertex, return_inverse=True)[1]

    def sums(self, values: Scores) -> Scores:
        return np.add.reduceat(values[..., self._order], self._first, axis=-1)[..., self._group] - values


class Recurrence:
    """The rule that makes a level from the one before."""

    def __init__(self, program: Program) -> None:
        self.program, graph = program, program.graph
        full = graph.row_sums(program.X).tolist()
        self._rooms = np.array([min(capacity(program, j), full[j]) for j in range(graph.m)], dtype=np.int64)
        self._bounds = np.array(program.X)[graph.edge_variable]
        #: The greatest value that each edge's constraint allows its variable.
        self.reach = np.minimum(self._bounds, self._rooms[graph.edge_row])
        self._most = int(self.reach.max(initial=1))
        # No child adds more than w for a unit of room, which bounds every knapsack and so every difference.
        terms = self._most + (int(graph.degrees.max(initial=0)) + 2) * int(self._rooms.max(initial=0))
        self._bits = (max(map(abs, program.scaled_w[0])) * terms).bit_length()
        self._type = np.int64 if self._bits < 63 else object

    @cached_property
    def _alike(self) -> list[_Alike]:
        graph, groups = self.program.graph, dict[tuple[int, int], list[int]]()
        widths = np.diff(graph.row_start)
        for j, (room, width) in enumerate(zip(self._rooms.tolist(), widths.tolist(), strict=True)):
            if width:
                groups.setdefault((room, width.bit_length()), []).append(j)
        alike = []
        for (room, _), rows in groups.items():
            places = np.arange(widths[rows].max())
            edges = np.where(places < widths[rows, None], graph.row_start[rows, None] + places, graph.edges)
            alike.append(_Alike(room, edges))
        return alike

    @cached_property
    def _effort(self) -> tuple[int, int, int]:
        """The entries that a level holds, its calls of numpy, and their operations."""
        entries = self._most * self.program.graph.edges
        calls, operations = 15, 8 * entries
        for room, edges in self._alike:
            values = min(self._most, room)
            entries += 2 * (room + 1) * edges.size
            calls += 10 + 8 * room + 6 * values
            operations += 6 * (room + 1) * values * edges.size
        return entries, calls, operations

    @cached_property
    def cost(self) -> int | None:
        """About how many steps a level takes; None if it would take too much memory."""
        entries, calls, operations = self._effort
        if entries > _MAX_ENTRIES:
            return None
        if self._type is object:
            return calls + python_steps(operations, self._bits)
        return calls + operations // _MACHINE_SPEED

    @cached_property
    def compiled_cost(self) -> int:
        """The same for a compiled level."""
        return _COMPILED_CALL + self._effort[2] // _COMPILED_SPEED

    @cached_property
    def compiled_from(self) -> float:
        """The first level of differences whose successor is made by compiled code."""
        if self.cost is None or self._bits > _COMPILED_BITS or self.cost < 3 * self.compiled_cost:
            return math.inf
        return 1 + _PATIENCE // self.cost

    def price(self, levels: int) -> int | None:
        """The steps for so many levels of differences, unless they repeat sooner."""
        plain = int(min(levels, self.compiled_from))
        return None if self.cost is None else plain * self.cost + (levels - plain) * self.compiled_cost

    def compiled_after(self, level: _Level) -> _Level:
        """The level of differences after one that is not level 0."""
        from toolkit.trees.compiled_level import as_pairs, next_level

        differences = level.differences if level.in_pairs else as_pairs(level.differences)
        return _Level(next_level(differences, *self._compiled_constants), None)

    @cached_property
    def _compiled_constants(self) -> tuple[Scores, Indices, Indices, Indices, Indices]:
        from toolkit.trees.compiled_level import as_pairs

        graph, (own, *_, allowed) = self.program.graph, self._constants
        return as_pairs(own), graph.edge_variable, allowed, graph.row_start, self._rooms

    def first(self, *, absolute: bool) -> _Level:
        """Level 0."""
        edges = self.program.graph.edges
        return _Level(
            np.zeros((self._most, edges), self._type), np.zeros(edges, object) if absolute else None
        )

    def after(self, level: _Level, *, leaves: bool) -> _Level:
        """The next level. If its variables are `leaves`, no constraint below limits their values."""
        own, own_at_zero, at_variable, at_row, allowed = self._constants
        variables = own + at_variable.sums(level.differences)
        # A value that is not allowed scores like 0 and takes more room, so it is never needed.
        variables[np.arange(1, self._most + 1)[:, None] > (self._bounds if leaves else allowed)] = 0
        best = self._constraints(variables)
        if level.at_zero is None:
            return _Level(best[1:] - best[0], None)
        at_zero = at_row.sums(own_at_zero + at_variable.sums(level.at_zero))
        return _Level(best[1:] - best[0], at_zero + best[0].astype(object))

    @cached_property
    def _constants(self) -> tuple[Scores, Scores, _Siblings, _Siblings, Indices]:
        program, graph = self.program, self.program.graph
        w = np.array(program.scaled_w[0], dtype=object)[graph.edge_variable]
        own = np.arange(1, self._most + 1).astype(self._type)[:, None] * w.astype(self._type)
        own_at_zero = -w * self._bounds.astype(object) if program.sense < 0 else 0 * w
        allowed = np.array(program.X)
        np.minimum.at(allowed, graph.edge_variable, self.reach)
        at_variable, at_row = _Siblings(graph.edge_variable), _Siblings(graph.edge_row)
        return own, own_at_zero, at_variable, at_row, allowed[graph.edge_variable]

    def _constraints(self, variables: Scores) -> Scores:
        """For each value from 0 and each edge, the best that the row's other variables can add."""
        padded = np.concatenate((variables, np.zeros((self._most, 1), self._type)), axis=1)
        best = np.zeros((self._most + 1, padded.shape[1]), self._type)
        for room, edges in self._alike:
            scores = _prefixes(padded[:, np.concatenate((edges, edges[:, ::-1]))], room)
            before, after = scores[:, : len(edges), :-1], scores[:, len(edges) :, -2::-1]
            for k in range(min(self._most, room) + 1):
                best[k, edges] = (before[: room - k + 1] + after[room - k :: -1]).max(axis=0)
        return best[:, :-1]


def _prefixes(variables: Scores, room: int) -> Scores:
    """The best score within r units of room, of each row's first i variables; indexed by r, row and i."""
    most, rows, width = variables.shape
    scores = np.zeros((room + 1, rows, width + 1), variables.dtype)
    for r in range(1, room + 1):
        values = min(most, r)
        # Variable i is the last that is not 0. The running maximum lets any variable be that one.
        scores[r, :, 1:] = (scores[r - values : r, :, :-1][::-1] + variables[:values]).max(axis=0)
        scores[r] = np.maximum.accumulate(scores[r], axis=1)
    return scores


def python_steps(operations: int, bits: int) -> int:
    """The steps that so many operations take in an array of Python integers of that length."""
    return operations * (1 + bits // _BITS_PER_OPERATION) // _PYTHON_SPEED


class Levels:
    """The levels made so far. Unless they are `absolute`, each table is known only up to a constant."""

    def __init__(self, recurrence: Recurrence, *, absolute: bool) -> None:
        self._rule, first = recurrence, recurrence.first(absolute=absolute)
        self._kept, self._block, self._latest = [first], (0, [first]), [first]
        self.last, self.repeats, self.work = 0, False, 0

    def reach(self, i: int) -> bool:
        """Whether level i can be read."""
        return self.repeats or i <= self.last

    def extend(self, i: int, spent: int, max_work: int) -> None:
        """Make the levels up to i, unless that takes the steps `spent` past `max_work`."""
        elsewhere = spent - self.work
        while not self.reach(i):
            if (needed := elsewhere + self.work + self._cost(self._latest[-1], self.last)) > max_work:
                raise too_much(needed, max_work)
            progress.report("solving subtrees of height", 2 * self.last, 2 * i)
            level = self._after(self._latest[-1], self.last)
            self.last, self._latest = self.last + 1, [*self._latest[-2:], level]
            if self.last % _STRIDE == 0:
                self._kept.append(level)
                self._block = self.last, [level]
            elif self._block[0] + len(self._block[1]) == self.last:
                self._block[1].append(level)
            # The step from level 0 has a rule of its own, so it starts no repetition.
            self.repeats = self.last > 2 and level.equals(self._latest[0])

    def table(self, edge: int, i: int) -> Table:
        """The table of `edge` in level i, which is at least 1."""
        level = self._level(i)
        differences = level.differences[: self._rule.reach[edge], edge]
        if level.in_pairs:
            from toolkit.trees.compiled_level import as_scores

            return [0, *as_scores(differences)]
        start = 0 if level.at_zero is None else level.at_zero[edge]
        return [start, *(start + k for k in differences.tolist())]

    def _level(self, i: int) -> _Level:
        if i >= self.last - 1:
            return self._latest[-1 - (i - self.last) % 2]
        if self._block[0] != (start := i - i % _STRIDE):
            self._block = start, [self._kept[start // _STRIDE]]
        block = self._block[1]
        while start + len(block) <= i:
            block.append(self._after(block[-1], start + len(block) - 1))
        return block[i - start]

    def _after(self, level: _Level, i: int) -> _Level:
        self.work += self._cost(level, i)
        if level.at_zero is None and i >= self._rule.compiled_from:
            return self._rule.compiled_after(level)
        return self._rule.after(level, leaves=i == 0)

    def _cost(self, level: _Level, i: int) -> int:
        assert self._rule.cost is not None, "levels are made only where they fit in memory"
        if level.at_zero is None:
            return self._rule.compiled_cost if i >= self._rule.compiled_from else self._rule.cost
        bits = int(np.abs(level.at_zero).max(initial=0)).bit_length()
        return self._rule.cost + 20 + python_steps(12 * len(level.at_zero), bits)
