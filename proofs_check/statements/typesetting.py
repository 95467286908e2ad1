"""The formulas in a sentence, as MathML, which a browser sets with no script and no network.

Claims are written once, in ASCII. A word is set only if all of it reads as mathematics. Any other word,
and any word with one of the instance's names in it, is left exactly as it is.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from toolkit import Program
from toolkit.support.hypertext import Html, markup, tag

#: Formulas take the font of their sentence, so that the reader needs no font for mathematics.
STYLE = """
.formula { white-space: nowrap; }
.formula math { font-family: inherit; font-size: inherit; font-weight: inherit; }
.formula .letter { font-style: italic; text-transform: none; }
"""

_GREEK = {"beta": "β", "delta": "δ", "theta": "θ", "mu": "μ"}
_SIGNS = {">=": "≥", "<=": "≤", "!=": "≠", "-": "−", "*": "·", "...": "…"}
_OPERATORS = frozenset({">=", "<=", "!=", "=", "<", ">", "+", "-", "*", "/"})
_TOKEN = re.compile(
    r"""
      (?P<symbol>(?:x~|x\*(?![A-Za-z0-9(*])|(?:beta|delta|theta|mu|[A-Za-z])(?![A-Za-z0-9]))
                 (?:_(?:max|min|[A-Za-z]|[0-9]+))?(?!\w)
                 |[xC](?:0|[1-9][0-9]*)(?!\w))
    | (?P<function>(?:max|min|avg|floor|ceil)(?!\w))
    | (?P<number>(?:[0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?(?=[ktnM]|\W|$)|inf(?!\w)|\.\.\.))
    | (?P<exponent>(?:\^|\*\*)(?:[0-9]+|[a-z]|\((?:[^()]|\([^()]*\))+\))(?![\w^]|\*\*|[.,][0-9]))
    | (?P<relation>[<>!]=|[<>=*/])
    | (?P<unary>[-+])
    | (?P<bracket>[(){}\[\]|,])
    """,
    re.VERBOSE,
)
#: In the initials of a word's tokens: an arrow, a flag, emphasis, or an exponent of nothing.
_NO_FORMULA = re.compile(r"^[re].|^e|.[ru]$|[ru][re]|uu|ee")
#: A hyphen, or a letter that is a label or a word, as in "1-2", "3(a)" and "I".
_PROSE = re.compile(r"[\w)\]}]-(?![^(]*\))|\([aI]\)|[(\[{,](?:\^|\*)")
#: A browser breaks no line inside one <math>, so a longer formula is set in pieces.
_MAX_PIECE, _MAX_WORD = 24, 32


class _Word(NamedTuple):
    """Its `text`, the punctuation that follows, and its tokens by kind if it is mathematics."""

    text: str
    stop: str
    tokens: tuple[tuple[str, str], ...]

    @property
    def is_operator(self) -> bool:
        return bool(self.tokens) and self.text in _OPERATORS


def typeset(text: str, program: Program | None = None) -> Html:
    """`text` with its formulas set. The names in `program` stay text, even those that look like symbols."""
    parts = list[Html]()
    for piece in _pieces(list(_words(text, program))):
        source, stop = " ".join(word.text + word.stop for word in piece), piece[-1].stop
        if len(piece) > 1 or any(_needs_setting(*token) for word in piece for token in word.tokens):
            parts.append(tag("span", tag("math", _elements(piece)), stop, class_="formula"))
        else:
            parts.append(markup(source))
    return Html(" ".join(parts))


def _needs_setting(kind: str, token: str) -> bool:
    return kind in ("symbol", "exponent") or token == "inf" or (token in _OPERATORS and token != "/")


# Which words are mathematics.


@lru_cache(maxsize=4)
def _by_length(names: tuple[str, ...]) -> dict[int, set[str]]:
    """The names that setting could change. A lone letter would only slant."""
    found = dict[int, set[str]]()
    for name in names:
        if name.strip() and not re.fullmatch(r"[A-Za-z]|[0-9]+", name):
            found.setdefault(len(name), set()).add(name)
    return found


def _named(text: str, program: Program | None) -> set[int]:
    """The places in `text` that are within a name."""
    places = set[int]()
    for names in (program.names, program.row_names) if program else ():
        for length, some in _by_length(names or ()).items():
            for start in (found.start() for found in re.finditer(r"(?<!\w)", text)):
                end = start + length
                if text[start:end] in some and not re.match(r"\w", text[end : end + 1]):
                    places.update(range(start, end))
    return places


def _words(text: str, program: Program | None) -> Iterator[_Word]:
    named, written, start = _named(text, program), text.split(" "), 0
    for before, word, after in zip(["", *written], written, [*written[1:], ""], strict=False):
        core = word if word == "..." else re.sub(r"(?<=.)(?:(?<!\.)\.|[,;:?])$", "", word)
        is_name = not named.isdisjoint(range(start, start + len(word)))
        is_prose = is_name or len(core) > _MAX_WORD or _is_prose(before, word, after)
        yield _Word(core, word[len(core) :], () if is_prose else _tokens(core))
        start += len(word) + 1


def _is_prose(before: str, word: str, after: str) -> bool:
    """Whether a word that could be a symbol is not one here."""
    bare = word.strip("(),.;:?")
    if bare in ("a", "I") or word.startswith("(i)"):
        return after not in _OPERATORS
    if bare == "A":
        article = word.endswith("A") and after not in _OPERATORS and after.rstrip(",.") not in ("x", "X")
        return before == "Appendix" or (article and not before[-1:].islower())
    if bare == "inf":
        return word.endswith("inf") and after[:1].isalpha()
    if bare in ("-", "*"):
        # Beside no operand, these are a dash and a bullet.
        return not before or not after or not (_tokens(before) or _tokens(after.rstrip(",.;:")))
    return bool(re.fullmatch(r"-[a-zA-Z]", bare)) and before not in _OPERATORS


def _tokens(word: str) -> tuple[tuple[str, str], ...]:
    """The tokens of a word, by kind; none unless all of it is mathematics."""
    tokens = tuple((found.lastgroup or "", found[0]) for found in _TOKEN.finditer(word))
    initials = "".join(kind[0] for kind, _ in tokens)
    if "".join(token for _, token in tokens) != word or _NO_FORMULA.search(initials) or _PROSE.search(word):
        return ()
    powers = (_exponent(token) for kind, token in tokens if kind == "exponent")
    return tokens if all(map(_tokens, powers)) else ()


def _exponent(token: str) -> str:
    power = token.lstrip("^*")
    return power[1:-1] if power.startswith("(") else power


def _pieces(words: list[_Word]) -> Iterator[list[_Word]]:
    """The words in groups that stay on one line."""
    piece = words[:1]
    for word in words[1:]:
        length = sum(len(other.text) + 1 for other in (*piece, word))
        # An operator ends a line, and never starts one.
        if _continues(piece, word) and (length <= _MAX_PIECE or word.is_operator):
            piece.append(word)
        else:
            yield piece
            piece = [word]
    yield piece


def _continues(piece: list[_Word], word: _Word) -> bool:
    last = piece[-1]
    if not last.tokens or not word.tokens:
        return False
    if last.stop:
        written = "".join(other.text for other in piece)
        return last.stop == "," and sum(map(written.count, "({[")) > sum(map(written.count, ")}]"))
    product = last.tokens[-1][0] in ("symbol", "function") and (
        word.tokens[0][0] in ("symbol", "function") or word.text.startswith("|")
    )
    return last.is_operator != word.is_operator or product


# How they are set.


def _elements(piece: list[_Word]) -> Iterator[Html]:
    for k, word in enumerate(piece):
        first, last = k == 0, k == len(piece) - 1
        if word.is_operator:
            sign = _SIGNS.get(word.text, word.text)
            yield tag("mo", sign, form="infix", lspace="0" if first else None, rspace="0" if last else None)
            continue
        if not first and not piece[k - 1].is_operator:
            yield tag("mspace", width="0.25em" if piece[k - 1].stop else "0.17em")
        yield from _row(word.tokens + ((("bracket", word.stop),) if word.stop and not last else ()))


def _row(tokens: tuple[tuple[str, str], ...]) -> list[Html]:
    row = list[Html]()
    for kind, token in tokens:
        if kind == "exponent":
            row[-1] = tag("msup", row[-1], tag("mrow", _row(_tokens(_exponent(token)))))
        elif kind == "symbol":
            row.append(_symbol(token))
        elif kind == "function":
            row.append(tag("mi", token))
        elif kind == "number":
            row.append(tag("mn", "∞" if token == "inf" else _SIGNS.get(token, token)))
        else:
            row.append(tag("mo", _SIGNS.get(token, token), stretchy="false", lspace="0", rspace="0"))
    return row


def _symbol(token: str) -> Html:
    name, _, index = re.sub(r"^([xC])(?=[0-9])", r"\1_", token).partition("_")
    letter = _letter({"x~": "x\u0303", "x*": "x"}.get(name) or _GREEK.get(name, name))
    below = tag("mn", index) if index.isdigit() else _letter(index) if len(index) == 1 else tag("mi", index)
    # Without a font for mathematics, a browser lowers an index only as far as its height demands.
    below = tag("mpadded", below, height="0.95em")
    if name == "x*":
        return tag("msubsup", letter, below, tag("mo", "∗")) if index else tag("msup", letter, tag("mo", "∗"))
    return tag("msub", letter, below) if index else letter


def _letter(letter: str) -> Html:
    return tag("mi", letter, class_="letter")
