"""The hypotheses that several statements share."""

import numpy as np

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Hypothesis


def _integral_b(case: Case) -> str | None:
    program = case.program
    if program.integral_b:
        return None
    j = next(j for j, bound in enumerate(program.b) if bound.denominator > 1)
    return f"b = {program.b[j]} in row {program.row_name(j)}"


def _column_degree(case: Case) -> str | None:
    degrees = case.program.graph.degrees
    v = int(np.argmax(degrees))
    return f"{case.program.name(v)} is in {degrees[v]} rows" if degrees[v] > 2 else None


def _unique(case: Case) -> str | None:
    return None if case.unique else f"{case.program.name(min(case.face.varying))} differs between optima"


def _boundary(case: Case) -> str | None:
    for v, (value, most) in enumerate(zip(case.lp.x, case.program.X, strict=True)):
        if 0 < value < most:
            return f"{case.program.name(v)} = {value} is neither 0 nor {most}"
    return None


def _integral(case: Case) -> str | None:
    return next((f"{case.program.name(v)} = {x}" for v, x in enumerate(case.lp.x) if x.denominator > 1), None)


def _fractional(case: Case) -> str | None:
    return None if case.fractional else "the only optimum is integral"


def _cycle(case: Case) -> str | None:
    return None if case.cycle else "the factor graph is a forest, so its girth is infinite already"


def _two_points(case: Case) -> str | None:
    packing = case.program.packing
    stuck = {v for row, bound in zip(packing.rows, packing.b, strict=True) if bound < 1 for v in row}
    if any(most and v not in stuck for v, most in enumerate(packing.X)):
        return None
    return "there is only one valid assignment, and so no alternating tree"


INTEGRAL_B = Hypothesis("integral-b", "b is integral", _integral_b)
COLUMN_DEGREE = Hypothesis("column-degree", "no column of A has more than two 1s", _column_degree)
BOUNDARY = Hypothesis("boundary", "each variable is 0 or X in the optimum", _boundary)
# Without these there is nothing to state.
UNIQUE = Hypothesis("unique-optimum", "the LP has one optimum", _unique, droppable=False)
INTEGRAL = Hypothesis("integral-optimum", "the optimum is integral", _integral, droppable=False)
FRACTIONAL = Hypothesis("fractional-optimum", "some optimum is fractional", _fractional, droppable=False)
CYCLE = Hypothesis("cycle", "the factor graph has a cycle", _cycle, droppable=False)
TWO_POINTS = Hypothesis("two-points", "there are two valid assignments", _two_points, droppable=False)
