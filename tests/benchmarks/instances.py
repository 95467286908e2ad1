"""The seeded programs that the benchmarks run on."""

from itertools import product

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike, NDArray

from toolkit import FactorGraph, Program
from toolkit.factor_graph import Indices
from toolkit.families import graph_program


def regular_edges(vertices: int, degree: int) -> Indices:
    """A random regular graph: pair the edge ends at random until there is no loop or repeated edge."""
    rng = np.random.default_rng(0)
    while True:
        ends = np.sort(rng.permutation(vertices * degree).reshape(-1, 2) // degree)
        keys = np.sort(ends[:, 0] * vertices + ends[:, 1])
        if (ends[:, 0] < ends[:, 1]).all() and np.diff(keys).all():
            return np.column_stack(np.divmod(keys, vertices))


def weights(count: int) -> Indices:
    """Uniform on 1..100."""
    return np.random.default_rng(1).integers(1, 101, count)


def doubles(count: int) -> NDArray[np.float64]:
    """Uniform on [0, 1)."""
    return np.random.default_rng(1).random(count)


def independent_set(vertices: int, X: int = 1) -> Program:
    """Weighted independent set on a random 3-regular graph, with the box and b stretched to X."""
    edges = regular_edges(vertices, 3)
    return graph_program("independent-set", vertices, edges, w=weights(vertices), b=X, X=X)


def long_rows(variables: int) -> Program:
    """A packing with each variable in two rows of 20."""
    order = np.concatenate((np.arange(variables), np.random.default_rng(0).permutation(variables)))
    graph = FactorGraph(variables, np.arange(0, 2 * variables + 1, 20), order)
    return Program("packing", graph, w=weights(variables))


def set_cover(rows: int, columns: int, density: float) -> Program:
    """A weighted set cover in which each row has the same number of random columns."""
    rng, size = np.random.default_rng(0), round(columns * density)
    ones = np.concatenate([np.sort(rng.choice(columns, size, replace=False)) for _ in range(rows)])
    return Program("covering", FactorGraph(columns, np.arange(rows + 1) * size, ones), w=weights(columns))


def random_edges(vertices: int, edges: int) -> Indices:
    """A uniform simple graph with that many edges."""
    pairs = np.column_stack(np.triu_indices(vertices, 1))
    return pairs[np.sort(np.random.default_rng(0).choice(len(pairs), edges, replace=False))]


def matching(vertices: int, edges: int) -> Program:
    """Weighted matching on a random graph."""
    return graph_program("matching", vertices, random_edges(vertices, edges), w=weights(edges))


def b_matchings(vertices: int, bounds: list[int]) -> list[Program]:
    """Weighted b-matching on one random 10-regular graph, for each b."""
    edges = list(nx.random_regular_graph(10, vertices, seed=0).edges)
    return [graph_program("matching", vertices, edges, w=weights(len(edges)), b=b) for b in bounds]


def assignment(side: int, w: ArrayLike) -> Program:
    """Matching on the complete bipartite graph."""
    return graph_program("matching", 2 * side, list(product(range(side), range(side, 2 * side))), w=w)
