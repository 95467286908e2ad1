"""What a certificate holds for each statement. docs/certificates.md describes the keys.

Each function takes a case and the finding of its conclusion. It returns None if it has no evidence for
that verdict, and raises OverBudget if the evidence would be too long.
The writer of certificates stores the objects under two keys: "runs", and the "points" to realize.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from proofs_check.statements.case import Case
from proofs_check.statements.findings import Finding, Run
from proofs_check.statements.paper.dual_evidence import margin_evidence, range_bounds
from proofs_check.statements.paper.iterations import extreme, side
from toolkit.lifts import PermutationLift, write_out
from toolkit.lp.face import RationalPoint

Data = dict[str, Any]


def _place(found: Finding) -> Data:
    """The root and the iterations of a refutation, or of a proof at one root."""
    numbers = found.witness or found.numbers
    return {name: numbers[name] for name in ("root", "t", "s") if name in numbers}


def oscillation(case: Case, found: Finding) -> Data | None:
    """An optimum that an estimate does not reach, or bounds on all optima."""
    place = _place(found)
    if found.witness:
        return place | {"x": _ends(case, place)[1]} if place else None
    if not place:
        return {"bounds": case.once(_oscillation_bounds)}
    v, sign = place["root"], side(case, place["t"])
    return place | {"bounds": range_bounds(case, {(v, sign): math.ceil(sign * extreme(case, v, sign))})}


def _ends(case: Case, place: Data) -> tuple[RationalPoint, RationalPoint]:
    """The optima that are nearest and furthest at the root, on the side of that iteration's estimate."""
    low, high = case.face.lowest_vertex(place["root"]), case.face.highest_vertex(place["root"])
    return (low, high) if side(case, place["t"]) > 0 else (high, low)


def _oscillation_bounds(case: Case) -> list[Data]:
    estimates, claimed = case.trace.estimates, dict[tuple[int, int], int]()
    for parity in (0, 1):
        sign = side(case, parity)
        claimed |= {(v, sign): k for v, k in enumerate((sign * estimates[parity::2]).min(axis=0).tolist())}
    return range_bounds(case, claimed)


def _by_theorem_4(case: Case) -> Data | None:
    """A corollary is certified through the bounds that it follows from, and those need an integral b."""
    return {"bounds": case.once(_oscillation_bounds)} if case.program.integral_b else None


def rounding(case: Case, found: Finding) -> Data | None:
    """An optimum that is fractional at the root, and that the estimate does not round; or bounds."""
    if found.witness:
        place = _place(found)
        return place | {"x": _fractional_at(place["root"], *_ends(case, place))}
    v, bounds = min(case.fractional), _by_theorem_4(case)
    return bounds and bounds | {"fractional": _fractional_at(v, *_ends(case, {"root": v, "t": 0}))}


def _fractional_at(v: int, near: RationalPoint, far: RationalPoint) -> RationalPoint:
    """The optimum `far` if it is fractional at v, or else one just short of it."""
    if far[v].denominator > 1:
        return far
    part = min(Fraction(1, 2), 1 / (2 * abs(far[v] - near[v])))
    return tuple(b + part * (a - b) for a, b in zip(near, far, strict=True))


def agreement(case: Case, found: Finding) -> Data | None:
    """As `intersection`, or the bounds from which the corollary follows."""
    return intersection(case, found) if found.witness else _by_theorem_4(case)


def intersection(case: Case, found: Finding) -> Data | None:
    """An optimum that differs from a value which two iterations share."""
    if not (witness := found.witness):
        return None
    v = witness["root"]
    low, high = case.face.lowest_vertex(v), case.face.highest_vertex(v)
    return _place(found) | {"x": high if low[v] == witness["common"][0] else low}


def realization(case: Case, found: Finding) -> Data | None:
    """A point with a row that no lift can fill on average, or the points that were realized."""
    if not (witness := found.witness):
        return {"points": [step.numbers["x"] for step in found.steps if "x" in step.numbers]}
    program, x = case.program, witness["x"]
    loads = (program.sense * math.ceil(program.sense * sum(x[v] for v in row)) for row in program.rows)
    return next(({"x": x, "row": j} for j, load in enumerate(loads) if program.row_violation(j, load)), None)


def margin(case: Case, found: Finding) -> Data:
    """The exact c(P, w)."""
    return _place(found) | {"margin": case.once(margin_evidence)}


def own_term(case: Case, found: Finding) -> Data | None:
    """Where min-sum as printed differs from the tree, in the program or in its complement."""
    if not found.witness:
        return None
    return _place(found) | ({"complement": True} if found.witness.get("complement") else {})


def branching(found: Finding, runs_at: Callable[[int], list[Run]]) -> Data | None:
    """A run whose skinny tree branches."""
    if not found.witness or "root" not in found.witness:
        return None
    runs = runs_at(found.witness["root"])
    return {"runs": [next(run for run in runs if run.hybrids and run.hybrids.tally.max_degree > 2)]}


def lifted_margin(case: Case, found: Finding) -> Data | None:
    """A lift, and a point in it with a ratio below c."""
    if not found.witness or "matchings" not in found.steps[-1].witness:
        return None
    matchings = found.steps[-1].witness["matchings"]
    covering = write_out(PermutationLift(case.program.graph, matchings), max_size=case.allows.lift_size)
    lifted = Case(covering.lift_program(case.program), case.budget)
    # The lift's own optimum serves if it is not the lifted x*: its ratio is 0.
    x = lifted.margin.x if lifted.lp.x == covering.lift_assignment(case.lp.x) else lifted.lp.x
    return {"margin": case.once(margin_evidence), "fold": covering.fold, "matchings": matchings, "x": x}
