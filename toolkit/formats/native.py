"""The native JSON format."""

import difflib
import json
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np

from toolkit.factor_graph import MAX_VARIABLES, FactorGraph
from toolkit.formats.limits import MAX_NESTING, require_size
from toolkit.formats.messages import located, quoted
from toolkit.formats.text.json_rows import Rows, large_rows
from toolkit.formats.text.source import line_at
from toolkit.problem import Program
from toolkit.support.errors import InputError
from toolkit.support.rationals import MAX_DIGITS

VERSION = 1

_KEYS = ("version", "kind", "rows", "b", "w", "X", "names", "row_names", "offset")
_DIGITS_TO_ZERO = bytes.maketrans(b"123456789", b"0" * 9)


def from_dict(instance: Mapping[str, Any]) -> Program:
    """The program that a native JSON object describes.

    Parameters
    ----------
    instance : mapping
        ``kind`` and ``rows``; optionally ``b``, ``w``, ``X``, ``names``, ``row_names``, ``offset``
        and ``version``.

    Returns
    -------
    Program

    Raises
    ------
    InputError
        If a key is unknown or missing, a value is malformed, or the version is newer than this one.

    Examples
    --------
    >>> from_dict({"kind": "packing", "rows": [[0, 1]], "w": [1, "3/2"]})
    Program('packing', [[0, 1]], b=[1], w=[1, '3/2'], X=[1, 1])
    """
    if not isinstance(instance, Mapping):
        raise InputError("an instance is a JSON object with the keys 'kind' and 'rows'")
    _require_version(instance.get("version", VERSION))
    for key in (str(key) for key in instance if key not in _KEYS):
        close = [k for k in _KEYS if k.lower() == key.lower()] or difflib.get_close_matches(key[:40], _KEYS)
        advice = f"did you mean {close[0]!r}?" if close else f"the keys are {', '.join(_KEYS)}"
        if key == "variant":
            advice = "an instance has none, so move it to a file of its own and give that to --start"
        raise InputError(f"unknown key {quoted(key)}; {advice}")
    for key in ("kind", "rows"):
        if key not in instance:
            raise InputError(f"the key {key!r} is missing")
    if not isinstance(instance["rows"], list | tuple | np.ndarray | FactorGraph):
        raise InputError("rows must be a list of lists of variable indices")
    given = {key: value for key, value in instance.items() if key != "version"}
    if isinstance(given["kind"], str):
        given["kind"] = given["kind"].strip().lower()
    return Program(**given)


def to_dict(program: Program) -> dict[str, Any]:
    """The native JSON object of a program, from which `from_dict` builds an equal one.

    Parameters
    ----------
    program : Program

    Returns
    -------
    dict
        Fractions are strings, and so are integers that a reader of doubles would round.

    Examples
    --------
    >>> to_dict(Program("packing", [[0]], w=[0.5, 2]))
    {'version': 1, 'kind': 'packing', 'rows': [[0]], 'b': [1], 'w': ['1/2', 2], 'X': [1, 1]}
    """
    flat = program.graph.edge_variable.tolist()
    instance = {
        "version": VERSION,
        "kind": program.kind,
        "rows": [flat[a:b] for a, b in pairwise(program.graph.row_start.tolist())],
        "b": list(map(plain, program.b)),
        "w": list(map(plain, program.w)),
        "X": list(program.X),
    }
    optional = {
        "names": list(program.names or ()),
        "row_names": list(program.row_names or ()),
        "offset": plain(program.offset),
    }
    return instance | {key: value for key, value in optional.items() if value}


def read_json(data: bytes) -> Program:
    """The program in a JSON text."""
    rows = large_rows(data)
    instance = parsed_json(rows.rest if rows else data)
    if rows and isinstance(instance, dict) and instance.get("rows") == []:
        instance["rows"] = _graph(rows, instance, len(data))
    else:
        _require_listed(instance, len(data))
    return from_dict(instance)


def parsed_json(data: bytes) -> Any:
    """The value of a JSON text. Decimals stay text, to be read exactly."""
    if (at := data.translate(_DIGITS_TO_ZERO).find(b"0" * (MAX_DIGITS + 1))) >= 0:
        raise InputError(f"line {line_at(data, at)}: a number has more than the limit of {MAX_DIGITS} digits")
    try:
        return json.loads(data, parse_float=str, parse_constant=str, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        ended = error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the file is truncated" if ended else f"not valid JSON: {error.msg.removesuffix(' at')}"
        raise InputError(f"line {error.lineno}, column {error.colno}: {cause}") from None
    except RecursionError:
        raise InputError(f"the JSON is nested deeper than the limit of {MAX_NESTING}") from None


def json_lines(program: Program) -> Iterator[str]:
    """The JSON text of a program, a key to a line."""
    entries = (f'  "{key}": {json.dumps(value)}' for key, value in to_dict(program).items())
    yield from ("{", ",\n".join(entries), "}")


def plain(value: Fraction) -> int | str:
    """A number as JSON holds it."""
    return value.numerator if value.denominator == 1 and abs(value.numerator) <= 2**53 else str(value)


def _graph(rows: Rows, instance: dict[str, Any], file_size: int) -> FactorGraph:
    lengths = (len(instance[key]) for key in ("w", "X", "names") if isinstance(instance.get(key), list))
    n = next(lengths, max(rows.variables, default=-1) + 1)
    require_size(n, "variables", file_size)
    return FactorGraph(n, rows.start, rows.variables)


def _require_listed(instance: Any, file_size: int) -> None:
    """One large index claims all the variables below it."""
    try:
        last = max(map(max, filter(None, instance["rows"])))
    except (TypeError, KeyError, ValueError):
        return  # Whatever is malformed here, from_dict names.
    if type(last) is int and last < MAX_VARIABLES:
        with located(f"index {last}"):
            require_size(last + 1, "variables", file_size)


def _require_version(version: object) -> None:
    if type(version) is not int or version < 1:
        raise InputError(f"version must be a positive integer, not {quoted(str(version))}")
    if version > VERSION:
        raise InputError(f"version {version} is newer than this toolkit reads ({VERSION}); upgrade it")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in pairs:
        if key in entries:
            raise InputError(f"the key {quoted(key)} appears twice")
        entries[key] = value
    return entries
