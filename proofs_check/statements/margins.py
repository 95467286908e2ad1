"""The margin c(P, w): what the paper says of it after Definition 16, and Observation 19."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import islice, product

from proofs_check.statements.case import ESSENTIAL, Case
from proofs_check.statements.claim_3 import optimality_fault
from proofs_check.statements.declaration import Statement
from proofs_check.statements.hypotheses import BOUNDARY, INTEGRAL, UNIQUE
from proofs_check.statements.results import Finding, Step, unless, until_broken
from toolkit import OverBudget
from toolkit.lifts import CyclicLift, Lift, random_lift, write_out
from toolkit.lp import solve_lp
from toolkit.lp.margins.least_ratio import directions, ratio, tilted
from toolkit.support import progress
from toolkit.support.phrases import counted, listed, number, share, vector
from toolkit.support.rationals import Extended

_MAX_PATTERNS = 16


def _attained(case: Case) -> Step:
    program, c, x = case.program, case.c, case.margin.x
    if x is None:
        alone = case.unique and all(solve_lp(program.with_weights(k)).x == case.lp.x for k in (1, -1))
        fault = unless(alone and c == math.inf, "P has another point")
        return Step(
            "attained", "P is a single point, so c is the minimum of nothing: infinite.", fault, {"c": c}
        )
    loss = program.sense * (case.lp.value - program.value(x))
    distance = sum(abs(a - b) for a, b in zip(x, case.lp.x, strict=True))
    return Step(
        "attained",
        f"The feasible point {vector(x)} loses {number(loss)} at distance {number(distance)} from x*, "
        f"so c <= {number(c)}.",
        program.violation(x) or unless(distance > 0 and loss == c * distance, "the ratio there is not c"),
        {"c": c, "loss": loss, "distance": distance},
        {"x": x},
    )


def _least(case: Case) -> Step:
    """No point has a lower ratio if x* stays optimal when each unit of distance is paid c."""
    signs, c = directions(case.lp), Fraction(case.c)
    total = math.prod(map(len, signs))
    affordable = min(_MAX_PATTERNS, 1 + case.budget // (100 * (case.program.n + case.program.graph.edges)))
    patterns, fault = list(islice(product(*signs), affordable)), None
    for pattern in patterns:
        program = tilted(case.lp, pattern, c)
        fault = fault or optimality_fault(program, case.lp.x, solve_lp(program).dual)
    return Step(
        "least",
        f"x* stays optimal when moving away from it earns {number(c)} a unit, by a dual solution for "
        f"{share(len(patterns), total, 'pattern')} of directions.",
        fault and f"some point has a ratio below c: {fault}",
        {"c": c, "patterns": len(patterns)},
    )


def _bracket(case: Case) -> tuple[Fraction, Fraction]:
    """Bounds on c that take two LPs a variable, where its exact value takes exponential time.

    The distance is a sum of k + 1 parts: one for each of the k interior variables, and one for the
    rest. If no part ever exceeds the loss over `rate`, then c is at least rate / (k + 1).
    """
    program, lp, ways = case.program, case.lp, directions(case.lp)
    interior = [v for v, signs in enumerate(ways) if len(signs) > 1]
    if 20 * len(interior) * (program.n + program.graph.edges) > ESSENTIAL * case.budget:
        raise OverBudget(f"even bounds on c take {2 * len(interior):,} LPs", limit="budget")
    parts = [tuple(signs[0] * (len(signs) == 1) for signs in ways)]
    parts += [tuple(sign * (u == v) for u in range(program.n)) for v in interior for sign in (1, -1)]
    rate = upper = sum(map(abs, program.w), Fraction(1))
    for done, signs in enumerate(parts):
        progress.report("bounding c(P, w)", done, len(parts))
        while (rival := solve_lp(tilted(lp, signs, rate))).value != rival.program.value(lp.x):
            moved = sum(sign * (a - b) for sign, a, b in zip(signs, rival.x, lp.x, strict=True))
            rate, upper = abs(lp.value - program.value(rival.x)) / moved, min(upper, ratio(lp, rival.x))
    return rate / (len(interior) + 1), upper


def _remarks(case: Case, low: Extended, high: Extended, as_printed: bool) -> Iterator[Step]:
    """What the paper says of a c that is known to lie between `low` and `high`."""
    w, c = case.program.w, f"c = {number(low)}" if low == high else f"{number(low)} <= c <= {number(high)}"
    numbers = {"c": low} if low == high else {"c_at_least": low, "c_at_most": high}
    yield Step(
        "sign",
        f"{c}, and the optimum is {'' if case.unique else 'not '}unique.",
        unless(low > 0 if case.unique else high == 0, "c > 0 and uniqueness do not go together"),
        numbers | {"unique": case.unique},
    )
    if as_printed or high < math.inf:
        name, most = ("w_max", max(w)) if as_printed or min(w) >= 0 else ("max |w|", max(map(abs, w)))
        if low <= most < high:
            raise OverBudget(f"{c}, which does not decide whether c <= {name}", limit="budget")
        fault = unless(high <= most, f"{c} > {name} = {number(most)}")
        yield Step("at-most", f"c <= {name} = {number(most)}.", fault, numbers | {"w_max": max(w)})


def _definition_16(as_printed: bool, case: Case) -> Finding:
    try:
        c = case.c
    except OverBudget:
        low, high = case.once(_bracket)
        steps = until_broken(_remarks(case, low, high, as_printed))
        return Finding(steps, f"{number(low)} <= c <= {number(high)}; the exact c needs a larger --budget")

    def exact() -> Iterator[Step]:
        yield _attained(case)
        if 0 < c < math.inf:
            yield _least(case)
        yield from _remarks(case, c, c, as_printed)

    steps = until_broken(exact())
    bound = f", and {steps[-1].claim.rstrip('.')}" if steps[-1].name == "at-most" else ""
    return Finding(steps, f"c = {number(c)}{bound}", {"c": c})


def _lifts(case: Case) -> Iterator[Lift]:
    """A double cover, which makes odd cycles even, and then random lifts while the budget lasts."""
    graph = case.program.graph
    yield CyclicLift(graph, 2, [place % 2 for row in graph.rows for place in range(len(row))])
    for M in (2, 3, 5):
        if 200 * M * (graph.n + graph.edges) <= case.budget:
            yield random_lift(graph, M, seed=M)


def _same_margin(case: Case, lift: Lift) -> Step:
    covering = write_out(lift, max_size=10 * case.budget)
    c = Case(covering.lift_program(case.program), case.budget).c
    return Step(
        "lifted-margin",
        f"On a {covering.fold}-lift, c is again {number(case.c)}.",
        covering.violation()
        or unless(c == case.c, f"c is {number(case.c)}, but {number(c)} on a {covering.fold}-lift"),
        {"fold": covering.fold, "c": case.c, "lifted_c": c},
        {"matchings": lift.matchings().tolist()},
        "lift",
    )


def _observation_19(case: Case) -> Finding:
    steps = until_broken(_same_margin(case, lift) for lift in _lifts(case))
    folds = listed(step.numbers["fold"] for step in steps)
    return Finding(steps, f"c = {number(case.c)} on {counted(len(steps), 'lift')}, of fold {folds}")


DEFINITION_16 = Statement(
    "definition-16",
    "Definition 16 (the margin c)",
    "c(P, w) is positive if the optimum is unique and 0 if not. Unless P is a point, it is at most the "
    "largest |w_i|, which for w >= 0 is w_max.",
    partial(_definition_16, False),
)
DEFINITION_16_AS_PRINTED = Statement(
    "definition-16-as-printed",
    "Definition 16's remark as printed",
    "c(P, w) is positive if the optimum is unique and 0 if not, and it is at most w_max.",
    partial(_definition_16, True),
    in_paper=False,
)
OBSERVATION_19 = Statement(
    "observation-19",
    "Observation 19 (c on lifts)",
    "If the only optimum is a corner of the box, every lift has the same c.",
    _observation_19,
    (UNIQUE, BOUNDARY, INTEGRAL),
    ("definition-16",),
)
