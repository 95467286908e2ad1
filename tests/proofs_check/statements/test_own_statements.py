"""A user's own statement, optimum and lift."""

from dataclasses import replace
from fractions import Fraction

import pytest

from proofs_check.statements import STATEMENTS, Finding, Hypothesis, Statement, Step, check, prove, unless
from toolkit import InputError, example
from toolkit.lifts import CyclicLift, bit_flip, random_lift, realize, small_lift
from toolkit.lp import solve_lp

FILE = """
from proofs_check.statements import Finding, Hypothesis, Statement, Step, unless

def conclusion(case):
    print("a line for debugging")
    return Finding([Step("converges", "It does.", unless(case.limit.converges, "it does not"))], "the limit")

unique = Hypothesis("unique", "the LP has one optimum", lambda case: unless(case.unique, "it has several"))
LEMMA = Statement("my-lemma", "My lemma", "Min-sum converges.", conclusion, (unique,))
"""


def lemma(conclusion, **fields):
    return Statement("mine", "Mine", "It is so.", conclusion, **fields)


def says(fault, **options):
    return lambda case: Finding([Step("only", "It is so.", fault)], "some", **options)


@pytest.fixture
def file(tmp_path):
    (tmp_path / "lemma.py").write_text(FILE)
    return tmp_path / "lemma.py"


def test_an_object_is_judged_beside_the_papers():
    mine = lemma(
        says(None), hypotheses=(Hypothesis("small", "n < 4", lambda case: unless(case.program.n < 4, "no")),)
    )
    assert [(r.statement, r.verdict) for r in check(example("triangle"), [mine, "claim-3"])] == [
        ("mine", "holds"),
        ("claim-3", "holds"),
    ]
    assert check(example("k4"), mine)[0].hypothesis == "small"
    assert check(example("k4"), mine, drop="small")[0].dropped == ("small",)
    assert check(example("k4"), lemma(says("it is not")))[0].witness == {
        "step": "only",
        "reason": "it is not",
    }


def test_a_users_statement_is_never_taken_to_be_true():
    sampled = lemma(says(None, complete=False), expected=True)
    copied = replace(STATEMENTS["corollary-11"], id="copied")
    assert [r.verdict for r in check(example("k4"), [sampled, copied])] == ["incomplete"] * 2


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        (lemma(says(True)), "use unless"),
        (lemma(says(False)), "use unless"),
        (lemma(says("")), "use unless"),
        (lemma(lambda case: unless((x > 5 for x in case.x_max), "no")), "not generator and str"),
        (lemma(lambda case: unless("no", case.unique)), "not str and bool"),
        (lemma(lambda case: True), "must return a Finding"),
        (lemma(says(None), hypotheses=(Hypothesis("h", "h", lambda case: False),)), "use unless"),
        (lemma(says(None), hypotheses=("integral-b",)), "tuple of Hypothesis"),
        (replace(lemma(says(None)), id="theorem-4"), "is taken"),
        ([lemma(says(None)), lemma(says("no"))], "two different statements"),
        (lambda case: True, "not function"),
        ("theorem4", "did you mean 'theorem-4'"),
    ],
)
def test_mistakes_in_a_declaration_are_named(statement, message):
    with pytest.raises(InputError, match=message):
        check(example("tie"), statement)


def test_a_file_on_the_command_line(minsum, file, tmp_path):
    outcomes = [minsum("check", name, "--statement", file, "--json") for name in ("four-cycle", "k23", "tie")]
    assert [(o.exit_code, o.json["results"][0]["verdict"]) for o in outcomes] == [
        (0, "holds"),
        (1, "refuted"),
        (0, "not-applicable"),
    ]
    assert minsum("check", "tie", "--statement", f"{file}:LEMMA", "--drop", "unique").exit_code == 1
    written = minsum(
        "check",
        "k23",
        "--statement",
        file,
        "--certificate",
        tmp_path / "c.json",
        "--report",
        tmp_path / "r.html",
    )
    assert "does not certify my-lemma" in written.stderr and "My lemma" in (tmp_path / "r.html").read_text(
        "utf-8"
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("case.limit", "case.limt", "lemma.py, line 6: AttributeError"),
        ("def conclusion(case):", "def conclusion(case)", "lemma.py, line 4: SyntaxError"),
        ("unique = ", "uniqe = ", "lemma.py, line 9: NameError"),
        ("LEMMA = ", "", "declares no Statement"),
    ],
)
def test_an_error_in_a_file_is_one_line(minsum, file, old, new, message):
    file.write_text(FILE.replace(old, new))
    outcome = minsum("check", "k23", "--statement", file)
    assert outcome.exit_code == 2 and message in outcome.stderr and "Traceback" not in outcome.stderr


def test_a_proof_on_a_users_optimum():
    result = prove(example("tie"), 0, 2, optimum=["1/3", "2/3"])
    steps = {step.name: step for step in result.runs[0].steps}
    assert result and steps["optimum"].witness["x"] == (Fraction(1, 3), Fraction(2, 3))
    assert steps["realization"].numbers["fold"] == 3
    assert not result.proof_complete and "only the value 1/3" in result.reason
    assert prove(example("triangle"), 0, 2, optimum=solve_lp(example("triangle"))).proof_complete


def test_a_proof_in_a_users_lift():
    program = example("triangle")
    realization = realize(program, ["1/2"] * 3)
    usual = [step.name for step in prove(program, 0, 3).runs[0].steps]
    for lift, flips in ((small_lift(realization.lift, 14), 0), (random_lift(realization.lift, 1), 1)):
        (run,) = prove(program, 0, 3, optimum=realization, lift=lift).runs
        assert [step.name for step in run.steps if step.ok] == usual
        assert run.steps[2].numbers["flips"] == flips and (run.hybrids.ball.lift is lift) == (flips == 0)
    assert prove(program, 0, 2, lift=bit_flip(realization.lift))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"optimum": [1, 0, 0]}, "no LP optimum"),
        ({"optimum": [1, 1, 0]}, "feasible"),
        ({"optimum": ["1/2"]}, "3 variables"),
        ({"optimum": solve_lp(example("k4"))}, "another program"),
        ({"lift": small_lift(example("triangle").graph, 14)}, "lift"),
        ({"lift": bit_flip(example("k4").graph)}, "lift"),
    ],
)
def test_a_wrong_optimum_or_lift_is_bad_input_and_no_refutation(options, message):
    with pytest.raises(InputError, match=message):
        prove(example("triangle"), 0, 2, **options)


def test_a_foreign_lift_or_a_broken_realization_is_refused_in_the_shared_form_too():
    program = example("triangle")
    realization = realize(program, ["1/2"] * 3)
    with pytest.raises(InputError, match="lift"):
        prove(program, 0, 2, form="shared", lift=small_lift(program.graph, 14))
    unshifted = replace(realization, lift=CyclicLift(program.graph, 2, [0] * program.graph.edges))
    with pytest.raises(InputError, match="not valid"):
        prove(program, 0, 2, optimum=unshifted)


def test_a_given_optimum_is_kept_when_a_lift_is_given_too():
    realization = realize(example("tie"), ["1/3", "2/3"])
    result = prove(example("tie"), 0, 2, optimum=realization, lift=realization.lift)
    assert result.runs[0].hybrids.realization is realization
