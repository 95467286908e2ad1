"""The two rules of the tree DP: the best value of a subtree, from those of the subtrees below it.

A table lists a subtree's best score for each value of its top variable. It is indexed by the value
in the packing form and ends at the last feasible one. A score is the objective in scaled weights,
negated for a covering, so more is always better. Nothing here is shared with `toolkit.minsum`.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

from toolkit.problem import Program
from toolkit.support.errors import OverBudget
from toolkit.support.rationals import Extended, count_text

MAX_WORK = 30_000_000

Table = list[int]


def variable_table(program: Program, v: int, below: Sequence[Table]) -> Table:
    """A variable's own term, plus the tables of the constraints below it."""
    w = program.sense * program.scaled_w[0][v]
    length = min(map(len, below), default=program.X[v] + 1)
    return [w * program.own(v, k) + sum(table[k] for table in below) for k in range(length)]


def capacity(program: Program, j: int) -> int:
    """The integral load that row j allows in the packing form."""
    b, scale = program.packing.scaled_b
    return b[j] // scale


def constraint_table(below: Sequence[Table], room: int, most: int) -> Table:
    """For each value up to `most` of a constraint's parent, the best that its children can add."""
    low, best = _knapsack(below, max(room - most, 0), room)[0]
    return [best[min(room - k - low, len(best) - 1)] for k in range(min(most, room) + 1)]


def best_split(below: Sequence[Table], room: int) -> list[int]:
    """Values for the children that attain the best score in `room`. Earlier children take the most.

    Of the ways to break ties, that one tends to give the longest alternating trees.
    """
    stages, values = _knapsack(below, room, room), []
    for table, (low, rest) in zip(below, stages[1:], strict=True):
        scores = [gain + rest[min(room - k - low, len(rest) - 1)] for k, gain in enumerate(table[: room + 1])]
        values.append(max(range(len(scores)), key=lambda k: (scores[k], k)))
        room -= values[-1]
    return values


def _knapsack(below: Sequence[Table], least: int, room: int) -> list[tuple[int, list[int]]]:
    """For each i, the best score of the children from i on, by the room left to them.

    A stage is a pair (low, scores). Less room than `low` cannot be left if all start with `least`,
    and more than the list covers is no use, so a nearly slack row costs as little as a tight one.
    """
    ahead, usable = sum(map(len, below)) - len(below), 0
    stages = [(0, [0])]
    for table in reversed(below):
        ahead -= len(table) - 1
        usable += len(table) - 1
        high = min(room, usable)
        low, (rest_low, rest) = min(max(least - ahead, 0), high), stages[-1]
        last = len(rest) - 1
        scores = [
            max([gain + rest[min(left - k - rest_low, last)] for k, gain in enumerate(table[: left + 1])])
            for left in range(low, high + 1)
        ]
        stages.append((low, scores))
    return stages[::-1]


def cost(program: Program, vertex: int) -> int:
    """About how many steps it takes to make the table of a subtree with `vertex` on top."""
    around = program.graph.incidence[vertex]
    if vertex < program.n:
        return 3 + (program.X[vertex] + 1) * (1 + len(around) // 4)
    bounds, room = [program.X[v] for _, v in around], capacity(program, vertex - program.n)
    rooms = 1 + max(0, min(room, sum(bounds) - room + max(bounds, default=0)))
    return 3 + 2 * len(bounds) + (len(bounds) + sum(bounds)) * rooms // 3


def too_much(work: int, max_work: int) -> OverBudget:
    """The error for a DP that does not fit."""
    return OverBudget(
        f"the tree's DP needs {count_text(work)} steps or more; {max_work:,} are allowed", limit="budget"
    )


def as_mu(program: Program, v: int, table: Table) -> tuple[Extended, ...]:
    """A variable's table as objective values, one for each of its own values."""
    values: list[Extended] = [Fraction(program.sense * score, program.scaled_w[1]) for score in table]
    values += [-program.sense * math.inf] * (program.X[v] + 1 - len(table))
    return tuple(values if program.sense > 0 else reversed(values))


def best_values(program: Program, mu: Sequence[Extended]) -> tuple[int, ...]:
    """The root values at which `mu` is best."""
    best = max(mu) if program.sense > 0 else min(mu)
    return tuple(beta for beta, value in enumerate(mu) if value == best)
