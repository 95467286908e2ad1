"""Files without a mark or a telling name: set covers, METIS graphs and edge lists.

Each reading is tried in full. One that accounts for every number is taken; two are a question.
"""

import re
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

import numpy as np

from toolkit.formats.graphs.listed import Graph
from toolkit.formats.graphs.metis import COMMENTS, read_metis
from toolkit.formats.matrices.set_cover import is_steiner_system, read_orlib, read_rail, read_steiner
from toolkit.formats.messages import collecting, note
from toolkit.formats.text.source import lines, without_title
from toolkit.formats.text.words import Words
from toolkit.problem import Program
from toolkit.support.errors import InputError

READERS: dict[str, Callable[[Words], Graph | Program]] = {
    "orlib": read_orlib,
    "rail": read_rail,
    "steiner": read_steiner,
    "metis": read_metis,
}

_FIRST_LINE = re.compile(rb"(?m)^[ \t]*[^\s%#].{0,200}")
_COUNTS = re.compile(rb"\s*\d+([ \t]+\d+([ \t]+[\d.eE+-]+)*)?\s*")


class _Attempt(NamedTuple):
    result: Graph | Program | InputError
    notes: list[str]


def read_unmarked(data: bytes, graph_wanted: bool) -> tuple[str, Graph | Program] | None:
    """The format and the content of a file that opens with counts; None if it is an edge list."""
    line = _FIRST_LINE.search(data)
    if not line or not _COUNTS.fullmatch(line[0]):
        return None
    words = Words(data, COMMENTS)
    tabular = len(np.unique(words.width[:-1])) <= 1 and words.width[0] <= 4
    attempts: dict[str, _Attempt] = {}
    for group in (["metis"], ["orlib", "rail", "steiner"])[:: 1 if graph_wanted else -1]:
        attempts |= {format: _attempt(format, words) for format in group}
        fitting = {format: attempts[format] for format in group if not _failed(attempts[format])}
        if list(fitting) == ["rail"] and _is_broken_orlib(words):
            continue
        if fitting and not (graph_wanted and "metis" not in fitting and _may_be_edges(words, fitting)):
            return _chosen(words, fitting, tabular)
    if tabular or _is_ragged_table(words) or (graph_wanted and _is_table_under_counts(words)):
        return None
    if graph_wanted and words.width[0] == 1 and len(np.unique(words.width[1:])) == 1:
        raise InputError("a lone number stands above the edges; delete it, or give the counts as 'n m'")
    format = "metis" if graph_wanted or (words.width[0] > 2 and len(words.first) > 1) else _likeliest(words)
    raise InputError(f"{attempts[format].result} (read as {format}; --format names another format)")


def read_disguised(data: bytes, graph_wanted: bool, misnamed: bool) -> tuple[str, Graph | Program] | None:
    """The same for a file under a title or a misleading name; None unless its numbers fit a format."""
    with collecting() as notes:
        bare = without_title(data, rb"\d+[ \t]+\d+[ \t\d]*\n")
        # Lines of one width under a title are an edge list under its header.
        if _is_even(bare) if bare else not misnamed:
            return None
        try:
            found = read_unmarked(bare or data, graph_wanted)
        except InputError:
            return None
    for text in notes if found else ():
        note(text)
    return found


def _is_even(data: bytes) -> bool:
    return len({len(line.split()) for line in islice(lines(data), 200)} - {0}) == 1


def _attempt(format: str, words: Words) -> _Attempt:
    with collecting() as notes:
        try:
            return _Attempt(READERS[format](words), notes)
        except InputError as error:
            return _Attempt(InputError(str(error)), notes)


def _failed(attempt: _Attempt) -> bool:
    return isinstance(attempt.result, InputError)


def _is_table_under_counts(words: Words) -> bool:
    return words.width[0] == 2 and len(np.unique(words.width[1:-1])) <= 1


def _is_ragged_table(words: Words) -> bool:
    """Whether short lines mention more vertices than the first one could count."""
    short = words.width.max() <= 3 and words.width[1:].min() < 3
    return bool(short and words.values[words.first[1:]].max() > words.values[: min(words.width[0], 2)].max())


def _is_steiner(fitting: dict[str, _Attempt]) -> bool:
    triples = fitting["steiner"].result if "steiner" in fitting else None
    return isinstance(triples, Program) and is_steiner_system(triples)


def _may_be_edges(words: Words, fitting: dict[str, _Attempt]) -> bool:
    return len(np.unique(words.width[1:])) <= 1 and not _is_steiner(fitting)


def _chosen(words: Words, fitting: dict[str, _Attempt], tabular: bool) -> tuple[str, Graph | Program]:
    certain = _is_steiner(fitting)
    usual = ["steiner"] if certain else [format for format in fitting if _has_usual_lines(words, format)]
    format, *others = usual or fitting
    result, notes = fitting[format]
    if any(fitting[other].result != result for other in others):
        raise InputError(
            f"the numbers can be read as {' or as '.join([format, *others])}; choose with --format"
        )
    if not certain and (tabular or len(fitting) > 1 or not usual or format == "steiner"):
        note(f"read as {format}, which its numbers fit; --format names another format")
    for text in notes:
        note(text)
    assert not isinstance(result, InputError)
    return format, result


def _has_usual_lines(words: Words, format: str) -> bool:
    """Whether the lines break where that format's files break them."""
    if format == "rail":
        return len(words.first) > 1 and bool(_column_lines(words, slice(1, None)).all())
    return format != "orlib" or 2 + int(words.values[1]) in words.first


def _is_broken_orlib(words: Words) -> bool:
    """A few numbers can fit the columns of rail by chance; then the line breaks tell what was meant."""
    return len(words) < 100 and _has_usual_lines(words, "orlib") and not _has_usual_lines(words, "rail")


def _column_lines(words: Words, lines: slice) -> np.ndarray:
    return words.values.take(words.first[lines] + 1, mode="clip") + 2 == words.width[lines]


def _likeliest(words: Words) -> str:
    if len(words.first) > 3 and _column_lines(words, slice(1, -1)).mean() > 0.9:
        return "rail"
    return "steiner" if len(words.first) > 3 and (words.width[1:-1] == 3).mean() > 0.9 else "orlib"
