"""The lines of a search's data: a CSV row for each structure, and a JSON object for each counterexample."""

import csv
import io
import json
import os
from collections.abc import Iterable, Iterator
from typing import Any

from proofs_check.search.running.counts import COLUMNS, Counts, Find, verdict_of
from proofs_check.search.spaces.space import GraphStructure, Structure
from proofs_check.statements import Case
from toolkit import InputError, Program
from toolkit.formats import from_dict, to_dict
from toolkit.formats.messages import located
from toolkit.formats.native import plain
from toolkit.minsum.variant import STANDARD, Variant
from toolkit.support.phrases import printable
from toolkit.support.weight_arrays import Lanes

_COUNTED = COLUMNS[1:]
_OF_THE_STRUCTURE = ("graph6", "kind", "variables", "rows", "b", "X")
TABLE_COLUMNS = (*_OF_THE_STRUCTURE, "verdict", *_COUNTED, "counterexample", "variant", "reason")


def find_line(find: Find) -> str:
    """The instance in the native format, with its variant unless that is the paper's algorithm."""
    variant = {} if find.variant == STANDARD else {"variant": find.variant.to_dict()}
    return json.dumps(to_dict(find.instance) | variant) + "\n"


def find_lines(program: Program, weights: Lanes) -> list[str]:
    """`find_line` for each row of `weights`, without the cost of a program for each."""
    instance = to_dict(program)
    return [json.dumps(instance | {"w": list(map(plain, w))}) + "\n" for w in weights.tolist()]


def read_finds(path: str | os.PathLike[str]) -> Iterator[Case]:
    """The counterexamples that a search wrote, one at a time, ready to be checked again.

    Parameters
    ----------
    path : path
        The file that was given as `finds`.

    Returns
    -------
    iterator of Case
        Each has the instance as its `program`, and the `variant` under which it is a counterexample.

    Raises
    ------
    InputError
        If the file cannot be read, or a line is no instance.

    Examples
    --------
    >>> import tempfile
    >>> from proofs_check.search import Graphs, search
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     outcome = search("converse", Graphs("independent-set", vertices=5), finds=f"{folder}/finds.jsonl")
    ...     [case.program.m for case in read_finds(f"{folder}/finds.jsonl")]
    [6, 7]
    """
    try:
        with open(path, "rb") as stream:
            for number, line in enumerate(stream, 1):
                if line.strip():
                    with located(f"{path}: line {number}"):
                        case = _case_of(line)
                    yield case
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from None


def _case_of(line: bytes) -> Case:
    try:
        instance = json.loads(line, parse_float=str)
    except (ValueError, RecursionError):
        raise InputError("not a JSON instance") from None
    stored = instance.pop("variant", None) if isinstance(instance, dict) else None
    return Case(from_dict(instance), variant=STANDARD if stored is None else Variant.from_dict(stored))


def table_row(structure: Structure, counts: Counts, scope: str | None) -> str:
    """The row of a structure. Vectors are JSON lists, which no spreadsheet takes for numbers or dates."""
    instance, find = to_dict(structure.program()), counts.found
    gaps = bool(counts.total("undecided") or counts.total("errors"))
    remark = find or counts.error or counts.undecided
    verdict = verdict_of(refuted=find is not None, gaps=gaps, applicable=counts.total("applicable"))
    reason = remark.reason if remark else scope if verdict == "holds" else None
    cells = {
        "graph6": _graph6(structure) if isinstance(structure, GraphStructure) else "",
        "kind": instance["kind"],
        "variables": structure.n,
        **{key: json.dumps(instance[key]) for key in ("rows", "b", "X")},
        "verdict": verdict,
        **{column: counts.total(column) for column in _COUNTED},
        "counterexample": json.dumps(to_dict(find.instance)) if find else "",
        "variant": json.dumps(find.variant.to_dict()) if find and find.variant != STANDARD else "",
        "reason": as_text(reason) if reason else "",
    }
    return csv_line(cells[column] for column in TABLE_COLUMNS)


def _graph6(structure: GraphStructure) -> str:
    import networkx as nx

    graph = nx.empty_graph(structure.vertices)
    graph.add_edges_from(structure.edges)
    # The graph of one vertex is "@", which starts a formula in a spreadsheet, so it gets the header.
    return nx.to_graph6_bytes(graph, header=structure.vertices == 1).decode().strip()


def as_text(text: str) -> str:
    """A cell that a spreadsheet neither runs as a formula nor reads as a number or a date."""
    text = printable(text)
    return text if text[:1].isalpha() else f"'{text}"


def csv_line(cells: Iterable[Any]) -> str:
    """One line of a CSV file."""
    line = io.StringIO()
    csv.writer(line).writerow(cells)
    return line.getvalue()
