"""Each structure of a space, decided for all real weights."""

import networkx as nx
import pytest

from proofs_check.search import Graphs, Matrices, Random, read_finds, search
from proofs_check.statements import check
from toolkit.minsum import run, tables


def connected(problem, vertices):
    return Graphs(problem, vertices=vertices, connected=True, weights="real")


@pytest.mark.parametrize(("vertices", "graphs", "failing"), [(4, 6, 0), (5, 21, 5)])
def test_the_census_of_independent_set(vertices, graphs, failing, tmp_path):
    outcome = search("converse", connected("independent-set", vertices), finds=tmp_path / "finds", workers=1)
    assert (outcome.examined, outcome.counterexamples, outcome.complete) == (graphs, failing, True)
    assert [check(case, "converse")[0].verdict for case in read_finds(tmp_path / "finds")] == [
        "refuted"
    ] * failing


def test_matching_holds_on_small_graphs():
    outcome = search("converse", connected("matching", "2..4"), workers=1)
    assert (outcome.verdict, outcome.complete, outcome.applicable) == ("holds", True, 9)
    assert "solver" in outcome.scope


def test_a_find_is_shrunk_and_comes_with_integer_weights():
    graph = nx.complete_bipartite_graph(2, 4)
    outcome = search("converse", Graphs("independent-set", [graph]), weights="real", workers=1)
    assert nx.is_isomorphic(outcome.case().graph, nx.complete_bipartite_graph(2, 3))
    assert outcome.rechecked
    assert check(outcome.smallest, "converse")[0].verdict == "refuted"


@pytest.mark.parametrize("space", [Matrices(1, 1, b="1/2,1"), Random(samples=5, vertices=2, b="1/2", X=1)])
def test_any_space_takes_real_weights_and_a_dropped_hypothesis(space):
    outcome = search("theorem-4", space, drop="integral-b", weights="real", workers=1)
    assert (outcome.verdict, outcome.smallest.n) == ("refuted", 1)
    assert outcome.examined == outcome.structures


def test_a_verdict_up_to_some_t_says_so():
    outcome = search("corollary-5", connected("independent-set", 3), t=2, workers=1)
    assert outcome.verdict == "holds"
    assert "t = 2" in outcome.scope


def test_a_structure_that_the_solver_leaves_open_is_undecided():
    outcome = search("converse", Graphs("matching", [nx.complete_graph(4)], weights="real"), budget=1)
    assert (outcome.verdict, outcome.undecided, outcome.limit) == ("incomplete", 1, "budget")


def test_a_conjecture_asks_the_structure():
    def bipartite_is_enough(case):
        return case.converges_for_all_weights if nx.is_bipartite(case.graph) else None

    outcome = search(bipartite_is_enough, connected("independent-set", "2..5"), workers=1)
    assert nx.is_isomorphic(outcome.case().graph, nx.complete_bipartite_graph(2, 3))


@pytest.mark.parametrize(
    "claim",
    [lambda case: case.unique, lambda case: case.limit.converges, lambda case: bool(case.printed.trace)],
)
def test_an_answer_for_unit_weights_does_not_pass_for_all(claim):
    outcome = search(claim, Graphs("independent-set", [nx.path_graph(3)], weights="real"))
    assert (outcome.verdict, outcome.errors) == ("incomplete", 1)
    assert "converges_for_all_weights" in outcome.first_error.reason


@pytest.mark.parametrize("problem", ["independent-set", "vertex-cover"])
def test_a_conjecture_cannot_read_the_weights_that_stand_for_all(problem):
    readers = (
        lambda case: max(case.program.w) == 1,
        lambda case: tables(case.program, 1).mu(0)[0] <= 5,
        lambda case: run(case.program, 2).t == 2,
        lambda case: check(case.program, "converse")[0].verdict != "refuted",
    )
    space = Graphs(problem, vertices=3, connected=True)
    for reader in readers:
        outcome = search(reader, space, weights="real", workers=1)
        assert outcome.errors and not outcome.applicable and "has no w" in outcome.first_error.reason

    def allowed(case):
        chosen = run(case.program.with_weights(2), 1).t == 1
        return (
            chosen
            and case.converges_for_all_weights
            and bool(check(case.program, "converse", weights="real")[0])
        )

    assert search(allowed, space, weights="real", workers=1).verdict == "holds"


def test_flags_that_the_formulas_would_ignore_are_refused(minsum):
    for command in (["check", "tie", "--statement"], ["search"]):
        assert (
            "cannot be dropped"
            in minsum(*command, "theorem-4", "--weights", "real", "--drop", "undamped").stderr
        )
        assert "takes no t" in minsum(*command, "converse", "--weights", "real", "-t", 1).stderr
    assert (
        "changes nothing" in minsum("check", "tie", "--statement", "theorem-4", "--drop", "undamped").stderr
    )


def test_the_table_says_how_far_a_holds_reaches(tmp_path):
    space = Graphs("matching", vertices=3, connected=True)
    search("theorem-17", space, weights="real", table=tmp_path / "t.csv", workers=1)
    assert "not its rate" in (tmp_path / "t.csv").read_text(encoding="utf-8")
