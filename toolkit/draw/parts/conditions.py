"""A region's weights and its condition, in words and mathematics."""

from __future__ import annotations

import math
import re
from fractions import Fraction
from typing import TYPE_CHECKING

from toolkit.draw.canvas.numerals import ABOUT, FRACTIONS, Numerals
from toolkit.support.rationals import any_digits

if TYPE_CHECKING:
    from toolkit.weights import Region

#: The most digits that are spent on telling two boundaries apart.
AXIS_DIGITS = 9
_MAX_WEIGHTS, _MAX_FORMULA = 12, 130
_NUMBER = r"(?<![\w/])\d+(?:/\d+)?|(?<=/)\d+"
_NAME = r"[^\W\d]\w*"


def of_region(region: Region) -> Numerals:
    """For the parameters of a region: decimal if the fixed parts of its weights are."""
    return Numerals.over(math.lcm(*(int(weight.as_coeff_Add()[0].q) for weight in region.weights)))


@any_digits()
def describe(region: Region, numerals: Numerals) -> str:
    """The weights, and where min-sum fails if that can be said briefly."""
    weights = [formula(str(weight), of_region(region)) for weight in region.weights[:_MAX_WEIGHTS]]
    note = f"The weights are {', '.join(weights)}"
    note += r", $\ldots$" if len(region.weights) > _MAX_WEIGHTS else "."
    if not (region.fails and region.converges):
        return f"{note} Min-sum {'fails' if region.fails else 'converges'} throughout."
    condition = region.fails.within_domain()
    numbers = [Fraction(found) for found in re.findall(_NUMBER, condition)]
    numerals = numerals.apart(*numbers, most=AXIS_DIGITS)
    parts = re.split("( and | or )", condition)
    said = "".join(part if i % 2 else formula(part, numerals) for i, part in enumerate(parts))
    if len(said) > _MAX_FORMULA or numerals.confuses(*numbers):
        return note
    rounded = any(numerals.digits(number).startswith(ABOUT) for number in numbers)
    return f"{note} Min-sum fails {'' if rounded else 'exactly '}for {said}."


def formula(text: str, numerals: Numerals = FRACTIONS) -> str:
    """A linear expression or condition, as sympy prints it, as mathematics."""

    def written(found: re.Match[str]) -> str:
        word = found[0]
        if not word[0].isdigit():
            return r"\mathit{" + word.replace("_", r"\_") + "}" if word == "_" or len(word) > 1 else word
        number = numerals.digits(Fraction(word))
        is_factor = text[: found.start()].endswith("/") or text[found.end() :].startswith("*")
        return f"({number})" if is_factor and not number.isdigit() else number

    shown = re.sub(f"{_NAME}|{_NUMBER}", written, text).replace("*", "")
    shown = re.sub(rf"(?<![<>])= (-?){ABOUT}", r"\\approx \1", shown)
    shown = re.sub(rf"(^|= |[<>] )-{ABOUT}", rf"\1{ABOUT}{{-}}", shown)
    return "$" + shown.replace("<=", r"\leq").replace(">=", r"\geq") + "$"
