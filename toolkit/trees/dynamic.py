"""The DP of Lemma 13: on a tree that is written out, and with equal subtrees shared."""

from collections import Counter
from functools import cache, cached_property, partial

from toolkit.problem import Program
from toolkit.support import progress
from toolkit.support.errors import InputError, OverBudget
from toolkit.support.rationals import Extended, count_text
from toolkit.trees import subtrees
from toolkit.trees.prefix import Assignment, PathPrefixTree
from toolkit.trees.subtrees import Table

MAX_WORK = 30_000_000


class TreeDP:
    """The best value of a tree for each value of its root, and an assignment that attains it.

    `mu` has minus infinity (in a covering, plus infinity) where the root's value is infeasible.

    >>> from toolkit import example
    >>> from toolkit.trees import path_prefix_tree
    >>> dp = TreeDP(path_prefix_tree(example("triangle"), 0, 1))
    >>> [str(value) for value in dp.mu], [dp.assignment(0)[p] for p in dp.tree.variables]
    (['2', '1'], [0, 1, 1])
    """

    def __init__(self, tree: PathPrefixTree, *, max_work: int = MAX_WORK) -> None:
        self.tree, program = tree, tree.program
        n = program.n
        self.work = sum(count * subtrees.cost(program, v) for v, count in Counter(tree.vertex).items())
        if self.work > max_work:
            raise _too_much(self.work, max_work)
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
        return subtrees.as_mu(self.tree.program, self.tree.vertex[p], self._tables[p])

    def assignment(self, beta: int) -> Assignment:
        """A best assignment among those that give the root the value `beta`."""
        tree, program = self.tree, self.tree.program
        z = [0] * len(tree)
        z[0] = program.own(tree.root, beta)
        if not 0 <= z[0] < len(self._tables[0]):
            raise InputError(f"no valid assignment gives {tree.name(0)} the value {beta}")
        for q in tree.constraints:
            room = subtrees.capacity(program, tree.vertex[q] - program.n) - z[tree.parent[q]]
            children = tree.children[q]
            z[children.start : children.stop] = subtrees.best_split([self._tables[p] for p in children], room)
        for p in tree.variables:
            z[p] = program.own(tree.vertex[p], z[p])
        return tuple(z)


class SharedDP:
    """The same DP at any depth, for all roots of one program.

    A subtree depends only on the edge by which it is entered and on its height, so each such pair is
    solved once. The height is odd under a constraint and even under a variable. `work` adds up over
    all calls, and a call that would take it past `max_work` raises OverBudget before it starts.
    """

    def __init__(self, program: Program, *, max_work: int = MAX_WORK) -> None:
        self.program, self.max_work, self.work = program, max_work, 0
        self.cost = cache(partial(subtrees.cost, program))
        self._tables: dict[tuple[int, int], Table] = {}

    def mu(self, root: int, t: int) -> tuple[Extended, ...]:
        """The best value of the tree of height 2t at `root`, for each value of the root."""
        if t < 0:
            raise InputError(f"t counts iterations and cannot be {t}")
        program = self.program
        for e, vertex, height in reversed(self._missing(root, 2 * t)):
            below = self._below(vertex, e, height)
            if vertex < program.n:
                table = subtrees.variable_table(program, vertex, below)
            else:
                progress.report("solving subtrees of height", height, 2 * t)
                most = program.X[program.graph.edge_variable.item(e)]
                table = subtrees.constraint_table(below, subtrees.capacity(program, vertex - program.n), most)
            self._tables[e, height] = table
        table = subtrees.variable_table(program, root, self._below(root, -1, 2 * t))
        return subtrees.as_mu(program, root, table)

    def children(self, edge: int, height: int, value: int) -> list[tuple[int, int, int]]:
        """(edge, variable, value) for the children of a constraint, in the assignment that TreeDP gives.

        The constraint is entered by `edge` from a variable with `value`, in a tree that `mu` has solved.
        """
        program, graph = self.program, self.program.graph
        j, parent = graph.edge_row.item(edge), graph.edge_variable.item(edge)
        room = subtrees.capacity(program, j) - program.own(parent, value)
        split = subtrees.best_split(self._below(program.n + j, edge, height), room)
        others = [(e, v) for e, v in graph.incidence[program.n + j] if e != edge]
        return [(e, v, program.own(v, k)) for (e, v), k in zip(others, split, strict=True)]

    def score(self, edge: int, height: int, value: int) -> int | None:
        """A solved subtree's entry when the variable of `edge` has `value`; None if that is infeasible."""
        table = self._tables[edge, height]
        k = self.program.own(self.program.graph.edge_variable.item(edge), value)
        return table[k] if 0 <= k < len(table) else None

    def _below(self, vertex: int, edge: int, height: int) -> list[Table]:
        around = self.program.graph.incidence[vertex] if height else ()
        return [self._tables[e, height - 1] for e, _ in around if e != edge]

    def _missing(self, root: int, height: int) -> list[tuple[int, int, int]]:
        """The subtrees still to be solved, as (edge, top vertex, height), highest first."""
        incidence = self.program.graph.incidence
        missing: list[tuple[int, int, int]] = []
        # For each vertex of this layer, the one edge by which it is entered, or -1 if there are several.
        layer, work, weight = {root: -1}, self.work, 1 + height // 4000
        while layer and height:
            height -= 1
            following: dict[int, int] = {}
            for vertex, arrival in layer.items():
                for e, other in incidence[vertex]:
                    if e != arrival and (e, height) not in self._tables:
                        following[other] = -1 if other in following else e
                        missing.append((e, other, height))
                        work += weight * self.cost(other)
                if work > self.max_work:
                    raise _too_much(work, self.max_work)
            layer = following
        self.work = work
        return missing


def _too_much(work: int, max_work: int) -> OverBudget:
    return OverBudget(f"the tree's DP needs {count_text(work)} steps or more; {max_work:,} are allowed")
