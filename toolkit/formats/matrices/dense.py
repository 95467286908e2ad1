"""A matrix written out in full, with or without labels: A, an adjacency matrix, or a table of profits."""

from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.formats.graphs.listed import Graph, exact_column, numbered
from toolkit.formats.matrices.entries import Entries, Matrix
from toolkit.formats.messages import located, note, quoted, reporting, tentatively
from toolkit.formats.options import KINDS, Options
from toolkit.formats.text.source import content
from toolkit.formats.text.table import (
    ROW_NUMBER,
    SAMPLE,
    Row,
    Table,
    folded,
    is_counting,
    is_triangle_or_edge,
    is_word,
)
from toolkit.formats.text.words import Number, number
from toolkit.support.errors import InputError

#: The numbers of a table (None for an empty cell), the line of each row, and any row and column labels.
Grid = tuple[NDArray[Any], list[int], list[str], list[str]]

_SPELLED = {"false": "0", "true": "1"}
#: The labels of the rows that hold w and X, and of the column that holds b.
_VECTORS = {
    "w": ("w", "weight", "weights", "cost", "costs", "profit", "profits", "value", "values", "objective"),
    "X": ("X", "upper", "ub"),
    "b": ("b", "rhs", "demand", "demands", "capacity", "capacities", "requirement"),
}


def is_matrix(data: bytes, options: Options) -> bool:
    """Whether a table is no edge list: A is asked for, or it holds zeros and ones, or adjacencies."""
    if options.problem in KINDS:
        return True
    found = False
    with suppress(InputError), tentatively(keep=False):
        table = Table(data)
        sample = table.sample(SAMPLE + len(table.sample()[-1][1]))
        values, lines, rows, columns = _grid(table, sample, options)
        values, (m, n) = _filled(values, lines), values.shape
        adjacency = m == n and not values.diagonal().any() and (n > 3 or (values == values.T).all())
        named_alike = rows == columns and _are_names(rows)
        found = min(m, n) > 2 and (adjacency or named_alike or {*values.flat} <= {0, 1})
    if not found or is_triangle_or_edge([cells for _, cells in sample]):
        return False
    if n == 3 and not rows:
        note("read the three columns as a matrix; --format edgelist reads each line as an edge")
    return True


def read_dense(data: bytes, options: Options) -> Graph | Matrix:
    """The matrix A if the problem is packing or covering, otherwise a graph, in which 0 is no edge."""
    table = Table(data)
    values, lines, rows, columns = _grid(table, table.sample(len(data)), options)
    for label in rows[-1:] + columns[-1:]:
        if label.lower() in ("total", "sum", "all"):
            raise InputError(f"{quoted(label)} holds sums, which are no part of the matrix; delete it")
    if options.problem in KINDS:
        return _matrix_a(values, lines, rows, columns)
    values = _filled(values, lines)
    if len(values) == len(values.T) and not options.bipartite and options.problem:
        if columns and [*map(folded, rows)] != [*map(folded, columns)] and _are_names(rows):
            raise InputError("rows and columns have other labels, or another order; is it --bipartite?")
        note("read the table as an adjacency matrix (0 is no edge); --bipartite names rows and columns apart")
        values = np.triu(values) if (values == values.T).all() else values
    elif not values.all() and (options.problem == "edge-cover" or not {*values.flat} <= {0, 1}):
        line = lines[np.argwhere(values == 0)[0, 0]]
        note(f"took 0 for no edge (the first: line {line}); an edge list can hold an edge of weight 0")
    rows, columns = (names if _are_names(names) else numbered(names) for names in (rows, columns))
    return _entries(values, lines).graph(options, rows, columns)


def read_vector(path: str) -> list[Number]:
    """The numbers of a file with one row or one column of them, under a name or not."""
    with reporting(path):
        table = Table(content(path))
        rows = table.sample(len(table.data))
        (line, first), below = rows[0], rows[1:]
        indexed = len(first) == 2 and folded(first[0]) in ROW_NUMBER
        if indexed and is_counting([cells[0] for _, cells in below]):
            note(f"took line {line} for a header, and column 1 for pandas' index")
            rows = [(k, cells[1:]) for k, cells in below]
        elif below and _are_names(first):
            note(f"took line {rows.pop(0)[0]} for a header")
        elif below and first == ["0"]:
            note(f"took the 0 in line {line} for a number; if it is pandas' header, write with header=False")
        if len(rows) > 1 and any(any(cells[1:]) for _, cells in rows):
            raise InputError("expected one row or one column of numbers, with decimal points and no labels")
        cells = [(line, cell) for line, row in rows for cell in row if cell]
        return _numbers(table, np.array([[cell] for _, cell in cells]), [k for k, _ in cells])[:, 0].tolist()


def _entries(values: NDArray[Any], lines: list[int]) -> Entries:
    cells, filled = np.argwhere(values), values[values != 0]
    weights = None if (filled == 1).all() else filled
    return Entries(values.shape, cells, weights, lambda i: f"line {lines[cells[i, 0]]}")


def _filled(values: NDArray[Any], lines: list[int]) -> NDArray[Any]:
    if (empty := np.equal(values, np.array(None))).any():
        note(f"took empty cells for 0 (the first: line {lines[empty.any(axis=1).argmax()]})")
    return np.where(empty, 0, values)


def _matrix_a(values: NDArray[Any], lines: list[int], rows: list[str], columns: list[str]) -> Matrix:
    w, X, b = _position(rows, "w"), _position(rows, "X"), _position(columns, "b")
    kept = [j for j in range(len(values)) if j not in (w, X)]
    variables = [v for v in range(len(values.T)) if v != b]
    lines, given = [lines[j] for j in kept], dict[str, Any]()
    for key, j in (("w", w), ("X", X)):
        if j is not None:
            given[key] = exact_column(values[j, variables].tolist(), key, lambda v: f"variable {v + 1}")
    if b is not None:
        given["b"] = exact_column(values[kept, b].tolist(), "b", lambda j: f"line {lines[j]}")
    if given:
        taken = [rows[j] for j in (w, X) if j is not None] + ([] if b is None else [columns[b]])
        note(f"took {', '.join(given)} from the table, by the labels {', '.join(taken)}")
    A, doubts = _filled(values[kept][:, variables], lines), []
    for key, labels, used in (("row_names", rows, kept), ("names", columns, variables)):
        if labels and _are_names(names := [labels[k] for k in used]):
            given[key] = names
    if "row_names" in given and None in (w, X) and (name := _lookalike(given["row_names"], A, "wx")):
        doubts.append(f"took the row {quoted(name)} for part of A; w is labelled weight, and X upper")
    if "names" in given and b is None and (name := _lookalike(given["names"], A.T, "b")):
        doubts.append(f"took the column {quoted(name)} for a variable; b is labelled rhs")
    for doubt in doubts:
        note(doubt)
    with located(None, remark="; ".join(doubts)):
        return Matrix(_entries(A, lines).zero_one(), given)


def _position(labels: list[str], vector: str) -> int | None:
    """Where a vector stands. A letter counts in its own case only; of two columns b, the last."""
    found = [
        k
        for k, label in enumerate(labels)
        if (label if len(label) == 1 else label.lower()) in _VECTORS[vector]
        and (label in labels[:k] or not _in_alphabet(label, labels))
    ]
    if len(found) > 1:
        raise InputError(f"{quoted(labels[found[0]])} and {quoted(labels[found[1]])} both label {vector}")
    return found[0] if found else None


def _in_alphabet(label: str, labels: list[str]) -> bool:
    """Beside a column called a or c, one called b is a variable."""
    return len(label) == 1 and any(len(other) == 1 == abs(ord(other) - ord(label)) for other in labels)


def _lookalike(names: list[str], A: NDArray[Any], letters: str) -> str | None:
    """A row of A that may be meant as a vector: by its letter, or as the last, without a zero."""
    for name in names:
        if name.lower() in {*letters} and (name == names[-1] or not _in_alphabet(name, names)):
            return name
    return names[-1] if A[-1].all() else None


def _are_names(cells: Any) -> bool:
    """Whether most are words, or one labels a vector. A stray word among numbers is a fault."""
    words = [cell for cell in cells if cell and is_word(cell) and cell.lower() not in _SPELLED]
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
    advice = "if it numbers the columns, give --header"
    if _are_names([corner]) and not _are_names(grid[:, 0]):
        raise InputError(f"line {line}: {quoted(corner)} is no number, but the rest of the line is; {advice}")
    if is_counting(numbers) or first == ["0"] or (_are_names([corner]) and options.problem not in KINDS):
        note(f"took line {line} for a row; {advice}")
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
    taken = "their labels" if spare else "entries; if it is pandas' index, write with index=False"
    note(f"column 1 counts the rows: took it for {taken}")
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
    line_of.pop("", None)
    cells, value = list(line_of), {}
    for cell, text in zip(
        cells, table.with_points(cells, lambda i: f"line {line_of[cells[i]]}"), strict=True
    ):
        with located(f"line {line_of[cell]}"):
            value[cell] = number(_SPELLED.get(text.lower(), text))
    return np.frompyfunc(value.get, 1, 1)(body)
