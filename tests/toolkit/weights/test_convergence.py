"""Convergence for all weights: the censuses, the budget and Ctrl-C."""

import signal
import subprocess
import sys
import threading
from fractions import Fraction

import networkx as nx
import pytest

from tests import oracles
from toolkit import InputError, OverBudget, Program, example, minsum
from toolkit.families import graph_program
from toolkit.weights import convergence, converges_for_all_weights, failing_weights
from toolkit.weights.small import failing_on_grid, small_integers
from toolkit.weights.solver import Allowance, Solver


def connected(problem, *sizes):
    graphs = (g for g in nx.graph_atlas_g() if len(g) in sizes and nx.is_connected(g))
    return [graph_program(problem, len(g), list(g.edges)) for g in graphs]


def really_fails(program, w):
    program = program.with_weights(w)
    _, best = oracles.optimal_vertices(program)
    return len(best) == 1 and all(x.denominator == 1 for x in best[0]) and not minsum.limit(program).converges


@pytest.mark.parametrize(("vertices", "failing"), [(4, 0), (5, 5), (6, 49)])
def test_the_census_of_independent_set(vertices, failing):
    assert sum(not converges_for_all_weights(p) for p in connected("independent-set", vertices)) == failing


def test_the_solver_alone_finds_the_same(monkeypatch):
    monkeypatch.setattr(convergence, "failing_on_grid", lambda program: iter(()))
    found = [(p, w) for p in connected("vertex-cover", 5) if (w := failing_weights(p))]
    assert len(found) == 5 and all(max(w) < 10 for _, w in found)
    assert really_fails(*found[0])


def test_weights_that_the_grid_does_not_have():
    edges = [(0, 2), (1, 2), (1, 4), (2, 3), (2, 5), (2, 6), (3, 4), (3, 5), (4, 5)]
    program = graph_program("independent-set", 7, edges)
    assert not any(failing_on_grid(program))
    w = failing_weights(program)
    assert min(w) > 0 and max(w) > 3 and not minsum.limit(program.with_weights(w)).converges


def test_small_integers_keep_the_property():
    assert small_integers(
        [Fraction(1001, 7), Fraction(1000, 7), Fraction(-3)], lambda w: w[0] > w[1] > 0
    ) == (2, 1, 1)
    assert small_integers([Fraction(1)], lambda w: False) is None


def test_the_budget_is_counted():
    for _ in range(2):
        with pytest.raises(OverBudget, match="had not decided after 5,000 of its steps") as caught:
            converges_for_all_weights(example("slow-matching"), budget=10)
        assert caught.value.limit == "budget"
    with pytest.raises(InputError):
        converges_for_all_weights(example("k4"), budget=0)


def test_a_formula_that_would_not_fit_is_refused_unwritten():
    with pytest.raises(OverBudget, match="would have about"):
        failing_weights(Program("packing", [range(1000)], b=500))


def pigeons(holes):
    names = [[f"p{i}_{j}" for j in range(holes)] for i in range(holes + 1)]
    lines = [f"(declare-const {name} Bool)" for row in names for name in row]
    lines += [f"(assert (or {' '.join(row)}))" for row in names]
    for i, row in enumerate(names):
        lines += [
            f"(assert (not (and {a} {b})))" for other in names[:i] for a, b in zip(row, other, strict=True)
        ]
    return "\n".join(lines)


def test_ctrl_c_stops_the_solver():
    allowance, threads = Allowance(), threading.active_count()
    solver = Solver(pigeons(14), allowance)
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            solver.satisfiable()
    finally:
        timer.join()
        signal.signal(signal.SIGINT, previous)
    assert threading.active_count() <= threads and allowance.spent == 0


def test_z3_and_sympy_are_loaded_only_when_needed():
    code = (
        "import sys, toolkit.weights; from proofs_check.statements import check; from toolkit import example;"
        "check(example('tie')); sys.exit('z3' in sys.modules or 'sympy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
