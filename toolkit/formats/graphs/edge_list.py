"""Edge lists and CSV: an edge to a line, its ends given by number or by name."""

import re
import sys
import unicodedata
from array import array
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from toolkit.factor_graph import Indices
from toolkit.formats.graphs.edge_header import Layout, layout, require_ends
from toolkit.formats.graphs.listed import (
    EDGE_WEIGHTS,
    Column,
    Graph,
    attribute,
    columns_of,
    edge_counts,
    numbered,
    two_sided,
)
from toolkit.formats.limits import require_size
from toolkit.formats.messages import located, miscounted, note, quoted, some
from toolkit.formats.options import Options
from toolkit.formats.text.table import ROW_NUMBER, Table, folded, is_numeric
from toolkit.formats.text.words import number
from toolkit.support.errors import InputError

Place = Callable[[int], str]
#: The labels, the ends and the line of each edge, and the other columns by position.
Edges = tuple[list[str], Indices, Sequence[int], dict[int, list[str]]]

_ENTRY = re.compile(r"""['"]([^'"]+)['"]+: *(?:(?:np\.\w+|Decimal)\()?['"]*([^,'")}]*)""")
#: A Python dict, the key of one, or the first piece of a name such as (0, 1).
_PYTHON = re.compile(r"\([^)]*|.*\[[^]]*|\{(\}|[^}]*|.*:.*)|.*:")
_KONECT = re.compile(rb"\s*%\s*(?:(bip)|a?sym)\b", re.IGNORECASE)
#: Columns that tell edges apart, as a multigraph's key does.
_IDS = {"key", *ROW_NUMBER} - {""}
_CHOOSE = "if the first two are the ends of an edge, give --weight-from COLUMN or --unweighted"
_SPACES = "if the vertices' names contain spaces or commas, separate the columns by ';' or by tabs"


def read_edge_list(data: bytes, options: Options) -> Graph:
    """The graph of an edge list. Numbered vertices come in order, named ones as they appear."""
    if (konect := _KONECT.match(data)) and konect[1]:
        options = replace(options, bipartite=True)
    # macOS stores an accent apart from its letter, and a name must be one vertex either way.
    table = Table(data if data.isascii() else unicodedata.normalize("NFC", data.decode()).encode())
    shape = layout(table, replace(options, header=bool(options.header)) if konect else options)
    if table.has_dicts and shape.names is None and shape.width > 3:
        raise InputError(f"more than two ends stand before the attributes; {_SPACES}")
    counted = _under_counts(table, shape, options)
    labels, ends, lines, columns = counted or _edges(table, shape)

    def place(e: int) -> str:
        return f"line {lines[e]}"

    require_whole_names(labels)
    if shape.names is None and len(columns) > 1 and options.weight is True:
        raise InputError(f"{place(0)}: {shape.width} columns and no header may be --format matrix; {_CHOOSE}")
    if shape.guessed and not (konect or counted or table.has_dicts):
        require_ends(table, shape, options)
    dicts = columns.pop(max(columns)) if table.has_dicts and columns else []
    parsed = {cell: dict(_ENTRY.findall(cell)) for cell in set(dicts)}
    edge_data = _columns(table, shape, columns, options, place) | columns_of([parsed[cell] for cell in dicts])
    if not counted:
        labels, ends = in_order(labels, ends, two_sides=options.bipartite)
    if re.search(rb"(?m)^#\w", data) and not is_numeric(labels[0][1:]):
        note("skipped the lines that begin with # as comments; quote a name that begins so")
    if options.bipartite:
        labels, ends = _sides(labels, ends)
    return Graph(labels, ends, edge_data=edge_data, place=place, sided=not options.bipartite)


def require_whole_names(labels: list[str]) -> None:
    """Refuse what a separator has cut out of a Python value."""
    if piece := next(filter(_PYTHON.fullmatch, labels), None):
        advice = "delete the colons" if piece.endswith(":") else _SPACES
        raise InputError(
            f"{quoted(piece)} is a piece of a Python dict, list or tuple, and no vertex; {advice}"
        )


def _sides(labels: list[str], ends: Indices) -> tuple[list[str], Indices]:
    """Name the first ends apart from the second ones. Isolated vertices go with the first."""
    right = np.unique(ends[:, 1])
    left = np.union1d(ends[:, 0], np.setdiff1d(np.arange(len(labels)), right))
    renumbered = np.searchsorted(left, ends[:, 0]), len(left) + np.searchsorted(right, ends[:, 1])
    return two_sided([labels[v] for v in left], [labels[v] for v in right]), np.column_stack(renumbered)


def _edges(table: Table, shape: Layout) -> Edges:
    code: dict[str, int] = {}
    ends, lines, width, (source, target) = array("q"), array("i"), shape.width, shape.ends
    columns: dict[int, list[str]] = {k: [] for k in range(width) if k not in shape.ends}
    alone: dict[str, int] = {}
    repeated = None if all(map(is_numeric, shape.names or ())) else shape.names
    for line, cells in table.rows():
        if line <= shape.after or cells == repeated:
            continue
        if (len(cells) <= target or not cells[target]) and _stands_alone(cells, source):
            alone[cells[source]] = line
            continue
        if len(cells) != width and (len(cells) < width or any(cells[width:])):
            hint = "is the file truncated?" if line == table.unfinished else "--format names another format"
            raise InputError(
                f"line {line}: expected {width} columns of an edge list, found {len(cells)}; {hint}"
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
    numbers = all(map(str.isdecimal, joined))
    for name, line in alone.items():
        if name in joined or line == table.unfinished or (numbers and not name.isdecimal()):
            raise InputError(f"line {line}: an end of the edge is missing, or --format adjlist is meant")
    note(f"took a vertex without a second one for isolated: {some(alone, len(alone))}")


def _under_counts(table: Table, shape: Layout, options: Options) -> Edges | None:
    """The edges, on all n vertices, if the first line counts the vertices and the edges."""
    rows = [row for row in table.sample() if row[0] > shape.after]
    if shape.counts is False or len(rows) < 2 or len(rows[0][1]) != 2:
        return None
    line, (n, m) = rows[0][0], map(_natural, rows[0][1])
    if min(n, m) < 0 or not (
        shape.counts or all(0 <= _natural(x) <= n for _, row in rows[1:] for x in row[:2])
    ):
        return None
    labels, ends, lines, columns = _edges(table, replace(shape, after=line))
    numbers = np.array(list(map(_natural, labels)))
    fits = m == len(ends) or ((shape.counts or m > n) and m in edge_counts(ends, len(labels)))
    if not shape.counts and not (0 <= numbers.min() <= numbers.max() <= n and (fits or m > n + 1)):
        return None
    with located(f"line {line}", None if shape.counts else "if that line is an edge, give --no-header"):
        if not fits:
            raise InputError(miscounted(len(ends), m, "edges"))
        if options.bipartite:
            raise InputError("one number of vertices does not tell two sides apart; delete the counts")
        require_size(n, "vertices", len(table.data))
    if not shape.counts and m <= n and shape.width == 2:
        raise InputError(f"line {line}: '{n} {m}' may be the counts or an edge; give --header or --no-header")
    base = 0 if 0 in numbers else 1
    if (outside := (numbers < base) | (numbers >= base + n)).any():
        raise InputError(f"{quoted(labels[outside.argmax()])} is not a vertex from {base} to {base + n - 1}")
    note(f"took line {line} for the numbers of vertices and edges")
    return numbered(range(base, base + n)), numbers[ends] - base, lines, columns


def _natural(cell: str) -> int:
    return int(cell) if re.fullmatch("[0-9]{1,18}", cell) else -1


def in_order(labels: list[str], ends: Indices, *, two_sides: bool = False) -> tuple[list[str], Indices]:
    """The vertices in the order of their numbers, if they all have one."""
    if words := [label for label in labels if not is_numeric(label)]:
        one_side = two_sides and any({*words} == {labels[v] for v in np.unique(side)} for side in ends.T)
        if len(words) < len(labels) and not one_side:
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
    if shape.names is None and options.weight is True:
        for e, cell in enumerate(columns.get(2, ())):
            if cell and not cell.isdigit() and not is_numeric(cell):
                raise InputError(f"{place(e)}: {quoted(cell)} in column 3 is not a finite number; {_CHOOSE}")
    # A lone column of numbers behind the ends is the weight, unless its name says that it is an id.
    behind = [k for k in columns if k > max(shape.ends)]
    unnamed = options.weight is True and not attribute(data, EDGE_WEIGHTS)
    lone = len(behind) == 1 and not (shape.names and folded(shape.names[behind[0]]) in _IDS)
    if unnamed and lone and is_numeric(next(filter(None, columns[behind[0]]), "")):
        data["weight"] = partial(table.with_points, columns[behind[0]], place)
        if shape.names:
            note(f"took the column {quoted(shape.names[behind[0]])} as the weight")
    return data
