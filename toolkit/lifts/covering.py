"""Covering maps (Definition 8) between factor graphs that are written out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

import numpy as np

from toolkit.factor_graph import FactorGraph
from toolkit.lifts.arguments import require_length, require_type
from toolkit.lifts.lift import Lift, as_lift
from toolkit.problem import Point, Program
from toolkit.support.errors import InputError, OverBudget

MAX_LIFT = 2_000_000

Item = TypeVar("Item")


@dataclass(frozen=True)
class CoveringMap:
    """A map from one factor graph onto another. `violation` says whether it is a covering map.

    Attributes
    ----------
    base, graph : FactorGraph
        The graph below, and the lift.
    variable_of, row_of : tuple of int
        The image in `base` of each variable and each row of `graph`.
    """

    base: FactorGraph
    graph: FactorGraph
    variable_of: tuple[int, ...]
    row_of: tuple[int, ...]

    @property
    def fold(self) -> int:
        """The size of a fibre."""
        return self.graph.n // self.base.n

    def violation(self) -> str | None:
        """Why this is not a covering map with fibres of one size; None if it is."""
        base, graph = self.base, self.graph
        for side, images, lifted, count in (
            ("variable", self.variable_of, graph.n, base.n),
            ("row", self.row_of, graph.m, base.m),
        ):
            if len(images) != lifted or Counter(images) != Counter(dict.fromkeys(range(count), self.fold)):
                return f"the {side}s do not fall into {count} fibres of {self.fold}"
        for side, images, around, other, below in (
            ("row", self.row_of, graph.rows, self.variable_of, base.rows),
            ("variable", self.variable_of, graph.columns, self.row_of, base.columns),
        ):
            wanted = [sorted(neighbours) for neighbours in below]
            for k, (image, neighbours) in enumerate(zip(images, around, strict=True)):
                if (seen := sorted(other[u] for u in neighbours)) != wanted[image]:
                    return f"the neighbours of lifted {side} {k} map to {seen}, not to {wanted[image]}"
        return None

    def lift_program(self, program: Program) -> Program:
        """The program on the lift: each copy inherits its weight or bound. Copy 2 of x0 is ``x0.2``."""
        require_type(program, Program, "program")
        if program.graph != self.base:
            raise InputError("the program does not belong to this map's base graph")
        return Program(
            program.kind,
            self.graph,
            [program.b[j] for j in self.row_of],
            self.lift_assignment(program.w),
            self.lift_assignment(program.X),
            names=_copies([program.name(v) for v in range(program.n)], self.variable_of),
            row_names=_copies([program.row_name(j) for j in range(program.m)], self.row_of),
            offset=program.offset * self.fold,
        )

    def lift_assignment(self, x: Sequence[Item]) -> tuple[Item, ...]:
        """Give every copy of a variable that variable's value."""
        require_length(x, self.base.n, "the assignment", "variables of the base graph")
        return tuple(x[v] for v in self.variable_of)

    def average(self, assignment: Point) -> tuple[Fraction, ...]:
        """The mean of an assignment over each fibre."""
        require_length(assignment, self.graph.n, "the assignment", "variables of the lift")
        totals: list[Fraction | int] = [0] * self.base.n
        for v, value in zip(self.variable_of, assignment, strict=True):
            totals[v] += value  # type: ignore[operator]
        return tuple(Fraction(total, self.fold) for total in totals)

    def compose(self, upper: CoveringMap) -> CoveringMap:
        """The map from the graph of `upper`, a lift of this lift, down to this map's base."""
        require_type(upper, CoveringMap, "upper")
        if upper.base != self.graph:
            raise InputError("the upper map does not cover this map's graph")
        variable_of = tuple(self.variable_of[v] for v in upper.variable_of)
        return CoveringMap(self.base, upper.graph, variable_of, tuple(self.row_of[j] for j in upper.row_of))

    def __repr__(self) -> str:
        return f"<CoveringMap: fold {self.fold}, {self.graph.n} variables, {self.graph.m} rows>"


def fits(lift: Lift, max_size: int = MAX_LIFT) -> bool:
    """Whether the lift has at most `max_size` vertices and edges together."""
    graph = lift.graph
    return not lift.fold.at_least(max_size // (graph.n + graph.m + graph.edges) + 1)


def write_out(lift: Lift, *, max_size: int = MAX_LIFT) -> CoveringMap:
    """The lift as a factor graph of its own. With fold M, copy s of variable v is variable ``v * M + s``.

    Parameters
    ----------
    lift : Lift
    max_size : int
        A lift with more vertices and edges than this is refused at once with OverBudget.

    Returns
    -------
    CoveringMap
        Its rows are numbered like its variables.

    Examples
    --------
    >>> from toolkit import example
    >>> from toolkit.lifts import bit_flip
    >>> write_out(bit_flip(example("triangle").graph))
    <CoveringMap: fold 64, 192 variables, 192 rows>
    """
    lift = as_lift(lift)
    base = lift.graph
    if not fits(lift, max_size):
        raise OverBudget(
            f"the lift has {base.n + base.m + base.edges:,} vertices and edges in each sheet and fold "
            f"{lift.fold}; at most {max_size:,} are written out"
        )
    back = np.argsort(lift.matchings())
    M, sizes = back.shape[1], np.diff(base.row_start)
    variables = np.empty(back.size, dtype=np.int64)
    variables[lifted_edges(base, M)] = base.edge_variable[:, None] * M + back
    graph = FactorGraph(base.n * M, np.concatenate(([0], np.cumsum(np.repeat(sizes, M)))), variables)
    variable_of, row_of = (tuple(np.repeat(np.arange(count), M).tolist()) for count in (base.n, base.m))
    return CoveringMap(base, graph, variable_of, row_of)


def lifted_edges(base: FactorGraph, M: int) -> np.ndarray:
    """The number that `write_out` gives to the copy of each edge (rows) at each row sheet (columns)."""
    first, size = base.row_start[base.edge_row], np.diff(base.row_start)[base.edge_row]
    return (first * (M - 1) + np.arange(base.edges))[:, None] + size[:, None] * np.arange(M)


def copy_numbers(images: Sequence[int]) -> list[int]:
    """For each lifted vertex, how many with the same image come before it."""
    seen, numbers = Counter[int](), []
    for image in images:
        numbers.append(seen[image])
        seen[image] += 1
    return numbers


def _copies(names: list[str], images: tuple[int, ...]) -> list[str]:
    return [f"{names[image]}.{copy}" for image, copy in zip(images, copy_numbers(images), strict=True)]
