"""What rests on what, coloured by verdicts."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
from matplotlib.axes import Axes

from proofs_check.statements import STATEMENTS, Result
from toolkit import InputError
from toolkit.draw.canvas import style
from toolkit.draw.canvas.layout import untangled
from toolkit.draw.canvas.lettering import width
from toolkit.draw.canvas.painting import paint
from toolkit.draw.canvas.sketch import Box, Sketch, Text, with_notes
from toolkit.draw.canvas.style import Pen


class _Look(NamedTuple):
    fill: str
    pen: Pen
    colour: str


_LOOKS = {
    "holds": _Look(style.GREEN_TINT, Pen(style.GREEN, 0.9), style.INK),
    "refuted": _Look(style.ORANGE, Pen(style.INK, 0.9), style.PAPER),
    "incomplete": _Look(style.YELLOW, Pen(style.INK, 0.9, (3, 1.5)), style.INK),
    "not-applicable": _Look(style.PAPER, Pen(style.MUTED, 0.6, (3, 1.5)), style.MUTED),
    "not checked": _Look(style.PAPER, Pen(style.MUTED, 0.6, (1, 1.5)), style.MUTED),
}
_HIGH, _PITCH, _GAP = 23, 32, 34

#: A statement in a column, or an arrow passing through it on the way to another.
_Place = tuple[str, int] | tuple[str, int, str]


def draw_statements(results: Iterable[Result], *, ax: Axes | None = None) -> Axes:
    """The statements of `results` and all that they rest on, each with its verdict."""
    verdicts = {result.statement: result.verdict for result in results}
    if not verdicts:
        raise InputError("there are no results to draw")
    return paint(dependency_sketch(verdicts), ax)


def _short(key: str) -> str:
    return key.replace("-", " ").capitalize()


def dependency_sketch(verdicts: Mapping[str, str]) -> Sketch:
    """The figure for a verdict on each statement id."""
    graph, keys = nx.DiGraph(), list(verdicts)
    for key in keys:
        graph.add_node(key)
        keys += [below for below in STATEMENTS[key].rests_on if below not in keys]
        graph.add_edges_from((below, key) for below in STATEMENTS[key].rests_on)
    # Each statement goes as far right as it can, next to what rests on it.
    generations = list(nx.topological_generations(graph.reverse()))[::-1]
    column = {key: k for k, generation in enumerate(generations) for key in generation}
    layers: list[list[_Place]] = [
        [(key, k) for key in STATEMENTS if column.get(key) == k] for k in range(len(generations))
    ]
    routes: list[list[_Place]] = []
    for below, above in graph.edges:
        passing: list[_Place] = [(below, k, above) for k in range(column[below] + 1, column[above])]
        for place in passing:
            layers[place[1]].append(place)
        routes.append([(below, column[below]), *passing, (above, column[above])])
    layers = untangled(layers, (link for route in routes for link in pairwise(route)))
    wide = max(62, *(width(_short(key), bold=True) + 10 for key in keys))
    gap = min(_GAP, (style.PAGE - wide * len(layers)) / max(len(layers) - 1, 1))
    at = {
        place: complex(k * (wide + gap), _PITCH * (i - len(layer) / 2))
        for k, layer in enumerate(layers)
        for i, place in enumerate(layer)
    }
    sketch = Sketch()
    for route in routes:
        # Arrows into one box arrive side by side, in the order in which they come.
        rivals = sorted(at[other[-2]].imag for other in routes if other[-1] == route[-1])
        spread = 5.5j * (rivals.index(at[route[-2]].imag) - (len(rivals) - 1) / 2)
        points = [at[place] + side * wide / 2 for place in route for side in (-1, 1)][1:-1]
        sketch.arrow(*points[:-1], points[-1] - 1 + spread, pen=Pen(style.MUTED, 0.7))
    for key, k in column.items():
        verdict = verdicts.get(key, "not checked")
        fill, pen, colour = _LOOKS[verdict]
        sketch.add(
            Box(at[key, k], wide, _HIGH, fill, pen, (3, 3)),
            Text(at[key, k] - 4.5j, _short(key), colour=colour, bold=True),
            Text(at[key, k] + 5j, verdict.replace("-", " "), style.SMALL, colour),
        )
    return with_notes(sketch, "An arrow leads to a statement from one that its proof uses." * bool(routes))
