"""Programs and traces as HTML tables, for notebooks and reports."""

from typing import Any

from numpy.typing import NDArray

from toolkit.hypertext import Html, table, tag
from toolkit.phrases import counted, interval, number
from toolkit.problem import Program

_MAX_VARIABLES, _MAX_ROWS, _MAX_T = 16, 20, 16


def program_view(program: Program) -> Html:
    """The matrix between its weights and bounds; of a large program, the top left corner."""
    variables, rows = range(min(program.n, _MAX_VARIABLES)), range(min(program.m, _MAX_ROWS))
    more, graph = ["…"] * (len(variables) < program.n), program.graph
    goal, relation = ("maximise", "≤") if program.sense > 0 else ("minimise", "≥")
    constant = f"+ {number(program.offset)}" if program.offset else ""
    lines = [[f"{goal} w", *(number(program.w[v]) for v in variables), *more, constant]]
    for j in rows:
        ones = set(graph.edge_variable[graph.row_start[j] : graph.row_start[j + 1]].tolist())
        entries = ("1" if v in ones else "·" for v in variables)
        lines.append([program.row_name(j), *entries, *more, f"{relation} {number(program.b[j])}"])
    lines.append(["at most X", *(str(program.X[v]) for v in variables), *more, ""])
    summary = (
        f"A {program.kind} program with {counted(program.n, 'variable')} and {counted(program.m, 'row')}."
    )
    if more or len(rows) < program.m:
        summary += (
            f" Shown are the first {counted(len(variables), 'variable')} and {counted(len(rows), 'row')}."
        )
    return tag("div", tag("p", summary), table(["", *map(program.name, variables), *more, "b"], lines))


def trace_view(program: Program, low: NDArray[Any], high: NDArray[Any], settled_at: int | None) -> Html:
    """Delta of each variable at the first and the last iterations."""
    last, variables = len(low) - 1, range(min(program.n, _MAX_ROWS))
    ts = [*range(last + 1)] if last < _MAX_T else [*range(_MAX_T - 5), None, *range(last - 3, last + 1)]

    def cell(t: int | None, v: int) -> Html | str:
        if t is None:
            return "…"
        delta = interval(int(low[t, v]), int(high[t, v]))
        changed = t and (low[t, v], high[t, v]) != (low[t - 1, v], high[t - 1, v])
        return tag("b", delta) if changed else delta

    summary = "Min-sum's δ at each t, in bold where it changes. "
    summary += (
        f"The messages repeat from t = {settled_at}."
        if settled_at
        else f"The messages had not settled by t = {last}."
    )
    if len(variables) < program.n:
        summary += f" Shown are the first {len(variables)} of {program.n:,} variables."
    lines = ([program.name(v), *(cell(t, v) for t in ts)] for v in variables)
    return tag("div", tag("p", summary), table(["t", *("…" if t is None else str(t) for t in ts)], lines))
