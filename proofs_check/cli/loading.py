"""Turning the INSTANCE argument and its reading options into a program."""

from __future__ import annotations

import functools
import inspect
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from toolkit import Program


def load(
    instance: Annotated[str, typer.Argument(help="A named example, a file, or - for standard input.")],
) -> Program:
    """The program that the command line names."""
    from toolkit import EXAMPLES, example
    from toolkit.formats import read

    if instance in EXAMPLES:
        return example(instance)
    return read(sys.stdin.buffer if instance == "-" else instance)


def takes_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the parameters of `load` in place of its first parameter, the program."""
    reading = _parameters(load)

    @functools.wraps(command)
    def loading(**arguments: Any) -> None:
        command(load(**{p.name: arguments.pop(p.name) for p in reading}), **arguments)

    own = _parameters(command)
    parameters = [p for p in own if p.name == "kind"] + reading[:1]
    parameters += [p for p in own if p.name not in ("kind", "program")] + reading[1:]
    loading.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    loading.__annotations__ = {p.name: p.annotation for p in parameters}
    return loading


def _parameters(function: Callable[..., Any]) -> list[inspect.Parameter]:
    # Program is imported for type checking only, so its name needs a stand-in here.
    signature = inspect.signature(function, eval_str=True, locals={"Program": object})
    return [p.replace(kind=p.KEYWORD_ONLY) for p in signature.parameters.values()]
