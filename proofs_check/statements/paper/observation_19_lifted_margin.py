"""Observation 19: at a corner of the box, every lift has the same c.

A few small lifts are solved as programs. One LP, in toolkit/lp/margins/on_lifts.py, decides all the others.
"""

from collections.abc import Iterator

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Figure, Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.paper import evidence
from proofs_check.statements.paper.hypotheses import BOUNDARY, INTEGRAL, UNIQUE
from proofs_check.statements.small_lifts import small_lifts
from proofs_check.statements.steps import Step, unless, until_broken
from toolkit import OverBudget
from toolkit.lifts import Lift, PermutationLift, write_out
from toolkit.lp.margins.on_lifts import attaining_lift, least_on_lifts
from toolkit.support.phrases import counted, listed, number


def _same_margin(case: Case, lift: Lift) -> Step:
    covering = write_out(lift, max_size=case.allows.lift_size)
    c = Case(covering.lift_program(case.program), case.budget).c
    return Step(
        "lifted-margin",
        f"On a {covering.fold}-lift, c is again {number(case.c)}.",
        covering.violation()
        or unless(c == case.c, f"c is {number(case.c)}, but {number(c)} on a {covering.fold}-lift"),
        {"fold": covering.fold, "c": case.c, "lifted_c": c},
        {"matchings": lift.matchings().tolist()},
        "lift",
        cites="Observation 19",
    )


def _steps(case: Case) -> Iterator[Step]:
    try:
        for lift in small_lifts(case):
            yield _same_margin(case, lift)
    except OverBudget:
        pass  # These lifts only illustrate: the LP below decides.
    least = least_on_lifts(case.lp, max_work=case.allows.lp_work)
    if least.c < case.c:
        # A refutation names a lift, which anyone can solve.
        matchings = attaining_lift(case.lp, least, max_size=case.allows.lift_size)
        yield _same_margin(case, PermutationLift(case.program.graph, matchings))
    yield Step(
        "all-lifts",
        f"The least c over all lifts, which is one LP, is {number(case.c)}. No lift has a larger one.",
        unless(
            least.c == case.c, f"c is {number(case.c)}, but the least over all lifts is {number(least.c)}"
        ),
        {"c": case.c, "least_c": least.c},
        notes=("Give each copy the value that attains c in P: that point of the lift has the ratio c too.",),
        cites="Observation 19",
    )


def _conclusion(case: Case) -> Finding:
    steps = until_broken(_steps(case))
    folds = [step.numbers["fold"] for step in steps if "fold" in step.numbers]
    covered = f"c = {number(case.c)} on every lift, by one LP"
    return Finding(
        steps,
        f"{covered}, and seen on {counted(len(folds), 'lift')} of fold {listed(folds)}" if folds else covered,
    )


OBSERVATION_19 = Statement(
    "observation-19",
    "Observation 19 (c on lifts)",
    "If the only optimum is a corner of the box, every lift has the same c.",
    _conclusion,
    (UNIQUE, BOUNDARY, INTEGRAL),
    ("definition-16",),
    expected=True,
    source="Appendix A",
    figure=Figure("lift", "One of these lifts."),
    evidence=evidence.lifted_margin,
)
