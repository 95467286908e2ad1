"""The DP of Lemma 13, on a tree that is written out."""

from collections import Counter
from functools import cached_property

from toolkit.lifts.arguments import is_integer, require_type
from toolkit.support.errors import InputError
from toolkit.support.rationals import Extended
from toolkit.trees import subtrees
from toolkit.trees.prefix import Assignment, PathPrefixTree
from toolkit.trees.subtrees import MAX_WORK, Table, too_much


class TreeDP:
    """The best value of a tree for each value of its root, and an assignment that attains it.

    Attributes
    ----------
    tree : PathPrefixTree
    mu : tuple
        It has minus infinity (in a covering, plus infinity) where the root's value is infeasible.
    work : int
        The steps taken. More than `max_work` are refused at once with OverBudget.

    Examples
    --------
    >>> from toolkit import example
    >>> from toolkit.trees import path_prefix_tree
    >>> dp = TreeDP(path_prefix_tree(example("triangle"), 0, 1))
    >>> [str(value) for value in dp.mu], [dp.assignment(0)[p] for p in dp.tree.variables]
    (['2', '1'], [0, 1, 1])
    """

    def __init__(self, tree: PathPrefixTree, *, max_work: int = MAX_WORK) -> None:
        require_type(tree, PathPrefixTree, "tree")
        self.tree, program = tree, tree.program
        n = program.n
        self.work = sum(count * subtrees.cost(program, v) for v, count in Counter(tree.vertex).items())
        if self.work > max_work:
            raise too_much(self.work, max_work)
        self._tables: list[Table] = [[]] * len(tree)
        for node in reversed(range(len(tree))):
            vertex, below = tree.vertex[node], [self._tables[child] for child in tree.children[node]]
            if vertex < n:
                self._tables[node] = subtrees.variable_table(program, vertex, below)
            else:
                room, most = subtrees.capacity(program, vertex - n), program.X[tree.vertex[tree.parent[node]]]
                self._tables[node] = subtrees.constraint_table(below, room, most)

    @cached_property
    def mu(self) -> tuple[Extended, ...]:
        """The tree's best value for each value of the root."""
        return self.values(0)

    def values(self, p: int) -> tuple[Extended, ...]:
        """The best value of the subtree under the variable node `p`, for each value of `p`."""
        if not 0 <= p < len(self.tree) or self.tree.depth[p] % 2:
            raise InputError(f"node {p} is not one of tree.variables")
        return subtrees.as_mu(self.tree.program, self.tree.vertex[p], self._tables[p])

    def assignment(self, beta: int) -> Assignment:
        """A best assignment among those that give the root the value `beta`."""
        tree, program = self.tree, self.tree.program
        z = [0] * len(tree)
        if not is_integer(beta) or not 0 <= program.own(tree.root, beta) < len(self._tables[0]):
            raise InputError(f"no valid assignment gives {tree.name(0)} the value {beta}")
        z[0] = program.own(tree.root, beta)
        for q in tree.constraints:
            room = subtrees.capacity(program, tree.vertex[q] - program.n) - z[tree.parent[q]]
            children = tree.children[q]
            z[children.start : children.stop] = subtrees.best_split([self._tables[p] for p in children], room)
        for p in tree.variables:
            z[p] = program.own(tree.vertex[p], z[p])
        return tree.labelled(z)
