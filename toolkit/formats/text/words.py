"""A text file as arrays of words, so that millions of numbers are read without a Python loop."""

import re
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from toolkit.factor_graph import Indices
from toolkit.formats.limits import require_size
from toolkit.formats.messages import located, miscounted, quoted
from toolkit.formats.text.source import blocks, line_at
from toolkit.support.errors import InputError
from toolkit.support.rationals import rational

Number = int | Fraction

DECIMAL_COMMA = "has a comma; write a decimal point and no thousands separator"
_BATCH = 1 << 18
_INT32_DIGITS, _INT64_DIGITS = 9, 18


@lru_cache(maxsize=4096)
def number(text: str) -> Number:
    """The exact value of `text`, as a plain integer where it is one."""
    if len(text) <= _INT64_DIGITS and text.isascii() and text.isdigit():
        return int(text)
    if re.fullmatch(r"[+-]?[\d.]+,[\d,.]+", text):
        raise InputError(f"{quoted(text)} {DECIMAL_COMMA}")
    value = rational(text)
    return value.numerator if value.denominator == 1 else value


class Words:
    """The words of `data`, numbered in order. Lines that begin with one of `comments` have none.

    Line i of those with words holds ``width[i]`` of them, from word ``first[i]`` on.

    >>> words = Words(b"c a comment\\n2 3\\n\\n0.5", comments=b"c")
    >>> words.first.tolist(), words.width.tolist(), words.numbers([0, 1, 2])
    ([0, 2], [2, 1], [2, 3, Fraction(1, 2)])
    """

    def __init__(self, data: bytes, comments: bytes = b"") -> None:
        self.data, self.bytes = data, np.frombuffer(data, dtype=np.uint8)
        parts = [self._scan(start, stop, comments) for start, stop in blocks(data)]
        self.start, self.stop, opens_line = map(np.concatenate, zip(*parts, strict=True))
        self.first = np.flatnonzero(opens_line).astype(np.int32)
        self.width = np.diff(self.first, append=np.int32(len(self)))
        if not len(self):
            raise InputError("the file holds nothing but comments")

    def _scan(self, start: int, stop: int, comments: bytes) -> tuple[NDArray[Any], ...]:
        block = self.bytes[start:stop]
        borders = np.flatnonzero(np.diff(block > ord(" "), prepend=False, append=False)).astype(np.int32)
        begins, ends = borders[::2], borders[1::2]
        opens = np.diff(np.cumsum(block == ord("\n"), dtype=np.int32)[begins], prepend=-1) > 0
        keep = ~np.isin(block[begins[opens]], list(comments))[np.cumsum(opens) - 1]
        return begins[keep] + start, ends[keep] + start, opens[keep]

    def __len__(self) -> int:
        return len(self.start)

    def text(self, word: int) -> str:
        """One word."""
        return self.data[self.start[word] : self.stop[word]].decode()

    def place(self, word: int) -> str:
        """The line of a word; the last line for one past the end."""
        return f"line {line_at(self.data, self.start[min(word, len(self) - 1)])}"

    def error(self, word: int, cause: str) -> InputError:
        """An error at the line of a word."""
        return InputError(f"{self.place(word)}: {cause}")

    def require(self, holds: NDArray[np.bool_], words: NDArray[Any], cause: str) -> None:
        """Raise at the first of `words` for which `holds` is false; ``{}`` in `cause` quotes it."""
        if not holds.all():
            word = words.flat[holds.argmin()]
            hint = (
                "; is the file truncated?" if word >= self.first[-1] and not self.data.endswith(b"\n") else ""
            )
            raise self.error(word, cause.format(quoted(self.text(word))) + hint)

    def require_count(self, found: int, promised: int, things: str) -> None:
        """Refuse a file that holds another number of `things` than its header says."""
        if found != promised:
            raise self.error(len(self), miscounted(found, promised, things))

    @cached_property
    def values(self) -> NDArray[np.signedinteger]:
        """The value of each word that is a run of at most 18 digits, and -1 for any other."""
        short = (self.stop - self.start).max() <= _INT32_DIGITS
        values: NDArray[Any] = np.empty(len(self), dtype=np.int32 if short else np.int64)
        for at in range(0, len(self), _BATCH):
            batch = slice(at, at + _BATCH)
            values[batch] = self._digits(self.start[batch], self.stop[batch])
        return values

    def _digits(self, start: NDArray[np.int32], stop: NDArray[np.int32]) -> Indices:
        length = stop - start
        value, valid = np.zeros(len(start), dtype=np.int64), length <= _INT64_DIGITS
        for k in range(int(length[valid].max(initial=0))):
            digit = (self.bytes.take(stop - 1 - k, mode="clip") - np.uint8(ord("0"))) * (k < length)
            valid &= digit <= 9
            value += digit * np.int64(10**k)
        return np.where(valid, value, -1)

    def count(self, word: int, things: str) -> int:
        """A word that counts `things`."""
        if word >= len(self):
            raise self.error(word, f"the file is truncated: the number of {things} is missing")
        if (count := int(self.values[word])) < 0:
            text = self.text(word)
            fault = "is past the limit for" if text.isdigit() else "is not"
            raise self.error(word, f"{quoted(text)} {fault} a number of {things}")
        return count

    def size(self, word: int, things: str) -> int:
        """A count for which memory will be set aside."""
        count = self.count(word, things)
        with located(self.place(word)):
            require_size(count, things, len(self.data))
        return count

    def indices(self, words: NDArray[Any], count: int, thing: str) -> Indices:
        """Words that number things from 1 to `count`, as indices from 0."""
        values = self.values[words]
        self.require((values >= 1) & (values <= count), words, f"{{}} is not a {thing} from 1 to {count}")
        return np.subtract(values, 1, dtype=np.int64)

    def numbers(self, words: ArrayLike) -> list[Number]:
        """The exact values of words."""
        words = np.asarray(words, dtype=np.int64)
        plain = self.values[words]
        numbers: list[Number] = plain.tolist()
        others = np.flatnonzero(plain < 0)
        for batch in np.split(others, range(_BATCH, len(others), _BATCH)):
            spans = self.start[words[batch]].tolist(), self.stop[words[batch]].tolist()
            for i, start, stop in zip(batch.tolist(), *spans, strict=True):
                try:
                    numbers[i] = number(self.data[start:stop].decode())
                except InputError as error:
                    raise self.error(words[i], str(error)) from None
        return numbers


def runs(first: NDArray[Any], lengths: NDArray[Any]) -> NDArray[np.int32]:
    """The ranges of `lengths[i]` integers from `first[i]` on, one after another."""
    # No file has 2^31 words, and these arrays are the largest that a reader holds.
    at = np.repeat((first - (np.cumsum(lengths) - lengths)).astype(np.int32), lengths)
    at += np.arange(len(at), dtype=np.int32)
    return at


def has_repeats(keys: Indices) -> bool:
    """Whether two keys are equal."""
    ordered = np.sort(keys)
    return bool((ordered[1:] == ordered[:-1]).any())


def first_repeat(keys: Indices) -> int | None:
    """The first position whose key stood earlier too."""
    if not has_repeats(keys):
        return None
    order = np.argsort(keys, kind="stable")
    return int(order[1:][np.diff(keys[order]) == 0].min())
