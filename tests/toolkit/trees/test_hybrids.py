"""The skinny tree and its hybrids: the shared form against the explicit one, and each validator failing."""

import math
from dataclasses import replace

import pytest

from toolkit import OverBudget, Program, example
from toolkit.lifts import CyclicLift, bit_flip, realize
from toolkit.lp import solve_lp
from toolkit.sampling import random_program
from toolkit.trees import SharedDP, TreeDP, alternating_tree, ball, hybrids, path_prefix_tree
from toolkit.trees.shared_hybrids import Node, shared_hybrids

TRIANGLE = realize(example("triangle"), ["1/2"] * 3)


def explicit(realization, root, t, beta, sign, sheet=0, lift=None):
    tree, lift = path_prefix_tree(realization.program, root, t), lift or bit_flip(realization.lift, 2)
    around = ball(tree, lift, lift.above(sheet))
    z, x = TreeDP(tree).assignment(beta), around.restrict(realization)
    return hybrids(realization, around, alternating_tree(tree, z, x, sign))


def shared(realization, root, t, beta, sign, sheet=0, **options):
    dp = SharedDP(realization.program)
    dp.relative_mu(root, t)
    return shared_hybrids(realization, dp, Node(root, -1, 0, beta, sheet), t, sign, **options)


def faults(built):
    return built.skinny_violation(), built.y_violation(), built.theta_violation()


def test_the_shared_form_is_the_explicit_one():
    compared = held = 0
    for seed in range(60):
        program = random_program(seed, variables=4, X=2)
        realization, t = realize(program, solve_lp(program).x), seed % 4
        sheet = seed % realization.lift.M
        x = realization.value(0, sheet)
        for beta, value in enumerate(SharedDP(program).mu(0, t)):
            if beta != x and abs(value) != math.inf:
                arguments = realization, 0, t, beta, 1 if beta < x else -1, sheet
                one, other = explicit(*arguments), shared(*arguments)
                assert not any((*faults(one), *faults(other), other.z_violation()))
                assert not any((one.ball.violation(), one.alternating.violation()))
                assert (one.tally, one.change, one.theta_gain) == (
                    other.tally,
                    other.change,
                    other.theta_gain,
                )
                assert one.theta_root == other.theta_root == beta + other.sign
                compared, held = compared + 1, held + bool(one.held)
    assert compared > 30 and held > 5


def test_theta_does_not_move_a_root_that_is_not_short_of_x():
    assert shared(TRIANGLE, 0, 2, 0, 1).theta_root == 1
    assert shared(TRIANGLE, 0, 2, 0, 1, sheet=1).theta_root == 0
    assert shared(TRIANGLE, 0, 2, 1, 1, sheet=1).theta_root == 0


@pytest.mark.parametrize("t", [0, 1, 3])
def test_a_leaf_of_l_that_y_moves_breaks_a_row_outside_the_ball(monkeypatch, t):
    arguments = (TRIANGLE, 0, t, 0, 1) if t else (TRIANGLE, 0, t, 1, -1, 1)
    built = shared(*arguments)
    assert built.tally.held and built.y_violation() is None
    monkeypatch.setattr("toolkit.trees.shared_hybrids.is_held", lambda *_: False)
    assert built.y_violation().startswith(f"at depth {2 * t + 1}, row")


def test_a_realization_that_is_invalid_only_outside_the_ball():
    path = Program("packing", [[0, 1], [1, 2, 3]], w=[1, 2, 0, 0])
    built = shared(realize(path, [0, 1, 0, 0]), 0, 1, 1, -1)
    assert built.y_violation() is None
    overfull = replace(built.realization, floor=(0, 1, 1, 1))
    assert replace(built, realization=overfull).y_violation() == "at depth 3, row 1 holds 2 > 1"


def with_first_branch(built, **fields):
    first, *others = built.branches[built.root]
    return replace(built, branches=built.branches | {built.root: (first._replace(**fields), *others)})


def test_children_that_are_not_the_lifts():
    built = shared(realize(Program("packing", [[0, 1, 2]], w=[1, 1, 0]), ["1/2", "1/2", 0]), 0, 2, 0, 1)
    kept, idle = built.branches[built.root][0].children
    for children in [(kept,), (kept, idle._replace(sheet=1 - idle.sheet)), (kept, idle._replace(depth=4))]:
        assert "other children" in with_first_branch(built, children=children).skinny_violation()
    assert "not optimal" in with_first_branch(built, children=(kept._replace(z=0), idle)).z_violation()
    assert "holds 2 > 1" in with_first_branch(built, children=(kept, idle._replace(z=1))).z_violation()
    assert "does not keep" in with_first_branch(built, kept=idle).skinny_violation()


def test_y_on_a_ball_that_is_not_a_tree():
    square = realize(Program("packing", [[0, 1], [0, 1], [1, 2]], w=[1, 1, 0]), [1, 0, 0])
    built = explicit(square, 0, 1, 0, 1, lift=CyclicLift(square.program.graph))
    assert built.ball.violation() and built.y_violation() is None
    assert "two values" in replace(built, y=(0, 0, 0, 1, 0)).y_violation()


def test_a_skinny_tree_that_does_not_fit():
    needed = shared(TRIANGLE, 0, 10, 0, 1).work
    assert shared(TRIANGLE, 0, 10, 0, 1, max_work=needed).tally.variables == 21
    with pytest.raises(OverBudget, match="distinct vertices"):
        shared(TRIANGLE, 0, 10, 0, 1, max_work=needed // 2)
