"""Verdicts for all real weights agree with the ordinary engine, and with a second solver."""

import random
from dataclasses import replace

import cvc5
import networkx as nx
import pytest

from proofs_check.certificates import write_certificate
from proofs_check.certificates.verify import examine
from proofs_check.statements import STATEMENTS, Case, check, real_weights
from proofs_check.statements.formula import Formula, without_weights
from proofs_check.statements.verdicts import conclude
from tests.toolkit.weights.structures import seeded
from toolkit import InputError, Program, example
from toolkit.families import graph_program
from toolkit.minsum import Variant
from toolkit.weights import messages
from toolkit.weights.encoding import Encoding
from toolkit.weights.script import FALSE, TRUE, compare, constant
from toolkit.weights.solver import Allowance, Solver
from toolkit.weights.tree_values import TreeValues

DECIDABLE = [statement for statement in STATEMENTS.values() if statement.formula]
DEFAULT = ["theorem-4", "corollary-5", "corollary-6", "theorem-7", "theorem-17", "converse"]
OF_THE_INSTANCE = ["integral-b", "column-degree", "boundary", "matching", "independent-set", "one-cycle"]


def real(program, statement, **options):
    (result,) = check(
        example(program) if isinstance(program, str) else program, statement, weights="real", **options
    )
    return result


def test_the_default_statements():
    results = check(example("slow-matching"), weights="real")
    assert [result.statement for result in results] == DEFAULT
    for result in results:
        assert result.verdict == "holds" and result.complete and "rests on the SMT solver z3" in result.reason
        assert ("not its rate" in result.reason) == (result.statement == "theorem-17")
    assert "at every t" in results[0].reason and results[0].to_dict()["numbers"]["weights"] == "real"


@pytest.mark.parametrize(
    ("program", "statement", "drop"),
    [
        ("k23", "converse", ()),
        ("fano", "converse", ()),
        ("repeated-row", "theorem-17", "column-degree"),
        ("interior-triangle", "theorem-17", "boundary"),
        ("fractional-b", "theorem-4", "integral-b"),
        (Program("covering", [[0, 1]], b="3/2"), "theorem-7", "integral-b"),
        ("fractional-b", "corollary-5", "integral-b"),
        ("fractional-b", "corollary-6", "integral-b"),
        ("tie", "theorem-4-as-printed", ()),
        ("own-term", "corollary-6-as-printed", ()),
        ("own-term", "lemma-13-as-printed", ()),
        ("own-term", "definition-16-as-printed", ()),
    ],
)
def test_a_counterexample_is_small_and_can_be_certified(program, statement, drop, tmp_path):
    result = real(program, statement, drop=drop)
    w = result.witness["w"]
    assert result.verdict == "refuted" and result.case.program.w == w and all(abs(k) <= 5 for k in w)
    assert check(result.case.program, statement, drop=drop)[0].verdict == "refuted"
    assert write_certificate(result, tmp_path / "c.json") == [] and examine(str(tmp_path / "c.json"))[0] == 0


def solver_refutes(statement, program, t):
    """Whether the statement's formulas have a solution at the program's own weights."""
    formula = statement.formula
    for fails, integral in (
        (formula.outright, formula.integral),
        (formula.up_to and (lambda e: formula.up_to(t, e)), False),
    ):
        if fails:
            encoding = Encoding(program, integral=integral)
            terms = [compare(w, "=", constant(q)) for w, q in zip(encoding.w, program.w, strict=True)]
            for term in (
                *terms,
                *(h.formula(encoding) for h in statement.assumed(OF_THE_INSTANCE)),
                fails(encoding),
            ):
                encoding.script.require(term)
            if Solver(encoding.script.text(), Allowance()).satisfiable():
                return True
    return False


GENERAL = ["theorem-4", "corollary-5", "corollary-6", "necessary-condition", "converse", "matching"]


@pytest.mark.parametrize(
    "id", [*GENERAL, "theorem-4-as-printed", "corollary-6-as-printed", "lemma-13-as-printed"]
)
def test_the_formula_means_what_the_conclusion_means(id):
    statement, seen = STATEMENTS[id], set()
    nothing_to_choose = Program("packing", [[0]], w=[1, 0], X=[0, 1])
    stuck = Program("packing", [[0]], b=0)
    for program in (
        *map(example, ["k23", "tie", "fractional-b"]),
        nothing_to_choose,
        stuck,
        *map(seeded, range(20)),
    ):
        case = Case(program, budget=20_000)
        refuted = conclude(statement, case, OF_THE_INSTANCE).verdict == "refuted"
        assert solver_refutes(statement, program, case.trace.last + 1) == refuted, program
        seen.add(refuted)
    assert seen == {True, False}


@pytest.mark.parametrize("seed", range(8))
def test_what_holds_for_all_weights_holds_for_some(seed):
    program, rng = seeded(seed, integral_b=seed > 2), random.Random(seed)
    cases = [Case(program.with_weights(rng.choices(range(-1, 5), k=program.n)), 20_000) for _ in range(4)]
    for statement in DECIDABLE:
        result = real(
            program, statement, drop=[h.name for h in statement.hypotheses if h.name == "integral-b"]
        )
        if statement.expected and program.integral_b:
            assert result.verdict in ("holds", "not-applicable") and result.complete, result
        if result.verdict in ("holds", "not-applicable") and not statement.formula.only:
            assert all(conclude(statement, case, ["integral-b"]).verdict != "refuted" for case in cases)


def test_matching_holds_on_every_connected_graph_of_up_to_5_vertices():
    graphs = [g for g in nx.graph_atlas_g() if 2 <= len(g) <= 5 and nx.is_connected(g)]
    programs = [graph_program("matching", len(g), list(g.edges)) for g in graphs]
    assert [real(program, "matching").verdict for program in programs] == ["holds"] * 30


def test_a_false_statement_holds_only_up_to_a_t_that_was_asked_for(monkeypatch):
    program = Program("packing", [[0]], b="3/2", X=1)
    assert real(program, "theorem-4", drop="integral-b").verdict == "holds"
    early = real("fractional-b", "theorem-4", drop="integral-b", t=1)
    assert early.verdict == "holds" and early.complete and "at t <= 1" in early.reason
    assert real("fractional-b", "theorem-4", drop="integral-b", t=10**9).verdict == "refuted"
    monkeypatch.setattr(real_weights, "DEFAULT_T", 1)
    unasked = real("fractional-b", "theorem-4", drop="integral-b")
    assert unasked.verdict == "incomplete" and not unasked.complete


def test_not_applicable():
    assert real("k23", "theorem-17").hypothesis == "column-degree"
    assert real("fractional-b", "converse").hypothesis == "integral-b"
    point = real(Program("packing", [[0]], b=0), "corollary-5")
    assert (point.verdict, point.hypothesis) == ("not-applicable", "fractional-optimum")


def test_hypotheses_that_are_said_to_ignore_the_weights_do():
    hypotheses = {h for s in DECIDABLE for h in s.hypotheses if h.formula is without_weights}
    for program in map(example, ["k23", "triangle", "fractional-b"]):
        cases = [Case(program.with_weights(w)) for w in (1, -1, range(program.n))]
        assert all(len({h.missed_by(case) for case in cases}) == 1 for h in hypotheses)


def test_out_of_budget_is_incomplete_and_the_formula_is_still_written(tmp_path):
    result = real("slow-matching", "converse", budget=5, smt=tmp_path / "f.smt2")
    assert (result.verdict, result.complete, result.limit) == ("incomplete", False, "budget")
    assert answers_of_cvc5((tmp_path / "f.smt2").read_text()) == ["unsat"]
    assert real(Program("packing", [range(1000)], b=500), "theorem-4").verdict == "incomplete"


def answers_of_cvc5(text):
    answers = []
    for part in text.split("(reset)\n"):
        terms = cvc5.TermManager()
        solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
        solver.setOption("strict-parsing", "true")
        parser = cvc5.InputParser(solver, symbols)
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, part, "formula")
        while not (command := parser.nextCommand()).isNull():
            answers += command.invoke(solver, symbols).split()
    return answers


@pytest.mark.parametrize("name", ["k23", "edge-cover", "interior-triangle"])
def test_cvc5_agrees(name, tmp_path):
    results = check(example(name), DECIDABLE, weights="real", smt=tmp_path / "f.smt2")
    text, expected = (tmp_path / "f.smt2").read_text(), []
    for result in results:
        assert result.complete
        count = text.count(f"; {result.statement}. ")
        expected += ["sat" if result.verdict == "refuted" else "unsat"] * count
        assert bool(count) == (result.verdict != "not-applicable")
    assert answers_of_cvc5(text) == expected and {"sat", "unsat"} <= set(expected)


def test_a_solution_that_no_run_confirms_is_never_a_verdict():
    wrong = replace(STATEMENTS["theorem-4"], formula=Formula(outright=lambda encoding: TRUE))
    with pytest.raises(RuntimeError, match="a run does not"):
        real_weights.decide(wrong, Case(example("tie")))


@pytest.mark.parametrize(
    "id", ["theorem-4", "corollary-5", "corollary-6", "corollary-15", "necessary-condition"]
)
def test_the_inductions_fail_for_another_algorithm(id, monkeypatch):
    monkeypatch.setattr(messages.Messages, "_rivals", lambda *_: iter(()))
    with pytest.raises(RuntimeError, match="the solver"):
        real("triangle", id)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            {"statements": "theorem-9", "weights": "real"},
            "theorem-9 cannot be decided .* these can: theorem-4",
        ),
        ({"statements": replace(STATEMENTS["converse"], id="mine"), "weights": "real"}, "mine cannot be"),
        ({"weights": "real", "variant": Variant(damping="1/2")}, "only the paper's algorithm"),
        ({"statements": "theorem-4", "weights": "real", "drop": "parallel"}, "parallel cannot be dropped"),
        ({"weights": "real", "t": -1}, "cannot be -1"),
        ({"weights": [1, 2]}, "can only be 'real'"),
        ({"t": 3}, "only to a check for all real weights"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(InputError, match=message):
        check(example("tie"), **options)


def test_a_hypothesis_without_a_formula_is_refused():
    theorem = STATEMENTS["theorem-4"]
    unwritten = tuple(replace(hypothesis, formula=None) for hypothesis in theorem.hypotheses)
    with pytest.raises(InputError, match="cannot be decided"):
        real_weights.decide(replace(theorem, hypotheses=unwritten), Case(example("tie")))


def test_a_case_knows_whether_its_structure_converges():
    assert (
        Case(example("k4")).converges_for_all_weights and not Case(example("k23")).converges_for_all_weights
    )
    with pytest.raises(InputError):
        _ = Case(example("k23"), variant=Variant(schedule="sequential")).converges_for_all_weights


def test_up_to_t_includes_t():
    results = [real("own-term", "theorem-4-as-printed", t=t) for t in (1, 2)]
    assert [result.verdict for result in results] == ["holds", "refuted"]
    assert results[0].numbers["up_to"] == 1 and results[1].witness["t"] == 2


@pytest.mark.parametrize(
    ("method", "spoil"),
    [
        ("row", lambda table, *_: table[:-1]),
        ("row", lambda table, *_: [f"(- {table[0]} 1)", *table[1:]]),
        ("is_best", lambda term, root, value: FALSE if value == 2 else term),
    ],
)
def test_the_induction_on_the_tree_reads_every_value(monkeypatch, method, spoil):
    original = getattr(TreeValues, method)
    monkeypatch.setattr(TreeValues, method, lambda self, *place: spoil(original(self, *place), *place))
    with pytest.raises(RuntimeError, match="induction"):
        check(Program("packing", [[0, 1]], b=2, X=2), "corollary-15", weights="real")


def test_a_statement_about_fractional_optima_applies_where_there_are_some():
    assert real("triangle", "corollary-5").verdict == "holds"


def test_the_scope_of_a_search_is_no_wider_than_that_of_its_verdicts():
    printed, limit = STATEMENTS["theorem-4-as-printed"], STATEMENTS["converse"]
    scopes = [real_weights.scope(printed, 3), real_weights.scope(printed), real_weights.scope(limit, 3)]
    assert scopes == ["up to t = 3", "for every t", "for every t"]
