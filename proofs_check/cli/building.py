"""The commands that build the paper's objects: `tree` and `lift`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from proofs_check.cli.loading import showing_notes, takes_instance
from proofs_check.cli.options import BUDGET, Budget
from proofs_check.cli.output import AsJson, emit, exit_for, say, table, warn

if TYPE_CHECKING:
    from toolkit import Program
    from toolkit.lifts import Lift, Realization

_MAX_LISTED = 2000


@takes_instance
def tree(
    program: Program,
    root: Annotated[str, typer.Option(metavar="R", help="A variable's index or name.")] = "0",
    t: Annotated[int, typer.Option("-t", metavar="N", min=0, help="Iterations; the height is 2t.")] = 2,
    shared: Annotated[bool, typer.Option("--shared", help="Share equal subtrees, for any depth.")] = False,
    budget: Budget = BUDGET,
    as_json: AsJson = False,
) -> None:
    """Build a computation tree and solve it by DP."""
    from toolkit import OverBudget
    from toolkit.support.phrases import counted
    from toolkit.trees import SharedDP, TreeDP, path_prefix_tree, tree_size
    from toolkit.trees.subtrees import best_values

    r, details = program.variable(root), dict[str, Any]()
    try:
        size = tree_size(program, r, t, max_work=10 * budget)
        dp = (
            None if shared else TreeDP(path_prefix_tree(program, r, t, max_size=budget), max_work=30 * budget)
        )
        mu = dp.mu if dp else SharedDP(program, max_work=30 * budget).mu(r, t)
    except OverBudget as error:
        raise OverBudget(error.reason + ("" if shared else "; --shared gives its values"), "budget") from None
    best = best_values(program, mu)
    if dp and size <= _MAX_LISTED:
        optima = [None if isinstance(value, float) else dp.assignment(k) for k, value in enumerate(mu[:100])]
        details = {"vertex": dp.tree.vertex, "parent": dp.tree.parent, "assignments": optima}
    if as_json:
        emit({"root": r, "t": t, "size": size, "mu": list(map(str, mu)), "best": best} | details)
        return
    say(f"The computation tree at {program.name(r)} for t = {t} has {counted(size, 'vertex', 'vertices')}.")
    rows = ((k, value, "best" if k in best else "") for k, value in enumerate(mu[:40]))
    table(("root value", "mu", ""), rows, total=len(mu))


@takes_instance
def lift(
    program: Program,
    realize: Annotated[bool, typer.Option("--realize", help="Realize the LP optimum (the default).")] = False,
    point: Annotated[
        str | None, typer.Option(metavar="X0,X1,...", help="Realize this point instead.")
    ] = None,
    flip: Annotated[bool, typer.Option("--bit-flip", help="Apply Proposition 10's construction.")] = False,
    target: Annotated[
        int | None, typer.Option("--girth", metavar="G", min=0, max=10**18, help="Reach at least this girth.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="For the search for a small lift.")] = 0,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write the lifted instance.")
    ] = None,
    budget: Budget = BUDGET,
    as_json: AsJson = False,
) -> None:
    """Build a lift: a realization, a bit-flip lift, or a small lift of high girth."""
    from toolkit import formats, lifts
    from toolkit.lifts.covering import fits
    from toolkit.lp import solve_lp

    realization = None
    if realize or point or not (flip or target is not None):
        x: Any = point.split(",") if point else solve_lp(program).x
        realization = lifts.realize(program, x)
    built = _raised(
        realization.lift if realization else lifts.CyclicLift(program.graph), flip, target, seed, budget
    )
    covering = lifts.write_out(built) if output or fits(built) else None
    answer: dict[str, Any] = {"fold": built.fold.exact or str(built.fold), "written_out": bool(covering)}
    answer |= _girth(built, budget)
    fault = realization.violation() if realization else None
    if realization:
        answer["average"] = realization.average()
    if covering:
        lifted, fault = covering.lift_program(program), fault or covering.violation()
        answer |= {
            "instance": formats.to_dict(lifted),
            "variable_of": covering.variable_of,
            "row_of": covering.row_of,
        }
        if realization:
            answer["assignment"] = realization.assignment(covering)
            fault = fault or lifted.violation(answer["assignment"])
        if output:
            with showing_notes():
                formats.write(lifted, output)
    answer |= {"valid": not fault, "fault": fault}
    if as_json:
        emit(answer)
    else:
        _describe(program, answer, realization)
    exit_for(["refuted" if fault else "holds" if answer["girth"] or built.fold.flips else "incomplete"])


def _raised(below: Lift, flip: bool, target: int | None, seed: int, budget: int) -> Lift:
    from toolkit import OverBudget, lifts
    from toolkit.lifts.flips import flips_needed

    if target is not None and not flip:
        try:
            return lifts.small_lift(below, target, seed=seed, max_work=20 * budget)
        except OverBudget as error:
            warn(f"note: {error}. Using bit flips instead.")
    flips = 0 if target is None else flips_needed(lifts.girth(below, max_work=30 * budget), target)
    return lifts.bit_flip(below, max(flips, flip))


def _girth(built: Lift, budget: int) -> dict[str, Any]:
    """The girth by search, or else the bound that Proposition 10 gives."""
    from toolkit import OverBudget, lifts

    try:
        girth = lifts.girth(built, max_work=3 * budget)
        return {"girth": girth if isinstance(girth, int) else "inf"}
    except OverBudget:
        below = built
        while isinstance(below, lifts.BitFlipLift):
            below = below.below
        start = lifts.girth(below if built.fold.flips else built.graph, max_work=30 * budget)
        return {"girth": None, "girth_at_least": start * 2**built.fold.flips}


def _describe(program: Program, answer: dict[str, Any], realization: Realization | None) -> None:
    say(f"fold: {answer['fold']}")
    if answer["girth"]:
        say(f"girth: {answer['girth']}, by search")
    else:
        say(f"girth: at least {answer['girth_at_least']}, by the girth argument; raise --budget to search")
    if answer["written_out"]:
        say(f"written out: {len(answer['variable_of']):,} variables and {len(answer['row_of']):,} rows")
    else:
        say("too large to write out: the lift is kept as a rule for neighbours")
    if answer["fault"]:
        say(f"not valid: {answer['fault']}", "red")
    elif realization:
        say("The integral assignment is valid on every copy of every row.")
        say()
        M, x = realization.lift.M, answer["average"]
        listed = [v for v in range(program.n) if program.n <= 40 or x[v]]
        rows = []
        for v in listed[:40]:
            low, arc = realization.floor[v], realization.arc[v]
            copies = f"{low + 1} on {arc} of every {M} sheets, else {low}" if arc else f"{low} on every sheet"
            rows.append((program.name(v), x[v], copies))
        table(("variable", "average", "its copies"), rows, total=len(listed))
