import json
import sys
from fractions import Fraction
from itertools import product

import networkx as nx
import numpy as np
import pytest

from proofs_check.search import Graphs, Interrupted, Matrices, Random, screens, search
from proofs_check.search.shrinking import shrink, size
from proofs_check.statements import PAPER, STATEMENTS, Case, check
from toolkit import InputError, MinsumError, Program, example
from toolkit.families import PROBLEMS, graph_program
from toolkit.formats import from_networkx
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
    monkeypatch.setitem(screens.CONCLUSIONS, "theorem-4", lambda *_: np.array(screens.Code.REFUTED))
    with pytest.raises(MinsumError, match="not when replayed"):
        search("theorem-4", workers=1)


def test_the_tables_catch_wrong_slopes(monkeypatch):
    monkeypatch.setattr("toolkit.minsum.slopes.Slopes.delta", lambda *_: (np.zeros(2, int), np.zeros(2, int)))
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


def interrupted(claim, space, reports, **options):
    def listener(task, done, total):
        nonlocal reports
        reports -= "a second" in task
        if not reports:
            reports = -1
            raise KeyboardInterrupt

    with progress.listening(listener), pytest.raises(Interrupted) as caught:
        search(claim, space, workers=1, **options)
    return caught.value.outcome


def test_an_interrupted_search_resumes_to_the_same_outcome(tmp_path):
    space, options = Random(samples=250), {"maximize": "settled-at", "state": tmp_path / "state"}
    first, second = (interrupted("converse", space, 1, **options) for _ in range(2))
    whole = search("converse", space, maximize="settled-at", workers=1)
    assert 0 < first.examined < second.examined < whole.examined
    assert not second.exhausted
    assert search("converse", space, workers=1, **options) == whole
    assert search("converse", space, workers=1, **options) == whole


def test_a_search_that_stopped_at_a_find_resumes_at_that_find(tmp_path):
    first, again = (search("corollary-6-as-printed", state=tmp_path / "state") for _ in range(2))
    assert first == again
    assert again.counterexamples == 1


@pytest.mark.parametrize(
    "change",
    [
        {"claim": "theorem-7"},
        {"drop": "integral-b"},
        {"all": True},
        {"max_iterations": 50},
        {"maximize": "tightness"},
        {"space": Graphs("clique", [b"Bw"], weights=2)},
        {"space": Graphs("clique", [b"BW"])},
    ],
)
def test_the_state_of_another_search_is_refused_and_kept(change, tmp_path):
    options = {"claim": "theorem-4", "space": Graphs("clique", [b"Bw"]), "state": tmp_path / "state"}
    search(**options)
    saved = options["state"].read_bytes()
    with pytest.raises(InputError, match="another search"):
        search(**options | change)
    assert options["state"].read_bytes() == saved


def test_the_state_of_another_function_is_refused(tmp_path):
    def below(limit):
        return lambda case: case.lp.value < limit

    assert all(search(below(100), Matrices(1, 1), state=tmp_path / "state").exhausted for _ in range(2))
    with pytest.raises(InputError, match="another search"):
        search(below(2), Matrices(1, 1), state=tmp_path / "state")


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda state: json.dumps(state)[:-9], "damaged"),
        (lambda state: json.dumps(state | {"blocks": 0}), "damaged"),
        (lambda state: json.dumps(state | {"version": 2}), "version 2"),
        (lambda state: "[1]", "not the state"),
    ],
)
def test_a_spoiled_state_is_refused(spoil, message, tmp_path):
    path = tmp_path / "state"
    search("theorem-4", Matrices(1, 1), state=path)
    path.write_text(spoil(json.loads(path.read_text())))
    with pytest.raises(InputError, match=message):
        search("theorem-4", Matrices(1, 1), state=path)
