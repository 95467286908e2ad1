"""Seeded random programs that favour ties and symmetry.

Min-sum fails where a structure looks the same from many places, and independent uniform choices
almost never give that. So b, X and w are often constant, or constant on the classes that a family
sets apart, such as the sides of a bipartite graph or the fibres of a lift.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, product
from typing import Any, TypeVar

from proofs_check.search.spaces import values
from proofs_check.search.spaces.space import Block, GraphStructure, MatrixStructure, Space, Structure, kinds
from toolkit.families import EDGE_PROBLEMS, PROBLEMS
from toolkit.formats.graphs.listed import require_problem
from toolkit.support.errors import InputError

MAX_SIZE = 1000
_DRAWS = 64
# How the values of a vector are tied together. The first is drawn twice as often as the others.
_TIES = ("one for all", "one for all", "one for all but one", "one for each class", "one of two", "any")

# The class of each point, and sets of points: the edges of a graph or the rows of a matrix.
_Sets = tuple[list[int], list[tuple[int, ...]]]
_Value = TypeVar("_Value")


def _regular(rng: random.Random, n: int) -> _Sets:
    from networkx import random_regular_graph

    degree = rng.choice([d for d in range(1, min(n, 6)) if d * n % 2 == 0])
    return [0] * n, sorted(tuple(sorted(edge)) for edge in random_regular_graph(degree, n, rng).edges)


def _bipartite(rng: random.Random, n: int) -> _Sets:
    left = rng.randint(1, n // 2)
    pairs: list[tuple[int, ...]] = list(product(range(left), range(left, n)))
    edges = min(len(pairs), rng.choice([n, 2 * n, 4 * n]))
    return [int(v >= left) for v in range(n)], sorted(rng.sample(pairs, edges))


def _sparse(rng: random.Random, n: int) -> _Sets:
    tree = [(rng.randrange(v), v) for v in range(1, n)]
    chords = [tuple(sorted(rng.sample(range(n), 2))) for _ in range(rng.randint(1, 3))]
    return list(range(n)), sorted({*tree, *chords})


def _set_system(rng: random.Random, n: int) -> _Sets:
    """A few sets, or all the cyclic shifts of one or two."""
    size, cyclic = rng.randint(2, min(n, 4)), rng.random() < 0.5
    sets = [rng.sample(range(n), size) for _ in range(rng.randint(1, 2 if cyclic else n + 1))]
    shifts = range(n if cyclic else 1)
    return [0] * n, [tuple(sorted((v + shift) % n for v in points)) for points in sets for shift in shifts]


def _lift(rng: random.Random, n: int) -> _Sets:
    """A random lift of a small dense graph. It is simple, since a repeated edge is one edge."""
    fold = rng.randint(min(2, n // 2), max(1, n // 3, min(2, n // 2)))
    base = n // fold
    pairs = list(combinations(range(base), 2))
    edges: set[tuple[int, ...]] = set()
    for u, v in rng.choices(pairs, k=rng.randint(base, 2 * base)):
        edges.update((u * fold + i, v * fold + j) for i, j in enumerate(rng.sample(range(fold), fold)))
    return [v // fold for v in range(base * fold)], sorted(edges)


FAMILIES: dict[str, Callable[[random.Random, int], _Sets]] = {
    "regular": _regular,
    "bipartite": _bipartite,
    "sparse": _sparse,
    "set-systems": _set_system,
    "lifts": _lift,
}


class Random(Space):
    """Random structures of a family, each under up to 64 distinct weight vectors.

    A sample depends only on the seed and its own number. Isomorphic samples are not merged.

    Parameters
    ----------
    family : str
        regular, bipartite, sparse, set-systems, lifts, or mixed for each in turn.
    samples, seed : int
    vertices : a range such as ``"3..7"``
        The vertices of a graph, or the points of a set system.
    weights, b, X : a range, a list such as ``"1/2,1"``, or numbers
        The weights may also be ``"real"``.
    problem : str, optional
        The graph problem. By default the sets or edges are the rows of A in some samples, and its
        columns in others.
    kind : "packing" or "covering", optional
        By default both.

    Attributes
    ----------
    family, samples, seed, problem
        As given.
    weights, b, X, vertices, kinds : tuple
        The values of each, simplest first.
    real : bool
        Whether the weights are all real vectors.

    Examples
    --------
    >>> {program.n for program in Random("regular", 10, vertices=6, problem="independent-set")}
    {6}
    """

    def __init__(
        self,
        family: str = "mixed",
        samples: int = 1000,
        *,
        seed: int = 0,
        vertices: Any = "3..7",
        weights: Any = "1..3",
        b: Any = "1..2",
        X: Any = "1..2",
        problem: str | None = None,
        kind: str | None = None,
    ) -> None:
        super().__init__(weights, b, X)
        if family not in (*FAMILIES, "mixed"):
            raise InputError(f"no random family {family[:40]!r}; choose from {', '.join(FAMILIES)}, mixed")
        if problem and kind:
            raise InputError("a graph problem has its own kind; give the problem or the kind")
        if problem in PROBLEMS and family == "set-systems":
            raise InputError("a set system is not a graph, so it takes no graph problem")
        self.family, self.kinds, self.problem = family, kinds(kind), problem and require_problem(problem)
        self.samples, self.seed = values.count("samples", samples, 1), values.count("seed", seed, 0)
        self.vertices = values.integers("vertices", vertices, least=2, most=MAX_SIZE)

    def _samples(self) -> Iterator[tuple[random.Random, Structure, Sequence[object]]]:
        """Each structure, after the generator that goes on to its weights and before its classes."""
        mixed = [name for name in FAMILIES if not self.problem or name != "set-systems"]
        for sample in range(self.samples):
            rng = random.Random(f"{self.seed} {sample}")
            family = FAMILIES[mixed[sample % len(mixed)] if self.family == "mixed" else self.family]
            yield rng, *self._structure(rng, *family(rng, rng.choice(self.vertices)))

    def structures(self) -> Iterator[Structure]:
        return (structure for _, structure, _ in self._samples())

    def blocks(self, most: int) -> Iterator[Block]:
        for rng, structure, classes in self._samples():
            vectors = tuple(dict.fromkeys(_tied(rng, self.weights, classes) for _ in range(_DRAWS)))
            for start in range(0, len(vectors), most):
                listed = vectors[start : start + most]
                yield Block(structure, len(listed), start, listed=listed, last=start + most >= len(vectors))

    def length_in_parts(self) -> Iterator[int]:
        """The samples: only drawing them would tell the number of instances."""
        yield self.samples

    def length_of(self, block: Block) -> int:
        return int(block.last)

    def _structure(
        self, rng: random.Random, classes: list[int], sets: list[tuple[int, ...]]
    ) -> tuple[Structure, Sequence[object]]:
        """A structure on the sets, and the class of each of its variables."""
        of_sets = [tuple(classes[v] for v in points) for points in sets]
        if self.problem:
            edges = tuple((u, v) for u, v in sets)
            graph = GraphStructure(self.problem, len(classes), edges, rng.choice(self.b), rng.choice(self.X))
            return graph, of_sets if self.problem in EDGE_PROBLEMS else classes
        of_rows: Sequence[object] = of_sets
        of_variables: Sequence[object] = classes
        if rng.random() < 0.5:
            sets = [tuple(j for j, points in enumerate(sets) if v in points) for v in range(len(classes))]
            of_rows, of_variables = [c for c, row in zip(classes, sets, strict=True) if row], of_sets
        b, X = _tied(rng, self.b, of_rows), _tied(rng, self.X, of_variables)
        return MatrixStructure(rng.choice(self.kinds), len(X), tuple(filter(None, sets)), b, X), of_variables

    def _structures_text(self) -> str:
        return (
            f"{self.samples:,} random {self.problem or ' and '.join(self.kinds)} structures of the family "
            f"{self.family} on {values.text(self.vertices)} vertices, seed {self.seed}"
        )


def _tied(rng: random.Random, allowed: Sequence[_Value], classes: Sequence[object]) -> tuple[_Value, ...]:
    """A value for each entry, in one of the `_TIES`."""
    ties, n = rng.choice(_TIES), len(classes)
    if ties == "one for each class":
        chosen = {name: rng.choice(allowed) for name in dict.fromkeys(classes)}
        return tuple(map(chosen.__getitem__, classes))
    if ties == "one of two":
        return tuple(rng.choices(rng.choices(allowed, k=2), k=n))
    if ties == "any":
        return tuple(rng.choices(allowed, k=n))
    vector = [rng.choice(allowed)] * n
    if ties == "one for all but one":
        vector[rng.randrange(n)] = rng.choice(allowed)
    return tuple(vector)
