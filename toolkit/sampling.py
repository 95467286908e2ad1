"""Seeded random programs, small and full of the cases that break things."""

import random
from fractions import Fraction

from toolkit.problem import Program


def random_program(seed: int, *, variables: int = 5, X: int = 2, fractional_b: bool = False) -> Program:
    """A feasible program of either kind with up to `variables` variables and bounds up to `X`.

    Ties, zero and negative weights, b = 0, repeated, one-variable and empty rows, and unused
    variables are all common.
    """
    rng = random.Random(seed)
    n = rng.randint(1, variables)
    bounds = (
        [1] * n if rng.random() < 0.5 else [rng.choice([0, *[1, X, rng.randint(1, X)] * 3]) for _ in range(n)]
    )
    sizes = rng.choice([(2,), (2, 2, 3), (0, 1, 2, 2, 2, 3, 3, 4, n)])
    rows = [rng.sample(range(n), min(n, rng.choice(sizes))) for _ in range(rng.randint(1, n + 2))]
    unit, b = rng.choice([2, 3]) if fractional_b else 1, []
    for row in rows:
        most = sum(bounds[v] for v in row) * unit
        b.append(Fraction(min(most, unit) if rng.random() < 0.5 else rng.randint(0, most), unit))
    weights = rng.choice(
        [(1,), (1, 2), (2, 3, 4), range(1, 10), (-2, -1, 0, 1, 2, 3), ("1/2", "2/3", 1, "7/6")]
    )
    return Program(
        rng.choice(["packing", "covering"]), rows, b, [rng.choice(weights) for _ in range(n)], bounds
    )
