"""Min-sum's results as HTML tables, for notebooks and reports."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Protocol

from numpy.typing import NDArray

from toolkit.problem import Program
from toolkit.support.hypertext import Content, Html, table, tag
from toolkit.support.phrases import interval, number
from toolkit.support.rationals import Extended

_MAX_ROWS, _MAX_COLUMNS, _LAST_COLUMNS, _MAX_DECISIONS = 20, 16, 4, 8
_GAP = "…"


class _Decided(Protocol):
    @property
    def t(self) -> int: ...
    @property
    def estimate(self) -> tuple[int, ...]: ...
    def values(self, v: int) -> range: ...


def _by_variable(
    program: Program, summary: str, header: Iterable[str], cells: Callable[[int], Iterable[Content]]
) -> Html:
    """A summary over a table with a line for each of the first variables."""
    variables = range(min(program.n, _MAX_ROWS))
    if len(variables) < program.n:
        summary += f" Shown are the first {len(variables)} of {program.n:,} variables."
    return tag("div", tag("p", summary), table(header, ([program.name(v), *cells(v)] for v in variables)))


def trace_view(
    program: Program, summary: str, low: NDArray[Any], high: NDArray[Any], times: Sequence[int]
) -> Html:
    """Delta in the first and the last rows of a trace. A gap stands for iterations cut out or jumped over."""
    rows = range(len(low))
    shown = (
        rows
        if len(rows) <= _MAX_COLUMNS
        else [*rows[: _MAX_COLUMNS - _LAST_COLUMNS - 1], *rows[-_LAST_COLUMNS:]]
    )
    columns: list[int | None] = []
    for before, row in zip([0, *shown], shown, strict=False):
        columns += [None, row] if times[row] > times[before] + 1 else [row]

    def cell(row: int | None, v: int) -> Html | str:
        if row is None:
            return _GAP
        delta = interval(int(low[row, v]), int(high[row, v]))
        changed = row and (low[row, v], high[row, v]) != (low[row - 1, v], high[row - 1, v])
        return tag("b", delta) if changed else delta

    header = ["t", *(_GAP if row is None else str(times[row]) for row in columns)]
    return _by_variable(program, summary, header, lambda v: (cell(row, v) for row in columns))


def decisions_view(program: Program, summary: str, decisions: Sequence[_Decided]) -> Html:
    """Delta and the estimate in each of a few decisions."""
    shown = decisions[:_MAX_DECISIONS]
    if len(shown) < len(decisions):
        summary += f" Shown are the first {len(shown)} of {len(decisions):,} decisions."

    def cells(v: int) -> Iterable[str]:
        for decision in shown:
            values = decision.values(v)
            yield from (interval(values[0], values[-1]), str(decision.estimate[v]))

    header = [text for decision in shown for text in (f"δ at t = {decision.t}", "estimate")]
    return _by_variable(program, summary, ["variable", *header], cells)


def tables_view(
    program: Program,
    summary: str,
    mu: Callable[[int], Sequence[Extended]],
    delta: Callable[[int], Sequence[int]],
) -> Html:
    """Mu of each variable at each of its first values, with the best ones in bold."""
    most = max(program.X[:_MAX_ROWS])
    betas = range(min(most + 1, _MAX_COLUMNS))
    more = [_GAP] if betas[-1] < most else []

    def cells(v: int) -> Iterable[Content]:
        values, best = mu(v), delta(v)
        for beta in betas:
            text = number(values[beta]).replace("inf", "∞") if beta < len(values) else ""
            yield tag("b", text) if beta in best else text
        yield from more

    return _by_variable(program, summary, ["variable", *(f"μ({beta})" for beta in betas), *more], cells)
