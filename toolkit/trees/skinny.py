"""The alternating tree of two assignments, and its skinny subtrees.

`sign` is the direction in which the root is to move: z lies on the far side of the LP's assignment
x. The alternating tree keeps a variable if z and x differ there as at the root (even layers) or
the opposite way (odd layers). A skinny tree keeps all children of a variable, and one child of each
constraint that has any.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from toolkit.lifts.arguments import is_integer, require_type
from toolkit.support.errors import InputError
from toolkit.support.rationals import count_text
from toolkit.trees.prefix import Assignment, PathPrefixTree


@dataclass(frozen=True, eq=False)
class AlternatingTree:
    """The part of a computation tree on which two assignments differ in alternate directions.

    Attributes
    ----------
    tree : PathPrefixTree
    z, x : tuple of int
        The tree's assignment, and the realization's values on the ball.
    sign : int
        The direction from z to x at the root.
    children : dict
        For each node that belongs, those of its children that do.
    """

    tree: PathPrefixTree
    z: Assignment = field(repr=False)
    x: Assignment = field(repr=False)
    sign: int
    children: dict[int, tuple[int, ...]] = field(repr=False)

    @property
    def nodes(self) -> tuple[int, ...]:
        """Its nodes, in increasing order."""
        return tuple(self.children)

    def move(self, p: int) -> int:
        """The step, 1 or -1, that takes z towards x at a variable node of the alternating tree."""
        return self.sign * self.tree.layer_sign(p)

    def violation(self) -> str | None:
        """Why this is not the root's component among the constraints and the alternating variables."""
        tree = self.tree

        def belongs(node: int) -> bool:
            if tree.depth[node] % 2:
                return tree.parent[node] in self.children
            attached = node == 0 or tree.parent[node] in self.children
            return attached and self.move(node) * (self.x[node] - self.z[node]) > 0

        if not belongs(0):
            return f"at the root z = {self.z[0]} and x = {self.x[0]}, so the root does not alternate"
        for node in range(len(tree)):
            if belongs(node) != (node in self.children):
                return f"{tree.name(node)} at depth {tree.depth[node]} is wrongly kept or left out"
        return None

    @property
    def skinny_count(self) -> int:
        """How many skinny trees it has."""
        return self._counts[0]

    @cached_property
    def _counts(self) -> dict[int, int]:
        counts: dict[int, int] = {}
        for node, children in reversed(self.children.items()):
            below = [counts[child] for child in children]
            counts[node] = max(sum(below), 1) if self.tree.depth[node] % 2 else math.prod(below)
        return counts

    def skinny(self, index: int = 0) -> tuple[int, ...]:
        """The nodes of skinny tree number `index`. In number 0 each constraint takes its first child."""
        if not is_integer(index) or not 0 <= index < self.skinny_count:
            raise InputError(f"no skinny tree {index}: they are 0 to {count_text(self.skinny_count - 1)}")
        found = [(0, index)]
        for node, rank in found:
            for child in self.children[node]:
                if self.tree.depth[node] % 2 == 0:
                    rank, digit = divmod(rank, self._counts[child])
                    found.append((child, digit))
                elif rank < self._counts[child]:
                    found.append((child, rank))
                    break
                else:
                    rank -= self._counts[child]
        return tuple(node for node, _ in found)

    def skinny_violation(self, nodes: Sequence[int]) -> str | None:
        """Why `nodes` are not a skinny tree; None if they are."""
        tree, kept = self.tree, set(nodes)
        if 0 not in kept or len(kept) != len(nodes):
            return "it lacks the root, or repeats a vertex"
        for node in nodes:
            where = f"{tree.name(node)} at depth {tree.depth[node]}"
            if node not in self.children or (node and tree.parent[node] not in kept):
                return f"{where} is not in the alternating tree, or is cut off from the root"
            children = self.children[node]
            wanted = min(len(children), 1) if tree.depth[node] % 2 else len(children)
            if (count := len(kept.intersection(children))) != wanted:
                return f"{where} keeps {count} of its children, not {wanted}"
        return None


def require_sign(sign: int) -> None:
    """Raise InputError unless `sign` is a direction."""
    if not is_integer(sign) or sign not in (1, -1):
        raise InputError(f"sign must be 1 or -1, not {str(sign)[:40]}")


def alternating_tree(tree: PathPrefixTree, z: Assignment, x: Assignment, sign: int) -> AlternatingTree:
    """Grow the alternating tree from the root.

    Parameters
    ----------
    tree : PathPrefixTree
    z, x : a value for each node of the tree
        In the proofs, from `TreeDP.assignment` and from `Ball.restrict`.
    sign : 1 or -1
        1 if z is below x at the root.

    Returns
    -------
    AlternatingTree

    Examples
    --------
    >>> from toolkit import example
    >>> from toolkit.trees import path_prefix_tree
    >>> tree = path_prefix_tree(example("triangle"), 0, 1)
    >>> alternating_tree(tree, z=(0, 0, 0, 1, 0), x=(1, 0, 0, 0, 0), sign=1).nodes
    (0, 1, 2, 3)
    """
    require_type(tree, PathPrefixTree, "tree")
    tree.require_assignment(z, "z")
    tree.require_assignment(x, "x")
    require_sign(sign)
    order, children = [0], {}
    for node in order:
        below: Sequence[int] = tree.children[node]
        if tree.depth[node] % 2:
            below = [p for p in below if sign * tree.layer_sign(p) * (x[p] - z[p]) > 0]
        children[node] = tuple(below)
        order += below
    return AlternatingTree(tree, z, x, sign, children)
