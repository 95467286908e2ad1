"""The paper's terms, each defined where a page first needs it."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from proofs_check.statements.typesetting import typeset
from toolkit.support.hypertext import Html, markup, tag


class Term(NamedTuple):
    """A term, the pattern of its uses, and its meaning. A `letter` may mean something else to a user."""

    name: str
    uses: str
    meaning: str
    letter: bool = False

    @property
    def anchor(self) -> str:
        """The id of its definition."""
        return f"term-{TERMS.index(self)}"


#: A meaning uses only the terms above it.
TERMS = (
    Term(
        "factor graph",
        "factor graph",
        "The graph that joins each variable to the rows, or constraints, in which it occurs.",
    ),
    Term(
        "mu",
        r"mu(_\w)?",
        "Min-sum passes messages along the factor graph. After t iterations each variable has a score "
        "mu(beta) for each of its values beta.",
    ),
    Term(
        "delta",
        "delta|estimated?s?",
        "The set of a variable's values that have the best score mu. Min-sum's estimate is one end of it: in "
        "a packing max delta at even t and min delta at odd t, and in a covering the reverse.",
    ),
    Term("x_min, x_max", "x_min|x_max", "The least and the greatest value of a variable in any LP optimum."),
    Term("valid", "valid", "Integral, and within every bound and every row."),
    Term("box", "box", "The bounds 0 <= x <= X. At a corner, each variable is at one of its two bounds."),
    Term("P", "P", "The LP's polytope: the points that meet every bound and every row.", letter=True),
    Term("x*", r"x\*", "An optimum of the LP.", letter=True),
    Term(
        "c",
        "c",
        "The LP's margin: the least loss of any other point of P against x*, for each unit of its distance "
        "from x*, summed over the variables.",
        letter=True,
    ),
    Term("w_max", "w_max", "The largest weight."),
    Term(
        "complement",
        "complement",
        "The same program in the variables X - x. It turns a packing into a covering, and back.",
    ),
    Term(
        "lift",
        "lifts?",
        "A lift of fold M, or M-lift, has M copies of each variable and each row of the factor graph. Each "
        "copy of a row holds one copy of each of its variables. An average is taken over a variable's "
        "copies.",
    ),
    Term("x~", "x~", "A valid assignment to a lift, whose average is a given point x."),
    Term("girth", "girth", "The length of a shortest cycle."),
    Term(
        "bit flip",
        "bit.flips?",
        "The lift whose copies are named by one bit for each edge. Crossing an edge flips that edge's bit.",
    ),
    Term(
        "computation tree",
        "computation trees?",
        "The factor graph unrolled from one variable, the root. It has a vertex for each walk of at most 2t "
        "edges that never turns back.",
    ),
    Term("DP", "DP", "Dynamic programming: a computation tree's best values, found from its leaves up."),
    Term(
        "alternating tree",
        "alternating trees?",
        "The part of a computation tree, grown from its root, in which one assignment is above and below "
        "another in alternate layers of variables.",
    ),
    Term(
        "skinny tree",
        "skinny trees?",
        "An alternating tree, thinned so that each constraint keeps at most one child.",
    ),
)


def terms_in(texts: Iterable[str], *, letters: bool = True) -> list[Term]:
    """The terms that `texts` use."""
    text = " ".join(texts)
    return [
        term
        for term in TERMS
        if (letters or not term.letter) and re.search(rf"(?<!\w)(?:{term.uses})(?!\w)", text)
    ]


class Glossary:
    """What one page has told its reader so far."""

    def __init__(self) -> None:
        self._defined, self._said = set[Term](), set[str]()

    def define(self, texts: Iterable[str], *, letters: bool = True) -> Html | None:
        """The terms of `texts` that are new, with those that their meanings need."""
        wanted = set(terms_in(texts, letters=letters))
        for term in reversed(TERMS):
            if term in wanted:
                wanted.update(terms_in([term.meaning]))
        new = [term for term in TERMS if term in wanted - self._defined]
        self._defined.update(new)
        entries = ([tag("dt", typeset(t.name), id=t.anchor), tag("dd", typeset(t.meaning))] for t in new)
        return tag("dl", entries, class_="terms") if new else None

    def links(self, texts: Iterable[str]) -> Html:
        """The terms of `texts` that the page defines, each leading to its definition."""
        known = (term for term in terms_in(texts) if term in self._defined)
        return Html(" · ".join(markup(tag("a", typeset(t.name), href=f"#{t.anchor}")) for t in known))

    def unsaid(self, paragraphs: Iterable[str]) -> list[str]:
        """Those of `paragraphs` that the page does not have yet."""
        new = [paragraph for paragraph in paragraphs if paragraph not in self._said]
        self._said.update(new)
        return new
