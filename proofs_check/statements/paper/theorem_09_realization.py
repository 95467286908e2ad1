"""Theorem 9: a rational feasible point is the average of an integral one on a lift.

The paper cites it. The construction is in toolkit/lifts/realization.py.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from proofs_check.statements.budgets import MAX_WRITTEN_LIFT
from proofs_check.statements.case import Case, midpoint
from proofs_check.statements.declaration import Figure, Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.paper import evidence
from proofs_check.statements.paper.hypotheses import INTEGRAL_B
from proofs_check.statements.steps import Step, unless, until_broken
from toolkit import OverBudget
from toolkit.lifts import Realization, realize, write_out
from toolkit.lifts.covering import fits
from toolkit.lp import solve_lp
from toolkit.lp.face import RationalPoint
from toolkit.lp.vertices import vertices
from toolkit.support.phrases import counted, number, vector
from toolkit.support.rationals import unscaled

_CITES = "Theorem 9; equation (6)"


def realization_fault(realization: Realization, x: RationalPoint) -> str | None:
    """Why this is not a valid integral assignment with average x; None if it is."""
    return realization.violation() or unless(realization.average() == x, "the average of x~ is not x")


def realization_witness(realization: Realization) -> dict[str, Any]:
    """All that defines a realization."""
    return {"floor": realization.floor, "arc": realization.arc, "shifts": realization.lift.shifts}


def _realized(case: Case, what: str, x: RationalPoint) -> Step:
    program, realization = case.program, realize(case.program, x)
    M, written = realization.lift.M, fits(realization.lift, MAX_WRITTEN_LIFT)
    fault = realization_fault(realization, x)
    if written and not fault:
        covering = write_out(realization.lift)
        assignment = realization.assignment(covering)
        fault = covering.violation() or covering.lift_program(program).violation(assignment)
        fault = fault or unless(covering.average(assignment) == x, "the written average is not x")
    how = "copy by copy" if written else "wherever a row's load changes"
    return Step(
        "realization",
        f"{what[0].upper()}{what[1:]}, {vector(x)}, is the average of a valid integral assignment "
        f"on a lift of fold {number(M)}, checked {how}.",
        fault and f"{what}, {vector(x)}, is not realized: {fault}",
        {"fold": M, "x": x},
        realization_witness(realization),
        "lift",
        cites=_CITES,
    )


def _points(case: Case) -> Iterator[tuple[str, RationalPoint]]:
    """Feasible points to realize: optima, one that is no vertex, and any that strain a fractional b."""
    program, x = case.program, case.lp.x
    yield "the LP optimum", x
    if not case.unique:
        yield "the midpoint of two optima", midpoint(case)
    shrunk = tuple(program.own(v, program.own(v, k) * Fraction(2 - v % 2, 3)) for v, k in enumerate(x))
    if shrunk != x:
        yield "a point off the optimum", shrunk
    strained = [j for j, bound in enumerate(program.b) if bound.denominator > 1]
    for done, j in enumerate(strained):
        if done > case.allows.essential_lps:
            raise OverBudget(f"{done:,} of the rows with a fractional b were tried", limit="budget")
        row = set(program.rows[j])
        strain = program.with_weights([int(v in row) for v in range(program.n)])
        yield f"the point that strains {program.row_name(j)}", solve_lp(strain).x


def _all_vertices(case: Case) -> Step | None:
    """The step that decides the theorem for all points; None if the vertices are too many."""
    try:
        corners = vertices(case.program, max_work=case.budget)
    except OverBudget:
        return None
    if len(corners.points) > case.allows.points:
        return None
    for numerators in corners.points.tolist():
        x = unscaled(numerators, corners.scale)
        if realization_fault(realize(case.program, x), x):
            return _realized(case, "a vertex", x)
    return Step(
        "vertices",
        f"Every vertex of P is realized ({len(corners.points):,} in all), and so is every rational point.",
        None,
        {"vertices": len(corners.points)},
        basis="lift",
        notes=(
            "A rational point is a rational mixture of vertices. Lay their lifts side by side in that ratio.",
        ),
        cites=_CITES,
    )


def _conclusion(case: Case) -> Finding:
    steps = until_broken(_realized(case, what, x) for what, x in _points(case))
    folds = ", ".join(number(step.numbers["fold"]) for step in steps[:3])
    sample = f"{counted(len(steps), 'feasible point')}, at folds {folds}"
    if steps[-1].ok and (every := _all_vertices(case)):
        return Finding((*steps, every), f"every vertex of P, and {sample}")
    return Finding(steps, sample, complete=False)


THEOREM_9 = Statement(
    "theorem-9",
    "Theorem 9 (realization)",
    "Every rational feasible point is the average of a valid integral assignment on some lift.",
    _conclusion,
    (INTEGRAL_B,),
    expected=True,
    source="Section 4.1",
    figure=Figure("realization", "One of these points, and its realization."),
    evidence=evidence.realization,
)
