"""Which lines of an edge list are a title or a header, and which columns hold the two ends."""

import re
from collections import Counter
from dataclasses import dataclass

from toolkit.formats.messages import note, quoted
from toolkit.formats.options import Options
from toolkit.formats.text.table import (
    ROW_NUMBER,
    SAMPLE,
    Row,
    Table,
    folded,
    is_counting,
    is_numeric,
    is_triangle_or_edge,
    is_word,
)
from toolkit.support.errors import InputError

_END = r"(?:node|vertex|id)?"
_SOURCE = re.compile(rf"{_END}(?:source|src|from|tail|start|origin){_END}(?:id)?|(?:node|vertex|id)[1a]")
_TARGET = re.compile(
    rf"{_END}(?:target|tgt|dst|dest|destination|to|head|end){_END}(?:id)?|(?:node|vertex|id)[2b]"
)
_WEIGHTS = ("weight", "value", "cost")
_MOST_TITLES = 8


@dataclass(frozen=True)
class Layout:
    """Edges stand after line `after`, in `width` columns; `names` is the header, if there is one.

    `counts` is whether the next line counts the vertices and the edges; None leaves it to the numbers.
    The ends are `guessed` if nothing in the file names them.
    """

    after: int
    width: int
    ends: tuple[int, int] = (0, 1)
    names: list[str] | None = None
    counts: bool | None = False
    guessed: bool = False


def layout(table: Table, options: Options) -> Layout:
    """Find the layout. Unless the options say whether there is a header, that is left to the evidence."""
    header, weights = options.header, {*_WEIGHTS, folded(str(options.weight))}
    rows = table.sample()
    sample = [(line, cells[: max(i for i, cell in enumerate(cells) if cell) + 1]) for line, cells in rows]
    # Cells at the end of a row may be empty, so the fullest row of the usual length tells the width.
    usual = Counter(len(cells) for _, cells in reversed(rows)).most_common(1)[0][0]
    body = zip(rows[1:] or rows, sample[1:] or sample, strict=True)
    width = max(2, *(len(filled) for (_, cells), (_, filled) in body if len(cells) == usual))
    if header is not False and (named := _named(table, sample, weights, header)):
        return named
    while len(sample) > 1 and _is_title(sample, width):
        line, cells = sample.pop(0)
        note(f"skipped line {line} as a title: {quoted(' '.join(cells))}")
    line, cells = sample[0]
    if not all(map(is_numeric, cells)):
        header = _is_header(table, sample) if header is None else header
    elif cells[0] == "0" and is_counting(cells) and len(cells) == width:
        if header is None and (table.separator or width > 2):
            note(f"took line {line} for an edge; if it numbers the columns, as pandas does, give --header")
    elif header and len(sample) < len(rows):
        header = None  # It was skipped as a title.
    elif len(cells) == 2:
        return Layout(line - 1, width, counts=header, guessed=True)
    if not header:
        return Layout(line - 1, width, counts=header, guessed=True)
    ends = _likeliest_ends(cells, weights)
    note(f"took line {line} for a header, and columns {ends[0] + 1} and {ends[1] + 1} for the ends")
    return Layout(line, max(len(cells), 2), ends, cells, guessed=not {"u", "i"} & {*map(folded, cells)})


def require_ends(table: Table, shape: Layout, options: Options) -> None:
    """Columns that no header names as the ends may be a tag, a row number, or part of a matrix."""
    rows = [cells for line, cells in table.sample() if line > shape.after and len(cells) >= shape.width]
    if is_triangle_or_edge(rows):
        return note("read each line as an edge; --format matrix reads an adjacency matrix")
    names, labels = {*map(folded, shape.names or ())}, [cells[0] for cells in rows]
    advice = "name the columns of the ends source and target in a header"
    entries = [is_numeric(cell) for cells in rows for cell in cells[1:3] if cell]
    if 2 * sum(entries) > len(entries) and options.weight is True and not names & {*_WEIGHTS}:
        labelled = not is_numeric(labels[0]) and len({*labels}) == len(labels)
        # A column under an empty corner is one more that holds no entries, unless it holds the labels.
        if ("" in names and (labelled or shape.width > 4)) or (
            labelled and shape.width > 3 and shape.ends[0] == 0
        ):
            raise InputError(f"the table may be a matrix; give --format matrix, or {advice}")
        if options.bipartite:
            note("read each line as an edge; --format matrix reads a table of profits")
    if len(rows) < 2 or shape.width < 3 or shape.ends != (0, 1) or options.weight == "3":
        return
    first, second, third = ([cells[k] for cells in rows] for k in range(3))
    for k, column, other in ((0, first, second), (1, second, first)):
        if all(cells[k : k + 1] == column[:1] for line, cells in table.rows() if line > shape.after):
            doubt = f"column {k + 1} is {quoted(column[0])} in every line"
            if is_numeric(column[0]) < is_numeric(other[0]) or len({*other}) < len(other):
                raise InputError(f"{doubt}, so it may be a tag and no vertex; {advice}")
            note(f"{doubt}: read a star; if it is a tag, {advice}")
    if len(rows) > 2 and is_counting(first) and len({*map(str.isdecimal, second + third)}) == 1:
        doubt = "column 1 counts the rows, as pandas' index does"
        has_loops = first[0] == "0" and not options.bipartite and any(map(str.__eq__, first, second))
        if not names and (has_loops or not is_numeric(third[0])):
            raise InputError(f"{doubt}; delete it, or {advice}")
        note(f"{doubt}, but was taken for an end; if it is none, delete it, or {advice}")


def _named(table: Table, sample: list[Row], weights: set[str], header: bool | None) -> Layout | None:
    """The layout under a header that calls two columns source and target, or that stands in a comment."""
    for i, (line, cells) in enumerate(sample[:_MOST_TITLES]):
        if ends := _named_ends(cells):
            if any(cells[end] in other for _, other in sample if other != cells for end in ends):
                return None  # Vertices can be called source and target too.
            if i:
                note(f"skipped what stands above the header in line {line}")
            return Layout(line, len(cells), ends, cells)
    # numpy writes its header as a comment.
    line, cells = sample[0]
    above = table.data.split(b"\n", line - 1)[-2].decode() if 1 < line <= SAMPLE else ""
    names = [name.strip() for name in above.lstrip("#%/ ").split(table.separator)]
    if len(names) == len(cells) and (ends := _named_ends(names)):
        return Layout(line - 1, len(names), ends, names, counts=header if len(names) == 2 else False)
    asked = header and all(map(is_numeric, cells))
    if len(names) == len(cells) > 2 and (asked or weights.intersection(map(folded, names[:2]))):
        ends = _likeliest_ends(names, weights)
        note(f"by the comment in line {line - 1}, took columns {ends[0] + 1} and {ends[1] + 1} for the ends")
        return Layout(line - 1, len(names), ends, names)
    return None


def _likeliest_ends(header: list[str], weights: set[str]) -> tuple[int, int]:
    """The columns u and v, or i and j, or else the first two that are neither a row number nor a weight."""
    names = list(map(folded, header))
    for first, second in (("u", "v"), ("i", "j")):
        if first in names and second in names:
            return names.index(first), names.index(second)
    left = [k for k, name in enumerate(names) if name not in weights and (k or name not in ROW_NUMBER)]
    return (left[0], left[1]) if len(left) > 1 else (0, 1)


def _named_ends(cells: list[str]) -> tuple[int, int] | None:
    source, target = (
        [i for i, cell in enumerate(cells) if pattern.fullmatch(folded(cell))]
        for pattern in (_SOURCE, _TARGET)
    )
    return (source[0], target[0]) if source and target else None


def _is_title(sample: list[Row], width: int) -> bool:
    (_, cells), rest = sample[0], sample[1:]
    if is_numeric(cells[0]) or any(cell in other[:2] for cell in cells[:2] for _, other in rest):
        return False
    if len(cells) != width:
        # One that is short of just a weight may be an edge.
        return len(cells) != 2 or _numbers_below(rest, 0)
    # As wide as the table, it is a title only if a header follows, and not a row of units.
    if any(folded(cell) in _WEIGHTS for cell in cells):
        return False
    return (
        len(rest) > 1 and not any(map(is_numeric, cells + rest[0][1])) and _numbers_below(rest[1:], width - 1)
    )


def _numbers_below(rows: list[Row], column: int) -> bool:
    return bool(rows) and all(len(cells) > column and is_numeric(cells[column]) for _, cells in rows[-50:])


def _is_header(table: Table, sample: list[Row]) -> bool:
    (line, cells), rest = sample[0], [row for row in sample[1:] if row[1] != sample[0][1]]
    shown, choice = f"line {line}: {quoted(' '.join(cells))}", "or an edge; give --header or --no-header"
    # pandas leaves its index without a name.
    if len(cells) > 2 and (not cells[0] or any(folded(cell) in _WEIGHTS for cell in cells[2:])):
        return True
    alone = len(rest) > 1 and not is_numeric(cells[0]) and _numbers_below(rest, 0) and _numbers_below(rest, 1)
    if alone and any(map(is_numeric, cells)) and all(cells[0] not in other for _, other in rest):
        raise InputError(f"{shown} may be a title {choice}")
    if not rest or any(not is_word(cell) for cell in cells[2:] if cell):
        return False
    if any(map(is_numeric, cells[:2])) or cells[-1].startswith("{"):
        return False
    if any(_numbers_below(rest, column) for column in range(len(cells))):
        return True
    if any(cells != other and {*cells[:2]} & {*other[:2]} for _, other in table.rows()):
        return False
    # Nothing else mentions these two names: they are a header, or an edge that stands alone.
    if table.separator is None and all(len(cell) < 3 for cell in cells) and cells[:2] != ["u", "v"]:
        return False
    raise InputError(f"{shown} may be a header {choice}")
