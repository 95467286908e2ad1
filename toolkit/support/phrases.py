"""Small pieces of the sentences in which results are reported."""

import difflib
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import islice

from toolkit.support.rationals import Extended


def number(value: Extended | int) -> str:
    """A number in full, unless it would fill a page."""
    if isinstance(value, float) or max(abs(value.numerator), value.denominator) < 10**300:
        return str(value)
    return f"about {Decimal(value.numerator) / value.denominator:.3e}"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Such as '1 row' or '1,200 rows'."""
    digits = f"{count:,}" if count < 10**300 else number(count)
    return f"{digits} {noun if count == 1 else plural or noun + 's'}"


def share(count: int, total: int, noun: str) -> str:
    """Such as 'all 3 roots' or '40 of 1,000 roots'."""
    if count < total:
        return f"{count:,} of {counted(total, noun)}"
    return {1: f"the one {noun}", 2: f"both {noun}s"}.get(total, f"all {counted(total, noun)}")


def vector(values: Sequence[Extended] | Sequence[int] | Sequence[Fraction]) -> str:
    """A short vector in full, a long one by its first entries."""
    return "(" + ", ".join(map(number, values[:12])) + (", ...)" if len(values) > 12 else ")")


def interval(low: int, high: int) -> str:
    """A set delta."""
    return (
        "{" + (", ".join(map(str, range(low, high + 1))) if high - low < 3 else f"{low}, ..., {high}") + "}"
    )


def listed(values: Iterable[int]) -> str:
    """Such as '1, 2' or '0 to 7'."""
    ordered = sorted(set(values))
    if len(ordered) > 2 and ordered[-1] - ordered[0] == len(ordered) - 1:
        return f"{ordered[0]} to {ordered[-1]}"
    return ", ".join(map(str, ordered))


def nearest(wrong: str, names: Iterable[str]) -> str:
    """Such as 'did you mean Javert? Otherwise ', to start a piece of advice; empty if none is near."""
    lowered = {name.lower(): name for name in islice(names, 50_000)}
    wanted = wrong.lower()[:100]
    near = difflib.get_close_matches(wanted, lowered) + [
        name for name in lowered if wanted and wanted in name
    ]
    shown = [lowered[name] for name in dict.fromkeys(near)][:3]
    return f"did you mean {' or '.join(map(repr, shown))}? Otherwise " if shown else ""


def printable(text: str) -> str:
    """`text` with its control characters spelled out, so that a name cannot drive a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def above(sign: int) -> str:
    """The strict relation that `sign` stands for."""
    return ">" if sign > 0 else "<"


def plus(sign: int) -> str:
    """The sign itself."""
    return "+" if sign > 0 else "-"


def at_least(sign: int) -> str:
    """The relation that `sign` stands for."""
    return ">=" if sign > 0 else "<="
