"""Files of bare numbers: set covers and METIS graphs, told from each other and from tables.

Each reading is tried in full. One that accounts for every number is taken; two are a question.
"""

import re
from collections.abc import Callable
from itertools import islice

import numpy as np

from toolkit.formats.graphs.listed import Graph
from toolkit.formats.graphs.metis import COMMENTS, read_metis
from toolkit.formats.matrices.entries import Matrix
from toolkit.formats.matrices.set_cover import is_steiner_system, read_orlib, read_rail, read_steiner
from toolkit.formats.messages import note, tentatively
from toolkit.formats.options import KINDS, Options
from toolkit.formats.text.source import lines, without_title
from toolkit.formats.text.words import DECIMAL_COMMA, Words
from toolkit.support.errors import InputError

_READERS: dict[str, Callable[[Words, Options], Graph | Matrix]] = {
    "orlib": read_orlib,
    "rail": read_rail,
    "steiner": read_steiner,
    "metis": lambda words, _: read_metis(words),
}
_SETS = ("orlib", "rail", "steiner")
_FIRST_LINE = re.compile(rb"(?m)^[ \t]*[^\s%#].{0,200}")
_COUNTS = re.compile(rb"\s*\d+([ \t]+\d+([ \t]+[\d.eE+-]+)*)?\s*")


def read_numbers(format: str, data: bytes, options: Options) -> Graph | Matrix:
    """The content of a file that is known to be in `format`."""
    return _READERS[format](Words(data, COMMENTS), options)


def read_unmarked(data: bytes, options: Options, *, misnamed: bool) -> tuple[str, Graph | Matrix] | None:
    """The format and the content of a file that opens with counts; None if it is a table."""
    with tentatively() as notes:
        bare, found = without_title(data, rb"\d+[ \t]+\d+[ \t\d]*\n"), None
        try:
            # Lines of one width under a title are an edge list under its header.
            if not bare or len({len(line.split()) for line in islice(lines(bare), 200)} - {0}) > 1:
                found = _fitting(bare or data, options)
        except InputError:
            if not (bare or misnamed):
                raise
        if not found:
            notes.clear()
    return found


def _fitting(data: bytes, options: Options) -> tuple[str, Graph | Matrix] | None:
    line = _FIRST_LINE.search(data)
    if not line or not _COUNTS.fullmatch(line[0]):
        return None
    words, graph_wanted = Words(data, COMMENTS), options.problem not in (None, *KINDS)
    even_below = len(np.unique(words.width[1:-1])) <= 1
    tabular = len(np.unique(words.width[:-1])) <= 1 and (words.width[0] <= 4 or words.values.min() == 0)
    if options.problem in KINDS and even_below and _is_zero_one(words):
        return None
    faults: dict[str, str] = {}
    for group in (
        (("metis",), _SETS) if graph_wanted else (_SETS,) if options.problem else (_SETS, ("metis",))
    ):
        fitting = {}
        for format in group:
            try:
                with tentatively():
                    fitting[format] = _READERS[format](words, options)
            except InputError as error:
                faults[format] = str(error)
        # A few numbers can fit the columns of rail by chance; then the line breaks tell what was meant.
        by_chance = list(fitting) == ["rail"] and len(words) < 100 and _likeliest(words) == "orlib"
        may_be_edges = graph_wanted and "metis" not in fitting and len(np.unique(words.width[1:])) <= 1
        if fitting and (_is_steiner(fitting) or not (by_chance or may_be_edges)):
            return _chosen(words, fitting, tabular=tabular)
    # These faults are the cause whichever set cover was meant.
    for fault in faults.values():
        if (DECIMAL_COMMA in fault or "past the limit" in fault) and not (graph_wanted or tabular):
            raise InputError(fault)
    if tabular or _is_ragged_table(words) or (even_below and words.width[0] > (1 if graph_wanted else 2)):
        return None
    if graph_wanted and even_below:
        raise InputError("a lone number stands above the edges; delete it, or give the counts as 'n m'")
    raise InputError(_fault(words, faults, "metis" if graph_wanted else _likeliest(words)))


def _is_zero_one(words: Words) -> bool:
    """Whether no number is above 1, but for those that may label the rows and the columns."""
    entries = (
        np.delete(words.values, words.first)[words.width[0] - 1 :] if len(words.first) > 1 else words.values
    )
    return bool(len(entries) and entries.max() <= 1)


def _fault(words: Words, faults: dict[str, str], meant: str | None) -> str:
    sets, vertices, fmt = [*words.values[: words.width[0]].tolist(), 0, 0][:3]
    lines_fit = len(words.first) - 1 == sets + vertices * (fmt >= 10)
    if (
        lines_fit
        and vertices != sets
        and vertices in words.values[words.width[0] :]
        and _likeliest(words) != "orlib"
    ):
        return "the hMETIS format is not supported; put 'p hs VERTICES SETS' above unweighted sets instead"
    if meant not in faults:
        return f"the numbers fit none of {', '.join(faults)}; with --format, the fault is named"
    return f"{faults[meant]} (read as {meant}; --format names another format)"


def _is_ragged_table(words: Words) -> bool:
    """Whether short lines mention more vertices than the first one could count."""
    short = words.width.max() <= 3 and words.width[1:].min() < 3
    return bool(short and words.values[words.first[1:]].max() > words.values[: min(words.width[0], 2)].max())


def _is_steiner(fitting: dict[str, Graph | Matrix]) -> bool:
    return isinstance(triples := fitting.get("steiner"), Matrix) and is_steiner_system(triples.graph)


def _chosen(words: Words, fitting: dict[str, Graph | Matrix], *, tabular: bool) -> tuple[str, Graph | Matrix]:
    certain = _is_steiner(fitting)
    usual = ["steiner"] if certain else [format for format in fitting if _has_usual_lines(words, format)]
    format, *others = usual or fitting
    if any(fitting[other] != fitting[format] for other in others):
        raise InputError(
            f"the numbers can be read as {' or as '.join(usual or fitting)}; choose with --format"
        )
    if not certain and (tabular or len(fitting) > 1 or not usual or format == "steiner"):
        note(f"read as {format}, which its numbers fit; --format names another format")
    return format, fitting[format]


def _has_usual_lines(words: Words, format: str) -> bool:
    """Whether the lines break where that format's files break them."""
    if format == "rail":
        return len(words.first) > 1 and bool(_column_lines(words).all())
    return format != "orlib" or 2 + int(words.values[1]) in words.first


def _column_lines(words: Words) -> np.ndarray:
    return words.values.take(words.first[1:] + 1, mode="clip") + 2 == words.width[1:]


def _likeliest(words: Words) -> str | None:
    """The format whose line breaks a file has, though it may be cut or spoilt."""
    if words.width[0] != 2 and len(words.first) > 1:
        return "metis"
    if _has_usual_lines(words, "rail") or (len(words.first) > 3 and _column_lines(words)[:-1].mean() > 0.9):
        return "rail"
    if len(words.first) > 3 and (words.width[1:-1] == 3).mean() > 0.9:
        return "steiner"
    cut_in_costs = len(words) < 2 + words.values[1] and len(np.unique(words.width[1:-1])) <= 1
    return "orlib" if cut_in_costs or _has_usual_lines(words, "orlib") else None
