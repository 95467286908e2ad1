"""What the statements about min-sum's iterations share: the parity rule, and "for every t"."""

from collections.abc import Sequence
from fractions import Fraction

from proofs_check.statements.case import Case
from proofs_check.statements.findings import Finding
from proofs_check.statements.steps import Step, first_broken
from toolkit import OverBudget
from toolkit.minsum import Trace
from toolkit.minsum.decision import takes_high


def side(case: Case, t: int) -> int:
    """1 if the estimate at `t` is to lie above the optima, -1 if below."""
    return 1 if takes_high(case.program, t) else -1


def extreme(case: Case, root: int, sign: int) -> Fraction:
    """x_max of the root, or x_min."""
    return case.face.highest(root) if sign > 0 else case.face.lowest(root)


def require_every_t(trace: Trace, seen: str) -> None:
    """Refuse to speak of every t from a trace that was cut short. `seen` is what it showed."""
    if not trace.covers_every_t:
        reason = f"{seen} up to t = {trace.last:,}, where the messages had not settled"
        raise OverBudget(reason, limit=trace.cut_by or "max_iterations")


def for_every_t(trace: Trace, steps: Sequence[Step], what: str) -> Finding:
    """A finding about all iterations. Unless it is a refutation, it needs the messages to have settled."""
    if not first_broken(steps):
        require_every_t(trace, "true")
    covered = f"{what} at every t ({trace.describe()})" if trace.covers_every_t else what
    return Finding(tuple(steps), covered, {"settled_at": trace.settled_at})
