"""One graph problem on each graph of the atlas, of a graph6 or sparse6 stream, or of a list."""

import hashlib
import io
import lzma
import os
import zlib
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from itertools import chain, product
from pathlib import Path
from typing import Any

from proofs_check.search.spaces import values
from proofs_check.search.spaces.space import GraphStructure, Space
from toolkit.formats.graphs.graph6 import Edges, graph6_stream
from toolkit.formats.graphs.listed import require_problem
from toolkit.formats.messages import located
from toolkit.formats.text.source import streamed_lines
from toolkit.lp.solvers.linear import components
from toolkit.support.errors import InputError


class Graphs(Space):
    """A graph problem on each of a sequence of graphs, taken as they come and one at a time.

    Parameters
    ----------
    problem : str
        independent-set, clique, vertex-cover, matching, edge-cover or dominating-set.
    source : a path, a stream, or networkx graphs, optional
        A file or stream holds graph6 or sparse6 lines. By default the networkx atlas: all graphs on
        up to 7 vertices.
    weights, b, X : a range such as ``"1..3"``, a list such as ``"1/2,1"``, or numbers
        Each weight takes each of its values. All rows have the same b, and all variables the same X.
        The weights may also be ``"real"``.
    vertices : a range, optional
        Keep only the graphs with so many vertices.
    connected : bool
        Keep only the connected graphs.

    Attributes
    ----------
    problem, connected
        As given.
    weights, b, X, vertices : tuple
        The values of each, simplest first; `vertices` is None if there is no limit.
    real : bool
        Whether the weights are all real vectors.

    Examples
    --------
    >>> len(list(Graphs("independent-set", vertices=5, connected=True)))
    21
    """

    problem: str

    def __init__(
        self,
        problem: str,
        source: str | os.PathLike[str] | Iterable[Any] | None = None,
        *,
        weights: Any = 1,
        b: Any = 1,
        X: Any = 1,
        vertices: Any = None,
        connected: bool = False,
    ) -> None:
        super().__init__(weights, b, X)
        self.problem, self.connected = require_problem(problem), connected
        self.vertices = None if vertices is None else values.integers("vertices", vertices, least=1)
        self._source = Path(source) if isinstance(source, str | os.PathLike) else source
        if isinstance(self._source, Path):
            self.file, self.repeatable = self._source, os.path.isfile(self._source)
        else:
            self.repeatable = source is None or isinstance(source, Collection)

    def structures(self) -> Iterator[GraphStructure]:
        empty = True
        with located(self._name):
            try:
                for n, edges in self._graphs():
                    empty = False
                    if self._wanted(n, edges):
                        for X, b in product(self.X, self.b):
                            yield GraphStructure(self.problem, n, tuple(edges), b, X)
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise InputError(f"cannot read: {getattr(error, 'strerror', None) or error}") from None
            # A generator that failed at the head of a pipe must not pass for a search without a find.
            if empty:
                raise InputError("there is no graph in it")

    def _wanted(self, n: int, edges: Edges) -> bool:
        if self.vertices and n not in self.vertices:
            return False
        if not self.connected or n == 1:
            return True
        return [len(vertices) for _, vertices in components(edges, range(len(edges)))] == [n]

    def _graphs(self) -> Iterator[tuple[int, Edges]]:
        if self._source is None:
            yield from _atlas()
        elif isinstance(self._source, Path):
            with open(self._source, "rb") as stream:
                yield from graph6_stream(streamed_lines(stream))
        elif isinstance(self._source, io.BufferedIOBase):
            yield from graph6_stream(streamed_lines(self._source))
        else:
            items = iter(self._source)
            for first in items:
                whole = chain([first], items)
                if isinstance(first, bytes | str):
                    yield from graph6_stream(map(os.fsencode, whole))
                else:
                    yield from map(_simple, whole)

    @property
    def _name(self) -> str:
        if self._source is None:
            return "the atlas"
        return str(self._source) if isinstance(self._source, Path) else "the input"

    def identity(self) -> str:
        if not isinstance(self._source, Path) or not os.path.isfile(self._source):
            return str(self)
        try:
            with open(self._source, "rb") as stream:
                digest = hashlib.file_digest(stream, "sha256").hexdigest()
        except OSError as error:
            raise InputError(f"{self._source}: cannot read: {error.strerror}") from None
        return str(self).replace(f" of {self._source}", f" of the file with SHA-256 {digest}", 1)

    def _structures_text(self) -> str:
        graph = "connected graph" if self.connected else "graph"
        size = f" with {values.text(self.vertices)} vertices" if self.vertices else ""
        return f"{self.problem} on every {graph}{size} of {self._name}"


@cache
def _atlas() -> list[tuple[int, Edges]]:
    from networkx import graph_atlas_g

    return [_simple(graph) for graph in graph_atlas_g() if graph]


def _simple(graph: Any) -> tuple[int, Edges]:
    if not hasattr(graph, "edges"):
        raise InputError(f"expected networkx graphs or graph6 lines, not {type(graph).__name__}")
    index = {vertex: i for i, vertex in enumerate(graph)}
    ends = ((index[u], index[v]) for u, v in graph.edges())
    return len(index), sorted({(min(pair), max(pair)) for pair in ends if pair[0] != pair[1]})
