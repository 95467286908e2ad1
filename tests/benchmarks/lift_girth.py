"""The girth of a bit-flip lift. The peers get it written out and built, and only their search is timed."""

from collections.abc import Iterator

import networkx as nx
import numpy as np

from tests.benchmarks.measuring import Bench, agree, versus
from toolkit import FactorGraph, example
from toolkit.lifts import bit_flip, girth, write_out


def lift_girth(bench: Bench) -> Iterator[tuple[str, ...]]:
    """Our time includes making the base graph and its lift."""
    base = example("triangle" if bench.trial else "k4").graph
    ours, length = bench.best(lambda: girth(bit_flip(FactorGraph.from_rows(base.rows))))
    lifted = write_out(bit_flip(base)).graph
    edges, seconds = np.column_stack((lifted.edge_variable, lifted.n + lifted.edge_row)), None
    if bench.has("igraph"):
        peer = bench.job(bench.peer_python, "igraph", edges=edges)
        agree("the girth, by igraph", length, peer["found"])
        seconds = peer["seconds"]
    yield versus(f"Girth of a bit-flip lift, {lifted.n + lifted.m:,} vertices", ours, "igraph", seconds, 10)
    graph = nx.Graph(edges.tolist())
    seconds, found = bench.best(lambda: nx.girth(graph), 2)
    agree("the girth, by networkx", length, found)
    yield versus("the same", ours, "networkx", seconds)
