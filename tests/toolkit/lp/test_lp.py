import random
from fractions import Fraction

import flint
import numpy as np
import pytest

from tests.oracles import optimal_vertices
from toolkit import InputError, OverBudget, Program, example
from toolkit.families import graph_program
from toolkit.lp import OptimalFace, dual_bound, solve_lp
from toolkit.lp.solvers import floating, linear
from toolkit.sampling import random_program

TINY = Fraction(1, 10**30)


@pytest.fixture
def by_highs(monkeypatch):
    """Send small LPs the way of the large ones."""
    monkeypatch.setattr("toolkit.lp.optimum._MAX_TABLEAU", -1)


@pytest.fixture(params=["tableau", "highs"])
def either_solver(request):
    if request.param == "highs":
        request.getfixturevalue("by_highs")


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


def test_optimum_and_ranges_equal_vertex_enumeration(either_solver):
    for seed in range(400):
        assert_matches_enumeration(random_program(seed, fractional_b=seed % 4 == 0))


def test_slivers_find_the_same_face(either_solver, monkeypatch):
    monkeypatch.setattr("toolkit.lp.face_factor._PLAIN_ROUNDS", 0)
    for seed in range(200):
        program = random_program(seed, fractional_b=seed % 4 == 0)
        assert_matches_enumeration(program.with_weights([int(w > 1) for w in program.w]))


def tied_program(seed):
    """Too large to enumerate, with a face that is seldom a point."""
    rng = random.Random(seed)
    n, size = rng.randint(15, 30), rng.choice([2, 2, 3, 5])
    rows = [rng.sample(range(n), size) for _ in range(rng.randint(n // 2, 2 * n))]
    return Program(rng.choice(["packing", "covering"]), rows, w=[rng.choice([1, 1, 1, 0]) for _ in range(n)])


def test_ranges_equal_lps_nudged_towards_each_variable():
    fractional = 0
    for seed in range(16):
        program = tied_program(seed)
        face, up = OptimalFace(solve_lp(program)), TINY if program.kind == "packing" else -TINY
        for ends, nudge in ((face.x_min, -up), (face.x_max, up)):
            for v, end in enumerate(ends):
                nudged = program.with_weights([w + nudge * (u == v) for u, w in enumerate(program.w)])
                assert solve_lp(nudged).x[v] == end, (seed, v)
                fractional += v in face.varying and end.denominator > 1
    assert fractional > 30


@pytest.mark.parametrize("fill", [0, 3, 400])
def test_elimination_equals_dense_algebra(fill, monkeypatch):
    monkeypatch.setattr(linear, "_MAX_FILL", fill)
    solved = 0
    for seed in range(200):
        rng = random.Random(seed)
        n = rng.randint(1, 9)
        rows = [rng.sample(range(n), rng.randint(0 if seed % 2 else 1, n)) for _ in range(n)]
        dense = flint.fmpz_mat([[int(c in row) for c in range(n)] for row in rows])
        basis, nullity = dense.nullspace()
        assert linear.undetermined(rows, range(n)) == {c for c in range(n) if any(basis.tolist()[c])}
        factored, rhs = linear.Factored([dict.fromkeys(row, 1) for row in rows]), rng.sample(range(99), n)
        if nullity:
            with pytest.raises(ZeroDivisionError):
                factored.solve(rhs)
            continue
        (x, scale), (y, dual_scale) = factored.solve(rhs), factored.solve_transposed(rhs)
        assert [Fraction(sum(x[c] for c in row), scale) for row in rows] == rhs
        assert (flint.fmpz_mat([y]) * dense).entries() == [k * dual_scale for k in rhs]
        solved += 1
    assert solved > 30


def test_an_unlucky_null_vector_hides_no_variable(monkeypatch):
    draws = random.Random(0)
    monkeypatch.setattr(linear._random, "getrandbits", lambda bits: int(draws.random() < 0.1))
    assert linear.undetermined([[0, 1], [2, 3], [4], [4, 5]], range(7)) == {0, 1, 2, 3, 6}


def test_differences_far_below_a_float(either_solver):
    for seed in range(100):
        p = random_program(seed)
        w = [w * 10 ** (20 * (v % 2)) + TINY ** (v % 3 + 1) for v, w in enumerate(p.w)]
        b = [max(0, b - TINY * (j % 2)) for j, b in enumerate(p.b)]
        assert_matches_enumeration(Program(p.kind, p.rows, b, w, p.X))


def test_a_wrong_suggestion_changes_nothing(monkeypatch, by_highs):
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
def test_right_where_floats_are_not(program, x, either_solver):
    face = OptimalFace(solve_lp(program))
    assert face.optimum.x == x and face.unique


def test_a_corrupted_dual_proves_nothing():
    optimum = solve_lp(example("triangle"))
    assert dual_bound(optimum.program, (Fraction(1), *optimum.dual[1:])) > optimum.value
    with pytest.raises(InputError):
        dual_bound(optimum.program, (Fraction(-1), *optimum.dual[1:]))


def test_an_interior_point_takes_over_from_a_stalled_simplex(monkeypatch):
    programs, methods, run = [tied_program(seed) for seed in range(20)], set(), floating.Suggester._run
    expected = [OptimalFace(solve_lp(program)).x_max for program in programs]

    def impatient(self, method, pivots):
        methods.add(method)
        return run(self, method, pivots if pivots == floating._ANY else 1)

    monkeypatch.setattr(floating.Suggester, "_run", impatient)
    monkeypatch.setattr(floating, "_WATCHED", 0)
    assert [OptimalFace(solve_lp(program)).x_max for program in programs] == expected
    assert "ipm" in methods


def test_ctrl_c_during_a_solve_reaches_the_caller(monkeypatch, by_highs):
    def interrupt(futures, seconds):
        raise KeyboardInterrupt

    monkeypatch.setattr(floating, "_WATCHED", 0)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(floating, "wait", interrupt)
        solve_lp(example("petersen"))
    assert solve_lp(example("petersen")).value == 5


def test_the_lp_and_the_face_keep_to_their_budgets():
    cycle = graph_program("independent-set", 60, [(v, (v + 1) % 60) for v in range(60)])
    for max_work in (10, 100):
        with pytest.raises(OverBudget, match="the LP needs"):
            solve_lp(cycle, max_work=max_work)
    with pytest.raises(OverBudget, match="the optimal face needs"):
        OptimalFace(solve_lp(cycle), max_work=100).highest(0)
