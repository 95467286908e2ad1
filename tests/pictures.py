"""Reading figures back, and instances with awkward names."""

from itertools import combinations

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text as Written

from toolkit import Program
from toolkit.draw.canvas import lettering
from toolkit.draw.canvas.painting import Scaler
from toolkit.draw.canvas.sketch import Box, Text
from toolkit.draw.canvas.style import house_style
from toolkit.families import graph_program

MARKUP = [
    "<script>alert(1)</script>",
    r"$\frac{$ x^_ & 5% #~",
    r"\input{no}} --> ]]>",
    'É"ß` α \x1b[31m\n珂\u202e',
]


def awkward():
    """A matching on a 4-cycle whose names are markup in every format."""
    rows = [[0, 3], [0, 1], [1, 2], [2, 3]]
    return Program("packing", rows, w=[3, 3, 3, 2], names=MARKUP, row_names=MARKUP[::-1])


def long_names():
    """A b-matching with X = 2, fractional weights and long names, to which Theorem 17 applies."""
    edges, labels = (
        [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)],
        ["Valjean", "Thénardier", "Gavroche", "Enjolras"],
    )
    return graph_program("matching", 4, edges, w=[3, "5/2", 3, "7/3", 1], b=2, X=2, labels=labels)


def sketch_of(ax):
    """The shapes under a figure, with or without a chart on top."""
    return next(artist.sketch for artist in ax.artists if isinstance(artist, Scaler))


def shapes(sketch, kind):
    return [shape for shape in sketch.shapes if isinstance(shape, kind)]


def words(sketch):
    """All labels in the order of drawing, as one string."""
    return " ".join("".join(part for part, _ in lettering.parts(text.label)) for text in shapes(sketch, Text))


def nodes(sketch):
    """Each outlined box with the labels inside it, from left to right."""
    texts = sorted(shapes(sketch, Text), key=lambda text: text.at.real)
    return [
        (
            box,
            [
                t.label
                for t in texts
                if abs((t.at - box.at).real) < box.width / 2 and t.at.imag == box.at.imag
            ],
        )
        for box in shapes(sketch, Box)
        if box.pen
    ]


def misplaced(ax):
    """The labels that overlap another or leave the figure, by matplotlib's own measure."""
    figure = ax.figure
    with house_style():
        figure.draw(renderer := FigureCanvasAgg(figure).get_renderer())
    unseen = {
        id(tick.label1)
        for chart in (ax, *ax.child_axes)
        for axis in (chart.xaxis, chart.yaxis)
        for tick in (*axis.majorTicks, *axis.minorTicks)
        if not chart.axison or tick not in axis._update_ticks()
    }
    texts = [t for t in figure.findobj(Written) if t.get_text() and t.get_visible() and id(t) not in unseen]
    # A line's box includes the room for ascenders and descenders, in which neighbours may meet.
    boxes = [(t.get_text(), t.get_window_extent(renderer).expanded(0.95, 0.7)) for t in texts]
    outside = [text for text, box in boxes if figure.bbox.count_contains(box.corners()) < 4]
    return outside + [(a, b) for (a, first), (b, second) in combinations(boxes, 2) if first.overlaps(second)]
