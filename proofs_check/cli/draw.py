"""The `draw` command."""

from __future__ import annotations

import json
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from proofs_check.cli.loading import takes_instance
from proofs_check.cli.options import BUDGET, MAX_ITERATIONS, Budget, Drop, MaxIterations
from proofs_check.cli.output import AsJson, emit, say, warn
from proofs_check.cli.region import Ranges
from proofs_check.cli.variants import takes_variant

if TYPE_CHECKING:
    from toolkit import Program
    from toolkit.minsum import Variant

# Spelled out, because --help must not wait for matplotlib. A test holds them equal.
_KIND_HELP = (
    "graph, phases, factor-graph, lift, bit-flip, realization, tree, proof, oscillation, variants, "
    "convergence or statements."
)
_OUTPUT_HELP = "Ends in .svg, .pdf, .png, .tikz (a picture) or .tex (a document)."
_WIDTH_HELP = "Lay it out for a column (3.3 in), a page (6.5 in), a beamer slide, or a length such as 8cm."
_STATEMENT_HELP = "For proof: whose proof. For statements: only these, by id or FILE.py; repeatable."
_POSITIONS_HELP = 'Where the vertices of the graph go, in JSON: {"name": [x, y], ...}.'


@takes_instance
@takes_variant
def draw(
    program: Program,
    kind: Annotated[str, typer.Argument(help=_KIND_HELP)],
    output: Annotated[str, typer.Option("--output", "-o", metavar="FILE", help=_OUTPUT_HELP)],
    variant: Variant,
    width: Annotated[str | None, typer.Option(metavar="column|page|slide|LENGTH", help=_WIDTH_HELP)] = None,
    font_size: Annotated[float, typer.Option(metavar="PT", help="Of the labels; none is under 7.")] = 8,
    panel: Annotated[str | None, typer.Option(metavar="a|b|...", help="Draw only this panel.")] = None,
    no_captions: Annotated[
        bool, typer.Option("--no-captions", help="Leave out the prose, and print it as a LaTeX caption.")
    ] = False,
    root: Annotated[
        str | None, typer.Option(metavar="R", help="A variable's name or index. By default a telling one.")
    ] = None,
    t: Annotated[int | None, typer.Option("-t", metavar="N", help="The number of iterations.")] = None,
    fold: Annotated[int | None, typer.Option(metavar="M", help="For lift; 3 by default.")] = None,
    as_graph: Annotated[
        bool,
        typer.Option("--as-graph", help="For lift and realization: the plain graph, not the factor graph."),
    ] = False,
    positions: Annotated[Path | None, typer.Option(metavar="FILE", help=_POSITIONS_HELP)] = None,
    weights: Annotated[
        str | None,
        typer.Option(metavar="W", help="For phases: affine in one or two names, such as a,b,1,1,1."),
    ] = None,
    ranges: Ranges = None,
    statement: Annotated[list[str] | None, typer.Option(metavar="ID", help=_STATEMENT_HELP)] = None,
    skinny: Annotated[
        int | None, typer.Option(metavar="K", min=0, help="For proof: which skinny tree.")
    ] = None,
    overlays: Annotated[
        bool, typer.Option("--overlays", help="For proof: its steps, as beamer overlays or pages of a PDF.")
    ] = False,
    drop: Drop = None,
    budget: Budget = BUDGET,
    max_iterations: MaxIterations = MAX_ITERATIONS,
    as_json: AsJson = False,
) -> None:
    """Draw a figure of an instance."""
    from proofs_check.report.figures import figure, proof_steps, require_options
    from proofs_check.statements import Case
    from toolkit import InputError
    from toolkit.draw import FigureWarning, caption, save
    from toolkit.draw.canvas.latex import WORDS
    from toolkit.draw.canvas.saving import format_of
    from toolkit.minsum.variant import STANDARD

    written_as, case = format_of(output), Case(program, budget, max_iterations)
    given: dict[str, Any] = {
        "root": root,
        "t": t,
        "fold": fold,
        "statement" if kind == "proof" else "statements": statement or None,
        "drop": drop or None,
        "skinny": skinny,
        "variant": None if variant == STANDARD else variant,
        "positions": positions and _read_positions(positions),
        "as_graph": as_graph or None,
        "weights": weights,
        "ranges": ranges or None,
    }
    given = {option: value for option, value in given.items() if value is not None}
    require_options(kind, given)
    if overlays and (kind != "proof" or panel):
        raise InputError("--overlays is for the kind proof, without --panel")
    given |= {"font_size": font_size, "captions": not no_captions}
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", FigureWarning)
        if overlays:
            drawn = proof_steps(case, width=width or "slide", **given)
        else:
            drawn = [figure(kind, case, width=width, panel=panel, **given)]
    save(drawn, output)
    for warning in raised:
        warn(f"note: {warning.message}")
    if as_json:
        emit({"file": output, "kind": kind, "format": written_as, "caption": "\n".join(map(caption, drawn))})
        return
    say(f"wrote {output}" + (f", in {len(drawn)} steps" if overlays else ""))
    if WORDS[drawn[0]].left_out:
        if not no_captions:
            warn("note: the prose would make the figure too high, so it is left for the caption")
        for ax in drawn:
            say(caption(ax))


def _read_positions(path: Path) -> Any:
    from toolkit import InputError

    try:
        found = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not JSON: {error.msg}") from None
    except (ValueError, RecursionError):
        raise InputError(f"{path}: not a JSON text of positions") from None
    if not isinstance(found, dict):
        raise InputError(f'{path}: the positions are one object, {{"name": [x, y], ...}}')
    return found
