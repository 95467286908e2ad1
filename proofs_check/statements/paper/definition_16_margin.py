"""Definition 16: the margin c(P, w), and the remarks that follow it. It is found in toolkit/lp/margins/."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, product

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.paper import batch_tests, evidence
from proofs_check.statements.paper.claim_03_complement import optimality_fault
from proofs_check.statements.steps import Step, unless, until_broken
from toolkit import OverBudget
from toolkit.lp import solve_lp
from toolkit.lp.margins.bounds import margin_bounds
from toolkit.lp.margins.least_ratio import directions, tilted
from toolkit.support.phrases import number, share, vector
from toolkit.support.rationals import Extended

_REMARKS = "the remarks after Definition 16"


def _attained(case: Case) -> Step:
    program, c, x = case.program, case.c, case.margin.x
    if x is None:
        alone = case.unique and all(solve_lp(program.with_weights(k)).x == case.lp.x for k in (1, -1))
        claim = "P is a single point, so c is the minimum of nothing: infinite."
        fault = unless(alone and c == math.inf, "P has another point")
        return Step("attained", claim, fault, {"c": c}, cites="Definition 16; erratum 7")
    loss = program.sense * (case.lp.value - program.value(x))
    distance = sum(abs(a - b) for a, b in zip(x, case.lp.x, strict=True))
    return Step(
        "attained",
        f"The feasible point {vector(x)} loses {number(loss)} at distance {number(distance)} from x*, "
        f"so c <= {number(c)}.",
        program.violation(x) or unless(distance > 0 and loss == c * distance, "the ratio there is not c"),
        {"c": c, "loss": loss, "distance": distance},
        {"x": x},
        notes=(
            "P is the LP's polytope and x* an optimum. The margin c is the least loss of any other point "
            "of P, for each unit of its distance from x*, summed over the variables.",
        ),
        cites="Definition 16",
    )


def _least(case: Case) -> Step:
    """No point has a lower ratio if x* stays optimal when each unit of distance is paid c."""
    signs, c = directions(case.lp), Fraction(case.c)
    total = math.prod(map(len, signs))
    tried, fault = total if total <= case.allows.lps else case.allows.sampled_lps, None
    for pattern in islice(product(*signs), tried):
        program = tilted(case.lp, pattern, c)
        fault = fault or optimality_fault(program, case.lp.x, solve_lp(program).dual)
    return Step(
        "least",
        f"x* stays optimal when moving away from it earns {number(c)} a unit, by a dual solution for "
        f"{share(tried, total, 'pattern')} of directions.",
        fault and f"some point has a ratio below c: {fault}",
        {"c": c, "patterns": tried, "all_patterns": total},
        cites="Definition 16",
    )


def _remarks(case: Case, low: Extended, high: Extended, below_w_max: bool) -> Iterator[Step]:
    """What the paper says of a c that is known to lie between `low` and `high`."""
    w, c = case.program.w, f"c = {number(low)}" if low == high else f"{number(low)} <= c <= {number(high)}"
    numbers = {"c": low} if low == high else {"c_at_least": low, "c_at_most": high}
    yield Step(
        "sign",
        f"{c}, and the optimum is {'' if case.unique else 'not '}unique.",
        unless(low > 0 if case.unique else high == 0, "c > 0 and uniqueness do not go together"),
        numbers | {"unique": case.unique},
        cites=_REMARKS,
    )
    if below_w_max or high < math.inf:
        name, most = ("w_max", max(w)) if below_w_max or min(w) >= 0 else ("max |w|", max(map(abs, w)))
        if low <= most < high:
            raise OverBudget(f"{c}, which does not decide whether c <= {name}", limit="budget")
        fault = unless(high <= most, f"{c} > {name} = {number(most)}")
        claim = f"c <= {name} = {number(most)}."
        yield Step("at-most", claim, fault, numbers | {"w_max": max(w)}, cites=f"{_REMARKS}; erratum 5")


def _bounds(case: Case) -> tuple[Fraction, Fraction]:
    return margin_bounds(case.lp, max_lps=case.allows.essential_lps)


def remarks_hold(case: Case, *, below_w_max: bool = False) -> Finding:
    """The remarks, from the exact c, or from bounds on it where that does not fit."""
    try:
        c = case.c
    except OverBudget:
        low, high = case.once(_bounds)
        steps = until_broken(_remarks(case, low, high, below_w_max))
        return Finding(
            steps,
            f"from the bounds {number(low)} <= c <= {number(high)}; the exact c does not fit",
            limit="budget",
        )

    def exact() -> Iterator[Step]:
        yield _attained(case)
        if 0 < c < math.inf:
            yield _least(case)
        yield from _remarks(case, c, c, below_w_max)

    steps = until_broken(exact())
    covered = f"c = {number(c)}" + (
        f", and {steps[-1].claim.rstrip('.')}" if steps[-1].name == "at-most" else ""
    )
    for least in (step.numbers for step in steps if step.name == "least"):
        if least["patterns"] < least["all_patterns"]:
            patterns = share(least["patterns"], least["all_patterns"], "pattern")
            return Finding(
                steps, f"{patterns} of directions: {covered}", {"c": c}, complete=False, limit="budget"
            )
    return Finding(steps, covered, {"c": c})


DEFINITION_16 = Statement(
    "definition-16",
    "Definition 16 (the margin c)",
    "c(P, w) is positive if the optimum is unique and 0 if not. Unless P is a point, it is at most the "
    "largest |w_i|, which for w >= 0 is w_max.",
    remarks_hold,
    expected=True,
    source="Appendix A",
    batch=batch_tests.margin,
    search_defaults={"weights": "-1..3"},
    evidence=evidence.margin,
)
