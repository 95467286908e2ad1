"""A matplotlib figure as a TikZ picture, in the fonts of the document that includes it.

The figure draws itself on a renderer that writes TikZ, so whatever a user adds to it is written too.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, product
from typing import Any

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, weight_dict
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox, Transform

from toolkit.draw.canvas import latex, lettering
from toolkit.support.errors import OverBudget

# The document's font may be wider than the one that was measured, so long lines are condensed to fit.
_OPENING = r"""\begin{tikzpicture}[x=1bp, y=1bp, line join=round,
  every node/.style={inner sep=0pt, outer sep=0pt, font=\fontsize{10}{12}\selectfont}]
\def\within#1#2{\resizebox{\ifdim\width>#1pt #1pt\else\width\fi}{\height}{#2}}"""
_ANCHORS = {"left": ("base west", 0), "center": ("base", 0.5), "right": ("base east", 1)}
_CAPS = {"butt": "butt", "round": "round", "projecting": "rect"}
# Letters are set at 10 pt and scaled, since not every font has every size. This is 10 pt in bp.
_SET_AT = 10 * 72 / 72.27
# A word up to this wide, as set, keeps its own width.
_SHORT = 15
# Beyond this many, TeX runs out of memory.
_MAX_COMMANDS = 20_000


def picture(figures: Sequence[Figure]) -> str:
    """A tikzpicture that needs only the package tikz. Several figures become overlays of beamer."""
    colours: dict[str, str] = {}
    drawn = [_drawn(figure, colours) for figure in figures]
    ink = Bbox.union([box for renderer in drawn for box in renderer.ink] or [Bbox.unit()])
    body = [rf"\useasboundingbox {_point(ink.min)} rectangle {_point(ink.max)};"]
    for k, renderer in enumerate(drawn, start=1):
        body += renderer.commands if len(drawn) == 1 else [rf"\only<{k}>{{", *renderer.commands, "}"]
    if len(body) > _MAX_COMMANDS:
        raise OverBudget(f"the figure has {len(body):,} shapes, too many for TeX; save it as .pdf")
    defined = [rf"\definecolor{{{name}}}{{HTML}}{{{code[1:].upper()}}}" for code, name in colours.items()]
    return "\n".join([_OPENING, *defined, *body, r"\end{tikzpicture}%", ""])


def document(figures: Sequence[Figure]) -> str:
    """A LaTeX document that holds only the picture."""
    if len(figures) == 1:
        opening, closing = "\\documentclass[tikz, border=2pt]{standalone}\n\\begin{document}\n", ""
    else:
        opening = "\\documentclass{beamer}\n\\usepackage{tikz}\n\\begin{document}\n\\begin{frame}[fragile]\n"
        opening, closing = opening + "\\centering\n", "\\end{frame}\n"
    return opening + picture(figures) + closing + "\\end{document}\n"


def _drawn(figure: Figure, colours: dict[str, str]) -> "_Renderer":
    dpi, has_background = figure.dpi, figure.patch.get_visible()
    try:
        figure.dpi = 72
        figure.patch.set_visible(False)
        figure.draw(renderer := _Renderer(figure, colours))
    finally:
        figure.dpi = dpi
        figure.patch.set_visible(has_background)
    return renderer


def _length(value: float) -> str:
    return f"{round(value, 2) + 0:g}"


def _point(at: Any) -> str:
    return f"({_length(at[0])},{_length(at[1])})"


def _outline(path: Path, within: Bbox | None = None) -> str:
    """A path in TikZ's syntax. One that is only stroked may be cut to what is `within` a box."""
    segments = list(path.iter_segments(clip=within and tuple(within.extents), simplify=False))  # type: ignore[arg-type]
    if [code for _, code in segments] == [Path.MOVETO, *[Path.CURVE4] * 4, Path.CLOSEPOLY]:
        ends = np.array([points[-2:] for points, _ in segments[1:5]])
        radii = np.hypot(*(ends - ends.mean(axis=0)).T)
        if np.ptp(radii) < 0.01:
            return f"{_point(ends.mean(axis=0))} circle[radius={_length(radii[0])}]"
    words, last = [], np.zeros(2)
    for flat, code in segments:
        points = flat.reshape(-1, 2)
        if code == Path.CURVE3:
            points = np.array([(last + 2 * points[0]) / 3, (points[1] + 2 * points[0]) / 3, points[1]])
        if code == Path.CLOSEPOLY:
            words.append("-- cycle")
        elif len(points) == 3:
            words.append(".. controls {} and {} .. {}".format(*map(_point, points)))
        else:
            words.append(_point(points[0]) if code == Path.MOVETO else f"-- {_point(points[0])}")
        last = points[-1]
    # TeX reads a line at a time, into a buffer of limited size.
    return "\n  ".join(" ".join(words[i : i + 50]) for i in range(0, len(words), 50))


def _runs(values: list[Any]) -> Iterator[tuple[Any, int, int]]:
    """Each stretch of equal values, with its start and end."""
    start = 0
    for value, same in groupby(values):
        end = start + len(list(same))
        yield value, start, end
        start = end


class _Renderer(RendererBase):
    """Collects TikZ `commands`, and the boxes that their `ink` covers."""

    def __init__(self, figure: Figure, colours: dict[str, str]) -> None:
        super().__init__()
        self._size, self._colours = tuple(figure.bbox.size), colours
        self.commands: list[str] = []
        self.ink: list[Bbox] = []

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> Any:
        return self._size

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> Any:
        if ismath is True:
            return lettering.measured(s, prop)
        return super().get_text_width_height_descent(s, prop, ismath)

    def option_scale_image(self) -> bool:
        return True

    def option_image_nocomposite(self) -> bool:
        return True

    def _paint(self, what: str, rgba: Any) -> str:
        name = self._colours.setdefault(to_hex(rgba[:3]), f"minsum{len(self._colours)}")
        return f"{what}={name}" + (f", {what} opacity={rgba[3]:.2f}" if len(rgba) > 3 and rgba[3] < 1 else "")

    def _add(self, commands: list[str], box: Bbox, gc: GraphicsContextBase) -> None:
        clips, frame, (path, transform) = [], gc.get_clip_rectangle(), gc.get_clip_path()
        if frame is not None and frame.padded(0.01).count_contains(box.corners()) < 4:
            if (seen := Bbox.intersection(box, frame)) is None:
                return
            clips, box = [rf"\clip {_point(frame.min)} rectangle {_point(frame.max)};"], seen
        if path is not None and transform is not None:
            clips.append(rf"\clip {_outline(transform.transform_path(path))};")  # type: ignore[arg-type]
        self.commands += [r"\begin{scope}", *clips, *commands, r"\end{scope}"] if clips else commands
        self.ink.append(box)

    def draw_path(self, gc: Any, path: Path, transform: Transform, rgbFace: Any = None) -> None:
        path, paints, commands = path.transformed(transform), [], []
        filled = rgbFace is not None and (len(rgbFace) < 4 or rgbFace[3] > 0)
        frame = None if filled or gc.get_hatch() else gc.get_clip_rectangle()
        if not (outline := _outline(path, frame and frame.padded(gc.get_linewidth()))):
            return
        if filled:
            paints.append(
                self._paint("fill", (*rgbFace[:3], gc.get_alpha()) if gc.get_forced_alpha() else rgbFace)
            )
        if gc.get_linewidth() > 0 and gc.get_rgb()[3] > 0:
            paints += [self._paint("draw", gc.get_rgb()), f"line width={_length(gc.get_linewidth())}bp"]
            if dashes := gc.get_dashes()[1]:
                steps = (f"{'off' if i % 2 else 'on'} {_length(dash)}bp" for i, dash in enumerate(dashes))
                paints.append(f"dash pattern={' '.join(steps)}")
            if gc.get_capstyle() != "butt":
                paints.append(f"line cap={_CAPS[gc.get_capstyle()]}")
        if paints:
            commands.append(rf"\path[{', '.join(paints)}] {outline};")
        # The hull of the control points is quick to find, and exact for circles and rounded corners.
        points = np.asarray(path.vertices)[np.isfinite(path.vertices).all(axis=1)]
        if path.codes is not None and len(points) == len(path):
            points = points[np.asarray(path.codes) != Path.CLOSEPOLY]
        box = Bbox([points.min(axis=0), points.max(axis=0)])
        if gc.get_hatch():
            commands += [r"\begin{scope}", rf"\clip {outline};", *self._hatch(gc, box), r"\end{scope}"]
        if commands:
            self._add(commands, box.padded(gc.get_linewidth() / 2), gc)

    def _hatch(self, gc: Any, box: Bbox) -> Iterator[str]:
        """Matplotlib's pattern is a tile of one inch."""
        pen = f"{self._paint('draw', gc.get_hatch_color())}, line width={_length(gc.get_hatch_linewidth())}bp"
        (left, bottom), (right, top) = (box.get_points() // 72).astype(int).tolist()
        for i, j in product(range(left, right + 1), range(bottom, top + 1)):
            tile = gc.get_hatch_path().transformed(Affine2D().translate(i, j).scale(72))
            yield rf"\path[{pen}] {_outline(tile, Bbox.from_bounds(72 * i, 72 * j, 72, 72))};"

    def draw_image(self, gc: Any, x: float, y: float, im: Any, transform: Any = None) -> None:
        rows, columns = im.shape[:2]
        place = Affine2D().scale(1 / columns, 1 / rows) + transform if transform else Affine2D()
        place += Affine2D().translate(x, y)
        commands = []
        for column, left, right in _runs(im.swapaxes(0, 1).tolist()):
            for rgba, low, high in _runs(column):
                if rgba[3]:
                    a, b = map(_point, place.transform([(left, low), (right, high)]))
                    commands.append(rf"\path[{self._paint('fill', np.divide(rgba, 255))}] {a} rectangle {b};")
        self._add(commands, Bbox.union([Bbox.from_bounds(0, 0, columns, rows).transformed(place)]), gc)

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        width, height, descent = self.get_text_width_height_descent(s, prop, ismath)
        turn = Affine2D().rotate_deg(angle).translate(x, y)
        # A turned text is aligned by its box on the page, which says nothing of its own direction.
        anchor, share = _ANCHORS["center" if angle or not mtext else mtext.get_horizontalalignment()]
        words, scale = latex.mixed(s) if ismath else latex.literal(s), prop.get_size_in_points() / _SET_AT
        if int(weight_dict.get(str(prop.get_weight()), prop.get_weight())) >= weight_dict["semibold"]:
            words = rf"\textbf{{\boldmath {words}}}"
        if prop.get_style() != "normal":
            words = rf"\textit{{{words}}}"
        if width / scale > _SHORT:
            words = rf"\within{{{_length(width / scale)}}}{{{words}}}"
        options = (
            f"anchor={anchor}, scale={np.ceil(scale * 1000) / 1000:g}, {self._paint('text', gc.get_rgb())}"
        )
        options += f", rotate={angle:g}" if angle else ""
        self.commands.append(
            rf"\node[{options}] at {_point(turn.transform((share * width, 0)))} {{{words}}};"
        )
        corners = turn.transform(Bbox.from_bounds(0, -descent, width, height).corners())
        self.ink.append(Bbox([corners.min(axis=0), corners.max(axis=0)]))
