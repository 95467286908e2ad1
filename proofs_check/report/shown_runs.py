"""Which runs of a proof a report steps through."""

from contextlib import suppress

from proofs_check.report.choosing import merit, readable_run
from proofs_check.statements import STATEMENTS, Result, Run
from proofs_check.statements.forward.proof import ForwardProof
from proofs_check.statements.paper import MAIN_THEOREM
from toolkit import MinsumError
from toolkit.support.phrases import counted
from toolkit.trees import Hybrids


def place(result: Result) -> tuple[int, int] | None:
    """The root and t of a result of `prove`; None for one of `check`, which chooses its own."""
    numbers = result.numbers
    asked = result.declared.forward and "root" in numbers and "t" in numbers
    return (numbers["root"], numbers["t"]) if asked else None


def forward_proof(result: Result) -> ForwardProof | None:
    """Which of our proofs made the runs. A user's statement may borrow one, or make runs of its own."""
    declared = result.declared
    lenders = (other.forward for other in STATEMENTS.values() if other.proof is declared.proof)
    return declared.forward or next(filter(None, lenders), None)


def is_thinned(run: Run) -> bool:
    """Whether the skinny tree is seen to be smaller than the alternating tree."""
    built = run.hybrids
    return isinstance(built, Hybrids) and len(built.skinny) < len(built.alternating.nodes)


def _rank(run: Run) -> tuple[bool, bool, bool, float]:
    """The paper argues at an even t, and a skinny tree that is the whole alternating tree shows nothing."""
    return isinstance(run.hybrids, Hybrids), run.t % 2 == 0, is_thinned(run), merit(run)


def chosen_run(result: Result) -> tuple[Run, str]:
    """The run of a check that teaches most, and in words why that one."""
    total, proof = counted(len(result.runs), "run"), forward_proof(result)
    if broken := next((run for run in result.runs if run.broken), None):
        return broken, f"Of {total}, this is the first that breaks."
    if proof is None:
        return result.runs[0], f"Of {total}, this is the first."
    if proof.along_path:
        best = max(result.runs, key=lambda run: (run.t % 2 == 0, run.skinny_variables))
        return best, f"Of {total}, this has the longest path{'' if best.t % 2 else ' at an even t'}."
    best = max(result.runs, key=_rank)
    is_main = result.declared.expected and proof is MAIN_THEOREM[result.case.program.kind].forward
    if is_main and not result.proof_complete and not all(_rank(best)[:3]):
        with suppress(MinsumError):
            extra = readable_run(result.case, t=2)
            if _rank(extra)[:3] > _rank(best)[:3]:
                return (
                    extra,
                    f"It was made for this page, as it makes a clearer picture than the check's {total}.",
                )
    if not isinstance(best.hybrids, Hybrids):
        return best, f"Of {total}, none has its tree written out."
    return best, f"Of {total}, this makes the clearest picture."
