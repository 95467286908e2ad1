"""The first half of the proofs of Theorems 4 and 17: from an LP optimum to a ball in a lift.

These steps do not depend on the root value beta.
"""

import math
from functools import lru_cache

from proofs_check.statements.forward.objects import LiftedOptimum, TreeInLift
from proofs_check.statements.paper.claim_03_complement import optimality_fault
from proofs_check.statements.paper.theorem_09_realization import realization_fault, realization_witness
from proofs_check.statements.steps import Step, unless
from toolkit.support.phrases import at_least, counted, number, vector
from toolkit.support.rationals import Extended
from toolkit.trees import Ball

_MAX_SHOWN_COPIES = 12


def optimum(tree: TreeInLift, value: Extended, role: str = "") -> Step:
    """x is an optimum, in which the root has the `value` that the proof needs, called `role`."""
    x, lp, name = tree.optimum.x, tree.case.lp, tree.program.name(tree.root)
    return Step(
        "optimum",
        f"x = {vector(x)} is an LP optimum: a dual solution meets its value {number(lp.value)}. "
        f"It gives {name} the value {role and f'{role} = '}{number(value)}.",
        tree.optimum.once(_optimality_fault)
        or unless(x[tree.root] == value, f"it gives {name} {x[tree.root]}"),
        {"value": lp.value, "x_root": x[tree.root]},
        {"x": x, "dual": lp.dual},
        cites="Section 5.2, first paragraph",
    )


def _optimality_fault(lifted: LiftedOptimum) -> str | None:
    return optimality_fault(lifted.case.program, lifted.x, lifted.case.lp.dual)


def realization(lifted: LiftedOptimum) -> Step:
    """x is the average of an integral assignment on a lift. It is built in toolkit/lifts/realization.py."""
    M = lifted.realization.lift.M
    return Step(
        "realization",
        f"x is the average of a valid integral assignment x~ on a lift of fold {number(M)}.",
        realization_fault(lifted.realization, lifted.x),
        {"fold": M},
        realization_witness(lifted.realization),
        "lift",
        notes=(
            "A lift of fold M has M copies of each variable and of each row, with the same weights and "
            "bounds. Each copy of a row holds one copy of each of its variables. avg(x~) gives each "
            "variable the mean of x~ over its copies.",
        ),
        cites="Section 5.2, second paragraph, (i); Theorem 9",
    )


def girth(lifted: LiftedOptimum, t: int) -> Step:
    """That lift can be given girth above 4t. The flips are in toolkit/lifts/flips.py."""
    (lift, start, flips, search), cycle = lifted.high_girth(t), lifted.case.cycle
    reached = start * 2**flips
    if lifted.given is not None and not flips:
        claim = f"The given lift, of fold {lift.fold}, has no cycle of length 4t = {4 * t} or less."
    elif start == math.inf:
        claim = "The factor graph has no cycle, and so neither has the lift."
    elif flips:
        claim = (
            f"The {'factor graph' if lifted.given is None else 'given lift'} has girth {start}. After "
            f"{counted(flips, 'bit flip')} the lift has girth at least {reached} > 4t = {4 * t}. Its fold "
            f"is {lift.fold}."
        )
    else:
        claim = f"The factor graph has girth {start}, so the lift's girth is above 4t = {4 * t} already."
    if argued := flips > 0 and not search.complete:
        claim += " That girth is argued: the lift is too large to search."
    note = "The girth is the length of a shortest cycle."
    if flips:
        note += " A bit flip lifts the lift once more, doubles its girth, and keeps x~ on all copies."
    return Step(
        "girth",
        claim,
        unless(not search.cycle, f"the lift has a cycle of length {len(search.cycle or ())}")
        or unless(reached > 4 * t, f"a girth of {reached} is too low"),
        {"girth": start, "flips": flips, "fold": lift.fold.exact or str(lift.fold)},
        {"cycle": [vertex for vertex, _ in cycle or ()]},
        "girth argument" if argued else "lift",
        executed=not argued,
        notes=(note,),
        cites="Section 5.2, second paragraph, (ii); Corollary 11",
    )


def lifted_root(tree: TreeInLift) -> Step:
    """Some copy of the root is at least as far along as the average."""
    mean, value, name = tree.optimum.x[tree.root], tree.x_at_root, tree.program.name(tree.root)
    lifted = tree.optimum.realization
    copies = [lifted.value(tree.root, copy) for copy in range(min(lifted.lift.M, _MAX_SHOWN_COPIES + 1))]
    return Step(
        "lifted-root",
        f"Copy {number(tree.copy)} of {name} has x~ = {value} {at_least(tree.sign)} {number(mean)}, "
        f"the average of its copies' values {vector(copies)}.",
        unless(tree.sign * (value - mean) >= 0, "this copy is on the wrong side of the average"),
        {"x_lifted": value},
        {"sheet": tree.copy},
        "lift",
        cites="Section 5.2, third paragraph",
    )


def ball(tree: TreeInLift) -> Step:
    """The ball around that copy is the computation tree. It is followed in toolkit/trees/balls.py."""
    size = len(tree.dp.tree) if tree.explicit else tree.size
    claim = f"The ball of radius {number(2 * tree.t)} around that copy is the computation tree"
    claim += "." if size is None else f", with {counted(size, 'vertex', 'vertices')}."
    why = (
        "Two walks of 2t edges that met would close a cycle of at most 4t. So x~ is an assignment to the "
        "tree."
    )
    cites = "Section 5.2, fourth paragraph"
    if not tree.explicit:
        claim += " This is argued from the girth, and not executed: the ball is not written out."
        flips = {"flips": tree.optimum.high_girth(tree.t).flips}
        return Step(
            "ball",
            claim,
            None,
            {"size": size},
            flips,
            "girth argument",
            notes=(why,),
            cites=cites,
            executed=False,
        )
    witness = {"vertex": tree.dp.tree.vertex, "parent": tree.dp.tree.parent}
    return Step(
        "ball", claim, _ball_fault(tree.ball), {"size": size}, witness, "lift", notes=(why,), cites=cites
    )


@lru_cache(maxsize=1)
def _ball_fault(around: Ball) -> str | None:
    """Remembered, because the runs from each beta share one ball."""
    return around.violation()
