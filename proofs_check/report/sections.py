"""The part that both reports have: a statement with its evidence."""

from collections.abc import Mapping, Sequence

from proofs_check.report.glossary import Glossary
from proofs_check.report.instances import for_all_weights, matrix
from proofs_check.report.pictures import graph_figure, statement_figure
from proofs_check.report.stepper import proof_view
from proofs_check.statements import STATEMENTS, Result, Statement
from proofs_check.statements.steps import plain
from proofs_check.statements.typesetting import typeset
from proofs_check.statements.views import caveats, steps_view
from toolkit import Program
from toolkit.support import progress
from toolkit.support.hypertext import Content, Html, markup, table, tag

_MAX_UNFOLDED, _MAX_STEPS, _MAX_CELL = 6, 200, 200


def is_users(statement: Statement) -> bool:
    """Whether a user declared it. Its letters and its numbers' names are then the user's own."""
    return statement.id not in STATEMENTS


def _title(statement: Statement, dropped: Sequence[str]) -> Html:
    """No verdict may be quoted beside the bare title of a statement that has lost a hypothesis."""
    names = " and ".join(f"“{name}”" for name in dropped)
    return markup(typeset(statement.title), f", without {names}" if dropped else None)


def link(statement: Statement, anchor: str, dropped: Sequence[str] = ()) -> Html:
    """A statement's title, leading to its section."""
    return tag("a", _title(statement, dropped), href=f"#{anchor}")


def statement_head(
    statement: Statement,
    verdict: Html,
    glossary: Glossary,
    anchors: Mapping[str, str],
    program: Program | None = None,
    dropped: Sequence[str] = (),
) -> Html:
    """Its title, its wording with the terms that are new, and what it assumes and rests on."""
    assumed = "; ".join(hypothesis.wording for hypothesis in statement.assumed(dropped))
    lost = ", or that ".join(h.wording for h in statement.hypotheses if h.name in dropped)
    names = program if is_users(statement) else None
    uses = Html(", ".join(_mention(key, anchors) for key in statement.rests_on))
    facts = [
        f"Source: {statement.source}. " if statement.source else None,
        typeset(f"Assumes that {assumed}. ", names) if assumed else None,
        typeset(f"It is not assumed that {lost}. ", names) if lost else None,
        markup("Rests on ", uses, ".") if uses else None,
    ]
    return markup(
        tag("h3", _title(statement, dropped), " ", verdict),
        tag("blockquote", typeset(statement.wording, names)) if statement.wording else None,
        tag("p", facts, class_="aside") if any(facts) else None,
        glossary.define([statement.title, statement.wording, assumed], letters=not is_users(statement)),
    )


def _mention(key: str, anchors: Mapping[str, str]) -> Html:
    name = STATEMENTS[key].title.split(" (")[0] if key in STATEMENTS else key
    return tag("a", name, href=f"#{anchors[key]}") if key in anchors else markup(name)


def evidence(result: Result, glossary: Glossary, *, same_as: Html | None = None) -> Html:
    """A result in full, but without its figure and proof if they are the `same_as` another's."""
    progress.report(f"drawing {result.statement}")
    program, users = result.case.program, is_users(result.declared)
    said = [result.reason, *(step.claim for step in result.steps[:_MAX_STEPS])]
    parts: list[Content] = [
        glossary.define(said, letters=not users),
        tag("p", tag("b", "Result: "), typeset(result.reason.removesuffix(".") + ".", program)),
        caveats(
            partial=result.partial,
            proof_complete=result.proof_complete,
            limit=result.limit,
            dropped=result.dropped,
        ),
        _steps(result),
        _witness(result) if users else None,
    ]
    if same_as:
        return markup(parts, tag("p", "The figure and the runs of the proof are those of ", same_as, "."))
    if for_all_weights(result):
        if result.verdict != "refuted":
            return markup(parts)
        parts += [graph_figure(result.case, None), matrix(program, "The program with these weights")]
    return markup(parts, statement_figure(result), proof_view(result, glossary))


def _steps(result: Result) -> Html:
    """The steps of the conclusion. Many are folded away, but never the one that fails."""
    steps, program = result.steps, result.case.program
    if len(steps) <= _MAX_UNFOLDED:
        return steps_view(steps, program)
    which = "All" if len(steps) <= _MAX_STEPS else f"The first {_MAX_STEPS} of"
    folded = tag(
        "details", tag("summary", f"{which} {len(steps):,} steps"), steps_view(steps[:_MAX_STEPS], program)
    )
    return markup(steps_view([step for step in steps if not step.ok][:1], program), folded)


def _witness(result: Result) -> Html | None:
    """The numbers that a user's failing step gave. Our own claims have theirs in their words."""
    numbers = {key: value for key, value in (result.witness or {}).items() if key not in ("step", "reason")}
    rows = [(tag("code", str(key)), _cell(plain(value))) for key, value in numbers.items()]
    return tag("div", table(("The witness", "Value"), rows), class_="wide") if rows else None


def _cell(value: object) -> str:
    text = f"({', '.join(map(_cell, value))})" if isinstance(value, list) else str(value)
    return text if len(text) <= _MAX_CELL else f"{text[:_MAX_CELL]}…"
