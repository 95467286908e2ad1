"""Every kind is set by LaTeX in a two-column article and in beamer, as an author would."""

from itertools import product

import pytest

from proofs_check.report import KINDS, figure, proof_steps
from proofs_check.statements import Case
from tests.pictures import awkward, case_of, compiled, long_names, misplaced, needs_latex, typeset
from toolkit import example
from toolkit.draw import caption, save

pytestmark = [needs_latex, pytest.mark.filterwarnings("ignore:a slide holds only panel a")]

CASES = {
    "long names and X = 2": Case(long_names(), budget=20_000),
    "covering": Case(example("edge-cover"), budget=20_000),
    "markup for names": Case(awkward(), budget=20_000),
}
FIGURES = {
    **{kind: (kind, {}) for kind in KINDS},
    "plain-lift": ("lift", {"as_graph": True}),
    "path": ("proof", {"statement": "theorem-17"}),
}
WIDTHS = {"article": "column", "beamer": "slide", "wide": "page"}


@pytest.mark.parametrize("form", ["article", "beamer"])
def test_every_kind_fits(form, tmp_path):
    for instance, (name, (kind, options)) in product(["long names and X = 2", "covering"], FIGURES.items()):
        ax = figure(kind, CASES[instance], width=WIDTHS[form], **options)
        save(ax, tmp_path / f"{instance.split()[0]}-{name}.tikz")
    assert typeset(tmp_path, form) == (2 * len(FIGURES), [])


@pytest.mark.parametrize(
    ("form", "figures"),
    [
        (
            "article",
            [
                ("graph", "les-miserables", {}),
                ("realization", "fano", {}),
                ("realization", "b-matching", {"as_graph": True}),
                ("proof", "k4", {"font_size": 10}),
                ("proof", "doubles", {"panel": "c"}),
                ("phases", "triangle", {"weights": "a,my_b,1", "font_size": 9}),
            ],
        ),
        (
            "wide",
            [("graph", "les-miserables", {}), ("proof", "k4", {}), ("oscillation", "les-miserables", {})],
        ),
    ],
)
def test_large_figures_and_large_letters_fit(form, figures, tmp_path):
    for k, (kind, name, options) in enumerate(figures):
        ax = figure(kind, case_of(name), width=WIDTHS[form], **options)
        save(ax, tmp_path / f"{k}.tikz")
        assert not misplaced(ax)
    assert typeset(tmp_path, form) == (len(figures), [])


def test_the_steps_of_a_proof_are_overlays_of_one_frame(tmp_path):
    save(proof_steps(example("b-matching"), font_size=10), tmp_path / "exchange.tikz")
    save(path := proof_steps(CASES["covering"], statement="theorem-17"), tmp_path / "path.tikz")
    assert typeset(tmp_path, "beamer") == (7 + 3, [])
    save(path, tmp_path / "alone.tex")
    assert "(3 pages" in compiled(tmp_path / "alone.tex")


def test_figures_and_captions_compile_whatever_the_names(tmp_path):
    kinds, captions = ("graph", "factor-graph", "proof", "oscillation"), []
    for kind in kinds:
        save(ax := figure(kind, CASES["markup for names"], width="column"), tmp_path / f"{kind}.tikz")
        captions.append(caption(ax))
    assert typeset(tmp_path, "article") == (len(kinds), [])
    body = "".join(rf"\begin{{figure}}{words}\end{{figure}}" for words in captions)
    (tmp_path / "f.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}")
    compiled(tmp_path / "f.tex")
    assert (tmp_path / "f.aux").read_text().count("contentsline") == len(kinds)


def test_each_fault_is_seen(tmp_path):
    ax = figure("factor-graph", example("single"), width="column")
    ax.texts[1].set_position(ax.texts[0].get_position())
    ax.text(0, 40, "tiny", fontsize=6)
    save(ax, tmp_path / "spoilt.tikz")
    save(figure("oscillation", example("single"), width="9cm"), tmp_path / "wide.tikz")
    faults = {fault[:2] for fault in typeset(tmp_path, "article")[1]}
    assert faults == {("overlap", "spoilt"), ("small", "spoilt"), ("overfull", "wide")}
