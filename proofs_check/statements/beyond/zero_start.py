"""The zero start is the worst case: the paper's messages enclose those of every start and schedule.

docs/proofs/zero-start.md proves it. S_t is the paper's state, and B_t the box between S_(t-1) and S_t.
A variant is in B_t after t + 1 iterations, or after t if no slope of its start is positive.
"""

import random
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.paper.hypotheses import THE_ALGORITHM
from proofs_check.statements.steps import Step
from toolkit import Program
from toolkit.minsum import Trace, Variant
from toolkit.minsum.lockstep import Lockstep
from toolkit.minsum.messages import Messages, Slopes, first_excess
from toolkit.minsum.plain import Work
from toolkit.minsum.variant import STANDARD
from toolkit.support.phrases import counted, interval, number

#: The slopes that rows send, edge by edge.
_State = Sequence[Slopes]
#: A fault in words, with its numbers.
_Fault = tuple[str, dict[str, object]]

_PROOF = "docs/proofs/zero-start.md"
# A sampled variant is run only if the budget has this many iterations for it.
_WORTH_SAMPLING = 50
_CLAIMS = {
    "nested": "The paper's slopes at each t lie between those at t - 1 and t - 2, so the boxes that two "
    "consecutive iterations span are nested.",
    "messages": "After t + 1 iterations each slope of a variant lies between the paper's at t - 1 and t; "
    "after t iterations already, if no slope of its start is positive.",
    "delta": "So each value in its delta lies between the paper's estimates at t - 1 and t.",
    "converges": "Where the paper's algorithm converges, a variant has that one value in delta from at most "
    "two iterations later; from one, if no slope of its start is positive.",
}
_WHY = {
    "nested": "A slope is the difference of two consecutive values of a row's message. Those that a row "
    "computes fall when those that it reads rise, and are never above the zero start.",
    "messages": "A row that reads a state in one box replies within the next. That lies in the first, so the "
    "order of the rows does not matter.",
    "delta": "Both ends of delta rise with the slopes, and the paper's estimate is the outer end.",
    "converges": "This extends Theorem 17 to every start and schedule.",
}


def _outside(messages: Messages, state: _State, t: int, earlier: _State, later: _State) -> _Fault | None:
    """A slope of `state` that is not in B_t, whose corners are `earlier` and `later`."""
    low, high = (later, earlier) if t % 2 else (earlier, later)
    for e, (least, slopes, most) in enumerate(zip(low, state, high, strict=True)):
        for i in (first_excess(least, slopes), first_excess(slopes, most)):
            if i is not None:
                (j, v, k), program = messages.place(e, i), messages.program
                slope, *ends = (messages.value(side, i) for side in (slopes, earlier[e], later[e]))
                return (
                    f"{program.row_name(j)} sends {program.name(v)} the slope {number(slope)} at k = {k}, "
                    f"but the paper's are {number(ends[0])} at t = {t - 1} and {number(ends[1])} at t = {t}",
                    {"row": j, "root": v, "k": k, "slope": slope, "between": tuple(ends)},
                )
    return None


def _delta_outside(messages: Messages, one: Sequence[int], other: Sequence[int], what: str) -> _Fault | None:
    """A delta with a value that is not between two estimates."""
    for v, (low, high, *ends) in enumerate(zip(*messages.delta(), one, other, strict=True)):
        if low < min(ends) or high > max(ends):
            return (
                f"{messages.program.name(v)} has delta = {interval(low, high)}, but {what} "
                + " and ".join(map(str, dict.fromkeys(ends))),
                {"root": v, "delta": (low, high), "between": tuple(ends)},
            )
    return None


def _faults(lockstep: Lockstep, paper: Trace) -> Iterator[tuple[str, _Fault | None]]:
    """Each step's fault, if it has one, at each iteration in turn."""
    ours, theirs = lockstep.runs
    lag = int(any(slope > 0 for slopes in theirs.sent for slope in slopes))
    right_from = paper.converged_from if paper.covers_every_t else None
    states: deque[_State] = deque(maxlen=3)
    for now in lockstep:
        states.append(list(ours.sent))
        if now >= 2:
            yield "nested", _outside(ours, ours.sent, now - 1, states[0], states[1])
        if (t := now - lag) < 1:
            continue
        yield "messages", _outside(theirs, theirs.sent, t, states[-2 - lag], states[-1 - lag])
        if paper.covers_every_t or t <= paper.last:
            what = f"the paper's estimates at t = {t - 1} and {t} are"
            yield "delta", _delta_outside(theirs, paper[t - 1].estimate, paper[t].estimate, what)
        if right_from is not None and t > right_from:
            x, what = paper.limit.even.estimate, f"from t = {right_from} the paper's estimate is"
            yield "converges", _delta_outside(theirs, x, x, what)


def _step(name: str, fault: str | None, numbers: dict[str, object]) -> Step:
    return Step(name, _CLAIMS[name], fault, numbers, notes=(_WHY[name],), cites=_PROOF)


def _enclosed(case: Case, variants: Sequence[Variant]) -> tuple[Finding, Lockstep]:
    """The steps for some variants, which share the budget; and the last or the shortest of the runs."""
    paper, checked, runs = case.under(STANDARD), dict.fromkeys(_CLAIMS, 0), list[Lockstep]()
    for variant in variants:
        lockstep = Lockstep(
            case.program,
            (STANDARD, variant),
            max_iterations=case.max_iterations,
            budget=case.budget // len(variants),
        )
        for name, fault in _faults(lockstep, paper.trace):
            if fault:
                which = STANDARD if name == "nested" else variant
                reason = f"with {which.describe()}, at t = {lockstep.last}, {fault[0]}"
                numbers = {"t": lockstep.last, **fault[1], "variant": which.to_dict()}
                return Finding((_step(name, reason, numbers),), ""), lockstep
            checked[name] += 1
        runs.append(lockstep)
    steps = [_step(name, None, {"iterations": count}) for name, count in checked.items() if count]
    return Finding(tuple(steps), ""), min(runs, key=lambda run: (run.cut_by is None, run.last))


def _sample(program: Program) -> Iterator[Variant]:
    """Starts of both signs, among them some that outweigh every variable, on both schedules."""
    rng, heavy = random.Random(0), max(map(abs, program.w)) + 1

    def swept(variant: Variant) -> Variant:
        return replace(variant, schedule="sequential", order=tuple(rng.sample(range(program.m), program.m)))

    def drawn(*slopes: object) -> Variant:
        return Variant(start=[[rng.choice(slopes) for _ in row] for row in program.rows])

    yield swept(Variant(start="random"))
    yield drawn(-heavy, 0, heavy)
    yield Variant(schedule="sequential")
    yield Variant(start="random", seed=1)
    yield swept(drawn(-heavy, heavy))
    yield drawn(-heavy, 0)


def _conclusion(case: Case) -> Finding:
    if not case.variant.standard_messages:
        finding, run = _enclosed(case, [case.variant])
        covered = f"min-sum with {case.variant.describe()} at {run.describe()}"
        return replace(finding, covered=covered, complete=not run.cut_by, limit=run.cut_by)
    affordable = case.budget // (_WORTH_SAMPLING * Work(case.program, case.budget).size)
    variants = list(islice(_sample(case.program), max(affordable, 1)))
    finding, run = _enclosed(case, variants)
    covered = f"{counted(len(variants), 'choice')} of a start and a schedule, at "
    covered += f"t = 0 to {run.last:,} or more" if run.cut_by else "every t"
    return replace(finding, covered=covered, complete=False, limit=run.cut_by)


ZERO_START_WORST = Statement(
    "zero-start-worst",
    "The zero start is the worst case",
    "From any concave start and on any schedule, the slopes after t + 1 iterations lie between the paper's "
    "at t - 1 and t; after t iterations, if no slope of the start is positive.",
    _conclusion,
    tuple(hypothesis for hypothesis in THE_ALGORITHM if hypothesis.name == "undamped"),
    in_paper=False,
    expected=True,
    source=_PROOF,
    showcase="four-cycle",
)
