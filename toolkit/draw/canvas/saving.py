"""Figures as files, with the same bytes on every run."""

import base64
import io
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from toolkit.draw.canvas import latex, tikz
from toolkit.draw.canvas.style import MARGIN, house_style
from toolkit.support.errors import InputError
from toolkit.support.files import write_atomically
from toolkit.support.hypertext import Html, tag

FORMATS = ("svg", "pdf", "png", "tex", "tikz")

_DPI = 300
_ROUNDING = 0.005
# To the inch on a screen, where print sizes would be too small.
_PIXELS = 144
_NO_DATES: dict[str, dict[str, Any]] = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "pdf": dict.fromkeys(("CreationDate", "Creator", "Producer")),
    "png": {"Software": None},
}


def format_of(path: str | os.PathLike[str]) -> str:
    """The format that a file's suffix names."""
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in FORMATS:
        raise InputError(f"{path}: a figure's name must end in one of {', '.join('.' + f for f in FORMATS)}")
    return suffix


def whole_box(figure: Figure) -> Bbox | None:
    """In inches, the figure with all that sticks out of it; None if nothing does."""
    if figure.get_layout_engine():
        return None
    ink, frame = figure.get_tightbbox(RendererAgg(1, 1, figure.dpi)), figure.bbox_inches
    if frame.padded(_ROUNDING).count_contains(ink.corners()) == 4:
        return None
    # Only the sides where something sticks out get a new margin, so that a title keeps the width.
    low = [a - MARGIN / 72 if a < b - _ROUNDING else b for a, b in zip(ink.min, frame.min, strict=True)]
    high = [a + MARGIN / 72 if a > b + _ROUNDING else b for a, b in zip(ink.max, frame.max, strict=True)]
    return Bbox([low, high])


def render(drawn: Axes | Sequence[Axes], format: str) -> bytes:
    """The content of the file of a figure, or of the steps of one."""
    steps = [drawn] if isinstance(drawn, Axes) else list(drawn)
    figures, stream = list(dict.fromkeys(ax.figure.figure for ax in steps)), io.BytesIO()
    if not figures:
        raise InputError("there is no figure to save")
    with house_style():
        if format in ("tex", "tikz"):
            unsaid = (ax for ax in steps if ax in latex.WORDS and latex.WORDS[ax].left_out)
            offered = "".join(f"% {latex.caption(ax)}\n" for ax in unsaid)
            return (offered + (tikz.document if format == "tex" else tikz.picture)(figures)).encode()
        if len(figures) == 1:
            box = whole_box(figures[0])
            figures[0].savefig(stream, format=format, dpi=_DPI, metadata=_NO_DATES[format], bbox_inches=box)
        elif format == "pdf":
            from matplotlib.backends.backend_pdf import PdfPages

            with PdfPages(stream, metadata=_NO_DATES[format]) as pages:
                for figure in figures:
                    pages.savefig(figure, dpi=_DPI, bbox_inches=whole_box(figure))
        else:
            raise InputError(f"a .{format} file holds one picture; save the steps as .tikz, .tex or .pdf")
    return _compact(stream.getvalue().decode()).encode() if format == "svg" else stream.getvalue()


def save(ax: Axes | Sequence[Axes], path: str | os.PathLike[str]) -> None:
    r"""Write the figure that holds `ax`, with all that was added to it, whole or not at all.

    Parameters
    ----------
    ax : matplotlib axes, or a sequence of them
        Several figures are steps: overlays of beamer in TikZ, or the pages of a PDF.
    path : str or path
        Ends in .svg, .pdf or .png; in .tikz, for a picture to ``\input``; or in .tex, for a document
        that compiles alone.

    Examples
    --------
    >>> import os, tempfile
    >>> from toolkit import example
    >>> from toolkit.draw import draw_factor_graph
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(draw_factor_graph(example("k4")), f"{folder}/k4.tikz")
    ...     os.listdir(folder)
    ['k4.tikz']
    """
    write_atomically(path, render(ax, format_of(path)))


def _compact(svg: str) -> str:
    """Matplotlib's SVG at about half the size, with the same picture.

    Every pattern starts at a tag. Names stand only in comments, where < is escaped, so none can match.
    """

    def rounded(text: str) -> str:
        return re.sub(r"\d+\.\d{3,}", lambda number: f"{float(number[0]):.2f}", text)

    def path(found: re.Match[str]) -> str:
        return found[1] + re.sub(r"\s*([A-Za-z])\s*", r"\1", rounded(found[2])).strip()

    svg = re.sub(r'(<path (?:id="[^"]*" )?d=")([^"]*)', path, svg[svg.index("<svg") :])
    svg = re.sub(r'(<path id="|<use xlink:href="#)STIXGeneral-([A-Z])[a-z]*', r"\1\2", svg)
    svg = re.sub(
        r'(<use [^ ]*) transform="translate\(([\d.]+) 0\)"', lambda m: f'{m[1]} x="{rounded(m[2])}"', svg
    )
    svg = re.sub(r'<g id="(?:line2d|patch|text)_\d+">', "<g>", svg)
    return re.sub(r">\n +<", ">\n<", svg)


def image(ax: Axes, description: str) -> Html:
    """A figure as an HTML image that needs no other file."""
    source = "data:image/svg+xml;base64," + base64.b64encode(render(ax, "svg")).decode()
    width, height = (str(round(length * _PIXELS)) for length in ax.figure.figure.get_size_inches())
    fits = "max-width:100%;height:auto"
    return tag("img", src=source, alt=description, width=width, height=height, style=fits)
