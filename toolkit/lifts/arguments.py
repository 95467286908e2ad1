"""Refusing an argument of the wrong type, before it can give a wrong answer or a traceback."""

from collections.abc import Sized
from numbers import Integral

from toolkit.support.errors import InputError


def require_type(value: object, kind: type, name: str) -> None:
    """Raise InputError unless the argument called `name` is of the class `kind`."""
    if not isinstance(value, kind):
        raise InputError(f"{name} must be of type {kind.__name__}, not {type(value).__name__}")


def is_integer(value: object) -> bool:
    """Whether `value` is an integer of Python or numpy."""
    return type(value) is int or isinstance(value, Integral)


def whole_number(value: object, name: str, least: int = 0) -> int:
    """`value` as a Python integer, which must be at least `least`."""
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be an integer of at least {least}, not {str(value)[:40]}")
    return int(value)


def require_length(values: object, length: int, name: str, unit: str) -> None:
    """Raise InputError unless `values` has an entry for each of `length` things."""
    if not isinstance(values, Sized):
        raise InputError(f"{name} must be a sequence of {length} values, not {type(values).__name__}")
    if len(values) != length:
        raise InputError(f"{name} has {len(values)} entries for {length} {unit}")
