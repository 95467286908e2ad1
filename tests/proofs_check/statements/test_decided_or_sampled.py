"""Only what is known to be true may hold on a sample, and then it says so."""

import random
from fractions import Fraction
from pathlib import Path

import pytest

from proofs_check.statements import STATEMENTS, Case, Finding, Run, Step, check
from proofs_check.statements.verdicts import judge
from toolkit import Program, example
from toolkit.formats import read
from toolkit.sampling import random_program

CASES = Path(__file__).parent / "cases"
DROPPABLE = sorted({h.name for s in STATEMENTS.values() for h in s.hypotheses if h.droppable})


def shuffled(program, rng):
    order, rows = rng.sample(range(program.n), program.n), rng.sample(range(program.m), program.m)
    place = {v: i for i, v in enumerate(order)}
    return Program(
        program.kind,
        [rng.sample([place[v] for v in program.rows[j]], len(program.rows[j])) for j in rows],
        b=[program.b[j] for j in rows],
        w=[program.w[v] for v in order],
        X=[program.X[v] for v in order],
    )


def test_no_budget_order_or_complement_turns_refuted_into_holds():
    rng, refuted = random.Random(0), set()
    programs = [
        example(name) for name in ("interior-triangle", "repeated-row", "fractional-b", "negative-weights")
    ]
    programs += [
        read(CASES / "lifted-margin.json"),
        Program("covering", [[0]]),
        Program("packing", [[0, 1]], w=[0, 1]),
    ]
    programs += [random_program(seed, variables=4, X=2, fractional_b=seed % 3 == 0) for seed in range(24)]
    for program in programs:
        results = check(program, STATEMENTS, drop=DROPPABLE, budget=10_000)
        false = [result.statement for result in results if result.verdict == "refuted"]
        refuted.update(false)
        twins = [
            (program, 1),
            (program, 50),
            (program, 1000),
            (shuffled(program, rng), 300),
            (program.complement(), 300),
        ]
        for twin, budget in twins if false else ():
            drop = [h.name for key in false for h in STATEMENTS[key].hypotheses if h.droppable]
            for result in check(twin, false, drop=drop, budget=budget):
                assert result.verdict in ("refuted", "incomplete"), (result, twin, budget)
    assert refuted >= {"theorem-4", "theorem-9", "theorem-17", "observation-18", "observation-19"}
    assert refuted >= {key for key in STATEMENTS if key.endswith("as-printed")}


@pytest.mark.parametrize("budget", [1, 300, 30_000])
def test_a_partial_result_is_a_proved_statement_with_all_its_hypotheses(budget):
    partial = set()
    for name in ("k4", "four-cycle", "interior-triangle", "fractional-b", "repeated-row", "fano"):
        for result in check(example(name), STATEMENTS, drop=DROPPABLE, budget=budget):
            assert result.to_dict()["complete"] == result.complete
            assert result.complete != (result.partial or result.verdict == "incomplete")
            if result:
                assert result.reason.startswith("partial: sampled" if result.partial else "decided")
            if result.partial:
                assert result.declared.expected and not result.dropped
                partial.add(result.statement)
    assert partial >= {"lemma-13", "same-on-lifts"}


GOOD, BAD = Step("good", "True.", None), Step("bad", "False.", "it is not")
ARGUED = Step("argued", "True by an argument.", None, executed=False)
BROKEN_PROOF = Finding((), "", runs=(Run(0, 2, 0, 1, "explicit", 0, (GOOD, BAD), None),))


@pytest.mark.parametrize(
    ("statement", "drop", "conclusion", "proof", "verdict", "complete"),
    [
        ("theorem-17", (), Finding([GOOD], "all"), None, "holds", True),
        ("theorem-17", (), Finding([GOOD], "some", complete=False), None, "holds", False),
        ("theorem-17", (), Finding([GOOD], "all"), Finding((), "", complete=False), "holds", True),
        ("theorem-17", (), Finding([GOOD, BAD], "some", complete=False), None, "refuted", True),
        ("theorem-17", (), Finding([GOOD], "all"), BROKEN_PROOF, "refuted", True),
        ("theorem-17", (), Finding([], "nothing"), None, "incomplete", False),
        ("theorem-17", (), Finding([ARGUED], "all"), None, "incomplete", False),
        ("theorem-17", ["column-degree"], Finding([GOOD], "some", complete=False), None, "incomplete", False),
        ("theorem-17", ["column-degree"], Finding([GOOD], "all"), BROKEN_PROOF, "holds", True),
        ("theorem-17", ["boundary"], Finding([GOOD], "some", complete=False), None, "holds", False),
        ("converse", (), Finding([GOOD], "some", complete=False), None, "incomplete", False),
        ("converse", (), Finding([GOOD], "all"), BROKEN_PROOF, "holds", True),
    ],
)
def test_the_rule_for_verdicts(statement, drop, conclusion, proof, verdict, complete):
    case = Case(example("repeated-row" if "column-degree" in drop else "four-cycle"))
    result = judge(STATEMENTS[statement], case, drop, lambda *_: (conclusion, proof))
    assert (result.verdict, result.complete) == (verdict, complete)
    assert result.proof_complete == (proof is None or proof.complete)


def test_c_falls_on_a_lift_in_any_order_of_the_rows():
    program, rng = read(CASES / "lifted-margin.json"), random.Random(1)
    for twin in [program, *(shuffled(program, rng) for _ in range(6))]:
        (result,) = check(twin, "observation-19", drop="boundary")
        assert result.verdict == "refuted"
        assert Fraction(1, 4) <= result.witness["lifted_c"] < result.witness["c"] == Fraction(1, 2)


def test_a_branching_variable_is_found_among_thousands():
    program = Program("packing", [[v] for v in range(4000)] + [[3999]] * 2)
    (result,) = check(program, "observation-18", drop="column-degree")
    assert result.verdict == "refuted" and result.witness["root"] == 3999


def test_lemma_13_as_printed_never_holds_on_a_sample():
    (cut,) = check(Program("packing", [[0, 1]], w=[0, 1]), "lemma-13-as-printed", budget=50)
    assert cut.verdict in ("refuted", "incomplete")
    cover = Program("covering", [[0]])
    assert [check(p, "lemma-13-as-printed")[0].verdict for p in (cover, cover.complement())] == [
        "refuted"
    ] * 2
    assert check(cover.with_weights([0]), "lemma-13-as-printed")[0].complete


def test_definition_16_tries_every_pattern_or_says_that_it_did_not():
    def least(result):
        return next(step.numbers for step in result.steps if step.name == "least")

    program = read(CASES / "margin-nine.json")
    (whole,), (cut,) = check(program, "definition-16"), check(program, "definition-16", budget=100_000)
    assert whole and whole.complete and least(whole)["patterns"] == 512
    assert (
        cut.partial and cut.limit == "budget" and least(cut)["patterns"] < least(cut)["all_patterns"] == 512
    )
    assert check(program, "definition-16-as-printed", budget=100_000)[0].verdict == "incomplete"


@pytest.mark.parametrize(
    ("name", "statement", "budget", "complete"),
    [
        ("own-term", "lemma-13", 10**6, True),
        ("triangle", "lemma-13", 10**6, False),
        ("triangle", "corollary-15", 10**6, True),
        ("slow-matching", "corollary-15", 2000, False),
        ("triangle", "theorem-9", 10**6, True),
        ("les-miserables", "theorem-9", 10**5, False),
        ("petersen", "proposition-10", 10**6, True),
        ("petersen", "proposition-10", 1000, False),
        ("triangle", "corollary-11", 10**6, False),
    ],
)
def test_what_is_decided(name, statement, budget, complete):
    (result,) = check(example(name), statement, budget=budget)
    assert result and result.complete == complete


def test_the_terminal_and_json_mark_a_partial_result(minsum):
    words = "check", "k4", "--statement", "corollary-11", "--statement", "claim-3"
    shown, answer = minsum(*words), minsum(*words, "--json")
    assert shown.exit_code == answer.exit_code == 0
    assert (
        "holds*  partial" in shown.stdout
        and "holds   decided" in shown.stdout
        and "* Partial" in shown.stdout
    )
    assert [result["complete"] for result in answer.json["results"]] == [False, True] and not answer.json[
        "complete"
    ]
    cut = minsum(
        "check", CASES / "margin-nine.json", "--statement", "definition-16-as-printed", "--budget", 100_000
    )
    assert cut.exit_code == 3 and "raise --budget" in cut.stdout
