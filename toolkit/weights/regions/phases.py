"""`region`: the phases of min-sum and of the LP over one or two parameters."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from toolkit.lp import OptimalFace, solve_lp
from toolkit.minsum import limit
from toolkit.problem import Program
from toolkit.support import progress
from toolkit.support.errors import InputError, OverBudget
from toolkit.support.phrases import vector
from toolkit.support.rationals import any_digits, rational
from toolkit.weights.encoding import Encoding, require_room
from toolkit.weights.regions.arrangement import Arrangement, coordinates
from toolkit.weights.regions.parameters import Ranges, coefficients, read_ranges, read_weights
from toolkit.weights.regions.pieces import Box, Polygon
from toolkit.weights.regions.projection import project
from toolkit.weights.regions.sets import ParameterSet
from toolkit.weights.script import Term, affine, compare
from toolkit.weights.solver import BUDGET, Allowance

SETS = ("domain", "converges", "fails", "unique", "integral", "fractional", "ambiguous", "missed")
_CONFIRMING_ITERATIONS = 2_000


@dataclass(frozen=True, eq=False)
class Region:
    """What min-sum and the LP do at each value of the parameters.

    Attributes
    ----------
    program : Program
        The structure.
    weights : tuple of sympy expressions
    parameters : tuple of str
        In alphabetical order.
    domain : ParameterSet
        The values that were considered.
    converges, fails : ParameterSet
        Where the even and the odd estimates end up equal, and where they differ for ever.
    unique, ambiguous : ParameterSet
        Where the LP has one optimum, and where it has several.
    integral, fractional : ParameterSet
        The two parts of `unique`.
    missed : ParameterSet
        Where the LP has one optimum, an integral one, and yet min-sum fails.
    confirmed : int
        At how many points, on the boundaries and beside them, min-sum and the exact LP were run and agreed.
    window : ((low, high), (low, high))
        A box that shows the domain's ranges and every corner. With one parameter, the second pair is (0, 1).
    """

    program: Program = field(repr=False)
    weights: tuple[Any, ...]
    parameters: tuple[str, ...] = field(repr=False)
    domain: ParameterSet = field(repr=False)
    converges: ParameterSet = field(repr=False)
    fails: ParameterSet
    unique: ParameterSet = field(repr=False)
    ambiguous: ParameterSet = field(repr=False)
    integral: ParameterSet = field(repr=False)
    fractional: ParameterSet = field(repr=False)
    missed: ParameterSet = field(repr=False)
    confirmed: int = field(default=0, repr=False)

    @property
    def window(self) -> Box:
        polygons = [Polygon(each) for name in SETS for each in getattr(self, name).conjunctions]
        corners = [corner for polygon in polygons for corner in polygon.vertices]
        spans = []
        for axis in range(len(self.parameters)):
            marks = [corner[axis] for corner in corners]
            ends = {}
            for inequality in (each for polygon in polygons for each in polygon.inequalities):
                if not inequality.coefficients[1 - axis]:
                    marks.append(Fraction(-inequality.coefficients[2], inequality.coefficients[axis]))
            for inequality in self.domain.domain:
                if slope := inequality.coefficients[axis]:
                    ends["low" if slope > 0 else "high"] = Fraction(-inequality.coefficients[2], slope)
            low, high = min(marks, default=Fraction(0)), max(marks, default=Fraction(0))
            margin = (high - low) / 2 or Fraction(1)
            low, high = ends.get("low", low - margin), ends.get("high", high + margin)
            spans.append((low, high) if low < high else (low - 1, high + 1))
        return spans[0], spans[1] if len(spans) == 2 else (Fraction(0), Fraction(1))

    def at(self, *point: Any) -> Program:
        """The instance at a point, given as one number for each parameter."""
        if len(point) != len(self.parameters):
            raise InputError(f"give a value for each of {', '.join(self.parameters)}")
        values = [*map(rational, point), Fraction(1)]
        rows = (coefficients(weight, self.parameters) for weight in self.weights)
        return self.program.with_weights(
            [sum(q * x for q, x in zip(row, values, strict=True)) for row in rows]
        )

    @any_digits()
    def to_dict(self) -> dict[str, Any]:
        """The region as JSON data."""
        sets: dict[str, ParameterSet] = {name: getattr(self, name) for name in SETS}
        return {
            "parameters": list(self.parameters),
            "weights": list(map(str, self.weights)),
            **{name: each.to_list() for name, each in sets.items()},
            "text": {name: str(each) for name, each in sets.items()},
            "latex": {name: each.latex() for name, each in sets.items()},
            "confirmed": self.confirmed,
            "complete": True,
        }


@any_digits()
def region(
    program: Program, weights: str | Iterable[Any], ranges: Ranges | None = None, *, budget: int = BUDGET
) -> Region:
    """Exactly where min-sum converges, and what the LP's optima are like, over one or two parameters.

    Parameters
    ----------
    program : Program
        Gives A, b and X. Its own weights are not used.
    weights : str, or one entry for each variable
        Affine in the parameters, such as ``"a,a,1,1,2*b-1/2"``. An entry is a string, a number or a sympy
        expression. Nothing is evaluated as code.
    ranges : str, strings or mapping, optional
        Such as ``"a=0..5"`` or ``{"a": (0, None)}``. A range includes its ends. A parameter without one is
        positive.
    budget : int
        Scales the solver's steps.

    Returns
    -------
    Region

    Raises
    ------
    OverBudget
        If a formula is too large, or the solver does not finish.

    Examples
    --------
    >>> from toolkit import example
    >>> found = region(example("k23"), "a,a,1,1,1")
    >>> print(found.fails, "|", found.ambiguous)
    1 <= a <= 2 | a = 3/2
    >>> found.converges.to_sympy()
    Union(Interval.open(0, 1), Interval.open(2, oo))
    """
    allowance = Allowance(budget)
    forms, names = read_weights(weights, program.n)
    bounds = tuple(read_ranges(ranges, names))
    require_room(program, iterations=2, budget=budget)
    stated = ParameterSet(names, (bounds,), bounds)
    # Tidying turns a range with equal ends into an equation.
    domain = stated & stated

    def where(task: str, claim: Callable[[Encoding], Term], *, integral: bool = False) -> ParameterSet:
        encoding = Encoding(program, integral=integral)
        unknowns = [encoding.script.unknown(f"p{i}") for i in range(len(names))]
        for w, weight in zip(encoding.w, forms, strict=True):
            encoding.script.require(compare(w, "=", affine(coefficients(weight, names), unknowns)))
        encoding.script.require(claim(encoding))
        return project(encoding.script, unknowns, domain, allowance, f"pieces in which {task}")

    fails = where("min-sum fails", lambda encoding: encoding.messages.oscillates())
    ambiguous = where("the LP has several optima", Encoding.second_optimum)
    integral = where("an optimum is integral", Encoding.is_integral, integral=True) - ambiguous
    unique = domain - ambiguous
    found = Region(
        program,
        forms,
        names,
        domain=domain,
        converges=domain - fails,
        fails=fails,
        unique=unique,
        ambiguous=ambiguous,
        integral=integral,
        fractional=unique - integral,
        missed=fails & integral,
    )
    return replace(found, confirmed=confirm(found))


def confirm(found: Region) -> int:
    """Run min-sum and the LP at each corner, on each boundary and on each side of it; count the points.

    A point at which they would take long is left out: the solver's answer does not rest on this.
    """
    arrangement = Arrangement(
        found.domain.inequalities
        + found.fails.inequalities
        + found.integral.inequalities
        + found.ambiguous.inequalities
    )
    points = dict.fromkeys(coordinates(point)[: len(found.parameters)] for point in arrangement.points)
    inside = [point for point in points if found.domain.contains(*point)]
    agreed = 0
    for done, point in enumerate(inside):
        progress.report("running min-sum and the LP beside each boundary", done, len(inside))
        program = found.at(*point)
        try:
            with progress.muted():
                optimum = solve_lp(program)
                unique = OptimalFace(optimum).unique
                converges = limit(program, max_iterations=_CONFIRMING_ITERATIONS).converges
        except OverBudget:
            continue
        integral = unique and all(value.denominator == 1 for value in optimum.x)
        for name, truth in (("fails", not converges), ("ambiguous", not unique), ("integral", integral)):
            if getattr(found, name).contains(*point) != truth:
                raise RuntimeError(f"the solver's set {name!r} disagrees with a run at {vector(point)}")
        agreed += 1
    return agreed
