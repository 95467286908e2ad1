"""Where vertices go: tidy trees, layers with few crossings, and small graphs by springs."""

import cmath
import math
import random
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import combinations, pairwise
from statistics import fmean, median
from typing import TypeVar

import networkx as nx

Node = TypeVar("Node", bound=Hashable)
#: For each depth under a node, how far its subtree reaches to the left and to the right.
_Contour = list[tuple[float, float]]

_MAX_SPRUNG = 36


def tidy(
    root: Node, children: Mapping[Node, Sequence[Node]], reach: Mapping[Node, tuple[float, float]], gap: float
) -> dict[Node, float]:
    """Each node's x, after Reingold and Tilford. A node needs `reach` to its left and right."""
    offset: dict[Node, float] = {}

    def contour(node: Node) -> _Contour:
        below = [contour(child) for child in children[node]]
        # Packing from one side would crowd small subtrees there, so take the mean of both.
        mirrored = [[(-right, -left) for left, right in subtree] for subtree in reversed(below)]
        xs = [(a - b) / 2 for a, b in zip(_packed(below, gap), reversed(_packed(mirrored, gap)), strict=True)]
        merged: _Contour = []
        for child, x, subtree in zip(children[node], xs, below, strict=True):
            offset[child] = x - (xs[0] + xs[-1]) / 2
            merged = _merged(merged, subtree, offset[child])
        return [(-reach[node][0], reach[node][1]), *merged]

    contour(root)
    x, order = {root: 0.0}, [root]
    for node in order:
        x.update({child: x[node] + offset[child] for child in children[node]})
        order += children[node]
    return x


def _packed(subtrees: list[_Contour], gap: float) -> list[float]:
    xs, merged = [], _Contour()
    for subtree in subtrees:
        xs.append(max((a[1] - b[0] + gap for a, b in zip(merged, subtree, strict=False)), default=0))
        merged = _merged(merged, subtree, xs[-1])
    return xs


def _merged(left: _Contour, right: _Contour, shift: float) -> _Contour:
    right = [(a + shift, b + shift) for a, b in right]
    common = [(a[0], b[1]) for a, b in zip(left, right, strict=False)]
    return common + left[len(common) :] + right[len(common) :]


def untangled(layers: Sequence[Sequence[Node]], links: Iterable[tuple[Node, Node]]) -> list[list[Node]]:
    """The layers reordered by barycentres, to have few crossings among the links between them."""
    graph = nx.Graph(list(links))
    graph.add_nodes_from(node for layer in layers for node in layer)
    order = [list(layer) for layer in layers]
    best, fewest = order, math.inf
    down = list(pairwise(range(len(order))))
    for sweep in range(12):
        if (count := sum(_crossings(graph, a, b) for a, b in pairwise(order))) < fewest:
            best, fewest = [list(layer) for layer in order], count
        for fixed, moving in [(b, a) for a, b in reversed(down)] if sweep % 2 else down:
            place, own = (
                {u: (i + 0.5) / len(order[k]) for i, u in enumerate(order[k])} for k in (fixed, moving)
            )
            pull = {u: fmean([place[v] for v in graph[u] if v in place] or [own[u]]) for u in own}
            order[moving] = sorted(own, key=pull.__getitem__)
    return best


def _crossings(graph: nx.Graph, upper: list[Node], lower: list[Node]) -> int:
    place = {u: i for i, u in enumerate(lower)}
    ends = [(i, place[v]) for i, u in enumerate(upper) for v in graph[u] if v in place]
    return sum((a - c) * (b - d) < 0 for (a, b), (c, d) in combinations(ends, 2))


def sprung(graph: nx.Graph) -> dict[Hashable, complex] | None:
    """A plane layout with edges of length about 1; None if springs find no clear one."""
    if not 1 < len(graph) <= _MAX_SPRUNG or not nx.is_connected(graph) or not nx.is_planar(graph):
        return None
    rng = random.Random(0)
    starts = [{u: (rng.random(), rng.random()) for u in graph} for _ in range(2)]
    for start in [nx.planar_layout(graph), *starts]:
        at = {u: complex(*xy) for u, xy in nx.kamada_kawai_layout(graph, pos=start).items()}
        length = median(abs(at[u] - at[v]) for u, v in graph.edges)
        at = upright({u: p / length for u, p in at.items()})
        if _is_clear(graph, at):
            return at
    return None


def upright(at: dict[Hashable, complex]) -> dict[Hashable, complex]:
    """Turned to lie flat, with the first vertex on top if that costs little height."""
    first = next(iter(at.values()))
    on_top = -1j * abs(first) / first if first else 1

    def height(turn: complex) -> float:
        ys = [(p * turn).imag for p in at.values()]
        return round(max(ys) - min(ys), 2)

    mean_square = sum(p * p for p in at.values())
    flat = cmath.rect(1, -cmath.phase(mean_square) / 2)
    turn = flat if height(flat) < 0.92 * height(on_top) else on_top
    if turn == flat and (first * flat).real > 0:
        turn = -flat
    # Rounding hides the optimiser's last digits, which differ between machines.
    return {u: complex(round((p * turn).real, 2), round((p * turn).imag, 2)) for u, p in at.items()}


def _is_clear(graph: nx.Graph, at: dict[Hashable, complex]) -> bool:
    def seen_from(edge: tuple[Hashable, Hashable], u: Hashable) -> complex:
        return (at[u] - at[edge[0]]) / (at[edge[1]] - at[edge[0]])

    def straddles(edge: tuple[Hashable, Hashable], other: tuple[Hashable, Hashable]) -> bool:
        return seen_from(edge, other[0]).imag * seen_from(edge, other[1]).imag < 0

    if any(abs(p - q) < 0.62 for p, q in combinations(at.values(), 2)):
        return False
    near = (seen_from(edge, u) for edge in graph.edges for u in at if u not in edge)
    if any(0 < p.real < 1 and abs(p.imag) < 0.3 for p in near):
        return False
    apart = ((e, f) for e, f in combinations(graph.edges, 2) if not set(e) & set(f))
    return not any(straddles(e, f) and straddles(f, e) for e, f in apart)


def widest_gap(at: complex, neighbours: Iterable[complex]) -> complex:
    """The direction from `at` that is furthest from its edges; of equal ones, that away from the origin."""
    angles = sorted(cmath.phase(p - at) for p in neighbours)
    if not angles:
        return -1j
    gaps = [(b - a, cmath.rect(1, (a + b) / 2)) for a, b in pairwise([*angles, angles[0] + 2 * math.pi])]
    return max(gaps, key=lambda gap: gap[0] + 0.3 * math.cos(cmath.phase(gap[1]) - cmath.phase(at - 0.1j)))[1]
