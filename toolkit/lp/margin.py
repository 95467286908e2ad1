"""The margin c(P, w) of Definition 16: the least loss per unit of l1 distance from the optimum.

The distance from x* is the largest of ``s (x - x*)`` over sign vectors s, and a variable at a bound
of its box can move only one way. For a fixed s the least ratio is found by Dinkelbach's iteration of
exact LPs. So a corner of the box costs one such iteration and k interior variables cost 2^k. Beyond
a few, the edges of P at x* are searched instead (`edges.py`).
"""

import math
import operator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from toolkit import progress
from toolkit.lp.budget import Budget
from toolkit.lp.edges import MAX_WORK, flattest_edge
from toolkit.lp.face import OptimalFace
from toolkit.lp.optimum import Optimum, own_point, packing_point, polytope
from toolkit.problem import Program
from toolkit.rationals import Extended

_MAX_SIGNED = 6


@dataclass(frozen=True)
class Margin:
    """c(P, w), and a point `x` of P that attains it. If P is one point, c is infinite and `x` None."""

    c: Extended
    x: tuple[Fraction, ...] | None


def margin(face: OptimalFace, *, max_work: int = MAX_WORK) -> Margin:
    """Compute c(P, w) exactly. It is 0 if the optimum is not unique.

    >>> from toolkit import example
    >>> from toolkit.lp import solve_lp
    >>> margin(OptimalFace(solve_lp(example("triangle")))).c
    Fraction(1, 3)
    """
    optimum = face.optimum
    if not face.unique:
        v = min(face.varying)
        return Margin(
            Fraction(0), face.lowest_vertex(v) if face.lowest(v) != optimum.x[v] else face.highest_vertex(v)
        )
    choices = directions(optimum)
    if sum(len(signs) - 1 for signs in choices) > _MAX_SIGNED:
        x = flattest_edge(optimum, max_work)
        return Margin(ratio(optimum, x), x)
    return _by_signs(optimum, choices, Budget("c(P, w)", max_work))


def _by_signs(optimum: Optimum, choices: list[tuple[int, ...]], budget: Budget) -> Margin:
    """Each LP is the `tilted` program's, in integers, and starts from the basis of the one before."""
    program = optimum.program
    (w, w_scale), (x, scale) = program.scaled_w, packing_point(optimum)
    x = [k * program.scaled_b[1] for k in x]
    lp, turn = polytope(program, budget), program.sense
    # No ratio exceeds the largest |w|, so any larger number is as good as infinity.
    loss, distance, best = 1 + max(map(abs, w)), 1, None
    for signs in product(*choices):
        progress.report("computing c(P, w)")
        while True:
            tilt = [k * distance + loss * turn * sign for k, sign in zip(w, signs, strict=True)]
            rival = lp.maximize(tilt)
            move = [there * scale - here * rival.scale for there, here in zip(rival.x, x, strict=True)]
            if not sum(map(operator.mul, tilt, move)):
                break
            best = rival
            loss, distance = Fraction(
                -sum(map(operator.mul, w, move)), sum(map(abs, move))
            ).as_integer_ratio()
    if best is None:
        return Margin(math.inf, None)
    return Margin(Fraction(loss, distance * w_scale), own_point(program, best))


def directions(optimum: Optimum) -> list[tuple[int, ...]]:
    """The signs with which each variable can leave its optimal value."""
    pairs = zip(optimum.x, optimum.program.X, strict=True)
    return [(1,) if x == 0 else (-1,) if x == most else (1, -1) for x, most in pairs]


def tilted(optimum: Optimum, signs: tuple[int, ...], c: Fraction) -> Program:
    """The program that also pays c for each unit moved along `signs`; x* stays optimal up to the margin."""
    program = optimum.program
    reward = c if program.kind == "packing" else -c
    return program.with_weights([w + reward * sign for w, sign in zip(program.w, signs, strict=True)])


def ratio(optimum: Optimum, x: tuple[Fraction, ...]) -> Fraction:
    """The loss at x per unit of distance from the optimum."""
    distance = sum(abs(a - b) for a, b in zip(x, optimum.x, strict=True))
    return abs(optimum.value - optimum.program.value(x)) / distance
