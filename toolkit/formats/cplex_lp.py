"""CPLEX LP files. The reader of HiGHS turns every number into a double, and takes prose for a model."""

import math
import re
from collections.abc import Callable, Iterator

from toolkit.errors import InputError
from toolkit.formats.linear import AT_LEAST, AT_MOST, EQUAL, SENSES, Bound, Model, bound
from toolkit.formats.messages import note, quoted, some
from toolkit.formats.words import Number, number
from toolkit.progress import report

_KEYWORDS = {
    "objective": r"max(?:imi[sz]e|imum)?|min(?:imi[sz]e|imum)?",
    "constraints": r"subject[ \t]+to|such[ \t]+that|s\.t\.|st\.?",
    "bounds": r"bounds?",
    "unsupported": r"(?:general|lazy)[ \t]+constraints|user[ \t]+cuts|semi-continuous|semis?|sos|pwlobj",
    "integers": r"generals?|gen|integers?",
    "binaries": r"binary|binaries|bin",
    "end": r"end",
}
_SECTION = re.compile(
    r"^([ \t]*)(?:"
    + "|".join(f"(?P<{section}>{words})" for section, words in _KEYWORDS.items())
    + r")(?::[ \t]*$|(?=\s|\Z)(?![ \t]*[:<>=]))",
    re.IGNORECASE | re.MULTILINE,
)
_COMMENT = re.compile(r"\\\*(?:[^\\]*?\*\\|.*)|\\.*")
#: GLPK has no syntax for the objective's constant, and leaves it in a comment.
_GLPK_CONSTANT = re.compile(r"\\\* constant term = (\S+) \*\\")

_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_SYMBOLS = r"\s+\-−<>=≤≥:*^\[\]"
_NAME = rf"[^{_SYMBOLS}0-9.,;/](?:[^{_SYMBOLS}]+|\[[^\s\[\]]*\]|[\[\]])*+"
_RELATION = r"<=|=<|>=|=>|==|[<>=]"
_VALUE = rf"[+-]?\s*(?:(?>{_NUMBER})|(?i:infinity|inf))(?![^\s<>=])"

_LABEL = re.compile(r"\s*([^\s:<>=]++)[ \t]*:")
_TERM = re.compile(rf"\s*+([+-][\s+-]*+)?((?>{_NUMBER}))?\s*+(?:(?:\*\s*)?({_NAME})(?![ \t]*:))?")
_RIGHT_SIDE = re.compile(rf"\s*({_RELATION})\s*({_VALUE})(?=[ \t]*(?:\n|\Z|[^\s:]+[ \t]*:))")
_BOUND = re.compile(
    rf"\s*(?:({_VALUE})\s*({_RELATION})\s*)?({_NAME})(?:\s*({_RELATION})\s*({_VALUE})|[ \t]+((?i:free))\b)?"
)
_WORD = re.compile(r"\S+")
_WHOLE_NAME = re.compile(_NAME)


def read_lp(data: bytes) -> Model:
    """The model in a CPLEX LP file."""
    text = data.decode()
    constant = _GLPK_CONSTANT.search(text)
    reader = _Reader(_COMMENT.sub(lambda comment: " " + "\n" * comment[0].count("\n"), text))
    try:
        reader.read()
    except InputError as error:
        raise InputError(f"line {reader.line()}: {error}") from None
    if constant:
        reader.model.offset += number(constant[1])
        note(f"took the objective's constant, {constant[1]}, from GLPK's comment")
    return reader.model


def _relation(text: str) -> int:
    return AT_MOST if "<" in text else AT_LEAST if ">" in text else EQUAL


class _Reader:
    """A position `at` in a text without comments, and the end `stop` of the current section."""

    def __init__(self, text: str) -> None:
        self.text, self.at, self.stop, self.model = text, 0, len(text), Model()
        self.binary: list[int] = []
        self.unused: list[str] = []
        self.lines, self.counted_to = 1, 0

    def line(self) -> int:
        """The line of the next word."""
        word = _WORD.search(self.text, self.at, self.stop)
        at = max(word.start() if word else self.at, self.counted_to)
        self.lines, self.counted_to = self.lines + self.text.count("\n", self.counted_to, at), at
        return self.lines

    def more(self) -> bool:
        return _WORD.search(self.text, self.at, self.stop) is not None

    def unexpected(self, wanted: str) -> InputError:
        found = self.text[self.at : min(self.at + 1000, self.stop)].strip().partition("\n")[0]
        if not found:
            return InputError(f"expected {wanted}; is the file truncated?")
        if found[0] in "[^*":
            return InputError(f"quadratic terms, at {quoted(found)}, are not part of a linear program")
        return InputError(f"expected {wanted}, not {quoted(found)}")

    def headers(self) -> Iterator[re.Match[str]]:
        for header in _SECTION.finditer(self.text):
            word = header[header.lastgroup or 0]
            # A keyword can be the name of a row or of a variable too; writers indent those.
            named = header[1] and (header[0].rstrip().endswith(":") or word in self.model.columns)
            if self.model.sense is None or not (named or header.lastgroup == "objective"):
                yield header

    def read(self) -> None:
        handle: Callable[[], None] = self.preamble
        for header in self.headers():
            self.stop = header.start()
            handle()
            section = str(header.lastgroup)
            if section == "objective":
                self.model.sense = SENSES[header[section].lower()]
            elif self.model.sense is None:
                self.at = self.stop = header.start(section)
                raise InputError(
                    "the objective sense is missing: an LP file begins with Maximize or Minimize"
                )
            self.at, handle = header.end(), getattr(self, section)
            if section == "end":
                break
        self.stop = len(self.text)
        handle()
        if handle != self.end:
            raise InputError("the file is truncated: End is missing")

    def preamble(self) -> None:
        if self.more():
            raise self.unexpected("Maximize or Minimize, with which a CPLEX LP file begins")

    def label(self) -> str | None:
        if found := _LABEL.match(self.text, self.at, self.stop):
            self.at = found.end()
        return found[1] if found else None

    def terms(self, columns: Callable[[int], None], coefficients: Callable[[Number], None]) -> Number:
        """Pass on the terms of a sum, and return its constant."""
        text, stop, known, first = self.text, self.stop, self.model.columns, True
        constant: Number = 0
        while term := _TERM.match(text, self.at, stop):
            signs, digits, name = term.groups()
            if not (digits or name) or not (signs or first):
                if signs:
                    self.at = term.end(1)
                    raise self.unexpected("a term after the sign")
                break
            value = number(digits) if digits else 1
            if signs and signs.count("-") % 2:
                value = -value
            if name:
                columns(known.setdefault(name, len(known)))
                coefficients(value)
            else:
                constant += value
            self.at, first = term.end(3 if name else 2), False
        return constant

    def objective(self) -> None:
        model, columns, weights = self.model, list[int](), list[Number]()
        self.label()
        model.offset = self.terms(columns.append, weights.append)
        if self.more():
            raise self.unexpected("+, - or Subject To")
        for v, weight in zip(columns, weights, strict=True):
            model.objective[v] = model.objective.get(v, 0) + weight
        if len(model.objective) < len(columns):
            note("added up the terms of a variable that is repeated in the objective")

    def constraints(self) -> None:
        model = self.model
        while self.more():
            j, line = len(model.rhs), self.line()
            name = self.label() or f"R{j + 1}"
            try:
                constant = self.terms(model.term_column.append, model.coefficients.append)
                if not (right := _RIGHT_SIDE.match(self.text, self.at, self.stop)):
                    raise self.unexpected("+, -, or a relation and one number that ends the row")
                rhs = number("".join(right[2].split())) - constant
            except InputError as error:
                raise InputError(f"row {name[:60]}: {error}") from None
            self.at = right.end()
            model.term_row.extend([j] * (len(model.term_column) - len(model.term_row)))
            model.add_row(name, _relation(right[1]), rhs, line)
            if not j % 50_000:
                report("reading, in MB", self.at // 10**6, len(self.text) // 10**6)

    def bounds(self) -> None:
        while self.more():
            found = _BOUND.match(self.text, self.at, self.stop)
            if not found or not (found[2] or found[4] or found[6]):
                raise self.unexpected("a bound such as '0 <= x <= 1'")
            left, before, name, after, right, free = found.groups()
            v = self.model.column(name)
            if before:
                self.set_bound(v, -_relation(before), bound("".join(left.split())))
            if after:
                self.set_bound(v, _relation(after), bound("".join(right.split())))
            if free:
                self.model.lower[v], self.model.upper[v] = -math.inf, math.inf
            self.at = found.end()

    def set_bound(self, v: int, relation: int, value: Bound) -> None:
        if relation != AT_MOST:
            self.model.lower[v] = value
        if relation != AT_LEAST:
            self.model.upper[v] = value

    def names(self) -> list[int]:
        listed = []
        for word in _WORD.finditer(self.text, self.at, self.stop):
            if not _WHOLE_NAME.fullmatch(word[0]):
                raise self.unexpected("the name of a variable")
            if word[0] not in self.model.columns:
                self.unused.append(word[0])
            listed.append(self.model.column(word[0]))
            self.at = word.end()
        return listed

    def integers(self) -> None:
        self.model.integers.update(self.names())

    def binaries(self) -> None:
        self.binary += self.names()

    def unsupported(self) -> None:
        if self.more():
            raise InputError("this section is not part of a packing or covering program")

    def end(self) -> None:
        if self.more():
            raise self.unexpected("nothing after End")
        if self.unused:
            note(f"declared, but used nowhere: {some(self.unused, len(self.unused))}")
        model = self.model
        model.integers.update(self.binary)
        for v in self.binary:
            model.lower[v], model.upper[v] = max(model.lower.get(v, 0), 0), min(model.upper.get(v, 1), 1)
