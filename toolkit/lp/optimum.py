"""An optimal vertex of the LP relaxation, and the dual solution that proves it."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from toolkit import progress
from toolkit.errors import InputError, MinsumError
from toolkit.lp.simplex import BoxedLP
from toolkit.problem import Program
from toolkit.rationals import scaled, unscaled


@dataclass(frozen=True)
class Optimum:
    """An optimal vertex `x`, its `value`, and a multiplier for each row with which `dual_bound` meets it."""

    program: Program = field(repr=False)
    value: Fraction
    x: tuple[Fraction, ...]
    dual: tuple[Fraction, ...]


def solve_lp(program: Program) -> Optimum:
    """Solve the LP relaxation exactly. The answer is verified against its dual before it is returned.

    >>> from toolkit import example
    >>> optimum = solve_lp(example("triangle"))
    >>> str(optimum.value), [str(value) for value in optimum.x]
    ('3/2', ['1/2', '1/2', '1/2'])
    """
    progress.report("solving the LP")
    (w, w_scale), (b, b_scale) = program.scaled_w, program.packing.scaled_b
    X = [most * b_scale for most in program.X]
    # Any bound beyond the box is as good as another, and a small one suits the floats.
    high = [
        min(bound, most + b_scale) for bound, most in zip(b, program.graph.row_sums(X).tolist(), strict=True)
    ]
    vertex = BoxedLP(program.graph, X, [-1] * program.m, high).maximize(w)
    point = vertex.x
    if program.kind == "covering":
        point = [most * vertex.scale - k for most, k in zip(X, point, strict=True)]
    x = unscaled(point, vertex.scale * b_scale)
    optimum = Optimum(program, program.value(x), x, unscaled(vertex.y, vertex.dual_scale * w_scale))
    if not program.is_feasible(x) or dual_bound(program, optimum.dual) != optimum.value:
        raise MinsumError("the LP optimum failed its own verification; this is a bug")
    return optimum


def dual_bound(program: Program, y: Sequence[Fraction]) -> Fraction:
    """The bound on the optimum that non-negative row multipliers `y` prove by weak duality.

    It is ``b y`` plus the best that ``(w - y A) x`` can be over the box: an upper bound for a
    packing, a lower bound for a covering.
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
