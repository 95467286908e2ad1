"""A number in a figure is exact, or is marked as rounded."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_check.report.choosing import path_run
from proofs_check.statements import Case
from tests.pictures import sketch_of, words
from toolkit import Program, example
from toolkit.draw import Page, draw_tree
from toolkit.draw.canvas.numerals import ABOUT, FRACTIONS, Numerals, of_weights
from toolkit.draw.parts import captions
from toolkit.draw.parts.conditions import formula
from toolkit.trees import TreeDP, path_prefix_tree
from toolkit.trees.explicit_hybrids import loss


@pytest.mark.parametrize(
    ("weight", "value", "written"),
    [
        ("0.26", "0.26", "0.26"),
        ("0.5", "-7/2", "{-}3.5"),
        (1, "3/2", "3/2"),
        ("1/3", "1/2", "1/2"),
        ("0.1", "1/3", "≈0.333"),
        ("0.1", "0.30589983033553536", "≈0.306"),
        ("0.1", "-0.99999999", "≈{-}1.00"),
        ("0.1", "12345.678", "≈12346"),
        ("0.1", "1.5e-9", r"1.5{\cdot}10^{-9}"),
        (1, 12345678, "12345678"),
        (1, 10**30, "10^{30}"),
        (1, Fraction(8 * 10**30 + 1, 2), r"≈4{\cdot}10^{30}"),
        pytest.param(1, Fraction(10**5000 + 7, 3), r"≈3.33{\cdot}10^{4999}", id="huge"),
    ],
)
def test_how_a_number_is_written(weight, value, written):
    assert of_weights(Program("packing", [[0]], w=[weight])).digits(Fraction(value)) == written


@given(st.fractions(), st.integers(-40, 40), st.booleans())
def test_a_number_is_short_and_marked_exactly_if_it_is_rounded(value, power, decimal):
    value *= Fraction(10) ** power
    text = Numerals(decimal).digits(value)
    plain = (
        text.lstrip(ABOUT).replace(r"{\cdot}10^", "e").replace("10^", "1e").replace("{", "").replace("}", "")
    )
    assert (Fraction(plain) != value) == text.startswith(ABOUT)
    assert abs(Fraction(plain) - value) <= abs(value) / 200 and len(plain) <= 13


def test_a_rounded_number_is_never_said_to_be_equal():
    long = Fraction(10**12 + 1, 10**13)
    assert (FRACTIONS.equals(long), FRACTIONS.equals(2)) == (r" \approx 0.100", " = 2")
    assert FRACTIONS.signed(long) == "$≈{+}0.100$"
    assert formula(f"a/{4 * 10**12} - b = -{long}") == r"$a/(4{\cdot}10^{12}) - b \approx -0.100$"


def test_numbers_that_are_compared_get_the_digits_that_part_them():
    pair = Fraction("0.123412345"), Fraction("0.123498765")
    assert list(map(Numerals(True).apart(*pair).digits, pair)) == ["≈0.1234", "≈0.1235"]


def test_an_inequality_between_numbers_that_look_alike_gives_their_difference():
    program = example("four-cycle").with_weights(["3.000000001", 3, 3, "2.00000007"])
    built = path_run(Case(program), t=4).hybrids
    distance = built.tally.variables - built.tally.held.total()
    c = (loss(program, built.change) + Fraction(1, 10**20)) / distance
    assert rf"is below $c \cdot {distance}$ by $10^{{-20}}$" in captions.y_loses(built, c)


def test_long_numbers_cost_a_tree_no_vertex():
    rows = [[0, 1, 2], [3, 4, 5], [0, 3], [1, 4], [2, 5]]
    program = Program("packing", rows, [3, 3, 2, 2, 2], [k**-0.5 for k in range(2, 8)], 2)
    shown = words(sketch_of(draw_tree(TreeDP(path_prefix_tree(program, 0, 2)), page=Page("column"))))
    assert ABOUT in shown and "Cut to" not in shown
