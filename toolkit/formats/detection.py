"""Telling a format from a file's content and, where that says nothing, from its name."""

import re
from itertools import islice

from toolkit.formats.graphs.graph6 import is_graph6
from toolkit.formats.matrices.dense import is_matrix
from toolkit.formats.options import Options
from toolkit.formats.readers import Content, format_of_name, suffix_of
from toolkit.formats.unmarked import read_unmarked
from toolkit.support.errors import InputError

_HEAD = 1 << 16
_CONTENT = re.compile(rb"(?m)^[ \t]*(?![#%*\\]|[cC]\s)\S")
_SENSE = rb"(?:max|min)(?:imi[sz]e|imum)?"
#: Matched where the file begins.
_OPENINGS = {
    "node-link": rb'\s*\{(?!\s*"(?:version|kind)")(?s:.{0,100000}?)"(?:nodes|links|edges)"\s*:',
    "json": rb"\s*(?:\{|\[\s*[\[{\]\"\d])",
    "gexf": rb"\s*(?:<[?!][^>]*>\s*)*+<gexf",
    "graphml": rb"\s*<(?:[?!]|(?:\w+:)?graphml)",
    "mtx": rb"\s*%+\s*MatrixMarket",
    "lp": rb"\s*(?:\\|%s(?::|[ \t]*\n|[ \t]+[^\s:,;]+[ \t]*:))" % _SENSE,
    "pajek": rb"\s*+(?:(?:%|\*network).*\s*)*+\*vertices\s+\d",
    "adjlist": rb"\s*#.*\s+# GMT ",
    "edgelist": rb"\s*%\s*(?:bip|a?sym)\b",
}
#: Matched at the start of any of the first lines that are not comments.
_MARKS = {
    "mps": rb"ROWS\s+(?:\*.*\s+)*+[NLGE][ \t]",
    "lp": rb"%s(?::.*;)?[ \t]*$|(?:subject[ \t]+to:?|such that|s\.t\.|st)(?:[ \t]*$|[ \t].*[<>])" % _SENSE,
    "dimacs": rb"p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d|e[ \t]+\d+[ \t]+\d+\s+e[ \t]+\d+[ \t]+\d",
    "gml": rb"(?:Creator.*)?graph\s*\[",
}
#: Formats that are not read: their suffixes, and a mark at the start of one of the first lines.
_FOREIGN = {
    "DOT": (".dot .gv", rb"(?:strict\s+)?(?:di)?graph(?:\s+\S+)?\s*\{(?!['}])"),
    "OPB": (".opb .wbo", rb"\* #variable=|(?:[+-]?\d+ +~?x\d+ +)+>?= *[+-]?\d+ *;"),
    "WCNF": (".wcnf", rb"p +wcnf |h(?: +-?[1-9]\d*)+ +0 *\n(?:h|\d+)(?: +-?[1-9]\d*)+ +0 *$"),
    "UAI": (".uai", rb"\A\s*(?:MARKOV|BAYES)\s+\d+\s*\n"),
    "LGL": (".lgl", rb"\A# (?:\d+\n(?:\d+(?: \S+)?\n)+# \d+|\S+\n(?:[^\d\s#]\S*(?: [\d.e+-]+)?\n)+# \S+)\n"),
    "TSPLIB": (".tsp .atsp", rb"EDGE_WEIGHT_TYPE *:"),
    "LEDA": (".gw .leda", rb"LEDA\.GRAPH"),
    "TGF": (".tgf", None),
    "UCINET DL": (".dl", None),
    "AMPL": (".nl .mod", None),
    "hMETIS": (".hmetis", None),
}
#: A broken file of these formats can be bare numbers that fit another, so their names are believed.
_NUMERIC = ("metis", "edgelist", "mtx", "pace", "adjlist")


def detected(data: bytes, name: str, options: Options) -> tuple[str | None, Content | None]:
    """The format, or None for what may be an edge list; and the content, if telling took a reading."""
    marked, named = _format_of_content(data), format_of_name(name)
    for foreign, (suffixes, mark) in _FOREIGN.items():
        in_name = not marked and suffix_of(name) in suffixes.split()
        if in_name or (mark and re.search(rb"(?im)^[ \t]*(?:%s)" % mark, data[:_HEAD])):
            raise InputError(f"the {foreign} format is not supported; if the file is another, give --format")
    if marked:
        return marked, None
    may_be_numbers = options.header is None and named not in _NUMERIC
    if may_be_numbers and (found := read_unmarked(data, options, misnamed=named is not None)):
        return found
    if named in (None, "edgelist") and is_matrix(data, options):
        return "matrix", None
    return named, None


def _format_of_content(data: bytes) -> str | None:
    """The format whose marks `data` bears. Files of bare numbers and most tables bear none."""
    # A line of graph6 may begin with any bracket, so it is looked for first.
    if all(is_graph6(word[0]) for word in islice(re.finditer(rb"\S[^\n]*", data), 2)):
        return "graph6"
    for format, opening in _OPENINGS.items():
        if re.match(opening, data, re.IGNORECASE):
            return format
    start = found.start() if (found := _CONTENT.search(data)) else 0
    head = data[start : start + _HEAD]
    return next((key for key, mark in _MARKS.items() if re.search(rb"(?im)^[ \t]*(?:%s)" % mark, head)), None)
