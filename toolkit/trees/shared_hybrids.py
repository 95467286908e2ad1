"""A skinny tree and its hybrids at any depth, with equal subtrees shared.

What lies under a variable of the skinny tree is fixed by the edge above it, its depth, its z value
and its sheet of the realization. Merging equal variables leaves a DAG, in which each condition of
the proof concerns one constraint and each sum is a count of paths. That distinct paths are distinct
vertices of the lift is not seen here: it rests on the girth.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property
from typing import NamedTuple

from toolkit.lifts.arguments import require_type
from toolkit.lifts.realization import Realization
from toolkit.support.errors import InputError, OverBudget
from toolkit.trees.explicit_hybrids import Tally, is_held, weight
from toolkit.trees.shared_dp import SharedDP
from toolkit.trees.skinny import require_sign

MAX_WORK = 20_000_000
# The steps that one neighbour of a row costs: in the tree, and beyond it, where only y reads it.
_CHILD_COST, _OUTSIDE_COST = 10, 1


class Node(NamedTuple):
    """A variable of the tree, reached by `edge` (-1 at the root), with its value in z."""

    variable: int
    edge: int
    depth: int
    z: int
    sheet: int


class Branch(NamedTuple):
    """A constraint under a node: all its `children` in the tree, and the one `kept` in the skinny tree."""

    edge: int
    children: tuple[Node, ...]
    kept: Node | None


@dataclass(frozen=True, eq=False)
class SharedHybrids:
    """A skinny tree whose equal subtrees are shared, with both hybrids given node by node.

    Attributes
    ----------
    realization : Realization
    dp : SharedDP
    t, sign : int
    branches : dict
        The constraints under each node, the root first and layer by layer.
    work : int
        The steps that building and checking it take.
    """

    realization: Realization
    dp: SharedDP = field(repr=False)
    t: int
    sign: int
    branches: dict[Node, tuple[Branch, ...]] = field(repr=False)
    work: int

    def __post_init__(self) -> None:
        _require_together(self.realization, self.dp, self.sign)

    @property
    def root(self) -> Node:
        """The root's node."""
        return next(iter(self.branches))

    def x(self, node: Node) -> int:
        """The realization's value at a node."""
        return self.realization.value(node.variable, node.sheet)

    def move(self, node: Node) -> int:
        """The step by which theta differs from z at a node of the skinny tree."""
        return -self.sign if node.depth % 4 else self.sign

    def alternates(self, node: Node) -> bool:
        """Whether that step takes z towards x."""
        return self.move(node) * (self.x(node) - node.z) > 0

    def y_move(self, node: Node) -> int:
        """The step by which y differs from x at a node of the skinny tree."""
        return 0 if is_held(self.dp.program, self.t, node.depth, self.move(node)) else -self.move(node)

    @cached_property
    def copies(self) -> Counter[Node]:
        """How many vertices of the skinny tree each node stands for."""
        copies = Counter([self.root])
        for node, branch in self._rows():
            if branch.kept:
                copies[branch.kept] += copies[node]
        return copies

    @cached_property
    def tally(self) -> Tally:
        """The skinny tree's counts."""
        tally = Tally()
        for node, count in self.copies.items():
            branches = self.branches[node]
            tally.add(
                node.variable, node.depth, len(branches) + (node.depth > 0), not self.y_move(node), count
            )
            tally.constraints += count * len(branches)
            tally.childless += count * sum(branch.kept is None for branch in branches)
        return tally

    @cached_property
    def change(self) -> Counter[int]:
        """For each variable, the sum of y - x over its fibre."""
        change = Counter[int]()
        for node, count in self.copies.items():
            change[node.variable] += count * self.y_move(node)
        return change

    @property
    def theta_gain(self) -> Fraction:
        """The value of theta less the value of z."""
        moved = Counter[int]()
        for node, count in self.copies.items():
            moved[node.variable] += count * self.move(node)
        return weight(self.dp.program, moved)

    @property
    def theta_root(self) -> int:
        """The value that theta gives the root: one step from z towards the realization's value there."""
        z, x = self.root.z, self.x(self.root)
        return z + (x > z) - (x < z)

    def z_violation(self) -> str | None:
        """A constraint of the skinny tree at which z is invalid or falls short of the DP's value."""
        for node, (edge, children, _) in self._rows():
            height = 2 * self.t - node.depth - 1
            if fault := self._broken(node, edge, node.z + sum(child.z for child in children)):
                return fault
            if not self.dp.is_best(edge, height, node.z, [child.z for child in children]):
                return f"z is not optimal under {self._where(node)}"
        return None

    def skinny_violation(self) -> str | None:
        """Why this is not a skinny tree; None if it is."""
        incidence = self.dp.program.graph.incidence
        for node, branches in self.branches.items():
            below = [e for e, _ in incidence[node.variable] if e != node.edge and node.depth < 2 * self.t]
            if not self.alternates(node) or [branch.edge for branch in branches] != below:
                return f"{self._where(node)} does not alternate, or lacks a constraint"
            for edge, children, kept in branches:
                z = [child.z for child in children]
                if children != _children(self.realization, node, edge, z):
                    return f"a constraint under {self._where(node)} has other children in the lift"
                choices = [child for child in children if self.alternates(child) and child in self.branches]
                if kept not in choices if kept else any(map(self.alternates, children)):
                    return f"a constraint under {self._where(node)} does not keep one alternating child"
        return None

    def y_violation(self) -> str | None:
        """A bound or row that y breaks.

        Only rows beside the skinny tree can break. They are read from the lift, beyond the ball too.
        """
        graph, lift, load = self.dp.program.graph, self.realization.lift, cache(self.realization.load)
        for node, branches in self.branches.items():
            below = {edge: self.y_move(kept) for edge, _, kept in branches if kept}
            for edge, row in graph.incidence[node.variable]:
                if edge != node.edge:
                    before = load(row - graph.n, lift.cross(edge, node.sheet))
                    if fault := self._broken(node, edge, before + self.y_move(node) + below.get(edge, 0)):
                        return fault
        return self._outside({node: self.x(node) + self.y_move(node) for node in self.branches})

    def theta_violation(self) -> str | None:
        """A bound or constraint of the skinny tree that theta breaks. Elsewhere theta is z."""
        for node, (edge, children, kept) in self._rows():
            load = node.z + self.move(node) + sum(child.z for child in children)
            if fault := self._broken(node, edge, load + (self.move(kept) if kept else 0)):
                return fault
        return self._outside({node: node.z + self.move(node) for node in self.branches})

    def _rows(self) -> Iterator[tuple[Node, Branch]]:
        return ((node, branch) for node, branches in self.branches.items() for branch in branches)

    def _broken(self, node: Node, edge: int, load: int) -> str | None:
        program = self.dp.program
        fault = program.row_violation(program.graph.edge_row.item(edge), load)
        return fault and f"at depth {node.depth + 1}, {fault}"

    def _outside(self, values: dict[Node, int]) -> str | None:
        for node, value in values.items():
            if not 0 <= value <= self.dp.program.X[node.variable]:
                return f"{self._where(node)} gets {value}, outside its bounds"
        return None

    def _where(self, node: Node) -> str:
        return f"{self.dp.program.name(node.variable)} at depth {node.depth}"


def _require_together(realization: Realization, dp: SharedDP, sign: int) -> None:
    require_type(realization, Realization, "realization")
    require_type(dp, SharedDP, "dp")
    realization.require_for(dp.program)
    require_sign(sign)


def _children(realization: Realization, node: Node, edge: int, z: list[int]) -> tuple[Node, ...] | None:
    """The variables under the constraint that `edge` joins to `node`; None if `z` does not fit them."""
    lift, graph = realization.lift, realization.program.graph
    others = [(e, v) for e, v in graph.incidence[graph.n + graph.edge_row.item(edge)] if e != edge]
    if len(others) != len(z):
        return None
    sheet = lift.cross(edge, node.sheet)
    return tuple(
        Node(v, e, node.depth + 2, k, lift.back(e, sheet)) for (e, v), k in zip(others, z, strict=True)
    )


def shared_hybrids(
    realization: Realization, dp: SharedDP, root: Node, t: int, sign: int, *, max_work: int = MAX_WORK
) -> SharedHybrids:
    """Skinny tree number 0 under `root`, whose tree `dp` has solved.

    The root's sheet is one of the realization's own lift.
    """
    _require_together(realization, dp, sign)
    require_type(root, Node, "root")
    realization.lift.require_sheet(root.sheet)
    if (root.edge, root.depth) != (-1, 0):
        raise InputError("the root of a tree has edge -1 and depth 0")
    incidence = dp.program.graph.incidence
    branches: dict[Node, tuple[Branch, ...]] = {root: ()}
    order, work = [root], 0
    for node in order:
        found, depth = [], node.depth + 2
        move = -sign if depth % 4 else sign
        rows = [(edge, row) for edge, row in incidence[node.variable] if edge != node.edge]
        if node.depth == 2 * t:
            work += _OUTSIDE_COST * sum(len(incidence[row]) for _, row in rows)
            continue
        for edge, row in rows:
            work += dp.cost(row) + _CHILD_COST * len(incidence[row])
            if work > max_work:
                raise OverBudget(
                    f"the skinny tree has over {len(order):,} distinct vertices by depth {depth}",
                    limit="budget",
                )
            z = [value for _, _, value in dp.children(edge, 2 * t - depth + 1, node.z)]
            children = _children(realization, node, edge, z) or ()
            kept = next(
                (c for c in children if move * (realization.value(c.variable, c.sheet) - c.z) > 0), None
            )
            found.append(Branch(edge, children, kept))
            if kept and kept not in branches:
                branches[kept] = ()
                order.append(kept)
        branches[node] = tuple(found)
    return SharedHybrids(realization, dp, t, sign, branches, work)
