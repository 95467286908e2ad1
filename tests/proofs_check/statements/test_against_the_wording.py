"""Each statement about the iterations is held to its wording, written out, on traces with planted errors."""

import math
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest

from proofs_check.statements import STATEMENTS, Case, check
from proofs_check.statements.verdicts import conclude
from toolkit import Program, example
from toolkit.sampling import random_program

NAMES = [
    "triangle",
    "triangle-cover",
    "tie",
    "four-cycle",
    "b-matching",
    "own-term",
    "edge-cover",
    "k23",
    "single",
]
PROGRAMS = [example(name) for name in NAMES] + [random_program(seed, variables=3, X=3) for seed in range(25)]
CASES = [Case(program) for program in [*PROGRAMS, example("four-cycle").complement()]]


def with_errors(case, rng):
    """The same instance, with up to two deltas replaced by random ones."""
    low, high = case.trace.low.copy(), case.trace.high.copy()
    for _ in range(rng.randint(0, 2)):
        row, v = rng.choice([rng.randrange(len(low)), -1, -2]), rng.randrange(case.program.n)
        low[row, v], high[row, v] = sorted(rng.randint(0, case.program.X[v]) for _ in range(2))
    wrong = Case(case.program)
    vars(wrong).update(_twin=case, trace=replace(case.trace, low=low, high=high))
    return wrong


def decisions(case):
    return [case.trace[t] for t in range(case.trace.last + 1)]


def is_beyond(case, decision, v, value):
    above = (decision.t % 2 == 0) == (case.program.kind == "packing")
    return decision.high[v] >= math.ceil(value) if above else decision.low[v] <= math.floor(value)


def oscillation(case):
    places = product(decisions(case), range(case.program.n))
    return all(is_beyond(case, d, v, x[v]) for d, v in places for x in (case.x_min, case.x_max))


def rounding(case):
    mixtures = [Fraction(k, 100) for k in (0, 1, 99, 100)]
    values = [
        (v, low + k * (high - low))
        for v, (low, high) in enumerate(zip(case.x_min, case.x_max, strict=True))
        for k in mixtures
    ]
    checks = [is_beyond(case, d, v, x) for v, x in values if x.denominator > 1 for d in decisions(case)]
    return all(checks) if checks else None


def agreement(case, values=lambda d, v: {d.estimate[v]}):
    pairs = product(decisions(case)[::2], decisions(case)[1::2], range(case.program.n))
    shared = [(v, k) for even, odd, v in pairs for k in set(values(even, v)) & set(values(odd, v))]
    return all(case.x_min[v] == k == case.x_max[v] for v, k in shared) if shared else None


def has_an_integral_optimum_only(case):
    return case.x_min == case.x_max and all(x.denominator == 1 for x in case.x_min)


def ends(case):
    return {decision.estimate for decision in decisions(case)[-2:]}


def convergence(case):
    program = case.program
    corner = all(x in (0, most) for x, most in zip(case.lp.x, program.X, strict=True))
    if not (has_an_integral_optimum_only(case) and corner and max(program.graph.degrees) <= 2):
        return None
    late = [t for t in range(case.trace.last + 1) if t > max(program.w) / case.c + Fraction(1, 2)]
    return ends(case) | {case.trace[t].estimate for t in late} == {case.lp.x}


def converse(case):
    return ends(case) == {case.lp.x} if has_an_integral_optimum_only(case) else None


def necessary_condition(case):
    return bool(converse(case)) if len(ends(case)) == 1 else None


WORDINGS = {
    "corollary-5": rounding,
    "corollary-6": agreement,
    "corollary-6-as-printed": lambda case: agreement(case, lambda d, v: d.values(v)),
    "theorem-17": convergence,
    "converse": converse,
    "necessary-condition": necessary_condition,
    "theorem-4": oscillation,
}
VERDICTS = {True: "holds", False: "refuted", None: "not-applicable"}


@pytest.mark.parametrize("key", WORDINGS)
def test_the_verdict_is_that_of_the_wording(key):
    rng, seen = random.Random(key), Counter()
    for case, _ in product(CASES, range(12)):
        # On the other kind of program, the complement's own trace would show the planted errors first.
        own = "theorem-7" if key == "theorem-4" and case.program.kind == "covering" else key
        wrong = with_errors(case, rng)
        verdict = conclude(STATEMENTS[own], wrong).verdict
        assert verdict == VERDICTS[WORDINGS[key](wrong)], (case, wrong.trace.low, wrong.trace.high)
        seen[verdict] += 1
    assert seen["holds"] > 10 and seen["refuted"] > 5


@pytest.mark.parametrize("end", ["low", "high"])
def test_a_delta_that_differs_from_the_complements(end):
    case = Case(example("tie"))
    getattr(case.trace, end)[1, 0] ^= 1
    assert check(case, "theorem-7")[0].witness["step"] == "complement"


@pytest.mark.parametrize(
    ("program", "key", "hypothesis"),
    [
        (Program("packing", [[0, 1]], b=2), "independent-set", "independent-set"),
        (Program("packing", [[0, 1]], X=2), "independent-set", "independent-set"),
        (Program("packing", [[0, 1, 2]]), "independent-set", "independent-set"),
        (Program("packing", [[0], [0, 1]]), "matching", "matching"),
        (Program("packing", [[0], [0]], b=[1, 2]), "matching", "matching"),
        (Program("packing", [[0], [0], []], b=[1, 1, 5]), "matching", None),
        (Program("packing", [[0, 1]], b=0), "observation-18", "two-points"),
        (Program("packing", [[0]], X=0), "observation-18", "two-points"),
        (Program("packing", [[0], [1], [1], [1]], b=[1, 0, 1, 1]), "observation-18", "column-degree"),
        (example("fractional-b"), "observation-18", "integral-b"),
        (example("single"), "proposition-10", "cycle"),
        (example("tie"), "observation-19", "unique-optimum"),
        (example("triangle"), "observation-19", "boundary"),
    ],
)
def test_hypotheses(program, key, hypothesis):
    assert check(program, key)[0].hypothesis == hypothesis


def test_a_variable_that_cannot_move_does_not_branch():
    stuck = Program("packing", [[0], [1], [1], [1]], b=[1, 0, 1, 1])
    assert check(stuck, "observation-18", drop="column-degree")[0].complete
    assert check(stuck, "observation-18", drop="column-degree")[0].verdict == "holds"
