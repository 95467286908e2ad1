"""What the abstract and the introduction claim without a number, and the converses that they deny.

Min-sum *converges* if its estimate is the same at every t from some t on.
"""

from dataclasses import replace

import numpy as np

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Figure, Hypothesis, Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.paper import batch_tests, evidence, formulas
from proofs_check.statements.paper.hypotheses import (
    FRACTIONAL,
    INTEGRAL,
    INTEGRAL_B,
    PARALLEL,
    THE_ALGORITHM,
    UNIQUE,
    ZERO_START,
    of_the_structure,
)
from proofs_check.statements.paper.theorem_04_oscillation import DELTA_AGAINST_THE_LP
from proofs_check.statements.small_lifts import small_lifts
from proofs_check.statements.steps import Step, unless, until_broken
from toolkit.lifts import Lift, write_out
from toolkit.minsum import tables
from toolkit.support.phrases import counted, listed, vector

_COMPARED_ITERATIONS = 3


def _ending(case: Case) -> str:
    estimates = list(dict.fromkeys(decision.estimate for decision in (case.limit.even, *case.limit.cycle)))
    if len(estimates) == 1:
        return f"min-sum converges to {vector(estimates[0])}"
    others = f", among {len(estimates)} estimates" if len(estimates) > 2 else ""
    return f"min-sum swings for ever between {vector(estimates[0])} and {vector(estimates[1])}{others}"


def _in_the_limit(case: Case, step: Step) -> Finding:
    limit = case.limit
    numbers = {
        "x": case.lp.x,
        "even": limit.even.estimate,
        "odd": limit.odd.estimate,
        "settled_at": limit.settled_at,
    }
    return Finding((replace(step, numbers=numbers),), f"the limit ({case.trace.describe()})")


def _sufficient(case: Case) -> Finding:
    """For an LP whose only optimum is integral."""
    x = vector(case.lp.x)
    fault = unless(case.right_from is not None, f"the optimum is {x}, but {_ending(case)}")
    claim = f"The even and the odd estimates both end at the only optimum, {x}."
    return _in_the_limit(
        case, Step("converges", claim, fault, cites="the introduction: the sufficient condition")
    )


def _oscillates(case: Case) -> Finding:
    """For an LP with a fractional optimum."""
    name = case.program.name(min(case.fractional))
    claim = f"{name} is fractional in an optimum, and min-sum does not converge."
    fault = unless(not case.limit.converges, f"{name} is fractional in an optimum, but {_ending(case)}")
    return _in_the_limit(
        case, Step("oscillates", claim, fault, cites="the introduction: the necessary condition")
    )


def _exactly_when(case: Case) -> Finding:
    return _oscillates(case) if case.fractional else _sufficient(case)


def _same_on(case: Case, lift: Lift) -> Step:
    covering = write_out(lift, max_size=case.allows.lift_size)
    program, below = case.program, list(covering.variable_of)
    lifted = Case(covering.lift_program(program), case.budget, case.max_iterations, case.variant)
    here, there = case.trace, lifted.trace
    times = sorted(t for t in {*here.times, *there.times} if t <= min(here.last, there.last))
    rows, lifted_rows = [here.row(t) for t in times], [there.row(t) for t in times]
    same_delta = all(
        np.array_equal(ours[rows][:, below], theirs[lifted_rows])
        for ours, theirs in ((here.low, there.low), (here.high, there.high))
    )
    depth = min(_COMPARED_ITERATIONS, lifted.allows.table_iterations)
    values, lifted_values = (tables(p, depth, variant=case.variant) for p in (program, lifted.program))
    same_mu = all(lifted_values.mu(copy) == values.mu(v) for copy, v in enumerate(below))
    repeat_alike = here.covers_every_t and (here.last, here.cycle_length) == (
        there.settled_at,
        there.cycle_length,
    )
    when = "every t" if repeat_alike else f"every t up to {times[-1]:,}"
    return Step(
        "lifted-run",
        f"On a {covering.fold}-lift, each copy has its variable's delta at {when}, and its mu at t = "
        f"{depth}.",
        covering.violation()
        or unless(same_delta, "some delta differs")
        or unless(same_mu, "some mu differs"),
        {"fold": covering.fold},
        {"matchings": lift.matchings().tolist()},
        "lift",
        notes=("A copy has the same computation tree as the variable below it.",),
        cites="the introduction, Techniques",
    )


def _same_on_lifts(case: Case) -> Finding:
    steps = until_broken(_same_on(case, lift) for lift in small_lifts(case))
    folds = listed(step.numbers["fold"] for step in steps)
    return Finding(steps, f"{counted(len(steps), 'lift')} of fold {folds}", complete=False)


def _unless_binary_packing(case: Case) -> str | None:
    packing = case.program.packing
    # A vertex on no edge has an empty row, whose bound does not matter.
    bounds = {bound for row, bound in zip(packing.rows, packing.b, strict=True) if row}
    return unless(bounds <= {1} and set(packing.X) == {1}, "its packing form has a b or an X other than 1")


def _unless_matching(case: Case) -> str | None:
    degrees = case.program.graph.degrees
    return unless((degrees == 2).all(), "a variable is not in exactly two rows") or _unless_binary_packing(
        case
    )


def _unless_independent_set(case: Case) -> str | None:
    pairs = all(len(row) == 2 for row in case.program.rows)
    return unless(pairs, "a row does not have exactly two variables") or _unless_binary_packing(case)


IS_MATCHING = of_the_structure(
    "matching", "the program is weighted matching, or its complement", _unless_matching
)
IS_INDEPENDENT_SET = of_the_structure(
    "independent-set", "the program is weighted independent set, or its complement", _unless_independent_set
)
_CONVERGES = Hypothesis(
    "converges",
    "min-sum converges",
    lambda case: unless(case.limit.converges, _ending(case)),
    droppable=False,
    batch=batch_tests.all_of_them,
    formula=formulas.implied,
)

NECESSARY_CONDITION = Statement(
    "necessary-condition",
    "The necessary condition",
    "If min-sum converges, the LP has one optimum, it is integral, and min-sum converges to it.",
    _exactly_when,
    (INTEGRAL_B, *THE_ALGORITHM, _CONVERGES),
    ("theorem-4",),
    in_paper=False,
    expected=True,
    source="the abstract, and Section 3.2",
    batch=batch_tests.necessary,
    showcase="four-cycle",
    formula=formulas.NECESSARY,
)
SAME_ON_LIFTS = Statement(
    "same-on-lifts",
    "Min-sum on lifts",
    "Min-sum computes the same at each copy of a variable, in every lift, as at the variable itself.",
    _same_on_lifts,
    # A start or an order is given for the rows of one program, and says nothing of their copies.
    tuple(replace(hypothesis, droppable=False) for hypothesis in (ZERO_START, PARALLEL)),
    ("lemma-13",),
    in_paper=False,
    expected=True,
    source="the introduction",
    figure=Figure("lift", "One of these lifts."),
)
MATCHING = Statement(
    "matching",
    "Matching (earlier work)",
    "For weighted matching, min-sum converges exactly when the LP has one optimum and it is integral.",
    _exactly_when,
    (IS_MATCHING, *THE_ALGORITHM),
    ("necessary-condition", "theorem-17"),
    in_paper=False,
    expected=True,
    source="the introduction, after Bayati et al. and Sanghavi et al.",
    batch=batch_tests.exactly_when,
    search_defaults={"b": 1, "X": 1},
    figure=DELTA_AGAINST_THE_LP,
    showcase="slow-matching",
    formula=formulas.EXACTLY_WHEN,
)
INDEPENDENT_SET = Statement(
    "independent-set",
    "Independent set (earlier work)",
    "For weighted independent set, min-sum does not converge if the LP has a fractional optimum.",
    _oscillates,
    (IS_INDEPENDENT_SET, *THE_ALGORITHM, FRACTIONAL),
    ("necessary-condition",),
    in_paper=False,
    expected=True,
    source="the introduction, after Sanghavi et al.",
    batch=batch_tests.oscillates,
    search_defaults={"b": 1, "X": 1},
    showcase="triangle",
    formula=formulas.NECESSARY,
)
CONVERSE = Statement(
    "converse",
    "The converse of Theorem 4",
    "If the LP has one optimum and it is integral, min-sum converges to it.",
    _sufficient,
    (INTEGRAL_B, *THE_ALGORITHM, UNIQUE, INTEGRAL),
    in_paper=False,
    expected=False,
    source="denied in the abstract",
    batch=batch_tests.sufficient,
    figure=DELTA_AGAINST_THE_LP,
    evidence=evidence.margin,
    formula=formulas.SUFFICIENT,
)
INDEPENDENT_SET_CONVERSE = replace(
    CONVERSE,
    id="independent-set-converse",
    title="The converse for independent set",
    wording="For weighted independent set, min-sum converges if the LP has one optimum and it is integral.",
    hypotheses=(IS_INDEPENDENT_SET, *THE_ALGORITHM, UNIQUE, INTEGRAL),
    source="denied in the introduction",
    search_defaults={"b": 1, "X": 1},
    showcase="k23",
    formula=formulas.SUFFICIENT_FOR_INDEPENDENT_SET,
)
