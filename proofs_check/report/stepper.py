"""A run of a proof, one step and one picture at a time."""

from proofs_check.report.choosing import best_run, readable_run
from proofs_check.report.frames import Frames
from proofs_check.statements import Result, Run, Step
from proofs_check.statements.views import claim_view
from toolkit import MinsumError, OverBudget
from toolkit.draw.canvas.painting import paint
from toolkit.draw.canvas.saving import image
from toolkit.support import progress
from toolkit.support.hypertext import Html, tag
from toolkit.support.phrases import counted


def run_to_show(result: Result) -> tuple[Run, str] | None:
    """The run to step through, and in words why that one."""
    run = result.shown_run
    if run is None:
        return None
    total = counted(len(result.runs), "run")
    if run.broken:
        return run, f"Of {total}, this is the first that breaks."
    if result.statement == "theorem-17":
        return max(result.runs, key=lambda r: r.skinny_variables), f"Of {total}, this has the longest path."
    if best := best_run(result.runs):
        return best, f"Of {total}, this makes the clearest picture."
    if result.declared.expected:
        try:
            return readable_run(
                result.case
            ), f"No tree of the {total} is written out, so this is a smaller run."
        except MinsumError:
            pass  # Then the large run's steps are shown, with what pictures there are.
    return run, f"Of {total}, none has its tree written out."


def stepper(result: Result, run: Run, why: str) -> Html:
    """All the steps. The page's script shows one at a time; without it, they are a plain list."""
    frames, program, slides = Frames(result.case, run), result.case.program, []
    for k, step in enumerate(run.steps, start=1):
        progress.report("drawing the proof", k, len(run.steps))
        title = tag("h4", f"Step {k} of {len(run.steps)}: {step.name.replace('-', ' ')}")
        words = tag(
            "div",
            title,
            tag("p", claim_view(step, program)),
            class_="words",
        )
        slides.append(tag("li", words, _picture(frames, step), class_="slide"))
    jumps = (
        tag(
            "button",
            str(k),
            type="button",
            title=step.name,
            aria_label=f"Step {k}",
            class_=None if step.ok else "broken",
        )
        for k, step in enumerate(run.steps, start=1)
    )
    controls = tag(
        "div",
        tag("button", "← Previous", type="button", class_="previous"),
        tag("button", "Next →", type="button", class_="next"),
        tag("span", jumps, class_="jumps"),
        class_="controls",
        hidden="",
    )
    return tag(
        "div",
        tag("p", tag("b", run.title(program) + ". "), why),
        controls,
        tag("ol", slides, aria_live="polite"),
        class_="stepper",
        tabindex="0",
        role="group",
        aria_label="The proof, step by step. The left and right arrow keys move between steps.",
    )


def _picture(frames: Frames, step: Step) -> Html:
    try:
        sketch, note = frames[step], None
    except OverBudget as error:
        # What follows the semicolon is advice for the command line.
        reason = str(error).split(";")[0]
        sketch, note = frames.optimum(), tag("figcaption", f"This step has no picture of its own: {reason}.")
    return tag("figure", image(paint(sketch), f"The picture of the step {step.name}"), note)
