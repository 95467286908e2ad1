"""Both halves of the rule for independent set."""

import math
import random
from fractions import Fraction

import networkx as nx
import pytest

from proofs_check.statements import Case, check
from proofs_check.statements.beyond import independent_set
from toolkit import OverBudget, Program, example
from toolkit.families import graph_program
from toolkit.weights import converges_for_all_weights
from toolkit.weights.cuts import Component, obstacle

GRAPHS = [g for g in nx.graph_atlas_g() if len(g) > 1 and nx.is_connected(g)]


def program_of(graph, problem="independent-set", w=1):
    return graph_program(problem, len(graph), list(graph.edges), w=w)


def multigraph(seed):
    rng = random.Random(seed)
    return Program("packing", [rng.sample(range(4), 2) for _ in range(rng.randint(2, 6))], w=[1] * 4)


def test_the_rule_gives_the_census():
    failing = [len(g) for g in GRAPHS if obstacle(program_of(g), max_work=10**6)]
    assert [failing.count(n) for n in (4, 5, 6, 7)] == [0, 5, 49, 622]


def test_the_rule_agrees_with_the_solver_where_edges_repeat():
    answers = [
        (obstacle(p, max_work=10**6) is None, converges_for_all_weights(p))
        for p in map(multigraph, range(25))
    ]
    assert set(answers) == {(True, True), (False, False)}


def test_the_weights_of_the_proof_defeat_min_sum():
    programs = [
        program_of(g, "vertex-cover" if i % 2 else "independent-set") for i, g in enumerate(GRAPHS[::9])
    ]
    programs += [program_of(nx.barbell_graph(4, 0)), program_of(nx.ladder_graph(9))]
    verdicts = [
        check(program, "two-cycles-fail")[0].verdict for program in (*programs, example("repeated-row"))
    ]
    assert set(verdicts) == {"holds", "not-applicable"} and verdicts[-1] == "holds"


def test_positive_weights_defeat_it_too():
    for graph in GRAPHS[60::60]:
        if part := obstacle(program := program_of(graph), max_work=10**6):
            w = [Fraction(1, 20 ** (v + 1)) for v in graph]
            for v, degree in part.degrees.items():
                w[v] = 2 * len(part.degrees) * degree + Fraction(1 if v in part.chosen else -1, 2)
            assert check(program.with_weights(w), "converse")[0].verdict == "refuted"


def test_one_cycle_converges_in_time_at_any_degree():
    rng, beyond_theorem_17 = random.Random(0), 0
    for graph in GRAPHS[::8]:
        problem = rng.choice(["independent-set", "vertex-cover"])
        case = Case(program_of(graph, problem, w=rng.choices(range(-1, 30), k=len(graph))))
        (result,) = check(case, "one-cycle-converges")
        assert result.verdict in ("holds", "not-applicable")
        beyond_theorem_17 += bool(result) and max(case.program.graph.degrees) > 2
    assert beyond_theorem_17 > 20


@pytest.mark.parametrize("name", ["k23", "k4", "repeated-row"])
def test_one_cycle_converges_for_all_real_weights(name):
    assert check(example(name), "one-cycle-converges", weights="real")[0].verdict == "holds"
    (without,) = check(example(name), "one-cycle-converges", weights="real", drop="one-cycle")
    assert without.verdict == ("holds" if name == "k4" else "refuted")


def test_each_check_can_fail(monkeypatch):
    assert check(example("k23"), "one-cycle-converges")[0].hypothesis == "one-cycle"
    assert check(example("k23"), "one-cycle-converges", drop="one-cycle")[0].verdict == "refuted"
    slow = program_of(nx.cycle_graph(4), w=[9, 9, 9, 8])
    assert check(slow, "one-cycle-converges")[0].verdict == "holds"
    monkeypatch.setattr(independent_set, "_outside_weight", lambda case: Fraction(1))
    assert "the bound is t > 8" in check(slow, "one-cycle-converges")[0].witness["reason"]
    for w, step in (((1, 1, 9, 9, 9), "oscillates"), ((9, 9, 1, 1, 1), "optimum")):
        monkeypatch.setattr(independent_set, "_obstacle", lambda case: Component({}, frozenset({2, 3, 4})))
        monkeypatch.setattr(Component, "defeating_weights", lambda self, n, w=w: w)
        assert check(example("k23"), "two-cycles-fail")[0].witness["step"] == step


def test_too_many_independent_sets():
    triangles = [[3 * i + a, 3 * i + b] for i in range(20) for a, b in ((0, 1), (1, 2), (0, 2))]
    with pytest.raises(OverBudget):
        obstacle(Program("packing", triangles), max_work=5_000)


def test_the_bound_counts_the_positive_weights_outside_the_optimum():
    star = Program("packing", [[0, 1], [0, 2], [0, 3]], w=[9, 1, Fraction(1, 2), -2])
    (result,) = check(star, "one-cycle-converges")
    assert result.numbers["W"] == Fraction(3, 2)
    assert result.numbers["promised"] == math.floor(3 / result.numbers["c"]) + 1
    for late, verdict in ((0, "holds"), (1, "refuted")):
        case = Case(star)
        t = vars(case)["right_from"] = result.numbers["promised"] + late
        case.trace.low[case.trace.row(t - 1), 0] = case.trace.high[case.trace.row(t - 1), 0] = 0
        assert check(case, "one-cycle-converges")[0].verdict == verdict


def test_built_weights_with_a_second_optimum_show_nothing(monkeypatch):
    monkeypatch.setattr(Case, "unique", False)
    assert check(example("k23"), "two-cycles-fail")[0].verdict == "refuted"
