"""A matrix written out in full, with or without labels: A, an adjacency matrix, or a table of profits."""

from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.formats.graphs.listed import Graph, numbered
from toolkit.formats.matrices.entries import Entries, Matrix
from toolkit.formats.messages import located, note, quoted, reporting, tentatively
from toolkit.formats.options import KINDS, Options
from toolkit.formats.text.source import content
from toolkit.formats.text.table import ROW_NUMBER, SAMPLE, Row, Table, folded, is_counting, is_word
from toolkit.formats.text.words import Number, number
from toolkit.support.errors import InputError

#: The numbers of a table, the line of each row, and the labels of the rows and of the columns, if any.
Grid = tuple[NDArray[Any], list[int], list[str], list[str]]

_SPELLED = {"": "0", "false": "0", "true": "1"}
#: The labels of the rows that hold w and X, and of the column that holds b.
_VECTORS = {"w": ("w", "weight", "weights", "cost", "profit"), "X": ("X", "upper"), "b": ("b", "rhs")}


def is_matrix(data: bytes, options: Options) -> bool:
    """Whether a table is no edge list: A is asked for, or it holds zeros and ones, or adjacencies."""
    with suppress(InputError), tentatively(keep=False):
        if options.problem not in KINDS:
            table = Table(data)
            values, _, rows, columns = _grid(
                table, table.sample(SAMPLE + len(table.sample()[-1][1])), options
            )
            m, n = values.shape
            adjacency = m == n and not values.diagonal().any() and (n > 3 or (values == values.T).all())
            named_alike = rows == columns and _are_names(rows)
            return min(m, n) > 2 and (adjacency or named_alike or {*values.flat} <= {0, 1})
    return options.problem in KINDS


def read_dense(data: bytes, options: Options) -> Graph | Matrix:
    """The matrix A if the problem is packing or covering, otherwise a graph, in which 0 is no edge."""
    table = Table(data)
    values, lines, rows, columns = _grid(table, table.sample(len(data)), options)
    for label in rows[-1:] + columns[-1:]:
        if label.lower() in ("total", "sum", "all"):
            raise InputError(f"{quoted(label)} holds sums, which are no part of the matrix; delete it")
    if options.problem in KINDS:
        return _matrix_a(values, lines, rows, columns)
    if len(values) == len(values.T) and not options.bipartite and options.problem:
        if columns and [*map(folded, rows)] != [*map(folded, columns)] and _are_names(rows):
            raise InputError("rows and columns have other labels, or another order; is it --bipartite?")
        note("read the table as an adjacency matrix; --bipartite names rows and columns apart")
        values = np.triu(values) if (values == values.T).all() else values
    rows, columns = (names if _are_names(names) else numbered(names) for names in (rows, columns))
    return _entries(values, lines).graph(options, rows, columns)


def read_vector(path: str) -> list[Number]:
    """The numbers of a file with one row or one column of them, under a name or not."""
    with reporting(path):
        table = Table(content(path))
        rows = table.sample(len(table.data))
        if len(rows) > 1 and _are_names(rows[0][1]):
            note(f"took line {rows.pop(0)[0]} for a header")
        if len(rows) > 1 and any(any(cells[1:]) for _, cells in rows):
            raise InputError("expected one row or one column of numbers, with decimal points and no labels")
        cells = [(line, cell) for line, row in rows for cell in row if cell]
        return _numbers(table, np.array([[cell] for _, cell in cells]), [k for k, _ in cells])[:, 0].tolist()


def _entries(values: NDArray[Any], lines: list[int]) -> Entries:
    cells, filled = np.argwhere(values), values[values != 0]
    weights = None if (filled == 1).all() else filled
    return Entries(values.shape, cells, weights, lambda i: f"line {lines[cells[i, 0]]}")


def _matrix_a(values: NDArray[Any], lines: list[int], rows: list[str], columns: list[str]) -> Matrix:
    w, X, b = _position(rows, "w"), _position(rows, "X"), _position(columns, "b")
    kept = [j for j in range(len(values)) if j not in (w, X)]
    variables = [v for v in range(len(values.T)) if v != b]
    given = {key: values[j, variables].tolist() for key, j in (("w", w), ("X", X)) if j is not None}
    if b is not None:
        given["b"] = values[kept, b].tolist()
    if given:
        note(f"took {', '.join(given)} from the table, by the labels")
    for key, labels, used in (("row_names", rows, kept), ("names", columns, variables)):
        if labels and _are_names(names := [labels[k] for k in used]):
            given[key] = names
    return Matrix(_entries(values[kept][:, variables], [lines[j] for j in kept]).zero_one(), given)


def _position(labels: list[str], vector: str) -> int | None:
    """Where a vector stands. Beside a column called a or c, one called b is a variable."""
    letters = {ord(label) for label in labels if len(label) == 1}
    for k, label in enumerate(labels):
        in_alphabet = len(label) == 1 and letters & {ord(label) - 1, ord(label) + 1}
        if {label, label.lower()} & {*_VECTORS[vector]} and not in_alphabet:
            return k
    return None


def _are_names(cells: Any) -> bool:
    """Whether most are words, or one labels a vector. A stray word among numbers is a fault."""
    words = [cell for cell in cells if is_word(cell) and cell.lower() not in _SPELLED]
    return 2 * len(words) > sum(map(bool, cells)) or any({*words} & {*labels} for labels in _VECTORS.values())


def _grid(table: Table, rows: list[Row], options: Options) -> Grid:
    width = len(rows[len(rows) // 2][1])
    while len(rows) > 1 and _is_title(rows[0][1], rows[1][1], width):
        note(f"skipped line {rows[0][0]} as a title: {quoted(' '.join(rows.pop(0)[1]))}")
    if len(rows[0][1]) == width - 1 and (_are_names(rows[0][1]) or is_counting(rows[0][1])):
        rows[0][1].insert(0, "")  # R and pandas print no corner.
    for line, cells in rows:
        if len(cells) != width:
            raise InputError(f"line {line}: expected {width} columns of a matrix, found {len(cells)}")
    grid = np.array([cells for _, cells in rows], dtype=object)
    if not (filled := (grid != "").any(axis=0)).all():
        note(f"skipped the columns that are empty (the first: column {filled.argmin() + 1})")
        grid = grid[:, filled]
    top = int(_has_header(grid, rows[0][0], options) if options.header is None else options.header)
    left = int(_has_row_labels(grid, top, options))
    lines, body = [line for line, _ in rows[top:]], grid[top:, left:]
    if not body.size:
        raise InputError("the table holds labels, but no numbers")
    labels = grid[top:, 0].tolist() if left else [], grid[0, left:].tolist() if top else []
    return _numbers(table, body, lines), lines, *labels


def _is_title(cells: list[str], below: list[str], width: int) -> bool:
    fits = width - 1 <= len(cells) <= width and any(cells[1:])
    return _are_names(cells[:1]) and (not fits or _are_names(below[1:]))


def _has_header(grid: NDArray[Any], line: int, options: Options) -> bool:
    corner, *rest = first = grid[0].tolist()
    if _are_names(rest):
        return True
    numbers = rest if _are_names([corner]) else first
    spare = _is_spare(numbers, len(grid), options)
    if (folded(corner) in ROW_NUMBER and len({*first}) == len(first) > 2) or (is_counting(numbers) and spare):
        note(f"took line {line} for the labels of the columns; --no-header takes it for a row")
        return True
    if is_counting(numbers) or first == ["0"]:
        note(f"took line {line} for a row; if it numbers the columns, give --header")
    return False


def _has_row_labels(grid: NDArray[Any], top: int, options: Options) -> bool:
    corner, first = grid[0, 0], grid[top:, 0].tolist()
    if _are_names(first) or (
        top and (folded(corner) in ROW_NUMBER or _are_names([corner]) > _are_names(grid[0, 1:]))
    ):
        return True
    if not is_counting(first) and first != ["0"]:
        return False
    spare = _is_spare(first, len(grid.T), options)
    note(f"column 1 counts the rows: took it for {'their labels' if spare else 'entries all the same'}")
    return spare


def _is_spare(counting: list[str], across: int, options: Options) -> bool:
    """Whether a line that counts can be no entries: of A, for its 2; or it spoils a square."""
    return (
        "2" in counting if options.problem in KINDS else across == len(counting) + 1 and not options.bipartite
    )


def _numbers(table: Table, body: NDArray[Any], lines: list[int]) -> NDArray[Any]:
    line_of: dict[str, int] = {}
    for line, row in zip(lines, body.tolist(), strict=True):
        line_of |= {cell: line for cell in dict.fromkeys(row) if cell not in line_of}
    if "" in line_of:
        note(f"took empty cells for 0 (the first: line {line_of['']})")
    cells, value = list(line_of), {}
    for cell, text in zip(
        cells, table.with_points(cells, lambda i: f"line {line_of[cells[i]]}"), strict=True
    ):
        with located(f"line {line_of[cell]}"):
            value[cell] = number(_SPELLED.get(text.lower(), text))
    return np.frompyfunc(value.get, 1, 1)(body)
