"""The hypotheses that several statements share."""

from collections.abc import Callable

import numpy as np

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Hypothesis
from proofs_check.statements.formula import without_weights
from proofs_check.statements.paper import batch_tests, formulas
from toolkit import Program


def movable(program: Program) -> list[int]:
    """The variables that take two values in valid assignments."""
    packing = program.packing
    stuck = {v for row, bound in zip(packing.rows, packing.b, strict=True) if bound < 1 for v in row}
    return [v for v, most in enumerate(packing.X) if most and v not in stuck]


def of_the_structure(name: str, wording: str, failure: Callable[[Case], str | None]) -> Hypothesis:
    """A hypothesis on A, b and X alone, which a whole batch meets or misses together."""
    return Hypothesis(
        name, wording, failure, batch=lambda batch: not failure(Case(batch.program)), formula=without_weights
    )


def _of_the_algorithm(name: str, wording: str, attribute: str) -> Hypothesis:
    def failure(case: Case) -> str | None:
        return None if getattr(case.variant, attribute) else f"min-sum runs with {case.variant.describe()}"

    # A batch runs only the paper's algorithm.
    return Hypothesis(name, wording, failure, batch=batch_tests.all_of_them, formula=without_weights)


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
    return None if movable(case.program) else "there is only one valid assignment, and so no alternating tree"


INTEGRAL_B = of_the_structure("integral-b", "b is integral", _integral_b)
COLUMN_DEGREE = of_the_structure("column-degree", "no column of A has more than two 1s", _column_degree)
BOUNDARY = Hypothesis(
    "boundary",
    "each variable is 0 or X in the optimum",
    _boundary,
    batch=batch_tests.boundary,
    formula=formulas.boundary,
)

#: What the introduction and Algorithm 1 fix about min-sum itself.
ZERO_START = _of_the_algorithm("zero-start", "the first messages are 0", "zero_start")
PARALLEL = _of_the_algorithm("parallel", "all messages are updated at once", "parallel")
UNDAMPED = _of_the_algorithm("undamped", "no message is damped", "undamped")
THE_ALGORITHM = ZERO_START, PARALLEL, UNDAMPED

# Without these there is nothing to state.
UNIQUE = Hypothesis(
    "unique-optimum",
    "the LP has one optimum",
    _unique,
    droppable=False,
    batch=batch_tests.unique,
    formula=formulas.unique,
)
INTEGRAL = Hypothesis(
    "integral-optimum",
    "the optimum is integral",
    _integral,
    droppable=False,
    batch=batch_tests.integral,
    formula=formulas.integral,
)
FRACTIONAL = Hypothesis(
    "fractional-optimum",
    "some optimum is fractional",
    _fractional,
    droppable=False,
    batch=batch_tests.fractional,
    formula=formulas.fractional,
)
CYCLE = Hypothesis("cycle", "the factor graph has a cycle", _cycle, droppable=False)
TWO_POINTS = Hypothesis("two-points", "there are two valid assignments", _two_points, droppable=False)
