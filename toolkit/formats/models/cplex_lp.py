"""CPLEX LP files. The reader of HiGHS turns every number into a double, and takes prose for a model."""

import math
import re
from collections.abc import Callable, Iterator

from toolkit.formats.messages import located, note, quoted, some
from toolkit.formats.models.model import AT_LEAST, AT_MOST, EQUAL, SENSES, Model, bound
from toolkit.formats.text.words import Number, number
from toolkit.support.errors import InputError
from toolkit.support.progress import report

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
_RELATION = r"<=|=<|>=|=>|==|[<>=≤≥]"
_VALUE = rf"(?:[+-]\s*+)?(?:(?>{_NUMBER})|(?i:infinity|inf))(?![^\s<>=≤≥])"

_LABEL = re.compile(r"\s*([^\s:<>=]++)[ \t]*:")
_TERM = re.compile(rf"\s*+([+-][\s+-]*+)?((?>{_NUMBER}))?\s*+(?:(?:\*\s*)?({_NAME})(?![ \t]*:))?")
#: Nearly every row is a plain sum of ordinary names, which is split far faster than it is parsed.
_PLAIN_TERM = r"\s*+(?:1[ ]++)?[A-Za-z_](?:[\w#.(),]++|\[[\w,.]*+\])*+\s*+"
_PLAIN_SUM = re.compile(rf"\s*+\+?{_PLAIN_TERM}(?:\+{_PLAIN_TERM})*+(?=[<>=])", re.ASCII)
_RIGHT_SIDE = re.compile(rf"\s*({_RELATION})\s*({_VALUE})(?=[ \t]*(?:\n|\Z|[^\s:]+[ \t]*:))")
_LEFT_SIDE = re.compile(rf"\s*({_VALUE})\s*({_RELATION})(?!\s*{_VALUE}[ \t]*(?:\n|\Z))")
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
        with located(f"line {text.count(chr(10), 0, constant.start()) + 1}"):
            reader.model.offset += number(constant[1])
        note(f"took the objective's constant, {constant[1]}, from GLPK's comment")
    return reader.model


def _relation(text: str) -> int:
    return AT_MOST if "<" in text or text == "≤" else AT_LEAST if ">" in text or text == "≥" else EQUAL


def _joined(text: str) -> str:
    return "".join(text.split())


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
            where = "; is the file truncated?" if self.stop == len(self.text) else " before the next section"
            return InputError(f"expected {wanted}{where}")
        if found[0] in "[^*":
            return InputError(f"quadratic terms, at {quoted(found)}, are not part of a linear program")
        return InputError(f"expected {wanted}, not {quoted(found)}")

    def headers(self) -> Iterator[re.Match[str]]:
        opening = None
        for header in _SECTION.finditer(self.text):
            word = header[header.lastgroup or 0]
            opening = opening or word
            # A keyword can be the name of a row or of a variable too. Writers indent those or,
            # like PuLP, set their keywords apart by capitals.
            apart = header[1] or word.islower() != opening.islower()
            named = (apart and word in self.model.columns) or (header[1] and header[0].rstrip().endswith(":"))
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
        if re.search(r"(?im)^\s*+(max|min)\w*+:.*;[ \t]*$", self.text[self.at : min(self.stop, 1 << 12)]):
            raise InputError("this is the LP format of lp_solve, not of CPLEX; have lp_solve write MPS")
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
                relation, rhs = self.row()
            except InputError as error:
                raise InputError(f"row {name[:60]}: {error}") from None
            model.term_row.extend([j] * (len(model.term_column) - len(model.term_row)))
            model.add_row(name, relation, rhs, line)
            if not j % 50_000:
                report("reading, in MB", self.at // 10**6, len(self.text) // 10**6)

    def row(self) -> tuple[int, Number]:
        """Read the terms of a row, whose limit may stand on either side; return relation and limit."""
        if left := _LEFT_SIDE.match(self.text, self.at, self.stop):
            self.at = left.end()
        constant = self.row_terms()
        right = _RIGHT_SIDE.match(self.text, self.at, self.stop)
        if left and not right:
            if self.text[self.at : self.at + 80].partition("\n")[0].strip():
                raise self.unexpected("+, -, or the end of the row")
            return -_relation(left[2]), number(_joined(left[1])) - constant
        if not right:
            raise self.unexpected("+, -, or a relation and one number that ends the row")
        if left and bound(_joined(left[1])) != (-math.inf if _relation(left[2]) == AT_MOST else math.inf):
            raise InputError("it is a range, bounded on both sides")
        self.at = right.end()
        return _relation(right[1]), number(_joined(right[2])) - constant

    def row_terms(self) -> Number:
        model, known = self.model, self.model.columns
        if not (plain := _PLAIN_SUM.match(self.text, self.at, self.stop)):
            return self.terms(model.term_column.append, model.coefficients.append)
        words = plain[0].replace("+", " ").split()
        columns = [known.setdefault(word, len(known)) for word in words if word != "1"]
        model.term_column.extend(columns)
        model.coefficients.extend([1] * len(columns))
        self.at = plain.end()
        return 0

    def bounds(self) -> None:
        while self.more():
            found = _BOUND.match(self.text, self.at, self.stop)
            if not found or not (found[2] or found[4] or found[6]):
                raise self.unexpected("a bound such as '0 <= x <= 1'")
            left, before, name, after, right, free = found.groups()
            v, line = self.model.column(name), self.line()
            if before:
                self.model.set_bound(v, -_relation(before), bound(_joined(left)), line)
            if after:
                self.model.set_bound(v, _relation(after), bound(_joined(right)), line)
            if free:
                self.model.set_bound(v, AT_LEAST, -math.inf, line)
                self.model.set_bound(v, AT_MOST, math.inf, line)
            self.at = found.end()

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
