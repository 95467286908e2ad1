"""Traces as HTML tables, for notebooks and reports."""

from typing import Any

from numpy.typing import NDArray

from toolkit.problem import Program
from toolkit.support.hypertext import Html, table, tag
from toolkit.support.phrases import interval

_MAX_ROWS, _MAX_T = 20, 16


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
