"""Reading, scaling and writing exact numbers."""

import math
import numbers
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction

from toolkit.support.errors import InputError, OverBudget

MAX_DIGITS = 4000
_MAX_SCALED_BITS = 2**32

#: A rational, or a float that is plus or minus infinity. No other float is ever a result.
Extended = Fraction | float

_NUMBER = re.compile(r"[+-]?(?:\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?)", re.ASCII)


def rational(value: object) -> Fraction:
    """Read a number exactly. A float stands for the decimal that it prints as, so 0.1 is 1/10."""
    if isinstance(value, float) and math.isfinite(value):
        return _decimal(float.__repr__(value))
    if isinstance(value, Fraction):
        return value
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    text = str(value).strip()
    match = _NUMBER.fullmatch(text) if isinstance(value, str | Decimal | numbers.Real) else None
    if match is None:
        raise InputError(f"{_shown(text)} is not a finite number")
    if len(text) > MAX_DIGITS or len(text) + abs(int(match["exponent"] or 0)) > MAX_DIGITS:
        raise InputError(f"{_shown(text)} has more than the limit of {MAX_DIGITS} digits")
    try:
        return Fraction(text) if "/" in text else _decimal(text)
    except ZeroDivisionError:
        raise InputError(f"{_shown(text)} divides by zero") from None


def _decimal(text: str) -> Fraction:
    # Decimal reads exactly, and several times faster than Fraction does.
    return Fraction(*Decimal(text).as_integer_ratio())


def _shown(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:37] + "...")


def scaled(values: Sequence[Fraction]) -> tuple[list[int], int]:
    """The numerators of `values` over their least common denominator, and that denominator."""
    scale = 1
    for denominator in {q.denominator for q in values}:
        scale = math.lcm(scale, denominator)
        if scale.bit_length() * len(values) > _MAX_SCALED_BITS:
            raise OverBudget(f"{len(values):,} numbers over a common denominator would need more than 512 MB")
    if scale == 1:
        return [q.numerator for q in values], 1
    return [q.numerator * (scale // q.denominator) for q in values], scale


def unscaled(numerators: Iterable[int], denominator: int = 1) -> tuple[Fraction, ...]:
    """The inverse of `scaled`. Equal values share one object, which keeps long vectors small."""
    numerators = list(numerators)
    shared = {k: Fraction(k, denominator) for k in set(numerators)}
    return tuple(map(shared.__getitem__, numerators))


@contextmanager
def any_digits() -> Iterator[None]:
    """Let Python print integers of any length: exact results can pass its default limit."""
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(digits)


def count_text(count: int) -> str:
    """A count for a message: in full up to 30 digits, then by its leading digits."""
    return f"{count:,}" if count < 10**30 else f"about {Decimal(count):.2e}"
