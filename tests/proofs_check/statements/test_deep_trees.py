"""Theorem 17's proof where t is in the hundreds or far beyond."""

import random

import pytest

from proofs_check.statements import check, prove
from proofs_check.statements.forward import objects
from toolkit import Program


def assignment_problem(n, draw):
    rows = [range(i * n, i * n + n) for i in range(n)] + [range(j, n * n, n) for j in range(n)]
    return Program("packing", rows, w=[draw() for _ in range(n * n)])


def slow_cycle(W):
    return Program("packing", [[0, 1], [1, 2], [2, 3], [3, 0]], w=[W, W, W, W - 1])


def test_the_first_run_in_a_deep_tree_may_take_more_than_the_budget():
    program = assignment_problem(10, random.Random(2).random)
    (result,) = check(program, "theorem-17", budget=50_000)
    assert result.verdict == "holds" and result.complete and not result.proof_complete
    assert len(result.runs) > 1 and result.runs[0].t == result.case.promised > 200
    assert not any(run.broken for run in result.runs)


def test_leaving_out_the_constant_changes_no_difference(monkeypatch):
    program = assignment_problem(6, random.Random(1).random)

    def closing():
        (run,) = prove(program, 0, 300, statement="theorem-17", drop="iterations").runs
        return next(step.numbers for step in run.steps if step.name == "closing-inequality")

    relative = closing()
    monkeypatch.setattr(objects, "is_deep", lambda *_: False)
    absolute = closing()
    assert relative["mu_after"] == 0 < absolute["mu_after"] and relative["gain"] == absolute["gain"]
    assert -relative["mu_before"] == absolute["mu_after"] - absolute["mu_before"]


@pytest.mark.parametrize(
    ("W", "words", "limit"),
    [(10**5, "the tree's DP needs about", "budget"), (10**30, "too deep for any machine", None)],
)
def test_a_run_that_cannot_fit_is_refused_in_words(W, words, limit):
    (result,) = check(slow_cycle(W), "theorem-17")
    assert (result.verdict, result.complete, result.proof_complete) == ("holds", True, False)
    assert words in result.reason and result.limit == limit and not result.runs
    proved = prove(slow_cycle(W), statement="theorem-17", budget=100_000)
    assert proved.verdict == "incomplete" and words in proved.reason


def test_a_proof_is_complete_exactly_if_every_planned_run_was_made():
    program = Program("packing", [[0, 1]], b=2, w=[2, 1], X=2)
    results = [check(program, "theorem-17", budget=budget)[0] for budget in range(1000, 6000, 100)]
    assert {(len(result.runs) == 8, result.proof_complete) for result in results} == {
        (True, True),
        (False, False),
    }
