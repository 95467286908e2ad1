import sys
from fractions import Fraction
from itertools import product

import networkx as nx
import numpy as np
import pytest

from proofs_check.search import Graphs, Matrices, Random, read_finds, search
from proofs_check.search.shrinking import shrink, size
from proofs_check.statements import PAPER, STATEMENTS, Case, check
from proofs_check.statements.screening import Code
from toolkit import MinsumError, Program, example
from toolkit.families import PROBLEMS, graph_program
from toolkit.formats import from_networkx
from toolkit.minsum.slopes import Slopes
from toolkit.support import progress

CENSUS = {"vertices": 5, "connected": True, "weights": "1..3"}


def converse(case):
    if not case.unique or any(x.denominator > 1 for x in case.lp.x):
        return None
    return case.limit.converges


def counts(outcome):
    return outcome.examined, outcome.applicable, outcome.counterexamples


@pytest.mark.parametrize(
    ("claim", "drop", "witness"),
    [
        ("converse", (), "k23"),
        ("corollary-6-as-printed", (), "tie"),
        ("theorem-4-as-printed", (), "own-term"),
        ("lemma-13-as-printed", (), "own-term"),
        ("definition-16-as-printed", (), "negative-weights"),
        ("theorem-4", "integral-b", "fractional-b"),
        ("theorem-9", "integral-b", "fractional-b"),
        ("theorem-17", "column-degree", "repeated-row"),
        ("theorem-17", "boundary", "interior-triangle"),
    ],
)
def test_false_claims_are_refuted_without_a_hint(claim, drop, witness):
    outcome = search(claim, drop=drop, workers=1)
    assert (outcome.verdict, outcome.counterexamples, outcome.rechecked) == ("refuted", 1, True)
    assert outcome.smallest.n <= example(witness).n
    assert check(outcome.smallest, claim, drop=drop)[0].verdict == "refuted"


@pytest.mark.parametrize("claim", PAPER)
def test_every_statement_of_the_paper_survives(claim):
    outcome = search(claim, Matrices(2, 2, weights="1..2", b=1, X=1), workers=1)
    assert (outcome.verdict, outcome.exhausted, outcome.smallest) == ("holds", True, None)
    assert 0 < outcome.applicable <= outcome.examined == 68


def test_a_random_family_finds_what_uniform_sampling_misses():
    outcome = search("theorem-17", Random(samples=300), drop="boundary", workers=1)
    assert outcome.verdict == "refuted"
    assert size(outcome.smallest) <= size(outcome.found)


@pytest.mark.parametrize("claim", ["converse", converse])
def test_the_census_of_five_vertices(claim):
    outcome = search(claim, Graphs("independent-set", **CENSUS), all=True, workers=1)
    assert counts(outcome) == (5103, 2229, 177)
    assert nx.is_isomorphic(nx.Graph(outcome.smallest.rows), nx.complete_bipartite_graph(2, 3))
    assert sum(tally["examined"] for tally in outcome.tallies) == 5103


@pytest.mark.parametrize("problem", PROBLEMS)
def test_counts_equal_those_of_a_plain_loop(problem):
    graphs = [nx.cycle_graph(4), nx.complete_graph(3), nx.star_graph(3)]
    programs = [from_networkx(graph, problem) for graph in graphs]
    cases = [Case(p.with_weights(w)) for p in programs for w in product((1, 2), repeat=p.n)]
    verdicts = [check(case, "corollary-6-as-printed")[0].verdict for case in cases]
    outcome = search("corollary-6-as-printed", Graphs(problem, graphs, weights="1..2"), all=True, workers=1)
    assert counts(outcome) == (
        len(cases),
        len(cases) - verdicts.count("not-applicable"),
        verdicts.count("refuted"),
    )


def test_without_all_the_count_ends_at_the_first_find():
    outcome = search(
        lambda case: case.program.w != (2, 1, 3), Graphs("clique", [nx.path_graph(3)], weights="1..3")
    )
    assert (*counts(outcome), outcome.exhausted) == (12, 12, 1, False)


def test_undecided_instances_are_counted_apart():
    space = Graphs("matching", [nx.cycle_graph(4)], weights="1..4")
    outcome = search("theorem-4", space, max_iterations=8, workers=1)
    assert (outcome.verdict, outcome.exhausted) == ("incomplete", True)
    assert 0 < outcome.undecided == outcome.examined - outcome.applicable < outcome.examined
    assert Case(outcome.first_undecided.instance).limit.settled_at > 8


def test_a_graph_too_large_for_a_batch_is_still_decided():
    outcome = search("theorem-4", Graphs("independent-set", [nx.cycle_graph(31)], b="1..2", X=20), workers=1)
    assert (outcome.verdict, outcome.applicable) == ("holds", 2)


def test_graphs_that_give_no_program_are_left_out_and_counted():
    outcome = search("theorem-7", Graphs("edge-cover", vertices="1..3"), workers=1)
    assert (outcome.structures, outcome.skipped) == (3, 4)


@pytest.mark.parametrize(
    ("fault", "reason"),
    [(lambda: 1 // 0, "ZeroDivisionError"), (lambda: sys.exit(1), "SystemExit"), (lambda: 0, "not int")],
)
def test_a_failing_conjecture_is_no_counterexample(fault, reason):
    outcome = search(lambda case: case.program.w != (2, 1) or fault(), Matrices(2, 0, X=1), workers=1)
    assert (outcome.verdict, outcome.counterexamples, outcome.errors) == ("incomplete", 0, 2)
    assert outcome.first_error.instance.w == (2, 1)
    assert reason in outcome.first_error.reason


def test_a_find_that_does_not_replay_is_never_reported(monkeypatch):
    monkeypatch.setitem(vars(STATEMENTS["theorem-4"]), "batch", lambda _: np.array(Code.REFUTED))
    with pytest.raises(MinsumError, match="not when replayed"):
        search("theorem-4", workers=1)


def test_the_tables_catch_wrong_slopes(monkeypatch):
    delta = Slopes.delta
    monkeypatch.setattr(Slopes, "delta", lambda *arguments: tuple(map(np.zeros_like, delta(*arguments))))
    with pytest.raises(MinsumError, match="tables and slopes differ"):
        search(
            "theorem-4",
            Graphs("independent-set", [nx.path_graph(2)], weights=1, X=1),
            workers=1,
            budget=10**5,
        )


def test_tightness_is_largest_where_a_plain_loop_says():
    program = from_networkx(nx.cycle_graph(4), "matching")
    cases = [Case(program.with_weights(w)) for w in product((1, 2, 3), repeat=4)]
    shares = [(c.right_from - 1) / c.bound for c in cases if not STATEMENTS["theorem-17"].unmet(c)]
    outcome = search(
        "theorem-17", Graphs("matching", [nx.cycle_graph(4)], weights="1..3"), maximize="tightness"
    )
    assert (outcome.verdict, outcome.maximum.value) == ("holds", max(shares))
    assert max(shares) >= Fraction(12, 25)


def test_a_measure_must_be_exact():
    outcome = search("theorem-4", Matrices(1, 0), maximize=lambda case: 0.5, workers=1)
    assert (outcome.verdict, outcome.maximum) == ("incomplete", None)
    assert "not float" in outcome.first_error.reason


def test_shrinking_lowers_tied_values_together():
    start = Program("packing", [[0, 1], [1, 2], [0, 2], [2, 3], [3]], b=4, w=[7, 7, 7, 2], X=3)
    space = Matrices(weights="1..9", b="1..4", X="1..3")
    smallest = shrink(start, space, lambda p: bool(Case(p).cycle) and p.w.count(max(p.w)) >= 3)
    assert (smallest.n, set(smallest.w), set(smallest.b), set(smallest.X)) == (3, {1}, {1}, {1})


@pytest.mark.parametrize("problem", PROBLEMS)
def test_shrinking_keeps_to_the_graph_problem(problem):
    def shape(program):
        return nx.Graph([(("row", j), v) for j, row in enumerate(program.rows) for v in row])

    start = graph_program(problem, 6, [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (4, 5)], w=2)
    smallest = shrink(start, Graphs(problem, weights="1..2"), lambda p: p.graph.edges >= 5)
    programs = [s.program() for s in Graphs(problem, vertices="2..4", b=0).structures() if s.n]
    assert any(nx.is_isomorphic(shape(smallest), shape(program)) for program in programs)
    assert set(smallest.w) == {1}


def test_a_sample_never_passes_a_false_statement(tmp_path):
    def finds(**limits):
        outcome = search("lemma-13-as-printed", weights="0..1", finds=tmp_path / "finds", workers=1, **limits)
        return outcome, {case.program for case in read_finds(tmp_path / "finds")}

    (whole, all_finds), (cut, some_finds) = finds(), finds(budget=50)
    assert (whole.counterexamples, len(all_finds), whole.complete) == (976, 976, True)
    assert some_finds < all_finds
    assert cut.counterexamples + cut.undecided == cut.examined == whole.examined
    assert (cut.complete, cut.limit) == (False, "budget")


def test_a_true_statement_holds_on_a_sample_and_says_so():
    outcome = search("lemma-13", Matrices(2, 1, weights=1), budget=50, workers=1)
    assert (outcome.verdict, outcome.complete, outcome.undecided) == ("holds", False, 0)
    assert outcome.sampled == outcome.applicable
    assert "holds (partial)" in outcome._repr_html_()
    assert search("theorem-4", Matrices(2, 1, weights=1), workers=1).complete


def test_an_outcome_shows_its_verdict_and_escapes_a_reason():
    outcome = search(lambda case: (case.unique, "<b>a tie</b>"), workers=1)
    assert repr(outcome).startswith("Outcome(verdict='refuted', complete=True, ")
    assert outcome.witness == {"reason": "<b>a tie</b>"}
    page = outcome._repr_html_()
    assert all(part in page for part in ("<table>", "refuted", "&lt;b&gt;a tie", "Program("))


@pytest.mark.parametrize("scope", ["True", "case.unique and case.program.m"])
def test_a_typo_stops_the_search_at_once(scope, tmp_path):
    path = tmp_path / "typo.py"
    path.write_text(f"def claim(case):\n    return case.limt.converges if {scope} else None\n")
    outcome = search(path, all=True, state=tmp_path / "state")
    assert (outcome.verdict, outcome.stopped_by, outcome.errors) == ("incomplete", "errors", 50)
    assert "line 2: AttributeError" in outcome.first_error.reason
    path.write_text("def claim(case):\n    return case.limit.converges\n")
    assert search(path, state=tmp_path / "state", workers=1).verdict == "refuted"


def test_many_errors_after_an_answer_do_not_stop_it():
    outcome = search(lambda case: case.program.n == 1 or 1 // 0, Matrices(2, 1), workers=1)
    assert outcome.exhausted
    assert outcome.errors > 50


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_conjecture_gets_the_graph(problem):
    paw = nx.Graph([(0, 1), (1, 2), (0, 2), (2, 3)])
    space = Graphs(problem, [paw], weights="1..2")
    assert search(lambda case: nx.is_isomorphic(case.graph, paw), space, workers=1).verdict == "holds"
    outcome = search(lambda case: not any(nx.triangles(case.graph).values()), space, workers=1)
    assert nx.is_isomorphic(outcome.case().graph, nx.complete_graph(3))


def reported(space):
    lines = []
    with progress.listening(lambda *line: lines.append(line)):
        search("theorem-4", space, workers=1)
    return [line for line in lines if "a second" in line[0]][-1]


def test_progress_has_a_total_where_the_space_is_known():
    task, done, total = reported(Graphs("clique", [b"Bw", b"CF"], weights="1..2"))
    assert (done, total, task.startswith("0 s left")) == (24, 24, True)
    task, done, total = reported(Graphs("clique", iter([b"Bw", b"CF"]), weights="1..2"))
    assert (done, total, "left" in task) == (24, None, False)
