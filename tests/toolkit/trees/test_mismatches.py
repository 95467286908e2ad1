"""Objects that do not belong together are refused where they meet."""

import pickle
from dataclasses import replace
from fractions import Fraction

import pytest

from toolkit import InputError, Program, example
from toolkit.lifts import (
    BitFlipLift,
    CyclicLift,
    PermutationLift,
    bit_flip,
    girth,
    random_lift,
    realize,
    small_lift,
    write_out,
)
from toolkit.trees import SharedDP, TreeDP, alternating_tree, ball, hybrids, path_prefix_tree, tree_size
from toolkit.trees.shared_hybrids import Node, shared_hybrids

K4, TRIANGLE = example("k4"), example("triangle")
HALVES = realize(K4, ["1/2"] * 4)
THIRDS = realize(K4, ["1/3"] * 4)
LOOSER = realize(Program("packing", K4.rows, b=2), ["1/2"] * 4)
TREE, OTHER_ROOT = path_prefix_tree(K4, 0, 2), path_prefix_tree(K4, 1, 2)
LIFT = small_lift(HALVES.lift, 10)
BALL = ball(TREE, LIFT, 0)
Z, X = TreeDP(TREE).assignment(0), BALL.restrict(HALVES)
ALTERNATING = alternating_tree(TREE, Z, X, 1)
COVERING = write_out(HALVES.lift)
ROOT = Node(0, -1, 0, 0, 0)


def solved(program):
    dp = SharedDP(program)
    dp.mu(0, 2)
    return dp


MISMATCHES = [
    ("does not lie over", lambda: ball(TREE, small_lift(K4.graph, 10), 0).restrict(HALVES)),
    ("does not lie over", lambda: BALL.restrict(THIRDS)),
    ("does not lie over", lambda: hybrids(THIRDS, BALL, ALTERNATING)),
    ("does not lie over", lambda: replace(hybrids(HALVES, BALL, ALTERNATING), realization=THIRDS)),
    ("does not lie over", lambda: HALVES.assignment(write_out(CyclicLift(K4.graph, 2)))),
    ("does not lie over", lambda: HALVES.assignment(write_out(random_lift(K4.graph, 3)))),
    ("does not lie over", lambda: HALVES.assignment(replace(COVERING, row_of=COVERING.row_of[::-1]))),
    ("another program", lambda: BALL.restrict(LOOSER)),
    ("another program", lambda: BALL.restrict(realize(K4.complement(), ["1/2"] * 4))),
    ("another program", lambda: BALL.restrict(realize(Program("packing", K4.rows, X=2), ["1/2"] * 4))),
    ("another program", lambda: BALL.restrict(realize(TRIANGLE, ["1/2"] * 3))),
    ("another program", lambda: path_prefix_tree(LOOSER.program, 0, 2).value(Z)),
    ("another program", lambda: shared_hybrids(LOOSER, solved(K4), ROOT, 2, 1)),
    ("another program", lambda: replace(shared_hybrids(HALVES, solved(K4), ROOT, 2, 1), realization=LOOSER)),
    ("not a lift of", lambda: ball(TREE, CyclicLift(TRIANGLE.graph), 0)),
    ("not a lift of", lambda: replace(HALVES, lift=CyclicLift(TRIANGLE.graph))),
    ("not onto", lambda: HALVES.assignment(write_out(CyclicLift(TRIANGLE.graph, 2)))),
    ("z belongs to the tree at x1", lambda: alternating_tree(TREE, TreeDP(OTHER_ROOT).assignment(0), X, 1)),
    ("x belongs to the tree at x0", lambda: alternating_tree(OTHER_ROOT, tuple(Z), X, 1)),
    ("tree at x0 for t = 2, not", lambda: path_prefix_tree(K4, 0, 1).violation(Z)),
    ("alternating tree belongs", lambda: hybrids(HALVES, ball(OTHER_ROOT, LIFT, 0), ALTERNATING)),
    ("x is not ball.restrict", lambda: hybrids(HALVES, ball(TREE, LIFT, 1), ALTERNATING)),
    ("4 entries for 19 vertices", lambda: alternating_tree(TREE, Z, HALVES.floor, 1)),
    ("4 entries for 19 vertices", lambda: TREE.value([0] * 4)),
    ("8 entries for 4 variables", lambda: COVERING.lift_assignment([0] * 8)),
    ("4 entries for 8 variables", lambda: COVERING.average([0] * 4)),
    ("3 entries for 4", lambda: replace(HALVES, arc=(1, 1, 1))),
    ("3 entries for 4", lambda: replace(HALVES, floor=(0, 0, 0))),
    ("does not belong", lambda: COVERING.lift_program(TRIANGLE)),
    ("does not cover", lambda: COVERING.compose(COVERING)),
    ("they are 0..1", lambda: ball(TREE, HALVES.lift, 2)),
    ("they are 0..1", lambda: ball(TREE, HALVES.lift, -1)),
    ("they are 0..1", lambda: ball(TREE, HALVES.lift, bit_flip(HALVES.lift).above(0))),
    ("they are 0..1", lambda: ball(TREE, random_lift(K4.graph, 2), "0")),
    ("they are 0..1", lambda: bit_flip(HALVES.lift).above(2)),
    ("they are 0..1", lambda: HALVES.lift.neighbours((0, 2))),
    ("they are 0..1", lambda: shared_hybrids(HALVES, solved(K4), ROOT._replace(sheet=2), 2, 1)),
    ("lift.above", lambda: ball(TREE, bit_flip(LIFT), 0)),
    ("lift.above", lambda: ball(TREE, bit_flip(LIFT, 2), bit_flip(LIFT).above(0))),
    ("lift.ground", lambda: HALVES.value(0, bit_flip(LIFT).above(0))),
    ("no vertex 10", lambda: LIFT.neighbours((10, 0))),
    ("no tree that was solved", lambda: shared_hybrids(HALVES, solved(K4), ROOT, 3, 1)),
    ("edge -1 and depth 0", lambda: shared_hybrids(HALVES, solved(K4), ROOT._replace(depth=2), 2, 1)),
    ("sign must be", lambda: alternating_tree(TREE, Z, X, 0)),
    ("sign must be", lambda: shared_hybrids(HALVES, solved(K4), ROOT, 2, 2)),
    ("pass its .lift", lambda: ball(TREE, HALVES, 0)),
    ("pass its .lift", lambda: write_out(HALVES)),
    ("pass its .graph", lambda: random_lift(K4, 3)),
    ("pass its .graph", lambda: girth(K4)),
    ("pass its .graph", lambda: BitFlipLift(COVERING)),
    ("must be of type", lambda: ball(K4, LIFT, 0)),
    ("must be of type", lambda: BALL.restrict(HALVES.lift)),
    ("must be of type", lambda: HALVES.assignment(HALVES.lift)),
    ("must be of type", lambda: COVERING.compose(LIFT)),
    ("must be of type", lambda: COVERING.lift_program(K4.graph)),
    ("must be of type", lambda: alternating_tree(BALL, Z, X, 1)),
    ("must be of type", lambda: hybrids(HALVES, ALTERNATING, BALL)),
    ("must be of type", lambda: hybrids(HALVES, BALL, TREE)),
    ("must be of type", lambda: shared_hybrids(HALVES, TreeDP(TREE), ROOT, 2, 1)),
    ("must be of type", lambda: shared_hybrids(HALVES, solved(K4), 0, 2, 1)),
    ("must be of type", lambda: replace(HALVES, lift=bit_flip(HALVES.lift))),
    ("must be of type", lambda: realize(K4.graph, [0] * 4)),
    ("must be of type", lambda: CyclicLift(K4, 2)),
    ("must be of type", lambda: PermutationLift(HALVES.lift, [[0]] * 12)),
    ("must be of type", lambda: path_prefix_tree(K4.graph, 0, 1)),
    ("must be of type", lambda: TreeDP(K4)),
    ("must be of type", lambda: SharedDP(TREE)),
    ("a sequence of 4", lambda: realize(K4, 0.5)),
    ("an integer of at least 0", lambda: tree_size(K4, 0, 1.5)),
    ("an integer of at least 0", lambda: SharedDP(K4).mu(0, -1)),
    ("an integer of at least 0", lambda: bit_flip(LIFT, -1)),
    ("an integer of at least 1", lambda: random_lift(K4.graph, 0)),
    ("12 integer shifts", lambda: CyclicLift(K4.graph, 2, [0.5] * 12)),
    ("12 permutations", lambda: PermutationLift(K4.graph, [[0], [0, 1]])),
    ("no variable -1", lambda: SharedDP(K4).mu(-1, 1)),
    ("not one of tree.variables", lambda: TreeDP(TREE).values(1)),
    ("no valid assignment", lambda: TreeDP(TREE).assignment(0.5)),
]


@pytest.mark.parametrize(("message", "meeting"), MISMATCHES)
def test_a_mismatch_is_an_input_error(message, meeting):
    with pytest.raises(InputError, match=message):
        meeting()


def renamed_rows(lift):
    """The same lift, with the copies of every row numbered backwards."""
    return PermutationLift(lift.graph, lift.fold.exact - 1 - lift.matchings())


@pytest.mark.parametrize(
    "lift",
    [LIFT, renamed_rows(LIFT), random_lift(LIFT, 3), bit_flip(HALVES.lift), bit_flip(renamed_rows(LIFT))],
)
def test_lifts_over_the_realization_work_however_they_were_built(lift):
    around = ball(path_prefix_tree(K4.with_weights(2), 0, 2), lift, lift.above(0))
    x = around.restrict(HALVES)
    built = hybrids(HALVES, around, alternating_tree(TREE, list(Z), x, 1))
    assert x == X == pickle.loads(pickle.dumps(x))
    assert not any((around.violation(), built.y_violation(), built.theta_violation()))


def test_a_realization_carries_to_lifts_written_out_or_composed():
    above = write_out(random_lift(HALVES.lift, 3))
    coverings = [above, write_out(renamed_rows(LIFT))]
    coverings += [lower.compose(write_out(random_lift(lower.graph, 2))) for lower in (COVERING, above)]
    for covering in coverings:
        values = HALVES.assignment(covering)
        assert covering.lift_program(K4).is_feasible(values)
        assert covering.average(values) == (Fraction(1, 2),) * 4
