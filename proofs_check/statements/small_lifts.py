"""The lifts on which a statement about all lifts is tried."""

from collections.abc import Iterator

from proofs_check.statements.case import Case
from toolkit.lifts import CyclicLift, Lift, random_lift


def small_lifts(case: Case) -> Iterator[Lift]:
    """A double cover, which makes odd cycles even, and then random lifts while the budget lasts."""
    graph = case.program.graph
    yield CyclicLift(graph, 2, [place % 2 for row in graph.rows for place in range(len(row))])
    yield from (random_lift(graph, M, seed=M) for M in case.allows.folds if graph.edges)
