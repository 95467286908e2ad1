import random
from functools import partial

import numpy as np
import pytest

from toolkit import InputError, OverBudget, Program, example
from toolkit.minsum import Variant, run, tables, trace
from toolkit.minsum.batch import run_batch, trace_batch
from toolkit.sampling import random_program


def some_weights(seed, n, unit=1):
    rng = random.Random(seed)
    return [[unit * rng.randint(-1, 4) - rng.randint(0, 1) for _ in range(n)] for _ in range(4)]


@pytest.mark.parametrize("as_printed", [False, True])
def test_every_lane_decides_as_the_tables_do(as_printed):
    for seed in range(150):
        program = random_program(seed, X=3, fractional_b=seed % 4 == 0)
        weights, t = some_weights(seed, program.n), seed % 7
        low, high = run_batch(program, weights, t, as_printed=as_printed)
        for k, w in enumerate(weights):
            expected = tables(program.with_weights(w), t, as_printed=as_printed).decision()
            assert (tuple(low[k]), tuple(high[k])) == (expected.low, expected.high), seed


@pytest.mark.parametrize("unit", [1, 7, 31, 2**11, 2**13 - 1, 2**29 - 1, 2**59, 2**61, 10**30, 10**100])
def test_traces_equal_single_traces_at_every_integer_width(unit):
    for seed in range(25):
        program = random_program(seed + unit % 1000, variables=6)
        weights = some_weights(seed, program.n, unit)
        traces = trace_batch(program, weights, max_iterations=12)
        for k, w in enumerate(weights):
            expected = trace(program.with_weights(w), max_iterations=12)
            found = traces.trace(k, expected.program)
            assert (list(found), found.settled_at) == (list(expected), expected.settled_at)
            assert (traces.estimates[: found.last + 1, :, k] == expected.estimates).all()


def test_doubles_are_read_exactly_and_run_in_machine_code():
    program, weights = example("b-matching").complement(), np.random.default_rng(0).random((6000, 4))
    weights[0] = 0.1, 0.2, 0.3, 0.1 + 0.2
    (low, high), traces = run_batch(program, weights, 7), trace_batch(program, weights, max_iterations=30)
    for k in range(0, len(weights), 299):
        expected = trace(program.with_weights(weights[k]), max_iterations=30)
        found = traces.trace(k, expected.program)
        assert (list(found), found.settled_at) == (list(expected), expected.settled_at)
        assert tuple(zip(low[k], high[k], strict=True)) == expected[7].delta


def test_a_variant_with_other_messages_is_refused():
    for batch in (partial(run_batch, t=1), trace_batch):
        with pytest.raises(InputError, match="damping 1/2"):
            batch(example("tie"), [[1, 2]], variant=Variant(damping="1/2"))


def test_a_batch_longer_than_the_cache_keeps_its_order():
    program = example("petersen")
    weights = np.random.default_rng(0).integers(1, 100, (20_000, 10))
    low, high = run_batch(program, weights, 5)
    for k in range(19_999, 0, -997):
        assert tuple(zip(low[k], high[k], strict=True)) == run(program.with_weights(weights[k]), 5).delta


@pytest.mark.parametrize("weights", [[1, 2], [[1, 2, 3]], [[1, "x"]], np.full((1, 2), np.nan), [[1, 2], [1]]])
def test_anything_but_a_table_of_numbers_is_refused(weights):
    with pytest.raises(InputError, match="weights"):
        run_batch(example("tie"), weights, 1)


def test_a_huge_box_is_over_budget():
    with pytest.raises(OverBudget, match="too large"):
        trace_batch(Program("packing", [[0, 1]], b=5000, X=5000), [[1, 2]])
