"""The colour and the hatching at a point are compared with a run of min-sum and of the LP there."""

from fractions import Fraction
from itertools import product

import pytest
from matplotlib.colors import to_hex

from proofs_check.statements import Case
from tests.pictures import misplaced
from toolkit import InputError, example
from toolkit.draw import caption, draw_phases
from toolkit.draw.canvas import style
from toolkit.weights import region


def look_at(ax, *point):
    place = ax.transData.transform([float(value) for value in point])
    under = [patch for patch in ax.patches if patch.contains_point(place, radius=0)]
    fills = {to_hex(patch.get_facecolor()) for patch in under if patch.get_facecolor()[3]}
    return fills, {patch.get_hatch() for patch in under} - {None}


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
    dots = {
        tuple(line.get_xydata()[0]): line.get_markerfacecolor()
        for line in ax.lines
        if line.get_marker() == "o"
    }
    assert dots == {
        (1, 0): style.ORANGE_MID,
        (1.5, 0): style.STONE,
        (2, 0): style.ORANGE_MID,
        (1.5, 1): style.INK,
    }
    assert r"exactly for $1 \leq a \leq 2$" in caption(ax)


def test_a_map_with_no_area_is_refused():
    with pytest.raises(InputError, match="not points"):
        draw_phases(region(example("tie"), "a,b", "a=1..1"))
