"""The figure beside a result, by the kind that its statement declares, and the one that opens a report."""

import warnings
from collections.abc import Callable, Sequence

from matplotlib.axes import Axes

from proofs_check.report.dependencies import draw_statements
from proofs_check.report.figures import figure
from proofs_check.statements import Case, Result
from proofs_check.statements.typesetting import typeset
from toolkit import MinsumError, OverBudget, draw
from toolkit.draw.canvas.saving import image
from toolkit.lifts import PermutationLift, realize
from toolkit.support.hypertext import Html, tag

# Beyond this, the ranges that a heat map needs would take longer than the check did.
_MAX_RANGES = 300


def framed(ax: Axes, description: str, caption: str | None = None) -> Html:
    """A figure, which the page's script lets the reader enlarge."""
    return tag("figure", image(ax, description), tag("figcaption", typeset(caption)) if caption else None)


def refusal(error: MinsumError) -> str:
    """Why a figure cannot be drawn. What follows a semicolon is advice for the one who draws."""
    return (error.reason if isinstance(error, OverBudget) else str(error)).split(";")[0]


def _attempt(drawn: Callable[[], Axes | None], description: str, caption: str | None) -> Html | None:
    try:
        # A warning is advice for the one who draws, too.
        with warnings.catch_warnings(action="ignore", category=draw.FigureWarning):
            ax = drawn()
    except MinsumError as error:
        return tag("p", f"There is no figure: {refusal(error)}.", class_="aside")
    return framed(ax, description, caption) if ax else None


def graph_figure(case: Case, t: int | None) -> Html | None:
    """The graph that the instance came from, if any, with min-sum's answer at `t` or in the limit."""
    if case.graph is None and not draw.has_graph(case.program):
        return None
    return _attempt(lambda: figure("graph", case, t=t), "The instance as a graph", None)


def dependency_figure(results: Sequence[Result]) -> Html | None:
    """What rests on what, folded away."""
    if len(results) < 2 or not any(result.declared.rests_on for result in results):
        return None
    dropped = ", ".join(dict.fromkeys(name for result in results for name in result.dropped))
    caption = f"The verdicts are those without {dropped}." if dropped else None
    drawn = _attempt(lambda: draw_statements(results), "What rests on what, with each verdict", caption)
    return tag("details", tag("summary", "What rests on what"), drawn)


def statement_figure(result: Result) -> Html | None:
    """The figure that a statement declares, on the case and the witness of `result`."""
    declared = result.declared.figure
    if declared is None or result.verdict not in ("holds", "refuted"):
        return None
    case = result.declared.view(result.case)
    drawn = _FROM_THE_RESULT.get(declared.kind, lambda _, case: figure(declared.kind, case))
    return _attempt(lambda: drawn(result, case), declared.caption, declared.caption)


def _root(result: Result) -> int | None:
    return (result.witness or result.numbers).get("root")


def _oscillation(result: Result, case: Case) -> Axes:
    if _root(result) is None and len(case.face.varying) <= _MAX_RANGES:
        return draw.draw_oscillation(case.trace, case.face)
    return _one_oscillation(result, case)


def _one_oscillation(result: Result, case: Case) -> Axes:
    root = _root(result)
    return draw.draw_oscillation(case.trace, case.face, case.roots[0] if root is None else root)


def _realization(result: Result, case: Case) -> Axes:
    points = [step.numbers["x"] for step in result.steps if "x" in step.numbers]
    fractional = (x for x in points if any(value.denominator > 1 for value in x))
    x = points[-1] if result.witness else next(fractional, points[0])
    return draw.draw_realization(realize(case.program, x))


def _tree(result: Result, case: Case) -> Axes:
    where = result.witness or {}
    if where.get("complement"):
        case = Case(case.program.complement(), case.budget)
    return figure("tree", case, root=where.get("root", case.roots[0]), t=where.get("t"))


def _convergence(result: Result, case: Case) -> Axes:
    return draw.draw_convergence(case.trace, case.lp, case.c)


def _lift(result: Result, case: Case) -> Axes | None:
    lifts = [step.witness["matchings"] for step in result.steps if step.witness.get("matchings")]
    if not lifts:
        return None
    matchings = lifts[-1] if result.witness else lifts[0]
    return draw.draw_lift(case.program, PermutationLift(case.program.graph, matchings))


#: The kinds that show what a result found. The others are drawn from the instance alone.
_FROM_THE_RESULT: dict[str, Callable[[Result, Case], Axes | None]] = {
    "oscillation": _oscillation,
    "one-oscillation": _one_oscillation,
    "realization": _realization,
    "tree": _tree,
    "convergence": _convergence,
    "lift": _lift,
}
