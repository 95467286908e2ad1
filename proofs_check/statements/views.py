"""Verdicts and steps as HTML, for notebooks and reports."""

from collections.abc import Iterable

from proofs_check.statements.steps import Step
from proofs_check.statements.typesetting import typeset
from toolkit import Program
from toolkit.support.hypertext import Html, markup, tag
from toolkit.trees import Hybrids, SharedHybrids

_MARKS = {"holds": "✓", "refuted": "✗", "not-applicable": "–", "incomplete": "?"}


def badge(verdict: str, *, partial: bool = False) -> Html:
    """A verdict with its mark."""
    if partial:
        return tag("b", "◐ holds (partial)", class_="verdict holds partial")
    return tag("b", f"{_MARKS[verdict]} {verdict.replace('-', ' ')}", class_=f"verdict {verdict}")


def claim_view(step: Step, program: Program | None) -> Html:
    """A step's claim and its place in the paper, why it fails if it does, and its notes."""
    parts: list[Html] = [typeset(step.claim, program)]
    if step.basis == "girth argument":
        parts.append(tag("i", " This rests on Proposition 10 for the lift's girth."))
    if step.cites:
        parts.append(tag("small", f" [{step.cites}]", class_="aside"))
    if step.fault is not None:
        return markup(parts, tag("b", " ✗ This fails: ", typeset(step.fault, program), ".", class_="fault"))
    return markup(parts, (tag("p", typeset(note, program), class_="aside") for note in step.notes))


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
