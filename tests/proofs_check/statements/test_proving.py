from itertools import product

import pytest

from proofs_check.statements import Case, prove
from toolkit import InputError, Program, example
from toolkit.sampling import random_program
from toolkit.trees import tree_size

STEPS = [
    "optimum",
    "realization",
    "girth",
    "lifted-root",
    "ball",
    "tree-optimum",
    "layers",
    "alternating-tree",
    "skinny-tree",
    "y-valid",
    "average-feasible",
    "layer-inequality",
    "theta-valid",
    "theta-no-worse",
    "decision",
]


def test_the_triangle_by_hand():
    (run,) = prove(example("triangle"), 0, 2).runs
    steps = {step.name: step for step in run.steps}
    assert list(steps) == STEPS and all(step.ok for step in run.steps)
    assert steps["girth"].numbers == {"girth": 6, "flips": 1, "fold": 8192}
    assert steps["layer-inequality"].numbers == {"w_even": 3, "w_odd": 2}
    assert (run.beta, run.tree_size, run.skinny_variables) == (0, 9, 5)
    assert "girth argument" not in {step.basis for step in run.steps}


def test_a_covering_is_proved_in_its_own_variables():
    result = prove(example("triangle-cover"), 0, 2)
    assert (result.statement, result.runs[0].beta, result.runs[0].sign) == ("theorem-7", 1, -1)


def test_every_beta_gets_a_run():
    assert [run.beta for run in prove(example("b-matching"), 0, 2).runs] == [0, 1]
    assert [run.beta for run in prove(example("b-matching"), 3, 3).runs] == [2, 1]
    result = prove(example("b-matching"), 3, 2)
    assert result and not result.runs and "nothing to prove" in result.reason


def test_the_explicit_and_shared_forms_agree():
    largest = 0
    programs = [example("nested-rows"), example("fano"), example("b-matching")]
    for case in map(Case, programs + [random_program(seed, X=3) for seed in range(80)]):
        for root, t, statement in product(range(case.program.n), range(5), ("theorem-4", "theorem-17")):
            if tree_size(case.program, root, t) > 400:
                continue
            options = {"statement": statement, "drop": ["iterations"] * (statement == "theorem-17")}
            explicit, shared = (prove(case, root, t, form=form, **options) for form in ("explicit", "shared"))
            assert explicit.verdict == shared.verdict
            for one, other in zip(explicit.runs, shared.runs, strict=True):
                assert (one.beta, one.tree_size, one.hybrids.tally) == (
                    other.beta,
                    other.tree_size,
                    other.hybrids.tally,
                )
                for a, b in zip(one.steps, other.steps, strict=True):
                    assert a.ok == b.ok
                    assert all(
                        a.numbers[key] == b.numbers[key] for key in a.numbers.keys() & b.numbers.keys()
                    )
                largest = max(largest, one.skinny_variables)
    assert largest > 10


@pytest.mark.parametrize(("name", "t"), list(product(["k4", "petersen"], [60, 61])))
def test_any_depth(name, t):
    result = prove(example(name), 0, t)
    (run,) = result.runs
    assert result and run.form == "shared" and run.tree_size == 6 * 2**t - 5
    bases = {step.name: step.basis for step in run.steps}
    assert (bases["realization"], bases["ball"], bases["theta-valid"]) == ("lift", "girth argument", "tree")


def test_a_skinny_tree_of_astronomical_size():
    runs = {t: prove(example("nested-rows"), 0, t).runs[0] for t in (4, 60)}
    assert (runs[4].form, runs[60].form) == ("explicit", "shared")
    assert all(run.skinny_variables == 3 * 2 ** (t - 1) - 2 for t, run in runs.items())
    assert len(runs[60].hybrids.branches) < 300


@pytest.mark.parametrize("name", ["k23", "edge-cover", "repeated-row"])
def test_the_default_root_has_something_to_prove(name):
    assert prove(example(name)).runs


def test_all_skinny_trees():
    program = Program("packing", [[0, 1, 2, 3]] * 2, b=2)
    for t in (1, 2, 3):
        result = prove(program, 0, t, skinny="all")
        assert result
        for run in result.runs:
            count = run.hybrids.alternating.skinny_count
            assert count == len({other.hybrids.skinny for other in result.runs if other.beta == run.beta})
    assert max(len(prove(program, root, 1, skinny="all").runs) for root in range(4)) == 4
    with pytest.raises(InputError, match="no skinny tree 99"):
        prove(example("triangle"), 0, 2, skinny=99)


def test_theorem_17_needs_its_iterations():
    program = example("four-cycle")
    assert prove(program, 1, statement="theorem-17").numbers["t"] == 13
    assert prove(program, 1, 4, statement="theorem-17").hypothesis == "iterations"
    early = prove(program, 1, 4, statement="theorem-17", drop="iterations")
    assert (early.verdict, early.runs[0].broken.name) == ("refuted", "closing-inequality")


def test_work_that_does_not_fit_is_incomplete():
    wide, deep = prove(example("k4"), 0, 60, form="explicit"), prove(example("k4"), 0, 10**9)
    assert (wide.verdict, wide.limit) == ("incomplete", "budget")
    assert deep.verdict == "incomplete" and "too deep for any machine" in deep.reason and deep.limit is None
    assert "1,000,000 runs would not fit" in prove(Program("packing", [], X=[10**6])).reason


@pytest.mark.parametrize(
    "options",
    [
        {"root": 7},
        {"t": -1},
        {"statement": "lemma-13"},
        {"form": "dag"},
        {"skinny": "some"},
        {"form": "shared", "skinny": 1},
        {"drop": "boundary"},
    ],
)
def test_bad_requests(options):
    with pytest.raises(InputError):
        prove(example("triangle"), **options)
