"""Seeded small programs with every awkward feature: X of 0, fractional b, repeated rows, ties."""

import random
from fractions import Fraction

from toolkit import Program


def seeded(seed, *, integral_b=False):
    rng = random.Random(seed)
    n = rng.randint(2, 4)
    rows = [
        sorted(rng.sample(range(n), rng.choice([1, 2, 2, 2, 2, min(n, 3), n])))
        for _ in range(rng.randint(1, 5))
    ]
    bounds = [0, 1, 1, 1, 1, 2, 2, 3] + ([] if integral_b else [Fraction(1, 2), Fraction(3, 2)])
    packing = Program(
        "packing",
        rows,
        b=[rng.choice(bounds) for _ in rows],
        w=[rng.choice([-1, 0, 1, 1, 2, 2, 3, Fraction(3, 2)]) for _ in range(n)],
        X=[rng.choice([0, 1, 1, 1, 1, 2, 2, 3]) for _ in range(n)],
    )
    return packing if seed % 2 else packing.complement()
