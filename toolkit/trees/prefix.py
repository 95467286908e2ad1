"""The path-prefix tree of Definition 12: all walks from a root that never turn back."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from toolkit.lifts.arguments import require_length, require_type, whole_number
from toolkit.lifts.realization import same_polytope
from toolkit.problem import Program
from toolkit.support.errors import InputError, OverBudget
from toolkit.support.rationals import count_text

MAX_TREE = 1_000_000
_MAX_COUNTING = 10_000_000

#: A value for each node of a tree. Constraint nodes have none and hold 0.
Assignment = tuple[int, ...]


class _Labelled(tuple[int, ...]):
    """An assignment that knows its tree, so that another tree of the same size can refuse it."""

    tree: "PathPrefixTree"


@dataclass(frozen=True, eq=False)
class PathPrefixTree:
    """The computation tree of height 2t. Nodes are numbered breadth first, from the root at 0.

    Attributes
    ----------
    program : Program
    root, t : int
    vertex, edge : tuple of int
        For each node, the vertex at which its walk ends (row j is vertex n + j), and its last edge.
    parent : tuple of int
        The root's parent and edge are -1.
    depth : tuple of int
        Even for a variable path, odd for a constraint path.
    children : tuple of range
    """

    program: Program
    root: int
    t: int
    vertex: tuple[int, ...]
    edge: tuple[int, ...]
    parent: tuple[int, ...]
    depth: tuple[int, ...]
    children: tuple[range, ...]

    def __len__(self) -> int:
        return len(self.vertex)

    @cached_property
    def variables(self) -> tuple[int, ...]:
        """The variable nodes."""
        return tuple(p for p, depth in enumerate(self.depth) if depth % 2 == 0)

    @cached_property
    def constraints(self) -> tuple[int, ...]:
        """The constraint nodes."""
        return tuple(q for q, depth in enumerate(self.depth) if depth % 2)

    def layer_sign(self, p: int) -> int:
        """1 for a variable node in the even layers, -1 for one in the odd layers."""
        return -1 if self.depth[p] % 4 else 1

    def name(self, node: int) -> str:
        """The name of the variable or row at which a node's walk ends."""
        vertex, n = self.vertex[node], self.program.n
        return self.program.name(vertex) if vertex < n else self.program.row_name(vertex - n)

    def path(self, node: int) -> tuple[int, ...]:
        """A node as the paper has it: the vertices of its walk."""
        walk = []
        while node >= 0:
            walk.append(self.vertex[node])
            node = self.parent[node]
        return tuple(reversed(walk))

    def require_same(self, other: "PathPrefixTree", name: str) -> None:
        """Raise InputError unless `other`, the tree of the thing called `name`, has the same constraints."""
        if not same_polytope(self.program, other.program):
            raise InputError(f"{name} belongs to a tree of another program: its kind, rows, b or X differ")
        if (self.root, self.t) != (other.root, other.t):
            raise InputError(
                f"{name} belongs to the tree at {other.name(0)} for t = {other.t}, "
                f"not to the tree at {self.name(0)} for t = {self.t}"
            )

    def labelled(self, values: Iterable[int]) -> Assignment:
        """These values, as an assignment that other trees refuse."""
        assignment = _Labelled(values)
        assignment.tree = self
        return assignment

    def require_assignment(self, z: Sequence[int], name: str = "the assignment") -> None:
        """Raise InputError unless `z` gives a value to each node of this tree."""
        if isinstance(z, _Labelled):
            self.require_same(z.tree, name)
        require_length(z, len(self), name, "vertices of the tree")

    def value(self, z: Sequence[int]) -> Fraction:
        """The objective of an assignment to the tree."""
        self.require_assignment(z)
        w, scale = self.program.scaled_w
        return Fraction(sum(w[self.vertex[p]] * z[p] for p in self.variables), scale)

    def violation(self, z: Sequence[int]) -> str | None:
        """The first bound or constraint of the tree that z breaks; None if z is valid."""
        self.require_assignment(z)
        program = self.program
        for p in self.variables:
            if not 0 <= z[p] <= program.X[self.vertex[p]]:
                return f"{self.name(p)} = {z[p]} at depth {self.depth[p]} is outside its bounds"
        for q in self.constraints:
            load = z[self.parent[q]] + sum(z[p] for p in self.children[q])
            if fault := program.row_violation(self.vertex[q] - program.n, load):
                return f"at depth {self.depth[q]}, {fault}"
        return None

    def as_program(self) -> Program:
        """The tree as a program of its own, whose variable i is the node ``variables[i]``."""
        program, index = self.program, {p: i for i, p in enumerate(self.variables)}
        return Program(
            program.kind,
            [[index[p] for p in (self.parent[q], *self.children[q])] for q in self.constraints],
            [program.b[self.vertex[q] - program.n] for q in self.constraints],
            [program.w[self.vertex[p]] for p in self.variables],
            [program.X[self.vertex[p]] for p in self.variables],
        )

    def __repr__(self) -> str:
        return f"<PathPrefixTree: root {self.name(0)}, t = {self.t}, {len(self):,} vertices>"


def path_prefix_tree(
    program: Program, root: int | str, t: int, *, max_size: int = MAX_TREE
) -> PathPrefixTree:
    """Write out the tree that `t` iterations see from `root`, or refuse at once with its size.

    Parameters
    ----------
    program : Program
    root : a variable's index or name
    t : int
        The tree has height 2t.
    max_size : int
        A tree with more vertices raises OverBudget.

    Returns
    -------
    PathPrefixTree

    Examples
    --------
    >>> from toolkit import example
    >>> path_prefix_tree(example("triangle"), 0, 2)
    <PathPrefixTree: root x0, t = 2, 9 vertices>
    """
    if (size := tree_size(program, root, t)) > max_size:
        raise OverBudget(f"the tree has {count_text(size)} vertices; at most {max_size:,} are written out")
    root, incidence = program.variable(root), program.graph.incidence
    vertex, edge, parent, depth, children = [root], [-1], [-1], [0], []
    for node in range(size):
        first = len(vertex)
        for e, other in incidence[vertex[node]] if depth[node] < 2 * t else ():
            if e != edge[node]:
                vertex.append(other)
                edge.append(e)
                parent.append(node)
                depth.append(depth[node] + 1)
        children.append(range(first, len(vertex)))
    fields = tuple(vertex), tuple(edge), tuple(parent), tuple(depth), tuple(children)
    return PathPrefixTree(program, root, t, *fields)


def tree_size(
    program: Program, root: int | str, t: int, *, cap: int | None = None, max_work: int = _MAX_COUNTING
) -> int:
    """The number of vertices of a computation tree, counted without building it.

    Parameters
    ----------
    program : Program
    root : a variable's index or name
    t : int
    cap : int, optional
        Counting stops at the first depth at which the count is beyond this.
    max_work : int
        The steps after which OverBudget is raised.

    Returns
    -------
    int

    Examples
    --------
    >>> from toolkit import example
    >>> tree_size(example("k4"), 0, 30)
    6442450939
    """
    require_type(program, Program, "program")
    t = whole_number(t, "t, which counts iterations,")
    incidence, size, work = program.graph.incidence, 1, 0
    # For each vertex that ends a walk of this length, the number of walks by their last edge.
    layer: dict[int, dict[int, int]] = {program.variable(root): {-1: 1}}
    for depth in range(2 * t):
        following: dict[int, dict[int, int]] = {}
        for vertex, arrivals in layer.items():
            total = sum(arrivals.values())
            for e, other in incidence[vertex]:
                if walks := total - arrivals.get(e, 0):
                    following.setdefault(other, {})[e] = walks
                    size += walks
            work += (2 + len(incidence[vertex])) * (1 + size.bit_length() // 2000)
        if not (layer := following) or (cap is not None and size > cap):
            break
        if work > max_work and depth < 2 * t - 1:
            raise OverBudget(
                f"the tree is too large to count: {count_text(size)} vertices by depth {depth + 1}"
            )
    return size
