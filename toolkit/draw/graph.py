"""The instance as the graph that it came from, with the LP's optimum and min-sum's outcome on it."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

import networkx as nx
from matplotlib.axes import Axes

from toolkit.draw.canvas.crowd import Crowd
from toolkit.draw.canvas.embedding import FEW, Places, embedded, scaled, spread
from toolkit.draw.canvas.layout import widest_gap
from toolkit.draw.canvas.lettering import Names, name, width
from toolkit.draw.canvas.numerals import FRACTIONS, equals, of_bounds, of_weights
from toolkit.draw.canvas.page import NATURAL, Page, Panel
from toolkit.draw.canvas.painting import show
from toolkit.draw.canvas.sketch import (
    HALO,
    HIGHLIGHT,
    Box,
    Sketch,
    legend,
    node_width,
    stacked,
    stroke,
    unit,
    with_notes,
)
from toolkit.draw.canvas.style import (
    BLUE,
    BLUE_TINT,
    FAINT,
    MUTED,
    ORANGE_MID,
    PAPER,
    ROSE,
    SMALL,
    YELLOW,
    Pen,
)
from toolkit.draw.factor_graph import bound
from toolkit.draw.parts.captions import ending
from toolkit.draw.parts.outcomes import Outcome, optimum_for, outcome
from toolkit.draw.parts.plain_graph import PlainGraph, Positions
from toolkit.lp import OptimalFace
from toolkit.minsum import Trace
from toolkit.minsum.variant import STANDARD
from toolkit.support.errors import InputError
from toolkit.support.phrases import counted

#: The colour of the band around a variable, and its dashes.
_BANDS = {
    Outcome.TIED: (YELLOW, (3.4, 1.2)),
    Outcome.OSCILLATING: (ORANGE_MID, None),
    Outcome.HIGH: (ROSE, None),
    Outcome.LOW: (ROSE, (1, 1.2)),
}
# The area that a vertex needs, and the most vertices and edges that are drawn.
_AREA, _MAX_VERTICES, _MAX_EDGES = 450, 150, 1200
_RING = 3.2


def draw_graph(
    trace: Trace,
    face: OptimalFace,
    t: int | None = None,
    *,
    positions: Positions | None = None,
    root: int | str | None = None,
    known_graph: nx.Graph | None = None,
    ax: Axes | None = None,
    page: Page = NATURAL,
) -> Axes:
    """The graph with its names, weights and LP optimum, and the variables on which min-sum is not right.

    A variable is *tied* if it keeps one delta of several values, and *oscillating* if its estimate
    changes otherwise. An estimate that stays is *right* if it is the value in the optimum that is drawn,
    which is min-sum's own estimate if that is an optimum.

    Parameters
    ----------
    trace : Trace
        Of a program for which `has_graph` is true, under any variant of min-sum.
    face : OptimalFace
    t : int, optional
        The iteration to show; by default the limit.
    positions : mapping, optional
        A point (x, y) for each vertex, by its name or its number, as networkx's layouts give them.
    root : a variable's index or name, optional
        A graph that is too large to read is cut to a part around it. By default, one that is not right.
    known_graph : networkx.Graph, optional
        `Case.graph`, where the rows alone do not tell the problem, as for a clique.
    ax : matplotlib axes, optional
        By default new ones, on a figure of the right size.
    page : Page
        The width and font size to lay it out for, the one panel to draw, and whether to draw the prose.

    Returns
    -------
    matplotlib axes

    Examples
    --------
    >>> import networkx as nx
    >>> from proofs_check.statements import Case
    >>> from toolkit import example
    >>> case = Case(example("k23"))
    >>> ax = draw_graph(case.trace, case.face, positions=nx.circular_layout(range(5)))
    >>> "oscillating (5)" in [text.get_text() for text in ax.texts]
    True
    """
    program = trace.program
    if face.program != program:
        raise InputError("the trace and the optimal face belong to different programs")
    graph, decisions = PlainGraph.of(program, known_graph), trace.limit.cycle if t is None else [trace[t]]
    x = optimum_for(decisions, face.optimum)
    outcomes = [outcome(decisions, x, v) for v in range(program.n)]
    astray = next((v for v, found in enumerate(outcomes) if found is not Outcome.RIGHT), 0)
    height = min(page.headroom - 40, 1.25 * page.room, 390)
    most = max(min(int(page.room * height / _AREA), _MAX_VERTICES), 4)
    graph = graph.around(astray if root is None else program.variable(root), most, _MAX_EDGES)
    if page.captions and len(graph.shown) <= FEW:
        height = min(height, page.headroom - 55)
    when = "in the limit" if t is None else f"at $t{equals(t)}$"
    note = f"The LP's value is ${of_weights(program).digits(face.optimum.value)}$"
    note += "." if face.unique else "; $x^*$ is one of several optima."
    if t is None:
        note += f" {ending(trace)}"
    elif trace.variant != STANDARD:
        note += f" Min-sum runs with {trace.variant.describe()}."
    marked = _Marked(graph, x, outcomes, when, note)
    shape = graph.placed(positions) if positions is not None else marked.shape()
    sketches = marked.sketches(shape, page.room, height, movable=positions is None)
    subject = f"{graph.problem.replace('-', ' ').capitalize()}: the LP's optimum $x^*$, and min-sum {when}."
    return show(subject, ([Panel(sketch)] for sketch in sketches), page, ax)


def _band(found: Outcome, breadth: float) -> Pen:
    colour, dash = _BANDS[found]
    return Pen(colour, breadth, dash)


def _ring(sketch: Sketch, node: Box, found: Outcome) -> None:
    if found in _BANDS:
        radius = (node.height + _RING) / 2
        pen = _band(found, _RING)
        sketch.add(Box(node.at, node.width + _RING, 2 * radius, None, pen, (radius, radius), HALO))
        # A box's extent leaves out its pen, which here is wide.
        sketch.add(Box(node.at, node.width + 2 * _RING, node.height + 2 * _RING, None, None))


class _Marked:
    """A graph with a value and an outcome for each variable."""

    def __init__(
        self, graph: PlainGraph, x: Sequence[Fraction], outcomes: list[Outcome], when: str, note: str
    ) -> None:
        self.graph, self.program, self.x, self.outcomes, self.when = graph, graph.program, x, outcomes, when
        self.note, self.weights = note, of_weights(self.program)
        self.small = len(graph.shown) <= FEW and graph.shown.size() <= 2 * FEW
        self.few_edges = graph.shown.size() <= 12
        self.variables = [v for _, _, v in graph.edges] if graph.on_edges else list(graph.shown)
        values = sorted({x[v] for v in self.variables} - {0})
        self.top = values.pop() if values and values[-1].denominator == 1 else None
        self.between = values
        program = self.program
        self.same_w, self.same_b, self.same_X = (
            len(set(values)) <= 1 for values in (program.w, program.b, program.X)
        )

    def _notable(self, v: int) -> int:
        """How much a variable deserves its labels: 2 if min-sum is not right, 1 if the LP uses it."""
        return 2 if self.outcomes[v] is not Outcome.RIGHT else int(self.x[v] > 0)

    def shape(self) -> Places:
        """A drawing. In a large graph the LP's edges are kept short, so that they can be followed."""
        graph = self.graph.shown.copy()
        if self.graph.on_edges and not self.small:
            for a, b, v in self.graph.edges:
                graph[a][b]["length"] = 0.75 if self.x[v] == self.top else 1
        return embedded(graph)

    def sketches(self, shape: Places, room: float, height: float, *, movable: bool) -> Iterator[Sketch]:
        """Drawings from the roomiest to the smallest: with names inside the vertices if they fit."""
        names = Names(self.program, self.graph.shown, room=60 if self.small else math.inf)
        size = 15 if self.small else 10.5
        sizes = {u: complex(node_width(names[u], size), size) + (2 + 2j) * _RING for u in shape}
        widest = max(box.real for box in sizes.values())
        area = sum(box.real * box.imag for box in sizes.values())
        beside = max(width(self._facts(u), SMALL) for u in shape)
        along = max((width(self._facts(v), SMALL) for _, _, v in self.graph.edges), default=0)
        spacing = max(30, 22 + 1.4 * along) + widest
        # An edge that passes under a vertex seems to end there. Only some can be spared that.
        sparse = self.graph.shown.size() <= 2.5 * len(shape)
        clear = [(a, b) for a, b, v in self.graph.edges if (self.x[v] > 0 if self.graph.on_edges else sparse)]

        def fitted(high: float, boxes: Places) -> Places:
            if self.small or not movable:
                aside = max(box.real for box in boxes.values()) + min(2 * beside + 10, 40)
                return scaled(shape, room - aside, (min(high, 260) if self.small else high) - 30, spacing)
            # A graph that needs less than the page gets less.
            share = min(math.sqrt(5 * area / (room * high)), 1)
            roomy = {u: box + 3 + 5j for u, box in boxes.items()}
            return spread(shape, roomy, share * room, share * high, clear)

        for high in (height, 0.85 * height, 0.65 * height):
            if 2.6 * area < room * high and _are_apart(at := fitted(high, sizes), sizes):
                yield self._sketch(at, room, names, size)
            dots = fitted(high, dict.fromkeys(shape, 14 + 12j))
            yield self._sketch(dots, room, None, 8 if self.small else 6)

    def _facts(self, u: int | None) -> str:
        """What the legend and the note do not say of a variable or a row."""
        program = self.program
        if u is None or u >= program.n:
            return "" if u is None or self.same_b else bound(program, u)
        facts = [] if self.same_w else [f"${self.weights.digits(program.w[u])}$"]
        # An edge has no other place for its variable's index.
        if self.few_edges and self.graph.on_edges and not program.names:
            weight = self.weights.equals(program.w[u], tight=True)
            facts = [f"$x_{{{u}}}$" if self.same_w else f"$w_{{{u}}}{weight}$"]
        if not self.same_X:
            facts.append(rf"$X\,{{=}}\,{program.X[u]}$")
        if len(self.between) > 1 and self.x[u] in self.between:
            facts.append(f"$x^*{equals(self.x[u], tight=True)}$")
        return ", ".join(facts)

    def _pen(self, value: Fraction | int) -> Pen:
        if not value:
            return Pen(MUTED, 0.6) if self.small else Pen(FAINT, 0.35)
        return Pen(BLUE, 2.2) if value == self.top else Pen(BLUE, 1.3, (3, 1.5))

    def _vertex(
        self, sketch: Sketch, at: complex, label: str, size: float, value: Fraction | int, pen: Pen
    ) -> Box:
        if value == self.top:
            return sketch.node(at, label, size=size, fill=BLUE, colour=PAPER, pen=pen)
        if value:
            return sketch.node(at, label, size=size, fill=BLUE_TINT, pen=pen._replace(colour=BLUE, width=1.2))
        return sketch.node(at, label, size=size, pen=pen)

    def _sketch(self, at: Places, room: float, names: Names | None, size: float) -> Sketch:
        graph, sketch = self.graph, Sketch()
        crowd, nodes = Crowd(sketch, room), {}
        heeded = {(a, b): self._notable(v) if graph.on_edges else 0 for a, b, v in graph.edges}
        for a, b, v in sorted(graph.edges, key=lambda edge: graph.on_edges and self.x[edge[2]] > 0):
            sketch.line(at[a], at[b], pen=self._pen(self.x[v] if graph.on_edges else 0))
            if heeded[a, b] == 2:
                band = _band(self.outcomes[v], 6 if self.few_edges else 3.8)
                sketch.line(at[a], at[b], pen=band, layer=HIGHLIGHT)
        crowd.avoid((at[a], at[b], 2 if rank or self.small else 0.05) for (a, b), rank in heeded.items())
        for u, place in at.items():
            value = 0 if graph.on_edges else self.x[u]
            label = names[u] if names else ""
            nodes[u] = node = self._vertex(sketch, place, label, size, value, graph.pen(u))
            if not graph.on_edges:
                _ring(sketch, node, self.outcomes[u])
            crowd.take(place, node.width + 1, node.height + 1)
        left_out, weighed = self._label(crowd, nodes, named=names is not None)
        key = self._legend(min(max(sketch.extent.width, 250), room))
        whole = stacked([sketch, key], 7, centred=True)
        note = f"{self._problem(weighed)} {self.note} {left_out}".strip()
        return with_notes(whole, note, graph.note, names.key if names else "")

    def _label(self, crowd: Crowd, nodes: dict[int, Box], *, named: bool) -> tuple[str, bool]:
        """Write names and numbers, the most notable first.

        Returns what was left out, in words, and whether any variable has its label.
        """
        graph, program, missing = self.graph, self.program, Counter[str]()

        def rank(u: int) -> int:
            if not graph.on_edges:
                return self._notable(u)
            return max((self._notable(v) for _, _, v in graph.shown.edges(u, data="vertex")), default=0)

        def beside(u: int, label: str) -> bool:
            out = widest_gap(nodes[u].at, (nodes[other].at for other in graph.shown[u]))
            if graph.shown.degree[u] == 1:
                out += 1.5 * unit(nodes[u].at)
            ringed = not graph.on_edges and self._notable(u) == 2
            return crowd.near(nodes[u], label, out, gap=_RING + 0.5 if ringed else 1)

        ranks, all_edges = {u: rank(u) for u in nodes}, graph.shown.size() <= 3 * FEW
        for level in (2, 1, 0):
            for u in sorted((u for u in nodes if ranks[u] == level), key=lambda u: -graph.shown.degree[u]):
                label = self._facts(u)
                if not named:
                    label = name(program, u, most=18) + (f": {label}" if label else "")
                # In a crowd, a name for every dot would hide the graph.
                wanted = named or level or len(nodes) <= 2 * FEW
                if label and not (wanted and beside(u, label)):
                    missing["vertex"] += 1
            for a, b, v in graph.edges:
                if (label := self._facts(v)) and (self._notable(v) if graph.on_edges else 0) == level:
                    wanted = all_edges or (level and named)
                    if not (wanted and crowd.on_edge(nodes[a].at, nodes[b].at, label)):
                        missing["edge"] += 1
        counts = [
            counted(k, noun, "vertices" if noun == "vertex" else None) for noun, k in sorted(missing.items())
        ]
        words = f"For lack of room, labels are left off {' and '.join(counts)}." if counts else ""
        return words, missing["edge" if graph.on_edges else "vertex"] < len(self.variables)

    def _problem(self, weighed: bool) -> str:
        program, said = self.program, []
        if self.same_w:
            said.append(f"every weight is ${self.weights.digits(program.w[0])}$")
        else:
            said.append("the numbers are weights" if weighed else "their weights are not shown")
        if program.m and self.same_b and program.b[0] != 1:
            said.append(f"$b{of_bounds(program).equals(program.b[0])}$")
        if self.same_X and program.X[0] != 1:
            said.append(f"$X = {program.X[0]}$")
        return f"The variables are the {'edges' if self.graph.on_edges else 'vertices'}; {', '.join(said)}."

    def _legend(self, room: float) -> Sketch:
        def sample(value: Fraction | int, found: Outcome = Outcome.RIGHT) -> Sketch:
            if self.graph.on_edges:
                return stroke(*([_band(found, 5)] if found in _BANDS else []), self._pen(value))
            sketch = Sketch()
            _ring(sketch, self._vertex(sketch, 0, "", 7, value, Pen()), found)
            return sketch

        values: list[tuple[Fraction | int, str]] = []
        if self.top:
            values.append((self.top, f"$x^*{equals(self.top)}$"))
        if self.between:
            ends = self.between[0], self.between[-1]
            low, high = map(FRACTIONS.apart(*ends).digits, ends)
            label = f"$x^*{equals(ends[0])}$" if len(self.between) == 1 else rf"${low} \leq x^* \leq {high}$"
            values.append((self.between[0], label))
        if any(not self.x[v] for v in self.variables):
            values.append((0, "$x^* = 0$"))
        counts = Counter(self.outcomes)
        fates = [
            (sample(0, found), f"{found.value} ({counts[found]:,})") for found in _BANDS if counts[found]
        ]
        if right := counts[Outcome.RIGHT]:
            fates.append((Sketch(), f"right on the other {right:,}" if fates else "right on every variable"))
        lines = [
            [(Sketch(), "LP:"), *((sample(value), label) for value, label in values)],
            [(Sketch(), f"min-sum {self.when}:"), *fates],
        ]
        return stacked((legend(entries, room, gap=6) for entries in lines), 3, centred=True)


def _are_apart(at: Places, sizes: Places) -> bool:
    """Whether no two boxes of these sizes overlap."""
    gaps = ((at[u] - at[v], (sizes[u] + sizes[v]) / 2) for u, v in combinations(at, 2))
    return all(abs(gap.real) >= least.real or abs(gap.imag) >= least.imag for gap, least in gaps)
