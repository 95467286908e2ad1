"""Figures are laid out for a width, and not scaled down to it."""

import pytest
from matplotlib.text import Text

from proofs_check.statements import Case, prove
from tests.pictures import misplaced, shapes, sketch_of, words
from toolkit import InputError, OverBudget, draw, example
from toolkit.draw import FigureWarning, Page, caption
from toolkit.draw.canvas import sketch

CASE = Case(example("four-cycle"))
HYBRIDS = prove(example("b-matching"), 0, 2).runs[0].hybrids
DRAWINGS = {
    "proof": lambda page: draw.draw_proof(HYBRIDS, page=page),
    "oscillation": lambda page: draw.draw_oscillation(CASE.trace, CASE.face, page=page),
    "convergence": lambda page: draw.draw_convergence(CASE.trace, CASE.lp, CASE.c, page=page),
}


@pytest.mark.parametrize(
    ("width", "inches"),
    [("column", 3.3), ("page", 6.5), ("7.62cm", 3), ("289.08pt", 4), ("127 mm", 5), (2.5, 2.5)],
)
def test_widths(width, inches):
    assert Page(width).points == pytest.approx(72 * inches)


@pytest.mark.parametrize("options", [{"width": "wide"}, {"width": "3"}, {"width": 0}, {"font_size": 6}])
def test_a_bad_page_is_refused(options):
    with pytest.raises(InputError):
        Page(**options)


@pytest.mark.parametrize(("font_size", "sizes"), [(7, {7}), (8, {7, 8}), (12, {10.5, 12})])
@pytest.mark.parametrize("kind", DRAWINGS)
def test_the_file_has_the_width_and_the_letters_that_were_asked_for(kind, font_size, sizes):
    ax = DRAWINGS[kind](Page("4in", font_size))
    assert not misplaced(ax) and ax.figure.get_figwidth() == pytest.approx(4)
    assert {round(text.get_fontsize(), 3) for text in ax.figure.findobj(Text) if text.get_text()} == sizes


def titles(ax):
    return {text.label[:3]: text.at.imag for text in shapes(sketch_of(ax), sketch.Text) if text.bold}


def test_panels_stack_in_a_column():
    wide, narrow = (titles(DRAWINGS["proof"](Page(width))) for width in ("page", "column"))
    assert wide["(a)"] < wide["(b)"] == wide["(c)"] and narrow["(a)"] < narrow["(b)"] < narrow["(c)"]


def test_one_panel_without_its_prose():
    ax = DRAWINGS["proof"](Page(panel="c", captions=False))
    assert r"$0{\to}1$" in words(sketch_of(ax)) and "opposite steps" not in words(sketch_of(ax))
    assert "opposite steps" in caption(ax) and "one ball" not in caption(ax)


def test_what_is_too_narrow_is_refused_with_a_width_that_works():
    with pytest.raises(OverBudget, match="needs a width of") as refusal:
        DRAWINGS["proof"](Page("1in"))
    assert "font" not in str(refusal.value)
    inches = float(str(refusal.value).split("width of ")[1].split()[0])
    assert not misplaced(DRAWINGS["proof"](Page(inches)))


def test_what_is_too_high_is_drawn_with_a_warning():
    with pytest.warns(FigureWarning, match="too high"):
        draw.draw_variants([CASE.trace] * 12, CASE.face, page=Page("slide"))


def test_the_ball_stays_in_place_from_step_to_step():
    steps = draw.draw_proof_steps(HYBRIDS)
    assert len({(ax.get_xlim(), ax.get_ylim()) for ax in steps}) == 1
    roots = [
        next(t.at for t in shapes(sketch_of(ax), sketch.Text) if t.label == "$x_{0}$") for ax in steps[:5]
    ]
    assert roots == pytest.approx([roots[0]] * 5)
