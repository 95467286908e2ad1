"""A sketch as a TikZ picture, in the fonts of the document that includes it."""

import unicodedata

from toolkit.draw.canvas import lettering
from toolkit.draw.canvas.sketch import Box, Line, Shape, Sketch, Text
from toolkit.draw.canvas.style import Pen

# The document's font may be wider than the one that was measured, so long lines are condensed to fit.
_OPENING = r"""\begin{tikzpicture}[x=1pt, y=-1pt, line join=round,
  every node/.style={inner sep=0pt, outer sep=0pt, font=\fontsize{10}{12}\selectfont}]
\def\within#1#2{\resizebox{\ifdim\width>#1pt #1pt\else\width\fi}{\height}{#2}}"""
_ANCHORS = {"left": "base west", "center": "base", "right": "base east"}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
# LaTeX has no command for a letter that looks like a Latin one. Unicode spells lambda without its b.
_GREEK = {
    c: (str.title if c.isupper() else str.lower)(unicodedata.name(c).split()[-1].replace("LAMDA", "LAMBDA"))
    for c in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
}
_SPECIAL = {
    **{c: "\\" + c for c in "#$%&"},
    # The text font has no such glyphs in LaTeX's default encoding; the typewriter font has.
    **{c: rf"\texttt{{\char{ord(c)}}}" for c in '\\{}_^~"<>|`'},
    # Braces keep these from forming ligatures.
    **{c: f"{{{c}}}" for c in "-'!?"},
    **{"ß": r"{\ss}", "æ": r"{\ae}", "Æ": r"{\AE}", "œ": r"{\oe}", "Œ": r"{\OE}", "ø": r"{\o}", "Ø": r"{\O}"},
    **{"ł": r"{\l}", "Ł": r"{\L}", "ı": r"{\i}", "–": "{--}", "—": "{---}", "’": "{'}"},
    "…": r"\dots{}",
    " ": "\\ ",
}


def picture(sketch: Sketch) -> str:
    """A tikzpicture, for ``\\input``. It needs only the package tikz."""
    colours: dict[str, str] = {}
    left, top, right, bottom = sketch.extent
    corners = _point(complex(left - 1, top - 1)), _point(complex(right + 1, bottom + 1))
    body = [rf"\useasboundingbox {' rectangle '.join(corners)};"]
    body += filter(None, (_command(shape, colours) for shape in sketch.ordered()))
    defined = [rf"\definecolor{{{name}}}{{HTML}}{{{code[1:].upper()}}}" for code, name in colours.items()]
    return "\n".join([_OPENING, *defined, *body, r"\end{tikzpicture}", ""])


def document(sketch: Sketch) -> str:
    """A LaTeX document that holds only the picture."""
    opening = "\\documentclass[tikz, border=2pt]{standalone}\n\\begin{document}\n"
    return opening + picture(sketch) + "\\end{document}\n"


def _length(value: float) -> str:
    return f"{round(value, 2) + 0:g}"


def _point(at: complex) -> str:
    return f"({_length(at.real)},{_length(at.imag)})"


def _command(shape: Shape, colours: dict[str, str]) -> str | None:
    def colour(code: str) -> str:
        return colours.setdefault(code, f"minsum{len(colours)}")

    def stroke(pen: Pen) -> str:
        ends = "dash pattern=on {}pt off {}pt".format(*pen.dash) if pen.dash else "line cap=round"
        return f"draw={colour(pen.colour)}, line width={_length(pen.width)}pt, {ends}"

    if isinstance(shape, Text):
        options = (
            f"anchor={_ANCHORS[shape.align]}, scale={_length(shape.size / 10)}, text={colour(shape.colour)}"
        )
        at = _point(complex(shape.at.real, shape.baseline))
        return rf"\node[{options}] at {at} {{{_words(shape)}}};"
    if isinstance(shape, Line):
        return rf"\path[{stroke(shape.pen)}] {' -- '.join(map(_point, shape.points))};"
    paints = [
        *([f"fill={colour(shape.fill)}"] if shape.fill else []),
        *([stroke(shape.pen)] if shape.pen else []),
    ]
    return rf"\path[{', '.join(paints)}] {_outline(shape)};" if paints else None


def _outline(box: Box) -> str:
    (left, top, right, bottom), (west, east) = box.extent, box.radii
    if box.width == box.height == 2 * west == 2 * east:
        return f"{_point(box.at)} circle[radius={_length(west)}pt]"
    west_corners, east_corners = (f"[rounded corners={_length(radius)}pt]" for radius in box.radii)
    a, b, c, d = (
        _point(complex(x, y)) for x, y in ((left, top), (right, top), (right, bottom), (left, bottom))
    )
    if west == east:
        return f"{west_corners if west else ''}{a} rectangle {c}"
    return f"{a} {east_corners} -- {b} -- {c} {west_corners} -- {d} -- cycle"


def _words(text: Text) -> str:
    words = "".join(
        "".join(map(_escaped, part)) if is_verbatim else part.replace("\N{NO-BREAK SPACE}", "~")
        for part, is_verbatim in lettering.parts(text.label)
    )
    words = rf"\textbf{{\boldmath {words}}}" if text.bold else words
    room = lettering.width(text.label, 10, text.bold)
    return rf"\within{{{_length(room + 1)}}}{{{words}}}" if room > 15 else words


def _escaped(character: str) -> str:
    """A character of a name for pdflatex. One that its fonts lack is spelled as its code point."""
    if character in _SPECIAL or character.isascii():
        return _SPECIAL.get(character, character)
    if character in _GREEK:
        return rf"$\{_GREEK[character]}$"
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
    return "".join(map(_escaped, ascii(character)[1:-1]))
