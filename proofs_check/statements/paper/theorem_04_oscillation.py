"""Theorem 4: min-sum's estimate is beyond every LP optimum, on alternate sides.

It is checked in the instance's own variables, so this file serves Theorem 7 too. The estimate is to
lie above the optima when it is the top of delta, and below them otherwise.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from proofs_check.statements.case import Case, decision_at
from proofs_check.statements.declaration import Figure, Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.forward.objects import Exchange
from proofs_check.statements.forward.proof import ForwardProof
from proofs_check.statements.forward.schedule import runs_within_budget, witness_place
from proofs_check.statements.paper import batch_tests, evidence, formulas, terms
from proofs_check.statements.paper import steps_into_the_lift as lifting
from proofs_check.statements.paper import steps_of_the_exchange as exchange
from proofs_check.statements.paper.hypotheses import INTEGRAL_B, THE_ALGORITHM
from proofs_check.statements.paper.iterations import extreme, for_every_t, side
from proofs_check.statements.steps import Step, unless
from toolkit.lp.face import RationalPoint
from toolkit.support import progress
from toolkit.support.phrases import above, at_least, counted, interval, number, share
from toolkit.trees.explicit_hybrids import is_held, weight

DELTA_AGAINST_THE_LP = Figure(
    "oscillation", "Min-sum's best values at each iteration, against the LP's optima."
)


# The proof, Section 5.2.


def _steps(run: Exchange) -> Iterator[Step]:
    tree, optimum = run.tree, run.tree.optimum
    if optimum.is_users:
        yield lifting.optimum(tree, optimum.x[tree.root])
    else:
        yield lifting.optimum(tree, extreme(run.case, tree.root, run.sign), role=_names(run.sign)[1])
    yield optimum.once(lifting.realization)
    yield optimum.once(lifting.girth, tree.t)
    yield lifting.lifted_root(tree)
    yield lifting.ball(tree)
    yield exchange.tree_optimum(run)
    yield layers(run)
    yield exchange.alternating_tree(run)
    yield exchange.skinny_tree(run)
    yield exchange.y_valid(run)
    yield exchange.average_feasible(run)
    yield layer_inequality(run)
    yield exchange.theta_valid(run, cites="Section 5.2, before equation (8)")
    yield theta_no_worse(run)
    yield exchange.decision(run, strict=False, cites="Section 5.2, after equation (8)")


def layers(run: Exchange) -> Step:
    """The one place where the parity of t matters."""
    tree, t = run.tree, run.tree.t
    move = -run.sign if t % 2 else run.sign
    claim, numbers = (
        "The variables at depths 0, 4, ... form the even layers, and the others the odd layers",
        {},
    )
    if tree.explicit:
        signs = [tree.dp.tree.layer_sign(p) for p in tree.dp.tree.variables]
        numbers = {"even": signs.count(1), "odd": signs.count(-1)}
        claim += f" ({numbers['even']:,} and {numbers['odd']:,} variables)"
    claim += (
        f". The last layer is {'odd' if t % 2 else 'even'}, so there the trade will only "
        f"{'lower' if move > 0 else 'raise'} x~, which cannot break a row outside the ball."
    )
    return Step(
        "layers",
        claim,
        unless(not is_held(run.program, t, 2 * t, move), "y would load the rows outside the ball"),
        numbers,
        basis="tree",
        notes=("This is the one place where the parity of t matters.",),
        cites="Section 5.2, the layers E and O",
    )


def layer_inequality(run: Exchange) -> Step:
    """The paper's central inequality: y cannot beat x~, because x is optimal."""
    even, odd = weight(run.program, run.hybrids.tally.even), weight(run.program, run.hybrids.tally.odd)
    sign = run.sign * run.program.sense
    return Step(
        "layer-inequality",
        f"The skinny tree's even layers weigh {number(even)} and its odd layers {number(odd)}, so y loses "
        f"{number(run.loss)} against x~. That cannot be negative, because avg(y) is feasible and x is an "
        "optimum.",
        unless(run.loss == sign * (even - odd), "y does not differ from x~ by the layers' weights")
        or unless(run.loss >= 0, "avg(y) is better than x"),
        {"w_even": even, "w_odd": odd},
        basis=exchange.on_lift(run),
        cites="equation (7)",
    )


def theta_no_worse(run: Exchange) -> Step:
    """theta gains what y loses."""
    mu, beta, after = run.tree.mu, run.beta, run.beta + run.sign
    return Step(
        "theta-no-worse",
        f"theta makes the moves of y in reverse, so it gains {number(run.gain)} over z. The best assignment "
        f"with root value {after} is at least as good as theta, so mu({after}) = {number(mu[after])} "
        f"{at_least(run.program.sense)} mu({beta}) = {number(mu[beta])}.",
        unless(run.gain == run.loss, "theta does not gain what y loses") or exchange.dp_fault(run),
        {"gain": run.gain, "mu_before": mu[beta], "mu_after": mu[after]},
        basis="tree",
        cites="equation (8)",
    )


def _aim(case: Case, root: int, t: int) -> RationalPoint:
    return case.face.highest_vertex(root) if side(case, t) > 0 else case.face.lowest_vertex(root)


def _starts(case: Case, root: int, t: int, given: Fraction | None) -> Iterator[tuple[int, range]]:
    """Every beta that the extreme optimum, or one with the `given` value, rules out as the estimate."""
    x_root = extreme(case, root, side(case, t)) if given is None else given
    if side(case, t) > 0:
        yield 1, range(math.ceil(x_root))
    else:
        yield -1, range(case.program.X[root], math.floor(x_root), -1)


def _opening(case: Case, root: int, t: int) -> tuple[str, ...]:
    sign, name = side(case, t), case.program.name(root)
    (end, role), bound = _names(sign), number(extreme(case, root, sign))
    plan = (
        f"The {'greatest' if sign > 0 else 'least'} value of {name} in any LP optimum is {role} = {bound}. "
        f"To show that {end} {at_least(sign)} {role}, take each feasible beta {above(-sign)} {role}, and a "
        "best assignment z to the tree with beta at its root. An LP optimum will be made integral on a "
        "larger graph that contains the tree. It then trades one unit with z along a subtree, which turns "
        "it into y, and z into theta. y cannot beat an optimum, so theta is no worse than z. It has the "
        f"root value beta {'+' if sign > 0 else '-'} 1, and so beta is not {end}."
    )
    return terms.the_program(case.program), terms.the_algorithm(case, root, t), plan


def _names(sign: int) -> tuple[str, str]:
    return ("max delta", "x_max") if sign > 0 else ("min delta", "x_min")


# The conclusion, which is decided without the proof.


def _inequality_at(case: Case, root: int, t: int) -> Step:
    """The theorem for one variable and one t."""
    decision, sign = case.once(decision_at, t), side(case, t)
    low, high, (end, role) = decision.low[root], decision.high[root], _names(sign)
    estimate, bound = high if sign > 0 else low, extreme(case, root, sign)
    found = f"{case.program.name(root)} has delta = {interval(low, high)} at t = {t}"
    return Step(
        "inequality",
        f"{found}, and {end} = {estimate} {at_least(sign)} {role} = {number(bound)}.",
        unless(sign * (estimate - bound) >= 0, f"{found}, but {role} = {number(bound)}"),
        {"root": root, "t": t, "delta": (low, high), role: bound},
        cites=f"Theorem 4, part {1 + t % 2}",
    )


def _inequality(case: Case, parity: int) -> Step:
    """The theorem for every variable and every t of one parity."""
    program, trace, sign = case.program, case.trace, side(case, parity)
    reach = sign * trace.estimates[parity::2].astype(np.int32)
    least = reach.min(axis=0, initial=max(program.X))
    # An estimate at the far end of its box is beyond every optimum, and needs no LP.
    doubtful = np.flatnonzero(least < np.maximum(sign * np.array(program.X), 0)).tolist()
    for done, root in enumerate(doubtful):
        progress.report("comparing delta with the LP's ranges", done, len(doubtful))
        if int(least[root]) < (bound := sign * extreme(case, root, sign)):
            rows = parity + 2 * np.flatnonzero(reach[:, root] < math.ceil(bound))
            # At t = 0 no message was sent yet, which makes the least convincing witness.
            return _inequality_at(case, root, trace.times[next(filter(None, rows.tolist()), 0)])
    (end, role), kind = _names(sign), "odd" if parity else "even"
    far_end = (
        f"always estimated {'X' if sign > 0 else '0'}, and no optimum is {'above' if sign > 0 else 'below'} "
        "that"
    )
    how = (
        f"That was compared with the LP's range for {counted(len(doubtful), 'variable')}. Any other is"
        if doubtful
        else "Each is"
    )
    return Step(
        f"{kind}-t",
        f"At every {kind} t, every variable has {end} {at_least(sign)} {role}. {how} {far_end}.",
        None,
        {"beyond_the_box": len(doubtful)},
        cites=f"Theorem 4, part {1 + parity}",
    )


def _complement(case: Case) -> Step:
    program, trace = case.program, case.trace
    other = Case(program.complement(), case.budget, case.max_iterations, case.variant.complement()).trace
    X = np.array(program.X, dtype=trace.low.dtype)
    mirrored = np.array_equal(other.low, X - trace.high) and np.array_equal(other.high, X - trace.low)
    return Step(
        "complement",
        f"On the complement, a {other.program.kind} program, every delta is X minus the delta here. "
        "So the theorem for it is read below in this instance's variables.",
        unless(mirrored and other.times == trace.times, "min-sum does not commute with the complement"),
        cites="Algorithm 2; erratum 8",
    )


def oscillates(case: Case, *, stated_for: str) -> Finding:
    """The theorem for programs of one kind. An instance of the other kind stands for its complement."""
    steps = [] if case.program.kind == stated_for else [_complement(case)]
    steps += [_inequality(case, parity=0), _inequality(case, parity=1)]
    variables = share(case.program.n, case.program.n, "variable")
    return for_every_t(
        case.trace, steps, variables if case.program.kind == stated_for else f"on the complement, {variables}"
    )


PROOF = ForwardProof(_aim, _starts, _steps, _inequality_at, _opening, default_t=lambda case: 2)


def proof_runs(case: Case, conclusion: Finding | None = None) -> Finding:
    """Runs at both parities for as many roots as the budget allows, and then deeper ones."""
    return case.once(runs_within_budget, PROOF, ((1, 2), (3, 4)), conclusion and witness_place(conclusion))


THEOREM_4 = Statement(
    "theorem-4",
    "Theorem 4 (weak oscillation)",
    "In a packing, every variable has max delta >= x_max at even t, and min delta <= x_min at odd t.",
    lambda case: oscillates(case, stated_for="packing"),
    (INTEGRAL_B, *THE_ALGORITHM),
    ("theorem-9", "corollary-11", "corollary-15"),
    proof_runs,
    expected=True,
    source="Section 3.2, proved in Section 5.2",
    forward=PROOF,
    batch=batch_tests.oscillation,
    figure=DELTA_AGAINST_THE_LP,
    showcase="thinning",
    evidence=evidence.oscillation,
    formula=formulas.OSCILLATION,
)
