"""Dual solutions that prove what the toolkit found by solving LPs: ranges over the optima, and c."""

import math
from collections.abc import Mapping
from fractions import Fraction
from itertools import product
from typing import Any

from proofs_check.statements.case import Case
from toolkit import OverBudget
from toolkit.lp import solve_lp
from toolkit.lp.margins.least_ratio import directions, tilted

_MAX_PATTERNS = 1024


def range_bounds(case: Case, claimed: Mapping[tuple[int, int], Fraction | int]) -> list[dict[str, Any]]:
    """Proofs that ``sign * x_v <= claimed[v, sign]`` at every optimum.

    The variables that are claimed to stay at a bound of the box share one proof.
    """
    X, pinned, proofs = case.program.X, {}, []
    for (v, sign), most in claimed.items():
        if most < max(sign * X[v], 0):
            if most == min(sign * X[v], 0):
                pinned[v] = sign
            else:
                proofs.append(_bound(case, {v: sign}, most))
    return proofs + ([_bound(case, pinned, sum(claimed[key] for key in pinned.items()))] if pinned else [])


def _bound(case: Case, direction: dict[int, int], most: Fraction | int) -> dict[str, Any]:
    """Once the objective outweighs `direction` enough, the dual of their sum bounds it on the optima."""
    program, factor = case.program, 2 * case.program.scaled_w[1]
    while factor.bit_length() < 1 << 16:
        w = [factor * weight + program.sense * direction.get(v, 0) for v, weight in enumerate(program.w)]
        optimum = solve_lp(program.with_weights(w))
        excess = optimum.value - program.offset - factor * (case.lp.value - program.offset)
        if program.sense * excess <= most:
            up, down = ([v for v, s in direction.items() if s == sign] for sign in (1, -1))
            return {"up": up, "down": down, "multiplier": str(factor), "dual": optimum.dual}
        factor *= max(factor, 256)
    raise OverBudget("no dual solution for a range was found")


def margin_evidence(case: Case) -> dict[str, Any]:
    """A point that attains c, and for each pattern of directions a dual that rules out less."""
    if case.c in (0, math.inf):
        return {"c": case.c, "x": case.margin.x, "duals": []}
    signs = directions(case.lp)
    if math.prod(map(len, signs)) > _MAX_PATTERNS:
        raise OverBudget(f"c would need more than {_MAX_PATTERNS:,} dual solutions")
    duals = [solve_lp(tilted(case.lp, pattern, Fraction(case.c))).dual for pattern in product(*signs)]
    return {"c": case.c, "x": case.margin.x, "duals": duals}
