"""Numbers as labels: exact where that is short, and otherwise rounded and marked so."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, Inexact
from fractions import Fraction

from toolkit.problem import Program
from toolkit.support.rationals import Extended

#: The mark of a rounded number. Unlike ``\approx``, it takes no space around it.
ABOUT = "≈"
# The most digits of an exact integer or fraction, and the most significant ones of an exact decimal.
_MAX_DIGITS, _MAX_SIGNIFICANT = 8, 6
# The powers of ten that are written out.
_POSITIONAL = range(-4, 6)


@dataclass(frozen=True)
class Numerals:
    """A way to write numbers: as fractions or `decimal`, and long ones to so many `significant` digits."""

    decimal: bool = False
    significant: int = 3

    @classmethod
    def over(cls, denominator: int) -> Numerals:
        """For numbers with this common denominator, and their sums: decimal if they are decimals."""
        return cls(denominator > 1 and pow(10, denominator.bit_length(), denominator) == 0)

    def digits(self, value: Extended | int) -> str:
        """A number for use inside mathematics."""
        if isinstance(value, float):
            return r"\infty" if value == math.inf else r"{-}\infty"
        text, exact = self._magnitude(value)
        return ABOUT * (not exact) + "{-}" * (value < 0) + text

    def numeral(self, value: Extended | int) -> str:
        """A number as a label."""
        text = self.digits(value)
        return f"${text}$" if text.strip("0123456789./") else text

    def signed(self, value: Extended | int) -> str:
        """A change as a label: +1, -1 or 0."""
        if value <= 0:
            return self.numeral(value)
        text = self.digits(value)
        return f"${ABOUT * text.startswith(ABOUT)}{{+}}{text.removeprefix(ABOUT)}$"

    def equals(self, value: Extended | int, *, tight: bool = False) -> str:
        """The end of an equation: "= 3", or the sign for a rounded number and that number."""
        text = self.digits(value)
        sign, text = r"\approx" if text.startswith(ABOUT) else "=", text.removeprefix(ABOUT)
        return rf"\,{{{sign}}}\,{text}" if tight else f" {sign} {text}"

    def confuses(self, *values: Extended | int) -> bool:
        """Whether two of these numbers differ, but not in the digits that are written."""
        return len({self._written(value) for value in values}) < len(set(values))

    def apart(self, *values: Extended | int, most: int = _MAX_SIGNIFICANT) -> Numerals:
        """With the fewest digits that tell these numbers apart, if so many as `most` can."""
        longer = (replace(self, significant=k) for k in range(self.significant, most + 1))
        return next((numerals for numerals in longer if not numerals.confuses(*values)), self)

    def _written(self, value: Extended | int) -> Extended | int | Decimal:
        if isinstance(value, float) or self._magnitude(value)[1]:
            return value
        return self._rounded(value)

    def _rounded(self, value: Fraction | int) -> Decimal:
        near = _divided(value, self.significant)[0]
        # Zeros in the place of a number's last whole digits would pass for those digits.
        if self.significant <= near.adjusted() in _POSITIONAL:
            return _divided(value, near.adjusted() + 1)[0]
        return near

    def _magnitude(self, value: Fraction | int) -> tuple[str, bool]:
        """A number without its sign, and whether it is written exactly."""
        value = max(value, -value)
        short = (
            max(value.numerator, value.denominator) < 10**_MAX_DIGITS and len(str(value)) <= _MAX_DIGITS + 1
        )
        if short and (value.denominator == 1 or not self.decimal):
            return str(value), True
        near, exact = _divided(value, max(self.significant, _MAX_SIGNIFICANT))
        near = near.normalize(_context(len(near.as_tuple().digits))) if exact else self._rounded(value)
        if near.adjusted() in _POSITIONAL:
            return f"{near:f}", exact
        mantissa = f"{near:e}".split("e")[0]
        mantissa = mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa
        return (rf"{mantissa}{{\cdot}}" if mantissa != "1" else "") + f"10^{{{near.adjusted()}}}", exact


def _context(significant: int) -> Context:
    return Context(significant, "ROUND_HALF_EVEN", MIN_EMIN, MAX_EMAX, traps=[], flags=[])


def _divided(value: Fraction | int, significant: int) -> tuple[Decimal, bool]:
    """A number to so many digits, and whether those are all."""
    context = _context(significant)
    return context.divide(value.numerator, value.denominator), not context.flags[Inexact]


def of_weights(program: Program) -> Numerals:
    """For a program's weights, and for what is measured in them."""
    return Numerals.over(program.scaled_w[1])


def of_bounds(program: Program) -> Numerals:
    """For a program's b."""
    return Numerals.over(program.scaled_b[1])


#: For counts, and for the values of variables.
FRACTIONS = Numerals()
digits, numeral, equals = FRACTIONS.digits, FRACTIONS.numeral, FRACTIONS.equals


def relation(left: Extended | int, right: Extended | int) -> str:
    """The sign that stands truly between two numbers, of which the first should be no smaller."""
    return r"\geq" if left >= right else "<"
