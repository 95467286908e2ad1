"""Edge lists and CSV: an edge to a line, its ends given by number or by name."""

import re
import sys
import unicodedata
from array import array
from collections.abc import Callable
from functools import partial
from itertools import islice, pairwise

import numpy as np

from toolkit.factor_graph import Indices
from toolkit.formats.graphs.edge_header import Layout, layout
from toolkit.formats.graphs.listed import EDGE_WEIGHTS, Column, Graph, attribute, numbered
from toolkit.formats.limits import require_size
from toolkit.formats.messages import located, note, quoted, some
from toolkit.formats.options import Options
from toolkit.formats.text.table import Table, is_numeric
from toolkit.formats.text.words import number
from toolkit.support.errors import InputError

Place = Callable[[int], str]

_ENTRY = re.compile(r"""['"]([^'"]+)['"]: *(?:(?:np\.\w+|Decimal)\()?['"]?([^,'")}]*)""")
#: The first piece of a name such as (0, 1).
_CUT = re.compile(r"\([^)]*")
_SPACES = "the vertices' names seem to contain spaces or commas; separate the columns by ';' or by tabs"


def read_edge_list(data: bytes, options: Options) -> Graph:
    """The graph of an edge list. Numbered vertices come in order, named ones as they appear."""
    # macOS stores an accent apart from its letter, and a name must be one vertex either way.
    table = Table(data if data.isascii() else unicodedata.normalize("NFC", data.decode()).encode())
    for line, cells in islice(table.rows(), int(table.has_dicts)):
        if len(cells) > 3 and cells[-1].startswith("{"):
            raise InputError(f"line {line}: {_SPACES}")
    counts = _counts(table, options.header)
    shape = layout(table, options) if counts is None else counts[0]
    labels, ends, lines, columns = _edges(table, shape)

    def place(e: int) -> str:
        return f"line {lines[e]}"

    if (shape.names is None and table.has_dicts and shape.width > 3) or any(map(_CUT.fullmatch, labels)):
        raise InputError(f"{place(0)}: {_SPACES}")
    if shape.names is None and not table.has_dicts:
        _require_plain_columns(labels, columns, options, place)
    if counts is None:
        labels, ends = _ordered(labels, ends)
    else:
        labels, ends = _counted_vertices(labels, ends, counts[1])
    edge_data = _dict_columns(columns) if table.has_dicts else _columns(table, shape, columns, options, place)
    if re.search(rb"(?m)^#\w", data) and not is_numeric(labels[0][1:]):
        note("skipped the lines that begin with # as comments; quote a name that begins so")
    return Graph(labels, ends, edge_data=edge_data, place=place)


def _edges(table: Table, shape: Layout) -> tuple[list[str], Indices, "array[int]", dict[int, list[str]]]:
    """The labels, the ends and the line of each edge, and the other columns by position."""
    code: dict[str, int] = {}
    ends, lines, width, (source, target) = array("q"), array("i"), shape.width, shape.ends
    columns: dict[int, list[str]] = {k: [] for k in range(width) if k not in shape.ends}
    alone: dict[str, int] = {}
    for line, cells in table.rows():
        if line <= shape.after or cells == shape.names:
            continue
        if (len(cells) <= target or not cells[target]) and _stands_alone(cells, source):
            alone[cells[source]] = line
            continue
        if len(cells) != width and (len(cells) < width or any(cells[width:])):
            raise InputError(
                f"line {line}: expected {width} columns, found {len(cells)}; "
                "the file is truncated, or is not an edge list"
            )
        u, v = cells[source], cells[target]
        if not u or not v:
            raise InputError(f"line {line}: an end of the edge is missing")
        ends.append(code.setdefault(u, len(code)))
        ends.append(code.setdefault(v, len(code)))
        lines.append(line)
        for k, column in columns.items():
            column.append(sys.intern(cells[k]))
    if not lines:
        raise InputError("the file holds no edges")
    if alone:
        _require_isolated(table, alone, code)
    return [*code, *alone], np.array(ends, dtype=np.int64).reshape(-1, 2), lines, columns


def _stands_alone(cells: list[str], source: int) -> bool:
    """Whether a row holds just a vertex. A lone word needs a separator behind it, or it may be a remark."""
    filled = [k for k, cell in enumerate(cells) if cell]
    return filled == [source] and (len(cells) > 1 or cells[0].isdecimal())


def _require_isolated(table: Table, alone: dict[str, int], joined: dict[str, int]) -> None:
    unfinished = 0 if table.data.endswith(b"\n") else table.data.count(b"\n") + 1
    numbers = all(map(str.isdecimal, joined))
    for name, line in alone.items():
        if name in joined or line == unfinished or (numbers and not name.isdecimal()):
            raise InputError(f"line {line}: an end of the edge is missing; is the file truncated?")
    note(f"took a vertex without a second one for isolated: {some(alone, len(alone))}")


def _counts(table: Table, header: bool | None) -> tuple[Layout, int] | None:
    """The layout and the number of vertices, if the first line counts the vertices and the edges."""
    rows = table.rows()
    line, cells = next(rows, (0, []))
    if header is False or len(cells) != 2 or not all(re.fullmatch("[0-9]{1,18}", cell) for cell in cells):
        return None
    n, m = map(int, cells)
    listed, width = 0, 2
    for _, cells in rows:
        if not header and not all(
            cell.isdecimal() and len(cell) < 19 and int(cell) <= n for cell in cells[:2]
        ):
            return None
        listed, width = listed + 1, max(width, len(cells)) if listed < 2 else width
    with located(f"line {line}"):
        if listed > m > 0 and (header or m > n) and _has_distinct_edges(table, m):
            listed = m
        if listed != m and (header or (listed and m > n + 1)):
            advice = "" if header else " (if that line is an edge, give --no-header)"
            cause = "the file is truncated: " * (listed < m)
            raise InputError(f"{cause}the header promises {m:,} edges, found {listed:,}{advice}")
        if listed != m or not listed:
            return None
        if header is None and m <= n and width == 2:
            raise InputError(
                f"'{n} {m}' may count vertices and edges, or be an edge; give --header or --no-header"
            )
        require_size(n, "vertices", len(table.data))
    note(f"took line {line} for the numbers of vertices and edges")
    return Layout(line, width), n


def _has_distinct_edges(table: Table, m: int) -> bool:
    """Whether the lines after the first give m edges once repeats are merged, with or without loops."""
    edges, loops = set[frozenset[str]](), set[frozenset[str]]()
    for _, cells in islice(table.rows(), 1, None):
        (edges if len(ends := frozenset(cells[:2])) > 1 else loops).add(ends)
        if len(edges) > m:
            return False
    return m in (len(edges), len(edges) + len(loops))


def _counted_vertices(labels: list[str], ends: Indices, n: int) -> tuple[list[str], Indices]:
    """All n vertices, numbered from 0 if there is a vertex 0 and otherwise from 1."""
    numbers = [int(label) if re.fullmatch("[0-9]{1,18}", label) else -1 for label in labels]
    base = 0 if 0 in numbers else 1
    for label, k in zip(labels, numbers, strict=True):
        if not base <= k < base + n:
            raise InputError(f"{quoted(label)} is not a vertex from {base} to {base + n - 1}")
    return numbered(range(base, base + n)), np.array(numbers)[ends] - base


def _ordered(labels: list[str], ends: Indices) -> tuple[list[str], Indices]:
    words = [label for label in labels if not is_numeric(label)]
    if words:
        if len(words) < len(labels):
            note(f"some vertices have numbers and others names: {some(words, len(words))}")
        if len({word.casefold() for word in words}) < len(words):
            note("some names differ only in letter case; they are different vertices")
        return labels, ends
    values = [number(label) for label in labels]
    if any(value.denominator != 1 for value in values):
        note("some vertices are numbered by fractions; is one of the first two columns a weight?")
        return labels, ends
    order = sorted(range(len(values)), key=values.__getitem__)
    for a, b in pairwise(order):
        if values[a] == values[b]:
            raise InputError(
                f"{quoted(labels[a])} and {quoted(labels[b])} may be one vertex or two; spell it one way"
            )
    return numbered(values[k] for k in order), np.argsort(order)[ends]


def _require_plain_columns(
    labels: list[str], columns: dict[int, list[str]], options: Options, place: Place
) -> None:
    """Without a header, anything but two ends and a number may be another kind of table altogether."""
    if not columns or options.weight is not True:
        return
    advice = "if the first two are the ends of an edge, give --weight-from COLUMN or --unweighted"
    if len(columns) > 1 or (len(columns[2]) == 3 and {*labels, *columns[2]} <= {"0", "1"}):
        raise InputError(f"{place(0)}: {len(columns) + 2} columns and no header may be a matrix; {advice}")
    for e, cell in enumerate(columns[2]):
        if not cell.isdigit() and not is_numeric(cell):
            raise InputError(f"{place(e)}: {quoted(cell)} in column 3 is not a finite number; {advice}")


def _columns(
    table: Table, shape: Layout, columns: dict[int, list[str]], options: Options, place: Place
) -> dict[str, Column]:
    """The columns by name. Without a header, their names are their numbers from 1."""
    data: dict[str, Column] = {}
    for k, cells in columns.items():
        name = shape.names[k] if shape.names else str(k + 1)
        if name in data:
            raise InputError(f"line {shape.after}: two columns are called {quoted(name)}")
        if name:
            data[name] = partial(table.with_points, cells, place)
    # A lone column of numbers behind the ends is the weight, whatever it is called.
    behind = [k for k in columns if k > max(shape.ends)]
    unnamed = options.weight is True and not attribute(data, EDGE_WEIGHTS)
    if unnamed and len(behind) == 1 and is_numeric(columns[behind[0]][0]):
        data["weight"] = partial(_lone_weight, table, shape, behind[0], columns[behind[0]], place)
    return data


def _lone_weight(table: Table, shape: Layout, k: int, cells: list[str], place: Place) -> list[str]:
    if shape.names:
        note(f"took the column {quoted(shape.names[k])} as the weight")
    return table.with_points(cells, place)


def _dict_columns(columns: dict[int, list[str]]) -> dict[str, Column]:
    """The attributes in the last column, where networkx writes a dict for each edge."""
    cells = columns[max(columns)] if columns else []

    def column(name: str) -> list[str | None]:
        return [dict(_ENTRY.findall(cell)).get(name) for cell in cells]

    return {name: partial(column, name) for cell in dict.fromkeys(cells) for name, _ in _ENTRY.findall(cell)}
