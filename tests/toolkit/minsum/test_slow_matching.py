"""The formulas of docs/proofs/slow-matching.md."""

from fractions import Fraction

import pytest

from toolkit import example
from toolkit.lp import OptimalFace, margin, solve_lp
from toolkit.minsum import tables, trace

OPTIMUM = (0, 0, 1, 0, 1, 0)


def slow_matching(W):
    return example("slow-matching").with_weights([W - 1, W - 1, W, W - 1, W, W])


def alpha_and_beta(W, t):
    k = t // 4
    if t == 1:
        return [W, W, W - 1, W, W, W]
    if t % 2 or k >= W:
        return [W, W, W - 1, W, W - 1, W]
    return [k, k, k, k + 1, k, k + 1] if t % 4 else [k, k, k, k, max(k - 1, 0), k]


@pytest.mark.parametrize("W", [2, 3, 4, 9])
def test_the_messages_are_those_of_the_proof(W):
    execution = tables(slow_matching(W), 4 * W + 4)
    for t in range(4 * W + 5):
        sent = [execution.to_variable(v // 3, v, t=t) for v in range(6)]
        assert [without - taken for without, taken in sent] == alpha_and_beta(W, t), t


@pytest.mark.parametrize("W", [2, 3, 1000, 10**30])
def test_it_is_last_wrong_two_iterations_before_w_max_over_c(W):
    program = slow_matching(W)
    face, record = OptimalFace(solve_lp(program)), trace(program)
    assert (face.optimum.x, margin(face).c) == (OPTIMUM, Fraction(1, 4))
    assert (record.converged_from, record[4 * W - 1].estimate) == (4 * W - 1, OPTIMUM)
    assert record[4 * W - 2].delta[0] == (0, 1) and record[4 * W - 2].estimate != OPTIMUM
    assert W < 3 or record[4 * W - 6].delta[0] == (1, 1)
