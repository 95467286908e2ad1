"""Commands that describe instances: `examples` and `info`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

import typer

from proofs_check.cli.loading import takes_instance
from proofs_check.cli.output import AsJson, emit, say, table

if TYPE_CHECKING:
    from toolkit import Program


def examples(as_json: AsJson = False) -> None:
    """List the named examples."""
    from toolkit import EXAMPLES

    if as_json:
        emit({"examples": [{"name": name, "summary": entry.summary} for name, entry in EXAMPLES.items()]})
    else:
        table(("name", "what it shows"), ((name, entry.summary) for name, entry in EXAMPLES.items()))


@takes_instance
def info(
    program: Program,
    names: Annotated[bool, typer.Option("--names", help="List the variables and the rows.")] = False,
    as_json: AsJson = False,
) -> None:
    """Describe an instance."""
    from toolkit.support.rationals import unscaled

    graph = program.graph
    facts: dict[str, Any] = {
        "kind": program.kind,
        "variables": program.n,
        "rows": program.m,
        "nonzeros": graph.edges,
        "max_column_degree": int(graph.degrees.max()),
        "integral_b": program.integral_b,
    }
    if names:
        facts["variable_names"] = list(map(program.name, range(program.n)))
        facts["row_names"] = list(map(program.row_name, range(program.m)))
    if as_json:
        emit(facts)
        return
    say(f"{program.kind} program: {program.n:,} variables, {program.m:,} rows, {graph.edges:,} nonzeros")
    for key, (values, scale) in (("w", program.scaled_w), ("b", program.scaled_b), ("X", (program.X, 1))):
        if values:
            least, most = unscaled((min(values), max(values)), scale)
            say(f"{key}: {least}" + (f" to {most}" if least < most else ""))
    say(f"most ones in a column: {facts['max_column_degree']}")
    if not program.integral_b:
        say("b is fractional, so the paper's theorems do not apply")
    if names:
        _list_names(program)


def _list_names(program: Program) -> None:
    say()
    table(
        ("index", "variable", "w", "X"),
        ((v, program.name(v), program.w[v], program.X[v]) for v in range(program.n)),
    )
    say()
    rows = (
        (j, program.row_name(j), program.b[j], ", ".join(map(program.name, row)))
        for j, row in enumerate(program.rows)
    )
    table(("index", "row", "b", "its variables"), rows)
