"""The answer of a search, as an object, as a table, as JSON and as CSV."""

import os
from dataclasses import dataclass, field
from typing import Any

from proofs_check.search.running.counts import COLUMNS, Extreme, Remark, verdict_of
from proofs_check.search.running.records import as_text, csv_line
from proofs_check.statements import Case
from proofs_check.statements.views import badge, caveats, in_notebook
from toolkit.families import graph_of
from toolkit.formats import to_dict
from toolkit.minsum.variant import STANDARD, Variant
from toolkit.problem import Program
from toolkit.support.files import write_atomically
from toolkit.support.hypertext import Content, Html, table, tag
from toolkit.support.phrases import number


@dataclass(frozen=True, repr=False)
class Outcome:
    """What a search examined and found.

    Attributes
    ----------
    verdict : "refuted", "holds", "not-applicable" or "incomplete"
        It speaks only of this space.
    complete : bool
        Whether nothing was sampled or cut short. Stopping at the first counterexample cuts nothing short.
    partial : bool
        Whether the verdict is "holds" and is not complete. Only a proved statement can be so.
    claim, space : str
        What was searched, in words.
    real : bool
        Whether the weights were all real vectors. Every count is then of structures.
    scope : str or None
        For a statement and real weights, how far a decided "holds" reaches and what it rests on.
    problem : str or None
        The graph problem that every instance is, if there is one.
    exhausted : bool
        Whether every instance of the space was examined.
    stopped_by : "counterexample", "errors", "interrupt" or None
        What ended the search early.
    structures, skipped : int
        The structures (A, b, X) examined, and those left out: they have no variable or no feasible point,
        or the variant's start or order does not fit them.
    examined : int
        Each instance is out of scope, or `applicable`, or `undecided`, or one of the `errors`.
    applicable, counterexamples : int
        The instances that met the hypotheses and got a verdict, and those of them that broke the claim.
    sampled : int
        The applicable instances on which a statement that is known to be true was tested only in part.
    undecided, errors : int
        The instances on which a test was cut short or was only a sample, or the user's code failed.
    first_undecided, first_error : (instance, reason) or None
    limit : str or None
        The limit that left the first undecided instance so: "budget" or "max_iterations".
    found, smallest : Program or None
        The smallest counterexample met in the space, and what shrinking made of it.
    variant, found_variant : Variant or None
        The variant that was given, or under which `smallest` fails; and that under which `found` does.
        None is the paper's algorithm.
    witness : dict or None
        Where `smallest` breaks a statement's conclusion, or the ``reason`` that a conjecture gave.
    rechecked : bool
        Whether the table algorithm confirmed `smallest`. False only if it is too large for tables.
    measure, maximum : str and (instance, value), or None
    tallies : one dict of counts for each kind, number of variables and number of rows
    seconds : float
        The time of this run, without that of the runs that it resumes.
    """

    claim: str
    space: str
    exhausted: bool
    structures: int
    skipped: int
    examined: int
    applicable: int
    counterexamples: int
    undecided: int
    errors: int
    first_undecided: Remark | None
    first_error: Remark | None
    found: Program | None
    measure: str | None
    maximum: Extreme | None
    tallies: tuple[dict[str, Any], ...]
    smallest: Program | None = None
    witness: dict[str, Any] | None = None
    rechecked: bool = False
    seconds: float = field(default=0.0, compare=False)
    sampled: int = 0
    limit: str | None = None
    stopped_by: str | None = None
    real: bool = False
    scope: str | None = None
    problem: str | None = None
    variant: Variant | None = None
    found_variant: Variant | None = None

    @property
    def verdict(self) -> str:
        """refuted, incomplete, not-applicable, or holds, which speaks only of this space."""
        gaps = bool(not self.exhausted or self.undecided or self.errors or self.counterexamples)
        return verdict_of(refuted=self.smallest is not None, gaps=gaps, applicable=self.applicable)

    @property
    def complete(self) -> bool:
        """Whether nothing was sampled or cut short."""
        ended = self.stopped_by == "counterexample" or (self.exhausted and self.stopped_by is None)
        return ended and not (self.undecided or self.errors or self.sampled)

    @property
    def partial(self) -> bool:
        """Whether it holds, but on some instances only by a sample."""
        return self.verdict == "holds" and not self.complete

    def case(self, **limits: int) -> Case | None:
        """The smallest counterexample with its variant and its graph, ready for `check` or a figure.

        `limits` are the `budget` and `max_iterations` of the case.
        """
        if self.smallest is None:
            return None
        case = Case(self.smallest, variant=self.variant or STANDARD, **limits)
        case.graph = graph_of(self.smallest, self.problem) if self.problem else None
        return case

    def to_dict(self) -> dict[str, Any]:
        """The attributes, with each instance and variant as its JSON object."""
        attributes = {key: _plain(value) for key, value in vars(self).items()}
        return {"verdict": self.verdict, "complete": self.complete} | attributes

    def write_csv(self, path: str | os.PathLike[str]) -> None:
        """Write the `tallies`, a line for each kind and size."""
        columns = ("kind", "variables", "rows", *COLUMNS)
        lines = [csv_line(("claim", *columns))]
        lines += [csv_line((as_text(self.claim), *map(counts.get, columns))) for counts in self.tallies]
        write_atomically(path, "".join(lines).encode(errors="backslashreplace"))

    def __repr__(self) -> str:
        always = ("verdict", "complete", "claim", "examined", "applicable", "counterexamples")
        if_any = ("undecided", "errors", "sampled", "smallest", "variant", "maximum")
        shown = [*always, *(key for key in if_any if getattr(self, key))]
        return f"Outcome({', '.join(f'{key}={getattr(self, key)!r}' for key in shown)})"

    def _repr_html_(self) -> Html:
        rows: list[list[Content]] = [["exhausted" if self.exhausted else "stopped in", self.space]]
        if self.scope:
            rows.append(["where decided, it holds", self.scope])
        for column in COLUMNS:
            if getattr(self, column) or column in ("examined", "applicable", "counterexamples"):
                rows.append([column, f"{getattr(self, column):,}"])
        for heading, remark in (("first undecided", self.first_undecided), ("first error", self.first_error)):
            if remark:
                rows.append([heading, [remark.reason, tag("br"), _code(remark.instance)]])
        if self.smallest:
            reason = [tag("br"), self.witness["reason"]] if self.witness else None
            rows.append(["smallest counterexample", [_code(self.smallest), reason]])
        if self.variant:
            rows.append(["variant", _code(self.variant)])
        if self.maximum:
            instance, value = self.maximum
            rows.append([f"largest {self.measure}", [number(value), tag("br"), _code(instance)]])
        header = tag("code", self.claim), badge(self.verdict, partial=self.partial)
        return in_notebook(table(header, rows), caveats(partial=self.partial, limit=self.limit))


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search.

    Attributes
    ----------
    outcome : Outcome
        What was counted until then.
    """

    def __init__(self, outcome: Outcome) -> None:
        super().__init__()
        self.outcome = outcome


def _code(value: object) -> Html:
    return tag("code", repr(value))


def _plain(value: Any) -> Any:
    if isinstance(value, Remark | Extreme):
        return {key: _plain(part) for key, part in value._asdict().items()}
    if isinstance(value, Variant):
        return value.to_dict()
    return to_dict(value) if isinstance(value, Program) else value
