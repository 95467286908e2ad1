"""What a search has counted and found so far. Its size does not grow with the number of instances."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from proofs_check.search.shrinking import size
from toolkit.formats import from_dict, to_dict
from toolkit.problem import Program
from toolkit.support.rationals import rational

COLUMNS = ("structures", "examined", "applicable", "counterexamples", "undecided", "errors")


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
    """Counts by (kind, variables, rows), and the instances worth keeping."""

    counts: dict[tuple[str, int, int], Counter[str]] = field(default_factory=dict)
    skipped: int = 0
    found: Program | None = None
    undecided: Remark | None = None
    error: Remark | None = None
    extreme: Extreme | None = None

    def total(self, column: str) -> int:
        """One of COLUMNS, over all sizes."""
        return sum(counts[column] for counts in self.counts.values())

    def __add__(self, later: "Counts") -> "Counts":
        counts = self.counts | {key: self.counts.get(key, Counter()) + c for key, c in later.counts.items()}
        return Counts(
            counts,
            self.skipped + later.skipped,
            min(filter(None, (self.found, later.found)), key=size, default=None),
            self.undecided or later.undecided,
            self.error or later.error,
            max(filter(None, (self.extreme, later.extreme)), key=lambda e: e.value, default=None),
        )

    def to_json(self) -> dict[str, Any]:
        """The tally as a state file holds it."""
        kept = {"undecided": self.undecided, "error": self.error, "extreme": self.extreme}
        return {
            "counts": [[*key, *(counts[c] for c in COLUMNS)] for key, counts in self.counts.items()],
            "skipped": self.skipped,
            "found": self.found and to_dict(self.found),
            **{key: pair and [to_dict(pair[0]), str(pair[1])] for key, pair in kept.items()},
        }

    @classmethod
    def from_json(cls, saved: dict[str, Any]) -> "Counts":
        """The inverse of `to_json`."""
        undecided, error, extreme = saved["undecided"], saved["error"], saved["extreme"]
        return cls(
            {(kind, n, m): Counter(dict(zip(COLUMNS, c, strict=True))) for kind, n, m, *c in saved["counts"]},
            saved["skipped"],
            saved["found"] and from_dict(saved["found"]),
            undecided and Remark(from_dict(undecided[0]), undecided[1]),
            error and Remark(from_dict(error[0]), error[1]),
            extreme and Extreme(from_dict(extreme[0]), rational(extreme[1])),
        )
