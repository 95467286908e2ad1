"""Reading an instance from a file in any format."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from toolkit.formats.detection import detected
from toolkit.formats.graphs import listed
from toolkit.formats.matrices.entries import Matrix
from toolkit.formats.messages import located, note, reporting
from toolkit.formats.models import linear
from toolkit.formats.options import GRAPH, Options
from toolkit.formats.readers import ALIASES, READERS, Content
from toolkit.formats.text.source import Source, content
from toolkit.problem import Program
from toolkit.support.errors import InputError

#: The formats that `read` takes.
FORMATS = tuple(READERS)


def read(
    source: Source,
    *,
    format: str | None = None,
    problem: str | None = None,
    sense: str | None = None,
    weight: str | bool = True,
    w: Any = None,
    b: Any = None,
    X: Any = None,
    header: bool | None = None,
    bipartite: bool = False,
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
        For a graph, one of `toolkit.families.PROBLEMS`. For sets or the matrix A, "packing" or "covering".
    sense : "max" or "min", optional
        The objective sense of an MPS or LP file, in place of what the file says.
    weight : str or bool
        The attribute or column that holds a graph's weights. True finds it; False weighs all 1.
    w, b, X : a number or a list of them, optional
        The vectors for sets or the matrix A, in place of the file's; b and X for a graph too.
    header : bool, optional
        Whether a table opens with a header. By default the content decides.
    bipartite : bool
        Whether the two ends of an edge, or the rows and the columns of a matrix, are named apart.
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
    options = Options(problem, sense, weight, b, X, header, index, w, bool(bipartite))
    with reporting(name) as notes, _without_collection():
        if format and (format := ALIASES.get(format.lower(), format.lower())) not in READERS:
            raise InputError(f"unknown format {format!r}; choose from {', '.join(FORMATS)}")
        data = content(source, encoding)
        # So far, a note can only say that the code page was guessed, which may be the cause of an error.
        with located(None, remark=notes[0] if notes else None):
            parsed = _parsed(data, format, name or "", options)
        del data
        if isinstance(parsed, linear.Model):
            parsed = linear.program_of(parsed, sense)
        elif isinstance(parsed, listed.Graph):
            options.require_only((*GRAPH, "header", "bipartite", "index"), "a graph")
            parsed = listed.program_of(parsed, options)
        elif isinstance(parsed, Matrix):
            parsed = parsed.program(options)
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


def _parsed(data: bytes, format: str | None, name: str, options: Options) -> Content:
    # Text pasted from a web page or a word processor has no-break spaces.
    spaced = data if data.isascii() else data.replace("\N{NO-BREAK SPACE}".encode(), b" ")
    format, parsed = (format, None) if format else detected(spaced, name, options)
    # An edge list is what remains when no format fits, so its errors alone would mislead.
    unknown = f"cannot tell the format; name one with --format: {', '.join(FORMATS)}. As an edge list"
    place = unknown if format is None and options.problem is None else None
    reader = READERS[format := format or "edgelist"]
    with located(place):
        parsed = parsed or reader.read(data if format in ("json", "graphml") else spaced, options)
    options.require_only(reader.options, f"a file in the {format} format")
    return parsed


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
