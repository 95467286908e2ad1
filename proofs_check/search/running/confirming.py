"""Nothing is reported on the word of the fast arrays: a find is replayed on the slow, certified paths."""

from dataclasses import replace

from proofs_check.search.claims.functions import UserError
from proofs_check.search.outcome import Outcome
from proofs_check.search.running.judging import Job
from proofs_check.search.screens import Code
from proofs_check.statements import Case
from proofs_check.statements.steps import plain
from toolkit import MinsumError, OverBudget, Program
from toolkit.minsum import tables
from toolkit.support import progress

_WHY = "a claim or measure must depend on the instance alone; if this one does, that is a bug in the toolkit"


def refutes(job: Job, program: Program) -> bool:
    """Whether an instance, taken by itself, is a counterexample."""
    try:
        with progress.muted():
            return job.claim.judge(job.case(program)).code == Code.REFUTED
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
        case = job.case(smallest)
        code, witness = job.claim.judge(case)
    except UserError as error:
        raise MinsumError(f"replaying a find failed with {error}; {_WHY}") from None
    if code != Code.REFUTED:
        raise MinsumError(f"{smallest!r} refuted the claim, but not when replayed; {_WHY}")
    return replace(outcome, smallest=smallest, witness=plain(witness), rechecked=_rechecked(case))


def _rechecked(case: Case) -> bool:
    """Whether the LP's dual and the table algorithm could be had. They raise if they disagree."""
    try:
        program = case.lp.program
        for as_printed in (False, True):
            trace = (case.printed if as_printed else case).trace
            # Two more iterations show that the tables repeat as well.
            last = trace.last + (2 if trace.settled_at else 0)
            literal = tables(program, last, as_printed=as_printed, max_work=case.allows.essential)
            for t in range(last + 1):
                if literal.decision(t) != trace[t]:
                    raise MinsumError(f"tables and slopes differ at t = {t} on {program!r}; this is a bug")
    except OverBudget:
        return False
    return True
