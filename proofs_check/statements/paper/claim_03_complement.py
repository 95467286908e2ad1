"""Claim 3: the substitution X - x turns a covering LP into a packing LP, and back."""

from collections.abc import Iterator
from fractions import Fraction

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Figure, Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.steps import Step, unless, until_broken
from toolkit import Program
from toolkit.lp import dual_bound
from toolkit.problem import Point
from toolkit.support.phrases import number, share


def optimality_fault(program: Program, x: Point, dual: tuple[Fraction, ...]) -> str | None:
    """Why `dual` does not prove x optimal; None if it does."""
    if fault := program.violation(x):
        return fault
    if min(dual, default=0) < 0:
        return "the dual has a negative entry"
    value, bound = program.value(x), dual_bound(program, dual)
    return unless(value == bound, f"the point has value {value}, but the dual's bound is {bound}")


def _steps(case: Case) -> Iterator[Step]:
    program, other, x, dual = case.program, case.program.complement(), case.lp.x, case.lp.dual
    same = other.kind != program.kind and (other.graph, other.w, other.X) == (
        program.graph,
        program.w,
        program.X,
    )
    full = [sum(program.X[v] for v in row) for row in program.rows]
    wrong = next((j for j, most in enumerate(full) if program.b[j] + other.b[j] != most), None)
    yield Step(
        "bijection",
        f"The {other.kind} program has the same A, w and X, and bounds d with b + d = A X. So each row has "
        "the same slack at x as its twin at X - x, and the two polytopes are mirror images.",
        unless(same, "A, w or X differ") or unless(wrong is None, f"b + d is not A X in row {wrong}"),
        witness={"d": other.b},
        cites="the proof of Claim 3: the map is one-to-one and onto",
    )
    yield Step(
        "optimum",
        f"x is optimal for the {program.kind} LP: its dual meets its value {number(case.lp.value)}.",
        optimality_fault(program, x, dual),
        {"value": case.lp.value},
        {"x": x, "dual": dual},
        cites="Claim 3, one side",
    )
    mirror = tuple(most - value for most, value in zip(program.X, x, strict=True))
    value, total = other.value(mirror), program.value(program.X) - program.offset
    yield Step(
        "mirror-optimum",
        f"X - x is optimal for the {other.kind} LP, by the same dual. Its value is {number(value)}, and "
        f"the two values add up to w X = {number(total)}.",
        optimality_fault(other, mirror, dual) or unless(value + case.lp.value == total, "the sum is not w X"),
        {"value": value, "total": total},
        {"x": mirror},
        cites="the proof of Claim 3: the two objectives",
    )


def _conclusion(case: Case) -> Finding:
    rows = share(case.program.m, case.program.m, "row")
    return Finding(until_broken(_steps(case)), f"the mirror image in {rows}, and both optima by their dual")


CLAIM_3 = Statement(
    "claim-3",
    "Claim 3 (complement)",
    "x is optimal for a covering LP exactly when X - x is optimal for the packing LP with bounds A X - b.",
    _conclusion,
    expected=True,
    source="Section 3.1",
    figure=Figure("factor-graph", "The factor graph, which the complement shares."),
    showcase="edge-cover",
)
