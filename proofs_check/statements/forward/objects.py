"""The objects of the proofs of Theorems 4 and 17, each built when a step first needs it.

Nothing here is checked: the steps in `paper` do that.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from proofs_check.statements.forward.work import Work, girth_search, is_deep
from toolkit import OverBudget
from toolkit.lifts import Lift, Realization, bit_flip
from toolkit.lifts.cycles import CycleSearch, search_cycles
from toolkit.lifts.flips import flips_needed
from toolkit.lp.face import RationalPoint
from toolkit.support.rationals import Extended, scaled
from toolkit.trees import (
    AlternatingTree,
    Ball,
    Hybrids,
    SharedHybrids,
    TreeDP,
    alternating_tree,
    ball,
    hybrids,
    path_prefix_tree,
    tree_size,
)
from toolkit.trees.explicit_hybrids import loss
from toolkit.trees.shared_hybrids import Node, shared_hybrids
from toolkit.trees.subtrees import best_values


class HighGirth(NamedTuple):
    """A `lift`, `flips` bit flips above one of `girth` or more, and the `search` for a short cycle."""

    lift: Lift
    girth: float
    flips: int
    search: CycleSearch


class LiftedOptimum:
    """An LP optimum `x` as the average of `realization`. A user may have `given` a lift on top of that."""

    def __init__(
        self,
        work: Work,
        x: RationalPoint,
        realization: Realization,
        given: Lift | None = None,
        *,
        is_users: bool = False,
    ) -> None:
        self.work, self.case, self.x, self.realization = work, work.case, x, realization
        self.given, self.is_users = given, is_users
        self._known: dict[Any, Any] = {}

    def once(self, compute: Callable[..., Any], *arguments: Any) -> Any:
        """``compute(self, *arguments)``, remembered for all the runs that aim at this optimum."""
        if (compute, arguments) not in self._known:
            self._known[compute, arguments] = compute(self, *arguments)
        return self._known[compute, arguments]

    @cached_property
    def loads(self) -> tuple[list[int], int]:
        """A x over a common denominator, and that denominator."""
        numerators, scale = scaled(self.x)
        return self.case.program.graph.row_sums(numerators).tolist(), scale

    def high_girth(self, t: int) -> HighGirth:
        """A lift on top of the realization that is to have girth above 4t."""
        return self.once(LiftedOptimum._flipped, t)

    def _flipped(self, t: int) -> HighGirth:
        below, cycle = self.realization.lift if self.given is None else self.given, self.case.cycle
        if self.given is not None:
            search = search_cycles(below, 4 * t + 1, self.case.allows.essential)
            if not search.complete:
                raise OverBudget("the given lift is too large to search for short cycles", limit="budget")
            if not (cycle := search.cycle):
                return HighGirth(below, 4 * t + 2, 0, search)
        girth = len(cycle) if cycle else math.inf
        flips = flips_needed(girth, 4 * t + 1)
        lift = bit_flip(below, flips)
        return HighGirth(lift, girth, flips, search_cycles(lift, 4 * t + 1, girth_search(t)))


class TreeInLift:
    """The computation tree of height 2t at `root`, as a ball in a lift that realizes an optimum.

    The root is to move in the direction `sign`. The tree is `explicit` if it has at most `max_size`
    vertices; otherwise its equal subtrees are shared.
    """

    def __init__(self, optimum: LiftedOptimum, root: int, t: int, sign: int, max_size: int) -> None:
        self.optimum, self.work, self.case = optimum, optimum.work, optimum.case
        self.program, self.root, self.t, self.sign = self.case.program, root, t, sign
        self.explicit = max_size > 0 and tree_size(self.program, root, t, cap=max_size) <= max_size
        #: The tree's size, if someone has counted it.
        self.size: int | None = None
        #: Whether `mu` leaves out a constant, which would be too long to write. Its best entry is then 0.
        self.relative = not self.explicit and is_deep(self.program, t)

    @cached_property
    def dp(self) -> TreeDP:
        """The DP on the tree, written out."""
        dp = TreeDP(path_prefix_tree(self.program, self.root, self.t), max_work=max(self.work.left, 0))
        self.work.pay_for_tree(dp)
        return dp

    @cached_property
    def mu(self) -> tuple[Extended, ...]:
        """The tree's best value for each value of the root."""
        if self.relative:
            return self.work.relative_mu(self.root, self.t)
        return self.dp.mu if self.explicit else self.work.dp.mu(self.root, self.t)

    @cached_property
    def best(self) -> tuple[int, ...]:
        """The root values of the tree's optimal assignments."""
        return best_values(self.program, self.mu)

    @property
    def lift(self) -> Lift:
        """The lift of girth above 4t."""
        return self.optimum.high_girth(self.t).lift

    @property
    def copy(self) -> int:
        """Which copy of the root is the ball's centre. Values fall from the first copy to the last."""
        return 0 if self.sign > 0 else self.optimum.realization.lift.M - 1

    @property
    def x_at_root(self) -> int:
        """The value of x~ at that copy."""
        return self.optimum.realization.value(self.root, self.copy)

    @cached_property
    def ball(self) -> Ball:
        """The tree's image in the lift."""
        return ball(self.dp.tree, self.lift, self.lift.above(self.copy))


class Exchange:
    """What is built in a `tree` from the root value `beta`: z, skinny tree number `index`, y and theta."""

    def __init__(self, tree: TreeInLift, beta: int, index: int = 0) -> None:
        self.tree, self.beta, self.index = tree, beta, index
        self.case, self.program, self.sign = tree.case, tree.program, tree.sign

    @cached_property
    def alternating(self) -> AlternatingTree:
        """The alternating tree of z and x~, in the explicit form."""
        tree = self.tree
        tree.work.pay_for_alternating_tree(tree.dp)
        x = tree.ball.restrict(tree.optimum.realization)
        return alternating_tree(tree.dp.tree, tree.dp.assignment(self.beta), x, self.sign)

    @cached_property
    def hybrids(self) -> Hybrids | SharedHybrids:
        """The skinny tree with y and theta."""
        tree, work, realization = self.tree, self.tree.work, self.tree.optimum.realization
        if tree.explicit:
            built = hybrids(realization, tree.ball, self.alternating, self.index)
            work.pay_for_hybrids(built)
            return built
        root = Node(tree.root, -1, 0, self.beta, tree.copy)
        shared = shared_hybrids(realization, work.dp, root, tree.t, self.sign, max_work=work.left)
        work.spend(shared.work)
        return shared

    @cached_property
    def loss(self) -> Fraction:
        """How much worse y is than x~ on the whole lift."""
        return loss(self.program, self.hybrids.change)

    @cached_property
    def gain(self) -> Fraction:
        """How much better theta is than z."""
        return self.program.sense * self.hybrids.theta_gain
