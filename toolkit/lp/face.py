"""The set OPT_LP of all optimal solutions, and the range of each variable over it.

By complementary slackness the optima are the feasible points that keep every variable with a
non-zero reduced cost at its bound and every row with a positive dual tight. What is left free falls
into parts that share no row. Each part is a small polytope, on which x_min and x_max are exact LPs.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

from toolkit import progress
from toolkit.factor_graph import FactorGraph
from toolkit.lp import linear
from toolkit.lp.optimum import Optimum, reduced_signs
from toolkit.lp.simplex import BoxedLP, Vertex
from toolkit.rationals import scaled

Point = tuple[Fraction, ...]


class OptimalFace:
    """All optima of the program that `optimum` solves. Each range is computed when first asked for.

    >>> from toolkit import example
    >>> from toolkit.lp import solve_lp
    >>> face = OptimalFace(solve_lp(example("tie")))
    >>> face.unique, str(face.lowest(0)), str(face.highest(0))
    (False, '0', '1')
    """

    def __init__(self, optimum: Optimum) -> None:
        self.optimum, self.program = optimum, optimum.program
        # Inside, the variables are those of the packing form, times the denominator of b.
        self._unit = self.program.scaled_b[1]
        x, self._scale = scaled([self.program.own(v, value) for v, value in enumerate(optimum.x)])
        self._x = [k * self._unit for k in x]
        self._vertices: dict[int, Point] = {}

    def lowest(self, v: int) -> Fraction:
        """x_min of variable v."""
        return self._value(v, self._extreme(v, -1))

    def highest(self, v: int) -> Fraction:
        """x_max of variable v."""
        return self._value(v, self._extreme(v, 1))

    def lowest_vertex(self, v: int) -> Point:
        """An optimal vertex at which variable v is x_min."""
        return self._point(v, self._extreme(v, -1))

    def highest_vertex(self, v: int) -> Point:
        """An optimal vertex at which variable v is x_max."""
        return self._point(v, self._extreme(v, 1))

    @cached_property
    def x_min(self) -> Point:
        """The least value of each variable over all optima."""
        return tuple(map(self.lowest, self._counting("x_min")))

    @cached_property
    def x_max(self) -> Point:
        """The greatest value of each variable over all optima."""
        return tuple(map(self.highest, self._counting("x_max")))

    @property
    def varying(self) -> frozenset[int]:
        """The variables with x_min < x_max."""
        return frozenset(self._parts)

    @property
    def unique(self) -> bool:
        """Whether there is only one optimum."""
        return not self._parts

    def _counting(self, task: str) -> Iterable[int]:
        for v in range(self.program.n):
            progress.report(task, v, self.program.n)
            yield v

    def _extreme(self, v: int, sign: int) -> Vertex | None:
        """A vertex of v's part that is extreme in v; None if the known optimum is."""
        part = self._parts.get(v)
        return part.extreme(v, sign if self.program.kind == "packing" else -sign) if part else None

    def _value(self, v: int, vertex: Vertex | None) -> Fraction:
        if vertex is None:
            return self.optimum.x[v]
        return self.program.own(v, Fraction(vertex.x[self._parts[v].place[v]], vertex.scale * self._unit))

    def _point(self, v: int, vertex: Vertex | None) -> Point:
        if vertex is None:
            return self.optimum.x
        if id(vertex) not in self._vertices:
            point = list(self.optimum.x)
            for u in self._parts[v].place:
                point[u] = self._value(u, vertex)
            self._vertices[id(vertex)] = tuple(point)
        return self._vertices[id(vertex)]

    @cached_property
    def _parts(self) -> dict[int, "_Part"]:
        """The part of each variable that varies."""
        progress.report("finding the optimal face")
        signs, X = reduced_signs(self.optimum), self.program.X
        free = {v for v, sign in enumerate(signs) if not sign and X[v]}
        tight = {j for j, y in enumerate(self.optimum.dual) if y}
        # The face's equations often fix most variables before any LP is solved.
        free = self._undetermined(free, tight)
        for part in self._split(free, tight):
            stuck, rows = part.stuck()
            free -= stuck
            tight |= rows
        free = self._undetermined(free, tight)
        return {v: part for part in self._split(free, tight) for v in part.place}

    def _undetermined(self, free: set[int], tight: set[int]) -> set[int]:
        rows = self.program.rows
        return linear.undetermined([{v: 1 for v in rows[j] if v in free} for j in sorted(tight)], free)

    def _split(self, free: set[int], tight: set[int]) -> Iterable["_Part"]:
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
            yield _Part(
                {v: (self._x[v], program.X[v] * unit) for v in sorted(variables)},
                {binding[i]: (rows[i], room[binding[i]], binding[i] in tight) for i in members},
                self._scale,
            )


class _Part:
    """One independent factor of the face, in units of 1 / `scale`, with the vertices met so far."""

    def __init__(
        self, variables: dict[int, tuple[int, int]], rows: dict[int, tuple[list[int], int, bool]], scale: int
    ) -> None:
        """`variables` gives each its known value and its bound; `rows` their variables, room and tightness."""
        self.place = {v: i for i, v in enumerate(variables)}
        self._rows, self._scale = list(rows), scale
        self._x, self._X = [x for x, _ in variables.values()], [most for _, most in variables.values()]
        self._high = [room for _, room, _ in rows.values()]
        self._low = [room if tight else -1 for _, room, tight in rows.values()]
        self._graph = FactorGraph.from_rows(
            ([self.place[v] for v in r] for r, _, _ in rows.values()), len(variables)
        )
        self._extremes: dict[tuple[int, int], Vertex | None] = {}
        self._remember(self._x, 1, None)

    @cached_property
    def _lp(self) -> BoxedLP:
        return BoxedLP(self._graph, self._X, self._low, self._high)

    def extreme(self, v: int, sign: int) -> Vertex | None:
        """A vertex that maximises ``sign * x_v``, in the face's own units."""
        key = self.place[v], sign
        if key not in self._extremes:
            c = [0] * len(self._X)
            c[key[0]] = sign
            vertex = self._lp.maximize(c)
            found = Vertex(vertex.x, vertex.scale * self._scale, [], 1)
            self._remember(vertex.x, vertex.scale, found)
            self._extremes[key] = None if vertex.x[key[0]] == self._x[key[0]] * vertex.scale else found
        return self._extremes[key]

    def _remember(self, x: list[int], scale: int, vertex: Vertex | None) -> None:
        """A variable seen at a bound of its box needs no LP for that side."""
        for i, (value, most) in enumerate(zip(x, self._X, strict=True)):
            if value in (0, most * scale):
                self._extremes.setdefault((i, 1 if value else -1), vertex)

    def stuck(self) -> tuple[set[int], set[int]]:
        """The variables at a bound, and the rows tight, on the whole part.

        Maximising the total slack of the candidates either frees some of them or proves all stuck.
        """
        at = {
            i: 1 if not x else -1
            for i, (x, most) in enumerate(zip(self._x, self._X, strict=True))
            if x in (0, most)
        }
        loads = self._graph.row_sums(self._x).tolist()
        tight = {j for j, load in enumerate(loads) if load == self._high[j] and self._low[j] < 0}
        while at or tight:
            pull = self._graph.column_sums([j in tight for j in range(len(loads))]).tolist()
            vertex = self._lp.maximize([at.get(i, 0) - k for i, k in enumerate(pull)])
            loads, before = self._graph.row_sums(vertex.x).tolist(), len(at) + len(tight)
            at = {i: sign for i, sign in at.items() if vertex.x[i] == self._x[i] * vertex.scale}
            tight = {j for j in tight if loads[j] == self._high[j] * vertex.scale}
            if len(at) + len(tight) == before:
                break
        return {v for v, i in self.place.items() if i in at}, {self._rows[j] for j in tight}
