"""A proof: what it sets out to show, and its runs, one step and one picture at a time."""

from proofs_check.report.frames import Frames
from proofs_check.report.glossary import Glossary
from proofs_check.report.pictures import framed, refusal
from proofs_check.report.shown_runs import chosen_run, forward_proof, place
from proofs_check.statements import Result, Run, Step
from proofs_check.statements.typesetting import typeset
from proofs_check.statements.views import claim_view, paragraphs, steps_view
from toolkit import MinsumError
from toolkit.draw.canvas.painting import paint
from toolkit.support import progress
from toolkit.support.hypertext import Html, markup, tag
from toolkit.support.phrases import counted

#: Of the runs that `prove` made, so many have pictures, and so many are on the page at all.
_MAX_DRAWN, _MAX_TOLD = 2, 20


def proof_view(result: Result, glossary: Glossary) -> Html | None:
    """Every run of a result of `prove`, or the one run of a check that teaches most."""
    if where := place(result):
        runs, why = sorted(result.runs, key=lambda run: not run.broken), ""
    elif result.runs:
        run, why = chosen_run(result)
        runs, where = [run], (run.root, run.t)
    else:
        return None
    proof, case = forward_proof(result), result.declared.view(result.case)
    opening = proof.opening(case, *where) if proof else ()
    # The last paragraph is the plan, which each proof needs beside its steps.
    told = paragraphs([*glossary.unsaid(opening[:-1]), *opening[-1:]], case.program)
    caveat = "The proof is written for the paper's algorithm, and is run here against another."
    left_out = f"{counted(len(runs) - _MAX_TOLD, 'more run')} passed every step too."
    if any(run.broken for run in runs[_MAX_TOLD:]):
        left_out = f"Left out: {counted(len(runs) - _MAX_TOLD, 'more run')}, not all of which pass."
    return markup(
        tag("h4", "The proof, on this instance"),
        None if case.variant.standard_messages else tag("p", caveat, class_="caveat"),
        told,
        # A step that fails shows no notes, and so does not define its terms.
        glossary.define(run.broken.claim for run in runs if run.broken),
        None if runs else tag("p", "No such value is feasible here, so there is nothing to prove."),
        [_stepper(result, run, why) for run in runs[:_MAX_DRAWN]],
        [_listed(result, run) for run in runs[_MAX_DRAWN:_MAX_TOLD]],
        tag("p", left_out, class_="aside") if runs[_MAX_TOLD:] else None,
    )


def _title(result: Result, run: Run) -> Html:
    program = result.case.program
    return tag("b", typeset(f"{run.title(program)}.", program))


def _listed(result: Result, run: Run) -> Html:
    summary = tag("summary", _title(result, run), " It breaks." if run.broken else None)
    return tag("details", summary, steps_view(run.steps, result.case.program))


def _basis(run: Run) -> str:
    argued = [str(k) for k, step in enumerate(run.steps, start=1) if not step.executed]
    trusting = any(step.basis == "girth argument" for step in run.steps)
    girth = " The lift's girth is taken from Proposition 10." if trusting else ""
    if not argued:
        return f"Every step was executed.{girth}"
    which = (
        f"Step {argued[0]} is an argument" if len(argued) == 1 else f"Steps {', '.join(argued)} are arguments"
    )
    return f"{which}, and the others were executed.{girth}"


def _stepper(result: Result, run: Run, why: str) -> Html:
    """All the steps. The page's script shows one at a time; without it, they are a plain list."""
    frames = Frames(result.case, run) if forward_proof(result) else None
    program, slides = result.case.program, []
    for k, step in enumerate(run.steps, start=1):
        progress.report("drawing the proof", k, len(run.steps))
        title = tag("h5", f"Step {k} of {len(run.steps)}: ", typeset(step.name.replace("-", " ")))
        words = tag("div", title, claim_view(step, program), class_="words")
        slides.append(tag("li", words, _picture(frames, step) if frames else None, class_="slide"))
    outcome = tag("b", f"It breaks at step {len(run.steps)}.", class_="fault") if run.broken else _basis(run)
    return tag(
        "div",
        tag("p", _title(result, run), " ", typeset(why), " ", outcome),
        _controls(run),
        tag("ol", slides, aria_live="polite"),
        class_="stepper",
        tabindex="0",
        role="group",
        aria_label="The proof, step by step. The left and right arrow keys move between steps.",
    )


def _controls(run: Run) -> Html:
    jumps = (
        tag(
            "button",
            str(k),
            type="button",
            title=step.name.replace("-", " "),
            aria_label=f"Step {k}",
            class_="broken" if not step.ok else None if step.executed else "unchecked",
        )
        for k, step in enumerate(run.steps, start=1)
    )
    return tag(
        "div",
        tag("button", "← Previous", type="button", class_="previous"),
        tag("button", "Next →", type="button", class_="next"),
        tag("span", jumps, class_="jumps"),
        class_="controls",
        hidden="",
    )


def _picture(frames: Frames, step: Step) -> Html:
    try:
        return framed(paint(frames[step]), f"The picture of the step {step.name}")
    except MinsumError as error:
        return tag("p", f"This step has no picture: {refusal(error)}.", class_="aside")
