"""The LP for the least c over all lifts, against lifts that are written out and solved."""

import math
import random
from itertools import product

import pytest

from toolkit import OverBudget, Program, example
from toolkit.lifts import PermutationLift, random_lift, write_out
from toolkit.lp import OptimalFace, margin, solve_lp
from toolkit.lp.margins.bounds import margin_bounds
from toolkit.lp.margins.on_lifts import attaining_lift, least_on_lifts


def c_of(program, lift=None):
    program = program if lift is None else write_out(lift).lift_program(program)
    return margin(OptimalFace(solve_lp(program))).c


def with_an_integral_optimum(rng):
    """Every row is full at a random point, often inside the box, and w is a positive mix of the rows."""
    x = [rng.choice([0, 1, 1, 2]) for _ in range(rng.randint(3, 4))]
    rows = [rng.sample(range(len(x)), rng.choice([2, 2, 3])) for _ in range(rng.randint(3, 5))]
    mix = [rng.randint(1, 3) for _ in rows]
    w = [
        sum(k for k, row in zip(mix, rows, strict=True) if v in row) + value - 1 for v, value in enumerate(x)
    ]
    program = Program("packing", rows, b=[sum(x[v] for v in row) for row in rows], w=w, X=2)
    return program.complement() if rng.random() < 0.5 else program


def test_no_lift_is_below_the_least_and_one_attains_it():
    lower = equal = 0
    for seed in range(80):
        program = with_an_integral_optimum(random.Random(seed))
        optimum = solve_lp(program)
        if (
            any(x.denominator > 1 for x in optimum.x)
            or not OptimalFace(optimum).unique
            or not program.graph.edges
        ):
            continue
        least, c = least_on_lifts(optimum, max_work=10**8), c_of(program)
        assert least.c <= c_of(program, random_lift(program.graph, 2, seed=seed)) <= c
        if least.c < math.inf:
            assert (
                c_of(program, PermutationLift(program.graph, attaining_lift(optimum, least, max_size=10**5)))
                == least.c
            )
        lower, equal = lower + (least.c < c), equal + (least.c == c)
    assert lower > 10 and equal > 10


def test_every_double_cover_of_an_interior_triangle():
    program = example("interior-triangle")
    covers = product([[0, 1], [1, 0]], repeat=program.graph.edges)
    found = {c_of(program, PermutationLift(program.graph, list(matchings))) for matchings in covers}
    assert min(found) == least_on_lifts(solve_lp(program), max_work=10**8).c == 0 < max(found)


def test_work_that_does_not_fit_is_refused():
    optimum = solve_lp(example("interior-triangle"))
    with pytest.raises(OverBudget, match="nonzeros"):
        least_on_lifts(optimum, max_work=100)
    with pytest.raises(OverBudget, match="too large to confirm"):
        attaining_lift(optimum, least_on_lifts(optimum, max_work=10**8), max_size=10)
    with pytest.raises(OverBudget, match="6 LPs"):
        margin_bounds(optimum, max_lps=5)
    assert least_on_lifts(solve_lp(Program("packing", [[0]], b=0)), max_work=10**8).c == math.inf
