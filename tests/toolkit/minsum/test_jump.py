import math
import random
from itertools import product

import numpy as np
import pytest

from toolkit import OverBudget, Program, example
from toolkit.families import graph_program
from toolkit.minsum import Variant, limit, run, tables, trace
from toolkit.minsum.jump import drift, watch
from toolkit.minsum.slopes import Slopes

HUGE = 10**30


def cycles(lengths, W, spoke=None, problem="matching"):
    """Even cycles whose last edges are 1, 2 or 3 lighter; with `spoke`, joined to a hub by such edges."""
    edges, w, first = [], [], int(spoke is not None)
    for c, length in enumerate(lengths):
        edges += [(first + i, first + (i + 1) % length) for i in range(length)]
        w += [W] * (length - 1) + [W - 1 - c % 3]
        if spoke is not None:
            edges.append((0, first))
            w.append(spoke - c * (spoke // 50))
        first += length
    return graph_program(problem, first, edges, w=w)


def near_ties(seed, W):
    """Weights on two or three levels, each a little off. Mostly bipartite b-matchings, which are slow."""
    rng = random.Random(seed)
    most, n = rng.choice([1, 1, 2, 3]), rng.randint(4, 12)
    if seed % 4:
        left, right = rng.randint(2, 4), rng.randint(2, 4)
        edges = [(rng.randrange(left), left + rng.randrange(right)) for _ in range(n)]
        rows = [[v for v, edge in enumerate(edges) if j in edge] for j in range(left + right)]
    else:
        rows = [rng.sample(range(n), rng.choice([2, 2, 3])) for _ in range(n)]
    X, levels = (
        [rng.randint(1, most) for _ in range(n)],
        rng.choice([[W], [W, W, W // 2], [W, W, W // 3, -W]]),
    )
    b = [min(rng.randint(1, most + 1), sum(X[v] for v in row)) for row in rows]
    w = [rng.choice(levels) - rng.randrange(6) for _ in range(n)]
    return Program(rng.choice(["packing", "covering"]), rows, b, w, X)


def plain(program, variant):
    """The messages and delta at every t until they repeat."""
    slopes, messages, deltas = Slopes(program), [], []
    while True:
        messages.append(slopes.messages().tolist())
        deltas.append(np.array(slopes.delta(variant)).tolist())
        if len(messages) > 2 and messages[-1] == messages[-3]:
            return messages, deltas
        slopes.step()


@pytest.fixture
def landings(monkeypatch):
    """Jumps are tried from the start, however short. Lists where each one lands, with the messages."""
    for name, value in (("FIRST_LOOK", 4), ("SHORTEST_JUMP", 4), ("PRICE", 0)):
        monkeypatch.setattr(watch, name, value)
    found, jump = [], Slopes.jump

    def noted(self, *arguments):
        jump(self, *arguments)
        found.append((self.t, self.messages().tolist()))

    monkeypatch.setattr(Slopes, "jump", noted)
    return found


def agrees_with_plain_iteration(program, variant, landings):
    """Compare everything; return whether there was a jump."""
    landings.clear()
    messages, deltas = plain(program, variant)
    last, record = len(deltas) - 1, trace(program, variant=variant)
    assert record.settled_at == last and list(record.times) == list(range(last + 1))
    assert np.stack((record.low, record.high), axis=1).tolist() == deltas
    if not landings:
        return False
    sparse = trace(program, variant=variant, max_iterations=last - 1)
    rows = [sparse.row(t) for t in range(last + 1)]
    assert np.stack((sparse.low[rows], sparse.high[rows]), axis=1).tolist() == deltas
    assert (sparse.limit, sparse.converged_from) == (record.limit, record.converged_from)
    assert all((t - row) % 2 == 0 for row, t in enumerate(sparse.times))
    within = landings[0][0] - last % 4
    assert run(program, within, variant=variant) == record[within]
    assert all(found == messages[t] for t, found in landings)
    return True


@pytest.mark.parametrize("as_printed", [False, True])
def test_jumps_equal_plain_iteration_on_near_ties(as_printed, landings):
    programs = [near_ties(seed + 1000 * as_printed, 150) for seed in range(200)]
    jumped = [p for p in programs if agrees_with_plain_iteration(p, Variant(as_printed), landings)]
    assert len(jumped) > 25
    assert {(p.kind, max(p.X) > 1) for p in jumped} == set(product(("packing", "covering"), (False, True)))


@pytest.mark.parametrize("spoke", [None, 3, 250])
@pytest.mark.parametrize("problem", ["matching", "edge-cover"])
def test_cycles_of_different_lengths_and_speeds(problem, spoke, landings):
    program = cycles(
        [4, 6, 10, 14], 500, spoke and (spoke if problem == "matching" else 1000 - spoke), problem
    )
    assert agrees_with_plain_iteration(program, Variant(), landings)


@pytest.mark.parametrize("unit", [1, 2**40, 2**100, 2**300])
def test_jumps_at_every_width_in_machine_code(unit, landings, monkeypatch):
    monkeypatch.setattr(Slopes, "_worth_compiling", lambda self: self.executed > 9 and unit < 2**250)
    small = cycles([4, 6], 100)
    assert agrees_with_plain_iteration(small.with_weights([unit * w for w in small.w]), Variant(), landings)


def test_a_jump_that_goes_too_far_is_noticed(landings, monkeypatch):
    horizon = watch.horizon
    monkeypatch.setattr(watch, "horizon", lambda *arguments: horizon(*arguments) + 20)
    with pytest.raises(AssertionError):
        agrees_with_plain_iteration(cycles([4], 100), Variant(), landings)


def test_wrong_periods_are_never_jumped_on(landings, monkeypatch):
    monkeypatch.setattr(watch, "likely_periods", lambda table: np.full(table.shape[1], 4))
    assert not agrees_with_plain_iteration(cycles([6], 100), Variant(), landings)


def test_periods_are_found_for_each_column():
    t = np.arange(30)[:, None]
    table = t // np.array([2, 6, 14]) * 5 + t % 2
    assert drift.likely_periods(table).tolist() == [2, 6, 14]
    assert drift.likely_periods(np.hstack((table, t * t))) is None


@pytest.mark.parametrize("W", [10**5, HUGE, 10**100])
def test_the_four_cycle_at_any_weight(W):
    program = cycles([4], W)
    record = trace(program, max_iterations=150)
    assert (record.settled_at, record.converged_from) == (4 * W + 1, 2 * W + 1)
    assert len(record.low) < 20 and limit(program, max_iterations=150) == record.limit
    small = tables(cycles([4], 10), 42)
    for t, alike in ((W, 10), (W + 1, 11), (2 * W - 1, 19), (2 * W, 20), (2 * W + 1, 21), (W * W, 42)):
        assert run(program, t, max_iterations=150).delta == record[t].delta == small.decision(alike).delta


def test_cycles_need_no_common_period():
    lengths = [4, 6, 10, 14, 22, 26]
    assert math.lcm(*lengths) > 60_000
    for spoke in (None, 3):
        end = limit(cycles(lengths, HUGE, spoke), max_iterations=3000)
        assert end.converges and end.settled_at > HUGE


def test_max_iterations_counts_those_executed(monkeypatch):
    steps, step = [], Slopes.step
    monkeypatch.setattr(Slopes, "step", lambda self: steps.append(step(self)))
    record = trace(cycles([4, 6], HUGE), max_iterations=100)
    assert len(steps) == 100 and record.settled_at is None and record.last > HUGE
    with pytest.raises(OverBudget, match="max_iterations"):
        record[record.last + 1]
    with pytest.raises(OverBudget, match="max_iterations"):
        run(cycles([4], HUGE), HUGE, max_iterations=70)


def test_ordinary_runs_pay_for_no_look(monkeypatch):
    monkeypatch.setattr(watch, "_observed_drift", None)
    assert limit(cycles([4, 30], 30)).settled_at > 2 * watch.FIRST_LOOK
    assert limit(cycles([4], 60)).settled_at == 241


def test_a_state_that_was_handed_out_is_not_overwritten():
    slopes = Slopes(example("four-cycle").with_weights([50, 50, 50, 49]))
    slopes.compile()
    kept = []
    for t in range(12):
        slopes.step()
        if t % 4 == 0:
            kept += [(held, held.tolist()) for held in (slopes.messages(), slopes.beliefs())]
    assert all(held.tolist() == values for held, values in kept) and kept[0][1] != kept[2][1]
    assert slopes.own_terms().tolist() == [50, 50, 50, 49]
