"""Set-cover files: OR-Library by rows and by columns, and Steiner triples.

None of them carries a mark, so each reader accounts for every word: that is what tells them apart.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import FactorGraph, Indices
from toolkit.formats.matrices.entries import Matrix, by_rows
from toolkit.formats.messages import note
from toolkit.formats.options import Options
from toolkit.formats.text.words import Words, first_repeat, runs

_SHARED_LAYOUT = "read as a set cover; set-packing benchmarks have the same layout and need --problem packing"


def read_orlib(words: Words, options: Options) -> Matrix:
    """m and n, the n costs, then for each row its length and its columns."""
    m, n = words.size(0, "rows"), words.size(1, "columns")
    if len(words) < 2 + n:
        raise words.error(len(words), f"the file is truncated: it has {len(words) - 2} of {n} costs")
    counts = _records(words, 2 + n, m, "row", lead=0)
    lengths = words.values[counts]
    if not lengths.all() and options.problem != "packing":
        j = lengths.argmin()
        raise words.error(counts[j], f"the cover is infeasible: row {j + 1} has no column")
    graph = _listed_rows(words, counts + 1, lengths, n)
    return Matrix(graph, {"w": words.numbers(np.arange(2, 2 + n))}, _SHARED_LAYOUT)


def read_rail(words: Words, options: Options) -> Matrix:
    """m and n, then for each column its cost, its length and its rows."""
    m, n = words.size(0, "rows"), words.size(1, "columns")
    counts = _records(words, 2, n, "column", lead=1)
    row, column = _members(words, counts + 1, words.values[counts], m, "row")
    if not (lengths := np.bincount(row, minlength=m)).all() and options.problem != "packing":
        raise words.error(0, f"the cover is infeasible: no column covers row {lengths.argmin() + 1}")
    return Matrix(by_rows((m, n), row, column), {"w": words.numbers(counts - 1)})


def read_steiner(words: Words, _: Options) -> Matrix:
    """n and m, then a line of three columns for each row. Every cost is 1."""
    n, m = words.size(0, "columns"), words.size(1, "triples")
    words.require(words.width[:1] == 2, words.first, "expected the numbers of columns and of triples")
    words.require(words.width[1:] == 3, words.first[1:], "expected three columns")
    words.require_count(len(words.first) - 1, m, "triples")
    return Matrix(_listed_rows(words, words.first[1:], words.width[1:], n))


def read_hitting_set(words: Words, n: int, m: int) -> Matrix:
    """A line for each set, under PACE's problem line. A vertex that is listed again counts once."""
    first, lengths = words.first[1:], words.width[1:]
    words.require_count(len(first), m, "sets")
    at, owner = runs(first, lengths), np.repeat(np.arange(m), lengths)
    member = words.indices(at, n, "vertex")
    if (i := first_repeat(owner * n + member)) is not None:
        note(f"merged repeats within a set (the first: {words.place(at[i])}: vertex {member[i] + 1})")
        kept = np.sort(np.unique(owner * n + member, return_index=True)[1])
        member, lengths = member[kept], np.bincount(owner[kept])
    return Matrix(FactorGraph(n, np.append(0, np.cumsum(lengths)), member))


def is_steiner_system(triples: FactorGraph) -> bool:
    """Whether the triples that `read_steiner` read hold every pair exactly once."""
    n, (a, b, c) = triples.n, np.sort(triples.edge_variable.reshape(-1, 3)).T
    pairs = np.concatenate((a * n + b, a * n + c, b * n + c))
    return len(pairs) == n * (n - 1) // 2 and first_repeat(pairs) is None


def _listed_rows(words: Words, first: NDArray[Any], lengths: NDArray[Any], n: int) -> FactorGraph:
    """The matrix whose row j lists `lengths[j]` columns, numbered from 1, from word `first[j]` on."""
    return FactorGraph(n, np.append(0, np.cumsum(lengths)), _members(words, first, lengths, n, "column")[0])


def _members(
    words: Words, first: NDArray[Any], lengths: NDArray[Any], count: int, thing: str
) -> list[Indices]:
    """The members of all lists, and the list of each."""
    at = runs(first, lengths)
    member, owner = words.indices(at, count, thing), np.repeat(np.arange(len(first)), lengths)
    if (i := first_repeat(owner * count + member)) is not None:
        record = "column" if thing == "row" else "row"
        raise words.error(at[i], f"{thing} {member[i] + 1} appears twice in {record} {owner[i] + 1}")
    return [member, owner]


def _records(words: Words, at: int, count: int, thing: str, lead: int) -> Indices:
    """Where each record's length stands. A record is `lead` words, a length, and that many words."""
    values, end = words.values.data, len(words)
    found = np.empty(count, dtype=np.int64)
    for i in range(count):
        at += lead
        if at >= end or at + values[at] >= end:
            raise words.error(end, f"the file is truncated: it ends in {thing} {i + 1:,} of {count:,}")
        if values[at] < 0:
            words.count(at, f"entries of {thing} {i + 1}")
        found[i] = at
        at += 1 + values[at]
    if at < end:
        raise words.error(at, f"the file goes on after the {count:,} {thing}s that its header promises")
    return found
