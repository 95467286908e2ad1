"""From a statement's hypotheses, conclusion and proof to a verdict."""

from collections.abc import Callable, Collection, Iterable

from proofs_check.statements.case import BUDGET, Case
from proofs_check.statements.catalogue import PAPER, named, require_droppable
from proofs_check.statements.declaration import Statement
from proofs_check.statements.results import Finding, Result
from toolkit import OverBudget, Program
from toolkit.support import progress
from toolkit.support.rationals import any_digits


def check(
    instance: Program | Case,
    statements: Iterable[str] | str = PAPER,
    *,
    drop: Iterable[str] | str = (),
    budget: int = BUDGET,
) -> list[Result]:
    """Judge statements on one instance: by default the paper's 14.

    Parameters
    ----------
    instance : Program, or a Case, which brings its own budget
    statements : ids, as in `STATEMENTS`
    drop : names of hypotheses to do without
    budget : the elementary steps that each statement may spend on its proof

    Examples
    --------
    >>> from toolkit import example
    >>> [result.verdict for result in check(example("k23"), ["theorem-4", "converse", "theorem-17"])]
    ['holds', 'refuted', 'not-applicable']
    """
    chosen, drop = named(as_tuple(statements)), as_tuple(drop)
    require_droppable(chosen, drop)
    case = instance if isinstance(instance, Case) else Case(instance, budget)
    return [judge(statement, case, drop, _examine) for statement in chosen]


def as_tuple(names: Iterable[str] | str) -> tuple[str, ...]:
    """One name, or several."""
    return (names,) if isinstance(names, str) else tuple(names)


def _examine(statement: Statement, case: Case) -> tuple[Finding, Finding | None]:
    conclusion = statement.conclusion(case)
    return conclusion, statement.proof(case, conclusion) if statement.proof else None


@any_digits()
def judge(
    statement: Statement,
    case: Case,
    drop: Collection[str],
    examine: Callable[[Statement, Case], tuple[Finding, Finding | None]],
) -> Result:
    """The verdict, given a way to test the conclusion and run the proof.

    A proof that breaks refutes a statement of the paper. Once a hypothesis that the instance misses is
    dropped, or in a variant, the proof is expected to break, and only the conclusion decides.
    """
    progress.report(statement.id)
    try:
        for hypothesis, failure in statement.failures(case, drop):
            reason = f"needs {hypothesis.name} ({hypothesis.wording}): {failure}"
            return Result(statement.id, "not-applicable", reason, case, hypothesis=hypothesis.name)
        dropped = tuple(
            h.name for h in statement.hypotheses if h.droppable and h.name in drop and h.failure(case)
        )
        conclusion, proof = examine(statement, case)
    except OverBudget as error:
        reason = f"{error.reason}; raise --{(error.limit or 'budget').replace('_', '-')}"
        return Result(statement.id, "incomplete", reason, case)
    witness, broken = conclusion.witness, proof.witness if proof else None
    parts = [witness["reason"] if witness else conclusion.covered]
    if broken:
        where = f"{case.program.name(broken['root'])}, t = {broken['t']}, beta = {broken['beta']}"
        parts.append(f"the proof breaks at step {broken['step']} ({where}): {broken['reason']}")
        if statement.in_paper and not dropped and not witness:
            witness, parts = broken, parts[1:]
    elif proof and not witness:
        parts.append(proof.covered)
    return Result(
        statement.id,
        "refuted" if witness else "holds",
        "; ".join(parts),
        case,
        conclusion.steps,
        proof.runs if proof else (),
        witness,
        conclusion.numbers,
        dropped=dropped,
    )
