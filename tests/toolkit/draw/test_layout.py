import random
from itertools import pairwise

import networkx as nx
import pytest

from toolkit import example
from toolkit.draw.canvas.layout import sprung, tidy, untangled
from toolkit.draw.canvas.style import CUT
from toolkit.draw.parts.piece import piece_around
from toolkit.draw.parts.pruning import prune
from toolkit.trees import path_prefix_tree


@pytest.mark.parametrize("seed", range(20))
def test_a_tidy_tree_keeps_order_and_distance_and_centres_parents(seed):
    rng = random.Random(seed)
    children = {node: [] for node in range(40)}
    for node in range(1, 40):
        children[rng.randrange(node)].append(node)
    reach = {node: (rng.randint(1, 9), rng.randint(1, 9)) for node in children}
    x, layer = tidy(0, children, reach, 2), [0]
    while layer:
        for a, b in pairwise(layer):
            assert (x[b] - reach[b][0]) - (x[a] + reach[a][1]) > 2 - 1e-9
        layer = [child for node in layer for child in children[node]]
    for node, below in children.items():
        assert not below or x[node] == pytest.approx((x[below[0]] + x[below[-1]]) / 2)


def test_layers_lose_their_crossings():
    upper, lower = untangled(["abc", "xyz"], ["az", "by", "cx"])
    assert [a + b for a, b in zip(upper, lower, strict=True)] in (["az", "by", "cx"], ["cx", "by", "az"])


def test_springs_give_a_plane_drawing_or_none():
    at = sprung(nx.cycle_graph(6))
    assert [abs(at[u] - at[(u + 1) % 6]) for u in range(6)] == pytest.approx([1] * 6, abs=0.03)
    assert sprung(nx.complete_bipartite_graph(3, 3)) is None
    assert sprung(nx.empty_graph(3)) is None


def test_a_piece_is_connected_within_its_limits_and_marks_what_it_cuts():
    program = example("les-miserables")
    piece = piece_around(program, 100, 8, 20)
    graph = nx.Graph((v, row) for _, v, row in piece.edges)
    assert 100 in graph and nx.is_connected(graph) and set(graph) == set(piece.vertices)
    assert max(map(len, piece.sides)) <= 8 and len(piece.edges) <= 20
    for u in graph:
        assert (piece.pen(u) is CUT) == (graph.degree[u] < len(program.graph.incidence[u]))
    assert "of 254 variables" in piece.note


@pytest.mark.parametrize("leaves", [2, 5, 16, 24])
def test_pruning_accounts_for_every_child(leaves):
    tree = path_prefix_tree(example("fano"), 0, 2)
    shown = prune(tree, leaves)
    assert shown.leaves == leaves
    for node, below in shown.children.items():
        assert len(below) + shown.hidden.get(node, 0) == len(tree.children[node])
    assert bool(shown.note(len(tree))) == (len(shown.children) < len(tree)) == (leaves < 24)
