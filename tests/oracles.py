"""Slow, obvious computations that the toolkit is held to. They share no code with it."""

import math
from fractions import Fraction
from functools import cache
from itertools import combinations, product

import flint
import networkx as nx
import pulp


def satisfied(program, load, j):
    return load <= program.b[j] if program.kind == "packing" else load >= program.b[j]


def literal_mu(program, t, own_term=True):
    """Algorithm 1 by enumeration; for a covering, its direct min-sum form."""
    best, never = (max, -math.inf) if program.kind == "packing" else (min, math.inf)
    values = [range(most + 1) for most in program.X]
    down = {(j, v): [0] * len(values[v]) for j, row in enumerate(program.rows) for v in row}

    def gathered(v, skip, w):
        return [w * k + sum(m[k] for (j, u), m in down.items() if u == v and j != skip) for k in values[v]]

    for _ in range(t):
        up = {(j, v): gathered(v, j, program.w[v]) for j, v in down}
        down = {key: [never] * len(table) for key, table in down.items()}
        for j, row in enumerate(program.rows):
            for z in product(*(values[v] for v in row)):
                if satisfied(program, sum(z), j):
                    for v, k in zip(row, z, strict=True):
                        total = sum(up[j, u][i] for u, i in zip(row, z, strict=True) if u != v)
                        down[j, v][k] = best(down[j, v][k], total)
    return [tuple(gathered(v, None, program.w[v] if own_term else 0)) for v in range(program.n)]


def feasible(program, x):
    in_box = all(0 <= k <= most for k, most in zip(x, program.X, strict=True))
    return in_box and all(satisfied(program, sum(x[v] for v in row), j) for j, row in enumerate(program.rows))


@cache
def vertices(program):
    """Every vertex, from every choice of n constraints."""
    n, found = program.n, set()
    planes = {
        (tuple(int(v in row) for v in range(n)), b) for row, b in zip(program.rows, program.b, strict=True)
    }
    planes |= {
        (tuple(int(u == v) for u in range(n)), Fraction(k)) for v in range(n) for k in (0, program.X[v])
    }
    for chosen in combinations(planes, n):
        matrix = flint.fmpq_mat([list(a) for a, _ in chosen])
        if matrix.det():
            x = matrix.solve(flint.fmpq_mat([[flint.fmpq(b.numerator, b.denominator)] for _, b in chosen]))
            found.add(tuple(Fraction(int(k.p), int(k.q)) for k in x.entries()))
    return [x for x in found if feasible(program, x)]


def objective(program, x):
    return sum(w * k for w, k in zip(program.w, x, strict=True))


def optimal_vertices(program):
    points = vertices(program)
    value = (max if program.kind == "packing" else min)(objective(program, x) for x in points)
    return value, [x for x in points if objective(program, x) == value]


def integer_optimum(program, fixed):
    """PuLP's integer program with some variables fixed; None if it is infeasible."""
    model = pulp.LpProblem("oracle", pulp.LpMaximize if program.kind == "packing" else pulp.LpMinimize)
    x = [
        model.add_variable(f"x{v}", fixed.get(v, 0), fixed.get(v, most), "Integer")
        for v, most in enumerate(program.X)
    ]
    model += pulp.lpSum(float(w) * k for w, k in zip(program.w, x, strict=True))
    for v, k in enumerate(x):
        model += k <= program.X[v]
    for row, b in zip(program.rows, program.b, strict=True):
        load = pulp.lpSum(x[v] for v in row)
        model += load <= float(b) if program.kind == "packing" else load >= float(b)
    model.solve(pulp.HiGHS(msg=False, gapRel=0))
    point = [fixed.get(v, round(k.value() or 0)) for v, k in enumerate(x)]
    return objective(program, point) if feasible(program, point) else None


def nx_factor_graph(graph):
    return nx.Graph((("v", v), ("c", j)) for j, row in enumerate(graph.rows) for v in row)
