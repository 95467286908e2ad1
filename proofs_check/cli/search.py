"""The `search` command."""

from __future__ import annotations

import sys
from contextlib import redirect_stdout
from typing import TYPE_CHECKING, Annotated, Any

import typer

from proofs_check.cli import search_answer as answer
from proofs_check.cli.output import AsJson, emit, exit_for, warn
from proofs_check.cli.variants import takes_variant

if TYPE_CHECKING:
    from proofs_check.search.spaces.space import Space
    from toolkit.minsum import Variant

_FLAGS = {"b": "--rhs", "X": "--upper", "repeated_rows": "--distinct-rows"}


def _text(flag: str, metavar: str, help: str) -> Any:
    return typer.Option(*flag.split(), metavar=metavar, help=help)


def _switch(flag: str, help: str) -> Any:
    return typer.Option(flag, help=help)


@takes_variant
def search(
    claim: Annotated[
        str, typer.Argument(help="A statement's id, or FILE.py[:NAME] with a Statement or claim(case).")
    ],
    variant: Variant,
    drop: Annotated[
        list[str] | None, _text("--drop", "HYPOTHESIS", "Do without it; may be repeated.")
    ] = None,
    everything: Annotated[
        bool, _switch("--all", "Count over the whole space; do not stop at a find.")
    ] = False,
    maximize: Annotated[
        str | None, _text("--maximize", "MEASURE", "tightness, right-from, settled-at or FILE.py:NAME.")
    ] = None,
    variables: Annotated[int | None, _text("--variables", "N", "All matrices up to N columns.")] = None,
    rows: Annotated[int | None, _text("--rows", "M", "All matrices up to M rows.")] = None,
    distinct_rows: Annotated[bool, _switch("--distinct-rows", "No matrix with a repeated row.")] = False,
    kind: Annotated[str | None, _text("--kind", "packing|covering", "Only programs of this kind.")] = None,
    graphs: Annotated[
        str | None, _text("--graphs", "FILE", "The graphs of a graph6 or sparse6 file; - is standard input.")
    ] = None,
    atlas: Annotated[bool, _switch("--atlas", "All graphs on up to 7 vertices.")] = False,
    random: Annotated[
        str | None, _text("--random", "FAMILY", "regular, bipartite, sparse, set-systems, lifts or mixed.")
    ] = None,
    problem: Annotated[
        str | None,
        _text(
            "--problem",
            "NAME",
            "independent-set, clique, vertex-cover, matching, edge-cover, dominating-set.",
        ),
    ] = None,
    vertices: Annotated[str | None, _text("--vertices", "A..B", "Only graphs of these sizes.")] = None,
    connected: Annotated[bool, _switch("--connected", "Only connected graphs.")] = False,
    samples: Annotated[int | None, _text("--samples", "N", "The random structures to draw (1000).")] = None,
    seed: Annotated[int | None, _text("--seed", "N", "The seed of a random family (0).")] = None,
    weights: Annotated[
        str | None, _text("--weights", "A..B|real", "The values of w, as 1..3 or 1,2,5; real for all real w.")
    ] = None,
    t: Annotated[
        int | None,
        _text("-t", "N", "With --weights real: decide up to this t where not every t can be."),
    ] = None,
    rhs: Annotated[str | None, _text("--rhs", "A..B", "The values of b, as 1..2 or 1/2,1.")] = None,
    upper: Annotated[str | None, _text("--upper", "A..B", "The values of X.")] = None,
    workers: Annotated[int | None, _text("--workers", "N", "Processes; by default one a core.")] = None,
    scheduler: Annotated[str | None, _text("--scheduler", "ADDRESS", "Run on this dask cluster.")] = None,
    state: Annotated[str | None, _text("--state", "FILE", "Keep the place here, and resume from it.")] = None,
    budget: Annotated[int | None, _text("--budget", "STEPS", "The work allowed for one instance.")] = None,
    max_iterations: Annotated[
        int | None, _text("--max-iterations", "N", "The iterations in which an instance must settle.")
    ] = None,
    output: Annotated[
        str | None, _text("--output -o", "FILE", "Save the counterexample, or else the maximum.")
    ] = None,
    certificate: Annotated[str | None, _text("--certificate", "FILE", "Certify the counterexample.")] = None,
    csv: Annotated[str | None, _text("--csv", "FILE", "Save the counts for each size.")] = None,
    table: Annotated[
        str | None, _text("--table", "FILE", "A CSV row for each structure; implies --all.")
    ] = None,
    finds: Annotated[
        str | None, _text("--finds", "FILE", "Each counterexample as a JSON line; implies --all.")
    ] = None,
    draw: Annotated[
        str | None, _text("--draw", "FILE", "Draw the counterexample: .svg, .pdf, .png, .tikz or .tex.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Look for the smallest counterexample to a claim.

    The space is all small matrices, unless --graphs, --atlas or --random gives another.
    """
    from proofs_check.search import Interrupted, searching
    from proofs_check.search.claims.choosing import claim_of
    from proofs_check.statements.user_files import split_name
    from toolkit import InputError

    if "-" in (table, finds):
        raise InputError("--table and --finds take a file, because standard output carries the answer")
    read = [split_name(claim)[0], split_name(maximize or "")[0], graphs]
    searching.require_writable([output, certificate, csv, draw, table, finds, state], read)
    if draw:
        from toolkit.draw.canvas.saving import format_of

        format_of(draw)
    options = _given(
        variables=variables,
        rows=rows,
        repeated_rows=False if distinct_rows else None,
        kind=kind,
        problem=problem,
        vertices=vertices,
        connected=connected or None,
        samples=samples,
        seed=seed,
        weights=weights,
        b=rhs,
        X=upper,
    )
    limits = _given(budget=budget, max_iterations=max_iterations)
    # What a user's code prints must not get into the answer.
    with redirect_stdout(sys.stderr):
        chosen = claim_of(claim, drop or ())
        if certificate and chosen.by_user:
            raise InputError("only the toolkit's statements have certificates; --output saves the instance")
        space = _space(graphs, atlas, random, options, chosen.defaults)
        try:
            outcome = searching.search(
                chosen,
                space,
                all=everything,
                maximize=maximize,
                t=t,
                variant=variant,
                table=table,
                finds=finds,
                workers=workers,
                scheduler=scheduler,
                state=state,
                **limits,
            )
        except Interrupted as stop:
            outcome = stop.outcome
            warn("interrupted; " + ("the same command goes on" if state else "--state FILE keeps the place"))
    replay = answer.replay(outcome, chosen, limits)
    if as_json:
        emit(outcome.to_dict() | {"replay": replay})
    else:
        answer.describe(outcome, replay)
    answer.warn_of_gaps(outcome, chosen)
    if csv:
        outcome.write_csv(csv)
    if output:
        answer.save_instance(outcome, output)
    answer.save_find(outcome, chosen, limits, certificate=certificate, figure=draw)
    exit_for([outcome.verdict])


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _space(
    graphs: str | None, atlas: bool, family: str | None, options: dict[str, Any], usual: dict[str, Any]
) -> Space:
    import inspect

    from proofs_check.search import Graphs, Matrices, Random
    from toolkit import InputError

    if (graphs is not None) + atlas + (family is not None) > 1:
        raise InputError("give only one of --graphs, --atlas and --random")
    if graphs == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    make: type[Space] = Matrices
    what = "all matrices; it needs --graphs, --atlas or --random"
    if family is not None:
        make, what, usual = Random, "a random family", usual | {"family": family}
    elif graphs is not None or atlas:
        source = sys.stdin.buffer if graphs == "-" else graphs
        make, what, usual = Graphs, "--atlas" if atlas else "--graphs", {"problem": None, "source": source}
    taken = inspect.signature(make).parameters
    for name in options:
        if name not in taken:
            raise InputError(f"{_FLAGS.get(name, '--' + name)} does not apply to {what}")
    return make(**{name: value for name, value in (usual | options).items() if name in taken})
