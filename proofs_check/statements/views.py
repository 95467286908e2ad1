"""Results and runs as HTML, for notebooks and reports."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from proofs_check.statements.results import Result, Run, Step
from toolkit import Program
from toolkit.support.hypertext import Html, markup, tag
from toolkit.support.phrases import number
from toolkit.trees import Hybrids

_SYMBOLS = {"x~": "x\u0303", ">=": "≥", "<=": "≤", "theta": "θ", "beta": "β", "delta": "δ", "mu": "μ"}
_SPELLED = re.compile(r"\bx~|[<>]=|(?<![\w-])(?:theta|beta|delta|mu)(?![a-z0-9-])")
_MARKS = {"holds": "✓", "refuted": "✗", "not-applicable": "–", "incomplete": "?"}
_MAX_ENTRIES = 12


def typeset(text: str, program: Program | None = None) -> str:
    """A claim with its symbols, unless one of them could be part of a name in `program`."""
    if program and (program.names or program.row_names):
        for spelled in set(_SPELLED.findall(text)):
            if any(spelled in name for names in (program.names, program.row_names) for name in names or ()):
                return text
    return _SPELLED.sub(lambda spelled: _SYMBOLS[spelled[0]], text)


def badge(verdict: str) -> Html:
    """A verdict with its mark."""
    return tag("b", f"{_MARKS[verdict]} {verdict.replace('-', ' ')}", class_=f"verdict {verdict}")


def _value(value: Any) -> str:
    if isinstance(value, tuple | list):
        return (
            "("
            + ", ".join(map(_value, value[:_MAX_ENTRIES]))
            + (", …)" if len(value) > _MAX_ENTRIES else ")")
        )
    return number(value) if isinstance(value, Fraction | int) and not isinstance(value, bool) else str(value)


def numbers_view(numbers: Mapping[str, Any], program: Program | None) -> Html:
    """Named numbers in a line."""
    shown = {key: _value(value) for key, value in numbers.items() if value is not None}
    if program and "root" in shown:
        shown["root"] = program.name(numbers["root"])
    entries = ([tag("code", f"{key} = {value}"), " "] for key, value in shown.items())
    return tag("div", entries, class_="numbers") if shown else Html()


def claim_view(step: Step, program: Program | None) -> Html:
    """A step's claim, and why it fails if it does."""
    trusted = (
        " This rests on Proposition 10 for the lift's girth." if step.basis == "girth argument" else None
    )
    fault = (
        tag("b", f" ✗ This fails: {typeset(step.fault, program)}.", class_="fault") if step.fault else None
    )
    return markup(typeset(step.claim, program), trusted and tag("i", trusted), fault)


def steps_view(steps: Iterable[Step], program: Program | None, *, numbers: bool = False) -> Html:
    """Steps as a list, perhaps with their numbers."""
    items = [
        tag("li", claim_view(s, program), numbers_view(s.numbers, program) if numbers else None)
        for s in steps
    ]
    return tag("ol", items, class_="steps") if items else Html()


def run_title(run: Run, program: Program | None) -> str:
    """Where a run starts, and where it goes."""
    root = program.name(run.root) if program else f"variable {run.root}"
    return f"Root {root}, t = {run.t}, from root value {run.beta} to {run.beta + run.sign}"


def run_view(run: Run) -> Html:
    """A run's steps, under its picture if it has one."""
    # Drawing loads matplotlib, which a list of steps should not wait for.
    from toolkit.draw import draw_proof
    from toolkit.draw.canvas.painting import paint
    from toolkit.draw.canvas.saving import image
    from toolkit.draw.parts.path import path_sketch

    built, picture = run.hybrids, None
    program = built.realization.program if built else None
    if built and built.tally.max_degree <= 2 and (run.t > 4 or not isinstance(built, Hybrids)):
        picture = image(paint(path_sketch(built)), "The skinny path with both hybrids")
    elif isinstance(built, Hybrids):
        picture = image(draw_proof(built), "The ball, the skinny tree and both hybrids")
    return tag("div", tag("p", tag("b", run_title(run, program))), picture, steps_view(run.steps, program))


def result_view(result: Result) -> Html:
    """A verdict with its steps, and the run most worth reading."""
    program, run = result.case.program, result.shown_run
    verdict = tag(
        "p", tag("code", result.statement), " ", badge(result.verdict), ": ", typeset(result.reason, program)
    )
    return tag("div", verdict, steps_view(result.steps, program), run_view(run) if run else None)
