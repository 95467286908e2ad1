"""What follows from the oscillation (Corollaries 5 and 6), and the converse that does not."""

import math
from collections.abc import Iterator
from itertools import product

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Hypothesis, Statement
from proofs_check.statements.hypotheses import FRACTIONAL, INTEGRAL, INTEGRAL_B, UNIQUE
from proofs_check.statements.oscillation import extreme, for_every_t, side
from proofs_check.statements.results import Finding, Step, unless
from toolkit import OverBudget
from toolkit.support import progress
from toolkit.support.phrases import counted, interval, number, vector

#: A variable, an even t, an odd s, and the least and greatest value on which they meet.
Meeting = tuple[int, int, int, int, int]


def _rounding(case: Case, parity: int) -> Step:
    sign, kind, roots = side(case, parity), "odd" if parity else "even", sorted(case.fractional)
    for done, root in enumerate(roots):
        progress.report("comparing estimates with fractional optima", done, len(roots))
        reach = [sign * k for k in case.trace.estimates[parity::2, root].tolist()]
        if min(reach) == max(sign * case.program.X[root], 0):
            continue
        # Fractional optima come arbitrarily close to the end of a range, so that end decides.
        rounded = math.ceil(sign * extreme(case, root, sign))
        for t, estimate in ((parity + 2 * i, sign * k) for i, k in enumerate(reach) if k < rounded):
            name = case.program.name(root)
            fault = f"{name} is estimated {estimate} at t = {t}, but an optimum rounds to {sign * rounded}"
            numbers = {"root": root, "t": t, "estimate": estimate, "rounded": sign * rounded}
            return Step(f"{kind}-t", f"The estimate of {name} is beyond its rounded optima.", fault, numbers)
    relation = "at least the ceiling" if sign > 0 else "at most the floor"
    claim = f"At every {kind} t, the estimate is {relation} of each fractional value in an optimum."
    return Step(f"{kind}-t", claim, None, {"variables": len(roots)})


def _corollary_5(case: Case) -> Finding:
    steps = _rounding(case, 0), _rounding(case, 1)
    return for_every_t(case.trace, steps, f"the {counted(len(case.fractional), 'fractional variable')}")


def _meetings(case: Case, as_printed: bool) -> list[Meeting]:
    """Where an even and an odd iteration meet: in their estimates, or as printed anywhere in delta."""
    trace = case.trace
    low, high = (trace.low, trace.high) if as_printed else (trace.estimates, trace.estimates)
    # t = 0 comes last, as a witness in which no message was sent would be the least convincing.
    evens, odds = [*range(2, trace.last + 1, 2), 0][::-1], range(1, trace.last + 1, 2)[::-1]
    found = []
    for root in range(case.program.n):
        deltas = list(zip(low[:, root].tolist(), high[:, root].tolist(), strict=True))
        even, odd = ({deltas[t]: t for t in times} for times in (evens, odds))
        for (a, t), (b, s) in product(reversed(even.items()), reversed(odd.items())):
            if max(a[0], b[0]) <= min(a[1], b[1]):
                found.append((root, t, s, max(a[0], b[0]), min(a[1], b[1])))
    return sorted(found, key=lambda meeting: meeting[1] == 0)


def _pinned(case: Case, meetings: list[Meeting]) -> Iterator[Step]:
    varying = case.face.varying
    for root, t, s, low, high in meetings:
        if low < high or root in varying or case.lp.x[root] != low:
            name, least, most = case.program.name(root), case.face.lowest(root), case.face.highest(root)
            yield Step(
                "pinned",
                f"Where t = {t} and s = {s} meet, {name} has that value in every optimum.",
                f"t = {t} and s = {s} share {interval(low, high)} at {name}, whose optima range "
                f"from {number(least)} to {number(most)}",
                {"root": root, "t": t, "s": s, "common": (low, high), "x_min": least, "x_max": most},
            )
    count = len({meeting[0] for meeting in meetings})
    claim = f"Even and odd iterations meet at {counted(count, 'variable')}, each time in x_min = x_max."
    yield Step("pinned", claim, None, {"variables": count})


def _corollary_6(case: Case, as_printed: bool = False) -> Finding:
    step = next(_pinned(case, case.once(_meetings, as_printed)))
    return for_every_t(
        case.trace, (step,), f"the {counted(step.numbers.get('variables', 1), 'meeting variable')}"
    )


def _meet(as_printed: bool) -> Hypothesis:
    def failure(case: Case) -> str | None:
        if case.once(_meetings, as_printed):
            return None
        if case.trace.settled_at is None:
            raise OverBudget(f"nothing meets up to t = {case.trace.last:,}", limit="max_iterations")
        return "none ever does"

    return Hypothesis(
        "meeting", "some variable's even and odd iterations share a value", failure, droppable=False
    )


def _converse(case: Case) -> Finding:
    limit, x = case.limit, case.lp.x
    even, odd = limit.even.estimate, limit.odd.estimate
    step = Step(
        "converges",
        f"The even and the odd estimates both end at the optimum {vector(x)}.",
        unless(
            even == odd == x,
            f"the optimum is {vector(x)}, but min-sum swings for ever between "
            f"{vector(even)} and {vector(odd)}",
        ),
        {"x": x, "even": even, "odd": odd, "settled_at": limit.settled_at},
    )
    return Finding((step,), f"the limit, reached at t = {limit.settled_at}")


COROLLARY_5 = Statement(
    "corollary-5",
    "Corollary 5 (rounding)",
    "If x_r is fractional in an optimum of a packing, its estimate is at least its ceiling at even t and "
    "at most its floor at odd t.",
    _corollary_5,
    (INTEGRAL_B, FRACTIONAL),
    ("theorem-4",),
)
COROLLARY_6 = Statement(
    "corollary-6",
    "Corollary 6 (agreement)",
    "If a variable has the same estimate at an even t and an odd s, that value is its x_min and its x_max.",
    _corollary_6,
    (INTEGRAL_B, _meet(as_printed=False)),
    ("theorem-4",),
)
COROLLARY_6_AS_PRINTED = Statement(
    "corollary-6-as-printed",
    "Corollary 6 as printed",
    "If a variable's delta at an even t and its delta at an odd s intersect, they share one value, which "
    "is its x_min and its x_max.",
    lambda case: _corollary_6(case, as_printed=True),
    (INTEGRAL_B, _meet(as_printed=True)),
    ("theorem-4",),
    in_paper=False,
)
CONVERSE = Statement(
    "converse",
    "The converse of Theorem 4",
    "If the LP has one optimum and it is integral, min-sum converges to it.",
    _converse,
    (INTEGRAL_B, UNIQUE, INTEGRAL),
    in_paper=False,
)
