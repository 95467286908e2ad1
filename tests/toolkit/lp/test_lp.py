import math
from fractions import Fraction

import numpy as np
import pytest

from tests.oracles import feasible, objective, optimal_vertices, vertices
from toolkit import InputError, OverBudget, Program, example
from toolkit.lp import OptimalFace, dual_bound, floating, margin, solve_lp
from toolkit.lp.edges import flattest_edge
from toolkit.lp.margin import ratio
from toolkit.sampling import random_program

TINY = Fraction(1, 10**30)


def assert_matches_enumeration(program):
    value, optima = optimal_vertices(program)
    face = OptimalFace(solve_lp(program))
    assert face.optimum.value == value == dual_bound(program, face.optimum.dual)
    assert face.optimum.x in optima
    assert face.x_min == tuple(map(min, zip(*optima, strict=True)))
    assert face.x_max == tuple(map(max, zip(*optima, strict=True)))
    assert face.unique == (len(optima) == 1)
    assert face.varying == {v for v in range(program.n) if face.x_min[v] < face.x_max[v]}
    for v in range(program.n):
        assert face.lowest_vertex(v) in optima and face.lowest_vertex(v)[v] == face.x_min[v]
        assert face.highest_vertex(v) in optima and face.highest_vertex(v)[v] == face.x_max[v]


def test_optimum_and_ranges_equal_vertex_enumeration():
    for seed in range(400):
        assert_matches_enumeration(random_program(seed, fractional_b=seed % 4 == 0))


def test_differences_far_below_a_float():
    for seed in range(100):
        p = random_program(seed)
        w = [w * 10 ** (20 * (v % 2)) + TINY ** (v % 3 + 1) for v, w in enumerate(p.w)]
        b = [max(0, b - TINY * (j % 2)) for j, b in enumerate(p.b)]
        assert_matches_enumeration(Program(p.kind, p.rows, b, w, p.X))


def test_a_wrong_suggestion_changes_nothing(monkeypatch):
    rng = np.random.default_rng(0)

    def nonsense(self, c):
        n, m = self._graph.n, self._graph.m
        return rng.permutation(
            [floating.BASIC] * m + rng.choice([floating.LOWER, floating.UPPER], n).tolist()
        )

    monkeypatch.setattr(floating.Suggester, "basis", nonsense)
    for seed in range(150):
        assert_matches_enumeration(random_program(seed, fractional_b=seed % 4 == 0))


@pytest.mark.parametrize(
    ("program", "x"),
    [
        (example("triangle").with_weights([1, 1, 2 + TINY]), (0, 0, 1)),
        (example("triangle").with_weights([1, 1, 2 - TINY]), (Fraction(1, 2),) * 3),
        (Program("packing", [[0, 1]], w=[2**53, 2**53 + 1]), (0, 1)),
        (Program("covering", [[0, 1]], w=[2**53 + 1, 2**53]), (0, 1)),
        (
            Program("packing", [[0, 1], [2, 3]], w=["0.1", "0.2", "3e20", "299999999999999999999.9"]),
            (0, 1, 1, 0),
        ),
        (Program("packing", [[0, 1]], b="1e400", w=["1e400", "1e-400"]), (1, 1)),
    ],
)
def test_right_where_floats_are_not(program, x):
    face = OptimalFace(solve_lp(program))
    assert face.optimum.x == x and face.unique


def test_a_corrupted_dual_proves_nothing():
    optimum = solve_lp(example("triangle"))
    assert dual_bound(optimum.program, (Fraction(1), *optimum.dual[1:])) > optimum.value
    with pytest.raises(InputError):
        dual_bound(optimum.program, (Fraction(-1), *optimum.dual[1:]))


def test_margin_by_signs_and_by_edges_equals_the_minimum_over_vertices():
    interior = 0
    for seed in range(400):
        program = random_program(seed, fractional_b=seed % 4 == 0)
        face = OptimalFace(solve_lp(program))
        best, found = face.optimum, margin(face)
        ratios = [
            abs(objective(program, x) - best.value) / sum(abs(a - b) for a, b in zip(x, best.x, strict=True))
            for x in vertices(program)
            if x != best.x
        ]
        assert found.c == min(ratios, default=math.inf), seed
        if ratios:
            assert feasible(program, found.x) and ratio(best, found.x) == found.c
        if ratios and face.unique:
            x = flattest_edge(best, 10**7)
            assert feasible(program, x) and ratio(best, x) == found.c, seed
            interior += any(0 < k < most for k, most in zip(best.x, program.X, strict=True))
    assert interior > 30


@pytest.mark.parametrize(
    ("name", "c"),
    [
        ("triangle", "1/3"),
        ("repeated-row", "1/2"),
        ("interior-triangle", "1/3"),
        ("four-cycle", "1/4"),
        ("negative-weights", 1),
    ],
)
def test_known_margins(name, c):
    assert margin(OptimalFace(solve_lp(example(name)))).c == Fraction(c)


def test_margin_keeps_to_its_budget():
    with pytest.raises(OverBudget, match="--budget"):
        margin(OptimalFace(solve_lp(example("petersen"))), max_work=200)
