import math
from dataclasses import replace
from itertools import islice

import pytest

from tests.toolkit.minsum.literal_variants import ends_of_delta, literal_mus, loopy_program, some_variant
from toolkit import InputError, OverBudget, Program, example
from toolkit.minsum import Variant, limit, parallel, plain, run, tables, trace
from toolkit.minsum.variant import STANDARD
from toolkit.sampling import random_program

SWEEPS, HALF = Variant(schedule="sequential"), Variant(damping="1/2")


def test_tables_and_slopes_equal_the_enumerating_algorithm():
    for seed in range(150):
        program = random_program(seed, fractional_b=seed % 5 == 0)
        variant = some_variant(program, seed)
        execution = tables(program, 4, variant=variant)
        record = trace(program, variant=variant, max_iterations=4)
        for t, mus in enumerate(islice(literal_mus(program, variant), 5)):
            assert [execution.mu(v, t) for v in range(program.n)] == mus, (seed, t)
            assert record[t].delta == ends_of_delta(program, mus), (seed, t)
        assert run(program, 3, variant=variant) == record[3]


def test_tables_run_a_start_that_is_not_concave():
    for seed in range(40):
        program = random_program(seed, variables=4, X=3)
        variant = some_variant(program, seed, concave=False)
        execution, mus = tables(program, 2, variant=variant), list(islice(literal_mus(program, variant), 3))
        assert [execution.mu(v) for v in range(program.n)] == mus[2], seed
    program, dented = Program("packing", [[0]], b=2, w=0, X=2), Variant(start=[[[-1, 1]]])
    assert tables(program, 0, variant=dented).delta(0) == (0, 2)
    with pytest.raises(InputError, match=r"delta of x0 is \(0, 2\), which is not an interval"):
        tables(program, 0, variant=dented).decision()
    with pytest.raises(InputError, match=r"row 0: the message to x0 is not concave.*tables"):
        run(program, 0, variant=dented)


def test_slopes_equal_tables_on_wider_boxes_and_random_starts():
    for seed in range(60):
        program = random_program(seed, variables=7, X=4)
        variant = Variant(start="random", seed=seed, schedule=("parallel", "sequential")[seed % 2])
        execution, record = tables(program, 5, variant=variant), trace(program, variant=variant)
        assert [record[t] for t in range(6)] == [execution.decision(t) for t in range(6)], seed


def test_the_plain_algorithm_equals_the_kernels_on_the_papers_variant():
    for seed in range(100):
        program = random_program(seed, variables=7, X=4)
        record, expected = plain.trace(program, STANDARD, 1000, 10**6), trace(program)
        assert [record[t] for t in range(40)] == [expected[t] for t in range(40)], seed


def test_no_other_variant_reaches_the_kernels(monkeypatch):
    for name in ("run", "limit", "trace"):
        monkeypatch.setattr(parallel, name, None)
    for variant in (SWEEPS, HALF, Variant(start="random")):
        program = example("own-term")
        assert run(program, 9, variant=variant).estimate == limit(program, variant=variant).even.estimate


def test_a_cycle_of_any_period_answers_for_every_t():
    periods = set()
    for seed in range(120):
        program = loopy_program(seed)
        variant = some_variant(program, seed, dampings=[0])
        record = trace(program, variant=variant)
        horizon = record.last + 2 * record.cycle_length
        execution = tables(program, horizon, variant=variant)
        decisions = [execution.decision(t) for t in range(horizon + 1)]
        assert [record[t] for t in range(horizon + 1)] == decisions, seed
        assert record.cycle_length == math.lcm(record.period, 2) == len(record.limit.cycle)
        late = {decision.estimate for decision in decisions[record.last :]}
        assert record.limit.converges == (len(late) == 1)
        assert record.limit.agree == sum(len(set(values)) == 1 for values in zip(*late, strict=True))
        changes = [t for t in range(1, horizon + 1) if decisions[t].estimate != decisions[t - 1].estimate]
        assert record.converged_from == (max(changes, default=0) if len(late) == 1 else None)
        for parity in (0, 1):
            recorded = set(map(tuple, record.estimates[parity::2].tolist()))
            assert recorded == {decision.estimate for decision in decisions[parity::2]}
        periods.add(record.period)
    assert {1, 2, 3, 4} < periods


def test_sweeps_on_the_five_cycle_have_period_eight():
    program = Program("packing", [[i, (i + 1) % 5] for i in range(5)], w=[4, 5, 6, 5, 4])
    end = limit(program, variant=SWEEPS)
    assert (end.period, len(end.cycle), end.converges) == (8, 8, False)
    assert run(program, end.settled_at + 8 * 10**20, variant=SWEEPS).delta == end.cycle[-1].delta


def test_convergence_is_judged_on_the_whole_cycle():
    program = Program("packing", [[i, (i + 1) % 5] for i in range(5)], w=[4, 5, 6, 5, 4])
    end = limit(program, variant=SWEEPS)
    end = replace(end, even=replace(end.even, low=end.odd.estimate, high=end.odd.estimate))
    assert end.even.estimate == end.odd.estimate and not end.converges and end.agree < 5


def test_a_variant_commutes_with_the_complement():
    for seed in range(60):
        program = random_program(seed, X=3)
        variant = some_variant(program, seed) if seed % 3 else Variant(start="random", seed=seed)
        here = run(program, seed % 4, variant=variant)
        there = run(program.complement(), seed % 4, variant=variant.complement())
        assert [most - k for most, k in zip(program.X, here.estimate, strict=True)] == list(there.estimate)


def test_what_was_seen_is_not_taken_for_the_future():
    program, variant = example("triangle"), Variant(schedule="sequential", damping="1/2")
    record = trace(program, variant=variant, max_iterations=30)
    assert (record.covers_every_t, record.last, record.period) == (False, 30, None)
    for question in (lambda: record[31], lambda: record.limit, lambda: record.converged_from):
        with pytest.raises(OverBudget, match=r"after 30 damped iterations.*raise max_iterations"):
            question()
    with pytest.raises(OverBudget, match="t = 31 was not reached"):
        run(program, 31, variant=variant, max_iterations=30)
    changes = [t for t in range(1, 31) if record[t].estimate != record[t - 1].estimate]
    assert record.unchanged_from == changes[-1]


def test_growing_denominators_count_against_the_budget():
    def reached(damping):
        variant = Variant(schedule="sequential", damping=damping)
        record = trace(example("triangle"), variant=variant, budget=20_000)
        assert record.cut_by == "budget"
        return record.last

    assert 3 * reached(f"{2**99 + 1}/{2**100}") < reached("1/2")
    with pytest.raises(OverBudget, match="an iteration with damping 1/2 takes 839 steps; raise budget"):
        run(example("les-miserables"), 1, variant=HALF, budget=500)
    with pytest.raises(OverBudget, match="operations"):
        tables(example("triangle"), 20_000, variant=HALF)


def test_forgetting_old_states_still_finds_the_period(monkeypatch):
    program = example("les-miserables")
    expected = trace(program, variant=SWEEPS)
    monkeypatch.setattr(plain, "_REMEMBERED", 8_000)
    record = trace(program, variant=SWEEPS)
    assert record.period == expected.period and record.settled_at > expected.settled_at
    assert [record[t] for t in range(40)] == [expected[t] for t in range(40)]
