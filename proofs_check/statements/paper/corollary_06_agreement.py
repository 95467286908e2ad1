"""Corollary 6: where an even and an odd iteration agree, they have the LP's value."""

from itertools import product
from typing import NamedTuple

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Hypothesis, Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.paper import batch_tests, evidence, formulas
from proofs_check.statements.paper.hypotheses import INTEGRAL_B, THE_ALGORITHM
from proofs_check.statements.paper.iterations import for_every_t, require_every_t
from proofs_check.statements.steps import Step
from toolkit.support.phrases import counted, interval, number


class _Meeting(NamedTuple):
    """An even t and an odd s that share the values from `low` to `high` at `root`."""

    root: int
    t: int
    s: int
    low: int
    high: int


def _meetings(case: Case, anywhere_in_delta: bool) -> list[_Meeting]:
    """Where an even and an odd iteration meet: in their estimates, or anywhere in their sets delta."""
    trace, found = case.trace, []
    low, high = (trace.low, trace.high) if anywhere_in_delta else (trace.estimates, trace.estimates)
    # t = 0 comes last, as a witness in which no message was sent would be the least convincing.
    even_rows, odd_rows = [*range(2, len(low), 2), 0], range(1, len(low), 2)
    for root in range(case.program.n):
        ends = list(zip(low[:, root].tolist(), high[:, root].tolist(), strict=True))
        even, odd = dict[tuple[int, int], int](), dict[tuple[int, int], int]()
        for first_time, rows in ((even, even_rows), (odd, odd_rows)):
            for row in rows:
                first_time.setdefault(ends[row], trace.times[row])
        for (a, t), (b, s) in product(even.items(), odd.items()):
            if max(a[0], b[0]) <= min(a[1], b[1]):
                found.append(_Meeting(root, t, s, max(a[0], b[0]), min(a[1], b[1])))
    return sorted(found, key=lambda meeting: meeting.t == 0)


def _pinned(case: Case, meetings: list[_Meeting]) -> Step:
    varying, cites = case.face.varying, "the proof of Corollary 6; erratum 3"
    for root, t, s, low, high in meetings:
        if low < high or root in varying or case.lp.x[root] != low:
            name, least, most = case.program.name(root), case.face.lowest(root), case.face.highest(root)
            return Step(
                "pinned",
                f"Where t = {t} and s = {s} meet, {name} has that value in every optimum.",
                f"t = {t} and s = {s} share {interval(low, high)} at {name}, whose optima range "
                f"from {number(least)} to {number(most)}",
                {"root": root, "t": t, "s": s, "common": (low, high), "x_min": least, "x_max": most},
                cites=cites,
            )
    count = len({meeting.root for meeting in meetings})
    claim = f"Even and odd iterations meet at {counted(count, 'variable')}, each time in x_min = x_max."
    return Step("pinned", claim, None, {"variables": count}, cites=cites)


def agree(case: Case, *, anywhere_in_delta: bool = False) -> Finding:
    """The corollary, for all pairs of iterations."""
    step = _pinned(case, case.once(_meetings, anywhere_in_delta))
    return for_every_t(
        case.trace, [step], f"the {counted(step.numbers.get('variables', 1), 'meeting variable')}"
    )


def meeting(*, anywhere_in_delta: bool = False) -> Hypothesis:
    """The hypothesis without which the corollary says nothing."""

    def failure(case: Case) -> str | None:
        if case.once(_meetings, anywhere_in_delta):
            return None
        require_every_t(case.trace, "nothing meets")
        return "none ever does"

    wording = "some variable's even and odd iterations share a value"
    return Hypothesis(
        "meeting", wording, failure, droppable=False, batch=batch_tests.all_of_them, formula=formulas.implied
    )


COROLLARY_6 = Statement(
    "corollary-6",
    "Corollary 6 (agreement)",
    "If a variable has the same estimate at an even t and an odd s, that value is its x_min and its x_max.",
    agree,
    (INTEGRAL_B, *THE_ALGORITHM, meeting()),
    ("theorem-4",),
    expected=True,
    source="Section 3.2",
    batch=batch_tests.agreement,
    showcase="four-cycle",
    evidence=evidence.agreement,
    formula=formulas.AGREEMENT,
)
