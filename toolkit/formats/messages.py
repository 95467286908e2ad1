"""Saying what was merged, dropped or assumed, and where an error stands."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice

from toolkit.support.errors import InputError
from toolkit.support.phrases import counted as counted

_notes: ContextVar[list[str]] = ContextVar("notes")


class FormatWarning(UserWarning):
    """Something was merged, dropped, renamed or assumed on the way in or out.

    Attributes
    ----------
    args : tuple of str
        The note, after the name of its file.
    """


def note(text: str) -> None:
    """Record a remark for the innermost `tentatively` block."""
    _notes.get([]).append(text)


@contextmanager
def tentatively(*, keep: bool = True) -> Iterator[list[str]]:
    """Pass on the notes made inside the block only if it succeeds, and they are to be kept."""
    notes: list[str] = []
    token = _notes.set(notes)
    try:
        yield notes
    finally:
        _notes.reset(token)
    _notes.get([]).extend(notes if keep else ())


@contextmanager
def reporting(name: str | None = None) -> Iterator[list[str]]:
    """The frame of a public function: notes become warnings, and every message begins with `name`."""
    with tentatively() as notes, located(name):
        yield notes
    for text in dict.fromkeys(notes):
        # The caller of the public function is above this generator and contextlib.
        warnings.warn(f"{name}: {text}" if name else text, FormatWarning, stacklevel=4)


@contextmanager
def located(place: str | None, remark: str | None = None) -> Iterator[None]:
    """Put `place` in front of an InputError raised inside the block, and `remark` behind it."""
    try:
        yield
    except InputError as error:
        message = f"{place}: {error}" if place else str(error)
        raise InputError(f"{message} ({remark})" if remark else message) from None


def quoted(text: str | bytes) -> str:
    """A piece of the input, short enough for a message."""
    text = text[:200].decode(errors="replace") if isinstance(text, bytes) else text
    return repr(text if len(text) <= 40 else text[:37] + "...")


def brief(value: object) -> str:
    """A number, short enough for a message."""
    text = str(value)
    return text if len(text) <= 50 else text[:47] + "..."


def miscounted(found: int, promised: int, things: str) -> str:
    """That a header promises another number of `things` than there are."""
    cause = "the file is truncated: " if found < promised else ""
    return f"{cause}the header promises {promised:,} {things}, found {found:,}"


def some(items: Iterable[str], count: int) -> str:
    """The first few of `count` items."""
    first = [item[:60] for item in islice(items, 5)]
    return ", ".join(first) + (f" and {count - len(first):,} more" if count > len(first) else "")
