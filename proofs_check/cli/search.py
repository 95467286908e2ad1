"""The `search` command."""

from __future__ import annotations

import json
import os
import sys
from contextlib import redirect_stdout
from typing import TYPE_CHECKING, Annotated, Any

import typer

from proofs_check.cli.loading import showing_notes
from proofs_check.cli.output import AsJson, emit, exit_for, say, warn

if TYPE_CHECKING:
    from proofs_check.search import Outcome
    from proofs_check.search.spaces.space import Space
    from toolkit import Program

_FLAGS = {"b": "--rhs", "X": "--upper", "repeated_rows": "--distinct-rows"}


def _text(flag: str, metavar: str, help: str) -> Any:
    return typer.Option(*flag.split(), metavar=metavar, help=help)


def _switch(flag: str, help: str) -> Any:
    return typer.Option(flag, help=help)


def search(
    claim: Annotated[str, typer.Argument(help="A statement's id, converse, or FILE.py with claim(case).")],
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
    weights: Annotated[str | None, _text("--weights", "A..B", "The values of w, as 1..3 or 1,2,5.")] = None,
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
    as_json: AsJson = False,
) -> None:
    """Look for the smallest counterexample to a claim.

    The space is all small matrices, unless --graphs, --atlas or --random gives another.
    """
    from proofs_check.search import Interrupted, searching
    from proofs_check.search.claims.claim import Conjecture, claim_of
    from toolkit import InputError

    _require_writable([output, certificate, csv, state], [claim, graphs])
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
    with redirect_stdout(sys.stderr), showing_notes():
        chosen = claim_of(claim, drop or ())
        if certificate and isinstance(chosen, Conjecture):
            raise InputError("only the paper's statements have certificates; --output saves the instance")
        try:
            outcome = searching.search(
                chosen,
                _space(graphs, atlas, random, options, chosen.defaults),
                all=everything,
                maximize=maximize,
                workers=workers,
                scheduler=scheduler,
                state=state,
                **limits,
            )
        except Interrupted as stop:
            outcome = stop.outcome
            warn("interrupted; " + ("the same command goes on" if state else "--state FILE keeps the place"))
    if as_json:
        emit(outcome.to_dict())
    else:
        _describe(outcome)
    _warn_of_gaps(outcome)
    if csv:
        outcome.write_csv(csv)
    _save(outcome, output)
    if certificate:
        _certify(outcome.smallest, claim, drop or [], certificate, limits)
    exit_for([outcome.verdict])


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _require_writable(written: list[str | None], read: list[str | None]) -> None:
    """Refuse now what would otherwise fail, or destroy a file, at the end of a long search."""
    from toolkit import InputError

    taken = {os.path.realpath(path) for path in read if path and os.path.isfile(path)}
    for path in (path for path in written if path is not None):
        real = os.path.realpath(path)
        if os.path.isdir(real) or not os.path.isdir(os.path.dirname(real)):
            raise InputError(f"{path}: cannot write: not a file in an existing folder")
        if real in taken:
            raise InputError(f"{path} is given twice, and one use would overwrite the other")
        taken.add(real)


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


def _pasteable(program: Program) -> str:
    from toolkit.formats import to_dict

    return "  " + json.dumps({key: value for key, value in to_dict(program).items() if key != "version"})


def _describe(outcome: Outcome) -> None:
    from toolkit.formats.messages import counted

    say(f"{outcome.claim}: {outcome.verdict}", {"refuted": "red", "holds": "green"}.get(outcome.verdict))
    say(f"{'exhausted' if outcome.exhausted else 'stopped in'}: {outcome.space}")
    counts = [
        f"{outcome.examined:,} examined in {counted(outcome.structures, 'structure')}",
        f"{outcome.applicable:,} applicable",
        counted(outcome.counterexamples, "counterexample"),
    ]
    counts += [f"{outcome.undecided:,} undecided"] if outcome.undecided else []
    counts += [counted(outcome.errors, "error")] if outcome.errors else []
    say(f"{', '.join(counts)} ({outcome.seconds:.1f} s)")
    if outcome.skipped:
        say(f"left out: {counted(outcome.skipped, 'structure')} with no variable or no feasible point")
    if outcome.smallest:
        how = (
            "rechecked by tables and the certified LP"
            if outcome.rechecked
            else "too large to recheck by tables"
        )
        say(f"smallest counterexample ({how}):")
        say(_pasteable(outcome.smallest))
        if outcome.witness:
            say(f"  {outcome.witness['reason']}")
        if (found := outcome.found) and found != outcome.smallest:
            size = f"{counted(found.n, 'variable')} and {counted(found.m, 'row')}"
            say(f"shrunk from an instance with {size}, which --json gives as 'found'")
    if outcome.maximum:
        value = outcome.maximum.value
        about = f" (about {float(value):.4g})" if value.denominator > 1 and abs(value) < 10**100 else ""
        say(f"largest {outcome.measure}: {value}{about}, at")
        say(_pasteable(outcome.maximum.instance))


def _warn_of_gaps(outcome: Outcome) -> None:
    for remark, count, what in (
        (outcome.first_undecided, outcome.undecided, "undecided"),
        (outcome.first_error, outcome.errors, "in error"),
    ):
        if remark:
            reason = remark.reason.replace("raise max_iterations", "raise --max-iterations")
            warn(f"warning: {count:,} {what}; the first: {reason}")
            warn(_pasteable(remark.instance))
    if outcome.verdict == "not-applicable":
        warn("warning: no instance met the hypotheses, so the search says nothing about the claim")
    elif outcome.measure and not outcome.maximum:
        warn(f"warning: no applicable instance has a value of {outcome.measure}")


def _save(outcome: Outcome, path: str | None) -> None:
    from toolkit.formats import write

    program = outcome.smallest or (outcome.maximum.instance if outcome.maximum else None)
    if path and program:
        with showing_notes():
            write(program, path, format=None if path.lower().endswith((".mps", ".lp")) else "json")
    if path:
        warn(f"wrote {path}" if program else f"note: nothing was found, so {path} was not written")


def _certify(program: Program | None, claim: str, drop: list[str], path: str, limits: dict[str, Any]) -> None:
    from proofs_check.certificates import write_certificate
    from proofs_check.statements import Case, check

    if program:
        write_certificate(check(Case(program, **limits), claim, drop=drop), path)
    warn(f"wrote {path}" if program else f"note: there is no counterexample, so {path} was not written")
