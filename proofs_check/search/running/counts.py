"""What a search has counted and found so far. Its size does not grow with the number of instances."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from proofs_check.search.shrinking import size
from toolkit.formats import from_dict, to_dict
from toolkit.minsum.variant import STANDARD, Variant
from toolkit.problem import Program
from toolkit.support.rationals import rational

COLUMNS = ("structures", "examined", "applicable", "counterexamples", "undecided", "errors", "sampled")
#: So many errors, and no answer yet, are taken for a slip in the user's code.
MOST_ERRORS = 50


class Find(NamedTuple):
    """A counterexample, the variant of min-sum that makes it one, and why it is one if that was told."""

    instance: Program
    variant: Variant = STANDARD
    reason: str | None = None


class Remark(NamedTuple):
    """An instance, and what went wrong on it."""

    instance: Program
    reason: str


class Extreme(NamedTuple):
    """The first instance on which a measure is largest."""

    instance: Program
    value: Fraction


@dataclass
class Counts:
    """Counts by (kind, variables, rows), and the instances worth keeping.

    `limit` is the one that left the first `undecided` instance so.
    """

    by_size: dict[tuple[str, int, int], Counter[str]] = field(default_factory=dict)
    skipped: int = 0
    found: Find | None = None
    undecided: Remark | None = None
    limit: str | None = None
    error: Remark | None = None
    extreme: Extreme | None = None

    def total(self, column: str) -> int:
        """One of COLUMNS, over all sizes."""
        return sum(counts[column] for counts in self.by_size.values())

    @property
    def only_errors(self) -> bool:
        """Whether the user's code has failed often, and has never said True or False."""
        return self.error is not None and self.total("errors") >= MOST_ERRORS and not self.total("applicable")

    def __add__(self, later: "Counts") -> "Counts":
        added = {key: self.by_size.get(key, Counter()) + counts for key, counts in later.by_size.items()}
        return Counts(
            by_size=self.by_size | added,
            skipped=self.skipped + later.skipped,
            found=_smaller(self.found, later.found),
            undecided=self.undecided or later.undecided,
            limit=self.limit if self.undecided else later.limit,
            error=self.error or later.error,
            extreme=max(filter(None, (self.extreme, later.extreme)), key=lambda e: e.value, default=None),
        )

    def to_json(self) -> dict[str, Any]:
        """The counts as a state file holds them."""
        kept = {"undecided": self.undecided, "error": self.error, "extreme": self.extreme}
        found = self.found
        return {
            "by_size": [[*key, *(counts[c] for c in COLUMNS)] for key, counts in self.by_size.items()],
            "skipped": self.skipped,
            "found": found and [to_dict(found.instance), found.variant.to_dict(), found.reason],
            "limit": self.limit,
            **{key: pair and [to_dict(pair[0]), str(pair[1])] for key, pair in kept.items()},
        }

    @classmethod
    def from_json(cls, saved: dict[str, Any]) -> "Counts":
        """The inverse of `to_json`."""
        found, undecided, error, extreme = (saved[key] for key in ("found", "undecided", "error", "extreme"))
        return cls(
            by_size={
                (kind, n, m): Counter(dict(zip(COLUMNS, counts, strict=True)))
                for kind, n, m, *counts in saved["by_size"]
            },
            skipped=saved["skipped"],
            found=found and Find(from_dict(found[0]), Variant.from_dict(found[1]), found[2]),
            undecided=undecided and Remark(from_dict(undecided[0]), undecided[1]),
            limit=saved["limit"],
            error=error and Remark(from_dict(error[0]), error[1]),
            extreme=extreme and Extreme(from_dict(extreme[0]), rational(extreme[1])),
        )


def _smaller(earlier: Find | None, later: Find | None) -> Find | None:
    if earlier and later:
        return later if size(later.instance) < size(earlier.instance) else earlier
    return earlier or later


def verdict_of(*, refuted: bool, gaps: bool, applicable: int) -> str:
    """The verdict on some instances. `gaps` tells whether any is undecided, in error or unexamined."""
    if refuted:
        return "refuted"
    if gaps:
        return "incomplete"
    return "holds" if applicable else "not-applicable"
