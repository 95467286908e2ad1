"""Verdicts and steps as HTML, for notebooks and reports."""

from collections.abc import Iterable, Sequence

from proofs_check.statements import typesetting
from proofs_check.statements.steps import Step
from proofs_check.statements.typesetting import typeset
from toolkit import Program
from toolkit.support.hypertext import Content, Html, markup, tag
from toolkit.trees import Hybrids, SharedHybrids

_MARKS = {"holds": "✓", "refuted": "✗", "not-applicable": "–", "incomplete": "?"}

#: What a `holds` that is not complete means.
PARTIAL = (
    "Partial means that the statement is proved, but that only a sample of its cases was checked here. "
    "The sample agrees with it, and does not decide it."
)
#: The look of verdicts, steps and formulas. It sets no colour of a page, which in a notebook may be dark.
STYLE = (
    typesetting.STYLE
    + """
.minsum .verdict { padding: 0.1em 0.6em; border: 1px solid; border-radius: 1em; white-space: nowrap; }
.minsum .holds { background: #d7f0e6; color: #00563f; }
.minsum .partial { border-style: dashed; background: linear-gradient(90deg, #d7f0e6 50%, #fff 50%); }
.minsum .refuted { border-color: #b34700; background: #b34700; color: #fff; }
.minsum .incomplete { background: #f3d04e; color: #1a1a1a; }
.minsum .not-applicable { border-style: dotted; opacity: 0.75; }
.minsum .argued { padding: 0 0.4em; border: 1px dashed; border-radius: 0.3em; white-space: nowrap; }
.minsum .caveat { padding-left: 0.7em; border-left: 3px solid #d9a800; }
.minsum .note { margin: 0.3em 0; font-size: 0.93em; }
.minsum .cites { opacity: 0.75; }
.minsum.cell th, .minsum.cell td { text-align: left; vertical-align: baseline; }
"""
)


def in_notebook(*contents: Content) -> Html:
    """The output of a cell. MathJax is kept out, or it would take a name between dollars for a formula."""
    return tag("div", tag("style", Html(STYLE)), contents, class_="minsum cell tex2jax_ignore mathjax_ignore")


def badge(verdict: str, *, partial: bool = False) -> Html:
    """A verdict with its mark."""
    if partial:
        return tag("b", "◐ holds (partial)", class_="verdict holds partial", title=PARTIAL)
    return tag("b", f"{_MARKS[verdict]} {verdict.replace('-', ' ')}", class_=f"verdict {verdict}")


def caveats(
    *,
    partial: bool = False,
    proof_complete: bool = True,
    limit: str | None = None,
    dropped: Sequence[str] = (),
) -> Html:
    """What a reader must know before quoting a result. The arguments are its attributes."""
    lines = []
    if dropped:
        which = "hypothesis" if len(dropped) == 1 else "hypotheses"
        lines.append(
            f"Checked without the {which} {', '.join(dropped)}, so the statement itself claims "
            "nothing about this case."
        )
    if partial:
        lines.append(PARTIAL)
    if not proof_complete:
        lines.append(
            "The proof was cut short: not every run was made. The verdict does not rest on the runs."
        )
    if limit:
        lines.append(f"The limit “{limit.replace('_', ' ')}” was reached, and a higher one goes further.")
    return markup(tag("p", line, class_="caveat") for line in lines)


def paragraphs(texts: Iterable[str], program: Program | None, class_: str | None = None) -> Html:
    """Prose with its formulas set."""
    return markup(tag("p", typeset(text, program), class_=class_) for text in texts)


def claim_view(step: Step, program: Program | None) -> Html:
    """A step's claim and its place in the paper, then its notes, or why it fails."""
    claim: list[Content] = [typeset(step.claim, program)]
    if not step.executed:
        claim.insert(0, [tag("small", "an argument, not a check", class_="argued"), " "])
    elif step.basis == "girth argument":
        claim.append(tag("i", " That the lift has no short cycle is taken from Proposition 10."))
    if step.cites:
        claim.append(tag("small", " [", typeset(step.cites), "]", class_="cites"))
    if step.fault is None:
        return markup(tag("p", claim), paragraphs(step.notes, program, "note"))
    fault = tag("b", "✗ This fails: ", typeset(step.fault.removesuffix(".") + ".", program))
    return markup(tag("p", tag("i", "Claimed: "), claim), tag("p", fault, class_="fault"))


def steps_view(steps: Iterable[Step], program: Program | None) -> Html:
    """Steps as a list."""
    items = [tag("li", claim_view(step, program)) for step in steps]
    return tag("ol", items, class_="steps") if items else Html()


def hybrids_picture(built: Hybrids | SharedHybrids, t: int) -> Html | None:
    """A skinny tree with both hybrids, if it can be drawn."""
    # Drawing loads matplotlib, which a list of steps should not wait for.
    from toolkit.draw import draw_proof
    from toolkit.draw.canvas.painting import paint
    from toolkit.draw.canvas.saving import image
    from toolkit.draw.parts.path import path_sketch

    if built.tally.max_degree <= 2 and (t > 4 or not isinstance(built, Hybrids)):
        return image(paint(path_sketch(built)), "The skinny path with both hybrids")
    if isinstance(built, Hybrids):
        return image(draw_proof(built), "The ball, the skinny tree and both hybrids")
    return None
