"""Turning the INSTANCE argument and its reading options into a program."""

from __future__ import annotations

import difflib
import functools
import inspect
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from proofs_check.cli.output import warn

if TYPE_CHECKING:
    from toolkit import Program

# Spelled out, because --help must not wait for the toolkit's imports. A test holds them equal.
_FORMAT_HELP = (
    "The input's format, if its content and name do not tell: json, mps, lp, orlib, rail, steiner, "
    "dimacs, pace, metis, graph6, mtx, edgelist, gml, graphml, matrix, adjlist, node-link, pajek, gexf."
)
_PROBLEM_HELP = (
    "For a graph: independent-set, clique, vertex-cover, matching, edge-cover, dominating-set. "
    "For sets, or a table or MatrixMarket file that holds the matrix A: packing, covering."
)
_VECTOR_HELP = "one number for all, a list such as 1,2,3, or a file of numbers."


def _option(flag: str, metavar: str, help: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=help)


def load(
    instance: Annotated[str, typer.Argument(help="A named example, a file, or - for standard input.")],
    input_format: Annotated[str | None, _option("--format", "NAME", _FORMAT_HELP)] = None,
    problem: Annotated[str | None, _option("--problem", "NAME", _PROBLEM_HELP)] = None,
    sense: Annotated[str | None, _option("--sense", "max|min", "The objective sense of a model.")] = None,
    weight_from: Annotated[
        str | None, _option("--weight-from", "NAME", "The attribute or column with a graph's weights.")
    ] = None,
    unweighted: Annotated[bool, typer.Option("--unweighted", help="Ignore a graph's weights.")] = False,
    objective: Annotated[
        str | None, _option("--objective", "W", f"w for sets or the matrix A: {_VECTOR_HELP}")
    ] = None,
    rhs: Annotated[str | None, _option("--rhs", "B", f"b for a graph, sets or A: {_VECTOR_HELP}")] = None,
    upper: Annotated[str | None, _option("--upper", "X", f"X for a graph, sets or A: {_VECTOR_HELP}")] = None,
    header: Annotated[
        bool | None, typer.Option("--header/--no-header", help="Whether a table opens with a header.")
    ] = None,
    bipartite: Annotated[
        bool, typer.Option("--bipartite", help="Name the two ends of an edge, or rows and columns, apart.")
    ] = False,
    graph_index: Annotated[
        int | None, _option("--graph-index", "K", "Which graph of a graph6 file, from 0.")
    ] = None,
    encoding: Annotated[str | None, _option("--encoding", "NAME", "The input's code page.")] = None,
) -> Program:
    """The program that the command line names."""
    from toolkit import InputError
    from toolkit.formats import read

    if unweighted and weight_from is not None:
        raise InputError("give --weight-from or --unweighted, not both")
    options: dict[str, Any] = {
        "format": input_format,
        "problem": problem,
        "sense": sense,
        "weight": False if unweighted else weight_from,
        "w": _vector(objective),
        "b": _vector(rhs),
        "X": _vector(upper),
        "header": header,
        "bipartite": bipartite or None,
        "index": graph_index,
        "encoding": encoding,
    }
    options = {name: value for name, value in options.items() if value is not None}
    if instance != "-" and (program := _example(instance, bool(options))):
        return program
    if instance == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    return read(sys.stdin.buffer if instance == "-" else instance, **options)


def _vector(given: str | None) -> Any:
    """One number, those of a list, or those in a file."""
    if given is None or re.fullmatch(r"[\d\s.,/eE+-]*", given):
        return given.split(",") if given and "," in given else given
    from toolkit.formats.matrices.dense import read_vector

    return read_vector(given)


def _example(name: str, has_options: bool) -> Program | None:
    """The example called `name`, or None if that is a file."""
    from toolkit import EXAMPLES, InputError, example

    if name in EXAMPLES and os.path.isfile(name):
        warn(f"note: reading the file {name}, not the example of that name")
    elif name in EXAMPLES:
        if has_options:
            raise InputError(f"{name} is a named example, and reading options apply only to files")
        return example(name)
    elif not os.path.exists(name):
        close = difflib.get_close_matches(name, EXAMPLES, n=1)
        advice = f"did you mean {close[0]}?" if close else "'minsum examples' lists the examples"
        raise InputError(f"{name}: no such file or example; {advice}")
    return None


@contextmanager
def showing_notes() -> Iterator[None]:
    """Show each warning, such as what a reader merged or assumed, as one line on standard error."""
    with warnings.catch_warnings():
        warnings.simplefilter("default", UserWarning)
        warnings.simplefilter("ignore", DeprecationWarning)
        warnings.showwarning = lambda message, *_, **__: warn(f"note: {' '.join(str(message).splitlines())}")
        yield


def takes_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the parameters of `load` in place of its first parameter, the program.

    A parameter called `source` is no option: it gets the example's or the file's name, for titles.
    """
    reading, own = _parameters(load), _parameters(command)

    @functools.wraps(command)
    def loading(**arguments: Any) -> None:
        if any(p.name == "source" for p in own):
            given = arguments["instance"]
            arguments["source"] = "standard input" if given == "-" else os.path.basename(given)
        command(load(**{p.name: arguments.pop(p.name) for p in reading}), **arguments)

    parameters = [p for p in own if p.name == "kind"] + reading[:1]
    parameters += [p for p in own if p.name not in ("kind", "program", "source")] + reading[1:]
    loading.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    loading.__annotations__ = {p.name: p.annotation for p in parameters}
    return loading


def _parameters(function: Callable[..., Any]) -> list[inspect.Parameter]:
    # Program is imported for type checking only, so its name needs a stand-in here.
    signature = inspect.signature(function, eval_str=True, locals={"Program": object})
    return [p.replace(kind=p.KEYWORD_ONLY) for p in signature.parameters.values()]
