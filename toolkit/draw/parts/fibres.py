"""A graph and a lift of it, laid out alike: where the copies of each vertex go."""

import cmath
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from toolkit.draw.canvas.lettering import Names
from toolkit.draw.canvas.page import Page
from toolkit.draw.canvas.sketch import BACKGROUND, Sketch
from toolkit.draw.canvas.style import PAGE, SHADE, Pen
from toolkit.draw.parts.piece import Arrangement, Piece, free_arrangement, piece_around, shrinking, two_lines
from toolkit.problem import Program

_MAX_LINES = 72


@dataclass(frozen=True)
class Fibres:
    """The `M` copies of each vertex, `step` apart on a line through its place."""

    places: Arrangement
    links: tuple[tuple[int, int], ...]
    M: int
    step: float

    @cached_property
    def _along(self) -> dict[int, complex]:
        return {u: self._direction(u) for u in self.places.at}

    def _direction(self, u: int) -> complex:
        """The direction of a fibre: across all its edges, so that none runs along it."""
        at, out = self.places.at, self.places.out[u]
        if not self.places.free:
            return 1j if out.real else 1
        ways = [at[a + b - u] - at[u] for a, b in self.links if u in (a, b)]

        def clearance(along: complex) -> float:
            return round(min((abs((way / along).imag) / abs(way) for way in ways), default=0), 2)

        return max(
            (out * cmath.rect(1, k * math.pi / 24) for k in sorted(range(-12, 12), key=abs)), key=clearance
        )

    def copy(self, u: int, number: int) -> complex:
        """The place of one copy."""
        return self.places.at[u] + self._along[u] * self.step * (number - (self.M - 1) / 2)

    def sketch(self, lines: Iterable[tuple[complex, complex, Pen]], name: Callable[[int], str]) -> Sketch:
        """The shaded fibres with their names, and the lifted edges, the heaviest on top."""
        sketch = Sketch()
        for u in self.places.at:
            # A line of no length would have no round ends.
            ends = self.copy(u, 0), self.copy(u, self.M - 1) + 0.01
            sketch.line(*ends, pen=Pen(SHADE, self.step + 5), layer=BACKGROUND)
        for start, end, pen in sorted(lines, key=lambda line: line[2].width):
            sketch.line(start, end, pen=pen)
        for u, place in self.places.at.items():
            sketch.label_near(place, name(u), self.places.out[u], turn=False)
        return sketch


@dataclass(frozen=True)
class Pair:
    """A piece of a factor graph as it is drawn `below`, and its fibres `above`."""

    piece: Piece
    names: Names
    below: Arrangement
    above: Fibres


def pairs(
    program: Program,
    root: int,
    M: int,
    step: float,
    page: Page,
    dull: Callable[[int], bool] = lambda u: False,
) -> Iterator[Pair]:
    """Ways to draw a lift of fold `M` around `root`, from the roomiest to the smallest."""
    pitch = max(M * step + (7 if page.narrow else 11), 32)
    whole = max(int(PAGE // pitch), 2), _MAX_LINES // M
    cuts = [(side, min(48 // M, 3 * side)) for side in range(min(whole[0], 7), 1, -1)]
    sizes = cuts if piece_around(program, root, *whole).note else [whole, *cuts]
    for piece in shrinking(piece_around(program, root, *size, dull) for size in sizes):
        names, links = Names(program, piece.vertices, room=26), tuple(edge[1:] for edge in piece.edges)
        for below, above in _arrangements(piece, M, step, pitch, page):
            yield Pair(piece, names, below, Fibres(above, links, M, step))


def _arrangements(
    piece: Piece, M: int, step: float, pitch: float, page: Page
) -> Iterator[tuple[Arrangement, Arrangement]]:
    # With more edges at a vertex, its fibre would lie along one of them.
    most = 3 if M <= 4 else 2
    if all(sum(u in edge[1:] for edge in piece.edges) <= most for u in piece.vertices):
        for length, base_length in ((23 + M * step, 36), (12 + M * step, 26)):
            if free := free_arrangement(piece, length, page.room - 30, 200):
                yield (
                    Arrangement({u: p * base_length / length for u, p in free.at.items()}, free.out, True),
                    free,
                )
    across, side = 50 + 0.8 * M * len(piece.edges), max(map(len, piece.sides))
    if side * pitch <= page.room + 11:
        yield two_lines(piece, pitch, 48j), two_lines(piece, pitch, across * 1j)
        yield two_lines(piece, pitch, 30j), two_lines(piece, pitch, 52j)
    if side * pitch <= min(page.headroom, 400):
        yield two_lines(piece, pitch, 36), two_lines(piece, pitch, min(across, 66))
