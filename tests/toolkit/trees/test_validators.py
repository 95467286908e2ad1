"""Each validator of the trees and hybrids, given an object with one fault."""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import pytest

from tests.toolkit.trees.test_hybrids import TRIANGLE, explicit, shared, with_first_branch
from toolkit import InputError, OverBudget, Program, example
from toolkit.lifts import CyclicLift, bit_flip, realize
from toolkit.trees import Tally, TreeDP, alternating_tree, ball, hybrids, path_prefix_tree, tree_size
from toolkit.trees.explicit_hybrids import loss

WEIGHTED = realize(example("triangle").with_weights([3, "7/2", "7/2"]), ["1/2"] * 3)
COVER = realize(WEIGHTED.program.complement(), ["1/2"] * 3)


def with_value(values, node, value):
    return (*values[:node], value, *values[node + 1 :])


@pytest.mark.parametrize("form", [explicit, shared])
def test_the_counts_of_a_path_round_the_triangle(form):
    built = form(WEIGHTED, 0, 2, 0, 1)
    even, odd = Counter([0, 1, 2]), Counter([1, 2])
    assert built.tally == Tally(even, odd, Counter(), constraints=4, childless=0, max_degree=2)
    assert (built.change, built.theta_gain, loss(WEIGHTED.program, built.change)) == (Counter({0: -1}), 3, 3)
    assert (
        form(WEIGHTED, 0, 1, 0, 1).tally.held == odd
        and form(WEIGHTED, 0, 3, 1, -1, 1).tally.held == Counter()
    )
    assert form(WEIGHTED, 0, 0, 0, 1).tally == Tally(Counter([0]))
    mirrored = form(COVER, 0, 2, 1, -1, 1)
    assert (mirrored.tally, mirrored.theta_gain, loss(COVER.program, mirrored.change)) == (built.tally, -3, 3)


@pytest.mark.parametrize("form", [explicit, shared])
def test_the_counts_of_a_tree_that_branches_and_ends(form):
    star = realize(Program("packing", [[0], [0, 1], [0, 2], [1]], w=[3, 1, 1]), [1, 0, 0])
    expected = Tally(Counter([0]), Counter([1, 2]), constraints=4, childless=2, max_degree=3)
    assert form(star, 0, 2, 0, 1).tally == expected
    assert form(star, 1, 2, 1, -1).tally.max_degree == 3


def test_shared_nodes_count_for_all_their_copies():
    repeated = realize(example("repeated-row").with_weights([2, 1]), [0, 1])
    one, other = explicit(repeated, 1, 3, 0, 1), shared(repeated, 1, 3, 0, 1)
    assert (one.tally, one.change, one.theta_gain) == (other.tally, other.change, other.theta_gain)
    assert other.tally.held == Counter({0: 12}) and len(other.branches) == 10


def test_a_ball_whose_walks_are_not_the_lifts():
    tree, lift = path_prefix_tree(TRIANGLE.program, 0, 2), bit_flip(TRIANGLE.lift)
    around = ball(tree, lift, lift.above(0))
    for node, (vertex, (under, flipped)) in enumerate(around.image):
        moved = with_value(around.image, node, (vertex, (under, flipped | {"elsewhere"})))
        assert "other neighbours" in replace(around, image=moved).violation()
    assert ball(tree, CyclicLift(lift.graph), 0).violation().endswith("length at most 6")


def test_a_y_or_theta_that_is_not_valid():
    built = explicit(TRIANGLE, 0, 2, 0, 1)
    for p in built.ball.tree.variables:
        for value in (-1, 2):
            assert "outside its bounds" in replace(built, y=with_value(built.y, p, value)).y_violation()
            assert "outside its" in replace(built, theta=with_value(built.theta, p, value)).theta_violation()
        if not built.y[p]:
            assert "holds 2 > 1" in replace(built, y=with_value(built.y, p, 1)).y_violation()


def test_a_leaf_of_l_must_stay_in_the_explicit_form_too():
    built = explicit(TRIANGLE, 0, 1, 0, 1)
    assert built.held == (3, 4) and built.y_violation() is None
    assert replace(built, y=with_value(built.y, 3, 1)).y_violation() == "a copy of row 1 holds 2 > 1"


def test_a_shared_tree_with_one_fault():
    built = shared(TRIANGLE, 0, 2, 0, 1)
    pruned = with_first_branch(built, kept=None)
    assert "does not keep" in pruned.skinny_violation() and "holds 2 > 1" in pruned.theta_violation()
    lacking = replace(built, branches=built.branches | {built.root: built.branches[built.root][1:]})
    assert "lacks a constraint" in lacking.skinny_violation()
    lost = replace(built, branches=dict(list(built.branches.items())[:-1]))
    assert "does not keep" in lost.skinny_violation()
    falling = shared(TRIANGLE, 0, 1, 1, -1, 1)
    assert "holds 2 > 1" in with_first_branch(falling, kept=None).y_violation()


@pytest.mark.parametrize(("beta", "sign", "sheet"), [(1, 1, 0), (0, -1, 1)])
def test_a_shared_root_that_does_not_alternate(beta, sign, sheet):
    alone = realize(Program("packing", [], w=[1]), ["1/2"])
    built = shared(alone, 0, 0, beta, sign, sheet)
    assert "does not alternate" in built.skinny_violation() and "outside" in built.theta_violation()
    assert "outside" in shared(alone, 0, 1, beta, sign, 1 - sheet).y_violation()


def wide_alternating_tree():
    tree = path_prefix_tree(Program("packing", [[0, 1, 2], [0, 3, 4], [0, 5], [1, 6, 7]], b=2), 0, 2)
    x = [int(v in (0, 6, 7)) for v in tree.vertex]
    return alternating_tree(tree, [int(v in (1, 2, 3, 4)) for v in tree.vertex], x, 1)


def test_the_skinny_trees_are_those_that_the_validator_accepts():
    alternating = wide_alternating_tree()
    found = {frozenset(alternating.skinny(index)) for index in range(alternating.skinny_count)}
    assert alternating.skinny_count == len(found) == 6 and alternating.violation() is None
    nodes = range(len(alternating.tree))
    subsets = (subset for size in range(len(nodes) + 1) for subset in combinations(nodes, size))
    assert {frozenset(subset) for subset in subsets if not alternating.skinny_violation(subset)} == found
    assert "repeats" in alternating.skinny_violation((0, *alternating.skinny()))
    for index in (-1, 6, 0.5):
        with pytest.raises(InputError, match="they are 0 to 5"):
            alternating.skinny(index)


def test_an_alternating_tree_with_a_vertex_too_many_or_too_few():
    alternating = wide_alternating_tree()
    assert len(alternating.nodes) == len(alternating.tree) - 1
    for node in range(len(alternating.tree)):
        children = dict.fromkeys(set(alternating.nodes) ^ {node}, ())
        assert "wrongly kept or left out" in replace(alternating, children=children).violation()
    assert "does not alternate" in replace(alternating, sign=-1).violation()
    assert "does not alternate" in replace(alternating, z=alternating.x).violation()


def test_nothing_under_a_variable_that_does_not_alternate_belongs():
    tree = path_prefix_tree(Program("packing", [[0, 1], [1, 2]]), 0, 2)
    alternating = alternating_tree(tree, [0] * 5, [1, 0, 0, 0, 1], 1)
    assert alternating.nodes == (0, 1) and alternating.violation() is None


def test_each_bound_and_row_of_a_tree_is_read():
    tree = path_prefix_tree(Program("covering", [[0, 1], [1, 2]], b=[2, 3], X=2), 0, 2)
    assert tree.violation([1, 0, 1, 0, 2]) is None and tree.violation([0, 0, 2, 0, 1]) is None
    assert "at depth 3" in tree.violation([1, 0, 1, 0, 1]) and "at depth 1" in tree.violation([0, 0, 1, 0, 2])
    assert "outside" in tree.violation([1, 0, 1, 0, 3])
    assert [tree.layer_sign(p) for p in tree.variables] == [1, -1, 1]
    assert [tree.name(node) for node in range(5)] == ["x0", "C0", "x1", "C1", "x2"]


def test_the_values_of_subtrees():
    dp = TreeDP(path_prefix_tree(Program("packing", [[0, 1], [1, 2]], w=[1, 2, 4]), 0, 2))
    assert [dp.values(p) for p in dp.tree.variables] == [(4, 5), (4, 2), (0, 4)]
    for node in (-1, 3, 5):
        with pytest.raises(InputError, match="not one of"):
            dp.values(node)


def test_hybrids_refuse_the_alternating_tree_of_another_root():
    built, other = explicit(TRIANGLE, 0, 1, 0, 1), explicit(TRIANGLE, 1, 1, 1, -1, 1)
    with pytest.raises(InputError, match="belongs to the tree at x1"):
        replace(built, alternating=other.alternating)
    with pytest.raises(InputError, match="of type Ball"):
        hybrids(TRIANGLE, built.alternating, built.alternating)


def test_choices_under_different_constraints_multiply():
    tree = path_prefix_tree(Program("packing", [[0, 1, 2, 3], [0, 4, 5, 6]], b=3), 0, 1)
    alternating = alternating_tree(tree, [int(0 < v < 7) for v in tree.vertex], [1] + [0] * 8, 1)
    assert alternating.skinny_count == len({alternating.skinny(index) for index in range(9)}) == 9
    deeper = path_prefix_tree(Program("packing", [[1, 2, 3, 4], [1, 5, 6, 7], [0, 1]], b=3), 0, 2)
    z, x = [int(v == 1) for v in deeper.vertex], [int(v != 1) for v in deeper.vertex]
    assert alternating_tree(deeper, z, x, 1).skinny_count == 9


def test_a_kept_child_must_alternate_even_if_it_is_a_node():
    built = shared(realize(Program("packing", [[0, 1, 2]], w=[3, 2, 0]), [1, 0, 0]), 0, 1, 0, 1)
    _, idle = built.branches[built.root][0].children
    wrong = with_first_branch(replace(built, branches=built.branches | {idle: ()}), kept=idle)
    assert "does not keep" in wrong.skinny_violation()


def test_sizes_at_their_limits():
    k4 = example("k4")
    assert len(path_prefix_tree(k4, 0, 2, max_size=19)) == 19
    assert [tree_size(k4, 0, 3, cap=cap) for cap in (6, 7, 43)] == [7, 13, 43]
    tree = path_prefix_tree(k4, 0, 1)
    assert (tree.edge[0], tree.parent[0]) == (-1, -1)
    with pytest.raises(OverBudget, match="too large to count"):
        tree_size(k4, 0, 100, max_work=100)
