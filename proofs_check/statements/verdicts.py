"""From a statement's hypotheses, conclusion and proof to a verdict."""

from collections.abc import Callable, Collection
from dataclasses import replace

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.results import Result
from proofs_check.statements.steps import Step, require_words
from toolkit import InputError, OverBudget, Program
from toolkit.support import progress
from toolkit.support.rationals import any_digits

#: Tests a statement's conclusion, and runs its proof if it has one.
Examine = Callable[[Statement, Case], tuple[Finding, Finding | None]]


def conclude(statement: Statement, case: Case, drop: Collection[str] = ()) -> Result:
    """The verdict of the conclusion alone, without the runs of a proof."""
    return judge(statement, case, drop, lambda statement, case: (_conclusion(statement, case), None))


def with_proof(statement: Statement, case: Case) -> tuple[Finding, Finding | None]:
    """The findings of the conclusion and of the proof."""
    conclusion = _conclusion(statement, case)
    return conclusion, statement.proof(case, conclusion) if statement.proof else None


def _conclusion(statement: Statement, case: Case) -> Finding:
    finding = statement.conclusion(case)
    if not isinstance(finding, Finding) or not all(isinstance(step, Step) for step in finding.steps):
        raise InputError(f"the conclusion of {statement.id} must return a Finding of Steps")
    for step in finding.steps:
        require_words(step.fault, f"in {statement.id}, the fault of the step {step.name}")
    return finding


@any_digits()
def judge(statement: Statement, case: Case, drop: Collection[str], examine: Examine) -> Result:
    """The verdict, given a way to test the conclusion and run the proof."""
    progress.report(statement.id)
    if case.variant.as_printed and statement.expected:
        raise InputError(
            f"{statement.id} is about the corrected step 3(a); the printed one has ids of its own"
        )
    undecided = Result(statement.id, "incomplete", "", case, declared=statement)
    try:
        for hypothesis, failure in statement.failures(case, drop):
            reason = f"needs {hypothesis.name} ({hypothesis.wording}): {failure}"
            return replace(
                undecided, verdict="not-applicable", reason=reason, hypothesis=hypothesis.name, complete=True
            )
        missed = (h for h in statement.hypotheses if h.droppable and h.name in drop and h.missed_by(case))
        undecided = replace(undecided, dropped=tuple(h.name for h in missed))
        conclusion, proof = examine(statement, statement.view(case))
    except OverBudget as error:
        return replace(undecided, reason=error.reason, limit=error.limit)
    return _verdict(undecided, conclusion, proof or Finding((), ""))


def _verdict(undecided: Result, conclusion: Finding, proof: Finding) -> Result:
    """The rule for all verdicts.

    A statement is *proved* here if it is known to be true and no hypothesis is missing. Only then may it
    hold on a sample, and only then does a proof that breaks refute it.
    """
    proved = undecided.declared.expected and not undecided.dropped
    result = replace(
        undecided,
        steps=conclusion.steps,
        runs=proof.runs,
        numbers=conclusion.numbers,
        proof_complete=proof.complete,
    )
    of_the_proof = _break(result.case.program, proof) or proof.covered
    if witness := conclusion.witness:
        reason = _joined(witness["reason"], _break(result.case.program, proof))
        return replace(result, verdict="refuted", reason=reason, witness=witness, complete=True)
    if proved and proof.witness:
        return replace(result, verdict="refuted", reason=of_the_proof, witness=proof.witness, complete=True)
    if not any(step.executed for step in conclusion.steps):
        return replace(result, reason="its conclusion executed no step")
    covered, limit = _joined(conclusion.covered, of_the_proof), conclusion.limit or proof.limit
    if conclusion.complete:
        return replace(result, verdict="holds", reason=f"decided: {covered}", complete=True, limit=limit)
    if proved:
        return replace(result, verdict="holds", reason=f"partial: sampled {covered}", limit=limit)
    reason = f"not refuted by a sample, and not known to be true: sampled {covered}"
    return replace(result, reason=reason, limit=limit)


def _break(program: Program, proof: Finding) -> str:
    if not (broken := proof.witness):
        return ""
    where = (
        f" ({program.name(broken['root'])}, t = {broken['t']}, beta = {broken['beta']})" if proof.runs else ""
    )
    return f"the proof breaks at step {broken['step']}{where}: {broken['reason']}"


def _joined(*parts: str) -> str:
    return "; ".join(filter(None, parts))
