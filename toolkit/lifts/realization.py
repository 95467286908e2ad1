"""Theorem 9, by construction: a rational feasible point as the average of an integral one on a lift.

Let M be the common denominator of x. Each variable takes its floor on every sheet, and one more on
an arc of M frac(x) sheets. A row lays its variables' arcs end to end around the circle of sheets,
so each of its copies holds the floor or the ceiling of the row's sum.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate

from toolkit.lifts.covering import CoveringMap
from toolkit.lifts.lift import CyclicLift
from toolkit.problem import Point, Program
from toolkit.support.errors import InputError
from toolkit.support.rationals import rational, scaled, unscaled


@dataclass(frozen=True)
class Realization:
    """An integral assignment on `lift`: copy s of v has ``floor[v]``, plus 1 if ``s < arc[v]``."""

    program: Program = field(repr=False)
    lift: CyclicLift
    floor: tuple[int, ...] = field(repr=False)
    arc: tuple[int, ...] = field(repr=False)

    def value(self, v: int, sheet: int) -> int:
        """The value of v on a numbered sheet of this lift, or of any lift built on top of it."""
        return self.floor[v] + (sheet % self.lift.M < self.arc[v])

    def assignment(self, covering: CoveringMap) -> tuple[int, ...]:
        """The values on this lift, or on one built on top of it, as `write_out` numbers them."""
        return tuple(self.value(v, s) for v in range(self.program.n) for s in range(covering.fold))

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


def realize(program: Program, x: Point) -> Realization:
    """Realize a feasible point. The result is valid whenever b is integral; `violation` tells.

    >>> from toolkit import example
    >>> realization = realize(example("triangle"), ["1/2"] * 3)
    >>> realization.lift.M, [realization.value(0, sheet) for sheet in range(2)], realization.violation()
    (2, [1, 0], None)
    """
    if fault := program.violation(x):
        raise InputError(f"only a feasible point can be realized: {fault}")
    numerators, M = scaled([rational(value) for value in x])
    floor, arc = tuple(k // M for k in numerators), tuple(k % M for k in numerators)
    shifts = [s % M for row in program.rows if row for s in accumulate((arc[v] for v in row[:-1]), initial=0)]
    return Realization(program, CyclicLift(program.graph, M, shifts), floor, arc)
