"""The dual bracket: the slopes that a row sends lie on alternate sides of minus its optimal dual.

docs/proofs/dual-bracket.md proves it, and derives Theorem 4 from it. The work is done in the packing
form, which has the same duals and the same slopes. What is printed is in the instance's own variables.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.paper.hypotheses import INTEGRAL_B, THE_ALGORITHM
from proofs_check.statements.steps import Step, until_broken
from toolkit import OverBudget, Program
from toolkit.lp import dual_bound, solve_lp
from toolkit.lp.optimum import reduced_signs
from toolkit.minsum.lockstep import Lockstep
from toolkit.minsum.messages import Messages, Slopes, first_excess
from toolkit.minsum.variant import STANDARD
from toolkit.support import progress
from toolkit.support.phrases import interval, number, vector
from toolkit.support.rationals import Extended

_PROOF = "docs/proofs/dual-bracket.md"


@dataclass(frozen=True)
class Ranges:
    """The least and the greatest value of each coordinate over some optima; over all, if `complete`."""

    least: Sequence[Any]
    most: Sequence[Any]
    complete: bool = True


def primal_ranges(case: Case) -> Ranges:
    """x_min and x_max; or one optimum, if they do not fit."""
    try:
        return Ranges(case.x_min, case.x_max)
    except OverBudget:
        return Ranges(case.lp.x, case.lp.x, complete=False)


def dual_ranges(case: Case) -> Ranges:
    """The range of each y_C over the optimal duals, or over as many as the budget allows.

    A dual that is optimal both for b and for a greater b_C has the least y_C, and for a smaller b_C the
    greatest. Every change of b_C that is small enough gives such a dual.
    """
    packing, least, most = case.program.packing, list(case.lp.dual), list[Extended](case.lp.dual)
    # A row with slack has y_C = 0 in every optimal dual, and one with b_C = 0 can take any large y_C.
    tight = [j for j, slack in enumerate(_slacks(case)) if not slack]
    for j in tight:
        most[j] = most[j] if packing.b[j] else math.inf
    wanted = [(j, -1) for j in tight if packing.b[j]] + [(j, 1) for j in tight if least[j]]
    left = case.allows.lps if len(wanted) <= case.allows.lps else case.allows.sampled_lps
    for done, (j, direction) in enumerate(wanted):
        progress.report("finding the range of the duals", done, len(wanted))
        change = Fraction(direction, 16 * packing.scaled_b[1])
        while direction < 0 or least[j]:
            if not left:
                return Ranges(least, most, complete=False)
            left, b = left - 1, [*packing.b[:j], packing.b[j] + change, *packing.b[j + 1 :]]
            changed = Program("packing", packing.graph, b, packing.w, packing.X)
            y = solve_lp(changed, max_work=case.allows.lp_work).dual
            if dual_bound(case.program, y) == case.lp.value:
                least, most = list(map(min, least, y)), list(map(max, most, y))
                break
            change *= abs(change)
    return Ranges(least, most)


def _slacks(case: Case) -> list[Fraction]:
    program, x = case.program, case.lp.x
    return [
        program.sense * (b - sum(x[v] for v in row)) for row, b in zip(program.rows, program.b, strict=True)
    ]


class _Bracket:
    """The bounds on every slope, for the optima in `x` and the duals in `y`, in the scale of `messages`."""

    def __init__(self, messages: Messages, x: Ranges, y: Ranges) -> None:
        self.messages, self.program, self.x, self.y = messages, messages.program, x, y
        ends = [
            sorted(self.program.own(v, end[v]) for end in (x.least, x.most)) for v in range(self.program.n)
        ]
        #: In the packing form, the floor of x_min and the ceiling of x_max.
        self.floors, self.ceilings = [math.floor(a) for a, _ in ends], [math.ceil(b) for _, b in ends]
        #: The least state that an even t may have, and the greatest for an odd t.
        self.lowest: list[Slopes] = []
        self.highest: list[Slopes] = []
        for row, least, most in zip(self.program.rows, y.least, y.most, strict=True):
            for v in row:
                beyond = () if most == math.inf else (-int(most * messages.scale),)
                self.lowest.append((-int(least * messages.scale),) * self.ceilings[v])
                self.highest.append((0,) * self.floors[v] + beyond * (self.program.X[v] - self.floors[v]))

    def breach(self, parity: int, state: Iterable[Slopes]) -> tuple[str, dict[str, Any]] | None:
        """A slope on the wrong side, in words and in numbers."""
        for e, (slopes, lowest, highest) in enumerate(zip(state, self.lowest, self.highest, strict=True)):
            # At odd t nothing is claimed under the floor, where the greatest state has its zeros.
            skipped = self.floors[self.program.graph.edge_variable[e]] if parity else 0
            i = first_excess(slopes[skipped:], highest[skipped:]) if parity else first_excess(lowest, slopes)
            if i is not None:
                return self._breach(parity, *self.messages.place(e, skipped + i), slopes, skipped + i)
        return None

    def _breach(
        self, parity: int, j: int, v: int, k: int, slopes: Slopes, i: int
    ) -> tuple[str, dict[str, Any]]:
        program, slope = self.program, self.messages.value(slopes, i)
        x = (self.x.most if _under_ceilings(program, parity) else self.x.least)[v]
        y = (self.y.most if parity else self.y.least)[j]
        return (
            f"{program.row_name(j)} sends {program.name(v)} the slope {number(slope)} at k = {k}, which is "
            f"{'above' if parity else 'below'} -y_C for an optimal dual with y_C = {number(y)}, although an "
            f"optimum has x_v = {number(x)}",
            {"row": j, "root": v, "k": k, "slope": slope, "x": x, "y": y},
        )


def _under_ceilings(program: Program, parity: int) -> bool:
    """Whether this parity of t bounds the slopes up to ceil(x_v), or else those beyond floor(x_v)."""
    return (parity == 0) == (program.kind == "packing")


def _bound(program: Program, parity: int) -> str:
    units = "k <= ceil(x_v)" if _under_ceilings(program, parity) else "k > floor(x_v)"
    return f"at {'most' if parity else 'least'} -y_C for {units}"


# The proof, on one optimum and one dual.


def _slackness(case: Case) -> Step:
    program, x, y = case.program, case.lp.x, case.lp.dual
    rows = (
        f"{program.row_name(j)} has the slack {number(slack)} and y_C = {number(y[j])}"
        for j, slack in enumerate(_slacks(case))
        if slack < 0 or y[j] < 0 or (slack and y[j])
    )
    variables = (
        f"{program.name(v)} = {number(x[v])} is not at the bound that its reduced cost asks for"
        for v, sign in enumerate(reduced_signs(case.lp))
        if sign and program.own(v, x[v]) != (program.X[v] if sign > 0 else 0)
    )
    ends = ("X_v", "0") if program.kind == "packing" else ("0", "X_v")
    return Step(
        "slackness",
        f"The optimum x = {vector(x)} and the dual y = {vector(y)} are complementary. A row with y_C > 0 is "
        f"tight. A variable is {ends[0]} if its reduced cost is positive, and {ends[1]} if it is negative.",
        next(rows, None) or next(variables, None),
        witness={"x": x, "dual": y},
        notes=(
            "The reduced cost of v is w_v less the y_C of its rows. Below, the unit k of v is its step from "
            "k - 1 to k, and the slope of a message there is the difference that this step makes. A unit "
            "offers a row its weight plus its slopes from the other rows.",
        ),
        cites=_PROOF,
    )


def _induction(case: Case) -> Iterator[Step]:
    """A reply falls when what the row hears rises, so the worst state of each parity stands for them all."""
    program, x, y = case.program, case.lp.x, case.lp.dual
    messages = Messages(program, STANDARD, _denominator(y))
    bracket = _Bracket(messages, Ranges(x, x), Ranges(y, y))
    form = "" if program.kind == "packing" else "This is read on the complement. "
    why = (
        f"{form}A tight row holds at least b - floor(x_v) units of other variables under their ceilings, "
        "and each offers at least y_C. So a unit of v beyond its floor displaces one that is worth y_C.",
        f"{form}A row holds at most b - ceil(x_v) units of other variables under their floors, and no other "
        "unit offers more than y_C. So a unit of v under its ceiling displaces nothing worth more.",
    )
    for before, (name, worst) in enumerate(
        (("even-to-odd", bracket.lowest), ("odd-to-even", bracket.highest))
    ):
        replies = messages.holding(worst).replies(range(program.m))
        fault, numbers = bracket.breach(1 - before, (slopes for _, slopes in replies)) or (None, {})
        claim = (
            f"If every slope is {_bound(program, before)}, then every reply is {_bound(program, 1 - before)}."
        )
        yield Step(name, claim, fault, numbers, notes=(why[before],), cites=_PROOF)


# The conclusion, on the real messages and on all optima and duals.


def _messages(lockstep: Lockstep, bracket: _Bracket) -> list[Step]:
    def step(parity: int, fault: str | None = None, **numbers: Any) -> Step:
        kind = "odd" if parity else "even"
        claim = f"At {kind} t, the slope that a row C sends to v at k is {_bound(bracket.program, parity)}."
        return Step(f"{kind}-t", claim, fault, numbers, cites=_PROOF)

    for t in lockstep:
        if breach := bracket.breach(t % 2, bracket.messages.sent):
            return [step(t % 2, f"at t = {t}, {breach[0]}", t=t, **breach[1])]
    return [step(0), step(1)]


def _delta(case: Case, bracket: _Bracket) -> Step:
    """The sum over a variable's rows: Theorem 4, without a tie where every optimum is at that end."""
    program, trace, known = case.program, case.trace, bracket.x.complete
    X, floors, ceilings = np.array([program.X, bracket.floors, bracket.ceilings], dtype=trace.low.dtype)
    low, high = (trace.low, trace.high) if program.kind == "packing" else (X - trace.high, X - trace.low)
    wrong = np.empty(low.shape, dtype=bool)
    wrong[0::2] = (high[0::2] < ceilings) | (known & (floors == X) & (low[0::2] < X))
    wrong[1::2] = (low[1::2] > floors) | (known & (ceilings == 0) & (high[1::2] > 0))
    up, down = ("even", "odd") if program.kind == "packing" else ("odd", "even")
    claim = f"So max delta >= x_max at {up} t, and min delta <= x_min at {down} t."
    if known:
        claim += f" If x_min = X_v, delta is that one value at {up} t, and if x_max = 0, at {down} t."
    why = ("Summed over the rows of v, the bounds compare the slopes of mu with its reduced cost.",)
    for row, v in np.argwhere(wrong)[:1].tolist():
        t, ends = trace.times[row], (int(trace.low[row, v]), int(trace.high[row, v]))
        least, most = bracket.x.least[v], bracket.x.most[v]
        fault = (
            f"{program.name(v)} has delta = {interval(*ends)} at t = {t}, and optima from {number(least)} to "
            f"{number(most)}"
        )
        numbers = {"root": v, "t": t, "delta": ends, "x_min": least, "x_max": most}
        return Step("delta", claim, fault, numbers, notes=why, cites=_PROOF)
    return Step("delta", claim, None, notes=why, cites=_PROOF)


def _denominator(values: Iterable[Extended]) -> int:
    return math.lcm(*{value.denominator for value in values if isinstance(value, Fraction)})


def _conclusion(case: Case) -> Finding:
    Lockstep.require_room(case.program, 1, case.budget)
    slackness = _slackness(case)
    # With a fractional b the induction may fail on its worst states, and that refutes nothing.
    proof = until_broken(
        [slackness, *_induction(case)] if slackness.ok and case.program.integral_b else [slackness]
    )
    if not proof[-1].ok:
        return Finding(proof, "")
    x, y = primal_ranges(case), dual_ranges(case)
    lockstep = Lockstep(
        case.program,
        [case.variant],
        max_iterations=case.max_iterations,
        budget=case.budget,
        scale=_denominator([*y.least, *y.most]),
    )
    bracket = _Bracket(lockstep.runs[0], x, y)
    steps = _messages(lockstep, bracket)
    if steps[-1].ok:
        steps.append(_delta(case, bracket))
    covered = (
        f"all slopes at {lockstep.describe()}, against "
        f"{'every' if x.complete else 'one'} optimum and "
        + ("every optimal dual" if y.complete else "some of the optimal duals")
    )
    limit = lockstep.cut_by or (None if x.complete and y.complete else "budget")
    numbers = {"y_min": tuple(y.least), "y_max": tuple(y.most)} if y.complete else {}
    return Finding((*proof, *steps), covered, numbers, complete=limit is None, limit=limit)


DUAL_BRACKET = Statement(
    "dual-bracket",
    "The dual bracket",
    "For every optimum x and optimal dual y of a packing, the slope that row C sends to v at k is at least "
    "-y_C at even t if k <= ceil(x_v), and at most -y_C at odd t if k > floor(x_v). In a covering the two "
    "conditions on k change places.",
    _conclusion,
    (INTEGRAL_B, *THE_ALGORITHM),
    in_paper=False,
    expected=True,
    source=_PROOF,
    showcase="b-matching",
)
