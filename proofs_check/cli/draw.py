"""The `draw` command."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from proofs_check.cli.loading import takes_instance
from proofs_check.cli.options import BUDGET, MAX_ITERATIONS, Budget, Drop, MaxIterations
from proofs_check.cli.output import AsJson, emit, say

if TYPE_CHECKING:
    from toolkit import Program

# Spelled out, because --help must not wait for matplotlib. A test holds them equal.
_KIND_HELP = "factor-graph, lift, bit-flip, realization, tree, proof, oscillation, convergence or statements."
_OUTPUT_HELP = "Ends in .svg, .pdf or .png; for a graph or tree also .tikz (a picture) or .tex (a document)."


@takes_instance
def draw(
    program: Program,
    kind: Annotated[str, typer.Argument(help=_KIND_HELP)],
    output: Annotated[str, typer.Option("--output", "-o", metavar="FILE", help=_OUTPUT_HELP)],
    root: Annotated[
        str | None, typer.Option(metavar="R", help="A variable's name or index. By default a telling one.")
    ] = None,
    t: Annotated[int | None, typer.Option("-t", metavar="N", help="The number of iterations.")] = None,
    fold: Annotated[int | None, typer.Option(metavar="M", help="For the kind lift; 3 by default.")] = None,
    statement: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="For the kind statements: only these. Repeatable.")
    ] = None,
    drop: Drop = None,
    budget: Budget = BUDGET,
    max_iterations: MaxIterations = MAX_ITERATIONS,
    as_json: AsJson = False,
) -> None:
    """Draw a figure of an instance."""
    from proofs_check.report import figure
    from proofs_check.statements import Case
    from toolkit.draw import save
    from toolkit.draw.canvas.saving import format_of

    written_as = format_of(output)
    case = Case(program, budget, max_iterations)
    save(
        figure(kind, case, root=root, t=t, fold=fold, statements=statement or None, drop=drop or None), output
    )
    if as_json:
        emit({"file": output, "kind": kind, "format": written_as})
    else:
        say(f"wrote {output}")
