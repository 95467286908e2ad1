"""Theorem 9, by construction: a rational feasible point as the average of an integral one on a lift.

Let M be the common denominator of x. Each variable takes its floor on every sheet, and one more on
an arc of M frac(x) sheets. A row lays its variables' arcs end to end around the circle of sheets,
so each of its copies holds the floor or the ceiling of the row's sum.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate

from toolkit.lifts.arguments import require_length, require_type
from toolkit.lifts.covering import CoveringMap, copy_numbers
from toolkit.lifts.lift import CyclicLift, Lift, as_lift
from toolkit.problem import Point, Program
from toolkit.support.errors import InputError
from toolkit.support.rationals import rational, scaled, unscaled

_NOT_ON_TOP = (
    "the lift does not lie over the realization's, so the realization gives it no values; "
    "build it on realization.lift, with small_lift, bit_flip or random_lift"
)


@dataclass(frozen=True)
class Realization:
    """An integral assignment on `lift`: copy s of v has ``floor[v]``, plus 1 if ``s < arc[v]``.

    Attributes
    ----------
    program : Program
    lift : CyclicLift
        Its fold is the least common denominator of the point.
    floor, arc : tuple of int
        For each variable, its lower value, and on how many sheets it has one more.
    """

    program: Program = field(repr=False)
    lift: CyclicLift
    floor: tuple[int, ...] = field(repr=False)
    arc: tuple[int, ...] = field(repr=False)

    def __post_init__(self) -> None:
        require_type(self.program, Program, "program")
        require_type(self.lift, CyclicLift, "a realization's lift")
        if self.lift.graph != self.program.graph:
            raise InputError("the lift is not a lift of this program's factor graph")
        require_length(self.floor, self.program.n, "floor", "variables")
        require_length(self.arc, self.program.n, "arc", "variables")

    def require_under(self, lift: Lift) -> None:
        """Raise InputError unless `lift` lies over this one's, so that the values carry up to it."""
        if not as_lift(lift).lies_over(self.lift):
            raise InputError(_NOT_ON_TOP)

    def require_for(self, program: Program) -> None:
        """Raise InputError unless this realizes a point of `program`. The weights may differ."""
        if not same_polytope(program, self.program):
            raise InputError("the realization belongs to another program: its kind, rows, b or X differ")

    def value(self, v: int, sheet: int) -> int:
        """The value of v on a numbered sheet of this lift, or of any lift built on top of it."""
        try:
            return self.floor[v] + (sheet % self.lift.M < self.arc[v])
        except (TypeError, IndexError):
            raise InputError(
                f"a value needs a variable in 0..{self.program.n - 1} and a sheet's number; "
                "in a bit-flip lift that is lift.ground(sheet)"
            ) from None

    def load(self, j: int, sheet: int) -> int:
        """The sum of the values around the copy of row j on a sheet of this lift."""
        graph = self.program.graph
        return sum(self.value(v, self.lift.back(e, sheet)) for e, v in graph.incidence[graph.n + j])

    def assignment(self, covering: CoveringMap) -> tuple[int, ...]:
        """The values on this lift written out, or on a lift of it from `write_out` or `compose`."""
        require_type(covering, CoveringMap, "covering")
        if covering.base != self.program.graph:
            raise InputError("the covering map is not onto this realization's factor graph")
        M, copies = self.lift.M, copy_numbers(covering.variable_of)
        # `write_out` puts the sheet below last in a copy's number, and `compose` puts it first.
        for block in range(1, covering.fold // M + 1):
            if covering.fold % (block * M) == 0:
                sheets = [copy // block % M for copy in copies]
                if self._edges_agree(covering, sheets):
                    return tuple(map(self.value, covering.variable_of, sheets))
        raise InputError(_NOT_ON_TOP)

    def _edges_agree(self, covering: CoveringMap, sheets: list[int]) -> bool:
        """Whether, with the lifted variables over these `sheets`, each lifted row is over one copy of it."""
        graph, variable_of = self.program.graph, covering.variable_of
        edges = [{v: e for e, v in around} for around in graph.incidence[graph.n :]]
        for j, row in zip(covering.row_of, covering.graph.rows, strict=True):
            if sorted(variable_of[u] for u in row) != sorted(edges[j]):
                return False
            if len({self.lift.cross(edges[j][variable_of[u]], sheets[u]) for u in row}) > 1:
                return False
        return True

    def average(self) -> tuple[Fraction, ...]:
        """The mean of the values over each fibre."""
        M = self.lift.M
        totals = (low * M + min(max(arc, 0), M) for low, arc in zip(self.floor, self.arc, strict=True))
        return unscaled(totals, M)

    def violation(self) -> str | None:
        """The first bound or row that some copy breaks; None if the assignment is valid.

        A row's load changes only where an arc begins or ends, so all M copies are checked.
        """
        program, M = self.program, self.lift.M
        for v, most in enumerate(program.X):
            if not 0 <= self.value(v, M - 1) <= self.value(v, 0) <= most:
                return f"a copy of {program.name(v)} is outside 0..{most}"
        graph = program.graph
        base = graph.row_sums([self.value(v, M - 1) for v in range(graph.n)]).tolist()
        changes: dict[int, dict[int, int]] = {}
        for e, (v, j) in enumerate(zip(graph.edge_variable.tolist(), graph.edge_row.tolist(), strict=True)):
            if 0 < self.arc[v] < M:
                begin, end = self.lift.cross(e, 0), self.lift.cross(e, self.arc[v])
                at = changes.setdefault(j, {0: 0})
                at[0] += end < begin
                at[begin] = at.get(begin, 0) + 1
                at[end] = at.get(end, 0) - 1
        for j, load in enumerate(base):
            for sheet, change in sorted(changes.get(j, {0: 0}).items()):
                load += change
                if fault := program.row_violation(j, load):
                    return f"on sheet {sheet}, {fault}"
        return None


def same_polytope(one: Program, other: Program) -> bool:
    """Whether two programs differ at most in their objectives and names."""
    return one is other or all(
        getattr(one, key) == getattr(other, key) for key in ("kind", "graph", "b", "X")
    )


def realize(program: Program, x: Point) -> Realization:
    """Realize a feasible point. The result is valid whenever b is integral; `violation` tells.

    Parameters
    ----------
    program : Program
    x : a rational for each variable

    Returns
    -------
    Realization

    Examples
    --------
    >>> from toolkit import example
    >>> realization = realize(example("triangle"), ["1/2"] * 3)
    >>> realization.lift.M, [realization.value(0, sheet) for sheet in range(2)], realization.violation()
    (2, [1, 0], None)
    """
    require_type(program, Program, "program")
    require_length(x, program.n, "the point", "variables")
    if fault := program.violation(x):
        raise InputError(f"only a feasible point can be realized: {fault}")
    numerators, M = scaled([rational(value) for value in x])
    floor, arc = tuple(k // M for k in numerators), tuple(k % M for k in numerators)
    shifts = [s % M for row in program.rows if row for s in accumulate((arc[v] for v in row[:-1]), initial=0)]
    return Realization(program, CyclicLift(program.graph, M, shifts), floor, arc)
