"""The text of a figure: names, widths and line breaks.

A label is a string with mathematics between dollar signs, in the part of LaTeX that matplotlib also
reads. Text that is not ours goes in only through `verbatim`, and is never parsed.
"""

import math
import re
from collections.abc import Collection, Iterable, Iterator
from functools import cache, lru_cache

from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.textpath import text_to_path

from toolkit.draw.canvas.numerals import equals
from toolkit.draw.canvas.style import FONTS, NORMAL
from toolkit.problem import Program

# Control characters, which `verbatim` spells out, so no name can hold one.
_OPEN, _CLOSE = "\x02", "\x03"
_PART = re.compile(f"{_OPEN}([^{_CLOSE}]*){_CLOSE}|([^{_OPEN}]+)")
_WORD = re.compile(rf"(?:{_OPEN}[^{_CLOSE}]*{_CLOSE}|\$[^$]*\$|[^ ])+")
_SPACE = 0.25


def font(size: float, bold: bool = False) -> FontProperties:
    """The house font. It ships with matplotlib, so widths are the same everywhere."""
    weight = "bold" if bold else "normal"
    return FontProperties(
        family=list(FONTS), style="normal", weight=weight, size=size, math_fontfamily="stix"
    )


@cache
def _glyphs() -> frozenset[int]:
    return frozenset().union(
        *(get_font(findfont(FontProperties(family=[name]))).get_charmap() for name in FONTS)
    )


def verbatim(text: str, most: int = 36) -> str:
    """A label that shows `text` as it is. Beyond `most` characters its middle is left out."""
    shown = "".join(c if c.isprintable() and ord(c) in _glyphs() else ascii(c)[1:-1] for c in text)
    if len(shown) > most:
        shown = shown[: most // 2] + "…" + shown[-((most - 1) // 2) :]
    return _OPEN + shown + _CLOSE


def parts(label: str) -> Iterator[tuple[str, bool]]:
    """The stretches of a label, each with whether it is verbatim."""
    return ((name or ours, not ours) for name, ours in _PART.findall(label) if name or ours)


def plain(label: str) -> str:
    """A label without the marks around its verbatim stretches."""
    return "".join(part for part, _ in parts(label))


def phrase(text: str) -> str:
    """Words of the toolkit's own, such as a trace's description, with each "t = 5" set as mathematics."""
    return re.sub(r"\bt = (\d+)", lambda found: f"$t{equals(int(found[1]))}$", text)


def symbol(program: Program, vertex: int) -> str:
    """A vertex of the factor graph by its index."""
    return f"$x_{{{vertex}}}$" if vertex < program.n else f"$C_{{{vertex - program.n}}}$"


def name(program: Program, vertex: int, most: int = 36) -> str:
    """A vertex of the factor graph by its name."""
    names, index = (program.names, vertex) if vertex < program.n else (program.row_names, vertex - program.n)
    return verbatim(names[index], most) if names else symbol(program, vertex)


class Names:
    """Labels for `vertices`: their names if all fit in `room`, otherwise symbols and a `key` to them."""

    def __init__(self, program: Program, vertices: Iterable[int], room: float = 22) -> None:
        self._labels = {vertex: name(program, vertex) for vertex in sorted(set(vertices))}
        entries = []
        for is_row in (False, True):
            side = {u: label for u, label in self._labels.items() if (u >= program.n) == is_row}
            if any(_OPEN in label and width(label) > room for label in side.values()):
                self._labels.update({u: symbol(program, u) for u in side})
                entries += [f"{symbol(program, u)}:\N{NO-BREAK SPACE}{label}" for u, label in side.items()]
        self.key = "; ".join(entries) + "." if entries else ""

    def __getitem__(self, vertex: int) -> str:
        return self._labels[vertex]


def namings(program: Program, vertices: Collection[int], room: float) -> list[Names]:
    """The names that fit in `room`, and if they are long, the symbols that can stand for them."""
    names, symbols = Names(program, vertices, room), Names(program, vertices)
    return [names] if names.key == symbols.key else [names, symbols]


@lru_cache(maxsize=20_000)
def _at_100(text: str, prop: FontProperties, is_math: bool) -> tuple[float, float, float]:
    return text_to_path.get_text_width_height_descent(text, prop, is_math)


def measured(formula: str, prop: FontProperties) -> tuple[float, float, float]:
    """The width, height and depth of a text with mathematics. Parsing is slow, so all sizes share one."""
    large, scale = prop.copy(), prop.get_size_in_points() / 100
    large.set_size(100)
    across, height, depth = _at_100(formula, large, True)
    return scale * across, scale * height, scale * depth


@lru_cache(maxsize=20_000)
def _ems(text: str, is_verbatim: bool, bold: bool) -> float:
    return float(_at_100(text, font(100, bold), not is_verbatim and "$" in text)[0]) / 100


def placed(label: str, size: float, bold: bool = False) -> tuple[list[tuple[float, str, bool]], float]:
    """Where each stretch of a label starts, and the width of the whole."""
    found, x = [], 0.0
    for text, is_verbatim in parts(label):
        # Spaces at the ends have no ink, so matplotlib does not measure them reliably.
        x += _SPACE * size * (len(text) - len(text.lstrip()))
        if core := text.strip():
            found.append((x, core, is_verbatim))
            x += size * (_ems(core, is_verbatim, bold) + _SPACE * (len(text) - len(text.rstrip())))
    return found, x


def width(label: str, size: float = NORMAL, bold: bool = False) -> float:
    """The width of a label."""
    return placed(label, size, bold)[1]


def wrapped(label: str, room: float, size: float, bold: bool = False) -> list[str]:
    """A label in lines of at most `room`. Names and formulas are not broken."""
    lines: list[str] = []
    used = math.inf
    for word in _WORD.findall(label):
        needed = width(word, size, bold)
        used += _SPACE * size + needed
        # The sum of the words is quick but not exact, so a line that is nearly full is measured whole.
        if used <= room and (used < 0.9 * room or width(f"{lines[-1]} {word}", size, bold) <= room):
            lines[-1] += " " + word
        else:
            lines.append(word)
            used = needed
    return lines
