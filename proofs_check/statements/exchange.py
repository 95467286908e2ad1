"""The second half of the proofs of Theorems 4 and 17: an exchange along a skinny tree.

The paper argues by contradiction, from a z that does not exist. Here z is a best assignment with a
given root value beta, which does exist, and the same construction moves its root one step.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cached_property

from proofs_check.statements.case import decision_at
from proofs_check.statements.results import Basis, Form, Run, Step, unless, until_broken
from proofs_check.statements.scene import Scene
from toolkit.support.phrases import counted, interval, number
from toolkit.trees import AlternatingTree, Hybrids, SharedHybrids, alternating_tree, hybrids
from toolkit.trees.explicit_hybrids import loss, weight
from toolkit.trees.shared_hybrids import Node, shared_hybrids

#: The steps that a run costs however small its tree is, beside one for each value of the root.
RUN_COST = 300


class Exchange:
    """The objects of one run, built when a step first needs them, with a method for each step."""

    def __init__(self, scene: Scene, beta: int, index: int = 0) -> None:
        self.scene, self.program, self.beta, self.index = scene, scene.program, beta, index
        self.sign = scene.sign
        # In the shared form, only the girth says that different paths are different vertices.
        self.on_lift: Basis = "lift" if scene.explicit else "girth argument"

    def run(self, proof: Callable[["Exchange"], Iterable[Step]]) -> Run:
        """Execute `proof` up to its first broken step."""
        scene, steps = self.scene, until_broken(proof(self))
        scene.bench.spend(RUN_COST + self.program.X[scene.root])
        form: Form = "explicit" if scene.explicit else "shared"
        return Run(
            scene.root, scene.t, self.beta, self.sign, form, self.index, steps, vars(self).get("hybrids")
        )

    @cached_property
    def alternating(self) -> AlternatingTree:
        """The alternating tree of z and x~, in the explicit form."""
        scene = self.scene
        scene.bench.spend(scene.dp.work + 5 * len(scene.dp.tree))
        x = scene.ball.restrict(scene.optimum.realization)
        return alternating_tree(scene.dp.tree, scene.dp.assignment(self.beta), x, self.sign)

    @cached_property
    def hybrids(self) -> Hybrids | SharedHybrids:
        """The skinny tree with y and theta."""
        scene, realization = self.scene, self.scene.optimum.realization
        if scene.explicit:
            built = hybrids(realization, scene.ball, self.alternating, self.index)
            # Checking y reads every row beside the skinny tree.
            incidence, copies = self.program.graph.incidence, built.tally.even + built.tally.odd
            scene.bench.spend(
                3 * sum(k * len(incidence[j]) for v, k in copies.items() for _, j in incidence[v])
            )
            return built
        root = Node(scene.root, -1, 0, self.beta, scene.sheet)
        shared = shared_hybrids(
            realization, scene.bench.dp, root, scene.t, self.sign, max_work=scene.bench.left
        )
        scene.bench.spend(shared.work)
        return shared

    def weights(self) -> tuple[Fraction, Fraction]:
        """The weights of the skinny tree's even and odd layers."""
        tally = self.hybrids.tally
        return weight(self.program, tally.even), weight(self.program, tally.odd)

    @cached_property
    def loss(self) -> Fraction:
        """How much worse y is than x~ on the whole lift."""
        return loss(self.program, self.hybrids.change)

    @cached_property
    def gain(self) -> Fraction:
        """How much better theta is than z."""
        return self.program.sense * self.hybrids.theta_gain

    def tree_optimum(self) -> Step:
        """z is a best assignment with root value beta."""
        value = self.scene.mu[self.beta]
        claim = f"z is a best valid assignment to the tree with root value beta = {self.beta}. "
        claim += f"Its value is mu({self.beta}) = {number(value)}."
        if not self.scene.explicit and isinstance(self.hybrids, SharedHybrids):
            return Step("tree-optimum", claim, self.hybrids.z_violation(), {"mu": value}, basis="tree")
        tree, z = self.alternating.tree, self.alternating.z
        fault = tree.violation(z) or unless(
            (z[0], tree.value(z)) == (self.beta, value), "z has another value"
        )
        return Step("tree-optimum", claim, fault, {"mu": value}, {"z": z}, "tree")

    def alternation(self) -> Step:
        """The root alternates, so the alternating tree is not empty."""
        x = self.scene.optimum.realization.value(self.scene.root, self.scene.sheet)
        even, odd = ("<", ">")[:: self.sign]
        claim = (
            f"At the root z = {self.beta} {even} x~ = {x}. The alternating tree grows from there, through "
        )
        claim += f"variables with z {even} x~ in the even layers and z {odd} x~ in the odd ones."
        if not self.scene.explicit:
            fault = unless(self.sign * (x - self.beta) > 0, "the root does not alternate")
            return Step("alternating-tree", claim, fault, basis="girth argument")
        nodes, count = self.alternating.nodes, self.alternating.skinny_count
        claim += f" It has {counted(len(nodes), 'vertex', 'vertices')} and {counted(count, 'skinny tree')}."
        numbers = {"size": len(nodes), "skinny_trees": count}
        witness = {"x_lifted": self.alternating.x, "nodes": nodes}
        return Step("alternating-tree", claim, self.alternating.violation(), numbers, witness, "lift")

    def skinny_tree(self) -> Step:
        """One child for each constraint, all children for each variable."""
        built, tally = self.hybrids, self.hybrids.tally
        even, odd = tally.even.total(), tally.odd.total()
        claim = (
            f"The skinny tree has {counted(even + odd, 'variable')} ({number(even)} even, {number(odd)} odd)"
        )
        claim += f" and {counted(tally.constraints, 'constraint')}"
        claim += f", {number(tally.childless)} of them with no child." if tally.childless else "."
        numbers = {"even": even, "odd": odd, "constraints": tally.constraints, "childless": tally.childless}
        if isinstance(built, SharedHybrids):
            claim += f" Equal subtrees are shared, which leaves {counted(len(built.branches), 'node')}."
            numbers["shared_nodes"] = len(built.branches)
        witness = {"nodes": built.skinny if isinstance(built, Hybrids) else tuple(built.branches)}
        return Step("skinny-tree", claim, built.skinny_violation(), numbers, witness, self.on_lift)

    def y_valid(self) -> Step:
        """x~, moved towards z along the skinny tree, stays valid."""
        built, (even, odd) = self.hybrids, ("-", "+")[:: self.sign]
        claim = f"y is x~ {even} 1 on the skinny tree's even layers and x~ {odd} 1 on its odd layers"
        claim += (", except on L" if built.tally.held else "") + ". It is valid on the whole lift."
        witness = {"y": built.y} if isinstance(built, Hybrids) else {}
        return Step("y-valid", claim, built.y_violation(), {}, witness, self.on_lift)

    def average_feasible(self) -> Step:
        """avg(y) is a point of the polytope."""
        change = {v: k for v, k in sorted(self.hybrids.change.items()) if k}
        needed, fault = 1, None
        for what, push, room in self._pushes(change):
            if room <= 0:
                fault = fault or f"{what} is tight at x, and y pushes past it"
            else:
                needed = max(needed, math.ceil(push / room))
        fault = fault or unless(self.scene.lift.fold.at_least(needed), f"the fold is below {number(needed)}")
        claim = f"avg(y) differs from x in {counted(len(change), 'variable')}, and is feasible"
        claim += f": that takes a fold of at least {number(needed)}." if needed > 1 else "."
        return Step(
            "average-feasible", claim, fault, {"fold_needed": needed}, {"change": change}, self.on_lift
        )

    def _pushes(self, change: dict[int, int]) -> Iterator[tuple[str, int, Fraction]]:
        """For each bound and row that y touches: how far its fibres push, and the room that x leaves."""
        program, x, (loads, scale) = self.program, self.scene.optimum.x, self.scene.optimum.loads
        rows = Counter[int]()
        for v, k in change.items():
            yield f"the bound of {program.name(v)}", abs(k), program.X[v] - x[v] if k > 0 else x[v]
            rows.update(dict.fromkeys(program.graph.columns[v], k))
        for j, k in rows.items():
            if program.sense * k > 0:
                yield program.row_name(j), abs(k), program.sense * (program.b[j] - Fraction(loads[j], scale))

    def theta_valid(self) -> Step:
        """z, moved towards x~ along the skinny tree, stays valid."""
        built, (even, odd) = self.hybrids, ("+", "-")[:: self.sign]
        return Step(
            "theta-valid",
            f"theta is z {even} 1 on the skinny tree's even layers and z {odd} 1 on its odd layers. "
            f"It is valid on the tree, with root value {self.beta + self.sign}.",
            built.theta_violation()
            or unless(built.theta_root == self.beta + self.sign, "the root did not move"),
            {"theta_root": built.theta_root},
            {"theta": built.theta} if isinstance(built, Hybrids) else {},
            "tree",
        )

    def dp_fault(self) -> str | None:
        """Why the DP's value at theta's root value is worse than theta's own; None if it is not."""
        mu, after = self.scene.mu, self.beta + self.sign
        gap = self.program.sense * (mu[after] - mu[self.beta])
        return unless(gap >= self.gain, f"theta is better than the DP's mu({after}) = {number(mu[after])}")

    def decision(self, strict: bool) -> Step:
        """Min-sum sees what the tree sees, and so does not stop at beta."""
        scene = self.scene
        decision = scene.case.once(decision_at, scene.t, scene.bench.as_printed)
        low, high, best = decision.low[scene.root], decision.high[scene.root], scene.best
        end = high if (self.sign > 0) != strict else low
        outcome = (
            "is not in it" if strict else f"is not its {'greatest' if self.sign > 0 else 'least'} element"
        )
        return Step(
            "decision",
            f"Min-sum's delta = {interval(low, high)} is the set of best root values (Corollary 15), "
            f"so {self.beta} {outcome}.",
            unless(
                (best[0], best[-1], len(best)) == (low, high, high - low + 1),
                f"the tree's best are {interval(best[0], best[-1])}",
            )
            or unless(self.sign * (end - self.beta) > 0, f"delta does not get past {self.beta}"),
            {"delta": (low, high)},
            {"mu": scene.mu},
            "tree",
        )
