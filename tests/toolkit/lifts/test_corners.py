"""The ends of the ranges: short searches, small folds, and lifts that almost fit together."""

import math
from dataclasses import replace

import numpy as np
import pytest

from toolkit import FactorGraph, InputError, OverBudget, Program, example
from toolkit.lifts import CyclicLift, Fold, PermutationLift, bit_flip, girth, random_lift, realize, write_out
from toolkit.lifts.cycles import search_cycles
from toolkit.lifts.flips import flips_needed

TRIANGLE, SQUARE = example("triangle").graph, FactorGraph.from_rows([[0, 1], [0, 1]])


@pytest.mark.parametrize(("graph", "length"), [(SQUARE, 4), (TRIANGLE, 6)])
def test_a_search_finds_exactly_the_cycles_below_its_length(graph, length):
    for below in range(3, 9):
        search = search_cycles(CyclicLift(graph), below, 1000)
        assert search.complete and len(search.cycle or ()) == (length if length < below else 0)


def test_a_search_that_is_cut_short_says_so():
    two = CyclicLift(FactorGraph.from_rows([[0, 1], [1, 2], [0, 2], [3, 4], [3, 4], [4, 5]]))
    whole = search_cycles(two, math.inf, 1000)
    assert (len(whole.cycle), whole.fibres, whole.searched, whole.work) == (4, 6, 2, 12)
    assert [search_cycles(two, math.inf, work).complete for work in range(14)] == [False] * 12 + [True] * 2
    with pytest.raises(OverBudget):
        girth(two, max_work=11)


def test_flips_needed():
    assert [flips_needed(6, target) for target in (6, 7, 12, 13, 25)] == [0, 1, 1, 2, 3]


def test_the_table_of_a_bit_flip_is_its_rule():
    lift = bit_flip(CyclicLift(FactorGraph.from_rows([[0, 1]]), 2, [0, 1]))

    def numbered(sheet):
        return sheet[0] + 2 * sum(1 << 2 * edge + under for edge, under in sheet[1])

    for edge, sheet in [(0, lift.above(1)), (1, lift.above(0)), (1, lift.back(0, lift.above(1)))]:
        assert lift.matchings()[edge, numbered(sheet)] == numbered(lift.cross(edge, sheet))


def test_what_is_no_sheet():
    flipped = bit_flip(TRIANGLE)
    assert not any(map(flipped.has_sheet, [0, (0, 0), (0, frozenset(), 0), (1, frozenset())]))
    for lift in (CyclicLift(TRIANGLE, 2), random_lift(TRIANGLE, 2)):
        assert [lift.has_sheet(sheet) for sheet in (-1, 0, np.int64(1), 2)] == [False, True, True, False]


def test_a_fold_that_does_not_divide():
    assert not CyclicLift(SQUARE, 3).lies_over(CyclicLift(SQUARE, 2))
    assert not PermutationLift(SQUARE, [[0, 1, 2]] * 4).lies_over(CyclicLift(SQUARE, 2))
    twisted = CyclicLift(SQUARE, 2, [1, 0, 0, 0])
    assert bit_flip(twisted).lies_over(bit_flip(twisted)) and bit_flip(twisted, 2).lies_over(
        bit_flip(twisted)
    )
    assert not bit_flip(SQUARE).lies_over(CyclicLift(SQUARE, 16))
    assert not bit_flip(twisted).lies_over(bit_flip(SQUARE))
    assert not bit_flip(twisted).lies_over(bit_flip(CyclicLift(SQUARE, 2)))


def test_too_few_shifts_or_permutations():
    for permutations in ([[0]] * 3, [0] * 4, [[]] * 4):
        with pytest.raises(InputError, match="4 permutations"):
            PermutationLift(SQUARE, permutations)
    with pytest.raises(InputError, match="4 integer shifts"):
        CyclicLift(SQUARE, 2, [0] * 3)


def test_a_lift_written_out():
    program, lift = Program("packing", [[0]], offset=5), CyclicLift(FactorGraph.from_rows([[0]]), 2)
    covering = write_out(lift, max_size=6)
    assert covering.lift_program(program).offset == 10
    assert "fibres" in replace(covering, graph=FactorGraph.from_rows([[0], [1], []])).violation()
    with pytest.raises(OverBudget):
        write_out(lift, max_size=5)


def test_a_fold_in_words():
    assert [str(Fold(1, 6, flips))[:12] for flips in (1, 2, 3)] == ["64", "64*2**384", "N(3), where "]


def test_the_last_copy_of_a_realization_is_checked_too():
    realization = realize(Program("covering", [[0]], b=0), ["3/4"])
    assert "outside" in replace(realization, floor=(-1,)).violation()
    assert "holds 0 < 1" in replace(realization, program=Program("covering", [[0]])).violation()
    whole = realize(Program("packing", [[0, 1], [2]]), [1, 0, "1/2"])
    assert whole.violation() is None and "holds 2" in replace(whole, floor=(1, 1, 0)).violation()
    assert whole.assignment(write_out(whole.lift)) == (1, 1, 0, 0, 1, 0)
