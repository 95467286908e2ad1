import math
import random
from fractions import Fraction

import numpy as np
import pytest

from tests import oracles
from toolkit import OverBudget, Program, example
from toolkit.lp import OptimalFace, margin, solve_lp
from toolkit.lp.vertices import vertices
from toolkit.sampling import random_program


def fractions(numerators, scale):
    return tuple(Fraction(k, scale) for k in numerators.tolist())


def listed(program):
    found = vertices(program)
    return [fractions(point, found.scale) for point in found.points]


def test_the_vertices_are_those_of_every_choice_of_constraints():
    for seed in range(150):
        program = random_program(seed, variables=4, X=3, fractional_b=seed % 3 == 0)
        assert listed(program) == sorted(oracles.vertices(program)), seed


def test_bounds_beyond_machine_integers():
    program = Program("packing", [[0, 1], [1, 2], [0, 2]], b=[1, f"{10**30 + 1}/{10**30}", "2/3"])
    assert listed(program) == sorted(oracles.vertices(program))


def test_more_constraints_than_a_machine_word_has_bits():
    rows = [[0, 1], [1, 2], [0, 2]] * 25
    program = Program("packing", rows, b=[Fraction(100 - j // 3, 76) for j in range(75)])
    assert listed(program) == listed(example("triangle"))


@pytest.mark.parametrize("unit", [1, 5, 2**11, 2**27, 2**58, 10**25, 7**70, 10**100])
def test_each_lane_agrees_with_the_certified_lp(unit):
    for seed in range(25):
        rng = random.Random(seed)
        program = random_program(seed + unit % 1000, fractional_b=seed % 3 == 0)
        weights = [
            [unit * rng.randint(-1, 3) - seed % 2 * rng.randrange(2) for _ in range(program.n)]
            for _ in range(3)
        ]
        corners = vertices(program)
        optima = corners.optima(weights)
        for k, w in enumerate(weights):
            face = OptimalFace(solve_lp(program.with_weights(w)))
            x = fractions(optima.x[:, k], corners.scale)
            assert (
                Fraction(int(optima.value[k]), corners.scale) == face.optimum.value == face.program.value(x)
            )
            assert optima.unique[k] == face.unique
            assert [fractions(end[:, k], corners.scale) for end in optima.ranges] == [face.x_min, face.x_max]
            loss, distance = (int(part[k]) for part in optima.margin)
            assert (Fraction(loss, distance) if distance else math.inf) == margin(face).c


def test_doubles_tie_as_the_decimals_that_they_print_as():
    corners = vertices(example("triangle"))
    optima = corners.optima(np.array([[0.1, 0.2, 0.3], [0.1, 0.2, 0.1 + 0.2], [0.1, 0.2, 1e-20]]))
    assert optima.unique.tolist() == [False, True, True]
    values = fractions(optima.value, corners.scale * optima.denominator)
    assert values == (Fraction("0.3"), Fraction("0.30000000000000004"), Fraction("0.2"))


def test_a_batch_longer_than_the_cache_keeps_its_order():
    corners = vertices(example("petersen"))
    weights = np.random.default_rng(0).integers(1, 6, (3000, 10))
    together = corners.optima(weights)
    for k in range(2999, 0, -211):
        alone = corners.optima(weights[k : k + 1])
        assert together.value[k] == alone.value[0] == (corners.points @ weights[k]).max()
        assert (np.array(together.ranges)[..., k] == np.array(alone.ranges)[..., 0]).all()
        assert (np.array(together.margin)[:, k] == np.array(alone.margin)[:, 0]).all()


@pytest.mark.parametrize("n", [30, 1000])
def test_too_many_vertices_are_over_budget(n):
    with pytest.raises(OverBudget, match="vertices"):
        vertices(Program("packing", [], w=[1] * n), max_work=100_000)
