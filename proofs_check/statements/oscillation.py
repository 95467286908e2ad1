"""Theorems 4 and 7: min-sum's estimate is beyond every LP optimum, on alternate sides.

Theorem 7 is Theorem 4 in the variables X - x. Both are checked in the instance's own variables:
the estimate lies above the optima when ``takes_high`` says that it is the top of delta, and below
them otherwise.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial

import numpy as np

from proofs_check.statements.case import Case, trace_of
from proofs_check.statements.declaration import Statement
from proofs_check.statements.exchange import Exchange
from proofs_check.statements.hypotheses import INTEGRAL_B
from proofs_check.statements.results import Finding, Step, unless
from proofs_check.statements.schedule import ForwardProof, run_within_budget, witness_place
from toolkit import OverBudget, minsum
from toolkit.lp.face import RationalPoint
from toolkit.minsum.decision import takes_high
from toolkit.support import progress
from toolkit.support.phrases import at_least, counted, interval, number, share
from toolkit.trees.explicit_hybrids import is_held


def side(case: Case, t: int) -> int:
    """1 if the estimate at `t` is to lie above the optima, -1 if below."""
    return 1 if takes_high(case.program, t) else -1


def extreme(case: Case, root: int, sign: int) -> Fraction:
    """x_max of the root, or x_min."""
    return case.face.highest(root) if sign > 0 else case.face.lowest(root)


def _names(sign: int) -> tuple[str, str]:
    return ("max delta", "x_max") if sign > 0 else ("min delta", "x_min")


def inequality_at(case: Case, root: int, decision: minsum.Decision) -> Step:
    """The theorem for one variable and one t."""
    t, sign = decision.t, side(case, decision.t)
    low, high, (end, role) = decision.low[root], decision.high[root], _names(sign)
    estimate, bound = high if sign > 0 else low, extreme(case, root, sign)
    found = f"{case.program.name(root)} has delta = {interval(low, high)} at t = {t}"
    return Step(
        "inequality",
        f"{found}, and {end} = {estimate} {at_least(sign)} {role} = {number(bound)}.",
        unless(sign * (estimate - bound) >= 0, f"{found}, but {role} = {number(bound)}"),
        {"root": root, "t": t, "delta": (low, high), role: bound},
    )


def _inequality(case: Case, trace: minsum.Trace, parity: int) -> Step:
    """The theorem for every variable and every t of one parity."""
    program, sign = case.program, side(case, parity)
    reach = sign * trace.estimates[parity::2].astype(np.int32)
    least = reach.min(axis=0)
    # An estimate at the far end of its box is beyond every optimum, and needs no LP.
    doubtful = np.flatnonzero(least < np.maximum(sign * np.array(program.X), 0)).tolist()
    for done, root in enumerate(doubtful):
        progress.report("comparing delta with the LP's ranges", done, len(doubtful))
        if int(least[root]) < (bound := sign * extreme(case, root, sign)):
            t = parity + 2 * int(np.argmax(reach[:, root] < math.ceil(bound)))
            return inequality_at(case, root, trace[t])
    (end, role), kind = _names(sign), "odd" if parity else "even"
    how = f"That took the LP's range for {counted(len(doubtful), 'variable')}; the others are"
    return Step(
        f"{kind}-t",
        f"At every {kind} t, every variable has {end} {at_least(sign)} {role}. "
        f"{how if doubtful else 'All are'} estimated at the far end of their box.",
        None,
        {"beyond_the_box": len(doubtful)},
    )


def for_every_t(trace: minsum.Trace, steps: tuple[Step, ...], what: str) -> Finding:
    """A finding about all iterations. Unless it is a refutation, it needs the messages to have settled."""
    if trace.settled_at is None and all(step.ok for step in steps):
        raise OverBudget(
            f"true up to t = {trace.last:,}, where the messages had not settled", limit="max_iterations"
        )
    covered = f"{what} at every t (the messages repeat from t = {trace.settled_at})"
    return Finding(steps, covered, {"settled_at": trace.settled_at})


def _complement(case: Case) -> Step:
    program, trace = case.program, case.trace
    other = minsum.trace(program.complement(), max_iterations=case.max_iterations)
    X = np.array(program.X, dtype=trace.low.dtype)
    mirrored = np.array_equal(other.low, X - trace.high) and np.array_equal(other.high, X - trace.low)
    return Step(
        "complement",
        f"On the complement, a {other.program.kind} program, every delta is X minus the delta here. "
        "So the theorem for it is read below in this instance's variables (Claim 3).",
        unless(mirrored, "min-sum does not commute with the complement"),
    )


def _conclusion(kind: str, as_printed: bool, case: Case) -> Finding:
    trace = trace_of(case, as_printed)
    steps: tuple[Step, ...] = (_complement(case),) if case.program.kind != kind and not as_printed else ()
    steps += (_inequality(case, trace, 0), _inequality(case, trace, 1))
    return for_every_t(trace, steps, share(case.program.n, case.program.n, "variable"))


def _starts(case: Case, root: int, t: int) -> Iterator[tuple[RationalPoint, int, range]]:
    """Every beta that the theorem rules out as the estimate."""
    if side(case, t) > 0:
        yield case.face.highest_vertex(root), 1, range(math.ceil(case.face.highest(root)))
    else:
        betas = range(case.program.X[root], math.floor(case.face.lowest(root)), -1)
        yield case.face.lowest_vertex(root), -1, betas


def _steps(run: Exchange) -> Iterator[Step]:
    """The proof of Theorem 4."""
    scene = run.scene
    yield scene.optimal(_names(run.sign)[1], extreme(scene.case, scene.root, run.sign))
    yield scene.realization()
    yield scene.girth()
    yield scene.lifted_root()
    yield scene.isomorphism()
    yield run.tree_optimum()
    yield _layers(run)
    yield run.alternation()
    yield run.skinny_tree()
    yield run.y_valid()
    yield run.average_feasible()
    yield _layer_inequality(run)
    yield run.theta_valid()
    yield _no_worse(run)
    yield run.decision(strict=False)


def _layers(run: Exchange) -> Step:
    """The one place where the parity of t matters."""
    t, scene = run.scene.t, run.scene
    move = -run.sign if t % 2 else run.sign
    claim, numbers = "The variables at depths 0, 4, ... form the even layers, the others the odd layers", {}
    if scene.explicit:
        signs = [scene.dp.tree.layer_sign(p) for p in scene.dp.tree.variables]
        numbers = {"even": signs.count(1), "odd": signs.count(-1)}
        claim += f" ({numbers['even']:,} and {numbers['odd']:,} variables)"
    claim += f". The last layer is {'odd' if t % 2 else 'even'}, where y will only "
    claim += f"{'lower' if move > 0 else 'raise'} values: that cannot break a row outside the ball."
    fault = unless(not is_held(run.program, t, 2 * t, move), "y would load the rows outside the ball")
    return Step("layers", claim, fault, numbers, basis="tree")


def _layer_inequality(run: Exchange) -> Step:
    (even, odd), sign = run.weights(), run.sign * run.program.sense
    return Step(
        "layer-inequality",
        f"avg(y) is no better than the optimum x, so in the skinny tree w(even layers) = {number(even)} "
        f"{at_least(sign)} w(odd layers) = {number(odd)}.",
        unless(run.loss == sign * (even - odd), "y does not differ from x~ by the layers' weights")
        or unless(run.loss >= 0, "avg(y) is better than x"),
        {"w_even": even, "w_odd": odd},
        basis=run.on_lift,
    )


def _no_worse(run: Exchange) -> Step:
    mu, beta, after = run.scene.mu, run.beta, run.beta + run.sign
    return Step(
        "theta-no-worse",
        f"theta gains that difference, {number(run.gain)}, over z. Hence mu({after}) = {number(mu[after])} "
        f"{at_least(run.program.sense)} mu({beta}) = {number(mu[beta])}.",
        unless(run.gain == run.loss, "theta does not gain what y loses") or run.dp_fault(),
        {"gain": run.gain, "mu_before": mu[beta], "mu_after": mu[after]},
        basis="tree",
    )


PROOF = ForwardProof(_starts, _steps)
PRINTED_PROOF = ForwardProof(_starts, _steps, as_printed=True)


def proof_runs(case: Case, conclusion: Finding | None = None, proof: ForwardProof = PROOF) -> Finding:
    """Runs at both parities for as many roots as the budget allows, and then deeper ones."""
    return case.once(run_within_budget, proof, ((1, 2), (3, 4)), conclusion and witness_place(conclusion))


THEOREM_4 = Statement(
    "theorem-4",
    "Theorem 4 (weak oscillation)",
    "In a packing, every variable has max delta >= x_max at even t, and min delta <= x_min at odd t.",
    partial(_conclusion, "packing", False),
    (INTEGRAL_B,),
    ("theorem-9", "corollary-11", "corollary-15"),
    proof_runs,
)
THEOREM_7 = Statement(
    "theorem-7",
    "Theorem 7 (weak oscillation for covering)",
    "In a covering, every variable has min delta <= x_min at even t, and max delta >= x_max at odd t.",
    partial(_conclusion, "covering", False),
    (INTEGRAL_B,),
    ("claim-3", "theorem-4"),
    proof_runs,
)
THEOREM_4_AS_PRINTED = Statement(
    "theorem-4-as-printed",
    "Theorem 4 with Algorithm 1 as printed",
    "Theorem 4, when step 3(a) leaves out the variable's own term.",
    partial(_conclusion, "packing", True),
    (INTEGRAL_B,),
    ("theorem-9", "corollary-11", "lemma-13-as-printed"),
    partial(proof_runs, proof=PRINTED_PROOF),
    in_paper=False,
)
