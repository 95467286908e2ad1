"""A user's Statement, as an object and in a file."""

from dataclasses import replace

import pytest

from proofs_check.search import Matrices, Random, search
from proofs_check.search.running import workers
from proofs_check.statements import STATEMENTS, Finding, Statement, Step, check
from toolkit import InputError

LEMMA = """
from proofs_check.statements import STATEMENTS, Finding, Hypothesis, Statement, Step, unless

THEOREM = STATEMENTS["theorem-4"]

def few_rows(case):
    return unless(max(case.program.graph.degrees) < 2, "a variable is in two rows")

def converges(case):
    fault = unless(case.limit.converges or not case.unique, "it swings")
    return Finding([Step("limit", "Min-sum converges.", fault)], "the limit")

LEMMA = Statement("stars", "Stars", "...", converges, (Hypothesis("one-row", "...", few_rows),))
"""
SMALL = Matrices(2, 3, weights="1..2", b=1, X=1)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "lemma.py").write_text(LEMMA)
    return tmp_path / "lemma.py"


def declared(text=LEMMA):
    exec(text, names := {"__name__": "notebook"})
    return names["LEMMA"]


def test_an_object_and_its_file_give_one_outcome(path):
    for drop, verdict in (((), "holds"), ("one-row", "refuted")):
        first, *others = (
            search(given, SMALL, drop=drop, workers=1) for given in (declared(), path, f"{path}:LEMMA")
        )
        assert (first.verdict, first.complete) == (verdict, True)
        assert others == [first, first]
    assert check(first.case(), declared(), drop="one-row")[0].reason == first.witness["reason"] == "it swings"


def test_both_reach_other_processes(path, monkeypatch):
    monkeypatch.setattr(workers, "_ALONE", -1)
    space = Random(samples=90, vertices=3, X=1)
    alone = search(path, space, drop="one-row", all=True, workers=1)
    assert [search(given, space, drop="one-row", all=True, workers=2) for given in (path, declared())] == [
        alone
    ] * 2


def test_a_users_statement_never_holds_on_a_sample_whatever_it_declares():
    sample = Finding([Step("one", "True here.", None)], "one root", complete=False)
    outcome = search(Statement("mine", "Mine", "...", lambda case: sample, expected=True), SMALL, workers=1)
    assert (outcome.verdict, outcome.undecided) == ("incomplete", outcome.examined)


def test_a_changed_copy_does_not_keep_the_array_test_of_the_original():
    theorem = STATEMENTS["theorem-4"]
    copy = replace(theorem, id="mine", conclusion=STATEMENTS["converse"].conclusion)
    assert search(copy, SMALL, workers=1).verdict == "refuted"
    with pytest.raises(InputError, match="is taken"):
        search(replace(copy, id=theorem.id))


def test_an_error_in_a_statement_is_counted_with_its_line(path):
    path.write_text(LEMMA.replace("case.limit", "case.limt"))
    outcome = search(path, SMALL, workers=1)
    assert (outcome.verdict, outcome.applicable) == ("incomplete", 0)
    assert outcome.first_error.reason.startswith("line 10: AttributeError")


def test_a_file_with_two_statements_must_name_one(path):
    path.write_text(LEMMA + 'OTHER = Statement("other", "Other", "...", converges)\n')
    with pytest.raises(InputError, match=r"declares LEMMA, OTHER; name one, as in .*lemma.py:LEMMA"):
        search(path)
    assert search(f"{path}:OTHER", SMALL, workers=1).claim == "other"


@pytest.mark.parametrize("change", [("< 2", "< 3"), ("or not", "and")])
def test_a_state_notices_a_changed_hypothesis_or_conclusion(change, tmp_path):
    for _ in range(2):
        assert search(declared(), SMALL, state=tmp_path / "state", workers=1).verdict == "holds"
    with pytest.raises(InputError, match="another search"):
        search(declared(LEMMA.replace(*change)), SMALL, state=tmp_path / "state", workers=1)
