"""What rests on what, coloured by verdicts."""

import cmath
import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
from matplotlib.axes import Axes

from proofs_check.statements import STATEMENTS, Result, Statement
from toolkit import InputError
from toolkit.draw.canvas import style
from toolkit.draw.canvas.layout import untangled
from toolkit.draw.canvas.lettering import verbatim, width
from toolkit.draw.canvas.page import NATURAL, Page, Panel
from toolkit.draw.canvas.painting import show
from toolkit.draw.canvas.sketch import Box, Sketch, Text, beside, with_notes
from toolkit.draw.canvas.style import SMALL, Pen


class _Look(NamedTuple):
    fill: str
    pen: Pen
    colour: str


_LOOKS = {
    "holds": _Look(style.GREEN_TINT, Pen(style.GREEN, 0.9), style.INK),
    "partial": _Look(style.PAPER, Pen(style.GREEN, 0.9), style.INK),
    "refuted": _Look(style.ORANGE, Pen(style.INK, 0.9), style.PAPER),
    "incomplete": _Look(style.YELLOW, Pen(style.INK, 0.9, (3, 1.5)), style.INK),
    "not-applicable": _Look(style.PAPER, Pen(style.MUTED, 0.6, (3, 1.5)), style.MUTED),
    "not checked": _Look(style.PAPER, Pen(style.MUTED, 0.6, (1, 1.5)), style.MUTED),
}
_ARROW = Pen(style.MUTED, 0.7)
_HIGH, _PITCH, _GAP, _LEAST_GAP = 23, 32, 34, 14

#: A statement in a column, or an arrow passing through it on the way to another.
_Place = tuple[str, int] | tuple[str, int, str]


def draw_statements(results: Iterable[Result], *, ax: Axes | None = None, page: Page = NATURAL) -> Axes:
    """The statements of `results` and all that they rest on, each with its verdict.

    Parameters
    ----------
    results : iterable of Result
        Of the toolkit's statements or a user's own. One that holds on a sample only is marked as partial.
    ax : matplotlib axes, optional
        By default new ones, on a figure of the right size.
    page : Page
        The width and font size to lay it out for, and whether to draw the prose.

    Returns
    -------
    matplotlib axes

    Examples
    --------
    >>> from proofs_check.statements import check
    >>> from toolkit import example
    >>> [text.get_text() for text in draw_statements(check(example("k23"), ["converse"])).texts]
    ['Converse', 'refuted']
    """
    results = list(results)
    if not results:
        raise InputError("there are no results to draw")
    verdicts = {r.statement: "partial" if r.partial else r.verdict for r in results}
    graph = _uses(verdicts, {r.statement: r.declared for r in results} | dict(STATEMENTS))
    layouts = ([Panel(sketch)] for sketch in _sketches(graph, page))
    return show("What rests on what, with each verdict.", layouts, page, ax)


def _uses(verdicts: Mapping[str, str], declared: Mapping[str, Statement]) -> nx.DiGraph:
    """Each statement with its ``name`` and ``verdict``, and an arc to it from each that it rests on."""
    graph, keys = nx.DiGraph(), list(verdicts)
    for key in keys:
        rests_on = declared[key].rests_on if key in declared else ()
        keys += [below for below in rests_on if below not in keys]
        graph.add_edges_from((below, key) for below in rests_on)
    for key in keys:
        name = verbatim(key.replace("-", " ").capitalize() if key in STATEMENTS else key, most=28)
        graph.add_node(key, name=name, verdict=verdicts.get(key, "not checked"))
    if not nx.is_directed_acyclic_graph(graph):
        circle = ", ".join(below for below, _ in nx.find_cycle(graph))
        raise InputError(f"these statements rest on each other in a circle: {circle}")
    graph.graph["order"] = list(dict.fromkeys([*(key for key in STATEMENTS if key in graph), *keys]))
    return graph


def _sketches(graph: nx.DiGraph, page: Page) -> Iterator[Sketch]:
    """In layers from left to right; where that is too wide, as a list with arrows at its side."""
    notes = ["An arrow leads to a statement from one that its proof uses."] if graph.size() else []
    if any(verdict == "partial" for _, verdict in graph.nodes(data="verdict")):
        notes.append("Partial: the statement is proved, and only a sample of its cases was checked here.")
    order = list(nx.lexicographical_topological_sort(graph, graph.graph["order"].index))
    linked, alone = (
        [key for key in order if graph.degree[key]],
        [key for key in order if not graph.degree[key]],
    )
    yield with_notes(_in_layers(graph, page.room), " ".join(notes))
    for pitch in (15, 12.5, 10.5):
        yield with_notes(_in_a_list(graph, [*linked, *alone], pitch), " ".join(notes))
        if linked and alone:
            yield with_notes(
                beside([_in_a_list(graph, keys, pitch) for keys in (linked, alone)], 8), " ".join(notes)
            )


def _words(verdict: str) -> str:
    return "holds, partial" if verdict == "partial" else verdict.replace("-", " ")


def _in_a_list(graph: nx.DiGraph, keys: list[str], pitch: float) -> Sketch:
    nodes, sketch, line = graph.nodes, Sketch(), {key: i * pitch for i, key in enumerate(keys)}
    wide = 14 + max(
        width(nodes[k]["name"], bold=True) + width(_words(nodes[k]["verdict"]), SMALL) for k in keys
    )
    for key, y in line.items():
        fill, pen, colour = _LOOKS[nodes[key]["verdict"]]
        sketch.add(
            Box(complex(wide / 2, y), wide, 0.6 * pitch + 3, fill, pen, (2, 2)),
            Text(complex(4, y), nodes[key]["name"], colour=colour, align="left", bold=True),
            Text(complex(wide - 4, y), _words(nodes[key]["verdict"]), SMALL, colour, "right"),
        )
    for below, above in graph.subgraph(keys).edges:
        # Arrows leave under the middle of a box and arrive over it, so that the two do not mix.
        start, end = line[below] + 2, line[above] - 1
        bulge, half = 7 + 3.6 * (end - start) / pitch, (end - start) / 2
        turns = (cmath.rect(1, math.pi * k / 24) for k in range(24))
        arc = [complex(-4 - bulge * turn.imag, start + half - half * turn.real) for turn in turns]
        sketch.arrow(start * 1j, *arc, complex(-4, end), complex(-0.8, end), pen=_ARROW._replace(width=0.55))
    return sketch


def _in_layers(graph: nx.DiGraph, room: float) -> Sketch:
    # Each statement goes as far right as it can, next to what rests on it.
    generations = list(nx.topological_generations(graph.reverse()))[::-1]
    column = {key: k for k, generation in enumerate(generations) for key in generation}
    layers: list[list[_Place]] = [
        [(key, k) for key in graph.graph["order"] if column.get(key) == k] for k in range(len(generations))
    ]
    routes: list[list[_Place]] = []
    for below, above in graph.edges:
        passing: list[_Place] = [(below, k, above) for k in range(column[below] + 1, column[above])]
        for place in passing:
            layers[place[1]].append(place)
        routes.append([(below, column[below]), *passing, (above, column[above])])
    layers = untangled(layers, (link for route in routes for link in pairwise(route)))
    wide = max(62, *(width(name, bold=True) + 10 for _, name in graph.nodes(data="name")))
    gap = max(min(_GAP, (room - 1 - wide * len(layers)) / max(len(layers) - 1, 1)), _LEAST_GAP)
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
        sketch.arrow(*points[:-1], points[-1] - 1 + spread, pen=_ARROW)
    for key, k in column.items():
        verdict = graph.nodes[key]["verdict"]
        fill, pen, colour = _LOOKS[verdict]
        sketch.add(
            Box(at[key, k], wide, _HIGH, fill, pen, (3, 3)),
            Text(at[key, k] - 4.5j, graph.nodes[key]["name"], colour=colour, bold=True),
            Text(at[key, k] + 5j, _words(verdict), SMALL, colour),
        )
    return sketch
