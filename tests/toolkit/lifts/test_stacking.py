"""Lifts on top of lifts, and walks in them."""

import networkx as nx
import numpy as np
import pytest

from tests import oracles
from toolkit import FactorGraph, InputError, OverBudget, Program, example
from toolkit.lifts import (
    CoveringMap,
    CyclicLift,
    PermutationLift,
    bit_flip,
    random_lift,
    realize,
    shortest_cycle,
    small_lift,
    write_out,
)
from toolkit.lifts.cycles import walk_round

K4 = example("k4").graph
SQUARE = FactorGraph.from_rows([[0, 1], [0, 1]])


def covers_by_remainders(upper, lower):
    """Definition 8 on the two lifts written out; a copy of a row goes where its first variable takes it."""
    high, low = write_out(upper), write_out(lower)
    N, M = high.fold, low.fold
    variable_of = tuple(k // N * M + k % N % M for k in range(high.graph.n))
    row_of = tuple(
        next(r for r in low.graph.columns[variable_of[row[0]]] if low.row_of[r] == j)
        for row, j in zip(high.graph.rows, high.row_of, strict=True)
    )
    return CoveringMap(low.graph, high.graph, variable_of, row_of).violation() is None


def test_lies_over_is_definition_8():
    lower = [CyclicLift(SQUARE), CyclicLift(SQUARE, 2, [0, 1, 0, 0]), CyclicLift(SQUARE, 2, [1, 0, 1, 1])]
    lifts = [*lower, CyclicLift(SQUARE, 2), CyclicLift(SQUARE, 3), CyclicLift(SQUARE, 4, [2, 3, 0, 2])]
    lifts += [random_lift(below, M, seed) for below in lifts for M in (1, 2) for seed in range(2)]
    answers = [(a.lies_over(b), covers_by_remainders(a, b)) for a in lifts for b in lifts]
    assert set(answers) == {(True, True), (False, False)}


def test_what_is_built_on_a_lift_lies_over_it():
    lower, other = realize(example("k4"), ["1/2"] * 4).lift, CyclicLift(K4, 2)
    stacked = [random_lift(lower, 3), small_lift(lower, 14), small_lift(lower, 20), bit_flip(lower, 40)]
    for upper in [*stacked, bit_flip(stacked[0]), PermutationLift(K4, lower.matchings())]:
        assert upper.lies_over(lower) and upper.lies_over(upper) and upper.lies_over(K4)
        assert not upper.lies_over(other) and not upper.lies_over(SQUARE)
    assert not any(lower.lies_over(upper) for upper in stacked)
    assert bit_flip(lower, 40).lies_over(bit_flip(lower, 39))
    assert not bit_flip(lower, 39).lies_over(bit_flip(lower, 40))
    assert not bit_flip(lower, 3).lies_over(bit_flip(other, 3))
    assert random_lift(bit_flip(SQUARE), 2).lies_over(bit_flip(SQUARE))


def test_folds_too_large_for_tables():
    lower = realize(Program("packing", [[0, 1], [0, 1]]), [f"1/{10**20}", "1/2"]).lift
    assert CyclicLift(SQUARE, 3 * lower.M, [k + lower.M for k in lower.shifts]).lies_over(lower)
    assert not CyclicLift(SQUARE, 3 * lower.M).lies_over(lower)
    with pytest.raises(OverBudget, match="fold 3 times 1000"):
        random_lift(lower, 3)


@pytest.mark.parametrize("below", [CyclicLift(K4), realize(example("k4"), ["1/2"] * 4).lift])
def test_a_random_lift_is_not_disjoint_copies(below):
    lifts = [random_lift(below, 5, seed) for seed in range(6)]
    pieces = nx.number_connected_components(oracles.nx_factor_graph(write_out(below).graph))
    for lift in lifts:
        assert nx.number_connected_components(oracles.nx_factor_graph(write_out(lift).graph)) < 3 * pieces
    assert len({lift.matchings().tobytes() for lift in lifts}) == len(lifts)
    assert np.array_equal(random_lift(below, 5).matchings(), lifts[0].matchings())


def test_every_matching_is_drawn_independently():
    edge = FactorGraph.from_rows([[0]])
    assert len({random_lift(CyclicLift(edge, 2), 3, seed).matchings().tobytes() for seed in range(300)}) == 36


def test_a_walk_round_a_cycle_closes_after_two_rounds_of_a_bit_flip():
    cycle, lift = shortest_cycle(K4), bit_flip(K4)
    vertices = [vertex for vertex, _ in cycle]
    walk = walk_round(lift, cycle, 12)
    assert walk == walk_round(lift, vertices, 12)
    assert [vertex for vertex, _ in walk] == [*vertices, *vertices, vertices[0]]
    assert walk[0] == walk[-1] == (vertices[0], lift.above(0)) and len(set(walk)) == 12
    with pytest.raises(InputError, match="no edge joins 0 to 1"):
        walk_round(lift, [0, 1], 2)
