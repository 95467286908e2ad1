"""A computation tree, cut to what a page can hold and laid out."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import accumulate

from toolkit.draw.canvas.layout import tidy
from toolkit.draw.canvas.lettering import width
from toolkit.draw.canvas.sketch import Sketch, Text
from toolkit.draw.canvas.style import FAINT, MUTED, SMALL, Pen
from toolkit.trees import PathPrefixTree

MAX_DEPTH = 10


@dataclass(frozen=True)
class Pruned:
    """The `children` that are shown of each node that is, and how many of its children are `hidden`."""

    tree: PathPrefixTree
    children: dict[int, list[int]]
    hidden: dict[int, int]

    @property
    def variables(self) -> list[int]:
        """The variable nodes that are shown."""
        return [node for node in self.children if self.tree.depth[node] % 2 == 0]

    @property
    def leaves(self) -> int:
        """The number of leaves, marks included."""
        return len(self.hidden) + sum(not below for u, below in self.children.items() if u not in self.hidden)

    @property
    def depth(self) -> int:
        """The depth of the lowest node or mark of a cut."""
        return max(self.tree.depth[node] + (node in self.hidden) for node in self.children)

    def places(
        self, reach: Callable[[int], tuple[float, float]], gap: float, drop: float
    ) -> dict[int, complex]:
        """Where each node goes. The mark for the hidden children of a node goes at ``~node``."""
        children = {node: below + [~node] * (node in self.hidden) for node, below in self.children.items()}
        reaches = {node: reach(node) for node in children}
        for node, count in self.hidden.items():
            children[~node], reaches[~node] = [], (width(_more(count), SMALL) / 2,) * 2
        depth = self.tree.depth
        xs = tidy(0, children, reaches, gap)
        # A wide fan gets more height, so that its edges stay apart.
        drops = [drop] * self.depth
        for node, below in children.items():
            for child in below:
                drops[depth[node]] = max(
                    drops[depth[node]], min(abs(xs[child] - xs[node]) / 8 + 0.75 * drop, 2 * drop)
                )
        ys = [0, *accumulate(drops)]
        return {u: complex(x, ys[depth[u] if u >= 0 else depth[~u] + 1]) for u, x in xs.items()}

    def mark_cuts(self, sketch: Sketch, at: Mapping[int, complex], foot: Callable[[int], complex]) -> None:
        """Draw the marks, each joined to the `foot` of its node."""
        for node, count in self.hidden.items():
            sketch.line(foot(node), at[~node] - 5j, pen=Pen(FAINT, 0.7, (1.2, 1.3)))
            sketch.add(Text(at[~node], _more(count), SMALL, MUTED))

    def note(self, size: int) -> str:
        """What was cut from a tree of `size` vertices."""
        shown = f"Cut to {len(self.children)} of {size:,} vertices: "
        return (
            shown + "[$k$] stands for $k$ more children, with all that lies under them."
            if self.hidden
            else ""
        )


def _more(count: int) -> str:
    return f"[{count}]"


def prune(
    tree: PathPrefixTree,
    leaves: int,
    rank: Callable[[int], int | None] = lambda node: 0,
    eldest: Callable[[int], bool] = lambda node: False,
    depth: int = MAX_DEPTH,
) -> Pruned:
    """Keep at most so many `leaves`, marks included, and nothing below `depth`.

    Nodes of low `rank` go first, and those of rank None never. Among siblings the `eldest` go first.
    """
    children: dict[int, list[int]] = {}
    hidden: dict[int, int] = {}
    queue, spare = [(0, 0, 0)], leaves - 1
    while queue:
        _, detours, node = heappop(queue)
        if node:
            parent = tree.parent[node]
            # The last child takes the place of the mark; any other needs a place of its own.
            if hidden[parent] > 1 and not spare:
                continue
            spare -= hidden[parent] > 1
            hidden[parent] -= 1
            children[parent].append(node)
        below = sorted((k, not eldest(u), u) for u in tree.children[node] if (k := rank(u)) is not None)
        children[node], hidden[node] = [], len(below)
        for place, (order, _, child) in enumerate(below[:leaves] if tree.depth[node] < depth else ()):
            heappush(queue, (order, detours + place, child))
    return Pruned(
        tree, {u: sorted(below) for u, below in children.items()}, {u: k for u, k in hidden.items() if k}
    )


def depths(tree: PathPrefixTree) -> range:
    """The depths to which a tree can be cut, from the fullest."""
    return range(max(min(2 * tree.t, MAX_DEPTH), 2), 1, -2)


def fitted(draw: Callable[[int], Sketch], leaves: int, room: float) -> tuple[Sketch, int]:
    """The drawing with the most leaves, up to `leaves`, that is no wider than `room`, and their number."""
    leaves = max(leaves, 2)
    while (sketch := draw(leaves)).extent.width > room and leaves > 2:
        leaves = max(2, min(leaves - 1, int(1.3 * leaves * room / sketch.extent.width)))
    return sketch, leaves
