"""The verdict on a statement, as an object, as JSON and in a notebook."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Statement
from proofs_check.statements.findings import Run
from proofs_check.statements.steps import Step, plain
from proofs_check.statements.typesetting import typeset
from proofs_check.statements.views import badge, caveats, in_notebook, paragraphs, steps_view
from toolkit.support.hypertext import Html, table, tag
from toolkit.support.rationals import any_digits

Verdict = Literal["holds", "refuted", "not-applicable", "incomplete"]


@dataclass(frozen=True, eq=False)
class Result:
    """The verdict on one statement and one instance. Only a result that holds is true.

    Attributes
    ----------
    statement : str
        The statement's id.
    verdict : "holds", "refuted", "not-applicable" or "incomplete"
    reason : str
        What was covered, what the witness shows, which hypothesis fails, or what ran out.
    case : Case
    steps : tuple of Step
        Those that tested the conclusion.
    runs : tuple of Run
        Those of the proof, if it is a construction of its own.
    witness : mapping or None
        The step that fails, its reason and its numbers.
    numbers : mapping
    hypothesis : str or None
        The one that fails.
    dropped : tuple of str
        The hypotheses that were dropped and that the instance does not meet.
    complete : bool
        Whether the verdict was decided. A `holds` that is not complete is *partial*: the statement is
        proved, and was only sampled here.
    proof_complete : bool
        Whether every run of the proof that was planned was made. The verdict does not rest on the runs.
    limit : str or None
        The limit that cut some of the work short, such as "budget".
    declared : Statement
        The statement itself.
    """

    statement: str
    verdict: Verdict
    reason: str
    case: Case = field(repr=False)
    steps: tuple[Step, ...] = field(default=(), repr=False)
    runs: tuple[Run, ...] = field(default=(), repr=False)
    witness: Mapping[str, Any] | None = field(default=None, repr=False)
    numbers: Mapping[str, Any] = field(default_factory=dict, repr=False)
    hypothesis: str | None = field(default=None, repr=False)
    dropped: tuple[str, ...] = field(default=(), repr=False)
    _: KW_ONLY
    complete: bool = False
    proof_complete: bool = field(default=True, repr=False)
    limit: str | None = field(default=None, repr=False)
    declared: Statement = field(default=None, repr=False)  # type: ignore[assignment]

    def __post_init__(self) -> None:
        # A result that a program builds for itself may name its statement by the id alone.
        if self.declared is None:
            vars(self)["declared"] = Statement(self.statement, self.statement, "", NotImplemented)

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    @property
    def partial(self) -> bool:
        """Whether it holds on a sample only."""
        return self.verdict == "holds" and not self.complete

    @property
    def steps_executed(self) -> int:
        """The number of steps that checked something, over all runs."""
        groups = self.steps, *(run.steps for run in self.runs)
        return sum(step.executed for steps in groups for step in steps)

    @property
    def shown_run(self) -> Run | None:
        """The run most worth reading: the first that breaks, or else a largest of the explicit ones."""
        broken = next((run for run in self.runs if run.broken), None)
        return broken or max(
            self.runs, key=lambda r: (r.form == "explicit", r.skinny_variables), default=None
        )

    def _cells(self) -> tuple[Html, Html, Html]:
        verdict = badge(self.verdict, partial=self.partial)
        return tag("code", self.statement), verdict, typeset(self.reason, self.case.program)

    def _caveats(self, *, partial: bool) -> Html:
        return caveats(
            partial=partial, proof_complete=self.proof_complete, limit=self.limit, dropped=self.dropped
        )

    def _repr_html_(self) -> str:
        (name, verdict, reason), run, proof = self._cells(), self.shown_run, self.declared.forward
        opening = proof.opening(self.declared.view(self.case), run.root, run.t) if run and proof else ()
        return in_notebook(
            tag("p", name, " ", verdict, ": ", reason),
            tag("blockquote", typeset(self.declared.wording)) if self.declared.wording else None,
            self._caveats(partial=self.partial),
            steps_view(self.steps, self.case.program),
            paragraphs(opening, self.case.program),
            run._view(self.case.program) if run else None,
        )

    @any_digits()
    def to_dict(self, *, all_steps: bool = False) -> dict[str, Any]:
        """The result as JSON data. Without `all_steps`, only the steps of `shown_run` are given."""
        shown = self.shown_run
        steps = self.steps + (shown.steps if shown and not all_steps else ())
        keys = (
            "statement",
            "verdict",
            "complete",
            "reason",
            "witness",
            "hypothesis",
            "dropped",
            "numbers",
            "limit",
            "proof_complete",
            "steps_executed",
        )
        return plain({key: getattr(self, key) for key in keys}) | {
            "breaks_at": shown.broken.name if shown and shown.broken else None,
            "steps": [step.to_dict() for step in steps],
            "runs": [run.to_dict(steps=all_steps) for run in self.runs],
        }


class Results(list[Result]):
    """A list of results, which a notebook shows as a table."""

    def _repr_html_(self) -> str:
        rows = []
        for result in self:
            name, verdict, reason = result._cells()
            rows.append((name, verdict, [reason, result._caveats(partial=False)]))
        footnote = caveats(partial=any(result.partial for result in self))
        return in_notebook(table(("Statement", "Verdict", "Why"), rows), footnote)
