"""The array forms, and the cases that read from a batch, are held to the declarations."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from proofs_check.search.claims.choosing import claim_of
from proofs_check.statements import STATEMENTS, Case
from proofs_check.statements.batches import Batch, BatchCase, Corners
from proofs_check.statements.paper import batch_tests
from proofs_check.statements.screening import Code
from toolkit import EXAMPLES, Program, example
from toolkit.factor_graph import integer_array
from toolkit.lp import dual_bound
from toolkit.minsum import Trace
from toolkit.minsum.departures import ASSUMPTIONS
from toolkit.minsum.variant import STANDARD
from toolkit.sampling import random_program


def batch_of(program, seed, unit=1, iterations=300, lps=100):
    rng = random.Random(seed)
    weights = [program.scaled_w[0], *([rng.randint(low, 3) for _ in program.w] for low in (-1, 1, 2))]
    table = integer_array([unit * w for row in weights for w in row]).reshape(4, -1)
    return Batch(program, table, Corners(program, lps), iterations)


def cases_of(batch):
    return [Case(batch.program.with_weights(w)) for w in batch.weights]


@pytest.fixture(scope="module")
def samples():
    programs = [example(name) for name in EXAMPLES if name != "les-miserables"]
    programs += [program.complement() for program in programs]
    programs += [random_program(seed, X=3, fractional_b=seed % 3 == 0) for seed in range(70)]
    batches = [
        batch_of(program, i, (1, 1, 2**28, 2**60, 10**20)[i % 5]) for i, program in enumerate(programs)
    ]
    return [(batch, cases_of(batch)) for batch in batches]


def claims_with_arrays():
    for statement in (statement for statement in STATEMENTS.values() if statement.batch):
        names = [h.name for h in statement.hypotheses if h.droppable and h.name not in ASSUMPTIONS]
        for drop in (drop for k in range(len(names) + 1) for drop in combinations(names, k)):
            yield pytest.param(claim_of(statement, drop), id="-".join((statement.id, *drop)))


@pytest.mark.parametrize("claim", list(claims_with_arrays()))
def test_a_screen_decides_as_the_declaration_does(claim, samples):
    seen = Counter()
    for batch, cases in samples:
        if claim.name.startswith("definition-16") and batch.program.n > 6:
            continue  # The declaration solves an LP for each pattern of signs.
        codes = claim.screen(batch).tolist()
        assert codes == [claim.judge(case).code for case in cases], batch.program
        seen.update(codes)
    assert seen[Code.HOLDS]
    # Without refuted instances the comparison would not show that a screen can fail.
    if not claim.statement.expected or (claim.drop and claim.name != "theorem-17 --drop integral-b"):
        assert seen[Code.REFUTED]


def test_theorem_17_is_screened_at_its_very_bound(monkeypatch):
    program, claim = example("four-cycle").with_weights([9, 9, 9, 6]), claim_of("theorem-17")
    batch = Batch(program, np.array([program.scaled_w[0]]), Corners(program, 100), 100)
    promised, traces = Case(batch.program).promised, batch.traces()
    for t, expected in ((promised - 1, Code.HOLDS), (promised, Code.REFUTED)):
        low = np.concatenate([traces.low, *[traces.low[-2:]] * 3])
        high = np.concatenate([traces.high, *[traces.high[-2:]] * 3])
        low[t, 0, 0] = high[t, 0, 0] = 0
        spoiled = type(traces)(batch.program, low, high, traces.settled_at)
        monkeypatch.setattr(Batch, "traces", lambda *_, spoiled=spoiled: spoiled)
        assert claim.screen(replace(batch))[0] == expected


@pytest.mark.parametrize("key", ["theorem-4", "corollary-6", "converse", "theorem-17"])
def test_what_has_not_settled_stays_open(key):
    assert claim_of(key).screen(batch_of(example("four-cycle"), 0, iterations=8))[0] == Code.OPEN


def answers(case):
    return (
        (case.program, case.lp.value, case.lp.x, case.unique, case.x_min, case.x_max, case.fractional),
        (case.c, case.bound, case.promised, case.right_from, case.limit, list(case.trace)),
        (case.face.varying, case.margin.c, dual_bound(case.program, case.lp.dual)),
    )


def test_a_case_from_a_batch_answers_as_a_plain_one(samples):
    for batch, cases in samples:
        for lane, case in enumerate(cases):
            assert answers(BatchCase(batch, lane, case.budget)) == answers(case), case


def test_a_case_falls_back_where_the_batch_has_no_answer():
    batch = batch_of(example("interior-triangle"), 0, lps=0)
    vars(batch)["corrected"] = None
    assert batch.optima is None
    for lane, case in enumerate(cases_of(batch)):
        assert answers(BatchCase(batch, lane, case.budget)) == answers(case)


def test_a_case_computes_only_what_is_read():
    batch = batch_of(example("k23"), 0)
    assert not BatchCase(batch, 0, 1000).limit.converges
    assert "optima" not in vars(batch)


@pytest.mark.parametrize(
    "key", ["theorem-4", "corollary-5", "corollary-6", "theorem-17", "necessary-condition"]
)
def test_a_screen_sees_a_planted_error_as_the_declaration_does(key, monkeypatch):
    """Only spoiled traces can show that the screen of a true statement is able to fail."""
    rng, claim, seen, real = random.Random(key), claim_of(key), Counter(), Batch.traces
    half_integral = Program("packing", [[0, 1], [1, 2], [0, 2]], w=[1, 1, 1, 1])
    programs = [
        half_integral,
        example("own-term").with_weights([7, 2]),
        example("four-cycle").with_weights([9, 9, 9, 6]),
    ]
    for program in programs * 40:
        batch = Batch(program, np.array([program.scaled_w[0]]), Corners(program, 100), 100)
        traces, honest = real(batch, STANDARD), Case(program)
        low, high = traces.low.copy(), traces.high.copy()
        t, v = rng.choice([rng.randrange(len(low)), -1, -2, slice(-2, None)]), rng.randrange(program.n)
        low[t, v] = high[t, v] = rng.randint(0, 1)
        spoiled = type(traces)(program, low, high, traces.settled_at)
        monkeypatch.setattr(Batch, "traces", lambda *_, spoiled=spoiled: spoiled)
        vars(honest)["trace"] = Trace(program, low[..., 0], high[..., 0], len(low) - 1)
        code = claim.screen(batch)[0]
        assert code == claim.judge(honest).code, (program, t, v)
        seen[code] += 1
    assert seen[Code.REFUTED] and seen[Code.HOLDS]


def test_the_margin_is_compared_in_a_type_that_holds_the_products():
    program, claim = example("four-cycle"), claim_of("definition-16-as-printed")
    for unit in (2**k for k in range(3, 66)):
        weights = integer_array([3 * unit] * 3 + [3 * unit - 1]).reshape(1, -1)
        batch = Batch(program, weights, Corners(program, 100), 100)
        assert (
            claim.screen(batch)[0] == Code.HOLDS and batch_tests._widened(batch.solved)[0].dtype.kind in "iO"
        )
