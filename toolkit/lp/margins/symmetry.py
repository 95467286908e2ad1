"""Variables that a symmetry of a zero-one matrix exchanges.

Colour refinement suggests a permutation, which counts only if it keeps the colours and the set of rows.
So a symmetry can be missed, but none is made up.
"""

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import FactorGraph
from toolkit.lp.budget import Budget

Colours = NDArray[np.uint64]

# Variables that are still alike after this many were singled out are matched in their given order.
_MAX_SINGLED = 12


def orbit(graph: FactorGraph, colours: list[int], v: int, budget: Budget) -> set[int]:
    """Some images of v, itself included, under permutations that keep `colours` and the set of rows."""
    given = np.array(colours, dtype=np.uint64)
    refined, found = _refined(graph, given, budget), {v}
    alike = np.flatnonzero(refined == refined[v]).tolist()
    if len(alike) == 1:
        return found
    rows, order = set(map(frozenset, graph.rows)), _order(graph, refined, v, budget)
    symmetries = []
    for u in alike:
        if u in found:
            continue
        image = _order(graph, refined, u, budget)[np.argsort(order)].tolist()
        if (given[image] != given).any() or any(frozenset(image[k] for k in r) not in rows for r in rows):
            # Refinement cannot tell this orbit from others, and further tries would mostly fail too.
            break
        symmetries.append(image)
        while fresh := {symmetry[k] for symmetry in symmetries for k in found} - found:
            found |= fresh
    return found


def _order(graph: FactorGraph, colours: Colours, v: int, budget: Budget) -> NDArray[np.intp]:
    """The variables by colour, after singling out v and then others until no two are alike."""
    for _ in range(_MAX_SINGLED):
        colours = _refined(graph, colours + (np.arange(graph.n) == v), budget)
        _, first, counts = np.unique(colours, return_index=True, return_counts=True)
        if counts.max() == 1:
            break
        v = int(first[counts.argmax()])
    return np.argsort(colours, kind="stable")


def _refined(graph: FactorGraph, colours: Colours, budget: Budget) -> Colours:
    """Hash each variable's colour with those in its rows, until that splits no class."""
    classes = 0
    while classes < (classes := len(set(colours.tolist()))):
        budget.spend(5 + graph.edges // 200)
        colours, of_rows = _mixed(colours), np.zeros(graph.m, dtype=np.uint64)
        np.add.at(of_rows, graph.edge_row, colours[graph.edge_variable])
        np.add.at(colours, graph.edge_variable, _mixed(of_rows)[graph.edge_row])
    return colours


def _mixed(values: Colours) -> Colours:
    """A hash that is far from linear, so that sums of it tell multisets apart."""
    for _ in range(2):
        values = (values + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
        values ^= values >> np.uint64(31)
    return values
