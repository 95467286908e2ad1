"""Reading figures back, and instances with awkward names."""

import random
import re
import shutil
import subprocess
from functools import cache
from itertools import combinations

import pytest
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.text import Text as Written

from proofs_check.statements import Case
from toolkit import Program, example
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


@cache
def case_of(name):
    """An example, solved once for all tests. "doubles" is the 4-cycle with random weights."""
    if name == "doubles":
        rng = random.Random(0)
        return Case(example("four-cycle").with_weights([rng.random() for _ in range(4)]), budget=20_000)
    return Case(example(name))


def sketch_of(ax):
    """The shapes under a figure, with or without a chart on top."""
    return next(artist.sketch for artist in ax.artists if isinstance(artist, Scaler))


def shapes(sketch, kind):
    return [shape for shape in sketch.shapes if isinstance(shape, kind)]


def words(sketch):
    """All labels in the order of drawing, as one string."""
    return " ".join(lettering.plain(text.label) for text in shapes(sketch, Text))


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


_SIZES = {}


class _Measuring(RendererAgg):
    """Lays a figure out and paints nothing. Each label is measured once for all tests."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.draw_text = self.draw_path = self.draw_markers = lambda *_, **__: None

    def get_text_width_height_descent(self, s, prop, ismath):
        if (key := (s, prop.copy(), ismath, self.dpi)) not in _SIZES:
            _SIZES[key] = super().get_text_width_height_descent(s, prop, ismath)
        return _SIZES[key]


def misplaced(ax):
    """The labels that overlap another or leave the figure, by matplotlib's own measure."""
    figure = ax.figure
    with house_style():
        figure.draw(renderer := _Measuring(1, 1, figure.dpi))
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


needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")

# After each label, TeX writes the corners of its box to the log.
_REPORTING = r"""\usepackage{tikz}
\def\corner#1{\pgfpointanchor{label}{#1}\pgfgetlastxy\x\y\edef\corners{\corners\space\x\space\y}}
\def\report#1{\def\corners{}\corner{south west}\corner{north east}\wlog{LABEL #1 \thepage\corners}}
"""
_FORMS = {
    "article": ("[twocolumn]{article}", r"\begin{figure}\centering\input{%s}\end{figure}\clearpage"),
    "wide": ("[twocolumn]{article}", r"\begin{figure*}\centering\input{%s}\end{figure*}\clearpage"),
    "beamer": ("{beamer}", r"\begin{frame}{A title}\centering\input{%s}\end{frame}"),
}


def compiled(source):
    """The log of pdflatex, which must succeed."""
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", source.name]
    done = subprocess.run(command, cwd=source.parent, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    log = source.with_suffix(".log").read_text(errors="replace")
    assert "Missing character" not in log
    return log


def typeset(folder, form):
    """Set each .tikz file of a folder in one document. Returns its number of pages, and its faults.

    A fault is an overfull box, letters under 7 pt, or two labels that overlap as TeX has set them.
    """
    faults, labels, (kind, holder) = [], [], _FORMS[form]

    def reporting(node):
        labels.append((path.stem, node[2]))
        if float(re.search(r"scale=([\d.]+)", node[1])[1]) < 0.7:
            faults.append(("small", *labels[-1]))
        return rf"{node[1]} (label) at{node[2]};\report{{{len(labels) - 1}}}"

    body = ""
    for path in sorted(folder.glob("*.tikz")):
        measured = re.sub(r"(?m)^(\\node\[[^]]*\]) at(.*);$", reporting, path.read_text())
        path.with_suffix(".measured").write_text(measured)
        body += rf"\wlog{{FIGURE {path.stem}}}" + holder % f"{path.stem}.measured" + "\n"
    source = folder / f"{form}.tex"
    source.write_text(rf"\documentclass{kind}{_REPORTING}\begin{{document}}{body}\end{{document}}")
    log, pages, name = compiled(source), {}, None
    for line in log.splitlines():
        if line.startswith("FIGURE"):
            name = line.split()[1]
        elif "Overfull" in line or "Float too large" in line:
            faults.append(("overfull", name, line))
        elif line.startswith("LABEL"):
            _, k, page, *corners = line.replace("pt", "").split()
            xs, ys = sorted(map(float, corners[::2])), sorted(map(float, corners[1::2]))
            pages.setdefault((name, page), []).append((labels[int(k)][1], xs, ys))
    assert sum(map(len, pages.values())) == len(labels)
    for (name, _), boxes in pages.items():
        for (a, *first), (b, *second) in combinations(boxes, 2):
            if all(min(p[1], q[1]) - max(p[0], q[0]) > 0.5 for p, q in zip(first, second, strict=True)):
                faults.append(("overlap", name, a, b))
    return int(re.search(r"\((\d+) pages?", log)[1]), faults
