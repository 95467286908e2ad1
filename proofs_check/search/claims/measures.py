"""What a search can maximise: a few measures by name, or a user's function."""

import numbers
import os
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from proofs_check.search.claims.functions import FileFunction, Function, UserError, UserFile
from proofs_check.statements import Case
from proofs_check.statements.user_files import names_file
from toolkit import InputError
from toolkit.support.rationals import rational

GivenMeasure = str | os.PathLike[str] | Callable[[Case], Any]


def _tightness(case: Case) -> Fraction | None:
    """The last t with a wrong estimate, as a share of Theorem 17's bound."""
    if not case.unique or not case.right_from or case.bound <= 0:
        return None
    return (case.right_from - 1) / Fraction(case.bound)


def _right_from(case: Case) -> int | None:
    return case.right_from


def _settled_at(case: Case) -> int:
    return case.limit.settled_at


MEASURES: dict[str, Callable[[Case], Fraction | int | None]] = {
    "tightness": _tightness,
    "right-from": _right_from,
    "settled-at": _settled_at,
}


@dataclass(frozen=True)
class Measure:
    """An exact number for an instance, or None where there is none."""

    name: str
    function: Function | FileFunction
    by_user: bool = True

    @property
    def identity(self) -> str:
        """What tells this measure from any other, in a state file."""
        return self.function.identity if self.by_user else self.name

    def __call__(self, case: Case) -> Fraction | None:
        value = self.function(case)
        if value is not None and (isinstance(value, bool) or not isinstance(value, numbers.Rational)):
            raise UserError(
                f"the measure must return an integer, a Fraction or None, not {type(value).__name__}"
            )
        return None if value is None else rational(value)


def measure_of(given: GivenMeasure) -> Measure:
    """The measure that a name, a file or a function stands for."""
    if isinstance(given, str) and given in MEASURES:
        return Measure(given, Function(MEASURES[given]), by_user=False)
    if isinstance(given, str) and not names_file(given):
        raise InputError(
            f"no measure {given[:40]!r}; choose from {', '.join(MEASURES)}, or give FILE.py:NAME"
        )
    function = Function(given) if callable(given) else FileFunction(UserFile(os.fspath(given)), "measure")
    return Measure(function.name, function)
