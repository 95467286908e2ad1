"""The parts that both reports have: a statement with its evidence, and the errata."""

from collections.abc import Callable, Iterable, Mapping

from matplotlib.axes import Axes

from proofs_check.errata import Erratum
from proofs_check.report.dependencies import dependency_sketch
from proofs_check.report.figures import figure
from proofs_check.report.stepper import run_to_show, stepper
from proofs_check.statements import STATEMENTS, Result
from proofs_check.statements.views import badge, steps_view, typeset
from toolkit import MinsumError, Program, draw
from toolkit.draw.canvas.painting import paint
from toolkit.draw.canvas.saving import image
from toolkit.lifts import PermutationLift, realize
from toolkit.support import progress
from toolkit.support.hypertext import Content, Html, markup, tag

# Beyond this, the ranges that a heat map needs would take longer than the check did.
_MAX_RANGES = 300


def _oscillation(result: Result) -> Axes:
    case, root = result.case, (result.witness or result.numbers).get("root")
    if root is None and (result.statement == "corollary-5" or len(case.face.varying) > _MAX_RANGES):
        root = case.roots[0]
    return draw.draw_oscillation(result.declared.view(case).trace, case.face, root)


def _realization(result: Result) -> Axes:
    points = [step.numbers["x"] for step in result.steps if "x" in step.numbers]
    fractional = (x for x in points if any(value.denominator > 1 for value in x))
    x = points[-1] if result.witness else next(fractional, points[0])
    return draw.draw_realization(realize(result.case.program, x))


def _tree(result: Result) -> Axes:
    where = result.witness or {"root": result.case.roots[0]}
    return figure("tree", result.case, root=where["root"], t=where.get("t"))


def _convergence(result: Result) -> Axes:
    return draw.draw_convergence(result.case.trace, result.case.lp, result.case.c)


def _lift(result: Result) -> Axes:
    program, step = result.case.program, result.steps[-1 if result.witness else 0]
    return draw.draw_lift(program, PermutationLift(program.graph, step.witness["matchings"]))


_DELTA = _oscillation, "Min-sum's best values at each iteration, against the LP's optima."
_TREE = _tree, "A computation tree with the values of its DP."
_FIGURES: dict[str, tuple[Callable[[Result], Axes], str]] = {
    "claim-3": (
        lambda result: figure("factor-graph", result.case),
        "The factor graph, which the complement shares.",
    ),
    "theorem-4": _DELTA,
    "corollary-5": _DELTA,
    "theorem-7": _DELTA,
    "theorem-9": (_realization, "One of these points, and its realization."),
    "proposition-10": (
        lambda result: figure("bit-flip", result.case),
        "A shortest cycle, and the cycle over it.",
    ),
    "lemma-13": _TREE,
    "theorem-17": (_convergence, "When min-sum is right, and when the theorem promises it."),
    "observation-19": (_lift, "One of these lifts."),
    "theorem-4-as-printed": _DELTA,
    "lemma-13-as-printed": _TREE,
    "corollary-6-as-printed": _DELTA,
    "converse": _DELTA,
}


def link(key: str, anchor: str | None = None) -> Html:
    """A statement's title, leading to its section."""
    return tag("a", STATEMENTS[key].title, href=f"#{anchor or key}")


def dependency_figure(verdicts: Mapping[str, str]) -> Html:
    """What rests on what."""
    return tag("figure", image(paint(dependency_sketch(verdicts)), "What rests on what, with each verdict"))


def instance_details(program: Program, summary: Content) -> Html:
    """A program, folded away."""
    return tag("details", tag("summary", summary), tag("div", program._repr_html_(), class_="wide matrix"))


def statement_section(key: str, verdict: str, *body: Content, anchor: str | None = None) -> Html:
    """A statement's wording and hypotheses, over `body`."""
    statement = STATEMENTS[key]
    facts = [f"Assumes that {'; '.join(h.wording for h in statement.hypotheses)}. "] * bool(
        statement.hypotheses
    )
    uses = ", ".join(STATEMENTS[other].title.split(" (")[0] for other in statement.rests_on)
    facts += [f"Rests on {uses}."] * bool(uses)
    return tag(
        "section",
        tag("h3", statement.title, " ", badge(verdict)),
        tag("blockquote", typeset(statement.wording)),
        tag("p", map(typeset, facts), class_="aside") if facts else None,
        body,
        id=anchor or key,
    )


def evidence(result: Result, *, same_as: Html | None = None) -> Html:
    """A result in full, but without its figure and proof if they are the `same_as` another's."""
    progress.report(f"drawing {result.statement}")
    program, shown = result.case.program, None if same_as else run_to_show(result)
    return markup(
        tag("p", "Checked without the hypothesis ", ", ".join(result.dropped), ".")
        if result.dropped
        else None,
        tag("p", tag("b", "Result: "), typeset(result.reason, program), "."),
        _steps(result),
        tag("p", "The figure and the runs of the proof are those of ", same_as, ".")
        if same_as
        else _figure(result),
        stepper(result, *shown) if shown else None,
    )


def _steps(result: Result) -> Html:
    steps = steps_view(result.steps, result.case.program)
    if len(result.steps) <= 6:
        return steps
    return tag("details", tag("summary", f"All {len(result.steps)} steps"), steps)


def _figure(result: Result) -> Html | None:
    if result.statement not in _FIGURES or result.verdict not in ("holds", "refuted"):
        return None
    drawn, caption = _FIGURES[result.statement]
    try:
        return tag("figure", image(drawn(result), caption), tag("figcaption", caption))
    except MinsumError as error:
        return tag("p", f"There is no figure: {str(error).split(';')[0]}.", class_="aside")


def errata_section(errata: Iterable[Erratum]) -> Html:
    """Each place where the text is wrong, with both readings on its witness."""
    entries = []
    for erratum in errata:
        readings = (
            [
                tag("dt", label),
                tag("dd", typeset(reading.text), tag("p", typeset(reading.evidence), class_="aside")),
            ]
            for label, reading in (("As printed", erratum.printed), ("Corrected", erratum.corrected))
        )
        outcome = None if erratum.reproduces else tag("b", " ✗ does not reproduce", class_="fault")
        witness = tag("dt", "Witness"), tag("dd", tag("code", repr(erratum.witness)))
        title = tag("h3", f"{erratum.number}. {erratum.place}", outcome)
        entries.append(tag("section", title, tag("dl", readings, witness), id=f"erratum-{erratum.number}"))
    opening = "Where the paper's arXiv text is wrong as printed. Each is recomputed on its own witness."
    return markup(tag("h2", "Errata", id="errata"), tag("p", opening), entries)
