"""Every vertex of a small polytope, and from them the exact LP of many weight vectors at once.

The vertices do not depend on w. They are found once, by the double description method on the cone
over the polytope. The value of every vertex under every weight vector is then a product of integer
matrices, from which the optimum, its ranges and c(P, w) are read off.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from toolkit.problem import Program
from toolkit.support.errors import OverBudget
from toolkit.support.weight_arrays import Lanes, integer_type, largest, spans, times, weight_lanes

MAX_WORK = 500_000_000
_MAX_VARIABLES = 200


@dataclass(frozen=True, eq=False)
class Vertices:
    """The vertices of a program's polytope, in lexicographic order.

    Attributes
    ----------
    program : Program
    points : integers, by vertex and variable
        The vertices, multiplied by `scale`.
    scale : int
    """

    program: Program = field(repr=False)
    points: Lanes
    scale: int

    def optima(self, weights: ArrayLike) -> "Optima":
        """Solve the LP exactly for each row of `weights`.

        Parameters
        ----------
        weights : numbers, one row for each instance
            Read exactly, as by `Program`. Small integers are by far the fastest.

        Returns
        -------
        Optima

        Examples
        --------
        >>> from toolkit import example
        >>> corners = vertices(example("triangle"))
        >>> optima = corners.optima([[1, 1, 1], [2, 1, 1], [3, 1, 1]])
        >>> corners.scale, optima.value.tolist(), optima.unique.tolist()
        (2, [3, 4, 6], [True, False, True])
        """
        return Optima(self, *weight_lanes(weights, self.program.n))


class Optima:
    """The LP's answers for many weight vectors; the last axis of every array runs over those.

    Values and points are numerators over ``vertices.scale``, in the program's own variables. A value
    leaves out the program's offset.

    Attributes
    ----------
    weights : integers, by variable and lane
    denominator : int
        The given weights were multiplied by this, and so are `value` and `margin`. It is 1 for integers.
    value : the optimal values
    unique : whether there is only one optimum
    vertex : the index of the first optimal vertex
    """

    def __init__(self, vertices: Vertices, w: Lanes, denominator: int = 1) -> None:
        self.denominator = denominator
        self.vertices, self.weights, count = vertices, w, len(vertices.points)
        self._reach = max(largest(vertices.points), 1) * len(w)
        self._most = self._reach * max(largest(w), 1)
        kind = integer_type(self._most)
        self._sign = 1 if vertices.program.kind == "packing" else -1
        self._points, self._w = vertices.points.astype(kind), self._sign * w.astype(kind)
        self._best = np.empty(w.shape[1], dtype=kind)
        first, last = np.empty((2, w.shape[1]), dtype=np.intp)
        order = np.arange(count, dtype=integer_type(count))[:, None]
        for span, gains in self._gains():
            self._best[span] = gains.max(axis=0)
            optimal = (gains == self._best[span]).astype(order.dtype)
            first[span], last[span] = (optimal * order[::-1]).max(axis=0), (optimal * order).max(axis=0)
        self.vertex: NDArray[np.intp] = count - 1 - first
        self.unique: NDArray[np.bool_] = self.vertex == last
        self.value: Lanes = self._sign * self._best.astype(np.promote_types(kind, np.int64))

    def _gains(self) -> Iterator[tuple[slice, Lanes]]:
        """The objective to maximise, by vertex and lane, a few lanes at a time."""
        for span in spans(self._w.shape[1], len(self._points)):
            yield span, times(self._points, self._w[:, span])

    @cached_property
    def x(self) -> Lanes:
        """The lexicographically least optimum, by variable and lane."""
        return self.vertices.points.T.take(self.vertex, axis=1)

    @cached_property
    def ranges(self) -> tuple[Lanes, Lanes]:
        """x_min and x_max, by variable and lane."""
        low, high, points = self.x.copy(), self.x.copy(), self.vertices.points
        for span, gains in self._gains():
            # Listed lane by lane, so that each lane's optimal vertices are one segment.
            lane, vertex = np.divmod(np.flatnonzero((gains == self._best[span]).T), len(points))
            starts = np.flatnonzero(np.diff(lane, prepend=-1))
            low[:, span] = np.minimum.reduceat(points[vertex], starts).T
            high[:, span] = np.maximum.reduceat(points[vertex], starts).T
        return low, high

    @cached_property
    def margin(self) -> tuple[Lanes, Lanes]:
        """c(P, w) as a loss over a distance. The distance is 0, and c infinite, if P is one point.

        The loss is linear and the distance convex, so their ratio is least at a vertex.
        """
        kind = integer_type(2 * self._most * self._reach)
        points = self.vertices.points.astype(kind)
        found = np.empty((2, len(self._best)), dtype=np.promote_types(kind, np.int64))
        for span, gains in self._gains():
            used, which = np.unique(self.vertex[span], return_inverse=True)
            distance = np.abs(points[:, None] - points[used]).sum(axis=2, dtype=kind).take(which, axis=1)
            loss = self._best[span].astype(kind) - gains.astype(kind)
            loss[distance == 0] = 1
            found[:, span] = _least_ratio(loss, distance)
        return found[0], found[1]


def _least_ratio(above: Lanes, below: Lanes) -> tuple[Lanes, Lanes]:
    """The least fraction of each column, by a knockout between the two halves."""
    while len(above) > 1:
        half = (len(above) + 1) // 2
        first = above[:half] * below[-half:] <= above[-half:] * below[:half]
        above, below = (np.where(first, part[:half], part[-half:]) for part in (above, below))
    return above[0], below[0]


def vertices(program: Program, *, max_work: int = MAX_WORK) -> Vertices:
    """Enumerate the vertices of the program's polytope exactly.

    Parameters
    ----------
    program : Program
        Its weights are not used.
    max_work : int
        The most comparisons to make.

    Returns
    -------
    Vertices

    Raises
    ------
    OverBudget
        If that is not enough. The number of vertices grows exponentially.

    Examples
    --------
    >>> from toolkit import example
    >>> vertices(example("triangle")).points.tolist()
    [[0, 0, 0], [0, 0, 2], [0, 2, 0], [1, 1, 1], [2, 0, 0]]
    """
    if program.n > _MAX_VARIABLES:
        raise OverBudget(f"vertices are listed for up to {_MAX_VARIABLES} variables, not {program.n:,}")
    cone = _Cone(program.n, 2 * program.n + program.m + 1, max_work)
    for row, bound in _constraints(program.packing):
        cone.cut(row, *bound)
    heights = cone.rays[:, -1].tolist()
    scale = math.lcm(*heights)
    kind = np.promote_types(integer_type(scale * max(*program.X, 1)), np.int64)
    points = cone.rays[:, :-1].astype(kind) * np.array([[scale // h] for h in heights], dtype=kind)
    if program.kind == "covering":
        points = np.array([most * scale for most in program.X], dtype=kind) - points
    return Vertices(program, points[np.lexsort(points.T[::-1])], scale)


def _constraints(packing: Program) -> list[tuple[list[int], tuple[int, int]]]:
    """The rows and upper bounds, each variable's as late as possible, which keeps the early cones small."""
    rows = [(list(row), b.as_integer_ratio()) for row, b in zip(packing.rows, packing.b, strict=True) if row]
    bounds = [([v], (most, 1)) for v, most in enumerate(packing.X)]
    return sorted(rows + bounds, key=lambda constraint: max(constraint[0]))


class _Cone:
    """The extreme rays (x, h) of a cone inside the orthant; a ray with h > 0 is the point x / h."""

    def __init__(self, n: int, constraints: int, max_work: int) -> None:
        self.rays: Lanes = np.eye(n + 1, dtype=np.int64)
        self._n, self._bit, self._max_work, self._spent = n, 1 << n + 1, max_work, 0
        # For each ray, a bit for each constraint so far that it keeps tight.
        tight = [self._bit - 1 - (1 << i) for i in range(n + 1)]
        self._tight = np.array(tight, dtype=np.uint64 if constraints <= 64 else object)

    def cut(self, row: list[int], numerator: int, denominator: int) -> None:
        """Add the constraint that the variables of `row` sum to at most the given fraction."""
        if 2 * largest(self.rays) ** 2 * (len(row) * denominator + numerator) >= 2**63:
            self.rays = self.rays.astype(object)
        rays, tight = self.rays, self._tight
        excess = denominator * rays[:, row].sum(axis=1) - numerator * rays[:, -1]
        outside = excess > 0
        if not outside.any():
            return
        p, q = self._adjacent(outside.nonzero()[0], (excess < 0).nonzero()[0])
        mixed = excess[p, None] * rays[q] - excess[q, None] * rays[p]
        mixed //= np.gcd.reduce(mixed, axis=1, keepdims=True)
        tight[excess == 0] |= self._bit
        self.rays = np.concatenate((rays[~outside], mixed))
        self._tight = np.concatenate((tight[~outside], tight[p] & tight[q] | self._bit))
        self._bit <<= 1

    def _adjacent(self, outside: Lanes, inside: Lanes) -> tuple[Lanes, Lanes]:
        """Two rays are adjacent when no third keeps tight all that both do."""
        tight, pairs = self._tight, []
        self._spend(len(outside) * len(inside))
        for span in spans(len(outside), len(inside)):
            i, j = (np.bitwise_count(tight[outside[span], None] & tight[inside]) >= self._n - 1).nonzero()
            pairs.append((outside[span][i], inside[j]))
        p, q = np.concatenate(pairs, axis=1)
        self._spend(len(p) * len(tight))
        shared, alone = (tight[p] & tight[q])[:, None], np.empty(len(p), dtype=bool)
        for span in spans(len(p), len(tight)):
            alone[span] = (shared[span] & tight == shared[span]).sum(axis=1) == 2
        return p[alone], q[alone]

    def _spend(self, work: int) -> None:
        # Python integers cost about this much more than machine words.
        self._spent += work * (30 if self._tight.dtype == object else 1)
        if self._spent > self._max_work:
            raise OverBudget(f"listing the vertices needs more than {self._max_work:,} comparisons")
