"""What every space has: structures (A, b, X) in a fixed order, each with its weight vectors.

Structures and blocks are plain tuples. One process lists them all, so they must cost it little; the
programs and the weights are built where they are judged.
"""

import copy
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from proofs_check.search.spaces import values
from toolkit.factor_graph import FactorGraph, integer_array
from toolkit.families import EDGE_PROBLEMS, graph_program
from toolkit.problem import MAX_X, Program
from toolkit.support.errors import InputError, OverBudget
from toolkit.support.weight_arrays import Lanes

KINDS = ("packing", "covering")
REAL = "real"
# Past so many variables the vertices are too many to list. Short blocks then keep progress and state fresh.
_LARGE, _LARGE_BLOCK = 24, 64
_LISTED_AT_ONCE = 1024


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
    """`size` weight vectors of one structure: those `listed`, or a run of all vectors over `values`.

    `start` vectors of the structure come before them, and none comes after the `last` block.
    """

    structure: Structure
    size: int
    start: int = 0
    values: tuple[int, ...] = ()
    listed: tuple[tuple[int, ...], ...] = ()
    last: bool = True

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
    """A finite sequence of instances, the same every time that it is listed.

    With real weights, a structure's one instance has all weights 1, and stands for every w.
    """

    #: The graph problem that every instance is, if there is one. Shrinking keeps to it.
    problem: str | None = None
    repeated_rows = True
    #: Whether listing the instances leaves them to be listed again, as a stream does not.
    repeatable = True
    #: The file that they are read from.
    file: Path | None = None

    def __init__(self, weights: Any, b: Any, X: Any) -> None:
        self._take_weights(weights)
        self.b = values.rationals("b", b, least=0)
        self.X = values.integers("X", X, least=0, most=MAX_X)

    def _take_weights(self, weights: Any) -> None:
        self.real = isinstance(weights, str) and weights.strip().lower() == REAL
        self.weights = (1,) if self.real else values.integers("weights", weights)

    def with_weights(self, weights: Any) -> Self:
        """The same structures under other weights."""
        changed = copy.copy(self)
        changed._take_weights(weights)
        return changed

    @abstractmethod
    def structures(self) -> Iterator[Structure]:
        """The programs without their weights."""

    @abstractmethod
    def _structures_text(self) -> str: ...

    def blocks(self, most: int) -> Iterator[Block]:
        """All instances, at most `most` to a block."""
        for structure in self.structures():
            total = len(self.weights) ** structure.n
            step = min(most, _LARGE_BLOCK) if structure.n > _LARGE else most
            for start in range(0, total, step):
                size = min(step, total - start)
                yield Block(structure, size, start, self.weights, last=start + size == total)

    def __iter__(self) -> Iterator[Program]:
        """The instances that a search examines, in its order."""
        program = None
        for block in self.blocks(_LISTED_AT_ONCE):
            if block.start == 0:
                program = None
                with suppress(InputError):
                    program = block.structure.program()
            if program:
                yield from map(program.with_weights, block.weights())

    def length_in_parts(self) -> Iterator[int]:
        """Numbers that add up to the `length_of` all blocks. It can take long to list them all."""
        return (len(self.weights) ** structure.n for structure in self.structures())

    def length_of(self, block: Block) -> int:
        """How far a block takes a search."""
        return block.size

    def identity(self) -> str:
        """What tells this space from any other, in a state file."""
        return str(self)

    def __str__(self) -> str:
        w = "every real w" if self.real else f"w in {values.text(self.weights)}"
        return f"{self._structures_text()}; b in {values.text(self.b)}; X in {values.text(self.X)}; {w}"

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self}>"


def kinds(kind: str | None) -> tuple[str, ...]:
    """The one kind that is named, or both."""
    if kind is not None and kind not in KINDS:
        raise InputError(f"kind must be 'packing' or 'covering', not {kind[:40]!r}")
    return (kind,) if kind else KINDS
