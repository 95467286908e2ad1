"""Regions agree with runs on each boundary and on each side of it, in every form that they are given in."""

import itertools
import json
import random
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest
import sympy

from tests import oracles
from tests.toolkit.weights.structures import seeded
from toolkit import InputError, OverBudget, example, minsum
from toolkit.weights import Interval, ParameterSet, region
from toolkit.weights.regions.arrangement import Inequality
from toolkit.weights.regions.phases import SETS, confirm

NEAR = Fraction(1, 50)
a, b = sympy.symbols("a b")


@cache
def k23(weights, ranges=None):
    return region(example("k23"), weights, ranges)


def points_of(found):
    """Each corner and the middle of each side, with their neighbours all around."""
    marks = set()
    for members in (getattr(found, name) for name in SETS):
        if len(found.parameters) == 1:
            marks |= {
                (end,)
                for piece in members.pieces
                for end in (piece.low, piece.high)
                if isinstance(end, Fraction)
            }
            continue
        for start, end, _ in members.boundary(found.window):
            marks |= {start, end, tuple((p + q) / 2 for p, q in zip(start, end, strict=True))}
    steps = list(itertools.product((-NEAR, 0, NEAR), repeat=len(found.parameters)))
    near = {tuple(p + q for p, q in zip(mark, step, strict=True)) for mark in marks for step in steps}
    return [
        point for point in {*near, (Fraction(100),) * len(found.parameters)} if found.domain.contains(*point)
    ]


def assert_agrees_with_runs(found):
    corners, points = oracles.vertices(found.program), points_of(found)
    assert points and found.confirmed
    for point in points:
        program = found.at(*point)
        values = [program.sense * oracles.objective(program, x) for x in corners]
        best = [x for x, value in zip(corners, values, strict=True) if value == max(values)]
        unique, converges = len(best) == 1, minsum.limit(program).converges
        integral = unique and all(x.denominator == 1 for x in best[0])
        truth = {
            "converges": converges,
            "fails": not converges,
            "unique": unique,
            "ambiguous": not unique,
            "integral": integral,
            "fractional": unique and not integral,
            "missed": integral and not converges,
        }
        assert {name: getattr(found, name).contains(*point) for name in truth} == truth, point


@pytest.mark.parametrize(
    ("name", "weights"),
    [("k23", "a,a,1,1,1"), ("k23", "a,b,1,1,1"), ("triangle-cover", "a,b,1"), ("b-matching", "a,3,3,b")],
)
def test_named_regions_agree_with_runs(name, weights):
    assert_agrees_with_runs(k23(weights) if name == "k23" else region(example(name), weights))


@pytest.mark.parametrize("seed", range(10))
def test_seeded_regions_agree_with_runs(seed):
    program, rng = seeded(seed), random.Random(seed)
    weights = ["a", "b" if seed % 3 == 0 else "2-a", *rng.choices(["1", "a/2+1", "3"], k=program.n - 2)]
    assert_agrees_with_runs(region(program, weights, {"a": (None, None)}))


def test_one_parameter_in_every_form():
    found = k23("a,a,1,1,1")
    assert found.fails.pieces == (Interval(1, 2, True, True),)
    assert found.fails.to_sympy() == sympy.Interval(1, 2) and found.fails.latex() == r"1 \le a \le 2"
    assert found.ambiguous.to_sympy() == sympy.FiniteSet(sympy.Rational(3, 2))
    assert str(found.missed) == "1 <= a < 3/2 or 3/2 < a <= 2" and str(found.fractional) == "nowhere"
    data = json.loads(json.dumps(found.to_dict(), allow_nan=False))
    assert data["fails"] == [{"from": "1", "to": "2", "includes_from": True, "includes_to": True}]
    assert data["converges"][1] == {"from": "2", "to": "inf", "includes_from": False, "includes_to": False}


def test_two_parameters_in_every_form():
    found = k23("a,b,1,1,1")
    assert found.fails.within_domain() == "3 <= a + 2*b <= 6 and 3 <= 2*a + b <= 6"
    (polygon,) = found.to_dict()["fails"]
    corners = {tuple(vertex["at"]): vertex["included"] for vertex in polygon["vertices"]}
    assert corners == {("1", "1"): True, ("3", "0"): False, ("2", "2"): True, ("0", "3"): False}
    assert (polygon["dimension"], polygon["bounded"]) == (2, True)
    assert [piece.dimension for piece in found.ambiguous.pieces] == [1]
    conditions = {name: getattr(found, name).to_sympy() for name in ("fails", "converges")}
    for point in [(1, 1), (3, 0), (2, 2), (1, 3), (Fraction(1, 2), 2)]:
        for name, condition in conditions.items():
            assert bool(condition.subs({a: point[0], b: point[1]})) == getattr(found, name).contains(*point)


def test_ranges_include_their_ends():
    assert str(k23("a,a,1,1,1", "a=2..5").fails) == "a = 2"
    assert str(k23("a,a,1,1,1", "a=1..1").fails) == "a = 1"
    assert str(k23("a,a,1,1,1", "a=..").converges) == "a < 1 or a > 2"
    assert [k23("a,a,1,1,1", given).window[0] for given in ("a=2..5", "a=1..1")] == [(2, 5), (0, 2)]


def test_sets_combine_like_their_points():
    rng = random.Random(0)

    def convex():
        relations = rng.choices([">", ">=", "="], [4, 4, 1], k=2)
        conjunction = tuple(Inequality.of([rng.randint(-2, 2) for _ in range(3)], each) for each in relations)
        return ParameterSet(("a", "b"), (conjunction,), ())

    grid = list(itertools.product([Fraction(k, 2) for k in range(-4, 5)], repeat=2))
    for _ in range(25):
        p, q, r, s = convex(), convex(), convex(), convex()
        combined = (p | q | r & s) - s & p
        for point in grid:
            in_p, in_q, in_r, in_s = (each.contains(*point) for each in (p, q, r, s))
            wanted = (in_p or in_q or (in_r and in_s)) and not in_s and in_p
            assert sum(piece.contains(*point) for piece in combined.pieces) == wanted
        union = p | q | r
        for point in grid:
            wanted = any(each.contains(*point) for each in (p, q, r))
            assert sum(piece.contains(*point) for piece in union.pieces) == wanted


@pytest.mark.parametrize("name", ["fails", "integral", "ambiguous"])
def test_a_set_that_lacks_one_point_is_not_confirmed(name):
    found = k23("a,a,1,1,1")
    point = Inequality.of((2, 0, -3) if name == "ambiguous" else (1, 0, -2), "=")
    wrong = getattr(found, name) - ParameterSet(("a",), ((point,),), ())
    with pytest.raises(RuntimeError, match="disagrees with a run"):
        confirm(replace(found, **{name: wrong}))


def test_weights_are_read_exactly():
    found = region(example("tie"), ["2(lambda - 0.1)/3 - -1", sympy.Symbol("E") / 7])
    assert found.parameters == ("E", "lambda") and found.at(7, "1/10").w == (1, 1)


@pytest.mark.parametrize(
    ("weights", "ranges", "message"),
    [
        ("a", None, "1 entry for 2 variables"),
        ("1,2", None, "these have none"),
        ("a+b,c", None, "these have 3"),
        ("a*a,1", None, "not affine"),
        ("1/a,1", None, "not affine"),
        ("a**2,1", None, "is not expected"),
        ("a/0,1", None, "divides by zero"),
        ("a,", None, "ends too soon"),
        ("print(a),1", None, "is not expected"),
        ("a.b,1", None, "is not expected"),
        ([sympy.pi * a, 1], None, "not affine"),
        ([sympy.pi + a, 1], None, "not rational"),
        ("a,1", "b=0..1", "the parameters are a"),
        ("a,1", "a=2..1", "is empty"),
        ("a,1", "a=0-5", "not a range"),
        ("a,1", "a=x..1", "the range of a"),
        ("a,1", ["a=0..1", "a=1..2"], "two ranges"),
        ("a,1", {"a": 3}, "must be a pair"),
    ],
)
def test_bad_input(weights, ranges, message):
    with pytest.raises(InputError, match=message):
        region(example("tie"), weights, ranges)


def test_the_budget_runs_out():
    with pytest.raises(OverBudget) as caught:
        region(example("k23"), "a,b,1,1,1", budget=10)
    assert caught.value.limit == "budget"
