"""Where the vertices of any graph go, plane or not, and how they are fitted into a rectangle."""

import cmath
import math
import random
from collections.abc import Sequence
from itertools import combinations

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from toolkit.draw.canvas.layout import sprung, untangled, upright

Places = dict[int, complex]
#: Up to this many vertices, several drawings are tried and the clearest is kept.
FEW = 20


def embedded(graph: nx.Graph) -> Places:
    """A drawing of a graph, at no particular scale. An edge may ask for a `length` other than 1."""
    if len(graph) < 3:
        return {u: complex(i) for i, u in enumerate(graph)}
    if len(graph) > FEW:
        return _by_springs(graph, nx.circular_layout(graph))
    # Springs pull a long path straight, and it would then be too wide.
    if (plane := sprung(graph)) and np.ptp([place.real for place in plane.values()]) < 7.5:
        return plane  # type: ignore[return-value]
    if familiar := _as_prism(graph) or _as_two_lines(graph):
        return familiar
    rng = random.Random(0)
    drawings = [_by_springs(graph, {u: (rng.random(), rng.random()) for u in graph}) for _ in range(4)]
    drawings.append(_on_a_circle(list(nx.dfs_preorder_nodes(graph))))
    return max(drawings, key=lambda at: _clarity(graph, at))


def _on_a_circle(order: list[int]) -> Places:
    return {u: -1j * cmath.rect(1, 2 * math.pi * i / len(order)) for i, u in enumerate(order)}


def _as_prism(graph: nx.Graph) -> Places | None:
    """Half of a cubic graph on a cycle, with a spoke from each vertex inwards, as Petersen's is drawn."""
    if len(graph) < 6 or any(degree != 3 for _, degree in graph.degree):
        return None
    for cycle in nx.chordless_cycles(graph, len(graph) // 2):
        outer = _on_a_circle(cycle)
        inner = {v: 0.52 * place for u, place in outer.items() for v in graph[u] if v not in outer}
        if len(outer) == len(inner) == len(graph) / 2:
            return outer | inner
    return None


def _as_two_lines(graph: nx.Graph) -> Places | None:
    """A bipartite graph with short sides, one over the other."""
    if not (nx.is_connected(graph) and nx.is_bipartite(graph)):
        return None
    sides = untangled([sorted(side) for side in nx.bipartite.sets(graph)], graph.edges)
    if max(map(len, sides)) > 6 or graph.size() < 1.2 * len(graph):
        return None
    gap = max(1.2, max(map(len, sides)) / 3)
    return {
        u: complex(i - len(side) / 2, gap * k) for k, side in enumerate(sides) for i, u in enumerate(side)
    }


def _by_springs(graph: nx.Graph, start: dict) -> Places:
    distances = dict(nx.shortest_path_length(graph, weight="length"))
    # Components would fly apart, if nothing set a distance between them.
    far = 0.7 * max(max(row.values()) for row in distances.values()) + 1
    distances = {u: {v: row.get(v, far) for v in graph} for u, row in distances.items()}
    found = nx.kamada_kawai_layout(graph, distances, start, scale=3)
    return upright({u: complex(*xy) for u, xy in found.items()})  # type: ignore[return-value]


def _clarity(graph: nx.Graph, at: Places) -> float:
    """How far the vertices keep from each other and from edges, for the drawing's size and crossings."""
    points = np.array(list(at.values()))
    room = min(abs(p - q) for p, q in combinations(points, 2)) / 2
    if not room:
        return 0
    sides = {}
    for a, b in graph.edges:
        seen = {u: (at[u] - at[a]) / (at[b] - at[a]) for u in at if u not in (a, b)}
        room = min([room, *(abs(p.imag * (at[b] - at[a])) for p in seen.values() if 0 < p.real < 1)])
        sides[a, b] = {u: p.imag for u, p in seen.items()}
    apart = ((e, f) for e, f in combinations(sides, 2) if not set(e) & set(f))
    crossings = sum(
        sides[e][f[0]] * sides[e][f[1]] < 0 and sides[f][e[0]] * sides[f][e[1]] < 0 for e, f in apart
    )
    return round(room / max(np.ptp(points.real), np.ptp(points.imag)) / (4 + crossings), 4)


def scaled(at: Places, width: float, height: float, spacing: float) -> Places:
    """The same shape, centred, with its nearest vertices `spacing` apart if `width` and `height` allow."""
    points = np.array(list(at.values()))
    gaps = np.abs(points[:, None] - points)
    limits = [
        (spacing, gaps[gaps > 0].min(initial=np.inf)),
        (width, np.ptp(points.real)),
        (height, np.ptp(points.imag)),
    ]
    scale = min((room / size for room, size in limits if 0 < size < np.inf), default=1)
    centre = complex(points.real.min() + points.real.max(), points.imag.min() + points.imag.max()) / 2
    return {u: complex((p - centre) * scale) for u, p in at.items()}


def spread(
    at: Places, sizes: Places, width: float, height: float, clear: Sequence[tuple[int, int]]
) -> Places:
    """Evened out over a rectangle. Boxes of these `sizes` keep off each other and off the `clear` edges."""
    points = np.array([(p.real, p.imag) for p in at.values()])
    boxes = np.array([(sizes[u].real, sizes[u].imag) for u in at])
    reach = (np.array([width, height]) - boxes) / 2
    ends = np.array([[list(at).index(u) for u in edge] for edge in clear], dtype=int).reshape(-1, 2)
    # Springs crowd the middle. Ranks would fill the rectangle evenly, but lose the shape.
    ranks = points.argsort(axis=0, kind="stable").argsort(axis=0)
    points = (0.45 * _normalised(points) + 0.55 * _normalised(ranks)) * reach
    # Not every edge can be cleared, so the last rounds only part the boxes.
    for heed_edges in [True] * 150 + [False] * 150:
        push = _off_each_other(points, boxes, ranks)
        if heed_edges:
            push += _off_edges(points, boxes, ends)
        if not push.any():
            break
        points = np.clip(points + push / 2, -reach, reach).round(2)
    return {u: complex(x, y) for u, (x, y) in zip(at, points.tolist(), strict=True)}


def _off_each_other(points: NDArray, boxes: NDArray, ranks: NDArray) -> NDArray:
    """For each box, the way out of those that it overlaps. The `ranks` part boxes that coincide."""
    apart = points[:, None] - points + 0.001 * np.sign(ranks[:, None] - ranks)
    overlap = (boxes[:, None] + boxes) / 2 - np.abs(apart)
    meets = (overlap > 0).all(axis=2, keepdims=True)
    shorter = overlap == overlap.min(axis=2, keepdims=True)
    return (np.sign(apart) * (overlap + 0.5) * shorter * meets).sum(axis=1)


def _off_edges(points: NDArray, boxes: NDArray, ends: NDArray) -> NDArray:
    """For each box, the way off the edges that pass under it. Their ends give way too."""
    start, along = points[ends[:, 0]], points[ends[:, 1]] - points[ends[:, 0]]
    length = np.maximum(np.hypot(*along.T), 1e-9)
    normal = along[:, ::-1] * (1, -1) / length[:, None]
    share, side = (
        ((points[:, None] - start) * way).sum(axis=2) for way in (along / length[:, None] ** 2, normal)
    )
    depth = 0.4 * boxes @ np.abs(normal.T) - np.abs(side)
    pushes = ((depth + 0.5) * np.where(side < 0, -1, 1) * (depth > 0) * (abs(share - 0.5) < 0.49))[
        ..., None
    ] * normal
    push = pushes.sum(axis=1)
    for end in ends.T:
        np.subtract.at(push, end, pushes.sum(axis=0) / 2)
    return push.clip(-6, 6)


def _normalised(points: NDArray) -> NDArray:
    return 2 * (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-9) - 1
