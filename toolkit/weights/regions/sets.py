"""Sets of values of the parameters, and the forms in which they are handed out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce
from operator import and_, or_
from typing import Any

import sympy

from toolkit.support.errors import InputError
from toolkit.support.rationals import rational
from toolkit.weights.regions.arrangement import Arrangement, Cells, Inequality, coordinates
from toolkit.weights.regions.pieces import Box, Corner, Interval, Polygon

_LATEX = {"<": "<", "<=": r"\le", "=": "=", ">=": r"\ge", ">": ">"}


@dataclass(frozen=True, repr=False)
class ParameterSet:
    """An exact set of values of one or two parameters. `&`, `|` and `-` combine two sets of a region.

    Attributes
    ----------
    parameters : tuple of str
    pieces : tuple of Interval, or of Polygon
        Disjoint convex sets whose union it is. Intervals are in order, and no two can be joined.
    conjunctions : tuple of tuples of inequalities
        Those of each piece.
    domain : tuple of inequalities
        Those of the region's domain.
    """

    parameters: tuple[str, ...]
    conjunctions: tuple[tuple[Inequality, ...], ...]
    domain: tuple[Inequality, ...] = field(compare=False)

    @property
    def pieces(self) -> tuple[Any, ...]:
        if len(self.parameters) == 2:
            return tuple(map(Polygon, self.conjunctions))
        return tuple(sorted(map(Interval.where, self.conjunctions), key=lambda each: (each.low, each.high)))

    @property
    def inequalities(self) -> list[Inequality]:
        """Those of all its pieces."""
        return [inequality for conjunction in self.conjunctions for inequality in conjunction]

    def cells(self, arrangement: Arrangement) -> Cells:
        """The set, in an arrangement that has its lines."""
        return reduce(or_, map(arrangement.where_all, self.conjunctions), 0)

    def of_cells(self, arrangement: Arrangement, cells: Cells) -> "ParameterSet":
        """Another set of the same parameters."""
        return replace(self, conjunctions=tuple(arrangement.pieces(cells)))

    def _combined(self, other: "ParameterSet", operation: Callable[[Cells, Cells], Cells]) -> "ParameterSet":
        if other.parameters != self.parameters:
            raise InputError("the two sets have different parameters")
        arrangement = Arrangement(self.inequalities + other.inequalities)
        return self.of_cells(arrangement, operation(self.cells(arrangement), other.cells(arrangement)))

    def __and__(self, other: "ParameterSet") -> "ParameterSet":
        return self._combined(other, and_)

    def __or__(self, other: "ParameterSet") -> "ParameterSet":
        return self._combined(other, or_)

    def __sub__(self, other: "ParameterSet") -> "ParameterSet":
        return self._combined(other, lambda mine, theirs: mine & ~theirs)

    def __bool__(self) -> bool:
        return bool(self.conjunctions)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ParameterSet) or other.parameters != self.parameters:
            return False
        return not self - other and not other - self

    def __hash__(self) -> int:
        return hash(self.parameters)

    def contains(self, *point: Any) -> bool:
        """Whether it has the point, given as one number for each parameter."""
        if len(point) != len(self.parameters):
            raise InputError(f"give a value for each of {', '.join(self.parameters)}")
        a, b, *_ = *map(rational, point), Fraction(0)
        return any(Polygon(conjunction).contains(a, b) for conjunction in self.conjunctions)

    def boundary(self, box: Box) -> list[tuple[Corner, Corner, bool]]:
        """The segments in a box that part it from the rest of the domain, and whether it includes each."""
        (left, right), (bottom, top) = (map(rational, ends) for ends in box)
        sides = ((1, 0, -left), (-1, 0, right), (0, 1, -bottom), (0, -1, top))
        window = [*self.domain, *(Inequality.of(side, ">=") for side in sides)]
        arrangement = Arrangement(self.inequalities + window)
        shown, mine = arrangement.where_all(window), self.cells(arrangement)
        segments: list[tuple[Corner, Corner, bool]] = []
        previous = None
        for edge in arrangement.edges:
            near = (edge.itself | sum(edge.sides)) & shown
            if edge.itself & shown and near & mine and near & ~mine:
                start, included = coordinates(edge.start), bool(edge.itself & mine)
                if previous == (edge.line, edge.start, included):
                    start = segments.pop()[0]
                segments.append((start, coordinates(edge.end), included))
                previous = edge.line, edge.end, included
        return segments

    def to_sympy(self) -> Any:
        """A sympy set for one parameter; for two, a condition on their symbols."""
        if len(self.parameters) == 1:
            return sympy.Union(*(piece.to_sympy() for piece in self.pieces))
        return sympy.Or(*(sympy.And(*_relations(piece.chains(self.parameters))) for piece in self.pieces))

    def _written(self, write: Callable[[Any], str], conjunction: str) -> list[str]:
        """Each piece as a condition."""
        pieces = [
            [" ".join(map(write, chain)) for chain in piece.chains(self.parameters)] for piece in self.pieces
        ]
        brackets = len(pieces) > 1
        return [
            f"({conjunction.join(chains)})" if brackets and len(chains) > 1 else conjunction.join(chains)
            for chains in pieces
        ]

    def latex(self) -> str:
        """The condition as LaTeX, without dollar signs."""
        if not self:
            return r"\emptyset"
        pieces = self._written(
            lambda part: _LATEX[part] if isinstance(part, str) else sympy.latex(part), r" \wedge "
        )
        return r" \vee ".join(pieces) or (r"\mathbb{R}" if len(self.parameters) == 1 else r"\mathbb{R}^2")

    def within_domain(self, *, latex: bool = False) -> str:
        """A condition that takes the region's domain for granted, and so is often much shorter."""
        shown = self
        if len(self.parameters) == 2:
            arrangement = Arrangement([*self.inequalities, *self.domain])
            mine = self.cells(arrangement)
            cover = arrangement.cover(mine, avoiding=arrangement.where_all(self.domain) & ~mine)
            shown = replace(self, conjunctions=tuple(cover))
        return shown.latex() if latex else str(shown)

    def __str__(self) -> str:
        if not self:
            return "nowhere"
        return " or ".join(self._written(str, " and ")) or "everywhere"

    def __repr__(self) -> str:
        return f"<ParameterSet: {self}>"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def to_list(self) -> list[dict[str, Any]]:
        """The pieces as JSON data."""
        if len(self.parameters) == 1:
            return [piece.to_dict() for piece in self.pieces]
        return [piece.to_dict(self.parameters) for piece in self.pieces]


def _relations(chains: Sequence[Sequence[Any]]) -> Iterator[Any]:
    for chain in chains:
        for i in range(1, len(chain), 2):
            yield sympy.Rel(chain[i - 1], chain[i + 1], "==" if chain[i] == "=" else chain[i])
