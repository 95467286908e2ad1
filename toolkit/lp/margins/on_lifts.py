"""The least c(P, w) over all lifts, as one LP, and a lift that attains it.

A direction in a lift raises the copies of variable v by p_v in all, and lowers them by n_v. In each row that
x* fills, the p sum to at most the n, and each p_u is at most the n of the others. With 1 - n in place of n,
those constraints are the rows of a packing program. docs/proofs/lifted-margin.md has the proof.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from toolkit.lp.optimum import Optimum, packing_point, solve_lp
from toolkit.problem import Program
from toolkit.support.errors import OverBudget
from toolkit.support.rationals import Extended, scaled


@dataclass(frozen=True)
class LeastOnLifts:
    """The least `c`, attained when ``rising[v]`` copies of v rise a unit and ``falling[v]`` fall one.

    Rising and falling are meant in the packing form.
    """

    c: Extended
    rising: tuple[int, ...] = ()
    falling: tuple[int, ...] = ()


def least_on_lifts(optimum: Optimum, *, max_work: int) -> LeastOnLifts:
    """The least ratio of loss to distance from the lifted x*, over all lifts. It is exact."""
    program, (x, scale) = optimum.program, packing_point(optimum)
    n, w = program.n, program.w
    # Variable v is p_v, and variable n + v is 1 - n_v. One that cannot move has the bound 0.
    X = [int(k < most * scale) for k, most in zip(x, program.X, strict=True)] + [int(k > 0) for k in x]
    rows, size = [], 0
    for j in _full_rows(optimum):
        rises, falls = ([v for v in program.rows[j] if X[first + v]] for first in (0, n))
        rows.append(([*rises, *(n + v for v in falls)], len(falls)))
        for u in set(rises).intersection(falls):
            rows.append(([u, *(n + v for v in falls if v != u)], len(falls) - 1))
            if (size := size + len(falls)) > max_work // 100:
                raise OverBudget(f"the LP for all lifts has more than {size:,} nonzeros", limit="budget")
    cone = Program("packing", [row for row, _ in rows], [bound for _, bound in rows], X=X)
    least, rate = LeastOnLifts(math.inf), 1 + max(map(abs, w))
    # Dinkelbach's iteration: pay `rate` for each unit moved, until no direction profits.
    while True:
        best = solve_lp(cone.with_weights([k + rate for k in w] + [k - rate for k in w]), max_work=max_work).x
        moves, _ = scaled([*best[:n], *(most - k for most, k in zip(X[n:], best[n:], strict=True))])
        loss = sum((k * (moves[n + v] - moves[v]) for v, k in enumerate(w)), Fraction(0))
        if loss >= rate * sum(moves):
            return least
        rate = loss / sum(moves)
        least = LeastOnLifts(rate, tuple(moves[:n]), tuple(moves[n:]))


def attaining_lift(optimum: Optimum, least: LeastOnLifts, *, max_size: int) -> list[list[int]]:
    """The permutation over each edge of a lift in which that direction is feasible.

    The first copies of a variable rise and the next ones fall. In a full row, each copy that rises
    shares its copy of the row with a falling copy of another variable, and with no other that rises.
    """
    program, rising, falling, full = optimum.program, least.rising, least.falling, set(_full_rows(optimum))
    M = max(
        *(sum(rising[v] for v in program.rows[j]) for j in full),
        *map(sum, zip(rising, falling, strict=True)),
        1,
    )
    if M * (program.n + program.m + program.graph.edges) > max_size:
        raise OverBudget(
            f"c falls to {least.c} on a lift of fold {M:,}, too large to confirm", limit="budget"
        )
    matchings = []
    for j, row in enumerate(program.rows):
        rises, falls = {v: list[int]() for v in row}, {v: list[int]() for v in row}
        for copy, (u, v) in enumerate(_pairs(row, least) if j in full else ()):
            rises[u].append(copy)
            falls[v].append(copy)
        for v in row:
            taken = rises[v] + falls[v]
            matchings.append(taken + sorted(set(range(M)).difference(taken)))
    return matchings


def _pairs(row: tuple[int, ...], least: LeastOnLifts) -> Iterator[tuple[int, int]]:
    """A variable that rises and another that falls, once for each rising copy in the row."""
    import networkx as nx

    network = nx.DiGraph()
    for u in row:
        network.add_edge("source", ("rises", u), capacity=least.rising[u])
        network.add_edge(("falls", u), "sink", capacity=least.falling[u])
        network.add_edges_from(
            (("rises", u), ("falls", v)) for v in row if v != u and least.rising[u] and least.falling[v]
        )
    flow = nx.maximum_flow(network, "source", "sink")[1] if row else {}
    for u in row:
        for (_, v), copies in flow["rises", u].items():
            yield from [(u, v)] * copies


def _full_rows(optimum: Optimum) -> list[int]:
    (x, scale), (b, b_scale) = packing_point(optimum), optimum.program.packing.scaled_b
    loads = optimum.program.graph.row_sums(x).tolist()
    return [j for j, load in enumerate(loads) if load * b_scale == b[j] * scale]
