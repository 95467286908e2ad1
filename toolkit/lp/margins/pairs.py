"""The least ratio in a cone whose rows all read ``d_u + d_v <= 0``, as those of graph problems do.

Entries of 0, 1 and -1 suffice. For t > 0, round d to 1 where it exceeds t, to -1 where it is below -t,
and to 0 elsewhere. That stays in the cone, since d_u > t forces d_v < -t. The loss and the norm of d are
the integrals over t of those of its roundings, so some rounding has no larger ratio.

Such a direction is a choice among the moves "v rises" and "v stays"; a variable that can fall does so
unless one of its moves is chosen. The choice is in the cone exactly when a rise of v comes with no other
move of v or of a neighbour. It beats the record c when ``c |d| - loss`` is positive, and that is linear
in the choice. So this is a heaviest independent set of moves, found by branch and bound.

The bound is the exact LP in which, for a clique K that contains v, at most one is chosen of "v stays"
and the rises in K. A branch changes only its objective. The record only falls, and ``c |d| - loss``
with it, so a branch that was closed stays closed. Tabu search and rounding supply the records.
"""

from collections.abc import Iterator
from fractions import Fraction

from toolkit.factor_graph import FactorGraph
from toolkit.lp.budget import Budget
from toolkit.lp.margins.cone import Cone, Record
from toolkit.lp.margins.tabu import heavy_set
from toolkit.lp.optimum import solver
from toolkit.lp.solvers.linear import Row
from toolkit.support import progress

# The work of one branch beyond what its LP counts.
_BRANCH = 200


def search_pairs(cone: Cone, record: Record, budget: Budget) -> None:
    """Lower the record to the cone's least ratio. Move v is "v rises", and move n + v is "v stays"."""
    n, neighbours = cone.n, [set[int]() for _ in range(cone.n)]
    for u, v in cone.rows:
        neighbours[u].add(v)
        neighbours[v].add(u)
    rows = [
        [n + v, *clique]
        for v in range(n)
        if cone.falls[v]
        for clique in _cliques(cone, neighbours, v, budget)
    ]
    graph = FactorGraph.from_rows(rows, 2 * n)
    lp = solver(graph, [1] * graph.n, [-1] * graph.m, [1] * graph.m, budget)
    start = heavy_set({v: cone.w[v] for v in range(n) if cone.rises[v]}, neighbours, budget)
    record.offer(cone, _rounded(cone, neighbours, [v in start for v in range(n)]))
    # A branch is the moves that are chosen, and those that are still open.
    branches = [(set[int](), {move for move, possible in enumerate(cone.rises + cone.falls) if possible})]
    done = 0
    while branches:
        budget.spend(_BRANCH)
        progress.report("computing c(P, w): branches", done := done + 1)
        chosen, undecided = branches[-1]
        gains = _gains(cone, record.c)
        best = lp.maximize([gain if move in undecided else 0 for move, gain in enumerate(gains)])
        x = [k if move in undecided else best.scale * (move in chosen) for move, k in enumerate(best.x)]
        # Every variable that stays is the zero direction. Gains are integers, so a better one adds 1.
        if sum(gain * k for gain, k in zip(gains, x, strict=True)) < (sum(gains[n:]) + 1) * best.scale:
            branches.pop()
        elif not record.offer(cone, _rounded(cone, neighbours, x)):
            move = _most_contested(graph, gains, x, best.scale, undecided)
            rivals = {other for j in graph.columns[move] for other in rows[j]}
            branches[-1:] = (chosen, undecided - {move}), (chosen | {move}, undecided - rivals - {move})


def _cliques(cone: Cone, neighbours: list[set[int]], v: int, budget: Budget) -> Iterator[list[int]]:
    """Maximal cliques that cover the variables that can rise, among v and its neighbours."""
    around = {u for u in neighbours[v] | {v} if cone.rises[u]}
    uncovered = set(around)
    for first in sorted(around, key=lambda u: (-len(neighbours[u] & around), u)):
        if first not in uncovered:
            continue
        clique, candidates = [first], around & neighbours[first]
        while candidates:
            options = sorted(candidates & uncovered or candidates)
            budget.spend(1 + len(options) * len(candidates) // 50)
            clique.append(max(options, key=lambda u: len(neighbours[u] & candidates)))
            candidates &= neighbours[clique[-1]]
        uncovered.difference_update(clique)
        yield clique


def _gains(cone: Cone, c: Fraction) -> list[int]:
    """What each move adds to ``c |d| - loss``, times the denominator of c."""
    top, bottom = c.as_integer_ratio()
    stay = [(w * bottom - top) * falls for w, falls in zip(cone.w, cone.falls, strict=True)]
    return [w * bottom + top + gain for w, gain in zip(cone.w, stay, strict=True)] + stay


def _rounded(cone: Cone, neighbours: list[set[int]], x: list[int]) -> Row:
    """Raise variables in the order of x, lower their neighbours, and stop where the ratio is least.

    If x is integral and beats the record then so does this, as no fall alone beats the record.
    """
    d: Row = {}
    loss, best = 0, (1, 0)
    for v in sorted((v for v in range(cone.n) if cone.rises[v]), key=lambda v: -x[v]):
        if v not in d:
            moved = {u: -1 for u in neighbours[v] if u not in d} | {v: 1}
            d |= moved
            loss += cone.loss(moved)
            if loss * best[1] < best[0] * len(d):
                best = loss, len(d)
    return dict(list(d.items())[: best[1]])


def _most_contested(
    graph: FactorGraph, gains: list[int], x: list[int], scale: int, undecided: set[int]
) -> int:
    """The move that is far from whole, and shares its rows with the most gain that is so too."""
    doubt = [min(k, scale - k) for k in x]
    shared = graph.column_sums(graph.row_sums([k * abs(gain) for k, gain in zip(doubt, gains, strict=True)]))
    return max(sorted(undecided), key=lambda move: doubt[move] * int(shared[move]))
