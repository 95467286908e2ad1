"""Making a counterexample as small as single steps can, under one explicit order."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from typing import Any

from proofs_check.search.spaces.space import Space
from proofs_check.search.spaces.values import magnitude
from toolkit.factor_graph import FactorGraph
from toolkit.families import EDGE_PROBLEMS
from toolkit.problem import Program
from toolkit.support import progress
from toolkit.support.errors import InputError


def size(program: Program) -> tuple[Any, ...]:
    """The order of "smaller": variables, rows, nonzeros, then the sums of X, of b and of the weights.

    A whole b is smaller than a fractional one, and a weight than its negative.
    """
    return (
        program.n,
        program.m,
        program.graph.edges,
        sum(program.X),
        sum(bound.denominator for bound in program.b),
        sum(program.b),
        sum(map(magnitude, program.w)),
    )


def shrink(program: Program, space: Space, refutes: Callable[[Program], bool]) -> Program:
    """Take steps to smaller counterexamples until there is none. Values stay among those of `space`."""
    # Trying one kind of step until it fails is much quicker than starting over after every success.
    while True:
        before = program
        for steps in (_deletions, _lowerings):
            while smaller := next(filter(refutes, _feasible(steps(program, space), program, space)), None):
                program = smaller
                progress.report(f"shrinking the counterexample: {program.n} variables, {program.m} rows")
        if program is before:
            return program


def _feasible(steps: Iterator[dict[str, Any]], program: Program, space: Space) -> Iterator[Program]:
    parts: dict[str, Any] = {"rows": program.rows, "b": program.b, "w": program.w, "X": program.X}
    for step in steps:
        rows, b, w, X = (parts | step).values()
        with suppress(InputError):
            candidate = Program(program.kind, FactorGraph.from_rows(rows, len(w)), b, w, X)
            allowed = space.repeated_rows or len(set(candidate.rows)) == candidate.m
            if allowed and size(candidate) < size(program):
                yield candidate


def _deletions(program: Program, space: Space) -> Iterator[dict[str, Any]]:
    """For a graph problem, the deletions of a vertex or an edge; otherwise of any part of A."""
    rows, columns, problem = program.rows, program.graph.columns, space.problem
    if problem in EDGE_PROBLEMS:
        yield from (_without(program, row, [j]) for j, row in enumerate(rows))
        yield from (_without(program, [v]) for v in range(program.n))
    elif problem == "dominating-set":
        yield from (_without(program, [v], [v]) for v in range(program.n))
        edges = ((u, v) for u, row in enumerate(rows) for v in row if u < v)
        yield from (_without(program, cells=[(u, v), (v, u)]) for u, v in edges)
    else:
        yield from (_without(program, [v], column) for v, column in enumerate(columns))
        yield from (_without(program, rows=[j]) for j in range(program.m))
    if problem is None:
        for v, column in enumerate(columns):
            yield _without(program, [v], [j for j in column if len(rows[j]) == 1])
        cells = ((j, v) for j, row in enumerate(rows) if len(row) > 1 for v in row)
        yield from (_without(program, cells=[cell]) for cell in cells)


def _without(
    program: Program,
    variables: Collection[int] = (),
    rows: Collection[int] = (),
    cells: Collection[tuple[int, int]] = (),
) -> dict[str, Any]:
    place = {v: i for i, v in enumerate(v for v in range(program.n) if v not in variables)}
    kept = [j for j in range(program.m) if j not in rows]
    return {
        "rows": [[place[v] for v in program.rows[j] if v in place and (j, v) not in cells] for j in kept],
        "b": [program.b[j] for j in kept],
        "w": [program.w[v] for v in place],
        "X": [program.X[v] for v in place],
    }


def _lowerings(program: Program, space: Space) -> Iterator[dict[str, Any]]:
    yield {"X": [space.X[0]] * program.n, "b": [space.b[0]] * program.m}
    for key, allowed in (("X", space.X), ("b", space.b), ("w", space.weights)):
        singly = key == "w" or space.problem is None
        yield from ({key: vector} for vector in _lower(getattr(program, key), allowed, singly=singly))


def _lower(vector: Sequence[Any], allowed: Sequence[Any], *, singly: bool) -> Iterator[list[Any]]:
    """Move all entries, all equal entries, or one entry to earlier values. Ties often must move together."""
    ranks = [allowed.index(value) for value in vector]
    groups = [list(range(len(ranks)))]
    groups += [[i for i, rank in enumerate(ranks) if rank == shared] for shared in sorted(set(ranks))]
    if singly:
        groups += [[i] for i in range(len(ranks))]
    moves: list[Callable[[int], int]] = [lambda _: 0, lambda rank: rank // 2, lambda rank: max(rank - 1, 0)]
    lowered = (
        tuple(move(rank) if i in group else rank for i, rank in enumerate(ranks))
        for group in groups
        for move in moves
    )
    return ([allowed[rank] for rank in new] for new in dict.fromkeys(lowered))
