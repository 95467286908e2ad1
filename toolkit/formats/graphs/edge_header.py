"""Which lines of an edge list are a title or a header, and which columns hold the two ends."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice

from toolkit.formats.messages import note, quoted
from toolkit.formats.options import Options
from toolkit.formats.text.table import SAMPLE, Row, Table, is_numeric
from toolkit.support.errors import InputError

_END = r"(?:node|vertex|id)?"
_SOURCE = re.compile(rf"{_END}(?:source|src|from|tail|start|origin){_END}(?:id)?|(?:node|vertex|id)[1a]")
_TARGET = re.compile(
    rf"{_END}(?:target|tgt|dst|dest|destination|to|head|end){_END}(?:id)?|(?:node|vertex|id)[2b]"
)
_ROW_NUMBER = ("", "id", "index", "edge", "edgeid", "no", "nr", "row", "unnamed0")
_WEIGHTS = ("weight", "value", "cost")
_NOT_A_NUMBER = re.compile(r"[+-]?(nan|inf|infinity)|n/?a|null|none|#.*!", re.IGNORECASE)
_MOST_TITLES = 8


@dataclass(frozen=True)
class Layout:
    """Edges stand after line `after`, in `width` columns; `names` is the header, if there is one."""

    after: int
    width: int
    ends: tuple[int, int] = (0, 1)
    names: list[str] | None = None


def layout(table: Table, options: Options) -> Layout:
    """Find the layout. Unless the options say whether there is a header, that is left to the evidence."""
    header, weights = options.header, {*_WEIGHTS, _folded(str(options.weight))}
    sample = [(line, _trimmed(cells)) for line, cells in islice(table.rows(), SAMPLE)]
    if not sample:
        raise InputError("the file holds no edges")
    width = Counter(len(cells) for _, cells in reversed(sample)).most_common(1)[0][0]
    _refuse_adjacency_matrix(sample)
    if header is not False and (named := _named(table, sample, weights)):
        return named
    while len(sample) > 1 and _is_title(sample, width):
        line, cells = sample.pop(0)
        note(f"skipped line {line} as a title: {quoted(' '.join(cells))}")
    line, cells = sample[0]
    if not all(map(is_numeric, cells)) and (header or (header is None and _is_header(table, sample))):
        ends = _likeliest_ends(cells, weights)
        note(f"took line {line} for a header, and columns {ends[0] + 1} and {ends[1] + 1} for the ends")
        return Layout(line, max(len(cells), 2), ends, cells)
    return Layout(line - 1, max(width, 2))


def _refuse_adjacency_matrix(sample: list[Row]) -> None:
    """A table whose columns are called as its rows are would pass for an edge list with row numbers."""
    (line, names), rest = sample[0], [cells for _, cells in sample[1:]]
    square = len(rest) > 2 and [cells[0] for cells in rest] == names[-len(rest[0]) + 1 :][: SAMPLE - 1]
    if square and not is_numeric(names[0]) and all(map(is_numeric, rest[0][1:])):
        raise InputError(f"line {line}: the table is an adjacency matrix; save its edges, one to a line")


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max(i for i, cell in enumerate(cells) if cell) + 1]


def _folded(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def _named(table: Table, sample: list[Row], weights: set[str]) -> Layout | None:
    """The layout under a header that calls two columns source and target, or the like."""
    for i, (line, cells) in enumerate(sample[:_MOST_TITLES]):
        if ends := _named_ends(cells):
            if any(
                cells[end] in other
                for _, other in sample[:i] + sample[i + 1 :]
                if other != cells
                for end in ends
            ):
                return None  # Vertices can be called source and target too.
            if i:
                note(f"skipped what stands above the header in line {line}")
            return Layout(line, len(cells), ends, cells)
    # numpy writes its header as a comment.
    line, cells = sample[0]
    above = table.data.split(b"\n", line - 1)[-2].decode() if 1 < line <= SAMPLE else ""
    names = [name.strip() for name in above.lstrip("#%/ ").split(table.separator)]
    if len(names) == len(cells) and (ends := _named_ends(names)):
        return Layout(line - 1, len(names), ends, names)
    if len(names) == len(cells) > 2 and weights.intersection(map(_folded, names[:2])):
        ends = _likeliest_ends(names, weights)
        note(f"by the comment in line {line - 1}, took columns {ends[0] + 1} and {ends[1] + 1} for the ends")
        return Layout(line - 1, len(names), ends, names)
    return None


def _likeliest_ends(header: list[str], weights: set[str]) -> tuple[int, int]:
    """The columns u and v, or i and j, or else the first two that are neither a row number nor a weight."""
    names = list(map(_folded, header))
    for first, second in (("u", "v"), ("i", "j")):
        if first in names and second in names:
            return names.index(first), names.index(second)
    left = [k for k, name in enumerate(names) if name not in weights and (k or name not in _ROW_NUMBER)]
    return (left[0], left[1]) if len(left) > 1 else (0, 1)


def _named_ends(cells: list[str]) -> tuple[int, int] | None:
    source, target = (
        [i for i, cell in enumerate(cells) if pattern.fullmatch(_folded(cell))]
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
    if any(_folded(cell) in _WEIGHTS for cell in cells):
        return False
    return (
        len(rest) > 1 and not any(map(is_numeric, cells + rest[0][1])) and _numbers_below(rest[1:], width - 1)
    )


def _numbers_below(rows: list[Row], column: int) -> bool:
    return bool(rows) and all(len(cells) > column and is_numeric(cells[column]) for _, cells in rows[-50:])


def _is_header(table: Table, sample: list[Row]) -> bool:
    (line, cells), rest = sample[0], [row for row in sample[1:] if row[1] != sample[0][1]]
    # pandas leaves its index without a name.
    if len(cells) > 2 and (not cells[0] or any(_folded(cell) in _WEIGHTS for cell in cells[2:])):
        return True
    alone = len(rest) > 1 and not is_numeric(cells[0]) and _numbers_below(rest, 0) and _numbers_below(rest, 1)
    if alone and any(map(is_numeric, cells)) and all(cells[0] not in other for _, other in rest):
        raise InputError(
            f"line {line}: {quoted(' '.join(cells))} may be a title or an edge; give --header or --no-header"
        )
    if not rest or any(is_numeric(cell) or _NOT_A_NUMBER.fullmatch(cell) for cell in cells[2:]):
        return False
    if any(map(is_numeric, cells[:2])):
        return False
    if any(_numbers_below(rest, column) for column in range(len(cells))):
        return True
    if any(cells != other and {*cells[:2]} & {*other[:2]} for _, other in table.rows()):
        return False
    # Nothing else mentions these two names: they are a header, or an edge that stands alone.
    if table.separator is None and all(len(cell) < 3 for cell in cells) and cells[:2] != ["u", "v"]:
        return False
    raise InputError(
        f"line {line}: {quoted(' '.join(cells))} may be a header or an edge; give --header or --no-header"
    )
