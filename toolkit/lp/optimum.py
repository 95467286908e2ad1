"""An optimal vertex of the LP relaxation, and the dual solution that proves it."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from toolkit.factor_graph import FactorGraph
from toolkit.lp.budget import Budget
from toolkit.lp.solvers.simplex import BoxedLP, Vertex
from toolkit.lp.solvers.tableau import Tableau
from toolkit.problem import Program
from toolkit.support import progress
from toolkit.support.errors import InputError, MinsumError
from toolkit.support.rationals import scaled, unscaled

MAX_WORK = 500_000_000
# Up to this many entries of A, a dense tableau is done before HiGHS has started.
_MAX_TABLEAU = 300


@dataclass(frozen=True)
class Optimum:
    """An optimum of the LP, with the proof that it is one.

    Attributes
    ----------
    program : Program
    value : Fraction
    x : tuple of Fraction
        An optimal vertex.
    dual : tuple of Fraction
        A multiplier for each row, with which `dual_bound` meets the value.
    """

    program: Program = field(repr=False)
    value: Fraction
    x: tuple[Fraction, ...]
    dual: tuple[Fraction, ...]


def solve_lp(program: Program, *, max_work: int = MAX_WORK) -> Optimum:
    """Solve the LP relaxation exactly. The answer is verified against its dual before it is returned.

    Parameters
    ----------
    program : Program
    max_work : int
        The operations after which it raises OverBudget, at once where the size shows that they are needed.

    Returns
    -------
    Optimum

    Examples
    --------
    >>> from toolkit import example
    >>> optimum = solve_lp(example("triangle"))
    >>> str(optimum.value), [str(value) for value in optimum.x]
    ('3/2', ['1/2', '1/2', '1/2'])
    """
    progress.report("solving the LP")
    w, w_scale = program.scaled_w
    vertex = polytope(program, Budget("the LP", max_work)).maximize(w)
    x = own_point(program, vertex)
    optimum = Optimum(program, program.value(x), x, unscaled(vertex.y, vertex.dual_scale * w_scale))
    if not program.is_feasible(x) or dual_bound(program, optimum.dual) != optimum.value:
        raise MinsumError("the LP optimum failed its own verification; this is a bug")
    return optimum


def solver(
    graph: FactorGraph, X: list[int], low: list[int], high: list[int], budget: Budget
) -> BoxedLP | Tableau:
    """The quicker exact solver for ``low <= A x <= high, 0 <= x <= X``."""
    if graph.n * graph.m <= _MAX_TABLEAU:
        return Tableau(graph, X, low, high)
    return BoxedLP(graph, X, low, high, budget)


def polytope(program: Program, budget: Budget) -> BoxedLP | Tableau:
    """A solver for the program's packing form, whose variables are multiplied by the denominator of b."""
    b, unit = program.packing.scaled_b
    X = [most * unit for most in program.X]
    # Any bound beyond the box is as good as another, and a small one suits the floats.
    high = [min(k, most + unit) for k, most in zip(b, program.graph.row_sums(X).tolist(), strict=True)]
    return solver(program.graph, X, [-1] * program.m, high, budget)


def own_point(program: Program, vertex: Vertex) -> tuple[Fraction, ...]:
    """A vertex of `polytope`, in the program's own variables."""
    scale = vertex.scale * program.scaled_b[1]
    if program.kind == "packing":
        return unscaled(vertex.x, scale)
    return unscaled([most * scale - k for most, k in zip(program.X, vertex.x, strict=True)], scale)


def packing_point(optimum: Optimum) -> tuple[list[int], int]:
    """The optimum in the variables of the packing form, as numerators and their denominator."""
    x, scale = scaled(optimum.x)
    if optimum.program.kind == "covering":
        x = [most * scale - k for most, k in zip(optimum.program.X, x, strict=True)]
    return x, scale


def dual_bound(program: Program, y: Sequence[Fraction]) -> Fraction:
    """The bound on the optimum that non-negative row multipliers `y` prove by weak duality.

    It is ``b y`` plus the best that ``(w - y A) x`` can be over the box: an upper bound for a
    packing, a lower bound for a covering.

    Parameters
    ----------
    program : Program
    y : sequence of Fraction
        One for each row.

    Returns
    -------
    Fraction

    Examples
    --------
    >>> from toolkit import example
    >>> print(dual_bound(example("triangle"), [Fraction(1, 2)] * 3))
    3/2
    """
    (w, w_scale), (b, b_scale), (multipliers, scale) = program.scaled_w, program.scaled_b, scaled(y)
    if len(y) != program.m or min(multipliers, default=0) < 0:
        raise InputError(f"a dual solution has {program.m} non-negative entries")
    best = max if program.kind == "packing" else min
    paid = program.graph.column_sums(multipliers).tolist()
    box = sum(best(k * scale - p * w_scale, 0) * most for k, p, most in zip(w, paid, program.X, strict=True))
    rows = Fraction(sum(map(operator.mul, b, multipliers)), b_scale * scale)
    return rows + Fraction(box, w_scale * scale) + program.offset


def reduced_signs(optimum: Optimum) -> list[int]:
    """The sign of each reduced cost ``w - y A``. Where it is not 0, every optimum is at one bound."""
    (w, w_scale), (y, scale) = optimum.program.scaled_w, scaled(optimum.dual)
    paid = optimum.program.graph.column_sums(y).tolist()
    return [(k * scale > p * w_scale) - (k * scale < p * w_scale) for k, p in zip(w, paid, strict=True)]
