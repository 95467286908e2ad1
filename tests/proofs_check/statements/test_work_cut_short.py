"""Where work is cut short, what was seen so far is never passed off as all there is."""

from dataclasses import replace

import numpy as np
import pytest

from proofs_check.statements import STATEMENTS, Case, check, real_weights
from proofs_check.statements.batches import Batch, BatchCase, Corners
from proofs_check.statements.budgets import Allowance
from proofs_check.statements.formula import Formula
from proofs_check.statements.paper import theorem_09_realization as theorem_9
from proofs_check.statements.paper.theorem_17_convergence import THEOREM_17
from proofs_check.statements.screening import Code, screen
from proofs_check.statements.solved_trees import by_depth
from proofs_check.statements.verdicts import conclude
from toolkit import OverBudget, Program, example
from toolkit.weights.script import FALSE, TRUE


def refuse(*_, **__):
    raise OverBudget("too dear", limit="budget")


def batch_of(program, weights, lps=100):
    return Batch(program, np.array(weights), Corners(program, lps), max_iterations=100)


def test_theorem_17_is_not_decided_by_a_trace_that_has_not_settled():
    case = Case(example("four-cycle"), max_iterations=9)
    assert not case.trace.covers_every_t
    result = conclude(THEOREM_17, case)
    assert result.verdict == "incomplete" and "no promised estimate is wrong up to t = 9" in result.reason


def test_lifted_runs_that_have_not_settled_agree_only_so_far():
    (result,) = check(Case(example("four-cycle"), max_iterations=6), "same-on-lifts")
    assert result.steps and all("every t up to 6" in step.claim for step in result.steps)


def test_no_tree_decides_nothing():
    with pytest.raises(OverBudget, match="not one iteration"):
        by_depth(Case(example("tie")), [], "", lambda tree: None, repeats=lambda t: None, cites="")


def test_theorem_9_says_when_it_leaves_a_fractional_b_untried(monkeypatch):
    monkeypatch.setattr(Allowance, "essential_lps", 0)
    points = theorem_9._points(Case(Program("packing", [[0], [1]], b="1/2")))
    with pytest.raises(OverBudget, match="1 of the rows"):
        list(points)


def test_a_lane_that_has_not_settled_is_run_by_itself():
    batch = batch_of(example("four-cycle"), [[9, 9, 9, 8], [1, 1, 1, 1]])
    vars(batch)["corrected"] = replace(batch, max_iterations=8).traces()
    assert (batch.corrected.settled_at > 0).tolist() == [False, True]
    case = BatchCase(batch, 0, 10**6)
    assert list(case.trace) == list(Case(case.program).trace)


def test_a_batch_without_vertices_traces_or_tests_stays_open(monkeypatch):
    program, theorem = example("triangle"), STATEMENTS["theorem-4"]
    batch = batch_of(program, [[1, 1, 1]])
    assert screen(theorem, (), batch).tolist() == [Code.HOLDS]
    untested = tuple(replace(hypothesis, batch=None) for hypothesis in theorem.hypotheses)
    for statement in (replace(theorem, batch=None), replace(theorem, hypotheses=untested)):
        assert screen(statement, (), batch).tolist() == [Code.OPEN]
    assert screen(theorem, (), batch_of(program, [[1, 1, 1]], lps=0)).tolist() == [Code.OPEN]
    monkeypatch.setattr(Batch, "traces", lambda *_: None)
    assert screen(theorem, (), batch).tolist() == [Code.OPEN]


def with_formula(id, **parts):
    return replace(STATEMENTS[id], formula=Formula(**parts))


def test_an_induction_out_of_budget_leaves_only_the_t_that_was_asked_for(monkeypatch):
    bounded = with_formula("theorem-4", induction=lambda encoding: TRUE, up_to=lambda t, encoding: FALSE)
    solve = real_weights._Question._solve

    def only_unrolled(self, text):
        return refuse() if "The induction fails" in text else solve(self, text)

    monkeypatch.setattr(real_weights._Question, "_solve", only_unrolled)
    every, asked = (real_weights.decide(bounded, Case(example("tie")), t=t) for t in (None, 3))
    assert every.verdict == "incomplete"
    assert asked.verdict == "holds" and asked.numbers["up_to"] == 3


def test_without_an_induction_the_iterations_are_unrolled():
    printed = STATEMENTS["theorem-4-as-printed"]
    unrolled = with_formula(printed.id, up_to=printed.formula.up_to)
    assert real_weights.decide(unrolled, Case(example("own-term"))).verdict == "refuted"


def test_a_solution_whose_run_does_not_fit_is_incomplete():
    statement = replace(with_formula("theorem-4", outright=lambda encoding: TRUE), conclusion=refuse)
    result = real_weights.decide(statement, Case(example("tie")))
    assert result.verdict == "incomplete" and "but there too dear" in result.reason


def test_a_refutation_of_unknown_kind_is_not_taken_for_the_solvers():
    converse = STATEMENTS["converse"]
    question = real_weights._Question(converse, Case(example("k23")), (), None)
    w = real_weights.decide(converse, Case(example("k23"))).witness["w"]
    assert question._refutes(w) and not question._refutes(w, within=-1)
    unknown = replace(converse, formula=replace(converse.formula, shown_by=refuse))
    assert not real_weights._Question(unknown, Case(example("k23")), (), None)._refutes(w)
