"""The commands that judge statements on one instance: `prove`, `check` and `verify`."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from proofs_check.cli.loading import takes_instance
from proofs_check.cli.options import BUDGET, MAX_ITERATIONS, Budget, Certificate, Drop, MaxIterations
from proofs_check.cli.output import COLOURS, AsJson, emit, exit_for, paragraph, say, warn

if TYPE_CHECKING:
    from proofs_check.statements import Result, Run, Step
    from toolkit import Program


@takes_instance
def prove(
    program: Program,
    root: Annotated[str | None, typer.Option(metavar="R", help="A variable's index or name.")] = None,
    t: Annotated[int | None, typer.Option("-t", metavar="N", min=0, help="Iterations.")] = None,
    statement: Annotated[
        str | None,
        typer.Option(metavar="ID", help="theorem-4, theorem-7, theorem-17 or theorem-4-as-printed."),
    ] = None,
    drop: Drop = None,
    form: Annotated[str | None, typer.Option(metavar="explicit|shared", help="How trees are kept.")] = None,
    skinny: Annotated[str, typer.Option(metavar="K|all", help="Which skinny tree to take.")] = "0",
    certificate: Certificate = None,
    budget: Budget = BUDGET,
    max_iterations: MaxIterations = MAX_ITERATIONS,
    as_json: AsJson = False,
) -> None:
    """Execute a proof at one root and one t, step by step."""
    from proofs_check import statements

    options: dict[str, Any] = {"form": form, "skinny": int(skinny) if skinny.isdecimal() else skinny}
    case = statements.Case(program, budget, max_iterations)
    result = statements.prove(case, root, t, statement=statement, drop=drop or (), **options)
    if as_json:
        emit(result.to_dict(all_steps=True))
    else:
        declared = statements.STATEMENTS[result.statement]
        paragraph(f"{declared.title}. {declared.wording}")
        if "c" in result.numbers:
            paragraph(
                "Here w_max = {w_max} and c = {c}, so the bound is t > {bound}.".format(**result.numbers)
            )
        for run in result.runs:
            say()
            _show_run(program, run, "")
        say()
        paragraph(result.reason + ".", f"{result.verdict}: ", COLOURS[result.verdict])
    _certify([result], certificate)
    exit_for([result.verdict])


@takes_instance
def check(
    program: Program,
    statement: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Only this statement. Repeatable.")
    ] = None,
    drop: Drop = None,
    steps: Annotated[
        bool, typer.Option("--steps", help="Print the steps, and one run of each proof.")
    ] = False,
    certificate: Certificate = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Write an HTML report.")] = None,
    budget: Budget = BUDGET,
    max_iterations: MaxIterations = MAX_ITERATIONS,
    as_json: AsJson = False,
) -> None:
    """Check the paper's statements on an instance."""
    from proofs_check import statements

    case = statements.Case(program, budget, max_iterations)
    results = statements.check(case, statement or statements.PAPER, drop=drop or ())
    if as_json:
        emit({"results": [result.to_dict() for result in results]})
    else:
        width = max(len(result.statement) for result in results)
        for result in results:
            lead = f"{result.statement:{width}}  {result.verdict:{max(len(r.verdict) for r in results)}}  "
            paragraph(result.reason, lead, COLOURS[result.verdict])
            if steps:
                _show_steps(result.steps, "    ")
            if (run := result.shown_run) and (steps or run.broken):
                _show_run(program, run, "    ")
    _certify(results, certificate)
    if report:
        from proofs_check.report import write_report
        from toolkit.support.phrases import counted

        size = f"{counted(program.n, 'variable')} and {counted(program.m, 'row')}"
        write_report(results, report, title=f"A {program.kind} program with {size}")
        warn(f"wrote {report}")
    exit_for(result.verdict for result in results)


def _show_run(program: Program, run: Run, indent: str) -> None:
    title = f"Root {program.name(run.root)}, t = {run.t}, from beta = {run.beta} to {run.beta + run.sign}"
    say(indent + title + (f", skinny tree {run.skinny_index}:" if run.skinny_index else ":"))
    _show_steps(run.steps, indent)
    trusted = [str(i) for i, step in enumerate(run.steps, start=1) if step.basis == "girth argument"]
    if trusted:
        paragraph(
            f"* Rests on the girth argument (Proposition 10) for the lift's having no short cycle: "
            f"step {', '.join(trusted)}. The other steps were executed on the lift or on the tree.",
            indent,
        )
    elif not run.broken:
        say(f"{indent}Every step was executed, on the lift or on the tree.")


def _show_steps(steps: Sequence[Step], indent: str) -> None:
    for i, step in enumerate(steps, start=1):
        lead = f"{indent}{i:3}{'*' if step.basis == 'girth argument' else '.'} "
        if step.ok:
            paragraph(step.claim, lead)
        else:
            paragraph(f"BREAKS at {step.name}. Claimed: {step.claim} But {step.fault}.", lead, "red")


def _certify(results: list[Result], path: Path | None) -> None:
    if path:
        from proofs_check.certificates import write_certificate

        left_out = write_certificate(results, path)
        warn(f"wrote {path}" + (f"; it does not certify {', '.join(left_out)}" if left_out else ""))


def verify(
    file: Annotated[Path, typer.Argument(help="A certificate from prove, check or search.")],
    as_json: AsJson = False,
) -> None:
    """Check a certificate, with code that shares nothing with the toolkit."""
    from proofs_check.certificates.verify import examine

    status, lines = examine(str(file))
    if status > 1:
        warn(lines[-1])
    if as_json:
        emit({"valid": status == 0, "verified": lines[:-1], "message": lines[-1]})
    elif status <= 1:
        for line in lines:
            say(line)
    raise typer.Exit(status)
