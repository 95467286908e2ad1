"""The commands that solve an instance: `run` by min-sum and `lp` by linear programming."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from proofs_check.cli.loading import takes_instance
from proofs_check.cli.options import BUDGET, MAX_ITERATIONS, Budget, MaxIterations
from proofs_check.cli.output import AsJson, emit, say, table

if TYPE_CHECKING:
    from toolkit import Program
    from toolkit.minsum import Decision

_SHOWN = 40


@takes_instance
def run(
    program: Program,
    t: Annotated[
        int | None, typer.Option("-t", metavar="N", min=0, help="Iterations; by default all.")
    ] = None,
    as_printed: Annotated[bool, typer.Option("--as-printed", help="Decide without the own term.")] = False,
    mu: Annotated[bool, typer.Option("--mu", help="With -t: the values mu, by the table algorithm.")] = False,
    max_iterations: MaxIterations = MAX_ITERATIONS,
    as_json: AsJson = False,
) -> None:
    """Run min-sum for t iterations, or to its limit."""
    from toolkit import InputError, minsum

    if t is None:
        if mu:
            raise InputError("--mu needs -t: the values grow without limit")
        limit = minsum.limit(program, as_printed=as_printed, max_iterations=max_iterations)
        if as_json:
            facts = {"settled_at": limit.settled_at, "converges": limit.converges, "agree": limit.agree}
            emit(facts | {"even": _keys(limit.even), "odd": _keys(limit.odd)})
            return
        say(
            f"Min-sum {'converges' if limit.converges else 'oscillates'}: from t = {limit.settled_at} the "
            f"messages repeat, and even and odd t agree on {limit.agree:,} of {program.n:,} variables."
        )
        _show({"even t": limit.even, "odd t": limit.odd}, [])
        return
    decision = minsum.run(program, t, as_printed=as_printed, max_iterations=max_iterations)
    values = list(map(minsum.tables(program, t, as_printed=as_printed).mu, range(program.n))) if mu else []
    if as_json:
        emit({"t": t} | _keys(decision) | ({"mu": [list(map(str, row)) for row in values]} if mu else {}))
    else:
        _show({f"t = {t}": decision}, [", ".join(map(str, row)) for row in values])


def _keys(decision: Decision) -> dict[str, Any]:
    return {"delta": decision.delta, "estimate": decision.estimate, "feasible": decision.feasible}


def _show(decisions: dict[str, Decision], mu: list[str]) -> None:
    from toolkit.support.phrases import interval

    program, header = next(iter(decisions.values())).program, ["variable"]
    rows = [[program.name(v)] for v in range(min(program.n, _SHOWN))]
    for when, decision in decisions.items():
        fault = program.violation(decision.estimate)
        outcome = (
            f"infeasible ({fault})" if fault else f"feasible, with value {program.value(decision.estimate)}"
        )
        say(f"At {when} the estimate is {outcome}.")
        header += [f"delta at {when}", "estimate"]
        for v, row in enumerate(rows):
            row += [interval(decision.low[v], decision.high[v]), str(decision.estimate[v])]
    say()
    table(header + ["mu"] * bool(mu), (row + mu[v : v + 1] for v, row in enumerate(rows)), total=program.n)


@takes_instance
def lp(
    program: Program,
    ranges: Annotated[bool, typer.Option("--ranges", help="x_min and x_max over all optima.")] = False,
    margin: Annotated[bool, typer.Option("--margin", help="c(P, w) of Definition 16.")] = False,
    vipr: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a VIPR 1.0 certificate.")] = None,
    budget: Budget = BUDGET,
    as_json: AsJson = False,
) -> None:
    """Solve the LP relaxation exactly."""
    from proofs_check.statements import Case

    case = Case(program, budget)
    answer: dict[str, Any] = {"value": case.lp.value, "x": case.lp.x, "dual": case.lp.dual}
    if vipr:
        from proofs_check.certificates import write_vipr

        write_vipr(case.lp, vipr)
    if ranges:
        answer |= {"x_min": case.x_min, "x_max": case.x_max, "unique": case.unique}
    if margin:
        answer |= {"c": str(case.c), "unique": case.unique}
    if as_json:
        emit(answer)
        return
    say(f"The {'maximum' if program.sense > 0 else 'minimum'} is {case.lp.value}, verified against its dual.")
    if "unique" in answer:
        say(
            "The optimum is unique."
            if case.unique
            else f"Optima differ in {len(case.face.varying):,} variables."
        )
    if margin:
        say(f"c(P, w) = {case.c}")
    columns = ["x", "x_min", "x_max"] if ranges else ["x"]
    listed = [v for v in range(program.n) if program.n <= _SHOWN or answer[columns[-1]][v]]
    say("" if len(listed) == program.n else f"Not listed: {program.n - len(listed):,} variables at 0.")
    rows = ([program.name(v), *(answer[key][v] for key in columns)] for v in listed[:_SHOWN])
    table(["variable", *columns], rows, total=len(listed))
