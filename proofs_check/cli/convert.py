"""The `convert` command."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from proofs_check.cli.loading import takes_instance
from proofs_check.cli.output import AsJson, emit, say

if TYPE_CHECKING:
    from toolkit import Program


@takes_instance
def convert(
    program: Program,
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FILE", help="Where to write; - is standard output.")
    ] = "-",
    to: Annotated[
        str | None, typer.Option(metavar="FORMAT", help="json, mps or lp. By default the suffix tells.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Write an instance as JSON, MPS or CPLEX LP, without rounding."""
    from toolkit import InputError
    from toolkit.formats import write

    if output == "-":
        if as_json and (to or "json").lower() != "json":
            raise InputError(f"standard output cannot hold both JSON and {to}; give -o FILE")
        write(program, sys.stdout.buffer, format=to or "json")
        sys.stdout.buffer.flush()
        return
    write(program, output, format=to)
    n, m, nonzeros = program.n, program.m, program.graph.edges
    if as_json:
        emit({"file": output, "kind": program.kind, "variables": n, "rows": m, "nonzeros": nonzeros})
    else:
        say(f"wrote {output}: {program.kind} program, {n:,} variables, {m:,} rows, {nonzeros:,} nonzeros")
