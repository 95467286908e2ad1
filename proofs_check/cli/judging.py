"""The commands that judge statements on one instance: `prove`, `check` and `verify`."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from proofs_check.cli import narration
from proofs_check.cli.loading import takes_instance
from proofs_check.cli.options import BUDGET, MAX_ITERATIONS, Budget, Certificate, Drop, MaxIterations
from proofs_check.cli.output import AsJson, emit, exit_for, say, warn
from proofs_check.cli.variants import takes_variant

if TYPE_CHECKING:
    from proofs_check.statements import Result
    from toolkit import Program
    from toolkit.minsum import Variant

Report = Annotated[Path | None, typer.Option(metavar="FILE", help="Write an HTML report.")]
_STATEMENT_HELP = (
    "Only this statement: an id from 'minsum statements', or a Python file that declares your own. "
    "Repeatable."
)


@takes_instance
@takes_variant
def prove(
    program: Program,
    source: str,
    variant: Variant,
    root: Annotated[str | None, typer.Option(metavar="R", help="A variable's index or name.")] = None,
    t: Annotated[int | None, typer.Option("-t", metavar="N", min=0, help="Iterations.")] = None,
    statement: Annotated[
        str | None, typer.Option(metavar="ID", help="The theorem; by default Theorem 4, or 7 for a covering.")
    ] = None,
    drop: Drop = None,
    form: Annotated[str | None, typer.Option(metavar="explicit|shared", help="How trees are kept.")] = None,
    skinny: Annotated[str, typer.Option(metavar="K|all", help="Which skinny tree to take.")] = "0",
    optimum: Annotated[
        str | None, typer.Option(metavar="X,X,...", help="Argue with this LP optimum, such as 1/2,1/2,0.")
    ] = None,
    certificate: Certificate = None,
    report: Report = None,
    budget: Budget = BUDGET,
    max_iterations: MaxIterations = MAX_ITERATIONS,
    as_json: AsJson = False,
) -> None:
    """Execute a proof at one root and one t, step by step."""
    from proofs_check import statements

    options: dict[str, Any] = {"form": form, "skinny": int(skinny) if skinny.isdecimal() else skinny}
    if optimum is not None:
        options["optimum"] = [value.strip() for value in optimum.strip("()[] ").split(",")]
    case = statements.Case(program, budget, max_iterations, variant)
    result = statements.prove(case, root, t, statement=statement, drop=drop or (), **options)
    _note_idle_drops(drop or (), variant)
    if as_json:
        emit(_as_json(result, all_steps=True))
    else:
        narration.show_proof(result, source)
    _finish([result], source, certificate, report)


@takes_instance
@takes_variant
def check(
    program: Program,
    source: str,
    variant: Variant,
    statement: Annotated[list[str] | None, typer.Option(metavar="ID|FILE.py", help=_STATEMENT_HELP)] = None,
    drop: Drop = None,
    steps: Annotated[
        bool, typer.Option("--steps", help="Print the steps, and one run of each proof.")
    ] = False,
    weights: Annotated[
        str | None, typer.Option(metavar="real", help="Decide for every real w on the instance's structure.")
    ] = None,
    t: Annotated[
        int | None,
        typer.Option(
            "-t",
            metavar="N",
            min=0,
            help="With --weights real: the last t to cover, where it is not every t.",
        ),
    ] = None,
    smt: Annotated[
        Path | None, typer.Option(metavar="FILE", help="With --weights real: write the formulas as SMT-LIB.")
    ] = None,
    certificate: Certificate = None,
    report: Report = None,
    budget: Budget = BUDGET,
    max_iterations: MaxIterations = MAX_ITERATIONS,
    as_json: AsJson = False,
) -> None:
    """Check the paper's statements, or your own, on an instance."""
    from proofs_check import statements
    from proofs_check.statements.user_files import blaming
    from toolkit import InputError

    if weights not in (None, "real"):
        raise InputError("--weights takes only real here; 'minsum search' and 'minsum region' take others")
    if weights is None and (t is not None or smt):
        raise InputError("-t and --smt go with --weights real; for a proof at one t, use 'minsum prove'")
    case = statements.Case(program, budget, max_iterations, variant)
    options: dict[str, Any] = {"drop": drop or (), "weights": weights, "t": t, "smt": smt}
    with blaming(statement or ()):
        results = statements.check(case, statement or statements.PAPER, **options)
    if smt:
        warn(f"wrote {smt}")
    _note_idle_drops(drop or (), variant)
    if as_json:
        emit({"results": list(map(_as_json, results)), "complete": all(r.complete for r in results)})
    else:
        narration.show_verdicts(results, steps=steps)
    _finish(results, source, certificate, report)


def _note_idle_drops(drop: Iterable[str], variant: Variant) -> None:
    """Dropping an assumption on the algorithm allows a variant, but does not choose one."""
    from toolkit.minsum.departures import ASSUMPTIONS

    for name in drop:
        if name in ASSUMPTIONS and getattr(variant, name.replace("-", "_")):
            warn(
                f"note: this run meets {name}, so dropping it changes nothing; give --start, --schedule or "
                "--damping"
            )


def _as_json(result: Result, *, all_steps: bool = False) -> dict[str, Any]:
    return result.to_dict(all_steps=all_steps) | {"reason": narration.reason(result)}


def _finish(results: list[Result], source: str, certificate: Path | None, report: Path | None) -> None:
    """Write the files that were asked for, and leave with the verdicts' status."""
    if certificate:
        from proofs_check.certificates import write_certificate

        left_out = write_certificate(results, certificate)
        warn(
            f"wrote {certificate}"
            + (f"; it does not certify {', '.join(left_out)}, and says why" if left_out else "")
        )
    if report:
        from proofs_check.report import write_report

        write_report(results, report, title=f"Min-sum on {source}")
        warn(f"wrote {report}")
    exit_for(result.verdict for result in results)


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
