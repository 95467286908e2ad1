"""The cells into which lines cut the plane, and from them any union of cells as a few convex pieces.

All arithmetic is on integers: the point (x, y, h) with h > 0 stands for (x / h, y / h). One parameter
is the case in which every line that matters is vertical.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from operator import and_, or_

from toolkit.support.rationals import scaled

Triple = tuple[int, int, int]
#: A set of cells, one bit for each.
Cells = int

_AXES: tuple[Triple, ...] = ((1, 0, 0), (0, 1, 0))
_SIGNS = {">": (1,), ">=": (0, 1), "=": (0,)}


@dataclass(frozen=True)
class Inequality:
    """A linear condition on the parameters a and b.

    Attributes
    ----------
    coefficients : (p, q, r)
        Integers without a common divisor. With one parameter, q is 0.
    relation : ">", ">=" or "="
        How p a + q b + r compares with 0.
    """

    coefficients: Triple
    relation: str

    @classmethod
    def of(cls, coefficients: Sequence[Fraction | int], relation: str) -> "Inequality":
        """The condition with these rational coefficients."""
        return cls(_reduced(scaled([Fraction(q) for q in coefficients])[0]), relation)

    def closed(self) -> "Inequality":
        """The closed half-plane that holds it."""
        return Inequality(self.coefficients, ">=")

    def value(self, a: Fraction, b: Fraction) -> Fraction:
        """p a + q b + r."""
        p, q, r = self.coefficients
        return p * a + q * b + r

    def holds(self, a: Fraction, b: Fraction) -> bool:
        """Whether the point meets it."""
        return _sign(self.value(a, b)) in _SIGNS[self.relation]


Conjunction = tuple[Inequality, ...]


@dataclass(frozen=True)
class Edge:
    """A stretch of a line between two crossings, with the cell that it is and the two beside it."""

    line: Triple
    start: Triple
    end: Triple
    itself: Cells
    sides: tuple[Cells, Cells]


class Arrangement:
    """The corners, edges and faces that the lines of some inequalities make, each with a point in it."""

    def __init__(self, inequalities: Iterable[Inequality]) -> None:
        given = (_upright(each.coefficients) for each in inequalities if any(each.coefficients[:2]))
        # With the axes among them, every line is crossed. Plain lines come first.
        self.lines = sorted({*_AXES, *given}, key=lambda line: (sum(map(abs, line)), line))
        self.points: list[Triple] = []
        self.edges: list[Edge] = []
        self._index: dict[tuple[int, ...], int] = {}
        for line in self.lines:
            self._walk(line)
        self.everything: Cells = (1 << len(self.points)) - 1
        self._with_sign = {line: dict.fromkeys((-1, 0, 1), 0) for line in self.lines}
        for signs, cell in self._index.items():
            for line, sign in zip(self.lines, signs, strict=True):
                self._with_sign[line][sign] |= 1 << cell

    def _cell(self, point: Triple) -> Cells:
        signs = tuple([_sign(_dot(line, point)) for line in self.lines])
        if signs not in self._index:
            self._index[signs] = len(self.points)
            self.points.append(point)
        return 1 << self._index[signs]

    def _walk(self, line: Triple) -> None:
        """Record the cells on a line and beside it."""
        forward, across = (-line[1], line[0], 0), (line[0], line[1], 0)
        corners = sorted(
            {point for other in self.lines if (point := crossing(line, other))},
            key=lambda point: Fraction(_dot(forward, point), point[2]),
        )
        for corner in corners:
            self._cell(corner)
        for start, end in pairwise([_opposite(forward), *corners, forward]):
            middle = _combined(1, start, end)
            # The step across is too short to reach another line.
            scale = 1 + max(
                abs(_dot(other, across)) // abs(_dot(other, middle)) for other in self.lines if other != line
            )
            left, right = (self._cell(_combined(scale, middle, step)) for step in (across, _opposite(across)))
            self.edges.append(Edge(line, start, end, self._cell(middle), (left, right)))

    def where(self, inequality: Inequality) -> Cells:
        """The cells that meet an inequality, which must be one of those given."""
        wanted, coefficients = _SIGNS[inequality.relation], inequality.coefficients
        if not any(coefficients[:2]):
            return self.everything if _sign(coefficients[2]) in wanted else 0
        line = _upright(coefficients)
        turn = 1 if line == coefficients else -1
        return sum(self._with_sign[line][turn * sign] for sign in wanted)

    def where_all(self, inequalities: Iterable[Inequality]) -> Cells:
        """The cells that meet all the inequalities."""
        return reduce(and_, map(self.where, inequalities), self.everything)

    def pieces(self, cells: Cells) -> list[Conjunction]:
        """Disjoint convex pieces whose union is the cells. No inequality of a piece can be left out."""
        found = list(self._cut(cells, self._needed(cells, ~cells)))
        if all(inequality.relation != "=" for piece in found for inequality in piece):
            return found
        # An edge may stand alone only because no needed line cuts off a corner that is not in the set.
        return min(found, list(self._cut(cells, range(len(self.lines))[::-1])), key=len)

    def _cut(self, cells: Cells, needed: Sequence[int]) -> Iterator[Conjunction]:
        for signs, cell in self._faces_first():
            if cells >> cell & 1:
                piece = self._grown([_side(self.lines[i], signs[i]) for i in needed], within=cells)
                cells &= ~self.where_all(piece)
                yield piece

    def cover(self, cells: Cells, avoiding: Cells) -> list[Conjunction]:
        """Convex pieces that hold the cells and avoid others. They may overlap, and so are simpler."""
        needed, found, left = self._needed(cells, avoiding), [], cells
        for signs, cell in self._faces_first():
            if left >> cell & 1:
                found.append(self._grown([_side(self.lines[i], signs[i]) for i in needed], within=~avoiding))
                left &= ~self.where_all(found[-1])
        for piece in list(found):
            if not cells & ~reduce(or_, (self.where_all(other) for other in found if other != piece), 0):
                found.remove(piece)
        return found

    def _faces_first(self) -> list[tuple[tuple[int, ...], int]]:
        """In this order, a face takes in the edges and corners around it."""
        return sorted(self._index.items(), key=lambda item: item[0].count(0))

    def _needed(self, cells: Cells, others: Cells) -> list[int]:
        """Lines that tell the cells from the others. The more complicated are the first to be left out."""
        inside, outside = (
            {signs for signs, cell in self._index.items() if part >> cell & 1} for part in (cells, others)
        )
        needed = []
        for i in reversed(range(len(self.lines))):
            merged = [{signs[:i] + signs[i + 1 :] for signs in part} for part in (inside, outside)]
            if merged[0] & merged[1]:
                needed.append(i)
            else:
                inside, outside = merged
        return needed

    def _grown(self, piece: list[Inequality], within: Cells) -> Conjunction:
        """The piece with each side closed, and then each side left out, that it can afford to."""
        for i, inequality in enumerate(piece):
            closed = self.where_all([*piece[:i], inequality.closed(), *piece[i + 1 :]])
            # A line that only touches a corner stays open: it may be needed to keep that corner out.
            if closed & ~self.where_all(piece) and not closed & ~within:
                piece[i] = inequality.closed()
        for inequality in list(piece):
            i = piece.index(inequality)
            for instead in ([], [inequality.closed()]):
                if not self.where_all(larger := [*piece[:i], *instead, *piece[i + 1 :]]) & ~within:
                    piece = larger
                    break
        return tuple(reversed(piece))


def crossing(first: Triple, second: Triple) -> Triple | None:
    """The point in which two lines meet; None if they are parallel."""
    (p, q, r), (s, t, u) = first, second
    point = (q * u - r * t, r * s - p * u, p * t - q * s)
    if not point[2]:
        return None
    return _reduced(point if point[2] > 0 else _opposite(point))


def coordinates(point: Triple) -> tuple[Fraction, Fraction]:
    """The parameters at a point."""
    return Fraction(point[0], point[2]), Fraction(point[1], point[2])


def _side(line: Triple, sign: int) -> Inequality:
    return Inequality(_opposite(line) if sign < 0 else line, ">" if sign else "=")


def _upright(line: Triple) -> Triple:
    return line if line[:2] > (0, 0) else _opposite(line)


def _reduced(triple: Sequence[int]) -> Triple:
    divisor = math.gcd(*triple) or 1
    return triple[0] // divisor, triple[1] // divisor, triple[2] // divisor


def _opposite(triple: Triple) -> Triple:
    return -triple[0], -triple[1], -triple[2]


def _combined(times: int, first: Triple, second: Triple) -> Triple:
    return times * first[0] + second[0], times * first[1] + second[1], times * first[2] + second[2]


def _dot(first: Triple, second: Triple) -> int:
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2]


def _sign(value: Fraction | int) -> int:
    return (value > 0) - (value < 0)
