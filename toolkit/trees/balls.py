"""The ball of radius 2t in a lift, as the image of a computation tree."""

from dataclasses import dataclass, field

from toolkit.lifts.lift import Lift, LiftedVertex, Sheet
from toolkit.lifts.realization import Realization
from toolkit.trees.prefix import Assignment, PathPrefixTree


@dataclass(frozen=True, eq=False)
class Ball:
    """The lifted vertex that each walk of `tree` reaches, when it is followed in `lift`."""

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

    def restrict(self, realization: Realization) -> Assignment:
        """The values that a realization gives to the ball."""
        n, ground = self.tree.program.n, self.lift.ground
        return tuple(realization.value(v, ground(sheet)) if v < n else 0 for v, sheet in self.image)


def ball(tree: PathPrefixTree, lift: Lift, sheet: Sheet) -> Ball:
    """Follow every walk of `tree` in `lift`, from the copy of the root on `sheet`."""
    image = [(tree.root, sheet)]
    for node in range(1, len(tree)):
        move = lift.cross if tree.depth[node] % 2 else lift.back
        image.append((tree.vertex[node], move(tree.edge[node], image[tree.parent[node]][1])))
    return Ball(tree, lift, tuple(image))
