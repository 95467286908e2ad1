"""Figures as files, with the same bytes on every run."""

import base64
import io
import os
import re
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes

from toolkit.draw.canvas import tikz
from toolkit.draw.canvas.painting import sketch_on
from toolkit.draw.canvas.style import house_style
from toolkit.support.errors import InputError
from toolkit.support.files import write_atomically
from toolkit.support.hypertext import Html, tag

FORMATS = ("svg", "pdf", "png", "tex", "tikz")

_DPI = 300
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


def render(ax: Axes, format: str) -> bytes:
    """The content of a figure's file."""
    if format in ("tex", "tikz"):
        sketch = sketch_on(ax)
        if sketch is None:
            raise InputError("only graphs and trees are written as TikZ; save this chart as .pdf")
        return (tikz.document if format == "tex" else tikz.picture)(sketch).encode()
    stream, figure = io.BytesIO(), ax.figure.figure
    with house_style():
        figure.savefig(stream, format=format, dpi=_DPI, metadata=_NO_DATES[format])
    return _compact(stream.getvalue().decode()).encode() if format == "svg" else stream.getvalue()


def save(ax: Axes, path: str | os.PathLike[str]) -> None:
    """Write the figure that holds `ax`, whole or not at all.

    The suffix is .svg, .pdf or .png. For a graph or a tree it may also be .tikz, for a picture to
    ``\\input``, or .tex, for a document that compiles alone.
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
