"""From the entries of a matrix to what they stand for: the matrix A, or the edges of a graph."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import FactorGraph, Indices
from toolkit.families import PROBLEMS
from toolkit.formats.graphs.listed import Graph, numbered, two_sided
from toolkit.formats.messages import brief, note, quoted
from toolkit.formats.options import KINDS, MATRIX, Options
from toolkit.formats.text.words import first_repeat
from toolkit.problem import Program
from toolkit.support.errors import InputError


@dataclass
class Matrix:
    """The matrix A, and the other arguments of `Program` that its file gives. `doubt` is said of a cover."""

    graph: FactorGraph
    given: dict[str, Any] = field(default_factory=dict)
    doubt: str | None = field(default=None, compare=False)

    def program(self, options: Options) -> Program:
        """A covering, unless the options ask for a packing."""
        if options.problem and options.problem not in KINDS:
            raise InputError(
                f"sets are no graph: --problem is packing or covering, not {quoted(options.problem)}"
            )
        options.require_only((*MATRIX, "header"), "the matrix A")
        if self.doubt and not options.problem:
            note(self.doubt)
        return Program(options.problem or "covering", self.graph, **options.vectors(**self.given))


@dataclass
class Entries:
    """The nonzero `values` at `cells`; None if all are 1. `place` tells the line of an entry."""

    shape: tuple[int, int]
    cells: Indices
    values: NDArray[Any] | None
    place: Callable[[int], str]

    def zero_one(self, first: int = 1) -> FactorGraph:
        """The matrix A, whose entries must all be 1 and lie apart. Messages count from `first`."""
        row, column = self.cells.T

        def refuse(i: int, cause: str) -> InputError:
            return InputError(f"{self.place(i)}: row {row[i] + first}, column {column[i] + first}: {cause}")

        if self.values is not None and not (is_one := self.values == 1).all():
            i = int(is_one.argmin())
            raise refuse(i, f"the coefficient {brief(self.values[i])} is neither 0 nor 1")
        if (twice := first_repeat(row * self.shape[1] + column)) is not None:
            raise refuse(twice, "the entry appears twice")
        return by_rows(self.shape, row, column)

    def graph(
        self, options: Options, rows: list[str] | None = None, columns: list[str] | None = None
    ) -> Graph:
        """The graph of an adjacency matrix, or the bipartite graph between the rows and the columns."""
        m, n = self.shape
        if options.problem is None:
            raise InputError(
                f"a matrix does not say its problem; choose one with --problem: {', '.join(PROBLEMS)} "
                "for the adjacency matrix of a graph, packing or covering for the matrix A"
            )
        graph = Graph(columns or rows or numbered(range(1, n + 1)), self.cells, place=self.place, sided=True)
        if m != n or options.bipartite:
            left, right = rows or numbered(range(1, m + 1), "r"), columns or numbered(range(1, n + 1), "c")
            graph = Graph(two_sided(left, right), self.cells + np.array([0, m]), place=self.place)
            if not options.bipartite:
                note(
                    f"read the {m} by {n} matrix as a bipartite graph; as A, its problem is packing or "
                    "covering"
                )
        if self.values is not None:
            graph.edge_data["weight"] = self.values.tolist
        return graph


def by_rows(shape: tuple[int, int], row: Indices, column: Indices) -> FactorGraph:
    """The matrix with ones at the given places, each row in the order of its columns."""
    m, n = shape
    keys = row * n + column
    keys.sort()
    keys %= max(n, 1)
    return FactorGraph(n, np.append(0, np.cumsum(np.bincount(row, minlength=m))), keys)
