from collections import Counter
from itertools import islice

import pytest
from flint import fmpq

from tests.toolkit.minsum.literal_variants import ends_of_delta, literal_mus, loopy_program, some_variant
from toolkit import Program, example
from toolkit.minsum import Variant, invariants, trace
from toolkit.minsum.messages import Messages
from toolkit.sampling import random_program

DAMPINGS = ("1/10", "1/4", "1/2", "3/4")


def test_whatever_a_criterion_promises_comes_true():
    """Each criterion is asked at every early t, also where the run still has changes ahead."""
    answers = Counter()
    for seed in range(70):
        program = loopy_program(seed) if seed % 4 else random_program(seed)
        messages = Messages(program, some_variant(program, seed, dampings=DAMPINGS))
        deltas, promises = [], []
        for t in range(60):
            deltas.append(messages.delta())
            if 1 <= t <= 7:
                for period in (1, 2):
                    proved = any(islice(invariants.box_rounds(messages, period, bits=4), 8))
                    promises.append((f"box {period}", t, period, proved))
                promises.append(("line", t, 2, invariants.stays_on_a_line(messages)))
            messages.step()
        for criterion, t, period, proved in promises:
            true = deltas[t + period :] == deltas[t:-period]
            assert true or not proved, (seed, criterion, t)
            answers[criterion, proved, true] += 1
    for criterion in ("box 1", "box 2", "line"):
        assert answers[criterion, True, True] > 10 and answers[criterion, False, False] > 100


@pytest.mark.parametrize(
    ("name", "damping", "even", "odd"),
    [
        ("k23", "1/10", (0, 0), (0, 0)),
        ("k23", "1/2", (0, 0), (0, 0)),
        ("triangle", "1/4", (1, 1), (0, 0)),
        ("triangle", "1/2", (0, 1), (0, 1)),
        ("triangle", "3/4", (1, 1), (1, 1)),
        ("k4", "1/10", (1, 1), (0, 0)),
        ("fano", "3/4", (0, 0), (0, 0)),
    ],
)
def test_decided_examples_agree_with_the_enumerating_algorithm(name, damping, even, odd):
    program, variant = example(name), Variant(damping=damping)
    record = trace(program, variant=variant)
    assert (record.limit.even.delta[0], record.limit.odd.delta[0]) == (even, odd)
    for t, mus in enumerate(islice(literal_mus(program, variant), record.last + 10)):
        assert record[t].delta == ends_of_delta(program, mus)


def test_a_long_calm_is_not_taken_for_convergence():
    # The messages move along a line towards a point beyond which x1's belief changes sign.
    program = Program("packing", [[0, 1]], w=[2**40 + 1, 2**40])
    record = trace(program, variant=Variant(damping="1/2"))
    assert (record[40].estimate, record.limit.even.estimate, record.converged_from) == ((1, 1), (1, 0), 41)


def test_a_tie_that_is_never_reached_is_decided_by_the_box():
    messages = Messages(example("tie"), Variant(damping="1/2"))
    messages.step()
    assert any(islice(invariants.box_rounds(messages, 1, bits=2), 5))
    assert messages.delta() == ([1, 1], [1, 1])


def test_a_line_is_refused_unless_every_slope_keeps_to_it():
    # Triangles of different sizes shrink alike, but a row by itself shrinks at another rate.
    triangle = [[0, 1], [1, 2], [0, 2]]
    for rows, expected in (([[3, 4], [4, 5], [3, 5]], True), ([[3, 4]], False)):
        program = Program("packing", triangle + rows, w=[1, 1, 1, 5, 5, 5])
        messages = Messages(program, Variant(damping="3/4"))
        messages.step()
        assert invariants.stays_on_a_line(messages) is expected


def test_a_segment_compares_only_where_every_point_agrees():
    def segment(end, start):
        return invariants._Segment(fmpq(end), fmpq(start - end))

    assert segment(0, 1) > 0 and segment(1, 2) > segment(1, 1) and segment(0, -1) < 0
    assert not segment(0, 0) > 0 and not segment(-1, 0) > 0
    for end, start in ((-1, 1), (1, -1), (1, 0)):
        with pytest.raises(invariants._Varies):
            assert segment(end, start) > 0


def test_the_corners_of_a_box_bound_an_iteration_from_inside_it():
    for seed in range(40):
        program = loopy_program(seed)
        inside = Messages(program, some_variant(program, seed, dampings=DAMPINGS))
        inside.step()
        low, high = (
            inside.holding(tuple(slope + shift for slope in slopes) for slopes in inside.sent)
            for shift in (fmpq(-1, 3), fmpq(1, 5))
        )
        for _ in range(3):
            invariants._step_box(low, high, any_damping=False)
            inside.step()
            for messages in zip(low.sent, inside.sent, high.sent, strict=True):
                assert all(a <= b <= c for a, b, c in zip(*messages, strict=True)), seed


def test_a_line_is_refused_if_the_state_overshoots_its_end(monkeypatch):
    def quarter_turn(messages):
        (a,), (b,) = messages.sent
        messages.sent = [(b * fmpq(1, 2),), (a * fmpq(-1, 2),)]

    messages = Messages(example("tie"), Variant(damping="1/2"))
    messages.step()
    monkeypatch.setattr(Messages, "step", quarter_turn)
    assert not invariants.stays_on_a_line(messages)
