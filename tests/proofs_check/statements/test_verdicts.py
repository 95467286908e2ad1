import csv
import json
import math
import warnings
from fractions import Fraction

import pytest

from proofs_check.statements import PAPER, STATEMENTS, Case, check
from tests import oracles
from toolkit import EXAMPLES, InputError, OverBudget, Program, example
from toolkit.families import graph_program
from toolkit.formats import read
from toolkit.minsum import Variant
from toolkit.sampling import random_program


def verdict(program, statement, **options):
    program = example(program) if isinstance(program, str) else program
    return check(program, statement, **options)[0]


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_gets_all_14_verdicts_and_none_is_refuted(name):
    results = check(example(name), budget=200_000)
    assert [result.statement for result in results] == list(PAPER) and len(PAPER) == 14
    assert {result.verdict for result in results} <= {"holds", "not-applicable"}
    assert all(result.steps_executed for result in results if result)
    assert all(result.hypothesis in result.reason for result in results if not result)
    json.dumps([result.to_dict() for result in results], allow_nan=False)


@pytest.mark.parametrize("name", ["triangle", "triangle-cover", "les-miserables"])
def test_the_proof_builds_real_skinny_trees_at_both_parities(name):
    result = verdict(name, "theorem-4", budget=200_000)
    assert result and {run.t % 2 for run in result.runs} == {0, 1}
    assert min(run.skinny_variables for run in result.runs) >= 1
    assert max(run.skinny_variables for run in result.runs) >= 4
    assert result.runs[0].root in result.case.fractional


def test_random_programs_refute_nothing():
    for seed in range(1000, 1080):
        results = check(random_program(seed, X=3), budget=30_000)
        assert [r for r in results if r.verdict in ("refuted", "incomplete")] == []


def test_theorem_4_without_integral_b_agrees_with_the_literal_algorithm():
    outcomes = set()
    for seed in range(150):
        program = random_program(seed, variables=3, fractional_b=True)
        case, optima = Case(program, budget=10_000), oracles.optimal_vertices(program)[1]
        true = True
        for t in range(case.trace.last + 1):
            sign = program.sense * (-1) ** t
            for v, mu in enumerate(oracles.literal_mu(program, t)):
                best = max(program.sense * value for value in mu)
                reach = max(sign * k for k, value in enumerate(mu) if program.sense * value == best)
                true &= reach >= max(sign * x[v] for x in optima)
        assert bool(verdict(case, "theorem-4", drop="integral-b")) == true
        outcomes.add(true)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("name", "statement", "drop", "witness", "breaks_at"),
    [
        ("own-term", "theorem-4-as-printed", (), {"root": 0, "t": 2, "x_max": 1}, "decision"),
        ("own-term", "lemma-13-as-printed", (), {"root": 0, "t": 1}, None),
        ("tie", "corollary-6-as-printed", (), {"common": (0, 1)}, None),
        ("negative-weights", "definition-16-as-printed", (), {"c": 1, "w_max": -1}, None),
        ("k23", "converse", (), {"even": (1,) * 5, "odd": (0,) * 5}, None),
        ("fractional-b", "theorem-4", "integral-b", {"t": 2, "x_max": Fraction(1, 2)}, "realization"),
        ("fractional-b", "theorem-7", "integral-b", {"t": 2}, "realization"),
        ("fractional-b", "corollary-5", "integral-b", {"estimate": 0, "rounded": 1}, None),
        ("fractional-b", "corollary-6", "integral-b", {"common": (0, 0)}, None),
        ("fractional-b", "theorem-9", "integral-b", {"fold": 2}, None),
        ("repeated-row", "theorem-17", "column-degree", {"t": 5}, "path"),
        ("repeated-row", "observation-18", "column-degree", {"max_degree": 3}, None),
        ("interior-triangle", "theorem-17", "boundary", {"t": 4, "estimate": 2}, "margin"),
        ("interior-triangle", "observation-19", "boundary", {"lifted_c": 0}, None),
    ],
)
def test_known_refutations(name, statement, drop, witness, breaks_at):
    result = verdict(name, statement, drop=drop)
    assert result.verdict == "refuted" and not result
    assert witness.items() <= result.witness.items()
    assert result.to_dict()["breaks_at"] == breaks_at
    if drop:
        assert result.dropped == (drop,)
        assert verdict(name, statement).hypothesis == drop


def test_a_broken_proof_without_its_hypothesis_refutes_nothing():
    star = Program("packing", [[0, 1], [0, 2], [0, 3]], w=[5, 1, 1, 1])
    result = verdict(star, "theorem-17", drop="column-degree")
    assert result and result.shown_run.broken.name == "path"


def test_theorem_9_is_tested_beyond_the_optimum():
    slack_at_the_optimum = Program("packing", [[0]], b="1/2", w=-1)
    assert verdict(slack_at_the_optimum, "theorem-9", drop="integral-b").witness["x"] == (Fraction(1, 2),)
    assert verdict(Program("packing", [[0]], b="3/2"), "theorem-9", drop="integral-b")


def test_theorem_9_never_counts_the_optimum_twice():
    points = [step.numbers["x"] for step in verdict("repeated-row", "theorem-9").steps[:-1]]
    assert points == [(0, 1), (0, Fraction(1, 3))]
    assert len(verdict("negative-weights", "theorem-9").steps[:-1]) == 1


@pytest.mark.parametrize("W", [2, 3, 10])
@pytest.mark.parametrize("kind", ["packing", "covering"])
def test_theorem_17_on_the_four_cycle(W, kind):
    program = graph_program("matching", 4, [(0, 1), (1, 2), (2, 3), (3, 0)], w=[W, W, W, W - 1])
    result = verdict(program if kind == "packing" else program.complement(), "theorem-17")
    assert result and result.numbers["c"] == Fraction(1, 4)
    assert (result.numbers["promised"], result.numbers["right_from"]) == (4 * W + 1, 2 * W + 1)
    assert {run.t % 2 for run in result.runs} == {0, 1}
    assert {s.numbers["L"] for run in result.runs for s in run.steps if s.name == "leaves"} == {0, 1, 2}


def test_bounds_stand_in_for_a_margin_that_is_too_dear(monkeypatch):
    def too_dear(*_, **__):
        raise OverBudget("too dear")

    cases = [Case(random_program(seed, X=3)) for seed in range(150)]
    exact = [(case.program, case.c) for case in cases if case.c < math.inf]
    monkeypatch.setattr("proofs_check.statements.case.margin", too_dear)
    for program, c in exact:
        result = verdict(program, "definition-16")
        known = result.steps[0].numbers
        assert result and known.get("c_at_least", known.get("c")) <= c <= known.get(
            "c_at_most", known.get("c")
        )


def test_a_polytope_that_is_a_point():
    case = Case(Program("packing", [[0]], b=0))
    assert (case.c, case.promised) == (math.inf, 1)
    result = verdict(case, "theorem-4")
    assert result and not result.runs and "nothing to prove" in result.reason


def test_unsettled_messages_give_no_verdict():
    for statement in ("theorem-4", "corollary-6", "theorem-17", "converse"):
        result = verdict(Case(example("four-cycle"), max_iterations=5), statement)
        assert result.verdict == "incomplete" and result.limit == "max_iterations"


def test_a_small_budget_is_reported():
    result = verdict("les-miserables", "theorem-4", budget=5000)
    assert result and 0 < len(result.runs) < 20 and result.limit == "budget"
    assert result.complete and not result.proof_complete


def test_a_fibre_on_no_cycle_is_not_a_search():
    pendant = Program("packing", [[0, 1]] + [[1, 2, 3, 4]] * 4)
    assert verdict(pendant, "proposition-10", budget=1).verdict == "incomplete"
    assert verdict(pendant, "proposition-10")


def test_unknown_names_are_refused():
    with pytest.raises(InputError, match="no statement 'theorem-5'"):
        check(example("tie"), "theorem-5")
    with pytest.raises(InputError, match="choose from integral-b"):
        check(example("tie"), "theorem-4", drop="boundary")


def test_statements_rest_on_declared_statements():
    assert {key for statement in STATEMENTS.values() for key in statement.rests_on} <= set(STATEMENTS)


@pytest.mark.parametrize(("name", "value", "agree"), [("scp41", 429, 947), ("scp46", Fraction(2229, 4), 783)])
def test_or_library(corpus, name, value, agree):
    case = Case(read(corpus / f"orlib/{name}.txt", problem="covering"))
    results = {result.statement: result for result in check(case)}
    assert {result.verdict for result in results.values()} == {"holds", "not-applicable"}
    assert (case.lp.value, case.limit.agree) == (value, agree)
    assert len(results["theorem-7"].runs) > 20


def test_nothing_in_the_corpus_is_refuted(corpus):
    with open(corpus / "expected.tsv") as listing:
        rows = [row for row in csv.DictReader(listing, delimiter="\t") if int(row["nonzeros"]) < 4000]
    for row in rows:
        with warnings.catch_warnings(action="ignore"):
            program = read(corpus / row["file"], problem=None if row["problem"] == "-" else row["problem"])
        assert [r for r in check(program, budget=30_000) if r.verdict == "refuted"] == [], row["file"]
    assert len(rows) > 25


@pytest.mark.parametrize(
    ("name", "verdicts"),
    [
        ("four-cycle", "holds holds not-applicable holds"),
        ("triangle", "not-applicable holds holds not-applicable"),
        ("k23", "not-applicable not-applicable not-applicable refuted"),
        ("triangle-cover", "not-applicable holds holds not-applicable"),
        ("b-matching", "not-applicable not-applicable not-applicable not-applicable"),
    ],
)
def test_the_unnumbered_claims(name, verdicts):
    ids = ["necessary-condition", "matching", "independent-set", "independent-set-converse"]
    assert [result.verdict for result in check(example(name), ids)] == verdicts.split()
    assert verdict(name, "same-on-lifts").partial and not set(ids) & set(PAPER)


def test_the_necessary_condition_needs_an_integral_b():
    assert verdict("fractional-b", "necessary-condition", drop="integral-b").witness["step"] == "oscillates"


def test_lifts_agree_under_damping_and_when_only_one_run_settles():
    assert verdict("k23", "same-on-lifts", variant=Variant(damping="1/2"))
    case = Case(example("four-cycle"))
    assert case.trace.covers_every_t
    case.max_iterations = 5
    assert "every t up to 5" in verdict(case, "same-on-lifts").steps[0].claim


def test_a_witness_at_t_0_comes_last():
    held_down = Variant(start=[[-9, -9]] * 6)
    assert verdict("k23", "theorem-4", drop="zero-start", variant=held_down).witness["t"] == 2


def test_a_budget_too_small_for_one_damped_iteration():
    options = {"drop": "undamped", "variant": Variant(damping="1/2"), "budget": 5}
    assert verdict(Program("packing", [], X=[1, 1]), "corollary-15", **options).verdict == "incomplete"
    with pytest.raises(InputError, match="positive numbers"):
        check(example("tie"), budget="5")
