"""Small integer weights: looked for before the solver runs, or made from its solution."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import islice, product

import numpy as np

from toolkit.lp.vertices import vertices
from toolkit.minsum.batch import trace_batch
from toolkit.problem import Program
from toolkit.support.errors import OverBudget
from toolkit.support.rationals import scaled
from toolkit.support.weight_arrays import Lanes

Weights = tuple[int, ...]

_GRID, _GRID_SIZE = (1, 2, 3), 3**7
# Beyond these the grid would cost more than the solver does.
_GRID_UNITS, _GRID_WORK, _GRID_ITERATIONS = 24, 5_000_000, 60
_TRIES = 300


def failing_on_grid(program: Program) -> Iterator[Weights]:
    """Some weights in 1..3, smallest first, at which min-sum seems to miss a unique integral optimum."""
    if sum(program.X) > _GRID_UNITS:
        return
    grid = _grid(program.n)
    try:
        optima = vertices(program, max_work=_GRID_WORK).optima(grid)
        chosen = grid[optima.unique & (optima.x % optima.vertices.scale == 0).all(axis=0)]
        if not len(chosen):
            return
        traces = trace_batch(program, chosen, max_iterations=_GRID_ITERATIONS)
    except OverBudget:
        return
    swings = (traces.estimates[-1] != traces.estimates[-2]).any(axis=0)
    yield from map(tuple, chosen[swings & (traces.settled_at > 0)].tolist())


@lru_cache(maxsize=8)
def _grid(n: int) -> Lanes:
    if len(_GRID) ** n <= _GRID_SIZE:
        chosen = set(product(_GRID, repeat=n))
    else:
        rng = random.Random(n)
        chosen = {(1,) * n, *(tuple(rng.choices(_GRID, k=n)) for _ in range(_GRID_SIZE))}
    return np.array(sorted(chosen, key=lambda w: (max(w), sum(w), w)))


def small_integers(w: Sequence[Fraction], fails: Callable[[Weights], bool]) -> Weights | None:
    """Small integer weights, made from w, for which `fails` is true; None if it is not even for w.

    Scaling changes neither the LP's optima nor min-sum's decisions, so the last resort is w over its
    common denominator. The result is small, but need not be the smallest.
    """
    best = next(filter(fails, _roundings(scaled(w)[0])), None)
    tries = _TRIES
    while best is not None and tries > 0:
        start = best
        for v in range(len(best)):
            for value in islice(_simpler(best[v]), max(tries, 0)):
                tries -= 1
                if fails(changed := (*best[:v], value, *best[v + 1 :])):
                    best = changed
                    break
        # What is left may only be large together.
        best = next(filter(fails, _roundings(list(best))), best)
        if best == start:
            break
    return best


def _roundings(w: list[int]) -> Iterator[Weights]:
    """w scaled to ever larger maxima and rounded, and at last exactly. Negative weights all act alike."""
    top = max(*w, 1)
    divisor = math.gcd(*(weight for weight in w if weight > 0)) or 1
    most = 1
    while most < top // divisor:
        yield tuple(
            max(round(Fraction(weight * most, top)), 1) if weight > 0 else max(weight, -1) for weight in w
        )
        most += 1 + most // 8
    yield tuple(max(weight // divisor, -1) for weight in w)


def _simpler(weight: int) -> Iterator[int]:
    """1 is the simplest weight, and a negative one the least simple."""
    if weight < 1:
        return iter((1, 0) if weight else (1,))
    return iter(sorted({1, weight // 2, weight - 1} - {0, weight}))
