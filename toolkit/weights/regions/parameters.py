"""Reading affine weights and the ranges of their parameters.

sympy does the algebra, but its own readers call `eval`, so the text is taken apart here.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import sympy

from toolkit.support.errors import InputError
from toolkit.support.phrases import counted
from toolkit.support.rationals import rational
from toolkit.weights.regions.arrangement import Inequality

Ranges = Mapping[str, Any] | Iterable[str] | str

_LONGEST = 200
_NAME, _NUMBER = r"[^\W\d]\w*", r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_TOKEN = re.compile(rf"{_NUMBER}|{_NAME}|\*\*|\S")
_RANGE = re.compile(r"([^=]*)=(.*?)\.\.(.*)")
_NO_LOWER_END, _NO_UPPER_END = ("", "-inf", "-oo"), ("", "inf", "+inf", "oo")


class _Reader:
    """Sums, products and brackets of numbers and names."""

    def __init__(self, text: str) -> None:
        if len(text) > _LONGEST:
            raise InputError(f"it is longer than the limit of {_LONGEST} characters")
        self._ahead = ["", *reversed(_TOKEN.findall(text))]

    def whole(self) -> sympy.Expr:
        value = self._sum()
        self._expect("")
        return value

    def _expect(self, wanted: str) -> None:
        if (token := self._ahead.pop()) != wanted:
            raise _unexpected(token)

    def _sum(self) -> sympy.Expr:
        value = self._product()
        while self._ahead[-1] in ("+", "-"):
            value += self._product()
        return value

    def _product(self) -> sympy.Expr:
        value = self._factor()
        while self._ahead[-1] in ("*", "/"):
            operator, other = self._ahead.pop(), self._factor()
            if other.free_symbols and (operator == "/" or value.free_symbols):
                raise InputError("it is not affine: a parameter may only be multiplied by a number")
            if operator == "/" and other == 0:
                raise InputError("it divides by zero")
            value = sympy.expand(value * other if operator == "*" else value / other)
        return value

    def _factor(self) -> sympy.Expr:
        token = self._ahead.pop()
        if token in ("+", "-"):
            return self._factor() if token == "+" else -self._factor()
        if token == "(":
            value = self._sum()
            self._expect(")")
            return value
        if re.fullmatch(_NUMBER, token):
            if re.fullmatch(rf"{_NAME}|\(", self._ahead[-1]):
                self._ahead.append("*")
            return sympy.Rational(*rational(token).as_integer_ratio())
        if re.fullmatch(_NAME, token) and token.lower() not in ("inf", "oo", "nan"):
            return sympy.Symbol(token)
        raise _unexpected(token)


def _unexpected(token: str) -> InputError:
    found = f"{token!r} is not expected" if token else "it ends too soon"
    return InputError(f"{found}; write numbers and names with + - * / and brackets, such as 2*a - 1/2")


def read_weights(given: str | Iterable[Any], n: int) -> tuple[tuple[sympy.Expr, ...], tuple[str, ...]]:
    """The weights as sympy expressions, and their parameters in alphabetical order."""
    entries = given.split(",") if isinstance(given, str) else list(given)
    if len(entries) != n:
        raise InputError(
            f"the weights have {counted(len(entries), 'entry', 'entries')} for {counted(n, 'variable')}"
        )
    weights = []
    for v, entry in enumerate(entries):
        try:
            weights.append(_Reader(str(entry)).whole())
            if isinstance(entry, sympy.Basic) and len(weights[-1].free_symbols) > len(entry.free_symbols):
                raise InputError("its coefficients are not rational")
        except InputError as error:
            raise InputError(f"weight {v}, {str(entry).strip()[:40]!r}: {error}") from None
    names = tuple(sorted({symbol.name for weight in weights for symbol in weight.free_symbols}))
    if not 1 <= len(names) <= 2:
        found = f"these have {len(names)}: {', '.join(names[:8])}" if names else "these have none"
        raise InputError(f"the weights need one or two parameters, as in a,a,1,1,1; {found}")
    return tuple(weights), names


def coefficients(weight: sympy.Expr, names: Sequence[str]) -> list[Fraction]:
    """The coefficient of each parameter, and then the constant."""
    parts = weight.as_coefficients_dict()
    return [rational(parts[key]) for key in (*map(sympy.Symbol, names), sympy.S.One)]


def read_ranges(given: Ranges | None, names: Sequence[str]) -> list[Inequality]:
    """The domain. A range includes its ends, and a parameter without one is positive."""
    ends: dict[str, tuple[Fraction | None, Fraction | None]] = {}
    for name, low, high in _listed(given or ()):
        if name not in names:
            raise InputError(f"there is a range for {name[:40]!r}, but the parameters are {', '.join(names)}")
        if name in ends:
            raise InputError(f"{name} has two ranges")
        try:
            ends[name] = _end(low, _NO_LOWER_END), _end(high, _NO_UPPER_END)
        except InputError as error:
            raise InputError(f"the range of {name}: {error}") from None
    domain = []
    for name, (p, q) in zip(names, ((1, 0), (0, 1)), strict=False):
        if name not in ends:
            domain.append(Inequality.of((p, q, 0), ">"))
            continue
        least, most = ends[name]
        if least is not None and most is not None and least > most:
            raise InputError(f"the range of {name} is empty: {least} is above {most}")
        if least is not None:
            domain.append(Inequality.of((p, q, -least), ">="))
        if most is not None:
            domain.append(Inequality.of((-p, -q, most), ">="))
    return domain


def _listed(given: Ranges) -> Iterable[tuple[str, Any, Any]]:
    if isinstance(given, Mapping):
        for name, pair in given.items():
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise InputError(f"the range of {name} must be a pair (low, high), with None for no bound")
            yield str(name), pair[0], pair[1]
        return
    for text in [given] if isinstance(given, str) else given:
        for part in text.split(","):
            if not (match := _RANGE.fullmatch(part)) or "..." in part:
                raise InputError(f"{part[:40]!r} is not a range; write a=0..5, or a=-1.. for no upper end")
            yield match[1].strip(), match[2], match[3]


def _end(value: Any, unbounded: Sequence[str]) -> Fraction | None:
    return None if value is None or str(value).strip() in unbounded else rational(value)
