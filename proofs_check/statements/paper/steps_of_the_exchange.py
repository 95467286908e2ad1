"""The second half of the proofs of Theorems 4 and 17: z and x~ trade a unit along a skinny tree.

Each step names the one file that builds its object and holds its validator. That is for a tree which is
written out; the shared form of all of them is in toolkit/trees/shared_hybrids.py.
"""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from proofs_check.statements.case import decision_at
from proofs_check.statements.forward.objects import Exchange
from proofs_check.statements.paper.worked_rows import worked_rows
from proofs_check.statements.steps import Basis, Step, unless
from toolkit.support.phrases import above, counted, interval, number, plus
from toolkit.trees import Hybrids, SharedHybrids


def on_lift(run: Exchange) -> Basis:
    """In the shared form, only the girth says that different walks end at different vertices."""
    return "lift" if run.tree.explicit else "girth argument"


def tree_optimum(run: Exchange) -> Step:
    """z is a best assignment with root value beta. It is found in toolkit/trees/dynamic.py."""
    value = run.tree.mu[run.beta]
    claim = f"z is a best valid assignment to the tree with root value beta = {run.beta}. "
    if run.tree.relative:
        claim += (
            f"Its weight is too long to write, so one constant is left out of every mu: mu({run.beta}) = "
            f"{number(value)}."
        )
    else:
        claim += f"Its weight is mu({run.beta}) = {number(value)}."
    cites = "Section 5.2, first and fourth paragraphs"
    if not run.tree.explicit and isinstance(run.hybrids, SharedHybrids):
        claim += " It is read from the DP, and checked at each constraint that the proof will touch."
        numbers = {"mu": value, "relative": run.tree.relative}
        return Step("tree-optimum", claim, run.hybrids.z_violation(), numbers, basis="tree", cites=cites)
    tree, z = run.alternating.tree, run.alternating.z
    fault = tree.violation(z) or unless((z[0], tree.value(z)) == (run.beta, value), "z has another value")
    return Step("tree-optimum", claim, fault, {"mu": value}, {"z": z}, "tree", cites=cites)


def alternating_tree(run: Exchange) -> Step:
    """The root alternates, so the alternating tree is not empty. It is grown in toolkit/trees/skinny.py."""
    x, even, odd = run.tree.x_at_root, above(-run.sign), above(run.sign)
    claim = f"At the root z = {run.beta} {even} x~ = {x}, so the alternating tree is not empty."
    notes = (
        f"A variable alternates if it has z {even} x~ in an even layer (depth 0, 4, ...), or z {odd} x~ in "
        "an odd layer (depth 2, 6, ...). The alternating tree is all that the root reaches through "
        "constraints and alternating variables.",
    )
    cites = "Section 5.2, the forest F and the tree T"
    if not run.tree.explicit:
        fault = unless(run.sign * (x - run.beta) > 0, "the root does not alternate")
        return Step("alternating-tree", claim, fault, basis="girth argument", notes=notes, cites=cites)
    tree = run.alternating
    claim += f" It has {counted(len(tree.nodes), 'vertex', 'vertices')}."
    numbers = {"size": len(tree.nodes), "skinny_trees": tree.skinny_count}
    witness = {"x_lifted": tree.x, "nodes": tree.nodes}
    return Step(
        "alternating-tree", claim, tree.violation(), numbers, witness, "lift", notes=notes, cites=cites
    )


def skinny_tree(run: Exchange) -> Step:
    """One child for each constraint, all children for each variable. It is in toolkit/trees/skinny.py."""
    built, tally = run.hybrids, run.hybrids.tally
    even, odd = tally.even.total(), tally.odd.total()
    claim = f"The skinny tree has {counted(even + odd, 'variable')} ({number(even)} even, {number(odd)} odd)"
    claim += f" and {counted(tally.constraints, 'constraint')}"
    claim += f", {number(tally.childless)} of them with no child." if tally.childless else "."
    numbers = {"even": even, "odd": odd, "constraints": tally.constraints, "childless": tally.childless}
    note = (
        "A skinny tree thins the alternating tree from the root down: a variable keeps all the constraints "
        "below it, and a constraint keeps one alternating child if it has any."
    )
    if isinstance(built, SharedHybrids):
        claim += f" Equal subtrees are shared, which leaves {counted(len(built.branches), 'node')}."
        numbers["shared_nodes"] = len(built.branches)
    elif built.alternating.skinny_count > 1:
        note += f" Here there are {counted(built.alternating.skinny_count, 'way')} to do so, and any serves."
    witness = {"nodes": built.skinny if isinstance(built, Hybrids) else tuple(built.branches)}
    return Step(
        "skinny-tree",
        claim,
        built.skinny_violation(),
        numbers,
        witness,
        on_lift(run),
        notes=(note,),
        cites="Section 5.2, the tree T_S; erratum 4",
    )


def y_valid(run: Exchange) -> Step:
    """x~, moved towards z along the skinny tree, stays valid. y is in toolkit/trees/explicit_hybrids.py."""
    built = run.hybrids
    claim = (
        f"y is x~ {plus(-run.sign)} 1 on the skinny tree's even layers, x~ {plus(run.sign)} 1 on its odd "
        "layers"
    )
    claim += ", and x~ on L and elsewhere." if built.tally.held else ", and x~ elsewhere."
    claim += " It is valid on the whole lift: every row beside a changed copy was read, outside the ball too."
    fault = built.y_violation()
    why = (
        "Each move is one step from x~ towards z, so y stays within its bounds. A row of each kind that "
        "occurs:"
    )
    return Step(
        "y-valid",
        claim,
        fault,
        {},
        {"y": built.y} if isinstance(built, Hybrids) else {},
        on_lift(run),
        notes=() if fault else worked_rows(built, "y", why),
        cites="Section 5.2, the proof of equation (7); erratum 10",
    )


def average_feasible(run: Exchange) -> Step:
    """avg(y) is a point of the polytope. It is x + change / M, and M may be too large to write."""
    change = {v: k for v, k in sorted(run.hybrids.change.items()) if k}
    needed, fault = 1, None
    for what, push, room in _pushes(run, change):
        if room <= 0:
            fault = fault or f"{what} is tight at x, and y pushes past it"
        else:
            needed = max(needed, math.ceil(push / room))
    fault = fault or unless(run.tree.lift.fold.at_least(needed), f"the fold is below {number(needed)}")
    claim = f"avg(y) differs from x in {counted(len(change), 'variable')}, and is feasible for the LP."
    return Step(
        "average-feasible",
        claim,
        fault,
        {"fold_needed": needed},
        {"change": change},
        on_lift(run),
        notes=(
            "A row's load at avg(y) is the mean of the loads of its copies, and each of those is allowed.",
        ),
        cites="Section 5.2, the end of the proof of equation (7)",
    )


def _pushes(run: Exchange, change: dict[int, int]) -> Iterator[tuple[str, int, Fraction]]:
    """For each bound and row that y touches: how far its copies push, and the room that x leaves."""
    program, x, (loads, scale) = run.program, run.tree.optimum.x, run.tree.optimum.loads
    rows = Counter[int]()
    for v, k in change.items():
        yield f"the bound of {program.name(v)}", abs(k), program.X[v] - x[v] if k > 0 else x[v]
        rows.update(dict.fromkeys(program.graph.columns[v], k))
    for j, k in rows.items():
        if program.sense * k > 0:
            yield program.row_name(j), abs(k), program.sense * (program.b[j] - Fraction(loads[j], scale))


def theta_valid(run: Exchange, cites: str) -> Step:
    """z, moved towards x~ along the skinny tree, stays valid. It is in toolkit/trees/explicit_hybrids.py."""
    built, after = run.hybrids, run.beta + run.sign
    fault = built.theta_violation() or unless(built.theta_root == after, "the root did not move")
    why = (
        "Each move is one step from z towards x~, so theta stays within its bounds. A row of each kind "
        "that occurs:"
    )
    return Step(
        "theta-valid",
        f"theta is z {plus(run.sign)} 1 on the skinny tree's even layers, z {plus(-run.sign)} 1 on its odd "
        f"layers, and z elsewhere. It is valid on the tree, with root value {after}.",
        fault,
        {"theta_root": built.theta_root},
        {"theta": built.theta} if isinstance(built, Hybrids) else {},
        "tree",
        notes=() if fault else worked_rows(built, "theta", why),
        cites=cites,
    )


def dp_fault(run: Exchange) -> str | None:
    """Why the DP's value at theta's root value is worse than theta's own; None if it is not."""
    mu, after = run.tree.mu, run.beta + run.sign
    gap = run.program.sense * (mu[after] - mu[run.beta])
    return unless(gap >= run.gain, f"theta is better than the DP's mu({after}) = {number(mu[after])}")


def decision(run: Exchange, *, strict: bool, cites: str) -> Step:
    """Min-sum sees what the tree sees, so delta gets past beta: all of it if `strict`, else its far end."""
    tree, decided = run.tree, run.case.once(decision_at, run.tree.t)
    low, high, best = decided.low[tree.root], decided.high[tree.root], tree.best
    near, far = (low, high) if run.sign > 0 else (high, low)
    outcome = "is not in it" if strict else f"is not its {'greatest' if run.sign > 0 else 'least'} element"
    return Step(
        "decision",
        f"Min-sum's delta = {interval(low, high)} is the set of the tree's best root values, so {run.beta} "
        f"{outcome}.",
        unless(best == tuple(range(low, high + 1)), f"the tree's best are {interval(best[0], best[-1])}")
        or unless(
            run.sign * ((near if strict else far) - run.beta) > 0, f"delta does not get past {run.beta}"
        ),
        {"delta": (low, high)},
        {"mu": tree.mu},
        "tree",
        cites=f"{cites}; Corollary 15",
    )
