"""The ball of radius 2t in a lift, as the image of a computation tree."""

from dataclasses import dataclass, field

from toolkit.lifts.arguments import require_type
from toolkit.lifts.lift import Lift, LiftedVertex, Sheet, as_lift
from toolkit.lifts.realization import Realization
from toolkit.support.errors import InputError
from toolkit.trees.prefix import Assignment, PathPrefixTree


@dataclass(frozen=True, eq=False)
class Ball:
    """Where each walk of a computation tree ends, when it is followed in a lift.

    Attributes
    ----------
    tree : PathPrefixTree
    lift : Lift
    image : tuple of pairs
        The (vertex, sheet) of each node of the tree.
    """

    tree: PathPrefixTree
    lift: Lift
    image: tuple[LiftedVertex, ...] = field(repr=False)

    def violation(self) -> str | None:
        """Why `image` is not an isomorphism from the tree onto the ball; None if it is.

        It is one if no two nodes meet and each inner node has exactly the lift's neighbours. The lift
        is bipartite, so no edge joins two vertices of the last layer.
        """
        tree, first = self.tree, dict[LiftedVertex, int]()
        for node, lifted in enumerate(self.image):
            if (other := first.setdefault(lifted, node)) != node:
                length = tree.depth[other] + tree.depth[node]
                return f"two walks meet at a copy of {tree.name(node)}: a cycle of length at most {length}"
        for node, lifted in enumerate(self.image):
            if tree.depth[node] < 2 * tree.t:
                around = {*tree.children[node], *([tree.parent[node]] if node else [])}
                if {first.get(other) for other in self.lift.neighbours(lifted)} != around:
                    return f"{tree.name(node)} at depth {tree.depth[node]} has other neighbours in the lift"
        return None

    def require_over(self, realization: Realization) -> None:
        """Raise InputError unless `realization` gives values to this ball's lift."""
        require_type(realization, Realization, "realization")
        realization.require_for(self.tree.program)
        realization.require_under(self.lift)

    def restrict(self, realization: Realization) -> Assignment:
        """The values that a realization gives to the ball, whose lift must lie over the realization's."""
        self.require_over(realization)
        n, ground = self.tree.program.n, self.lift.ground
        return self.tree.labelled(realization.value(v, ground(s)) if v < n else 0 for v, s in self.image)


def ball(tree: PathPrefixTree, lift: Lift, sheet: Sheet) -> Ball:
    """Follow every walk of a computation tree in a lift.

    Parameters
    ----------
    tree : PathPrefixTree
    lift : Lift
        A lift of the factor graph of the tree's program.
    sheet : a sheet of the lift, such as ``lift.above(0)``
        Which copy of the root is the centre.

    Returns
    -------
    Ball
        Its `violation` is None if the lift's girth is above 4t.

    Examples
    --------
    >>> from toolkit import example
    >>> from toolkit.lifts import CyclicLift, bit_flip
    >>> from toolkit.trees import path_prefix_tree
    >>> tree = path_prefix_tree(example("triangle"), 0, 2)
    >>> graph = tree.program.graph
    >>> print(ball(tree, bit_flip(graph), bit_flip(graph).above(0)).violation())
    None
    >>> ball(tree, CyclicLift(graph), 0).violation()
    'two walks meet at a copy of C1: a cycle of length at most 6'
    """
    require_type(tree, PathPrefixTree, "tree")
    lift = as_lift(lift)
    if lift.graph != tree.program.graph:
        raise InputError("the lift is not a lift of the factor graph of this tree's program")
    lift.require_sheet(sheet)
    image = [(tree.root, sheet)]
    for node in range(1, len(tree)):
        move = lift.cross if tree.depth[node] % 2 else lift.back
        image.append((tree.vertex[node], move(tree.edge[node], image[tree.parent[node]][1])))
    return Ball(tree, lift, tuple(image))
