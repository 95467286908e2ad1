"""Verdicts, steps and runs of a proof, in words for a terminal."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from proofs_check.cli.output import COLOURS, paragraph, say, with_flag

if TYPE_CHECKING:
    from proofs_check.statements import Result, Run, Step
    from toolkit import Program

_PARTIAL = "* Partial: the statement is proved, but on this instance it was only sampled, not decided."


def reason(result: Result) -> str:
    """Why the verdict is what it is, with the flag that would let more be done."""
    return with_flag(result.reason, result.limit)


def show_verdicts(results: Sequence[Result], *, steps: bool) -> None:
    """A line for each result; under it, a proof that breaks, or with `steps` all that was executed."""
    verdicts = [result.verdict + ("*" if result.partial else "") for result in results]
    id_width, verdict_width = max(len(result.statement) for result in results), max(map(len, verdicts))
    for result, verdict in zip(results, verdicts, strict=True):
        lead = f"{result.statement:{id_width}}  {verdict:{verdict_width}}  "
        paragraph(reason(result), lead, _colour(result))
        narrator = Narrator(result.case.program, "    ", explains=steps)
        if steps:
            narrator.show_steps(result.steps)
        if (run := result.shown_run) and (steps or run.broken):
            first = next(other for other in results if other.runs is result.runs)
            if first is result:
                narrator.show_run(run)
            else:
                say(f"    The runs of the proof are those of {first.statement}.")
    if any(result.partial for result in results):
        paragraph(_PARTIAL)


def show_proof(result: Result, source: str) -> None:
    """A result of `prove`, so that it can be followed without the paper."""
    from toolkit.minsum.variant import STANDARD

    statement, case = result.declared, result.case
    paragraph(f"{statement.title}. {statement.wording}")
    say()
    changed = "" if case.variant == STANDARD else f" Min-sum runs with {case.variant.describe()}."
    without = f" It misses {', '.join(result.dropped)}, which is dropped." if result.dropped else ""
    paragraph(f"The instance is {source}, a {case.program.kind}.{changed}{without}")
    if statement.forward and "root" in result.numbers:
        for text in statement.forward.opening(
            statement.view(case), result.numbers["root"], result.numbers["t"]
        ):
            say()
            paragraph(text)
    narrator = Narrator(case.program, "", explains=True)
    for run in result.runs:
        say()
        narrator.show_run(run)
    say()
    paragraph(reason(result) + ".", f"{result.verdict}, ", _colour(result))


def _colour(result: Result) -> str | None:
    return "cyan" if result.partial else COLOURS[result.verdict]


class Narrator:
    """Prints steps. If it `explains`, it adds their places in the paper and their notes, each once."""

    def __init__(self, program: Program, indent: str, *, explains: bool) -> None:
        self.program, self.indent, self.explains = program, indent, explains
        self._told: set[str] = set()
        self._previous: Sequence[Step] = ()

    def show_run(self, run: Run) -> None:
        """A run, without the opening steps that it shares with the one before."""
        say(f"{self.indent}{run.title(self.program)}:")
        pairs = enumerate(zip(run.steps, self._previous, strict=False))
        shared = next((i for i, (step, before) in pairs if step.claim != before.claim or not step.ok), 0)
        if shared > 1:
            say(f"{self.indent}     Steps 1 to {shared} are as above.")
        self.show_steps(run.steps, skip=shared if shared > 1 else 0)
        self._previous = run.steps
        if trusted := [str(i) for i, step in enumerate(run.steps, start=1) if _trusts_girth(step)]:
            paragraph(
                f"* Rests on the girth argument (Proposition 10) for the lift's having no short cycle: "
                f"step {', '.join(trusted)}. The other steps were executed on the lift or on the tree.",
                self.indent,
            )
        elif not run.broken:
            say(f"{self.indent}Every step was executed, on the lift or on the tree.")

    def show_steps(self, steps: Sequence[Step], skip: int = 0) -> None:
        """Numbered steps."""
        for i, step in enumerate(steps[skip:], start=skip + 1):
            lead = f"{self.indent}{i:3}{'*' if _trusts_girth(step) else '.'} "
            if not step.ok:
                paragraph(f"BREAKS at {step.name}. Claimed: {step.claim} But {step.fault}.", lead, "red")
                continue
            cited = (
                f" [{step.cites}]"
                if self.explains and step.cites and self._first_time(step.cites + step.name)
                else ""
            )
            paragraph(step.claim + cited, lead)
            if self.explains and self._first_time("".join(step.notes)):
                for note in step.notes:
                    paragraph(note, " " * (len(lead) + 2))

    def _first_time(self, text: str) -> bool:
        new = text not in self._told
        self._told.add(text)
        return new


def _trusts_girth(step: Step) -> bool:
    return step.basis == "girth argument"
