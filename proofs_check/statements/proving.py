"""The proof of Theorem 4, 7 or 17 at one root and one t, from every beta."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Literal

from proofs_check.statements import convergence, oscillation
from proofs_check.statements.case import BUDGET, ESSENTIAL, Case, decision_at
from proofs_check.statements.catalogue import STATEMENTS, named, require_droppable
from proofs_check.statements.checking import as_tuple, judge
from proofs_check.statements.declaration import Hypothesis, Statement
from proofs_check.statements.exchange import RUN_COST, Exchange
from proofs_check.statements.results import Finding, Form, Result, Run
from proofs_check.statements.scene import MAX_EXPLICIT, MAX_EXPLICIT_T, Workbench
from proofs_check.statements.schedule import ForwardProof
from toolkit import InputError, OverBudget, Program
from toolkit.minsum.decision import require_iterations
from toolkit.support import progress
from toolkit.support.phrases import counted, number
from toolkit.support.rationals import count_text
from toolkit.trees import tree_size

_PROOFS = {
    "theorem-4": (oscillation.PROOF, oscillation.inequality_at),
    "theorem-7": (oscillation.PROOF, oscillation.inequality_at),
    "theorem-17": (convergence.PROOF, convergence.right_at),
    "theorem-4-as-printed": (oscillation.PRINTED_PROOF, oscillation.inequality_at),
}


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
) -> Result:
    """Execute a proof at one root and one t. The result has a run for each beta that it rules out.

    Parameters
    ----------
    instance : Program, or a Case, which brings its own budget
    root : a variable's index or name; by default one with something to prove, fractional if possible
    t : by default 2, or for Theorem 17 the first t that it promises
    statement : "theorem-4" (the default for a packing), "theorem-7" (for a covering), "theorem-17" or
        "theorem-4-as-printed"
    drop : names of hypotheses to do without. Theorem 17's bound on t is called "iterations".
    form : "explicit" or "shared"; by default explicit while the tree is small
    skinny : which skinny tree to take, or "all". Only number 0 exists in the shared form.

    Examples
    --------
    >>> from toolkit import example
    >>> result = prove(example("k4"), root=0, t=60)
    >>> result.verdict, result.runs[0].form, result.runs[0].tree_size
    ('holds', 'shared', 6917529027641081851)
    """
    case = instance if isinstance(instance, Case) else Case(instance, budget)
    key = statement or ("theorem-4" if case.program.kind == "packing" else "theorem-7")
    if named([key])[0].id not in _PROOFS:
        raise InputError(f"{key} has no proof to run at a root: use check, or one of {', '.join(_PROOFS)}")
    if form not in (None, "explicit", "shared") or not (skinny == "all" or isinstance(skinny, int)):
        raise InputError("the form is explicit or shared, and the skinny tree a number or all")
    if form == "shared" and skinny != 0:
        raise InputError("the shared form builds only skinny tree 0")
    require_iterations(t or 0)
    index = None if root is None else case.program.variable(root)
    declared = _with_bound(STATEMENTS[key], t) if key == "theorem-17" else STATEMENTS[key]
    require_droppable([declared], drop := as_tuple(drop))

    def examine(statement: Statement, case: Case) -> tuple[Finding, Finding]:
        proof, conclusion = _PROOFS[key]
        depth = t if t is not None else (case.promised or 0) if key == "theorem-17" else 2
        r = next((v for v in case.roots if _betas(case, proof, v, depth)), 0) if index is None else index
        runs = tuple(_runs(case, proof, r, depth, "explicit" if skinny != 0 else form, skinny))
        step = conclusion(case, r, case.once(decision_at, depth, proof.as_printed))
        numbers = {"root": r, "t": depth, **(convergence.promise(case) if key == "theorem-17" else {})}
        covered = f"{counted(len(runs), 'run')} of the proof" if runs else "there was nothing to prove"
        return Finding((step,), step.claim.rstrip("."), numbers), Finding((), covered, runs=runs)

    return judge(declared, case, drop, examine)


def _with_bound(statement: Statement, t: int | None) -> Statement:
    def failure(case: Case) -> str | None:
        return None if t is None or t > case.bound else f"t = {t} is not above {number(case.bound)}"

    bound = Hypothesis("iterations", "t > w_max / c + 1/2", failure)
    return replace(statement, hypotheses=(*statement.hypotheses, bound))


def _betas(case: Case, proof: ForwardProof, root: int, t: int) -> int:
    """The most runs that there can be."""
    return sum(len(betas) for _, _, betas in proof.starts(case, root, t))


def _runs(
    case: Case, proof: ForwardProof, root: int, t: int, form: Form | None, skinny: int | Literal["all"]
) -> Iterator[Run]:
    bench, size = Workbench(case, ESSENTIAL * case.budget, as_printed=proof.as_printed), None
    if (betas := _betas(case, proof, root, t)) * (RUN_COST + case.program.X[root]) > bench.left:
        raise OverBudget(f"{counted(betas, 'run')} would not fit")
    most = MAX_EXPLICIT if form is None and t <= MAX_EXPLICIT_T else 0
    if form == "explicit":
        most = bench.left // (30 + t * t // 20)
    for done, exchange in enumerate(proof.exchanges(bench, root, t, most)):
        scene = exchange.scene
        if done == 0:
            with suppress(OverBudget):
                size = tree_size(case.program, root, t, max_work=10 * case.budget)
        scene.size = size
        if form == "explicit" and not scene.explicit:
            raise OverBudget(
                f"the tree has {count_text(size) if size else 'too many'} vertices, and at most {most:,} are "
                "written out; use the shared form, or raise --budget"
            )
        count = exchange.alternating.skinny_count if skinny == "all" else 1
        if count * (RUN_COST + 5 * (size or 0) * scene.explicit) > bench.left:
            raise OverBudget(f"{counted(count, 'more run')} would not fit", limit="budget")
        for index in range(count) if skinny == "all" else (skinny,):
            progress.report("running the proof", done * count + index, betas * count)
            yield Exchange(scene, exchange.beta, index).run(proof.steps)
