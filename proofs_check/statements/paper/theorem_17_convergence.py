"""Theorem 17: with at most two 1s in a column, min-sum finds an optimum at a corner of the box."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from proofs_check.statements.case import Case, decision_at
from proofs_check.statements.declaration import Figure, Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.forward.objects import Exchange
from proofs_check.statements.forward.proof import Bound, ForwardProof
from proofs_check.statements.forward.schedule import runs_within_budget, witness_place
from proofs_check.statements.paper import batch_tests, evidence, formulas, terms
from proofs_check.statements.paper import steps_into_the_lift as lifting
from proofs_check.statements.paper import steps_of_the_exchange as exchange
from proofs_check.statements.paper.hypotheses import (
    BOUNDARY,
    COLUMN_DEGREE,
    INTEGRAL,
    INTEGRAL_B,
    THE_ALGORITHM,
    UNIQUE,
)
from proofs_check.statements.paper.iterations import require_every_t
from proofs_check.statements.steps import Step, unless
from toolkit.support.phrases import counted, number, share
from toolkit.support.rationals import Extended
from toolkit.trees.explicit_hybrids import weight

# The proof, Appendix A. It treats even t and x*_r = 0; this one construction covers all cases.


def _steps(run: Exchange) -> Iterator[Step]:
    tree = run.tree
    yield lifting.optimum(tree, run.case.lp.x[tree.root])
    yield tree.optimum.once(lifting.realization)
    yield tree.optimum.once(lifting.girth, tree.t)
    yield lifting.lifted_root(tree)
    yield lifting.ball(tree)
    yield exchange.tree_optimum(run)
    yield exchange.alternating_tree(run)
    yield exchange.skinny_tree(run)
    yield path(run)
    yield leaves(run)
    yield exchange.y_valid(run)
    yield exchange.average_feasible(run)
    yield margin(run)
    yield exchange.theta_valid(run, cites="equation (10)")
    yield closing_inequality(run)
    yield exchange.decision(run, strict=True, cites="Appendix A, the last paragraph")


def path(run: Exchange) -> Step:
    """The skinny tree cannot branch."""
    degree = run.hybrids.tally.max_degree
    return Step(
        "path",
        "The skinny tree is a path.",
        unless(degree <= 2, f"one of its variables has {degree} neighbours"),
        {"max_degree": degree},
        basis="tree",
        notes=("A constraint keeps at most one child, and a variable is in at most two rows.",),
        cites="Observation 18",
    )


def _distance(run: Exchange) -> int:
    """The number of copies that y changes."""
    return run.hybrids.tally.variables - run.hybrids.tally.held.total()


def leaves(run: Exchange) -> Step:
    """A path with ends at depth 2t is long."""
    held, t, distance = run.hybrids.tally.held, run.tree.t, _distance(run)
    least, written = {0: (1, "1"), 1: (t, f"t = {t}")}.get(held.total(), (2 * t - 1, f"2t - 1 = {2 * t - 1}"))
    return Step(
        "leaves",
        f"L has {counted(held.total(), 'variable')}. The path has {number(distance)} more, and that is at "
        f"least {written}.",
        unless(held.total() <= 2, "L has more than two")
        or unless(distance >= least, "the path is too short"),
        {"L": held.total(), "distance": distance},
        {"copies": dict(held)},
        "tree",
        notes=(
            "L is the set of the path's ends at depth 2t that a step from x~ towards z would push against "
            "a row outside the ball. They will be left alone.",
        ),
        cites="Appendix A, the set L",
    )


def _owed(run: Exchange) -> Extended:
    """What y must lose. If c is infinite, y is x~ itself."""
    return run.case.c * _distance(run) if _distance(run) else Fraction(0)


def margin(run: Exchange) -> Step:
    """Each copy that y changes costs it c."""
    c, distance = run.case.c, _distance(run)
    return Step(
        "margin",
        f"The lift has the same c, so y loses {number(run.loss)} >= c * {number(distance)} = "
        f"{number(_owed(run))} against x~.",
        unless(run.loss >= _owed(run), f"y loses only {number(run.loss)} at distance {number(distance)}"),
        {"loss": run.loss, "c": c, "distance": distance},
        basis=exchange.on_lift(run),
        notes=(
            "At a corner of the box all copies of a variable move the same way, so no moves cancel in "
            "avg(y).",
        ),
        cites="equations (9), (11) and (12); Observation 19",
    )


def closing_inequality(run: Exchange) -> Step:
    """On a long path, that loss outweighs the two ends."""
    held, w_max = run.hybrids.tally.held, max(run.program.w)
    left_out, least = weight(run.program, held), _owed(run) - held.total() * w_max
    mu, beta, after = run.tree.mu, run.beta, run.beta + run.sign
    return Step(
        "closing-inequality",
        f"theta gains that loss less the weight {number(left_out)} of L, so {number(run.gain)} >= "
        f"c * {number(_distance(run))} - {held.total()} * w_max = {number(least)} > 0. Hence "
        f"mu({after}) = {number(mu[after])} is strictly better than mu({beta}) = {number(mu[beta])}.",
        unless(run.gain == run.loss - left_out, "theta does not gain what y loses, less the weight of L")
        or unless(run.gain >= least > 0, f"the guaranteed gain is {number(least)}")
        or exchange.dp_fault(run),
        {
            "gain": run.gain,
            "w_L": left_out,
            "guaranteed": least,
            "mu_before": mu[beta],
            "mu_after": mu[after],
        },
        basis="tree",
        notes=("This is where t > w_max / c + 1/2 is needed.",),
        cites="Appendix A, after equation (12)",
    )


def _starts(case: Case, root: int, t: int, given: Fraction | None) -> Iterator[tuple[int, range]]:
    """Every beta but the optimum's."""
    x_root = int(case.lp.x[root])
    yield 1, range(x_root)
    yield -1, range(case.program.X[root], x_root, -1)


def _opening(case: Case, root: int, t: int) -> tuple[str, ...]:
    plan = (
        f"The only LP optimum x* gives {case.program.name(root)} the value {number(case.lp.x[root])}. Every "
        f"other feasible point loses at least c = {number(case.c)} for each unit of its distance from x*, "
        f"and the largest weight is w_max = {number(max(case.program.w))}, so the bound is t > "
        f"{number(case.bound)}. Take each other feasible value beta, and a best assignment z to the tree "
        "with beta at its root. Compare z with x*, and change it into an assignment theta that is strictly "
        "better. Then beta is not in delta."
    )
    return terms.the_program(case.program), terms.the_algorithm(case, root, t), plan


# The conclusion, which is decided without the proof.


def _right_at(case: Case, root: int, t: int) -> Step:
    """The theorem for one variable and one t."""
    estimate, x = case.once(decision_at, t).estimate[root], case.lp.x[root]
    found = f"{case.program.name(root)} is estimated {estimate} at t = {t}"
    return Step(
        "estimate",
        f"{found}, as in the optimum.",
        unless(estimate == x, f"{found}, but is {x} in the optimum; the bound is t > {number(case.bound)}"),
        {"root": root, "t": t, "estimate": estimate, "x": x},
        cites="Theorem 17",
    )


def _promise(case: Case) -> dict[str, Any]:
    return {"c": case.c, "w_max": max(case.program.w), "bound": case.bound, "promised": case.promised}


def _first_promised(case: Case) -> int:
    return case.promised or 0


def _conclusion(case: Case) -> Finding:
    trace, first, numbers = case.trace, _first_promised(case), _promise(case)
    x = np.array([int(value) for value in case.lp.x])
    wrong = [trace.times[row] for row in np.flatnonzero((trace.estimates != x).any(axis=1)).tolist()]
    # An iteration without a row of its own repeats an earlier one, so the first few are looked at too.
    ahead = (
        range(first, first + len(trace.limit.cycle))
        if trace.covers_every_t
        else range(first, trace.last + 1)[:2]
    )
    for t in sorted([*ahead, *[t for t in wrong if t >= first][:1]]):
        for root in np.flatnonzero(trace[t].estimate != x).tolist():
            return Finding((_right_at(case, root, t),), "", numbers)
    require_every_t(trace, "no promised estimate is wrong")
    numbers["right_from"] = case.right_from
    step = Step(
        "estimate",
        f"With w_max = {number(max(case.program.w))} and c = {number(case.c)}, the bound is "
        f"t > {number(case.bound)}. The estimate is x* at every t from {case.right_from}.",
        None,
        numbers,
        {"x": case.lp.x},
        cites="Theorem 17",
    )
    variables = share(case.program.n, case.program.n, "variable")
    return Finding(
        (step,), f"promised from t = {first}, right from t = {case.right_from} in {variables}", numbers
    )


PROOF = ForwardProof(
    aim=lambda case, root, t: case.lp.x,
    starts=_starts,
    steps=_steps,
    conclusion=_right_at,
    opening=_opening,
    default_t=_first_promised,
    numbers=_promise,
    bound=Bound(
        "iterations",
        "t > w_max / c + 1/2",
        lambda case, t: unless(t > case.bound, f"t = {t} is not above {number(case.bound)}"),
    ),
    along_path=True,
)


def _proof(case: Case, conclusion: Finding) -> Finding:
    first = _first_promised(case)
    return runs_within_budget(case, PROOF, ((first, first + 1),), witness_place(conclusion))


THEOREM_17 = Statement(
    "theorem-17",
    "Theorem 17 (convergence)",
    "If no column has more than two 1s and the only optimum x* is a corner of the box, the estimate is x* "
    "at every t > w_max / c + 1/2.",
    _conclusion,
    (INTEGRAL_B, *THE_ALGORITHM, COLUMN_DEGREE, UNIQUE, BOUNDARY, INTEGRAL),
    ("theorem-4", "observation-18", "observation-19"),
    _proof,
    expected=True,
    source="Appendix A",
    forward=PROOF,
    batch=batch_tests.convergence,
    figure=Figure("convergence", "When min-sum is right, and when the theorem promises it."),
    showcase="four-cycle",
    evidence=evidence.margin,
    formula=formulas.CONVERGENCE,
)
