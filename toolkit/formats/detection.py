"""Telling a format from a file's content and, where that says nothing, from its name."""

import re
from itertools import islice
from pathlib import PurePath

from toolkit.formats.graphs.graph6 import is_graph6
from toolkit.support.errors import InputError

PACKED_SUFFIXES = (".gz", ".bz2", ".xz")

_SUFFIXES = {
    "json": ".json",
    "mps": ".mps .fmps",
    "lp": ".lp",
    "dimacs": ".col .clq .wclq .mis .mwvc .gph .dimacs",
    "pace": ".gr .hgr",
    "metis": ".graph .metis",
    "graph6": ".g6 .s6 .graph6 .sparse6",
    "mtx": ".mtx .mm",
    "edgelist": ".edgelist .edges .el .csv .tsv .ncol",
    "gml": ".gml",
    "graphml": ".graphml",
}
_HEAD = 1 << 16
_CONTENT = re.compile(rb"(?m)^[ \t]*(?![#%*\\]|[cC]\s)\S")
_SENSE = rb"(?:max|min)(?:imi[sz]e|imum)?"
#: Matched where the file begins.
_OPENINGS = {
    "json": rb"\s*(?:\{|\[\s*[\[{\]\"\d])",
    "graphml": rb"\s*<(?:[?!]|(?:\w+:)?graphml)",
    "mtx": rb"\s*%+\s*MatrixMarket",
    "lp": rb"\s*(?:\\|%s(?::|[ \t]*\n|[ \t]+[^\s:,;]+[ \t]*:))" % _SENSE,
}
#: Matched at the start of any of the first lines that are not comments.
_MARKS = {
    "mps": rb"ROWS\s+(?:\*.*\s+)*+[NLGE][ \t]",
    "lp": rb"%s(?::.*;)?[ \t]*$|(?:subject[ \t]+to:?|such that|s\.t\.|st)(?:[ \t]*$|[ \t].*[<>])" % _SENSE,
    "dimacs": rb"p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d|e[ \t]+\d+[ \t]+\d+\s+e[ \t]+\d+[ \t]+\d",
    "gml": rb"(?:Creator.*)?graph\s*\[",
}
_FOREIGN = {
    rb"\*vertices\s+\d": "Pajek",
    rb"(?:strict\s+)?(?:di)?graph(?:\s+\S+)?\s*\{": "DOT",
}


def format_of_name(name: str) -> str | None:
    """The format that a file's suffix stands for, looking past that of a packer."""
    path = PurePath(name.lower())
    suffix = PurePath(path.stem).suffix if path.suffix in PACKED_SUFFIXES else path.suffix
    return next((format for format, suffixes in _SUFFIXES.items() if suffix in suffixes.split()), None)


def format_of_content(data: bytes) -> str | None:
    """The format whose marks `data` bears. Files of bare numbers and edge lists bear none."""
    # A line of graph6 may begin with any bracket, so it is looked for first.
    if all(is_graph6(word[0]) for word in islice(re.finditer(rb"\S[^\n]*", data), 2)):
        return "graph6"
    for format, opening in _OPENINGS.items():
        if re.match(opening, data, re.IGNORECASE):
            return format
    start = found.start() if (found := _CONTENT.search(data)) else 0
    head = data[start : start + _HEAD]
    for format, mark in _MARKS.items():
        if re.search(rb"(?im)^[ \t]*(?:%s)" % mark, head):
            return format
    for mark, foreign in _FOREIGN.items():
        if re.search(rb"(?im)^[ \t]*" + mark, data[:_HEAD]):
            raise InputError(
                f"the {foreign} format is not supported; save the graph as GraphML or an edge list"
            )
    return None
