"""Saying what was merged, dropped or assumed, and where an error stands."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice

from toolkit.support.errors import InputError

_notes: ContextVar[list[str]] = ContextVar("notes")


class FormatWarning(UserWarning):
    """Something was merged, dropped, renamed or assumed on the way in or out."""


def note(text: str) -> None:
    """Record a remark for the innermost `collecting` block."""
    _notes.get([]).append(text)


@contextmanager
def collecting() -> Iterator[list[str]]:
    """Gather the notes made inside the block, so that a reading that fails leaves none behind."""
    notes: list[str] = []
    token = _notes.set(notes)
    try:
        yield notes
    finally:
        _notes.reset(token)


@contextmanager
def reporting(name: str | None = None) -> Iterator[None]:
    """The frame of a public function: notes become warnings, and every message begins with `name`."""
    with collecting() as notes, located(name):
        yield
    for text in notes:
        # The caller of the public function is above this generator and contextlib.
        warnings.warn(f"{name}: {text}" if name else text, FormatWarning, stacklevel=4)


@contextmanager
def located(place: str | None) -> Iterator[None]:
    """Put `place` in front of an InputError raised inside the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from None


def quoted(text: str | bytes) -> str:
    """A piece of the input, short enough for a message."""
    text = text[:200].decode(errors="replace") if isinstance(text, bytes) else text
    return repr(text if len(text) <= 40 else text[:37] + "...")


def brief(value: object) -> str:
    """A number, short enough for a message."""
    text = str(value)
    return text if len(text) <= 50 else text[:47] + "..."


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """``1 loop``, ``2 loops``."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def some(items: Iterable[str], count: int) -> str:
    """The first few of `count` items."""
    first = [item[:60] for item in islice(items, 5)]
    return ", ".join(first) + (f" and {count - len(first):,} more" if count > len(first) else "")
