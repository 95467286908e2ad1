"""The formulas in a sentence, as MathML, which a browser sets with no script and no network.

Claims are written once, in ASCII. A formula is a run of the paper's symbols, numbers and operators.
"""

import re
from itertools import islice

from toolkit import Program
from toolkit.support.hypertext import Html, markup, tag

_GREEK = {"theta": "θ", "beta": "β", "delta": "δ", "mu": "μ"}
_OPERATORS = {">=": "≥", "<=": "≤", "-": "−", "*": "·", "...": "…"}

_LETTER = r"(?:theta|beta|delta|mu|[bckstwxyzCLMPWX]|A(?= [xX]\b)|(?<=of )A)"
_SYMBOL = rf"(?:x~|x\*|[xC]\d+|{_LETTER}(?:_(?:max|min|[a-zA-Z]))?|avg(?=\()|(?:max|min)(?= delta| \|))"
_ATOM = rf"(?<![A-Za-z_'’.])(?<![A-Za-z]-){_SYMBOL}(?![A-Za-z0-9_]|-[a-z])"
_NUMBER = r"(?<![\w^])\d+(?:,\d{3})*(?:/\d+)?(?:\^\w+)?"
_OPERAND = rf"[-({{|]*(?:{_ATOM}|{_NUMBER}(?:t\b)?)(?:\((?:[\w~]|\s[-+]\s)+\)(?<![a-z]{{3}}\)))?"
_LIST = r"[({](?:-?[\d/]+|-?inf|\.\.\.)(?:, (?:-?[\d/]+|-?inf|\.\.\.))*[)}]"
_TERM = rf"(?:{_LIST}|{_OPERAND}\|?)"
_FORMULA = re.compile(rf"{_TERM}(?:(?: (?:[<>]=?|[-+*/=]) | (?=\|?{_ATOM})){_TERM})*")
_TOKEN = re.compile(rf"{_SYMBOL}|inf|\d+(?:,\d{{3}})*(?:/\d+)?(?:\^\w+)?|[<>]=|\.\.\.|.")
_RELATION = re.compile(r"(?<=[<>=] )")
_MAX_NAMES = 5000


def typeset(text: str, program: Program | None = None) -> Html:
    """`text` with its formulas set. The names in `program` stay text, even those that look like symbols."""
    names = (
        [*islice(program.names or (), _MAX_NAMES), *islice(program.row_names or (), _MAX_NAMES)]
        if program
        else []
    )
    protected = [
        found.span()
        for name in names
        if name in text and not name.isdecimal() and _FORMULA.search(name)
        for found in re.finditer(rf"(?<!\w){re.escape(name)}(?!\w)", text)
    ]
    pieces, done = list[str](), 0
    for found in _FORMULA.finditer(text):
        is_name = any(start < found.end() and found.start() < end for start, end in protected)
        if not is_name and not re.fullmatch(r"[-(\d,]+", found[0]):
            # A browser does not break a line inside one <math>, so each relation starts another.
            pieces += [text[done : found.start()], *map(_math, _RELATION.split(found[0]))]
            done = found.end()
    return markup(pieces, text[done:])


def _math(formula: str) -> Html:
    tokens = _TOKEN.findall(formula)
    return tag(
        "math", (_element(token, before) for before, token in zip(["", *tokens], tokens, strict=False))
    )


def _element(token: str, before: str) -> Html | str:
    if token == " ":
        return token
    if token == "x~":
        return tag("mi", "x\u0303", class_="letter")
    if token == "x*":
        return tag("msup", _letter("x"), tag("mo", "∗"))
    if token in ("max", "min", "avg", "inf"):
        word = tag("mi", "∞" if token == "inf" else token)
        return markup(word, tag("mspace", width="0.17em")) if token in ("max", "min") else word
    if token[0].isdigit():
        base, _, exponent = token.partition("^")
        return tag("msup", tag("mn", base), tag("mi", exponent)) if exponent else tag("mn", token)
    if not token[0].isalpha():
        tight = {"lspace": "0", "rspace": "0"} if token in "|(){}" or (token == "-" and before != " ") else {}
        return tag("mo", _OPERATORS.get(token, token), stretchy="false", **tight)
    letter, index = re.findall(r"([A-Za-z]+)_?(\w*)", token)[0]
    if not index:
        return _letter(letter)
    return tag("msub", _letter(letter), tag("mn" if index.isdigit() else "mi", index))


def _letter(name: str) -> Html:
    return tag("mi", _GREEK.get(name, name), class_="letter")
