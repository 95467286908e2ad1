"""The commands that solve an instance: `run` by min-sum and `lp` by linear programming."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from proofs_check.cli.loading import takes_instance
from proofs_check.cli.options import BUDGET, MAX_ITERATIONS, Budget, MaxIterations
from proofs_check.cli.output import INCOMPLETE, AsJson, emit, say, table, with_flag
from proofs_check.cli.variants import takes_variant

if TYPE_CHECKING:
    from toolkit import Program
    from toolkit.minsum import Decision, Limit, Tables, Trace, Variant

_SHOWN = 40


@takes_instance
@takes_variant
def run(
    program: Program,
    variant: Variant,
    t: Annotated[
        int | None, typer.Option("-t", metavar="N", min=0, help="Iterations; by default all.")
    ] = None,
    as_printed: Annotated[bool, typer.Option("--as-printed", help="Decide without the own term.")] = False,
    mu: Annotated[bool, typer.Option("--mu", help="With -t: the values mu, by the table algorithm.")] = False,
    max_iterations: MaxIterations = MAX_ITERATIONS,
    budget: Budget = BUDGET,
    as_json: AsJson = False,
) -> None:
    """Run min-sum for t iterations, or to its limit.

    Delta is the interval of a variable's best values. In JSON it is the pair of its two ends.
    """
    from toolkit import InputError, minsum

    variant = variant.printed(as_printed)
    options: dict[str, Any] = {"variant": variant, "max_iterations": max_iterations, "budget": budget}
    if t is not None:
        tables = minsum.tables(program, t, variant=variant) if mu else None
        _report_decision(minsum.run(program, t, **options), tables, variant, as_json=as_json)
    elif mu:
        raise InputError("--mu needs -t: the values grow without limit")
    elif variant.standard_messages:
        # A trace of a large instance may not fit where its limit does.
        _report_limit(minsum.limit(program, **options), variant, as_json=as_json)
    elif (trace := minsum.trace(program, **options)).covers_every_t:
        _report_limit(trace.limit, variant, converged_from=trace.converged_from, as_json=as_json)
    else:
        _report_undecided(trace, as_json=as_json)
        raise typer.Exit(INCOMPLETE)


def _report_decision(decision: Decision, tables: Tables | None, variant: Variant, *, as_json: bool) -> None:
    mu = [list(map(str, tables.mu(v))) for v in range(decision.program.n)] if tables else []
    if as_json:
        emit(_keys(decision) | ({"mu": mu} if mu else {}) | {"variant": variant.to_dict(), "complete": True})
        return
    if not variant.standard_messages:
        say(f"{_subject(variant)}:")
    _show({f"t = {decision.t}": decision}, mu=[", ".join(values) for values in mu])


def _report_limit(
    limit: Limit, variant: Variant, *, converged_from: int | None = None, as_json: bool
) -> None:
    if as_json:
        facts = {"settled_at": limit.settled_at, "converges": limit.converges, "agree": limit.agree}
        cycle: dict[str, Any] = {"even": _keys(limit.even), "odd": _keys(limit.odd), "period": limit.period}
        if not variant.standard_messages:
            cycle |= {"cycle": list(map(_keys, limit.cycle)), "converged_from": converged_from}
        emit(facts | cycle | {"variant": variant.to_dict(), "complete": True})
        return
    opening = f"{_subject(variant)} {'converges' if limit.converges else 'oscillates'}"
    variables = f"{limit.agree:,} of {limit.even.program.n:,} variables"
    if variant.standard_messages:
        say(
            f"{opening}: from t = {limit.settled_at} the messages repeat, "
            f"and even and odd t agree on {variables}."
        )
    else:
        say(f"{opening}. This is decided for every t: {limit.describe()}.")
        if limit.converges:
            say(f"The estimate never changes from t = {converged_from}.")
        else:
            say(f"Its decisions form a cycle of {len(limit.cycle):,}, which agree on {variables}.")
    if len(limit.cycle) == 2:
        _show({"even t": limit.even, "odd t": limit.odd})
    else:
        _show_cycle(limit.cycle)


def _report_undecided(trace: Trace, *, as_json: bool) -> None:
    """What was seen of a run that met a limit."""
    reason = with_flag(trace.describe(), trace.cut_by)
    changes = int((trace.estimates[1:] != trace.estimates[:-1]).any(axis=1).sum())
    last = [trace[t] for t in range(max(trace.last - 1, 0), trace.last + 1)]
    if as_json:
        unknown = {"verdict": "incomplete", "reason": reason, "converges": None, "settled_at": None}
        seen = {"changes": changes, "unchanged_from": trace.unchanged_from, "last": list(map(_keys, last))}
        emit(unknown | seen | {"variant": trace.variant.to_dict(), "complete": False})
        return
    say(f"{_subject(trace.variant)} is undecided: {reason}.")
    if changes:
        say(f"Seen: the estimate changed in {changes:,} of them, last at t = {trace.unchanged_from:,}.")
    else:
        say("Seen: the estimate did not change.")
    _show({f"t = {decision.t}": decision for decision in last})


def _subject(variant: Variant) -> str:
    return "Min-sum" if variant.standard_messages else f"Min-sum with {variant.describe()}"


def _keys(decision: Decision) -> dict[str, Any]:
    """A decision as JSON. Each entry of delta is a pair of ends."""
    facts = {"delta": decision.delta, "estimate": decision.estimate, "feasible": decision.feasible}
    return {"t": decision.t} | facts


def _show(decisions: dict[str, Decision], mu: Sequence[str] = ()) -> None:
    from toolkit.support.phrases import interval

    program, header = next(iter(decisions.values())).program, ["variable"]
    rows = [[program.name(v)] for v in range(min(program.n, _SHOWN))]
    for when, decision in decisions.items():
        say(f"At {when} the estimate is {decision.describe()}.")
        header += [f"delta at {when}", "estimate"]
        for v, row in enumerate(rows):
            row += [interval(decision.low[v], decision.high[v]), str(decision.estimate[v])]
    if mu:
        header.append("mu")
        for row, values in zip(rows, mu, strict=False):
            row.append(values)
    say()
    table(header, rows, total=program.n)


def _show_cycle(cycle: Sequence[Decision]) -> None:
    from toolkit.support.phrases import vector

    say()
    rows = ([decision.t, vector(decision.estimate), decision.describe()] for decision in cycle[:_SHOWN])
    table(["t", "estimate", "which is"], rows, total=len(cycle))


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
        emit(answer | {"complete": True})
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
