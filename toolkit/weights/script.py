"""Formulas of linear real arithmetic, written as SMT-LIB.

A term is its own text. So the solver reads exactly what `--smt` writes for another solver, and a
formula can be built without loading one.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction

Term = str
TRUE, FALSE, ZERO = "true", "false", "0.0"


class Script:
    """The unknowns, abbreviations and assertions of one formula."""

    def __init__(self) -> None:
        #: The sort of each unknown.
        self.unknowns: dict[Term, str] = {}
        self._lines: list[str] = []
        self._names: dict[Term, Term] = {}

    def comment(self, text: str) -> None:
        """Explain what follows to a reader of the file."""
        self._lines += [f"; {line}" for line in text.splitlines()]

    def unknown(self, name: str, sort: str = "Real") -> Term:
        """Declare an unknown."""
        self.unknowns[name] = sort
        self._lines.append(f"(declare-const {name} {sort})")
        return name

    def shared(self, term: Term, sort: str = "Bool") -> Term:
        """A short name for a term that is used more than once."""
        if not term.startswith("("):
            return term
        if term not in self._names:
            self._names[term] = f"_{len(self._names)}"
            self._lines.append(f"(define-fun {self._names[term]} () {sort} {term})")
        return self._names[term]

    def require(self, term: Term) -> None:
        """Assert a term."""
        if term != TRUE:
            self._lines.append(f"(assert {term})")

    def at_least(self, count: int, terms: Sequence[Term]) -> Term:
        """That `count` or more of the terms are true. SMT-LIB has no such operator, so this is a counter."""
        if count <= 0:
            return TRUE
        if count > len(terms):
            return FALSE
        if count == 1:
            return any_of(terms)
        if count == len(terms):
            return all_of(terms)
        reached = [TRUE] + [FALSE] * count
        for seen, term in enumerate(map(self.shared, terms), start=1):
            # Smaller tallies can no longer grow to `count`.
            least = max(count - (len(terms) - seen), 1)
            for tally in range(min(seen, count), least - 1, -1):
                reached[tally] = self.shared(any_of([reached[tally], all_of([reached[tally - 1], term])]))
        return reached[count]

    def maximum(self, terms: Sequence[Term]) -> Term:
        """The greatest of some numbers."""
        best, *others = (self.shared(term, "Real") for term in terms)
        for other in others:
            best = self.shared(f"(ite {compare(best, '>=', other)} {best} {other})", "Real")
        return best

    def text(self) -> str:
        """The formula as an SMT-LIB file."""
        return "\n".join(["(set-logic QF_LRA)", *self._lines, "(check-sat)", ""])


def all_of(terms: Iterable[Term]) -> Term:
    """The conjunction."""
    kept = [term for term in terms if term != TRUE]
    return FALSE if FALSE in kept else _joined("and", kept, empty=TRUE)


def any_of(terms: Iterable[Term]) -> Term:
    """The disjunction."""
    kept = [term for term in terms if term != FALSE]
    return TRUE if TRUE in kept else _joined("or", kept, empty=FALSE)


def negation(term: Term) -> Term:
    """The opposite."""
    return {TRUE: FALSE, FALSE: TRUE}.get(term, f"(not {term})")


def implies(premise: Term, consequence: Term) -> Term:
    """The implication."""
    return any_of([negation(premise), consequence])


def total(terms: Iterable[Term]) -> Term:
    """The sum."""
    return _joined("+", [term for term in terms if term != ZERO], empty=ZERO)


def minus(term: Term) -> Term:
    """The negative."""
    return f"(- {term})"


def compare(left: Term, relation: str, right: Term = ZERO) -> Term:
    """An inequality or an equation."""
    return f"({relation} {left} {right})"


def constant(value: Fraction | int) -> Term:
    """A rational number."""
    top, bottom = abs(value.numerator), value.denominator
    size = f"{top}.0" if bottom == 1 else f"(/ {top}.0 {bottom}.0)"
    return minus(size) if value < 0 else size


def affine(coefficients: Sequence[Fraction | int], unknowns: Sequence[Term]) -> Term:
    """A combination of the unknowns, plus the last coefficient."""
    pairs = zip(coefficients[:-1], unknowns, strict=True)
    return total([*(f"(* {constant(q)} {name})" for q, name in pairs if q), constant(coefficients[-1])])


def _joined(operator: str, terms: list[Term], empty: Term) -> Term:
    if len(terms) < 2:
        return terms[0] if terms else empty
    return f"({operator} {' '.join(terms)})"
