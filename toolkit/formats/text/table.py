"""Delimited text as spreadsheets and scripts write it: its separator, its rows and its numbers."""

import csv
import re
from collections.abc import Callable, Iterator
from itertools import islice

from toolkit.formats.messages import note, quoted
from toolkit.formats.text.source import lines
from toolkit.support.errors import InputError

Row = tuple[int, list[str]]

SAMPLE = 200
#: What a column that labels the rows is called, once it is `folded`.
ROW_NUMBER = ("", "id", "index", "edge", "edgeid", "no", "nr", "row", "unnamed0")

_NUMERIC = re.compile(r"[+-]?(\d[\d.,/]*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_NOT_A_NUMBER = re.compile(r"[+-]?(nan|inf|infinity)|n/?a|null|none|#.*!", re.IGNORECASE)
_DECLARED = re.compile(r'"?sep=(.)"?', re.IGNORECASE)
_COMMENT = re.compile(r"\s*([#%]|//)")
_FAILED_FORMULA = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!)")
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t|]) ?"(?:[^"]|"")*+$')
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
#: The attributes that networkx writes after an edge, as a Python dict.
_DICT = re.compile(r"""[\s,;]"?(\{(?:['"].*)?\})"?\s*$""")


def is_numeric(cell: str) -> bool:
    """Whether a cell is meant as a number, in whatever notation."""
    return _NUMERIC.fullmatch(cell) is not None


def is_word(cell: str) -> bool:
    """Whether a cell is neither a number nor what programs write in place of one."""
    return not is_numeric(cell) and not _NOT_A_NUMBER.fullmatch(cell)


def folded(name: str) -> str:
    """The letters and digits of a column's name, in lower case."""
    return re.sub(r"[\W_]", "", name.lower())


def is_counting(cells: list[str]) -> bool:
    """Whether the cells count up from 0 or from 1."""
    return len(cells) > 1 and any(cells == [str(k + first) for k in range(len(cells))] for first in (0, 1))


def is_triangle_or_edge(rows: list[list[str]]) -> bool:
    """Whether the rows are both a weighted triangle's adjacency matrix and a sound edge list."""
    if len(rows) != 3 or len(rows[0]) != 3:
        return False
    _, a, b = rows[0]
    return rows == [["0", a, b], [a, "0", b], [b, b, "0"]] and (a + b).isdecimal() and max(a, b) > "1"


class Table:
    """The rows of a text. Its separator is a character, or None for runs of white space.

    If it is `ragged`, most rows may be a single cell, so one line is enough to show the separator.
    """

    def __init__(self, data: bytes, *, ragged: bool = False) -> None:
        self.data = data
        #: The last line, if no line end follows it.
        self.unfinished = None if data.endswith(b"\n") else data.count(b"\n") + 1
        sample = [line for _, line in islice(self._lines(), SAMPLE)]
        self.has_dicts = any(map(_dict_in, sample))
        declared = _DECLARED.fullmatch(next(lines(data)).strip())
        self.separator = declared[1] if declared else _separator(sample, ragged)

    def _lines(self) -> Iterator[tuple[int, str]]:
        numbered = enumerate(lines(self.data), 1)
        for number, line in numbered:
            if not line[:1].isdigit() and (_COMMENT.match(line) or not line.strip()):
                if failed := _FAILED_FORMULA.match(line):
                    raise InputError(f"line {number}: {failed[0]} is a formula that failed, and no comment")
                continue
            if '"' in line and line.count('"') % 2 and _OPEN_QUOTE.search(line):
                line = _continued(line, numbered)
            if number > 1 or not _DECLARED.fullmatch(line.strip()):
                yield number, line

    def rows(self) -> Iterator[Row]:
        """The line number and the cells of each row that is neither empty nor a comment."""
        for number, line in self._lines():
            try:
                cells = self.cells(line)
            except csv.Error as error:
                raise InputError(f"line {number}: a cell is badly quoted: {error}") from None
            # A row of dashes rules off a header.
            if any(cells) and not (line[0] in "-=" and not "".join(cells).strip("-=")):
                yield number, cells

    def sample(self, count: int = SAMPLE) -> list[Row]:
        """The first rows."""
        if not (rows := list(islice(self.rows(), count))):
            raise InputError("the file holds nothing but comments")
        return rows

    def cells(self, line: str) -> list[str]:
        """The cells of one line. A dict of attributes is one cell."""
        if self.has_dicts and (found := _dict_in(line)):
            return [*self.cells(line[: found.start()]), found[1]]
        if '"' in line:
            line = line.strip() if self.separator else " ".join(line.split())
            cells = next(
                csv.reader([line], delimiter=self.separator or " ", skipinitialspace=True, strict=True)
            )
        elif self.separator is None:
            return line.partition(" #")[0].split()
        else:
            cells = line.split(self.separator)
        return [cell.strip() for cell in cells]

    def with_points(self, cells: list[str], place: Callable[[int], str]) -> list[str]:
        """A column of numbers with decimal commas turned into points. 1,234 alone decides nothing."""
        marked = {mark: [i for i, cell in enumerate(cells) if mark in cell] for mark in ",."}
        commas, points = marked.values()
        if commas and points:
            shown = f"{quoted(cells[commas[0]])} and {quoted(cells[points[0]])}"
            raise InputError(f"{place(max(commas[0], points[0]))}: commas and points are mixed, in {shown}")
        # Where semicolons separate, the comma is the decimal mark, so there it is the point that is in doubt.
        doubtful = points if self.separator == ";" else commas
        if doubtful and all(_THOUSANDS.fullmatch(cells[i]) for i in doubtful):
            cell = cells[doubtful[0]]
            raise InputError(
                f"{place(doubtful[0])}: {quoted(cell)} is ambiguous: a decimal, or thousands? "
                f"Write {cell}0 or {re.sub('[.,]', '', cell)}"
            )
        if commas:
            note(f"read decimal commas, as in {quoted(cells[commas[0]])}")
        return [cell.replace(",", ".") if cell.count(",") == 1 else cell for cell in cells]


def _continued(line: str, later: Iterator[tuple[int, str]]) -> str:
    """A line joined with those over which its last, quoted cell runs."""
    parts = [line]
    for _, part in islice(later, SAMPLE):
        parts.append(part)
        if part.count('"') % 2:
            break
    return " ".join(parts)


def _dict_in(line: str) -> re.Match[str] | None:
    return _DICT.search(line) if line.rstrip().endswith(("}", '}"')) else None


def _separator(sample: list[str], ragged: bool) -> str | None:
    sample = [line[: found.start()] if (found := _dict_in(line)) else line for line in sample]
    bare = [re.sub(r'"[^"]*"', "q", line).partition(" #")[0].rstrip() for line in sample]
    # A title says nothing about the separator, so the later lines decide.
    body = bare if ragged else bare[len(bare) // 2 :]
    for mark in "\t;|,":
        if sum(mark in line for line in body) > (0 if ragged else len(body) // 2):
            return None if _is_spaced(bare if mark == "\t" else body, mark) else mark
    return None


def _is_spaced(sample: list[str], mark: str) -> bool:
    """Whether white space separates after all: tabs only align, or commas are inside the numbers."""
    if mark == "\t":
        return any(
            re.search(r"\S\t\t+\S", line) or (" " in line.strip() and all(map(is_numeric, line.split())))
            for line in sample
        )
    return mark == "," and all(
        re.fullmatch(r"\s*[^\s,]+\s+[^\s,]+\s+[+-]?[\d.]+(,\d+)?\s*", line) for line in sample
    )
