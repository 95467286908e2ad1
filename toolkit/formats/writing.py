"""Writing a program as JSON, MPS or CPLEX LP, exactly or not at all."""

import bz2
import gzip
import lzma
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from decimal import Context, Decimal, Inexact
from fractions import Fraction
from functools import lru_cache, partial
from itertools import islice, pairwise
from typing import IO, Any

import numpy as np

from toolkit.formats.messages import brief, counted, note, quoted, reporting
from toolkit.formats.native import json_lines
from toolkit.formats.readers import format_of_name
from toolkit.problem import Program
from toolkit.support.errors import InputError
from toolkit.support.files import replacing

_PACKERS: dict[str, Callable[[Any], AbstractContextManager[Any]]] = {
    ".gz": lambda stream: gzip.GzipFile("", "wb", 6, stream, mtime=0),
    ".bz2": partial(bz2.BZ2File, mode="wb"),
    ".xz": partial(lzma.LZMAFile, mode="wb"),
}
#: What some solver does not take in a name, and the names that some solver takes for something else.
_UNSAFE = re.compile(r"[^A-Za-z0-9_#().,]")
_RESERVED = re.compile(
    r"[\d.,#(]|inf|nan|e(\d|$)|(|(max|min)(imi[sz]e|imum)?|st\.?|s\.t\.|subject|such|bounds?|gen|generals?|integers?"
    r"|bin|binary|binaries|semis?|sos|pwlobj|lazy|user|end|free|obj|marker|rhs|bnd|name|objsense)$",
    re.IGNORECASE,
)
_LONGEST_NAME = 200


def write(program: Program, path: str | os.PathLike[str] | IO[bytes], *, format: str | None = None) -> None:
    """Write a program to a file, which is replaced whole or left as it was.

    Parameters
    ----------
    program : Program
    path : path or binary stream
        A further suffix .gz, .bz2 or .xz packs the file.
    format : "json", "mps" or "lp", optional
        By default it is told from the name.

    Raises
    ------
    InputError
        If a number such as 1/3 has no exact form in MPS or LP, or the file cannot be written.

    Warns
    -----
    FormatWarning
        If names had to change for solvers to take them.

    Examples
    --------
    >>> from io import BytesIO
    >>> stream = BytesIO()
    >>> write(Program("packing", [[0, 1]], w=["1/8", 2]), stream, format="lp")
    >>> stream.getvalue().decode().splitlines()[:4]
    ['Maximize', ' obj: + 0.125 x0 + 2 x1', 'Subject To', ' C0: + x0 + x1 <= 1']
    """
    name = os.fspath(path) if isinstance(path, str | os.PathLike) else ""
    with reporting(name):
        format = (format or format_of_name(name) or "").lower()
        if format == "json":
            lines = json_lines(program)
        elif writer := {"mps": _mps, "lp": _lp}.get(format):
            _require_decimals(program)
            lines = writer(program, *solver_names(program))
        else:
            raise InputError("a program is written as json, mps or lp; give one as the suffix or the format")
    pack = _PACKERS.get(os.path.splitext(name)[1].lower(), nullcontext)
    with (
        replacing(path) if isinstance(path, str | os.PathLike) else nullcontext(path) as raw,
        pack(raw) as stream,
    ):
        while batch := list(islice(lines, 10_000)):
            stream.write(("\n".join(batch) + "\n").encode())


def solver_names(program: Program) -> tuple[list[str], list[str]]:
    """Names of the variables and of the rows that differ from each other and that every solver takes."""
    return (
        _safe([program.name(v) for v in range(program.n)], "variable"),
        _safe([program.row_name(j) for j in range(program.m)], "row"),
    )


def _safe(names: list[str], thing: str) -> list[str]:
    taken, used, safe = set(names), set(), []
    for i, name in enumerate(names):
        new = _UNSAFE.sub("_", name[:_LONGEST_NAME])
        new = "_" + new if _RESERVED.match(new) else new
        while new in used or (new != name and new in taken):
            new += f"_{i}"
        used.add(new)
        safe.append(new)
    if changed := [(old, new) for old, new in zip(names, safe, strict=True) if old != new]:
        old, new = changed[0]
        note(
            f"renamed {counted(len(changed), thing)} for solvers (the first: {quoted(old)} to {quoted(new)})"
        )
    return safe


@lru_cache(maxsize=4096)
def _decimal(numerator: int, denominator: int) -> str | None:
    """A fraction in decimal digits, if they come to an end."""
    # A decimal that ends has at most this many digits.
    exact = Context(prec=numerator.bit_length() + denominator.bit_length(), traps=[Inexact])
    try:
        value = exact.divide(Decimal(numerator), Decimal(denominator))
    except Inexact:
        return None
    plain = f"{value:f}"
    # Solvers limit the length of a word.
    return plain if len(plain) <= 30 else min(plain, f"{value.normalize(exact):e}", key=len)


def _text(value: Fraction) -> str:
    return str(_decimal(value.numerator, value.denominator))


def _require_decimals(program: Program) -> None:
    for what, values, name in (
        ("the weight of {}", program.w, program.name),
        ("b of row {}", program.b, program.row_name),
        ("the objective's constant", (program.offset,), str),
    ):
        for i, value in enumerate(values):
            if _decimal(value.numerator, value.denominator) is None:
                raise InputError(
                    f"{what.format(name(i))} is {brief(value)}, which has no exact decimal form and would "
                    "be rounded; write JSON, or scale the program"
                )


def _mps(program: Program, names: list[str], rows: list[str]) -> Iterator[str]:
    """Fields stand in the columns of fixed MPS as long as they fit there."""
    packing, graph = program.kind == "packing", program.graph
    # PuLP reads the sense from the comment only, and most solvers from OBJSENSE only.
    yield from (f"*SENSE:{'Maximize' if packing else 'Minimize'}", "NAME          minsum")
    yield from ("OBJSENSE", "    MAX") if packing else ()
    yield from ("ROWS", " N  obj")
    yield from (f" {'L' if packing else 'G'}  {row}" for row in rows)
    yield from ("COLUMNS", "    MARKER    'MARKER'                 'INTORG'")
    row_of = iter(graph.edge_row[np.argsort(graph.edge_variable, kind="stable")].tolist())
    for name, weight, degree in zip(names, program.w, graph.degrees.tolist(), strict=True):
        yield f"    {name:8}  obj       {_text(weight)}"
        yield from (f"    {name:8}  {rows[j]:8}  1" for j in islice(row_of, degree))
    yield from ("    MARKER    'MARKER'                 'INTEND'", "RHS")
    if program.offset:
        yield f"    RHS       obj       {_text(-program.offset)}"
    yield from (f"    RHS       {row:8}  {_text(b)}" for row, b in zip(rows, program.b, strict=True))
    yield "BOUNDS"
    yield from (f" UP BND       {name:8}  {most}" for name, most in zip(names, program.X, strict=True))
    yield "ENDATA"


def _lp(program: Program, names: list[str], rows: list[str]) -> Iterator[str]:
    packing, graph = program.kind == "packing", program.graph
    yield "Maximize" if packing else "Minimize"
    # Every variable stands in the objective, so that reading the file keeps them all, in order.
    terms = [f"{_signed(weight)} {name}" for weight, name in zip(program.w, names, strict=True)]
    yield from _wrapped(["obj:", *terms, *([_signed(program.offset)] if program.offset else [])])
    yield "Subject To"
    flat = graph.edge_variable.tolist()
    for row, b, (start, stop) in zip(rows, program.b, pairwise(graph.row_start.tolist()), strict=True):
        terms = [f"+ {names[v]}" for v in flat[start:stop]] or [f"0 {names[0]}"]
        yield from _wrapped([f"{row}:", *terms, f"{'<=' if packing else '>='} {_text(b)}"])
    yield "Bounds"
    yield from (f" 0 <= {name} <= {most}" for name, most in zip(names, program.X, strict=True))
    yield "General"
    yield from _wrapped(names)
    yield "End"


def _signed(value: Fraction) -> str:
    return f"{'-' if value < 0 else '+'} {_text(abs(value))}"


def _wrapped(pieces: Iterable[str]) -> Iterator[str]:
    line = ""
    for piece in pieces:
        if line and len(line) + len(piece) >= 100:
            yield line
            line = ""
        line += " " + piece
    yield line
