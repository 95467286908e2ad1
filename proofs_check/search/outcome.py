"""The answer of a search, as an object, as JSON and as CSV."""

import csv
import io
import os
from dataclasses import dataclass, field
from typing import Any

from proofs_check.search.running.counts import COLUMNS, Extreme, Remark
from toolkit.formats import to_dict
from toolkit.problem import Program
from toolkit.support.files import write_atomically


@dataclass(frozen=True)
class Outcome:
    """What a search examined and found.

    Attributes
    ----------
    claim, space : str
        What was searched, in words.
    exhausted : bool
        Whether every instance of the space was examined.
    structures, skipped : int
        The structures (A, b, X) examined, and those left out for having no variable or no feasible point.
    examined : int
        Each instance is out of scope, or `applicable`, or `undecided`, or one of the `errors`.
    applicable, counterexamples : int
        The instances that met the hypotheses and were decided, and those of them that broke the claim.
    undecided, errors : int
        The instances on which a budget ran out, or the user's function failed.
    first_undecided, first_error : (instance, reason) or None
    found, smallest : Program or None
        The smallest counterexample met in the space, and what shrinking made of it.
    witness : dict or None
        Where `smallest` breaks a statement's conclusion.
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
    tallies: tuple[dict[str, Any], ...] = field(repr=False)
    smallest: Program | None = None
    witness: dict[str, Any] | None = None
    rechecked: bool = False
    seconds: float = field(default=0.0, compare=False)

    @property
    def verdict(self) -> str:
        """refuted, incomplete, not-applicable, or holds, which speaks only of this space."""
        if self.smallest:
            return "refuted"
        if not self.exhausted or self.undecided or self.errors or self.counterexamples:
            return "incomplete"
        return "holds" if self.applicable else "not-applicable"

    def to_dict(self) -> dict[str, Any]:
        """The attributes and the verdict, with each instance as its native JSON object."""
        return {"verdict": self.verdict} | {key: _plain(value) for key, value in vars(self).items()}

    def write_csv(self, path: str | os.PathLike[str]) -> None:
        """Write the tallies, a line for each kind and size."""
        text = io.StringIO()
        writer = csv.DictWriter(text, ("claim", "kind", "variables", "rows", *COLUMNS))
        writer.writeheader()
        # A spreadsheet would run a cell such as =SUM(...), and the claim can be a file's name.
        claim = self.claim if self.claim[:1].isalnum() else f"'{self.claim}"
        writer.writerows({"claim": claim, **tally} for tally in self.tallies)
        write_atomically(path, text.getvalue().encode(errors="backslashreplace"))


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. `outcome` has what was counted until then."""

    def __init__(self, outcome: Outcome) -> None:
        super().__init__()
        self.outcome = outcome


def _plain(value: Any) -> Any:
    if isinstance(value, Remark | Extreme):
        return {key: _plain(part) for key, part in value._asdict().items()}
    return to_dict(value) if isinstance(value, Program) else value
