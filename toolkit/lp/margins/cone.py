"""The cone of directions in which a point of P can leave a unique optimum x*.

In the packing form, d is such a direction when it sums to at most 0 over each row that x* fills, and
moves no variable out of its box. Its loss is ``-w d``, which uniqueness makes positive, and its ratio
is the loss over the l1 norm of d. Scaling d keeps the ratio, so c(P, w) is the least ratio in the cone.

Loss and norm both add over parts of the cone that share no row. A ratio of sums is at least the least
ratio of its terms, so each part can be searched alone.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from toolkit.lp.optimum import Optimum, packing_point
from toolkit.lp.solvers.linear import Row, components


@dataclass(frozen=True)
class Cone:
    """Variable v here is ``variables[v]`` of the program. `w` is the program's, scaled to integers."""

    variables: list[int]
    w: list[int]
    rises: list[bool]
    falls: list[bool]
    rows: list[list[int]]
    #: Each row's multiplier at x*, on the scale of `w`.
    dual: list[Fraction]

    @property
    def n(self) -> int:
        """The number of variables."""
        return len(self.variables)

    @cached_property
    def two_way(self) -> list[int]:
        """The variables that can both rise and fall."""
        return [v for v in range(self.n) if self.rises[v] and self.falls[v]]

    def loss(self, d: Row) -> int:
        """What the objective loses along d."""
        return -sum(self.w[v] * k for v, k in d.items())

    def parts(self) -> Iterator["Cone"]:
        """Its independent parts. Those without a two-way variable stay together: one LP serves them."""
        two_way, plain = set(self.two_way), []
        rest = set(range(self.n))
        for members, variables in components(self.rows, range(len(self.rows))):
            if two_way.isdisjoint(variables):
                plain += members
            else:
                rest.difference_update(variables)
                yield self.restricted(sorted(variables), sorted(members))
        if rest:
            yield self.restricted(sorted(rest), plain)

    def restricted(self, variables: list[int], members: list[int]) -> "Cone":
        """The cone of these variables under the rows numbered in `members`."""
        place = {v: i for i, v in enumerate(variables)}
        return Cone(
            [self.variables[v] for v in variables],
            [self.w[v] for v in variables],
            [self.rises[v] for v in variables],
            [self.falls[v] for v in variables],
            [[place[v] for v in self.rows[j] if v in place] for j in members],
            [self.dual[j] for j in members],
        )


class Record:
    """The least ratio `c` met so far, and its `direction` in the program's variables.

    It starts from the best variable to lower alone, which a packing always allows.
    """

    def __init__(self, cone: Cone) -> None:
        # No ratio exceeds the largest |w|, so any larger number is as good as infinity.
        self.c = Fraction(1 + max(map(abs, cone.w), default=0))
        self.direction: Row = {}
        if falling := [v for v in range(cone.n) if cone.falls[v]]:
            self.offer(cone, {min(falling, key=cone.w.__getitem__): -1})

    def offer(self, cone: Cone, d: Row) -> bool:
        """Keep the non-zero direction d of `cone` if it beats the record, and say whether it did."""
        ratio = Fraction(cone.loss(d), sum(map(abs, d.values())))
        if ratio >= self.c:
            return False
        self.c, self.direction = ratio, {cone.variables[v]: k for v, k in d.items()}
        return True


def tangent_cone(optimum: Optimum) -> Cone:
    """The cone at x*, without the variables that plainly cannot move and the rows that cannot bind."""
    program, (x, scale) = optimum.program, packing_point(optimum)
    (w, w_scale), (b, b_scale) = program.scaled_w, program.packing.scaled_b
    loads = program.graph.row_sums(x).tolist()
    tight = [j for j, load in enumerate(loads) if load * b_scale == b[j] * scale]
    rises, falls = [k < most * scale for k, most in zip(x, program.X, strict=True)], [k > 0 for k in x]
    rows = [list(program.rows[j]) for j in tight]
    # In a full row, a variable rises only if another one falls.
    for row in rows:
        falling = [v for v in row if falls[v]]
        if len(falling) < 2:
            for v in falling or row:
                rises[v] = False
    whole = Cone(list(range(program.n)), w, rises, falls, rows, [optimum.dual[j] * w_scale for j in tight])
    return whole.restricted(
        [v for v in range(program.n) if rises[v] or falls[v]],
        [i for i, row in enumerate(rows) if any(rises[v] for v in row)],
    )


def farthest_point(optimum: Optimum, d: Row) -> tuple[Fraction, ...]:
    """Where the ray from x* along the direction d leaves P, in the program's own variables."""
    program, (x, scale) = optimum.program, packing_point(optimum)
    (b, b_scale), graph = program.packing.scaled_b, program.graph
    move = [d.get(v, 0) for v in range(program.n)]
    steps = [Fraction(program.X[v] * scale - x[v] if k > 0 else x[v], abs(k)) for v, k in d.items()]
    for bound, load, rise in zip(b, graph.row_sums(x).tolist(), graph.row_sums(move).tolist(), strict=True):
        if rise > 0:
            steps.append(Fraction(bound * scale - load * b_scale, rise * b_scale))
    step, point = program.sense * min(steps) / scale, list(optimum.x)
    for v, k in d.items():
        point[v] += step * k
    return tuple(point)
