"""A proof at one root and one t, from every beta."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Literal

from proofs_check.statements.budgets import BUDGET
from proofs_check.statements.case import Case, as_case
from proofs_check.statements.catalogue import STATEMENTS, as_tuple, require_droppable, resolve
from proofs_check.statements.declaration import Hypothesis, Statement
from proofs_check.statements.findings import Finding, Form
from proofs_check.statements.forward.objects import LiftedOptimum
from proofs_check.statements.forward.proof import Bound
from proofs_check.statements.forward.schedule import Runner, runs_at
from proofs_check.statements.forward.work import Work
from proofs_check.statements.paper import MAIN_THEOREM
from proofs_check.statements.results import Result
from proofs_check.statements.verdicts import judge
from toolkit import InputError, Program
from toolkit.lifts import Lift, Realization, realize
from toolkit.lp import Optimum
from toolkit.minsum import Variant
from toolkit.minsum.decision import require_iterations
from toolkit.problem import Point
from toolkit.support.phrases import counted, number


def prove(
    instance: Program | Case,
    root: int | str | None = None,
    t: int | None = None,
    *,
    statement: str | None = None,
    drop: Iterable[str] | str = (),
    form: Form | None = None,
    skinny: int | Literal["all"] = 0,
    budget: int = BUDGET,
    optimum: Point | Optimum | Realization | None = None,
    lift: Lift | None = None,
    variant: Variant | None = None,
) -> Result:
    """Execute a proof at one root and one t.

    Parameters
    ----------
    instance : Program, or a Case, which brings its own budget
    root : a variable's index or name
        By default one with something to prove, fractional if possible.
    t : int
        By default 2, or for Theorem 17 the first t that it promises.
    statement : str
        The id of Theorem 4 (the default for a packing), 7 (for a covering) or 17, or of Theorem 4 as printed.
    drop : names of hypotheses to do without
        Theorem 17's bound on t is called "iterations".
    form : "explicit" or "shared"
        By default explicit while the tree is small.
    skinny : int or "all"
        Which skinny tree to take. Only number 0 exists in the shared form.
    budget : int
    optimum : a point, an Optimum or a Realization, optional
        The LP optimum x to argue with, in place of the one that is extreme at the root.
    lift : Lift, optional
        The lift to argue in. It must lie over the lift that realizes x, as
        ``small_lift(realization.lift, girth)`` does. If it has a short cycle, its bits are flipped.
    variant : Variant, optional
        The start, schedule and damping of min-sum; by default the paper's.

    Returns
    -------
    Result
        With a run for each root value beta that the proof rules out.

    Examples
    --------
    >>> from toolkit import example
    >>> result = prove(example("k4"), root=0, t=60)
    >>> result.verdict, result.runs[0].form, result.runs[0].tree_size
    ('holds', 'shared', 6917529027641081851)
    """
    case = as_case(instance, budget, variant)
    declared = resolve(statement)[0] if statement else MAIN_THEOREM[case.program.kind]
    if (proof := declared.forward) is None:
        others = ", ".join(key for key, other in STATEMENTS.items() if other.forward)
        raise InputError(f"{declared.id} has no proof to run at a root: use check, or one of {others}")
    if form not in (None, "explicit", "shared") or not (skinny == "all" or isinstance(skinny, int)):
        raise InputError("the form is explicit or shared, and the skinny tree a number or all")
    if form == "shared" and skinny != 0:
        raise InputError("the shared form builds only skinny tree 0")
    require_iterations(t or 0)
    index = None if root is None else case.program.variable(root)
    bounded = _with_bound(declared, proof.bound, t) if proof.bound else declared
    require_droppable([bounded], drop := as_tuple(drop))

    def examine(_: Statement, case: Case) -> tuple[Finding, Finding]:
        work, depth = Work(case, case.allows.essential), proof.default_t(case) if t is None else t
        runner = Runner(proof, work, None if optimum is None else _users_optimum(work, optimum, lift))
        r = next((v for v in case.roots if runner.starts(v, depth)), 0) if index is None else index
        aim = proof.aim(case, r, depth)
        if optimum is None and lift is not None:
            runner.given = _users_optimum(work, aim, lift)
        runs = tuple(runs_at(runner, r, depth, "explicit" if skinny != 0 else form, skinny))
        step = proof.conclusion(case, r, depth)
        numbers = {"root": r, "t": depth, **(proof.numbers(case) if proof.numbers else {})}
        covered = f"{counted(len(runs), 'run')} of the proof" if runs else "there was nothing to prove"
        whole = runner.given is None or runner.given.x[r] == aim[r]
        if runner.given and not whole:
            covered += f", from an optimum that gives the root only the value {number(runner.given.x[r])}"
        return Finding((step,), step.claim.rstrip("."), numbers), Finding(
            (), covered, runs=runs, complete=whole
        )

    return replace(judge(bounded, case, drop, examine), declared=declared)


def _with_bound(statement: Statement, bound: Bound, t: int | None) -> Statement:
    hypothesis = Hypothesis(
        bound.name, bound.wording, lambda case: None if t is None else bound.failure(case, t)
    )
    return replace(statement, hypotheses=(*statement.hypotheses, hypothesis))


def _users_optimum(work: Work, given: Point | Optimum | Realization, lift: Lift | None) -> LiftedOptimum:
    """A user's optimum and lift. What is wrong with them is bad input, and never a broken step."""
    program, best = work.case.program, work.case.lp.value
    if isinstance(given, Optimum | Realization) and given.program != program:
        raise InputError("the given optimum belongs to another program")
    if isinstance(given, Realization):
        realization = given
        if program.integral_b and (fault := realization.violation()):
            raise InputError(f"the given realization is not valid: {fault}")
    else:
        realization = realize(program, given.x if isinstance(given, Optimum) else given)
    if (value := program.value(x := realization.average())) != best:
        raise InputError(
            f"the given point is no LP optimum: its value is {number(value)}, not {number(best)}"
        )
    if lift is not None:
        realization.require_under(lift)
    return LiftedOptimum(work, x, realization, lift, is_users=True)
