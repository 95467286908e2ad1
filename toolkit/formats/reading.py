"""Reading an instance from a file in any format."""

import gc
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, NamedTuple

from toolkit.formats import unmarked
from toolkit.formats.detection import format_of_content, format_of_name
from toolkit.formats.graphs import listed as graphs
from toolkit.formats.graphs.dimacs import read_dimacs
from toolkit.formats.graphs.edge_list import read_edge_list
from toolkit.formats.graphs.graph6 import read_graph6
from toolkit.formats.graphs.markup import read_gml, read_graphml
from toolkit.formats.graphs.metis import COMMENTS
from toolkit.formats.matrices.matrix_market import read_matrix_market
from toolkit.formats.messages import note, reporting
from toolkit.formats.models import linear
from toolkit.formats.models.cplex_lp import read_lp
from toolkit.formats.models.mps import read_mps
from toolkit.formats.models.placeholders import remove_placeholders
from toolkit.formats.native import read_json
from toolkit.formats.options import Options
from toolkit.formats.text.source import Source, content
from toolkit.formats.text.words import Words
from toolkit.problem import Program
from toolkit.support.errors import InputError

Content = Program | graphs.Graph | linear.Model


class _Format(NamedTuple):
    read: Callable[[bytes, Options], Content]
    options: tuple[str, ...] = ()


def _numbers(format: str) -> Callable[[bytes, Options], Content]:
    return lambda data, _: unmarked.READERS[format](Words(data, COMMENTS))


_GRAPH = ("problem", "weight", "b", "X")
_FORMATS = {
    "json": _Format(lambda data, _: read_json(data)),
    "mps": _Format(lambda data, _: read_mps(data), ("sense",)),
    "lp": _Format(lambda data, _: read_lp(data), ("sense",)),
    "orlib": _Format(_numbers("orlib")),
    "rail": _Format(_numbers("rail")),
    "steiner": _Format(_numbers("steiner")),
    "dimacs": _Format(read_dimacs, _GRAPH),
    "pace": _Format(read_dimacs, _GRAPH),
    "metis": _Format(_numbers("metis"), _GRAPH),
    "graph6": _Format(lambda data, options: read_graph6(data, options.index), (*_GRAPH, "index")),
    "mtx": _Format(read_matrix_market, _GRAPH),
    "edgelist": _Format(read_edge_list, (*_GRAPH, "header")),
    "gml": _Format(lambda data, _: read_gml(data), _GRAPH),
    "graphml": _Format(lambda data, _: read_graphml(data), _GRAPH),
}
#: A broken file of these formats can be bare numbers that fit another, so their names are believed.
_NUMERIC = ("metis", "edgelist", "mtx", "pace")
_ALIASES = {"csv": "edgelist", "sparse6": "graph6", "matrixmarket": "mtx", "gr": "pace", "hgr": "pace"}

#: The formats that `read` takes.
FORMATS = tuple(_FORMATS)


def read(
    source: Source,
    *,
    format: str | None = None,
    problem: str | None = None,
    sense: str | None = None,
    weight: str | bool = True,
    b: Any = None,
    X: Any = None,
    header: bool | None = None,
    index: int | None = None,
    encoding: str | None = None,
) -> Program:
    """Read a program from a file, exactly.

    Parameters
    ----------
    source : path or open file
        Plain, or packed with gzip, bzip2 or xz.
    format : one of `FORMATS`, optional
        By default it is told from the content, then from the name.
    problem : str, optional
        For a graph, one of `toolkit.families.PROBLEMS`. For a MatrixMarket file that holds the
        matrix A, "packing" or "covering".
    sense : "max" or "min", optional
        The objective sense of an MPS or LP file, in place of what the file says.
    weight : str or bool
        The attribute or column that holds a graph's weights. True finds it; False weighs all 1.
    b, X : numbers, optional
        The right-hand sides and upper bounds for a graph or a matrix; 1 by default.
    header : bool, optional
        Whether an edge list opens with a header. By default the content decides.
    index : int, optional
        Which graph of a graph6 file, from 0.
    encoding : str, optional
        The code page of a file that is neither Unicode nor Windows-1252.

    Returns
    -------
    Program

    Raises
    ------
    InputError
        If the file is malformed, ambiguous, past a limit, or no packing or covering program.

    Warns
    -----
    FormatWarning
        For whatever was merged, dropped or assumed.

    Examples
    --------
    >>> from io import StringIO
    >>> read(StringIO("1 2 0.1\\n2 3 0.3\\n"), problem="matching").w
    (Fraction(1, 10), Fraction(3, 10))
    """
    path = os.fspath(source) if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    name = path if isinstance(path, str) else None
    options = Options(problem, sense, weight, b, X, header, index)
    with reporting(name), _without_collection():
        format = _known(format) if format else None
        parsed = _parsed(content(source, encoding), format, name or "", options)
        if isinstance(parsed, linear.Model):
            remove_placeholders(parsed)
            parsed = linear.program_of(parsed, sense)
        elif isinstance(parsed, graphs.Graph):
            parsed = graphs.program_of(parsed, options)
        _note_printed_doubles(parsed)
        return parsed


def _note_printed_doubles(program: Program) -> None:
    """HiGHS prints 0.1 as 0.10000000000000001, and numpy with two digits more, which breaks ties."""
    for weight in program.w[:1000]:
        if weight.denominator > 10**9 and abs(weight) < 10**9:
            double = float(weight)
            printed = [text for text in (f"{double:.17g}", f"{double:.19g}") if Fraction(text) == weight]
            if printed and Fraction(f"{double:.12g}") == Fraction(repr(double)) != weight:
                return note(f"read the weight {printed[0]} as it stands, though {double} may be meant")


def _known(format: str) -> str:
    known = _ALIASES.get(format.lower(), format.lower())
    if known not in _FORMATS:
        raise InputError(f"unknown format {format!r}; choose from {', '.join(FORMATS)}")
    return known


def _parsed(data: bytes, format: str | None, name: str, options: Options) -> Content:
    # Text pasted from a web page or a word processor has no-break spaces.
    spaced = data if data.isascii() else data.replace("\N{NO-BREAK SPACE}".encode(), b" ")
    format, parsed = format or format_of_content(spaced), None
    if format is None:
        format, parsed = _without_marks(spaced, format_of_name(name), options)
    if format is None and options.problem is None:
        _refuse_without_problem(spaced, options)
    format = format or "edgelist"
    options.require_only(_FORMATS[format].options, f"a file in the {format} format")
    return parsed or _FORMATS[format].read(data if format in ("json", "graphml") else spaced, options)


def _without_marks(data: bytes, named: str | None, options: Options) -> tuple[str | None, Content | None]:
    """The format of a file that bears no marks and, if it had to be read to tell that, its content."""
    if options.header is not None or named in _NUMERIC:
        return named, None
    graph_wanted = options.problem is not None
    found = unmarked.read_unmarked(data, graph_wanted) if named is None else None
    return found or unmarked.read_disguised(data, graph_wanted, named is not None) or (named, None)


def _refuse_without_problem(data: bytes, options: Options) -> None:
    """An edge list is what remains when no format fits, so its errors alone would mislead."""
    try:
        read_edge_list(data, options)
    except InputError as error:
        raise InputError(
            f"cannot tell the format; name one with --format: {', '.join(FORMATS)}. "
            f"As an edge list, which needs --problem: {error}"
        ) from None
    graphs.require_problem(None)


@contextmanager
def _without_collection() -> Iterator[None]:
    """Millions of new objects would set the cycle collector off again and again, to find nothing."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
