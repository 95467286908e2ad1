import re

import pytest

from proofs_check.report import KINDS, draw_statements, figure
from proofs_check.report.choosing import path_run, readable_run
from proofs_check.statements import PAPER, STATEMENTS, Case, Statement, check, prove
from tests.pictures import (
    case_of,
    long_names,
    misplaced,
    nodes,
    shapes,
    sketch_of,
    words,
)
from toolkit import InputError, Program, example
from toolkit.draw import FigureWarning, Page, caption, draw_proof
from toolkit.draw.canvas import lettering
from toolkit.draw.canvas.sketch import Line, Text
from toolkit.draw.canvas.style import PAGE
from toolkit.draw.parts.path import path_sketch

K23 = Case(example("k23"), budget=20_000)
INSTANCES = {"long names": Case(long_names(), budget=20_000), "large": case_of("les-miserables")}
WEIGHTLESS = ("lift", "bit-flip", "statements", "variants")
SMALL_ONLY = ("convergence", "statements", "phases", "variants")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("kind", "instance"), [(k, i) for k in KINDS for i in INSTANCES if i != "large" or k not in SMALL_ONLY]
)
def test_each_kind_fits_a_page_with_no_labels_overlapping(kind, instance):
    ax = figure(kind, INSTANCES[instance])
    assert not misplaced(ax)
    assert max(ax.figure.get_size_inches() * 72 - (PAGE + 10, 600)) <= 0


@pytest.mark.parametrize(
    "kind", ["graph", "variants", "factor-graph", "lift", "realization", "tree", "proof", "oscillation"]
)
def test_a_program_with_no_rows_is_drawn(kind):
    assert not misplaced(figure(kind, Program("packing", [], w=[1, 2])))


def test_the_default_run_has_a_skinny_tree_of_full_depth():
    run = readable_run(Case(example("b-matching")))
    assert (run.t, run.skinny_variables, run.broken) == (2, 5, None)


def test_a_given_root_and_t_are_kept():
    run = readable_run(Case(example("fano")), 4, 3)
    assert (run.root, run.t) == (4, 3)


def test_a_large_box_does_not_need_a_run_for_each_value():
    assert readable_run(Case(Program("packing", [[0, 1]], 400, [2, 1], 400))).broken is None


def test_the_default_path_has_both_leaves():
    assert path_run(Case(example("four-cycle"))).hybrids.tally.held.total() == 2


def test_a_path_below_the_bound_does_not_claim_a_gain():
    assert "not positive" in words(sketch_of(figure("convergence", example("four-cycle"), root=3, t=4)))


def test_a_path_that_is_left_out_is_noted():
    case = Case(example("four-cycle").with_weights([10**30] * 3 + [10**30 - 1]), budget=2000)
    with pytest.warns(FigureWarning, match="panel a is left out"):
        figure("convergence", case)
    with pytest.raises(InputError, match="no panel a"):
        figure("convergence", case, panel="a")
    assert figure("convergence", case, panel="b").child_axes


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in WEIGHTLESS])
def test_random_weights_fit_a_column_uncut(kind):
    ax = figure(kind, case_of("doubles"), width="column")
    assert not misplaced(ax) and not re.search(r"\d{5}|Cut to|left off", caption(ax))
    assert not any(re.search(r"\d{5}", text.get_text()) for text in ax.texts)


def test_another_skinny_tree_is_the_one_that_prove_builds():
    case = Case(example("thinning"))
    first = readable_run(case, t=2)
    runs = [run for run in prove(case, first.root, 2, skinny="all").runs if run.beta == first.beta]
    pictures = [sketch_of(figure("proof", case, t=2, skinny=k, panel="a")) for k in (0, 1)]
    assert pictures == [sketch_of(draw_proof(run.hybrids, page=Page(panel="a"))) for run in runs[:2]]
    assert pictures[0] != pictures[1]
    with pytest.raises(InputError, match=f"the last is {len(runs) - 1}"):
        figure("proof", case, t=2, skinny=len(runs))


def test_the_proof_of_the_convergence_theorem_is_its_path():
    case = Case(example("four-cycle"))
    shown = words(sketch_of(figure("proof", case, root=3, t=14, statement="theorem-17")))
    assert "skinny path at $t = 14$" in shown and words(path_sketch(path_run(case, 3, 14).hybrids)) in shown


def verdicts_in(ax):
    labels = [lettering.plain(text.label) for text in shapes(sketch_of(ax), Text)]
    return {
        name.lower().replace(" ", "-"): verdict
        for name, verdict in zip(labels[::2], labels[1::2], strict=True)
    }


@pytest.mark.parametrize("width", ["page", "column"])
def test_statements_carry_their_verdicts_and_an_arrow_for_each_use(width):
    results = check(K23, [*PAPER, "converse"])
    ax = draw_statements(results, page=Page(width, captions=False))
    shown = verdicts_in(ax)
    assert shown == {
        r.statement: "holds, partial" if r.partial else r.verdict.replace("-", " ") for r in results
    }
    assert len({(box.fill, box.pen) for box, _ in nodes(sketch_of(ax))}) == len(set(shown.values())) == 4
    assert len(shapes(sketch_of(ax), Line)) == 2 * sum(len(r.declared.rests_on) for r in results)
    assert not misplaced(ax)


def mine(name, *rests_on):
    return Statement(name, "Mine", "Mine.", STATEMENTS["converse"].conclusion, rests_on=rests_on)


def test_a_users_statement_is_drawn_with_what_it_rests_on():
    ax = figure("statements", K23, statements=[mine("my_$x", "lemma-13", "folklore")], captions=False)
    assert verdicts_in(ax) == {"my_$x": "refuted", "lemma-13": "not checked", "folklore": "not checked"}
    with pytest.raises(InputError, match="in a circle"):
        figure("statements", K23, statements=[mine("a", "b"), mine("b", "a")])


def test_what_a_statement_rests_on_is_not_given_a_verdict():
    assert "Lemma 13 not checked" in words(
        sketch_of(figure("statements", example("tie"), statements=["corollary-15"]))
    )
    with pytest.raises(InputError, match="no results"):
        draw_statements([])


def test_the_measure_of_overlap_sees_one():
    ax = figure("factor-graph", example("single"))
    ax.texts[1].set_position(ax.texts[0].get_position())
    assert misplaced(ax)
