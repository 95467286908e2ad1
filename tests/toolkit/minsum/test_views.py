from xml.etree import ElementTree

import numpy as np
import pytest

from toolkit import InputError, Program, example
from toolkit.minsum import Trace, Variant, limit, run, tables, trace

SWEEPS = Variant(schedule="sequential")


def shown(value):
    """The summary and the table's rows, with bold cells between stars."""
    view = ElementTree.fromstring(value._repr_html_().replace("<b>", "*").replace("</b>", "*"))
    return view.find("p").text, [[cell.text or "" for cell in row] for row in view.iter("tr")]


def test_a_decision():
    assert shown(run(example("tie"), 2)) == (
        "At t = 2 the estimate is infeasible (row 0 holds 2 > 1).",
        [["variable", "δ at t = 2", "estimate"], ["x0", "{0, 1}", "1"], ["x1", "{0, 1}", "1"]],
    )


def test_the_values_of_delta_are_those_of_the_tables():
    program = Program("covering", [[0, 1]], b=3, X=3, names=["a", "b"])
    decision = run(program, 1)
    assert tuple(decision.values("b")) == tables(program, 1).delta(1) == (0, 1, 2, 3)
    assert decision.delta[1] == (0, 3)
    with pytest.raises(InputError, match="no variable 2"):
        decision.values(2)


def test_tables_take_a_variable_by_name():
    execution = tables(Program("packing", [[0, 1]], w=[2, 1], names=["a", "b"]), 1)
    assert execution.mu("b") == execution.mu(1) == execution.mu(-1) == (2, 1)
    assert (execution.to_constraint("a", 0), execution.to_variable(0, "a")) == ((0, 2), (1, 0))
    for wrong in ("c", 2, -3):
        with pytest.raises(InputError, match="no variable"):
            execution.delta(wrong)


@pytest.mark.parametrize("t", [-1, 2.5, float("inf"), "2", slice(2)])
def test_only_a_whole_number_counts_iterations(t):
    program = example("tie")
    for question in (lambda: run(program, t), lambda: tables(program, t), lambda: trace(program)[t]):
        with pytest.raises(InputError, match="t counts iterations"):
            question()


def test_a_limit_shows_its_whole_cycle():
    summary, rows = shown(limit(example("triangle"), variant=SWEEPS))
    assert summary.startswith("Min-sum oscillates: the messages repeat from t = 5, with period 4.")
    assert rows[0][1::2] == [f"δ at t = {t}" for t in (2, 3, 4, 5)] and rows[3][2::2] == ["0", "0", "1", "1"]


def test_tables_show_mu_with_delta_in_bold():
    assert shown(tables(Program("packing", [[0, 1]], w=[2, 1], X=[2, 1]), 2))[1] == [
        ["variable", "μ(0)", "μ(1)", "μ(2)"],
        ["x0", "1", "*2*", "-∞"],
        ["x1", "*2*", "1", ""],
    ]
    assert shown(tables(Program("packing", [[0]], b=99, X=99), 1))[1][0][-2:] == ["μ(15)", "…"]


def test_a_trace_says_its_variant_and_how_it_ends():
    summary, _ = shown(trace(example("k23"), variant=Variant(damping="1/2")))
    assert "with damping 1/2" in summary and "From t = 4 the damped messages stay" in summary
    summary, _ = shown(trace(example("triangle"), variant=SWEEPS, max_iterations=2))
    assert summary.endswith("The messages had not settled after 2 iterations.")


def test_a_trace_with_a_jump():
    ends = np.array([[1], [0], [1], [1], [1]])
    record = Trace(example("single"), ends, ends, 1002, [0, 1, 1000, 1001, 1002])
    assert shown(record)[1] == [
        ["t", "0", "1", "…", "1000", "1001", "1002"],
        ["x0", "{1}", "*{0}*", "…", "*{1}*", "{1}", "{1}"],
    ]
    assert (record[999].estimate, record[10**9 + 1].estimate, record.converged_from) == ((0,), (1,), 1000)


def test_names_stay_text_and_large_results_are_cut():
    program = Program("packing", [range(30)], names=[f"<script>{v}" for v in range(30)])
    for value in (run(program, 1), limit(program), tables(program, 1)):
        summary, rows = shown(value)
        assert "first 20 of 30 variables" in summary and len(rows) == 21 and rows[1][0] == "<script>0"
