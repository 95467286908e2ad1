"""Labels and captions as LaTeX, for pdflatex with no package."""

import re
import unicodedata
from typing import NamedTuple
from weakref import WeakKeyDictionary

from matplotlib.axes import Axes

from toolkit.draw.canvas import lettering
from toolkit.support.errors import InputError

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
    "≈": r"$\approx$",
    "…": r"\dots{}",
    "\N{MINUS SIGN}": "$-$",
    "\N{NO-BREAK SPACE}": "~",
    " ": "\\ ",
}


class Words(NamedTuple):
    """A figure's prose as one `label`, and whether it was `left_out` of the figure."""

    label: str
    left_out: bool


WORDS: WeakKeyDictionary[Axes, Words] = WeakKeyDictionary()


def caption(ax: Axes) -> str:
    r"""The prose of a figure as a LaTeX caption, whether or not it was drawn.

    Parameters
    ----------
    ax : matplotlib axes
        As a drawing function returned them.

    Returns
    -------
    str
        One line, ``\caption{...}``.

    Examples
    --------
    >>> from toolkit import example
    >>> from toolkit.draw import Page, draw_factor_graph
    >>> print(caption(draw_factor_graph(example("k4"), page=Page(captions=False)))[:47])
    \caption{The factor graph. Maximise $w \cdot x$
    """
    if ax not in WORDS:
        raise InputError("these axes hold no figure of the toolkit, so they have no caption")
    parts = lettering.parts(WORDS[ax].label)
    return rf"\caption{{{''.join(literal(part) if is_name else mixed(part) for part, is_name in parts)}}}"


def literal(text: str) -> str:
    """Text in which nothing is markup."""
    return "".join(map(_escaped, text))


def mixed(text: str) -> str:
    """Text with mathematics between dollar signs, as matplotlib reads it."""
    written = []
    for i, part in enumerate(re.split(r"(?<!\\)\$", text)):
        if i % 2:
            formula = re.sub(r"(?<!\\)%", r"\\%", part.replace(r"\mathdefault", ""))
            written += ["$", *(c if c.isascii() else rf"\mbox{{{_escaped(c)}}}" for c in formula), "$"]
        else:
            written += (c if c in " -'" else _escaped(c) for c in part.replace(r"\$", "$"))
    return "".join(written)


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
