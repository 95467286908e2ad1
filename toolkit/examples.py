"""Named instances, each small enough to follow and chosen to show one thing."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import combinations, product

from toolkit.families import graph_program
from toolkit.problem import Program
from toolkit.support.errors import InputError
from toolkit.support.phrases import nearest


@dataclass(frozen=True)
class Example:
    """A line on what the instance shows, and the function that builds it."""

    summary: str
    build: Callable[[], Program]


def _cycle(length: int) -> list[tuple[int, int]]:
    return [(i, (i + 1) % length) for i in range(length)]


def _les_miserables() -> Program:
    import networkx as nx

    graph = nx.les_miserables_graph()
    index = {name: i for i, name in enumerate(graph)}
    edges = [(index[u], index[v]) for u, v in graph.edges]
    weights = [weight for _, _, weight in graph.edges(data="weight")]
    return graph_program("matching", len(index), edges, w=weights, labels=list(index))


_packing = partial(Program, "packing")
_covering = partial(Program, "covering")
_TRIANGLE = [[0, 1], [1, 2], [0, 2]]
_PETERSEN = [*_cycle(5), *((i, i + 5) for i in range(5)), *((5 + i, 5 + (i + 2) % 5) for i in range(5))]
_FANO = [[i, (i + 1) % 7, (i + 3) % 7] for i in range(7)]

EXAMPLES: dict[str, Example] = {
    "triangle": Example(
        "independent set; the LP is all 1/2 and min-sum swings between all 1 and all 0",
        lambda: _packing(_TRIANGLE),
    ),
    "triangle-cover": Example("vertex cover; the complement of triangle", lambda: _covering(_TRIANGLE)),
    "k4": Example("independent set in the complete graph K4", lambda: _packing(combinations(range(4), 2))),
    "petersen": Example("independent set in the Petersen graph", lambda: _packing(_PETERSEN)),
    "fano": Example("covering the Fano plane's lines by points; the LP is all 1/3", lambda: _covering(_FANO)),
    "nested-rows": Example(
        "three nested rows; ties make its skinny trees double with each iteration",
        lambda: _packing([[0, 1], [0, 1, 2], [0, 1, 2, 3]]),
    ),
    "thinning": Example(
        "rows with b = 2; at x0 and t = 2 the ball, the alternating tree and the skinny tree all differ",
        lambda: _packing(
            [[0, 4, 6], [0, 5], [0, 1, 3], [2, 3, 4, 5], [1, 2], [6, 7]],
            b=[2, 1, 2, 2, 1, 1],
            w=[1, 5, 4, 3, 3, 3, 7, 6],
        ),
    ),
    "k23": Example(
        "independent set in K(2,3); a unique integral optimum, yet min-sum oscillates",
        lambda: _packing([u, v] for u in (0, 1) for v in (2, 3, 4)),
    ),
    "four-cycle": Example(
        "matching weighted 3, 3, 3, 2; min-sum converges, in about half of Theorem 17's bound",
        lambda: graph_program("matching", 4, _cycle(4), w=[3, 3, 3, 2]),
    ),
    "slow-matching": Example(
        "weighted matching on K(2,3); min-sum needs almost all of Theorem 17's bound",
        lambda: graph_program("matching", 5, list(product((0, 1), (2, 3, 4))), w=[2, 2, 3, 2, 3, 3]),
    ),
    "edge-cover": Example(
        "weighted edge cover of a 4-cycle with a tail; Theorem 17 for covering",
        lambda: graph_program("edge-cover", 5, [*_cycle(4), (3, 4)], w=[2, 3, 2, 2, 1]),
    ),
    "b-matching": Example(
        "a triangle with a tail, b = 3 and X = 2; a fractional optimum inside the box",
        lambda: graph_program("matching", 4, [*_cycle(3), (2, 3)], w=[3, 3, 3, 1], b=3, X=2),
    ),
    "repeated-row": Example(
        "x0 + x1 <= 1 three times; Theorem 17 needs at most two 1s in a column",
        lambda: _packing([[0, 1]] * 3, w=[1, 2]),
    ),
    "interior-triangle": Example(
        "triangle with b = X = 2; Theorem 17 needs the optimum at a corner of the box",
        lambda: _packing(_TRIANGLE, b=2, X=2),
    ),
    "own-term": Example(
        "x0 + x1 <= 1 weighted 2, 1; the decision as printed gets it wrong",
        lambda: _packing([[0, 1]], w=[2, 1]),
    ),
    "fractional-b": Example(
        "x0 <= 1/2; Theorems 4 and 9 need an integral b", lambda: _packing([[0]], b="1/2")
    ),
    "tie": Example("x0 + x1 <= 1 with equal weights; delta stays {0, 1}", lambda: _packing([[0, 1]])),
    "single": Example("x0 <= 1; its skinny tree has a constraint with no child", lambda: _packing([[0]])),
    "negative-weights": Example(
        "x0 + x1 <= 1 weighted -1, -1; c(P, w) exceeds w_max", lambda: _packing([[0, 1]], w=-1)
    ),
    "les-miserables": Example(
        "weighted matching on Knuth's co-appearance graph, as networkx ships it", _les_miserables
    ),
}


def example(name: str) -> Program:
    """The named instance.

    Parameters
    ----------
    name : str
        A key of `EXAMPLES`.

    Returns
    -------
    Program

    Examples
    --------
    >>> example("triangle").rows
    ((0, 1), (1, 2), (0, 2))
    """
    if name not in EXAMPLES:
        raise InputError(f"no example {name!r}; {nearest(name, EXAMPLES)}choose from {', '.join(EXAMPLES)}")
    return EXAMPLES[name].build()
