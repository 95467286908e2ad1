"""Bounds on c(P, w) that take two families of LPs a variable, where its exact value takes exponential time.

The distance is a sum of k + 1 parts: one for each of the k interior variables, and one for the rest.
If no part ever exceeds the loss over `rate`, then c is at least rate / (k + 1).
"""

from fractions import Fraction

from toolkit.lp.margins.least_ratio import directions, ratio, tilted
from toolkit.lp.optimum import Optimum, solve_lp
from toolkit.support import progress
from toolkit.support.errors import OverBudget


def margin_bounds(optimum: Optimum, *, max_lps: int) -> tuple[Fraction, Fraction]:
    """A lower and an upper bound on c, for a polytope that is more than a point."""
    program, ways = optimum.program, directions(optimum)
    interior = [v for v, signs in enumerate(ways) if len(signs) > 1]
    if 2 * len(interior) > max_lps:
        raise OverBudget(f"even bounds on c take {2 * len(interior):,} LPs", limit="budget")
    parts = [tuple(signs[0] if len(signs) == 1 else 0 for signs in ways)]
    parts += [tuple(sign if u == v else 0 for u in range(program.n)) for v in interior for sign in (1, -1)]
    rate = upper = sum(map(abs, program.w), Fraction(1))
    for done, signs in enumerate(parts):
        progress.report("bounding c(P, w)", done, len(parts))
        while (rival := solve_lp(tilted(optimum, signs, rate))).value != rival.program.value(optimum.x):
            moved = sum(sign * (a - b) for sign, a, b in zip(signs, rival.x, optimum.x, strict=True))
            rate = abs(optimum.value - program.value(rival.x)) / moved
            upper = min(upper, ratio(optimum, rival.x))
    return rate / (len(interior) + 1), upper
