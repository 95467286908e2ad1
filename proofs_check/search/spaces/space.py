"""What every space has: structures (A, b, X) in a fixed order, each with its weight vectors.

Structures and blocks are plain tuples. One process lists them all, so they must cost it little; the
programs and the weights are built where they are judged.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from proofs_check.search.spaces import values
from toolkit.factor_graph import FactorGraph, integer_array
from toolkit.families import EDGE_PROBLEMS, graph_program
from toolkit.problem import MAX_X, Program
from toolkit.support.errors import InputError, OverBudget
from toolkit.support.weight_arrays import Lanes

KINDS = ("packing", "covering")
# Past so many variables the vertices are too many to list. Short blocks then keep progress and state fresh.
_LARGE, _LARGE_BLOCK = 24, 64


class MatrixStructure(NamedTuple):
    """A program without its weights."""

    kind: str
    n: int
    rows: tuple[tuple[int, ...], ...]
    b: tuple[Fraction, ...]
    X: tuple[int, ...]

    def program(self) -> Program:
        """The program with unit weights; raises InputError if no point is feasible."""
        return Program(self.kind, FactorGraph.from_rows(self.rows, self.n), self.b, 1, self.X)


class GraphStructure(NamedTuple):
    """A graph problem with one b for all rows and one X for all variables."""

    problem: str
    vertices: int
    edges: tuple[tuple[int, int], ...]
    b: Fraction
    X: int

    @property
    def n(self) -> int:
        """The number of variables."""
        return len(self.edges) if self.problem in EDGE_PROBLEMS else self.vertices

    def program(self) -> Program:
        """The program with unit weights; raises InputError if it has no variable or no feasible point."""
        try:
            return graph_program(self.problem, self.vertices, self.edges, b=self.b, X=self.X)
        except InputError as error:
            # A clique program is always feasible, so this one is too large, and cannot just be left out.
            if self.problem == "clique" and self.vertices:
                raise OverBudget(str(error)) from None
            raise


Structure = MatrixStructure | GraphStructure


class Block(NamedTuple):
    """`size` weight vectors of one structure: those `listed`, or a run of all vectors over `values`."""

    structure: Structure
    size: int
    start: int = 0
    values: tuple[int, ...] = ()
    listed: tuple[tuple[int, ...], ...] = ()

    @property
    def large(self) -> bool:
        """Whether its instances are likely to be solved one by one."""
        return self.structure.n > _LARGE

    def weights(self) -> Lanes:
        """One vector to a row. Vector number k spells k with `values` for digits."""
        if self.listed:
            return integer_array([w for vector in self.listed for w in vector]).reshape(self.size, -1)
        digits = np.empty((self.structure.n, self.size), dtype=np.intp)
        # `start` can be beyond any machine integer, so it is added digit by digit.
        carry, rest = np.arange(self.size), self.start
        for place in digits[::-1]:
            rest, digit = divmod(rest, len(self.values))
            carry, place[:] = np.divmod(carry + digit, len(self.values))
        return integer_array(self.values)[digits].T


class Space(ABC):
    """A finite sequence of instances, the same every time that it is listed."""

    #: The graph problem that every instance is, if there is one. Shrinking keeps to it.
    problem: str | None = None
    repeated_rows = True

    def __init__(self, weights: Any, b: Any, X: Any) -> None:
        self.weights = values.integers("weights", weights)
        self.b = values.rationals("b", b, least=0)
        self.X = values.integers("X", X, least=0, most=MAX_X)

    @abstractmethod
    def blocks(self, most: int) -> Iterator[Block]:
        """All instances, at most `most` to a block."""

    @abstractmethod
    def _structures_text(self) -> str: ...

    def _every_weight(self, structures: Iterator[Structure], most: int) -> Iterator[Block]:
        for structure in structures:
            total = len(self.weights) ** structure.n
            step = min(most, _LARGE_BLOCK) if structure.n > _LARGE else most
            for start in range(0, total, step):
                yield Block(structure, min(step, total - start), start, self.weights)

    def identity(self) -> str:
        """What tells this space from any other, in a state file."""
        return str(self)

    def __str__(self) -> str:
        b, X, w = map(values.text, (self.b, self.X, self.weights))
        return f"{self._structures_text()}; b in {b}; X in {X}; w in {w}"

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self}>"


def kinds(kind: str | None) -> tuple[str, ...]:
    """The one kind that is named, or both."""
    if kind is not None and kind not in KINDS:
        raise InputError(f"kind must be 'packing' or 'covering', not {kind[:40]!r}")
    return (kind,) if kind else KINDS
