"""Corollary 5: a fractional value in an optimum is rounded up at one parity and down at the other."""

import math
from functools import partial

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Figure, Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.paper import batch_tests, evidence, formulas
from proofs_check.statements.paper.hypotheses import FRACTIONAL, INTEGRAL_B, THE_ALGORITHM
from proofs_check.statements.paper.iterations import extreme, for_every_t, side
from proofs_check.statements.steps import Step
from toolkit.support import progress
from toolkit.support.phrases import counted


def _rounding(case: Case, parity: int) -> Step:
    sign, kind, roots = side(case, parity), "odd" if parity else "even", sorted(case.fractional)
    times, cites = case.trace.times[parity::2], f"Corollary 5, {kind} t"
    for done, root in enumerate(roots):
        progress.report("comparing estimates with fractional optima", done, len(roots))
        estimates = case.trace.estimates[parity::2, root].tolist()
        # An estimate at the far end of its box is beyond every optimum, and needs no LP.
        if set(estimates) <= {case.program.X[root] if sign > 0 else 0}:
            continue
        # Fractional optima come arbitrarily close to the end of a range, so that end decides.
        rounded = sign * math.ceil(sign * extreme(case, root, sign))
        for t, estimate in zip(times, estimates, strict=True):
            if sign * (estimate - rounded) < 0:
                name = case.program.name(root)
                return Step(
                    f"{kind}-t",
                    f"The estimate of {name} is beyond its rounded optima.",
                    f"{name} is estimated {estimate} at t = {t}, but an optimum rounds to {rounded}",
                    {"root": root, "t": t, "estimate": estimate, "rounded": rounded},
                    cites=cites,
                )
    relation = "at least the ceiling" if sign > 0 else "at most the floor"
    claim = f"At every {kind} t, the estimate is {relation} of each fractional value in an optimum."
    return Step(f"{kind}-t", claim, None, {"variables": len(roots)}, cites=cites)


def _conclusion(case: Case) -> Finding:
    steps = _rounding(case, parity=0), _rounding(case, parity=1)
    return for_every_t(case.trace, steps, f"the {counted(len(case.fractional), 'fractional variable')}")


COROLLARY_5 = Statement(
    "corollary-5",
    "Corollary 5 (rounding)",
    "If x_r is fractional in an optimum of a packing, its estimate is at least its ceiling at even t and "
    "at most its floor at odd t.",
    _conclusion,
    (INTEGRAL_B, *THE_ALGORITHM, FRACTIONAL),
    ("theorem-4",),
    expected=True,
    source="Section 3.2",
    batch=partial(batch_tests.oscillation, only_fractional=True),
    figure=Figure(
        "one-oscillation", "A fractional variable's best values at each iteration, against its optima."
    ),
    evidence=evidence.rounding,
    formula=formulas.ROUNDING,
)
