"""The DP in arrays, held to the DP on single subtrees and to min-sum's tables."""

import math
import random
from fractions import Fraction

import pytest

from toolkit import InputError, OverBudget, Program, example
from toolkit.minsum import run, tables
from toolkit.sampling import random_program
from toolkit.trees import SharedDP
from toolkit.trees.subtrees import best_values


def solver(program, *, in_levels, **options):
    dp = SharedDP(program, **options)
    dp._levels_cost_less = lambda *_: in_levels
    return dp


def less_the_best(program, mu):
    best = max(mu) if program.kind == "packing" else min(mu)
    return tuple(value if abs(value) == math.inf else value - best for value in mu)


def assignment_problem(n, weights):
    rows = [range(i * n, i * n + n) for i in range(n)] + [range(j, n * n, n) for j in range(n)]
    return Program("packing", rows, w=weights)


def constraints(program, root, t):
    """(edge, height, value) of the constraints that some valid assignments reach from the root."""
    dp = solver(program, in_levels=False)
    layer = {(root, -1, k) for k, value in enumerate(dp.mu(root, t)) if abs(value) != math.inf}
    for height in range(2 * t - 1, 0, -2):
        rows = {(e, height, k) for v, above, k in layer for e, _ in program.graph.incidence[v] if e != above}
        yield from rows
        layer = {(v, e, k) for row in rows for e, v, k in dp.children(*row)}


@pytest.mark.parametrize("scale", [1, 2**56, 10**30])
def test_levels_agree_with_single_subtrees_and_with_tables(scale):
    for seed in range(50):
        program = random_program(seed, X=3, fractional_b=seed % 5 == 0)
        program = program.with_weights([scale * w + v % 2 for v, w in enumerate(program.w)])
        root, t = seed % program.n, (1, 2, 5, 8)[seed % 4]
        single, relative, absolute = (solver(program, in_levels=k > 0) for k in range(3))
        mu = tables(program, t).mu(root, t)
        assert single.mu(root, t) == absolute.mu(root, t) == mu
        assert relative.relative_mu(root, t) == single.relative_mu(root, t) == less_the_best(program, mu)
        for row in constraints(program, root, t):
            children = single.children(*row)
            assert relative.children(*row) == absolute.children(*row) == children
            assert relative.is_best(*row, [k for _, _, k in children])
            assert relative.score(*row) == single.score(*row)
            assert sum(relative.score(e, row[1] - 1, k) for e, _, k in children) == single.score(*row)


def test_levels_that_were_not_kept_are_made_again():
    program = Program("packing", [[0, 1], [1, 2], [2, 3], [3, 0]], w=[40, 40, 40, 39])
    single, deep = solver(program, in_levels=False), solver(program, in_levels=True)
    deep.relative_mu(0, 100)
    for t in [*range(100, 0, -1), 64, 33, 31, 110, 97, 128, 127, 400, 399, 161, 160, 159, 158]:
        assert deep.relative_mu(0, t) == less_the_best(program, single.mu(0, t)), t


def test_repeating_levels_answer_for_any_depth_at_no_more_cost():
    for name in ("k4", "four-cycle", "triangle-cover", "b-matching"):
        dp = SharedDP(program := example(name))
        for t in (10**30, 10**30 + 1):
            best = best_values(program, dp.relative_mu(0, t))
            assert (best[0], best[-1]) == run(program, t).delta[0]
        assert dp.work < 10_000


def test_an_assignment_problem_with_doubles():
    rng = random.Random(1)
    program = assignment_problem(8, [rng.random() for _ in range(64)])
    dp = SharedDP(program, max_work=100_000)
    assert dp.relative_mu(3, 12) == less_the_best(program, tables(program, 12).mu(3, 12))
    assert best_values(program, dp.relative_mu(3, 10**9)) == (run(program, 10**9).estimate[3],)


def test_only_best_and_valid_children_are_best():
    program = Program("packing", [[0, 1, 2, 3]], b=2, w=[1, 5, 3, 3])
    dp = SharedDP(program)
    dp.mu(0, 1)
    assert (
        dp.is_best(0, 1, 0, [1, 1, 0]) and dp.is_best(0, 1, 0, [1, 0, 1]) and dp.is_best(0, 1, 1, [1, 0, 0])
    )
    for value, children in [(0, [0, 1, 1]), (1, [0, 1, 1]), (1, [1, 1, 0]), (0, [2, 0, 0]), (0, [1, 1])]:
        assert not dp.is_best(0, 1, value, children)
    assert not dp.is_best(0, 1, 1, [1, -1, 0]) and not dp.is_best(0, 1, 3, [0, 0, 0])
    tied = SharedDP(program.with_weights([1, 1, 1, 0]))
    tied.mu(0, 1)
    assert not tied.is_best(0, 1, 0, [1, 1, 1])
    assert (dp.score(0, 1, 1), dp.score(0, 1, 2), dp.score(0, 1, -1)) == (5, None, None)


def test_a_wait_that_does_not_fit_is_given_up_and_can_be_resumed():
    program = Program("packing", [[0, 1], [1, 2], [2, 3], [3, 0]], w=[100, 100, 100, 99])
    dp = SharedDP(program, max_work=5_000)
    with pytest.raises(OverBudget, match="5,000 are allowed"):
        dp.relative_mu(0, 10**9)
    assert 4_000 < dp.work <= 5_000
    dp.max_work = 10**6
    assert dp.relative_mu(0, 10**9) == less_the_best(program, tables(program, 500).mu(0, 500))


def test_a_forest_has_its_values_at_any_depth():
    assert SharedDP(example("tie")).mu(0, 10**6) == SharedDP(example("tie")).mu(0, 2)
    assert SharedDP(Program("covering", [], w=["1/2"])).relative_mu(0, 10**30) == (0, Fraction(1, 2))


def test_subtrees_that_were_not_solved_are_refused():
    dp = SharedDP(example("triangle"))
    dp.mu("x0", 1)
    for call in (lambda: dp.children(0, 5, 0), lambda: dp.score(0, 5, 0)):
        with pytest.raises(InputError, match="no tree that was solved"):
            call()
    for arguments in [(6, 1, 0), (-1, 1, 0), (0, 2, 0), (0, 1, 2)]:
        with pytest.raises(InputError, match="constraint"):
            dp.children(*arguments)


@pytest.mark.parametrize("scale", [1, 2**62 - 1, 2**110])
def test_compiled_levels_agree_with_single_subtrees(scale):
    for seed in range(40):
        program = random_program(seed, X=3, fractional_b=seed % 5 == 0)
        program = program.with_weights([scale * int(w) + v % 2 for v, w in enumerate(program.w)])
        single, compiled = solver(program, in_levels=False), solver(program, in_levels=True)
        compiled._recurrence.compiled_from = 1 + seed % 2 if program.graph.edges else math.inf
        for root, t in [(seed % program.n, 7), (0, 4)]:
            assert compiled.relative_mu(root, t) == single.relative_mu(root, t)
            assert all(
                compiled.children(*row) == single.children(*row) for row in constraints(program, root, t)
            )


def test_a_long_wait_is_compiled_unless_the_scores_are_too_wide(monkeypatch):
    monkeypatch.setattr("toolkit.trees.levels._PATIENCE", 5_000)
    rng = random.Random(3)
    weights = [rng.getrandbits(20) for _ in range(144)]
    answers, prices = [], []
    for shift in (98, 99, 100, 101, 104, 110):
        dp = SharedDP(assignment_problem(12, [w << shift for w in weights]))
        answers.append([value / 2**shift for value in dp.relative_mu(5, 10**6)])
        prices.append(dp.price(1000))
    assert answers == [answers[0]] * 6 and 3 * prices[0] < prices[-1]


def test_a_stored_table_that_does_not_follow_from_those_below_is_noticed():
    dp = SharedDP(example("triangle"))
    dp.mu(0, 2)
    values = [k for _, _, k in dp.children(0, 3, 0)]
    assert dp.is_best(0, 3, 0, values)
    dp._tables[0, 3][1] += 1
    assert not dp.is_best(0, 3, 0, values)


@pytest.mark.parametrize("kind", ["packing", "covering"])
def test_scores_on_each_side_of_a_machine_word(kind):
    for bits in range(54, 65):
        weights = [2**bits - 1 - v for v in range(4)]
        program = Program(kind, [[0, 1, 2, 3]] * 3, b=6, w=weights, X=3)
        single, in_levels = solver(program, in_levels=False), solver(program, in_levels=True)
        assert all(in_levels.relative_mu(0, t) == single.relative_mu(0, t) for t in (1, 2, 3))


# The row with no room forbids x4, but not where x4 is a leaf.
WAITING = Program("packing", [[0, 1], [1, 2, 4], [2, 3], [3, 0], [4]], b=[1, 1, 1, 1, 0], w=[9, 9, 9, 8, 30])
UNEVEN = Program(
    "covering", [[0, 1, 2, 3], [1, 2], [2, 3, 0], [3]], b=[3, 4, 2, 1], w=[5, 2, 7, 3], X=[1, 2, 3, 2]
)


@pytest.mark.parametrize("program", [WAITING, UNEVEN, UNEVEN.complement().with_weights([2**70, 1, 2**69, 3])])
@pytest.mark.parametrize("compiled_from", [2, math.inf])
def test_one_program_at_each_depth_going_back(monkeypatch, program, compiled_from):
    monkeypatch.setattr("toolkit.trees.levels._STRIDE", 3)
    deep, messages = solver(program, in_levels=True), tables(program, 8)
    deep._recurrence.compiled_from = compiled_from
    for t in (8, 7, 6, 5, 1, 2, 4, 3):
        assert deep.relative_mu(2, t) == less_the_best(program, messages.mu(2, t))
    assert deep.mu(3, 8) == messages.mu(3, 8) and deep.mu(2, 1) == messages.mu(2, 1)


def test_values_go_on_growing_where_differences_repeat():
    assert solver(example("k4"), in_levels=True).mu(0, 9) == tables(example("k4"), 9).mu(0, 9)
    assert solver(example("tie"), in_levels=True).mu(0, 10**30) == (1, 1)


@pytest.mark.parametrize("in_levels", [False, True])
def test_the_work_is_counted_over_all_calls(in_levels):
    dp = solver(example("k4"), in_levels=in_levels)
    dp.mu(0, 3)
    dp.max_work = spent = dp.work
    assert dp.mu(0, 3) and dp.work == spent > 0
    with pytest.raises(OverBudget):
        dp.mu(0, 4)


def test_children_and_scores_read_from_levels():
    single, deep = solver(UNEVEN, in_levels=False), solver(UNEVEN, in_levels=True)
    assert single.relative_mu(2, 3) == deep.relative_mu(2, 3)
    for row in constraints(UNEVEN, 2, 3):
        assert (deep.children(*row), deep.score(*row)) == (single.children(*row), single.score(*row))
    loose = SharedDP(Program("packing", [[0, 1]], b=5))
    loose.mu(0, 1)
    assert loose.is_best(0, 1, 1, [1]) and not loose.is_best(0, 1, 2, [1])
