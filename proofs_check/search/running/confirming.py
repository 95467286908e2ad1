"""Nothing is reported on the word of the fast arrays: a find is replayed on the slow, certified paths."""

from dataclasses import replace
from functools import partial

from proofs_check.search.claims.functions import UserError
from proofs_check.search.outcome import Outcome
from proofs_check.search.running.judging import Job
from proofs_check.search.shrinking import shrink
from proofs_check.search.spaces.space import Space
from proofs_check.statements import Case
from proofs_check.statements.screening import Code
from proofs_check.statements.steps import plain
from toolkit import MinsumError, OverBudget, Program
from toolkit.minsum import tables
from toolkit.minsum.variant import STANDARD
from toolkit.support import progress

_WHY = "a claim or measure must depend on the instance alone; if this one does, that is a bug in the toolkit"


def shrunk(job: Job, space: Space, found: Program) -> Program:
    """The smallest instance that steps from `found` lead to. For real weights, only the structure counts."""
    return shrink(found.with_weights(1) if space.real else found, space, partial(_refutes, job))


def _refutes(job: Job, program: Program) -> bool:
    try:
        with progress.muted():
            return job.fits(program) and job.claim.judge(job.case(program)).code == Code.REFUTED
    except (OverBudget, UserError):
        return False


def confirmed(job: Job, outcome: Outcome, smallest: Program | None) -> Outcome:
    """The outcome with its counterexample, once that and the maximum have been replayed."""
    try:
        if job.measure and outcome.maximum:
            program, value = outcome.maximum
            if job.measure(job.case(program)) != value:
                raise MinsumError(f"{program!r} measured {value}, but not when replayed; {_WHY}")
        if smallest is None:
            return outcome
        judgement = job.claim.judge(case := job.case(smallest))
    except UserError as error:
        raise MinsumError(f"replaying a find failed with {error}; {_WHY}") from None
    if judgement.code != Code.REFUTED:
        raise MinsumError(f"{smallest!r} refuted the claim, but not when replayed; {_WHY}")
    case = judgement.case or case
    return replace(
        outcome,
        smallest=case.program,
        variant=None if case.variant == STANDARD else case.variant,
        witness=plain(judgement.witness),
        rechecked=_rechecked(case),
    )


def _rechecked(case: Case) -> bool:
    """Whether the LP's dual and the table algorithm could be had. They raise if they disagree."""
    try:
        program = case.lp.program
        # A claim may read either decision, the corrected one or the printed one.
        for replayed in (case, case.printed):
            trace = replayed.trace
            # Two more iterations show that the tables repeat as well.
            last = trace.last + (2 if trace.settled_at else 0)
            literal = tables(program, last, variant=replayed.variant, max_work=case.allows.essential)
            for t in range(last + 1):
                if literal.decision(t) != trace[t]:
                    raise MinsumError(f"tables and slopes differ at t = {t} on {program!r}; this is a bug")
    except OverBudget:
        return False
    return True
