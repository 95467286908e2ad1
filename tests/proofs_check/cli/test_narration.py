"""The output of `prove` can be followed without the paper."""

import re

import pytest

from proofs_check.statements import prove
from toolkit import Program, example
from toolkit.sampling import random_program

DEFINITIONS = {
    "mu(": "a score mu(beta)",
    "x~": "a valid integral assignment x~",
    "alternating tree": "The alternating tree is all that",
    "skinny tree": "A skinny tree thins",
    "load": "A row's load is its sum",
    "girth": "The girth is the length",
    "fold": "A lift of fold M has M copies",
}


@pytest.mark.parametrize(
    "words", ["b-matching", "fano -t 3", "four-cycle --statement theorem-17", "k4 -t 30"]
)
def test_each_term_is_defined_once_where_it_first_appears(minsum, words):
    text = minsum("prove", *words.split()).stdout
    paragraphs = re.split(r"\n(?! {6})", text)
    for term, definition in DEFINITIONS.items():
        assert definition in next(paragraph for paragraph in paragraphs if term in paragraph), term
        assert text.count(definition) == 1 or term == "x~"
    assert f"The instance is {words.split()[0]}" in text and "best-scoring values is delta" in text
    assert "sheet" not in text and not re.search(r"[a-z]{2,}_[a-z]{2,}", text)


def test_a_second_run_does_not_repeat_the_first(minsum):
    text = minsum("prove", "b-matching").stdout
    assert text.count("is an LP optimum") == 1 and "Steps 1 to 5 are as above" in text
    assert text.count(" 10. y is") == 2 and text.count("[equation (7)]") == 1


def test_a_row_of_each_kind_is_worked():
    def notes(program, name, *place):
        return " ".join(
            next(step.notes for step in prove(program, *place).runs[0].steps if step.name == name)
        )

    y, theta = notes(example("triangle"), "y-valid", 0, 2), notes(example("fano"), "theta-valid", 0, 3)
    assert (
        "y moves x0 by -1 and x1 by +1, so the load stays 1, which is at most b = 1" in y
        and "just outside the ball" in y
    )
    assert "towards the bound, and the load goes from 3 to 2, which is at least b = 1. It had room" in theta
    assert "away from the bound, and the load goes from 1 to 0, which is at most b = 1" in notes(
        Program("packing", [[0]]), "y-valid", 0, 2
    )


@pytest.mark.parametrize("form", ["explicit", "shared"])
def test_the_worked_loads_are_within_their_bounds(form):
    told = 0
    for seed in range(40):
        for run in prove(random_program(seed, variables=4, X=2), t=2 + seed % 2, form=form).runs:
            text = " ".join(note for step in run.steps for note in step.notes)
            for load, relation, bound in re.findall(r"(-?\d+), which is at (most|least) b = (-?\d+)", text):
                assert int(load) <= int(bound) if relation == "most" else int(load) >= int(bound)
                told += 1
    assert told > 40


def test_prove_writes_a_report_on_a_given_optimum(minsum, tmp_path):
    outcome = minsum("prove", "tie", "--optimum", "1/2,1/2", "--report", tmp_path / "tie.html")
    assert outcome.exit_code == 0 and "x = (1/2, 1/2) is an LP optimum" in outcome.stdout
    assert "skinny tree" in (tmp_path / "tie.html").read_text(encoding="utf-8")


def test_names_are_suggested_and_listed(minsum):
    assert "did you mean 'Valjean-" in minsum("prove", "les-miserables", "--root", "Valjean-Javret").stderr
    assert "x0, x2" in minsum("info", "k23", "--names").stdout
    assert minsum("info", "tie", "--names", "--json").json["variable_names"] == ["x0", "x1"]
