"""Variants of min-sum by enumeration, on tables in the program's own variables, and variants to try."""

import math
import random
from fractions import Fraction
from itertools import accumulate, product

from tests.oracles import satisfied
from toolkit import Program
from toolkit.minsum import Variant


def literal_mus(program, variant):
    """Mu of every variable at t = 0, 1, 2, ... It reads the variant's fields and shares no code with it."""
    best, never = (max, -math.inf) if program.kind == "packing" else (min, math.inf)
    values, down, D = [range(most + 1) for most in program.X], {}, variant.damping
    for j, row in enumerate(program.rows):
        for i, v in enumerate(row):
            slopes = (0,) if variant.start == "zero" else variant.start[j][i]
            table = [0, *accumulate(slopes * program.X[v] if len(slopes) == 1 else slopes)]
            down[j, v] = table if program.kind == "packing" else [value - table[-1] for value in table]

    def gathered(v, skip, w):
        return [w * k + sum(m[k] for (j, u), m in down.items() if u == v and j != skip) for k in values[v]]

    def updated(j):
        row = program.rows[j]
        up, new = {v: gathered(v, j, program.w[v]) for v in row}, {v: [never] * len(values[v]) for v in row}
        for z in product(*(values[v] for v in row)):
            if satisfied(program, sum(z), j):
                for v, k in zip(row, z, strict=True):
                    new[v][k] = best(new[v][k], sum(up[u][i] for u, i in zip(row, z, strict=True) if u != v))
        if D:
            new = {v: [D * a + (1 - D) * b for a, b in zip(down[j, v], new[v], strict=True)] for v in row}
        return {(j, v): new[v] for v in row}

    while True:
        yield [tuple(gathered(v, None, 0 if variant.as_printed else program.w[v])) for v in range(program.n)]
        if variant.schedule == "parallel":
            down = {key: table for j in range(program.m) for key, table in updated(j).items()}
        else:
            for j in variant.order or range(program.m):
                down.update(updated(j))


def ends_of_delta(program, mus):
    best = max if program.kind == "packing" else min
    sets = [[k for k, value in enumerate(mu) if value == best(mu)] for mu in mus]
    return tuple((min(values), max(values)) for values in sets)


def some_variant(program, seed, *, dampings=(0, 0, "1/2", "1/3", "9/10"), concave=True):
    """A variant that departs in any of the ways, or in several."""
    rng, arguments = random.Random(f"variant {seed}"), {}

    def slopes(v):
        drawn = [Fraction(rng.randint(-8, 4), rng.choice([1, 1, 2])) for _ in range(program.X[v])]
        return sorted(drawn, reverse=program.kind == "packing") if concave else drawn

    if not concave or rng.random() < 0.5:
        arguments["start"] = [[slopes(v) for v in row] for row in program.rows]
    if rng.random() < 0.5:
        arguments |= {"schedule": "sequential", "order": rng.sample(range(program.m), program.m)}
    return Variant(as_printed=rng.random() < 0.15, damping=rng.choice(dampings), **arguments)


def loopy_program(seed):
    """Short rows with little room and close weights, on which min-sum is slow to settle, or never does."""
    rng = random.Random(seed)
    n, X = rng.randint(3, 6), rng.choice([1, 1, 2])
    rows = [rng.sample(range(n), rng.choice([2, 2, 2, 3])) for _ in range(rng.randint(n, n + 3))]
    weights = rng.choice([(1,), (2, 3), (4, 5, 6), range(10, 20)])
    packing = Program("packing", rows, X, [rng.choice(weights) for _ in range(n)], X)
    return rng.choice([packing, packing.complement()])
