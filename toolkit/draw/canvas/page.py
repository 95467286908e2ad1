"""The room that a figure has, and how its panels and prose are set in it."""

import math
import re
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from string import ascii_lowercase
from typing import NamedTuple

from toolkit.draw.canvas import lettering
from toolkit.draw.canvas.sketch import Sketch, beside, heading, paragraph, spanning, stacked
from toolkit.draw.canvas.style import MARGIN, MUTED, NORMAL, PAGE, SMALL
from toolkit.support.errors import InputError, OverBudget

GUTTER = 18
_UNITS = {"in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "pt": 72 / 72.27, "bp": 1, "pc": 12 * 72 / 72.27}
#: Width and height. The height is LaTeX's own text block, or what a beamer frame leaves under its title.
_NAMED = {"column": (3.3 * 72, 550), "page": (6.5 * 72, 550), "slide": (306, 236)}
_MAX_INCHES, _MAX_FONT = 50, 72
# Under this width, prose is set small and pictures tight.
_NARROW = 320
_LEAST_PROSE, _LEAST_TITLE = 220, 80
_SLACK = 0.01


class FigureWarning(UserWarning):
    """A figure is higher than its page, or has lost panels in order to fit."""


class Panel(NamedTuple):
    """A picture under its `title` and over its `prose`. It shares its line with others unless `alone`."""

    sketch: Sketch
    title: str = ""
    prose: str = ""
    alone: bool = False


class Composed(NamedTuple):
    """A whole figure, its words as a `caption`, and whether that prose was `left_out` of the figure."""

    sketch: Sketch
    caption: str
    left_out: bool


@dataclass(frozen=True)
class Page:
    """What a figure is laid out for.

    Attributes
    ----------
    width : str, float or None
        "column" (3.3 in), "page" (6.5 in), "slide" (a beamer frame), a length such as "8cm" or
        "229.5pt", or a number of inches. By default the figure takes what it needs, up to a page.
    font_size : float
        Of ordinary labels, in points. Small ones have 7/8 of it, but never less than 7.
    panel : str or None
        The letter of the one panel to draw.
    captions : bool
        Whether the prose is drawn. `caption` gives it as LaTeX in either case.

    Examples
    --------
    >>> from toolkit import example
    >>> from toolkit.draw import draw_factor_graph
    >>> print(draw_factor_graph(example("k4"), page=Page("3in")).figure.get_figwidth())
    3.0
    """

    width: str | float | None = None
    font_size: float = NORMAL
    panel: str | None = None
    captions: bool = True

    def __post_init__(self) -> None:
        if not SMALL <= self.font_size <= _MAX_FONT:
            raise InputError(f"the font size is from {SMALL:g} to {_MAX_FONT} points, not {self.font_size:g}")
        if self.points is not None and not 1 <= self.points / 72 <= _MAX_INCHES:
            raise InputError(f"a figure is 1 to {_MAX_INCHES} inches wide, not {self.points / 72:.3g}")

    @cached_property
    def points(self) -> float | None:
        """The width of the file, if one was asked for."""
        if not isinstance(self.width, str):
            return None if self.width is None else 72 * self.width
        if self.width in _NAMED:
            return _NAMED[self.width][0]
        length = re.fullmatch(r"\s*(\d+\.?\d*|\.\d+)\s*([a-z]{2})\s*", self.width)
        if not length or length[2] not in _UNITS:
            raise InputError(
                f"no width {self.width!r}; give {', '.join(_NAMED)}, or a length in {', '.join(_UNITS)}, "
                "such as 8cm"
            )
        return float(length[1]) * _UNITS[length[2]]

    @property
    def scale(self) -> float:
        """The points to a unit of a sketch. Larger letters leave fewer units to lay it out in."""
        return max(self.font_size / NORMAL, 1)

    def lettered(self, size: float) -> float:
        """The size in points of a sketch's letters of `size`."""
        return min(size * self.scale, self.font_size)

    @property
    def room(self) -> float:
        """The width to draw in, in the units of a sketch."""
        return PAGE if self.points is None else (self.points - 2 * MARGIN) / self.scale

    @property
    def headroom(self) -> float:
        """The height to draw in. Only a named width has one."""
        height = _NAMED[self.width][1] if isinstance(self.width, str) and self.width in _NAMED else math.inf
        return (height - 2 * MARGIN) / self.scale

    @property
    def narrow(self) -> bool:
        """Whether this is a column or a slide, rather than a page."""
        return self.room < _NARROW

    @property
    def is_low(self) -> bool:
        """Whether there is less height than width, as on a slide."""
        return self.headroom < self.room

    def holds(self, sketch: Sketch) -> bool:
        """Whether a sketch fits."""
        extent = sketch.extent
        return extent.width <= self.room + _SLACK and extent.height <= self.headroom

    def first(self, sketches: Iterable[Sketch]) -> Sketch:
        """The first sketch that fits, or else the last."""
        for sketch in sketches:
            if self.holds(sketch):
                break
        return sketch

    def fit(self, subject: str, layouts: Iterable[Sequence[Panel]]) -> Composed:
        """The first of `layouts` that fits. Prose that would make it too high is left out."""
        return self.fit_steps(subject, ([panels] for panels in layouts))[0]

    def fit_steps(self, subject: str, layouts: Iterable[Sequence[Sequence[Panel]]]) -> list[Composed]:
        """As `fit`, where each layout is a series of figures, all of which must fit."""

        def size(steps: list[Composed]) -> tuple[float, float]:
            extents = [step.sketch.extent for step in steps]
            return max(self.room + _SLACK, *(e.width for e in extents)), max(e.height for e in extents)

        tried = []
        for series in layouts:
            steps = [self.compose(subject, panels, prose=self.captions) for panels in series]
            if self.captions and size(steps)[1] > self.headroom:
                steps = [self.compose(subject, panels, prose=False) for panels in series]
            if all(self.holds(step.sketch) for step in steps):
                return steps
            tried.append(steps)
        best = min(tried, key=size)
        if self.points is not None:
            if size(best)[0] > self.room + _SLACK:
                raise self.too_narrow(size(best)[0])
            warnings.warn(f"the figure is too high for a {self.width}", FigureWarning, stacklevel=2)
        return best

    def too_narrow(self, needed: float) -> OverBudget:
        """The error for a figure that needs so many units."""
        inches = math.ceil((needed * self.scale + 2 * MARGIN) / 7.2) / 10
        return OverBudget(
            f"with letters of {self.font_size:g} pt the figure needs a width of {inches:g} in; "
            f"take a greater width{' or a smaller font' if self.scale > 1 else ''}"
        )

    def require_panel(self, count: int) -> None:
        """Refuse a panel that a figure of `count` panels does not have."""
        letters = list(ascii_lowercase[:count])
        if self.panel is not None and self.panel not in letters:
            raise InputError(f"no panel {self.panel!r}; this figure has {', '.join(letters)}")

    def compose(self, subject: str, panels: Sequence[Panel], *, prose: bool) -> Composed:
        """The panels in as few lines as the width allows, over their notes."""
        self.require_panel(len(panels))
        if self.panel is not None:
            panels = [panels[ascii_lowercase.index(self.panel)]]
        elif len(panels) > 1:
            panels = [p._replace(title=f"({ascii_lowercase[i]}) {p.title}") for i, p in enumerate(panels)]
        # A note that several panels share stands where the last has it.
        notes = [note for panel in panels for note in panel.sketch.notes]
        notes = [note for i, note in enumerate(notes) if note not in notes[i + 1 :]]
        words = [subject, *(part for p in panels for part in (p.title and f"{p.title}.", p.prose)), *notes]
        if not prose:
            # The title of a lone panel is the caption's business too.
            panels = [p._replace(prose="", title=p.title if len(panels) > 1 else "") for p in panels]
        lines = self._lines(panels)
        width = max(_breadth(line) for line in lines)
        # Titles are broken into lines only where the room is short.
        width = max(width, min(self.room, max(_breadth(line, math.inf) for line in lines)))
        if flush := any(panel.prose for panel in panels):
            width = max(width, min(self.room, PAGE if len(lines) < len(panels) else _NARROW))
        whole = stacked(
            (self._line(line, width, flush) for line in lines), 8 if self.narrow else 13, centred=True
        )
        if prose:
            room = min(max(width, _LEAST_PROSE), self.room)
            small_print = stacked((paragraph(note, room, SMALL, MUTED) for note in notes), 3)
            whole = stacked([whole, small_print], 7, centred=not flush)
        return Composed(Sketch(whole.shapes), " ".join(filter(None, words)), not prose)

    def _lines(self, panels: Sequence[Panel]) -> list[list[Panel]]:
        lines = [[panels[0]]]
        for panel in panels[1:]:
            if panel.alone or lines[-1][-1].alone or _breadth([*lines[-1], panel]) > self.room:
                lines.append([])
            lines[-1].append(panel)
        return lines

    def _line(self, panels: list[Panel], width: float, flush: bool) -> Sketch:
        """Panels side by side. Where there is prose, titles stand `flush` with it and not centred."""
        title_room = math.inf if _breadth(panels, math.inf) <= width else _LEAST_TITLE
        spare = (width - _breadth(panels, title_room)) / len(panels)
        cells = [_breadth([panel], title_room) + spare for panel in panels]
        titles = [heading(p.title, cell, centred=not flush) for p, cell in zip(panels, cells, strict=True)]
        top = max(title.extent.height + 5 if title.shapes else 0 for title in titles)
        height = max(panel.sketch.extent.height for panel in panels)
        columns = []
        for panel, title, cell in zip(panels, titles, cells, strict=True):
            column, extent = spanning(Sketch(), cell), panel.sketch.extent
            column.paste(title, -(cell if flush else title.extent.width) / 2)
            column.paste(panel.sketch, complex(-extent.width / 2, top + (height - extent.height) / 2))
            words = paragraph(panel.prose, cell, SMALL if self.narrow else NORMAL)
            column.paste(words, complex(-cell / 2, top + height + 5))
            columns.append(column)
        return beside(columns, GUTTER)


def _breadth(panels: Sequence[Panel], title_room: float = _LEAST_TITLE) -> float:
    """The width of panels side by side, if each title may ask for up to `title_room`."""
    titles = (min(lettering.width(panel.title, bold=True) + 2, title_room) for panel in panels)
    widths = (max(panel.sketch.extent.width, title) for panel, title in zip(panels, titles, strict=True))
    return sum(widths) + GUTTER * (len(panels) - 1)


#: A figure at the size that it needs, with all its panels and prose.
NATURAL = Page()
SLIDE = Page("slide")
