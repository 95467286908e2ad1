"""Small variants that give up one of the paper's assumptions, for a search to try."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import chain, combinations, islice, permutations

from toolkit.minsum.variant import Variant
from toolkit.problem import Program
from toolkit.support.errors import InputError

#: How many variants are offered for one assumption: enough for every order of four rows.
MOST = 24
_DAMPINGS = ("1/2", "1/4", "3/4", "9/10")


def departures(program: Program, assumption: str) -> list[Variant]:
    """Up to `MOST` variants that fit `program` and break only `assumption`, the simplest first.

    They are a sample of all such variants, so finding no counterexample among them decides nothing.
    They depend on the program's rows and bounds, and on its largest weight.

    >>> from toolkit import example
    >>> departures(example("tie"), "zero-start")[:2]
    [Variant(start=[[-1, -1]]), Variant(start=[[1, 1]])]
    """
    if assumption not in ASSUMPTIONS:
        raise InputError(f"{assumption!r} is not one of the assumptions {', '.join(ASSUMPTIONS)}")
    found: dict[Variant, None] = {}
    for variant in islice(ASSUMPTIONS[assumption](program), 2 * MOST):
        if not variant.standard_messages:
            found[variant] = None
    return list(found)[:MOST]


def _starts(program: Program) -> Iterator[Variant]:
    """One slope towards every variable; then, towards ever larger sets of them, one that outweighs any."""
    heavy = max(map(abs, program.w)) + 1
    used = [v for v in range(program.n) if program.X[v] and program.graph.degrees[v]]

    def towards(variables: tuple[int, ...] | list[int], slope: Fraction | int) -> Variant:
        chosen = set(variables)
        return Variant(start=[[slope if v in chosen else 0 for v in row] for row in program.rows])

    for slope in (-1, 1, -heavy, heavy):
        yield towards(used, slope)
    for size in range(1, len(used)):
        for variables in combinations(used, size):
            yield towards(variables, -heavy)


def _sweeps(program: Program) -> Iterator[Variant]:
    """The rows in order, backwards, from each other first row, and then in any order."""
    rows = tuple(range(program.m))
    yield Variant(schedule="sequential")
    rotations = (rows[first:] + rows[:first] for first in rows)
    for order in chain([rows[::-1]], rotations, permutations(rows)):
        if order != rows:
            yield Variant(schedule="sequential", order=order)


def _dampings(program: Program) -> Iterator[Variant]:
    return (Variant(damping=damping) for damping in _DAMPINGS)


ASSUMPTIONS: dict[str, Callable[[Program], Iterator[Variant]]] = {
    "zero-start": _starts,
    "parallel": _sweeps,
    "undamped": _dampings,
}
