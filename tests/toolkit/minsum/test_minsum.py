import math
import subprocess
import sys
from fractions import Fraction

import pytest

from tests.oracles import feasible, literal_mu
from toolkit import InputError, OverBudget, Program, example
from toolkit.families import graph_program
from toolkit.minsum import limit, run, tables, trace
from toolkit.minsum.slopes import Slopes
from toolkit.sampling import random_program


@pytest.mark.parametrize("as_printed", [False, True])
def test_tables_equal_the_enumerating_algorithm(as_printed):
    for seed in range(200):
        program, t = random_program(seed, fractional_b=seed % 5 == 0), seed % 4
        execution = tables(program, t, as_printed=as_printed)
        assert [execution.mu(v) for v in range(program.n)] == literal_mu(program, t, not as_printed), seed


@pytest.mark.parametrize("as_printed", [False, True])
def test_slopes_equal_tables_also_past_the_limit(as_printed):
    for seed in range(400):
        program = random_program(seed, variables=7, X=4, fractional_b=seed % 5 == 0)
        execution, record = tables(program, 9, as_printed=as_printed), trace(program, as_printed=as_printed)
        for t in range(10):
            assert record[t] == execution.decision(t), (seed, t)
        assert run(program, 8 + seed % 2, as_printed=as_printed) == record[8 + seed % 2]
        assert limit(program, as_printed=as_printed) == record.limit
        assert record[3].feasible == feasible(program, record[3].estimate)


@pytest.mark.parametrize("unit", [1, 3000, 2**29, 2**59, 2**62, 10**30])
def test_compiled_kernels_equal_tables_at_every_integer_width(unit):
    for seed in range(60):
        program = random_program(seed, variables=7, X=4)
        program = program.with_weights([6 * w * unit + v % 2 for v, w in enumerate(program.w)])
        execution, slopes = tables(program, 6), Slopes(program)
        slopes.compile()
        for t in range(7):
            low, high = slopes.delta()
            assert tuple(zip(low, high, strict=True)) == execution.decision(t).delta, (seed, t)
            slopes.step()


def test_moving_to_machine_code_midway_changes_nothing(monkeypatch):
    programs = [random_program(seed, variables=7, X=3) for seed in range(100)]
    expected = [limit(program) for program in programs]
    for t in (1, 2, 3):
        monkeypatch.setattr(Slopes, "_worth_compiling", lambda self, t=t: self.t >= t)
        assert [limit(program) for program in programs] == expected


def test_a_small_instance_loads_no_compiler():
    script = (
        "import sys; from toolkit import example, minsum; "
        "minsum.limit(example('les-miserables')); print('numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


def test_messages_are_concave_and_delta_is_an_interval():
    for seed in range(100):
        program = random_program(seed, X=4).packing
        execution = tables(program, 4)
        for j, row in enumerate(program.rows):
            for v in row:
                for table in (execution.to_variable(j, v), execution.to_constraint(v, j), execution.mu(v)):
                    finite = [value for value in table if value != -math.inf]
                    assert all(
                        a + c <= 2 * b for a, b, c in zip(finite, finite[1:], finite[2:], strict=False)
                    )
                delta = execution.delta(v)
                assert delta == tuple(range(delta[0], delta[-1] + 1))


def test_messages_are_open_to_inspection():
    execution = tables(example("own-term"), 2)
    assert execution.to_variable(0, 0, t=0) == (0, 0)
    assert execution.to_constraint(1, 0, t=1) == (0, 1)
    assert execution.to_variable(0, 0) == (1, 0)
    with pytest.raises(InputError, match="not in row"):
        execution.to_variable(3, 0)
    with pytest.raises(InputError, match="iteration 3"):
        execution.mu(0, t=3)


def test_known_oscillations():
    for name, top in (("triangle", 1), ("k23", 1), ("interior-triangle", 2)):
        end = limit(example(name))
        assert (set(end.even.estimate), set(end.odd.estimate), end.converges) == ({top}, {0}, False)
    assert run(example("repeated-row"), 5).estimate == (0, 0)
    assert run(example("own-term"), 2, as_printed=True).delta[0] == (0, 0)
    assert run(example("triangle"), 10**18 + 1).estimate == (0, 0, 0)


@pytest.mark.parametrize("W", [2, 5, 40])
def test_four_cycle_is_last_wrong_at_twice_its_weight(W):
    record = trace(graph_program("matching", 4, [(0, 1), (1, 2), (2, 3), (3, 0)], w=[W, W, W, W - 1]))
    assert max(d.t for d in record if d.estimate != (1, 0, 1, 0)) == 2 * W
    assert record.limit.converges


@pytest.mark.parametrize("kind", ["packing", "covering"])
def test_a_row_of_a_thousand(kind):
    program = Program(kind, [range(1000)], b=3, w=[Fraction(k, 7) for k in range(1, 1001)])
    chosen = range(997, 1000) if kind == "packing" else range(3)
    assert run(program, 2).estimate == tuple(int(v in chosen) for v in range(1000))
    assert tables(program, 2).decision() == run(program, 2)


def test_budgets_are_reported():
    slow = example("four-cycle").with_weights([999, 999, 999, 998])
    with pytest.raises(OverBudget, match="raise max_iterations"):
        limit(slow, max_iterations=50)
    with pytest.raises(OverBudget, match="raise max_iterations"):
        trace(slow, max_iterations=50)[51]
    with pytest.raises(OverBudget, match="operations"):
        tables(slow, 10**9)
    with pytest.raises(InputError):
        run(slow, -1)
