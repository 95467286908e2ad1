"""What a certificate leaves out, and that it says why."""

import json
import random
from dataclasses import replace

import pytest

from proofs_check.certificates import certify, verify_certificate, write_certificate
from proofs_check.statements import STATEMENTS, Case, check, prove
from tests.proofs_check.statements.test_deep_trees import assignment_problem, slow_cycle
from toolkit import InputError, example
from toolkit.minsum import Variant


@pytest.fixture
def written(tmp_path):
    def write(results):
        left_out = write_certificate(results, path := tmp_path / "certificate.json")
        status, lines = verify_certificate(path)
        reasons = json.loads(path.read_text())["why_not_certified"]
        assert status == 0 and list(reasons) == left_out
        return lines[2:-1], reasons

    return write


K23, SWEEPS = example("k23"), Variant(schedule="sequential")
LEFT_OUT = [
    ("sweeps", lambda: check(K23, "theorem-4", variant=SWEEPS, drop="parallel")),
    ("does not run min-sum with", lambda: check(K23, "converse", variant=Variant(as_printed=True))),
    ("toolkit's own", lambda: check(K23, replace(STATEMENTS["converse"], id="mine"))),
    ("no rule", lambda: check(K23, "lemma-13")),
    ("no short evidence that it holds", lambda: check(example("four-cycle"), "observation-19")),
    ("some of its points", lambda: check(K23, "theorem-9")),
    ("not decided", lambda: check(Case(example("four-cycle"), max_iterations=2), "theorem-4")),
    ("SMT solver", lambda: check(example("k4"), "converse", weights="real")),
    ("iterations of min-sum", lambda: check(slow_cycle(10**30), "theorem-17")),
    ("iterations of min-sum", lambda: check(slow_cycle(10**30), "theorem-4", budget=10_000)),
]


@pytest.mark.parametrize(("words", "results"), LEFT_OUT)
def test_a_verdict_without_a_claim(written, words, results):
    lines, reasons = written(results())
    assert lines == ["It gives no verdict on any statement."] and words in next(iter(reasons.values()))


def test_a_slow_instance_is_certified_where_that_takes_no_long_wait(written):
    lines, _ = written([prove(slow_cycle(10**30), 0, 2), *check(slow_cycle(10**30), "definition-16")])
    assert "theorem-4 holds at variable 0, t = 2" in lines[0] and "definition-16 holds" in lines[1]


def test_a_counterexample_among_all_real_weights(written):
    results = check(K23.with_weights(0), ["theorem-4", "converse", "theorem-4-as-printed"], weights="real")
    lines, reasons = written(results)
    assert lines[0] == "verified: converse refuted on this instance" and "SMT solver" in reasons["theorem-4"]
    assert "other weights" in reasons["theorem-4-as-printed"]


def test_a_proof_from_an_optimum_that_is_not_extreme_leaves_a_beta_unproved(written):
    result = prove(example("tie"), 0, 2, optimum=[0, 1])
    assert written(result)[0] == ["verified: theorem-4 holds at variable 0, t = 2"]


def test_runs_in_a_deep_tree_with_doubles(written):
    case = Case(assignment_problem(5, random.Random(2).random), budget=20_000)
    (result,) = check(case, "theorem-17")
    lines, _ = written([result, prove(case, 3, 10**6, statement="theorem-17")])
    assert not result.proof_complete and lines[0].endswith(f"runs of the proof: {len(result.runs)}")
    assert lines[1].endswith("t = 1000000; distinct runs of the proof: 1, which leaves no beta unproved")


def test_only_results_are_certified():
    for wrong in ([], K23, [K23], None):
        with pytest.raises(InputError, match="results of check or prove"):
            certify(wrong)
