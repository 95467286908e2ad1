"""Searches under a given variant of min-sum, and for one."""

import pytest

from proofs_check.search import Graphs, Matrices, read_finds, search
from proofs_check.statements import Case, check
from toolkit.minsum import Variant

K23 = [b"DFw"]


@pytest.mark.parametrize(
    ("assumption", "size"), [("zero-start", (1, 1)), ("parallel", (2, 2)), ("undamped", (2, 1))]
)
def test_theorem_4_needs_each_assumption(assumption, size):
    outcome = search("theorem-4", drop=assumption, workers=1)
    assert (outcome.verdict, outcome.rechecked) == ("refuted", True)
    assert (outcome.smallest.n, outcome.smallest.m) == size
    variant = eval(repr(outcome.variant))
    assert variant == Variant.from_dict(outcome.to_dict()["variant"])
    (result,) = check(outcome.smallest, "theorem-4", drop=assumption, variant=variant)
    assert (result.verdict, result.dropped) == ("refuted", (assumption,))
    assert check(outcome.smallest, "theorem-4")[0].verdict == "holds"


def test_variants_that_were_only_tried_decide_nothing():
    outcome = search("theorem-4", Matrices(1, 1), drop="undamped", workers=1)
    with_a_row = sum(tally["examined"] for tally in outcome.tallies if tally["rows"])
    assert (outcome.verdict, outcome.undecided) == ("incomplete", with_a_row)
    assert search("theorem-4", Matrices(1, 1), drop="undamped", variant=Variant(damping="1/2")).complete


def test_a_conjecture_runs_the_variant_on_every_instance():
    space, variant = Graphs("independent-set", K23, weights="1..2"), Variant(schedule="sequential")
    failing = sum(not Case(program, variant=variant).limit.converges for program in space)
    outcome, usual = (
        search(lambda case: case.limit.converges, space, all=True, variant=given, workers=1)
        for given in (variant, None)
    )
    assert outcome.counterexamples == failing != usual.counterexamples
    assert (outcome.variant, usual.variant) == (variant, None)


def test_a_statement_is_not_read_from_the_arrays_of_the_papers_algorithm():
    space = Graphs("independent-set", K23, weights="1..2")
    assert search("converse", space, workers=1).verdict == "refuted"
    assert search("converse", space, variant=Variant(damping="1/2"), workers=1).verdict == "not-applicable"


def test_a_given_start_leaves_out_the_structures_that_it_does_not_fit():
    space = Matrices(2, 1, weights=1, b=1, X=1, kind="packing")
    outcome = search("theorem-4", space, drop="zero-start", variant=Variant(start=[[-2, 0]]), all=True)
    assert (outcome.structures, outcome.skipped, outcome.smallest.rows) == (1, 4, ((0, 1),))


def test_each_find_keeps_its_own_variant(tmp_path):
    space = Matrices(2, 1, weights="1..2", b=1, X=1)
    outcome = search("theorem-4", space, drop="zero-start", finds=tmp_path / "finds", workers=1)
    cases = list(read_finds(tmp_path / "finds"))
    assert len(cases) == outcome.counterexamples
    assert len({case.variant for case in cases}) > 1
    assert {check(case, "theorem-4", drop="zero-start")[0].verdict for case in cases} == {"refuted"}
