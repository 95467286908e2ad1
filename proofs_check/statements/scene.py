"""The first half of the proofs of Theorems 4 and 17: from an LP optimum to a ball in a lift.

A `Workbench` holds what all runs on one instance share, and counts their work. A `Scene` fixes the
root, t and the direction, and has one method for each step that does not depend on beta.
"""

import math
from functools import cached_property

from proofs_check.statements.case import Case
from proofs_check.statements.claim_3 import optimality_fault
from proofs_check.statements.results import Basis, Step, unless
from toolkit.lifts import Lift, Realization, bit_flip, realize
from toolkit.lifts.cycles import search_cycles
from toolkit.lifts.flips import flips_needed
from toolkit.lp.face import RationalPoint
from toolkit.support.phrases import at_least, counted, number
from toolkit.support.rationals import Extended, scaled
from toolkit.trees import Ball, SharedDP, TreeDP, ball, path_prefix_tree, tree_size
from toolkit.trees.subtrees import best_values

MAX_EXPLICIT = 20_000
# A sheet grows with the walk that reaches it, so even a path is dear to follow beyond this.
MAX_EXPLICIT_T = 64
_GIRTH_SEARCH = 20_000


class Realized:
    """An LP optimum with its realization, each checked once."""

    def __init__(self, case: Case, x: RationalPoint) -> None:
        self.case, self.x = case, x
        self.fault = optimality_fault(case.program, x, case.lp.dual)
        self._lifts: dict[int, tuple[Lift, Step]] = {}

    @cached_property
    def realization(self) -> Realization:
        """The integral assignment that averages to x."""
        return realize(self.case.program, self.x)

    @cached_property
    def loads(self) -> tuple[list[int], int]:
        """A x over a common denominator, and that denominator."""
        numerators, scale = scaled(self.x)
        return self.case.program.graph.row_sums(numerators).tolist(), scale

    @cached_property
    def step(self) -> Step:
        """Theorem 9 at x."""
        realization, M = self.realization, self.realization.lift.M
        return Step(
            "realization",
            f"x is the average of a valid integral assignment x~ on a lift of fold {number(M)} (Theorem 9).",
            realization.violation() or unless(realization.average() == self.x, "the average of x~ is not x"),
            {"fold": M},
            {"floor": realization.floor, "arc": realization.arc, "shifts": realization.lift.shifts},
            "lift",
        )

    def high_girth(self, t: int) -> tuple[Lift, Step]:
        """Corollary 11: a lift on top of the realization with girth above 4t."""
        if t not in self._lifts:
            cycle = self.case.cycle
            girth = len(cycle) if cycle else math.inf
            flips = flips_needed(girth, 4 * t + 1)
            lift = bit_flip(self.realization.lift, flips)
            search = search_cycles(lift, 4 * t + 1, _GIRTH_SEARCH if t <= MAX_EXPLICIT_T else 0)
            claim = f"The factor graph has girth {girth}" if cycle else "The factor graph has no cycle"
            if flips:
                claim += f". After {counted(flips, 'bit flip')} the lift has fold {lift.fold}, and girth"
                claim += f" at least {girth * 2**flips} > 4t = {4 * t} (Corollary 11)."
            else:
                claim += f", so the lift's girth is above 4t = {4 * t} already."
            fault = f"the lift has a cycle of length {len(search.cycle)}" if search.cycle else None
            numbers = {"girth": girth, "flips": flips, "fold": lift.fold.exact or str(lift.fold)}
            witness = {"cycle": [vertex for vertex, _ in cycle or ()]}
            basis: Basis = "lift" if search.complete or not flips else "girth argument"
            self._lifts[t] = lift, Step("girth", claim, fault, numbers, witness, basis)
        return self._lifts[t]


class Workbench:
    """The shared DP, the realized optima and the count of work, for all runs on one instance."""

    def __init__(self, case: Case, max_work: int, *, as_printed: bool = False) -> None:
        self.case, self.max_work, self.as_printed = case, max_work, as_printed
        self._dp, self._spent = SharedDP(case.program), 0
        self._realized: dict[int, Realized] = {}

    @property
    def left(self) -> int:
        """The steps that may still be spent."""
        return self.max_work - self._spent - self._dp.work

    def spend(self, work: int) -> None:
        """Count work. Whoever schedules the runs stops once nothing is `left`."""
        self._spent += work

    @property
    def dp(self) -> SharedDP:
        """The shared DP, allowed what is left of the budget."""
        self._dp.max_work = self.max_work - self._spent
        return self._dp

    def realized(self, x: RationalPoint) -> Realized:
        """The record of an optimum. The first is free, so that even a huge instance gets its runs."""
        if id(x) not in self._realized:
            graph = self.case.program.graph
            self.spend(5 * (graph.n + graph.edges) if self._realized else 0)
            self._realized[id(x)] = Realized(self.case, x)
        return self._realized[id(x)]


class Scene:
    """The tree of height 2t at `root`, inside a lift that realizes the optimum `x`.

    The root is to move in the direction `sign`. The scene is `explicit` if the tree has at most
    `max_size` vertices, and shared otherwise.
    """

    def __init__(
        self, bench: Workbench, x: RationalPoint, root: int, t: int, sign: int, max_size: int
    ) -> None:
        self.bench, self.case, self.program = bench, bench.case, bench.case.program
        self.root, self.t, self.sign, self.name = root, t, sign, self.program.name(root)
        self.optimum = bench.realized(x)
        self.explicit = max_size > 0 and tree_size(self.program, root, t, cap=max_size) <= max_size
        #: The tree's size, if someone has counted it.
        self.size: int | None = None

    @cached_property
    def dp(self) -> TreeDP:
        """The DP on the tree, written out."""
        dp = TreeDP(path_prefix_tree(self.program, self.root, self.t), max_work=max(self.bench.left, 0))
        self.bench.spend(dp.work + len(dp.tree) * (8 + self.t // 2))
        return dp

    @cached_property
    def mu(self) -> tuple[Extended, ...]:
        """The tree's best value for each value of the root."""
        return self.dp.mu if self.explicit else self.bench.dp.mu(self.root, self.t)

    @cached_property
    def best(self) -> tuple[int, ...]:
        """The root values of the tree's optimal assignments."""
        return best_values(self.program, self.mu)

    @property
    def lift(self) -> Lift:
        """The lift of girth above 4t."""
        return self.optimum.high_girth(self.t)[0]

    @property
    def sheet(self) -> int:
        """The realization's sheet of the lifted root. Values fall from the first sheet to the last."""
        return 0 if self.sign > 0 else self.optimum.realization.lift.M - 1

    @cached_property
    def ball(self) -> Ball:
        """The tree's image in the lift."""
        return ball(self.dp.tree, self.lift, self.lift.above(self.sheet))

    def optimal(self, role: str, value: Extended) -> Step:
        """x is an optimum, in which the root has the `value` that `role` names."""
        x, lp = self.optimum.x, self.case.lp
        return Step(
            "optimum",
            f"x is an LP optimum: its dual meets its value {number(lp.value)}. "
            f"It gives {self.name} the value {role} = {number(value)}.",
            self.optimum.fault or unless(x[self.root] == value, f"it gives {self.name} {x[self.root]}"),
            {"value": lp.value, "x_root": x[self.root]},
            {"x": x, "dual": lp.dual},
        )

    def realization(self) -> Step:
        """x is the average of an integral assignment on a lift."""
        return self.optimum.step

    def girth(self) -> Step:
        """That lift can be given girth above 4t."""
        return self.optimum.high_girth(self.t)[1]

    def lifted_root(self) -> Step:
        """Some copy of the root is at least as far along as the average."""
        mean, value = self.optimum.x[self.root], self.optimum.realization.value(self.root, self.sheet)
        return Step(
            "lifted-root",
            f"The copy of {self.name} on sheet {number(self.sheet)} has x~ = {value} "
            f"{at_least(self.sign)} {number(mean)}, the average of its fibre.",
            unless(self.sign * (value - mean) >= 0, "this copy is on the wrong side of the average"),
            {"x_lifted": value},
            {"sheet": self.sheet},
            "lift",
        )

    @cached_property
    def _isomorphism(self) -> str | None:
        return self.ball.violation()

    def isomorphism(self) -> Step:
        """The ball around that copy is the computation tree."""
        size = len(self.dp.tree) if self.explicit else self.size
        claim = f"The ball of radius {2 * self.t} around it is a copy of the computation tree"
        claim += "." if size is None else f", with {counted(size, 'vertex', 'vertices')}."
        if self.explicit:
            tree = self.dp.tree
            witness = {"vertex": tree.vertex, "parent": tree.parent}
            return Step("ball", claim, self._isomorphism, {"size": size}, witness, "lift")
        girth = self.girth().numbers
        reached = girth["girth"] * 2 ** girth["flips"]
        fault = unless(reached > 4 * self.t, f"a girth of {reached} is too low")
        return Step("ball", claim, fault, {"size": size}, {"flips": girth["flips"]}, "girth argument")
