"""Labels in a crowded picture: each takes the best free place that it is offered, or is left out."""

import cmath
import math
from collections.abc import Iterable, Iterator

import numpy as np

from toolkit.draw.canvas import lettering
from toolkit.draw.canvas.sketch import HALO, Box, Sketch, Text
from toolkit.draw.canvas.style import PAPER, SMALL

_HIGH = 8.5


class Crowd:
    """What is taken in a sketch that is centred on the origin and may be `room` wide."""

    def __init__(self, sketch: Sketch, room: float) -> None:
        self.sketch, self.room = sketch, room
        self._boxes = np.empty((0, 4))
        self._lines = np.empty((0, 3), dtype=complex)

    def take(self, at: complex, width: float, height: float) -> None:
        """Keep labels off a rectangle."""
        self._boxes = np.vstack([self._boxes, (at.real, at.imag, width / 2, height / 2)])

    def avoid(self, lines: Iterable[tuple[complex, complex, float]]) -> None:
        """Keep labels off these lines where there is a choice. Each comes with the cost of hiding it."""
        self._lines = np.vstack([self._lines, *lines])

    def on_edge(self, start: complex, end: complex, label: str) -> bool:
        """Write a label on a line, or failing that beside it. Returns whether there was room."""
        width, side = lettering.width(label, SMALL) + 2, 1j * (end - start) / max(abs(end - start), 1e-9)
        shares = (0.5, 0.42, 0.58, 0.33, 0.67, 0.25, 0.75)
        # A label that would hide most of a short edge goes beside it.
        offset = side * (_reach(side, width) + 3)
        on = [start + share * (end - start) for share in shares]
        beside = [
            (place + k * offset, 7 + abs(share - 0.5))
            for place, share in zip(on[:3], shares, strict=False)
            for k in (1, -1)
        ]
        fits = abs(end - start) > 2 * _reach(1j * side, width) + 26
        places = [(place, abs(share - 0.5)) for place, share in zip(on, shares, strict=True)] if fits else []
        return self._write([*places, *beside], label, width)

    def near(self, node: Box, label: str, towards: complex, gap: float = 2) -> bool:
        """Write a label next to a node, by preference `towards`. Returns whether there was room."""
        width = lettering.width(label, SMALL) + 2

        def places() -> Iterator[tuple[complex, float]]:
            for k in sorted(range(-7, 9), key=abs):
                way = cmath.rect(1, cmath.phase(towards) + k * math.pi / 8)
                distance = _reach(way, width + node.width + 2 * gap, _HIGH + node.height + 2 * gap)
                yield node.at + way * (distance + 0.1), abs(k) / 10

        return self._write(list(places()), label, width)

    def _write(self, places: list[tuple[complex, float]], label: str, width: float) -> bool:
        free = [(cost + self._hidden(at, width), at) for at, cost in places if self._is_free(at, width)]
        if not free:
            return False
        at = min(free, key=lambda pair: round(pair[0], 3))[1]
        self.take(at, width, _HIGH)
        self.sketch.add(Box(at, width, _HIGH, PAPER, None, (2, 2), HALO), Text(at, label, SMALL))
        return True

    def _is_free(self, at: complex, width: float) -> bool:
        x, y, half_width, half_height = self._boxes.T
        meets = (abs(x - at.real) < half_width + width / 2) & (abs(y - at.imag) < half_height + _HIGH / 2)
        return abs(at.real) + width / 2 <= self.room / 2 and not meets.any()

    def _hidden(self, at: complex, width: float) -> float:
        """The cost of the lines that pass under a label."""
        starts, ends, costs = self._lines.T
        # Squeezed so that the label is a circle.
        a, b = (
            (p - at).real / (width / 2 + 1) + 1j * (p - at).imag / (_HIGH / 2 + 1) for p in (starts, ends)
        )
        share = np.clip(-(a * (b - a).conjugate()).real / np.maximum(abs(b - a) ** 2, 1e-9), 0, 1)
        return float(costs.real[abs(a + share * (b - a)) < 1.1].sum())


def _reach(way: complex, width: float, height: float = _HIGH) -> float:
    """How far a rectangle reaches from its centre in a direction."""
    return min(width / 2 / max(abs(way.real), 1e-9), height / 2 / max(abs(way.imag), 1e-9))
