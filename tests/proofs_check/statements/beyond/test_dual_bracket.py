import math
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog

from proofs_check.statements import Case, check
from proofs_check.statements.beyond import dual_bracket
from tests.toolkit.minsum.literal_variants import loopy_program, some_variant
from toolkit import OverBudget, Program, example
from toolkit.minsum import Variant, messages, tables
from toolkit.minsum.messages import Messages
from toolkit.sampling import random_program

EVERYTHING = ("integral-b", "zero-start", "parallel", "undamped")


def judged(instance, **options):
    return check(example(instance) if isinstance(instance, str) else instance, "dual-bracket", **options)[0]


def broken_step(instance):
    result = judged(instance)
    assert result.verdict == "refuted"
    return result.witness["step"]


def first_breach(case, y_min, y_max, last):
    """The statement as it is worded, on tables in the program's own variables."""
    program, execution = case.program, tables(case.program, last, variant=case.variant)
    for t, (j, row) in product(range(last + 1), enumerate(program.rows)):
        for v in row:
            m = execution.to_variable(j, v, t)
            for k in range(1, program.X[v] + 1):
                slope = -math.inf if math.inf in (abs(m[k]), abs(m[k - 1])) else m[k] - m[k - 1]
                under, beyond = k <= math.ceil(case.x_max[v]), k > math.floor(case.x_min[v])
                if program.kind == "covering":
                    under, beyond = beyond, under
                if (beyond and slope > -y_max[j]) if t % 2 else (under and slope < -y_min[j]):
                    return t
    return None


def test_it_is_decided_on_packings_and_coverings():
    for seed in range(120):
        result = judged(random_program(seed, variables=6, X=3) if seed % 3 else loopy_program(seed))
        assert (result.verdict, result.complete) == ("holds", True), seed
        names = [step.name for step in result.steps]
        assert names == ["slackness", "even-to-odd", "odd-to-even", "even-t", "odd-t", "delta"]


def test_without_its_hypotheses_it_fails_exactly_where_the_tables_do():
    verdicts = Counter()
    for seed in range(150):
        program = random_program(seed, X=3, fractional_b=seed % 4 == 0)
        variant = replace(some_variant(program, seed), as_printed=False) if seed % 8 else Variant()
        case = Case(program, max_iterations=8, variant=variant)
        result, y = judged(case, drop=EVERYTHING), dual_bracket.dual_ranges(case)
        expected = first_breach(case, y.least, y.most, 16 if result and result.complete else 8)
        assert (result.witness and result.witness["t"]) == expected, seed
        assert not (result.partial and result.dropped)
        verdicts[result.verdict, program.kind] += 1
    assert len(verdicts) == 6


def test_the_range_of_the_duals_equals_that_of_the_dual_lp():
    wide = 0
    for seed in range(40):
        case = Case(random_program(seed, X=3, fractional_b=seed % 4 == 0))
        packing, found = case.program.packing, dual_bracket.dual_ranges(case)
        A = np.array([[v in row for v in range(packing.n)] for row in packing.rows], dtype=float)
        cover, cost = -np.hstack([A.T, np.eye(packing.n)]), np.array([*packing.b, *packing.X], dtype=float)
        demand = -np.array(packing.w, dtype=float)
        best = linprog(cost, cover, demand).fun
        for j, (sign, ends) in product(range(packing.m), ((1, found.least), (-1, found.most))):
            end = linprog(sign * np.eye(len(cost))[j], cover, demand, [cost], [best])
            assert (sign * end.fun if end.success else math.inf) == pytest.approx(float(ends[j]), abs=1e-6)
        wide += any(a < b < math.inf for a, b in zip(found.least, found.most, strict=True))
    assert wide > 5


def test_a_change_of_b_that_is_too_large_is_not_accepted():
    # The only dual is 1/20 in every row. It stays optimal only while one b_C rises by at most 1/19.
    rows = [[v for v in range(21) if v != left_out] for left_out in range(21)]
    case = Case(Program("packing", rows))
    found = dual_bracket.dual_ranges(case)
    assert found.complete and list(found.least) == list(found.most) == [Fraction(1, 20)] * 21


@pytest.mark.parametrize(
    ("hypothesis", "instance", "variant"),
    [
        ("integral-b", "fractional-b", Variant()),
        ("zero-start", "k23", Variant(start=[[0, -1]] * 6)),
        ("parallel", "triangle", Variant(schedule="sequential")),
        ("undamped", "triangle", Variant(damping="3/4")),
    ],
)
def test_each_hypothesis_is_needed(hypothesis, instance, variant):
    assert judged(instance, variant=variant).hypothesis == hypothesis
    assert judged(instance, variant=variant, drop=hypothesis).witness["step"] in ("even-t", "odd-t")


def test_what_was_cut_short_is_not_called_decided(monkeypatch):
    few_duals = judged("les-miserables", budget=50_000)
    assert few_duals.partial and "some of the optimal duals" in few_duals.reason and not few_duals.numbers
    few_iterations = judged(Case(example("four-cycle"), max_iterations=5))
    assert few_iterations.partial and few_iterations.limit == "max_iterations"
    assert judged("les-miserables", budget=1000).verdict == "incomplete"

    def refuse(case):
        raise OverBudget("too many optima", limit="budget")

    monkeypatch.setattr(Case, "x_min", property(refuse))
    assert judged("tie").partial and "one optimum" in judged("tie").reason


@pytest.mark.parametrize("wrong", [{"dual": (Fraction(1),) * 3}, {"x": (Fraction(1, 4),) * 3}])
def test_a_pair_that_is_not_complementary(wrong):
    case = Case(example("triangle"))
    case.lp = replace(case.lp, **wrong)
    assert broken_step(case) == "slackness"


@pytest.mark.parametrize(("w", "x", "y"), [((0, 0), (1, 1), 0), ((-1, -1), (1, 0), -1)])
def test_a_complementary_pair_that_is_not_feasible(w, x, y):
    case = Case(Program("packing", [[0, 1]], w=w))
    case.lp = replace(case.lp, x=x, dual=(y,))
    assert [(step.name, step.ok) for step in judged(case).steps] == [("slackness", False)]


@pytest.mark.parametrize("name", ["b-matching", "triangle-cover"])
@pytest.mark.parametrize(("room", "step"), [(1, "even-to-odd"), (-1, "odd-to-even")])
def test_a_row_that_miscounts_its_room(monkeypatch, name, room, step):
    from_row = messages._from_row
    monkeypatch.setattr(messages, "_from_row", lambda heard, X, b: from_row(heard, X, b + room))
    assert broken_step(name) == step


@pytest.mark.parametrize(("t", "shift", "step"), [(12, -9, "even-t"), (11, 9, "odd-t")])
def test_one_wrong_iteration_late_in_the_run(monkeypatch, t, shift, step):
    step_once, made = Messages.step, []

    def wrong(self):
        step_once(self)
        made.append(self)
        if len(made) == t:
            self.sent = [tuple(slope + shift for slope in slopes) for slopes in self.sent]

    monkeypatch.setattr(Messages, "step", wrong)
    witness = judged("four-cycle").witness
    assert (witness["step"], witness["t"]) == (step, t)


@pytest.mark.parametrize(("end", "step"), [("least", "even-t"), ("most", "odd-t")])
def test_the_messages_are_held_to_both_ends_of_the_duals(monkeypatch, end, step):
    # On x0 + x1 <= 1 weighted 2, 1 the duals are 1 <= y <= 2, and the messages meet both ends.
    case = Case(example("own-term"))
    found = dual_bracket.dual_ranges(case)
    assert (found.least, found.most) == ([1], [2])
    wider = replace(found, **{end: [Fraction(99, 100) if end == "least" else Fraction(201, 100)]})
    monkeypatch.setattr(dual_bracket, "dual_ranges", lambda case: wider)
    assert broken_step(case) == step


@pytest.mark.parametrize(("wrong", "step"), [({"x_max": (1, 1)}, "even-t"), ({"x_min": (0, 0)}, "odd-t")])
def test_the_messages_are_held_to_both_ends_of_the_optima(wrong, step):
    case = Case(example("own-term"))
    vars(case).update(wrong)
    assert broken_step(case) == step


@pytest.mark.parametrize("complement", [False, True])
@pytest.mark.parametrize(
    ("name", "t", "v", "delta"),
    [
        ("triangle", 2, 0, (0, 0)),
        ("triangle", 1, 0, (1, 1)),
        ("own-term", 2, 0, (0, 1)),
        ("own-term", 1, 1, (0, 1)),
    ],
    ids=["below x_max", "above x_min", "a tie at X", "a tie at 0"],
)
def test_a_wrong_delta(name, t, v, delta, complement):
    case = Case(example(name).complement() if complement else example(name))
    low, high = case.trace.low.copy(), case.trace.high.copy()
    low[t, v], high[t, v] = sorted(case.program.own(v, end) for end in delta)
    case.trace = replace(case.trace, low=low, high=high)
    witness = judged(case).witness
    assert (witness["step"], witness["t"], witness["root"]) == ("delta", t, v)


def test_a_witness_contradicts_the_wording():
    rng, seen = random.Random(0), Counter()
    for seed in range(120):
        program = random_program(seed, variables=3, X=3)
        result = judged(
            program, drop=EVERYTHING, variant=Variant(start="random", seed=rng.randrange(99)), budget=20_000
        )
        if result.witness and result.witness["step"] in ("even-t", "odd-t"):
            t, j, v, k, slope, x, y = map(result.witness.get, ("t", "row", "root", "k", "slope", "x", "y"))
            table = tables(program, t, variant=result.case.variant).to_variable(j, v, t)
            under = (t % 2 == 0) == (program.kind == "packing")
            assert slope == table[k] - table[k - 1] and (slope > -y if t % 2 else slope < -y)
            assert k <= math.ceil(x) if under else k > math.floor(x)
            assert ("k <= ceil" in result.steps[-1].claim) == under
            seen[program.kind] += 1
    assert min(seen["packing"], seen["covering"]) > 5
