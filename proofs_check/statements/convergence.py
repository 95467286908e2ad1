"""Theorem 17 and Observation 18: with at most two 1s in a column, min-sum finds a corner optimum."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from proofs_check.statements import oscillation
from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Statement
from proofs_check.statements.exchange import Exchange
from proofs_check.statements.hypotheses import (
    BOUNDARY,
    COLUMN_DEGREE,
    INTEGRAL,
    INTEGRAL_B,
    TWO_POINTS,
    UNIQUE,
)
from proofs_check.statements.results import Finding, Step, unless
from proofs_check.statements.schedule import ForwardProof, run_within_budget, witness_place
from toolkit import OverBudget, minsum
from toolkit.lp.face import RationalPoint
from toolkit.support.phrases import counted, number, share
from toolkit.support.rationals import Extended
from toolkit.trees import Tally
from toolkit.trees.explicit_hybrids import weight


def right_at(case: Case, root: int, decision: minsum.Decision) -> Step:
    """The theorem for one variable and one t."""
    estimate, x = decision.estimate[root], case.lp.x[root]
    found = f"{case.program.name(root)} is estimated {estimate} at t = {decision.t}"
    return Step(
        "estimate",
        f"{found}, as in the optimum.",
        unless(estimate == x, f"{found}, but is {x} in the optimum; the bound is t > {number(case.bound)}"),
        {"root": root, "t": decision.t, "estimate": estimate, "x": x},
    )


def promise(case: Case) -> dict[str, object]:
    """The numbers of Theorem 17."""
    return {"c": case.c, "w_max": max(case.program.w), "bound": case.bound, "promised": case.promised}


def _conclusion(case: Case) -> Finding:
    trace, first, numbers = case.trace, case.promised or 0, promise(case)
    x = np.array([int(value) for value in case.lp.x])
    times = (first + np.flatnonzero((trace.estimates[first:] != x).any(axis=1))).tolist()
    # Once the messages repeat, two iterations stand for all later ones.
    for decision in map(trace.__getitem__, sorted(times[:1] + [first, first + 1] * bool(trace.settled_at))):
        for root in np.flatnonzero(decision.estimate != x).tolist():
            return Finding((right_at(case, root, decision),), "", numbers)
    numbers["right_from"] = case.right_from
    step = Step(
        "estimate",
        f"With w_max = {number(max(case.program.w))} and c = {number(case.c)}, the bound is "
        f"t > {number(case.bound)}. The estimate is x* at every t from {case.right_from}.",
        None,
        numbers,
        {"x": case.lp.x},
    )
    variables = share(case.program.n, case.program.n, "variable")
    return Finding(
        (step,), f"promised from t = {first}, right from t = {case.right_from} in {variables}", numbers
    )


def _starts(case: Case, root: int, t: int) -> Iterator[tuple[RationalPoint, int, range]]:
    """Every beta but the optimum's."""
    x = int(case.lp.x[root])
    yield case.lp.x, 1, range(x)
    yield case.lp.x, -1, range(case.program.X[root], x, -1)


def _steps(run: Exchange) -> Iterator[Step]:
    """The proof of Theorem 17."""
    scene = run.scene
    yield scene.optimal("x*", scene.case.lp.x[scene.root])
    yield scene.realization()
    yield scene.girth()
    yield scene.lifted_root()
    yield scene.isomorphism()
    yield run.tree_optimum()
    yield run.alternation()
    yield run.skinny_tree()
    yield _path(run.hybrids.tally)
    yield _leaves(run)
    yield run.y_valid()
    yield run.average_feasible()
    yield _margin(run)
    yield run.theta_valid()
    yield _closing(run)
    yield run.decision(strict=True)


def _path(tally: Tally) -> Step:
    return Step(
        "path",
        "The skinny tree is a path (Observation 18).",
        unless(tally.max_degree <= 2, f"one of its variables has {tally.max_degree} neighbours"),
        {"max_degree": tally.max_degree},
        basis="tree",
    )


def _distance(run: Exchange) -> int:
    return run.hybrids.tally.variables - run.hybrids.tally.held.total()


def _leaves(run: Exchange) -> Step:
    held, t, distance = run.hybrids.tally.held, run.scene.t, _distance(run)
    least, written = {0: (1, "1"), 1: (t, f"t = {t}")}.get(held.total(), (2 * t - 1, f"2t - 1 = {2 * t - 1}"))
    return Step(
        "leaves",
        f"L, the ends at depth {2 * t} that y must leave alone, has {counted(held.total(), 'variable')}. "
        f"y changes the other {number(distance)}, and that is at least {written}.",
        unless(held.total() <= 2, "L has more than two")
        or unless(distance >= least, "the path is too short"),
        {"L": held.total(), "distance": distance},
        {"copies": dict(held)},
        "tree",
    )


def _owed(run: Exchange) -> Extended:
    """What y must lose. If c is infinite, y is x~ itself."""
    return run.scene.case.c * _distance(run) if _distance(run) else Fraction(0)


def _margin(run: Exchange) -> Step:
    c, distance = run.scene.case.c, _distance(run)
    return Step(
        "margin",
        f"The lift has the same c (Observation 19), so y loses {number(run.loss)} >= c * {number(distance)} "
        f"= {number(_owed(run))} against x~.",
        unless(run.loss >= _owed(run), f"y loses only {number(run.loss)} at distance {number(distance)}"),
        {"loss": run.loss, "c": c, "distance": distance},
        basis=run.on_lift,
    )


def _closing(run: Exchange) -> Step:
    held, w_max = run.hybrids.tally.held, max(run.program.w)
    left_out, least = weight(run.program, held), _owed(run) - held.total() * w_max
    mu, beta, after = run.scene.mu, run.beta, run.beta + run.sign
    return Step(
        "closing-inequality",
        f"theta gains that loss less w(L) = {number(left_out)}, so {number(run.gain)} >= "
        f"c * {number(_distance(run))} - {held.total()} * w_max = {number(least)} > 0. Hence "
        f"mu({after}) = {number(mu[after])} is strictly better than mu({beta}) = {number(mu[beta])}.",
        unless(run.gain == run.loss - left_out, "theta does not gain what y loses, less w(L)")
        or unless(run.gain >= least > 0, f"the guaranteed gain is {number(least)}")
        or run.dp_fault(),
        {
            "gain": run.gain,
            "w_L": left_out,
            "guaranteed": least,
            "mu_before": mu[beta],
            "mu_after": mu[after],
        },
        basis="tree",
    )


PROOF = ForwardProof(_starts, _steps)


def _proof(case: Case, conclusion: Finding) -> Finding:
    first = case.promised or 0
    return run_within_budget(case, PROOF, ((first, first + 1),), witness_place(conclusion))


def _observation_18(case: Case) -> Finding:
    runs = [(run.hybrids.tally.max_degree, run) for run in oscillation.proof_runs(case).runs if run.hybrids]
    if not runs:
        raise OverBudget("no skinny tree was built", limit="budget")
    degree, worst = max(runs, key=lambda pair: pair[0])
    where = f"{case.program.name(worst.root)}, t = {worst.t}, beta = {worst.beta}"
    step = Step(
        "path",
        f"Each of the {counted(len(runs), 'skinny tree')} built for Theorem 4 is a path.",
        unless(degree <= 2, f"the skinny tree at {where} has a variable with {degree} neighbours"),
        {"root": worst.root, "t": worst.t, "beta": worst.beta, "max_degree": degree},
        basis="tree",
    )
    roots = share(len({run.root for _, run in runs}), case.program.n, "root")
    return Finding((step,), f"{counted(len(runs), 'skinny tree')} at {roots}")


THEOREM_17 = Statement(
    "theorem-17",
    "Theorem 17 (convergence)",
    "If no column has more than two 1s and the only optimum x* is a corner of the box, the estimate is x* "
    "at every t > w_max / c + 1/2.",
    _conclusion,
    (INTEGRAL_B, COLUMN_DEGREE, UNIQUE, BOUNDARY, INTEGRAL),
    ("theorem-4", "observation-18", "observation-19"),
    _proof,
)
OBSERVATION_18 = Statement(
    "observation-18",
    "Observation 18 (skinny paths)",
    "If no column has more than two 1s, every skinny tree is a path.",
    _observation_18,
    (replace(INTEGRAL_B, droppable=False), COLUMN_DEGREE, TWO_POINTS),
)
