"""The colour and the hatching at a point are compared with a run of min-sum and of the LP there."""

from fractions import Fraction
from itertools import product

import pytest
from matplotlib.colors import to_hex

from proofs_check.statements import Case
from tests.pictures import misplaced
from toolkit import InputError, example
from toolkit.draw import Page, caption, draw_phases
from toolkit.draw.canvas import style
from toolkit.weights import region


def look_at(ax, *point):
    place = ax.transData.transform([float(value) for value in point])
    under = [patch for patch in ax.patches if patch.contains_point(place, radius=0)]
    fills = {to_hex(patch.get_facecolor()) for patch in under if patch.get_facecolor()[3]}
    return fills, {patch.get_hatch() for patch in under} - {None}


def brackets(ax):
    corners = (line.get_xydata() for line in ax.lines if len(line.get_xydata()) == 4)
    return {(at[1, 0], round(at[:, 1].mean())): "[" if at[0, 0] > at[1, 0] else "]" for at in corners}


def truth(program):
    case = Case(program)
    integral = case.unique and not case.fractional
    fill = style.GREEN_TINT if case.limit.converges else style.ORANGE_MID if integral else style.STONE
    return {fill}, set() if integral else {"////" if case.unique else "xxxx"}


@pytest.mark.parametrize(("name", "weights"), [("k23", "a,b,1,1,1"), ("b-matching", "a,3,3,b")])
def test_a_map_agrees_with_runs(name, weights):
    found = region(example(name), weights)
    ax, seen = draw_phases(found), set()
    for i, j in product(range(1, 7), repeat=2):
        point = Fraction(ax.get_xlim()[1]) * i * 15 / 101, Fraction(ax.get_ylim()[1]) * j * 16 / 103
        look = look_at(ax, *point)
        assert look == truth(found.at(*point))
        seen.add(str(look))
    assert len(seen) > 1 and not misplaced(ax)


def test_the_map_of_k23_is_drawn_in_around_the_gap():
    ax = draw_phases(region(example("k23"), "a,b,1,1,1"))
    assert ax.get_xlim() == ax.get_ylim() == (0, 4)
    ridges = [sorted(map(tuple, line.get_xydata())) for line in ax.lines if line.get_color() == style.INK]
    assert ridges == [[(0, 3), (3, 0)]]


def test_the_bars_of_k23_show_the_gap_with_its_ends():
    found = region(example("k23"), "a,a,1,1,1")
    ax = draw_phases(found)
    for a in (Fraction(k, 7) for k in range(1, 21) if k % 7):
        assert look_at(ax, a, 0)[0] == truth(found.at(a))[0] and look_at(ax, a, 1)[0] == {style.BLUE_TINT}
    dots = {tuple(line.get_xydata()[0]): line.get_color() for line in ax.lines if line.get_marker() == "o"}
    assert dots == {(1.5, 0): style.MUTED, (1.5, 1): style.INK}
    assert brackets(ax) == {(1, 0): "[", (2, 0): "]"}
    assert r"exactly for $1 \leq a \leq 2$" in caption(ax)


@pytest.mark.parametrize(("last", "crowded"), [(60, True), (12, False)])
def test_each_boundary_has_a_tick_and_its_number_somewhere(last, crowded):
    ax = draw_phases(region(example("k23"), "a,a,1,1,1", f"a=0..{last}"), page=Page("column"))
    assert {1, 1.5, 2} <= set(ax.get_xticks()) and not misplaced(ax)
    written = [text.get_text() for text in (*ax.get_xticklabels(), *ax.texts)]
    rest = caption(ax).partition("no label are at ")[2].split(". ")[0].split(", ")
    assert {"1", "3/2", "2"} <= {*written, *rest} and (rest != [""]) == crowded


def test_a_rounded_boundary_is_not_called_exact():
    said = caption(draw_phases(region(example("tie"), "a,0.123456789")))
    assert r"fails for $a \approx 0.123$" in said


def test_a_map_with_no_area_is_refused():
    with pytest.raises(InputError, match="not points"):
        draw_phases(region(example("tie"), "a,b", "a=1..1"))
