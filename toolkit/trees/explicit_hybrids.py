"""The two hybrids of a skinny tree: y moves the LP's assignment towards z, and theta moves z towards it.

A leaf at depth 2t has constraints outside the ball, of which z knows nothing. Where y would add to
their load, the leaf is left alone: those leaves are the set L of Theorem 17. In Theorem 4 the
parity of t is chosen so that there are none.
"""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from toolkit.lifts.arguments import require_type
from toolkit.lifts.lift import LiftedVertex
from toolkit.lifts.realization import Realization
from toolkit.problem import Program
from toolkit.support.errors import InputError
from toolkit.trees.balls import Ball
from toolkit.trees.prefix import Assignment
from toolkit.trees.skinny import AlternatingTree


@dataclass
class Tally:
    """A skinny tree in numbers.

    Attributes
    ----------
    even, odd : Counter
        The copies of each variable in the even layers and in the odd layers.
    held : Counter
        Those of them that are in L.
    constraints, childless : int
        The number of constraints, and of those with degree 1.
    max_degree : int
        The most neighbours that a variable has.
    """

    even: Counter[int] = field(default_factory=Counter)
    odd: Counter[int] = field(default_factory=Counter)
    held: Counter[int] = field(default_factory=Counter)
    constraints: int = 0
    childless: int = 0
    max_degree: int = 0

    @property
    def variables(self) -> int:
        """The number of variable vertices."""
        return self.even.total() + self.odd.total()

    def add(self, v: int, depth: int, degree: int, held: bool, copies: int = 1) -> None:
        """Count copies of a variable vertex."""
        (self.odd if depth % 4 else self.even)[v] += copies
        if held:
            self.held[v] += copies
        self.max_degree = max(self.max_degree, degree)


def weight(program: Program, copies: Counter[int]) -> Fraction:
    """The total weight of so many copies of each variable."""
    w, scale = program.scaled_w
    return Fraction(sum(w[v] * count for v, count in copies.items()), scale)


def loss(program: Program, change: Counter[int]) -> Fraction:
    """How much worse the objective gets when the copies of each variable change by so much in all."""
    return -program.sense * weight(program, change)


def is_held(program: Program, t: int, depth: int, move: int) -> bool:
    """Whether a variable at which theta makes the step `move` belongs to L."""
    return depth == 2 * t and move != program.sense


@dataclass(frozen=True, eq=False)
class Hybrids:
    """A skinny tree in a ball that is written out, with both hybrids.

    Attributes
    ----------
    realization : Realization
    ball : Ball
    alternating : AlternatingTree
    skinny, held : tuple of int
        The nodes of the skinny tree, and its leaves L.
    y, theta : tuple of int
        A value for each node of the tree. Outside the ball, y is the realization.
    """

    realization: Realization
    ball: Ball
    alternating: AlternatingTree
    skinny: tuple[int, ...]
    held: tuple[int, ...]
    y: Assignment = field(repr=False)
    theta: Assignment = field(repr=False)

    def __post_init__(self) -> None:
        self.ball.require_over(self.realization)
        self.ball.tree.require_same(self.alternating.tree, "the alternating tree")

    @cached_property
    def tally(self) -> Tally:
        """The skinny tree's counts."""
        tree, kept, held, tally = self.ball.tree, set(self.skinny), set(self.held), Tally()
        for node in self.skinny:
            below = len(kept.intersection(tree.children[node]))
            if tree.depth[node] % 2:
                tally.constraints += 1
                tally.childless += not below
            else:
                tally.add(tree.vertex[node], tree.depth[node], below + (node > 0), node in held)
        return tally

    @cached_property
    def change(self) -> Counter[int]:
        """For each variable, the sum of y - x over its fibre."""
        tree, change = self.ball.tree, Counter[int]()
        for p in tree.variables:
            if self.y[p] != self.alternating.x[p]:
                change[tree.vertex[p]] += self.y[p] - self.alternating.x[p]
        return change

    @property
    def theta_gain(self) -> Fraction:
        """The value of theta less the value of z."""
        return self.ball.tree.value(self.theta) - self.ball.tree.value(self.alternating.z)

    @property
    def theta_root(self) -> int:
        """The value that theta gives the root."""
        return self.theta[0]

    def skinny_violation(self) -> str | None:
        """Why `skinny` is not a skinny tree; None if it is."""
        return self.alternating.skinny_violation(self.skinny)

    def theta_violation(self) -> str | None:
        """The first bound or constraint of the tree that theta breaks; None if it is valid."""
        return self.ball.tree.violation(self.theta)

    def y_violation(self) -> str | None:
        """The first bound or row that y breaks anywhere in the lift; None if it is valid.

        Only rows beside a changed variable can break. They are read from the lift, beyond the ball too.
        """
        tree, lift, program = self.ball.tree, self.ball.lift, self.realization.program
        changed = {
            self.ball.image[p]: self.y[p] for p in tree.variables if self.y[p] != self.alternating.x[p]
        }
        for p in tree.variables:
            if changed.get(self.ball.image[p], self.y[p]) != self.y[p]:
                return f"a copy of {tree.name(p)} gets two values, since the ball is not a tree"

        def y(lifted: LiftedVertex) -> int:
            return changed.get(lifted, self.realization.value(lifted[0], lift.ground(lifted[1])))

        for (v, _), value in changed.items():
            if not 0 <= value <= program.X[v]:
                return f"a copy of {program.name(v)} gets {value}, outside its bounds"
        for row in dict.fromkeys(row for lifted in changed for row in lift.neighbours(lifted)):
            if fault := program.row_violation(row[0] - program.n, sum(map(y, lift.neighbours(row)))):
                return f"a copy of {fault}"
        return None


def hybrids(realization: Realization, ball: Ball, alternating: AlternatingTree, index: int = 0) -> Hybrids:
    """Exchange the realization's values and z along a skinny tree.

    Parameters
    ----------
    realization : Realization
    ball : Ball
        In a lift that lies over the realization's.
    alternating : AlternatingTree
        On the ball's tree, with ``x = ball.restrict(realization)``.
    index : int
        Which of its skinny trees to take.

    Returns
    -------
    Hybrids

    Examples
    --------
    >>> from toolkit import example
    >>> from toolkit.lifts import realize
    >>> from toolkit.trees import TreeDP, alternating_tree, ball, path_prefix_tree
    >>> realization = realize(example("triangle"), ["1/2"] * 3)
    >>> tree = path_prefix_tree(realization.program, 0, 2)
    >>> around = ball(tree, realization.lift, 0)
    >>> z, x = TreeDP(tree).assignment(0), around.restrict(realization)
    >>> both = hybrids(realization, around, alternating_tree(tree, z, x, sign=1))
    >>> both.theta_root, both.y_violation(), both.theta_violation()
    (1, None, None)
    """
    require_type(ball, Ball, "ball")
    require_type(alternating, AlternatingTree, "alternating")
    ball.tree.require_same(alternating.tree, "the alternating tree")
    if tuple(alternating.x) != ball.restrict(realization):
        raise InputError("the alternating tree's x is not ball.restrict(realization) for this ball")
    tree, skinny = ball.tree, alternating.skinny(index)
    y, theta, held = list(alternating.x), list(alternating.z), []
    for p in skinny:
        if tree.depth[p] % 2 == 0:
            move = alternating.move(p)
            theta[p] += move
            if is_held(tree.program, tree.t, tree.depth[p], move):
                held.append(p)
            else:
                y[p] -= move
    return Hybrids(
        realization, ball, alternating, skinny, tuple(held), tree.labelled(y), tree.labelled(theta)
    )
