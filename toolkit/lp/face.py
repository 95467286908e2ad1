"""The set OPT_LP of all optimal solutions, and the range of each variable over it.

By complementary slackness the optima are the feasible points that keep every variable with a
non-zero reduced cost at its bound and every row with a positive dual tight. What is left free falls
into parts that share no row. Each part is a small polytope, on which x_min and x_max are exact LPs.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

from toolkit.lp.budget import Budget
from toolkit.lp.face_factor import Part
from toolkit.lp.optimum import Optimum, packing_point, reduced_signs
from toolkit.lp.solvers import linear
from toolkit.lp.solvers.simplex import Vertex
from toolkit.support import progress

MAX_WORK = 100_000_000

RationalPoint = tuple[Fraction, ...]


class OptimalFace:
    """All optima of the program that `optimum` solves. Each range is computed when first asked for.

    Parameters
    ----------
    optimum : Optimum
    max_work : int
        Once all its LPs together would pass so many operations, the face raises OverBudget.

    Attributes
    ----------
    program : Program
    unique : bool
        Whether there is one optimum.
    varying : frozenset of int
        The variables that differ between optima.
    x_min, x_max : tuple of Fraction
        The range of each variable. `lowest` and `highest` give it for one.

    Examples
    --------
    >>> from toolkit import example
    >>> from toolkit.lp import solve_lp
    >>> face = OptimalFace(solve_lp(example("tie")))
    >>> face.unique, str(face.lowest(0)), str(face.highest(0))
    (False, '0', '1')
    """

    def __init__(self, optimum: Optimum, *, max_work: int = MAX_WORK) -> None:
        self.optimum, self.program = optimum, optimum.program
        self._budget = Budget("the optimal face", max_work)
        # Inside, the variables are those of the packing form, times the denominator of b.
        self._unit = self.program.scaled_b[1]
        x, self._scale = packing_point(optimum)
        self._x = [k * self._unit for k in x]
        self._vertices: dict[int, RationalPoint] = {}

    def lowest(self, v: int) -> Fraction:
        """x_min of variable v."""
        return self._value(v, self._extreme(v, -1))

    def highest(self, v: int) -> Fraction:
        """x_max of variable v."""
        return self._value(v, self._extreme(v, 1))

    def lowest_vertex(self, v: int) -> RationalPoint:
        """An optimal vertex at which variable v is x_min."""
        return self._point(v, self._extreme(v, -1))

    def highest_vertex(self, v: int) -> RationalPoint:
        """An optimal vertex at which variable v is x_max."""
        return self._point(v, self._extreme(v, 1))

    @cached_property
    def x_min(self) -> RationalPoint:
        """The least value of each variable over all optima."""
        return self._extremes(-1)

    @cached_property
    def x_max(self) -> RationalPoint:
        """The greatest value of each variable over all optima."""
        return self._extremes(1)

    @property
    def varying(self) -> frozenset[int]:
        """The variables with x_min < x_max."""
        return frozenset(self._parts)

    @property
    def unique(self) -> bool:
        """Whether there is only one optimum."""
        return not self._parts

    def _extremes(self, sign: int) -> RationalPoint:
        values = list(self.optimum.x)
        for part in dict.fromkeys(self._parts.values()):
            part.settle(sign * self.program.sense)
        for v in self._parts:
            values[v] = self._value(v, self._extreme(v, sign))
        return tuple(values)

    def _extreme(self, v: int, sign: int) -> Vertex | None:
        """A vertex of v's part that is extreme in v; None if the known optimum is."""
        part = self._parts.get(v)
        return part.extreme(v, sign * self.program.sense) if part else None

    def _value(self, v: int, vertex: Vertex | None) -> Fraction:
        if vertex is None:
            return self.optimum.x[v]
        return self.program.own(v, Fraction(vertex.x[self._parts[v].place[v]], vertex.scale * self._unit))

    def _point(self, v: int, vertex: Vertex | None) -> RationalPoint:
        if vertex is None:
            return self.optimum.x
        if id(vertex) not in self._vertices:
            point = list(self.optimum.x)
            for u in self._parts[v].place:
                point[u] = self._value(u, vertex)
            self._vertices[id(vertex)] = tuple(point)
        return self._vertices[id(vertex)]

    @cached_property
    def _parts(self) -> dict[int, Part]:
        """The part of each variable that varies."""
        progress.report("finding the optimal face")
        signs, X = reduced_signs(self.optimum), self.program.X
        free = {v for v, sign in enumerate(signs) if not sign and X[v]}
        tight = {j for j, y in enumerate(self.optimum.dual) if y}
        # The face's equations often fix most variables before any LP is solved.
        free = self._undetermined(free, tight)
        parts: dict[int, Part] = {}
        loose: set[int] = set()
        for part in self._split(free, tight):
            stuck, rows = part.stuck()
            if stuck or rows:
                loose |= part.place.keys() - stuck
                tight |= rows
            else:
                parts.update(dict.fromkeys(part.place, part))
        for part in self._split(self._undetermined(loose, tight), tight):
            parts.update(dict.fromkeys(part.place, part))
        return parts

    def _undetermined(self, free: set[int], tight: set[int]) -> set[int]:
        if not free:
            return free
        return linear.undetermined([self.program.rows[j] for j in sorted(tight)], free)

    def _split(self, free: set[int], tight: set[int]) -> Iterable[Part]:
        if not free:
            return
        program, b = self.program, self.program.packing.scaled_b[0]
        fixed = program.graph.row_sums([0 if v in free else k for v, k in enumerate(self._x)]).tolist()
        full = program.graph.row_sums([most if v in free else 0 for v, most in enumerate(program.X)]).tolist()
        room = [bound * self._scale - load for bound, load in zip(b, fixed, strict=True)]
        unit = self._unit * self._scale
        binding = [j for j, most in enumerate(full) if most and (j in tight or room[j] < most * unit)]
        rows = [[v for v in program.rows[j] if v in free] for j in binding]
        groups = list(linear.components(rows, range(len(rows))))
        groups += [([], [v]) for v in sorted(free.difference(*rows))]
        for members, variables in groups:
            yield Part(
                {v: (self._x[v], program.X[v] * unit) for v in sorted(variables)},
                {binding[i]: (rows[i], room[binding[i]], binding[i] in tight) for i in members},
                self._scale,
                self._budget,
            )
